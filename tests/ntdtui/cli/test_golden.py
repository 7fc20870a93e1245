"""Each output format, letter for letter. The exact method is used since its output has no heuristic part."""

import pytest

REPORTS = {
    "solve.txt": "solve bridge.toml --method exact --min-reliability 0.85 --objective max-reliability",
    "upgrade.txt": "solve chain.toml --method exact",
    "many.txt": "solve bridge.toml costly.toml missing.toml --method exact",
    "pareto.txt": "pareto chain.toml --method exact",
    "bandwidth.txt": "solve bridge.toml --method exact --objective cost-bandwidth --terminals A,D",
    "trace.txt": "solve bridge.toml --method dp --order cost --trace --max-cost none --min-reliability 0.82",
    "evaluate.txt": "evaluate chain.toml --links north,south",
    "analyze.txt": "analyze chain.toml",
    "list.txt": "list .",
    "solve.csv": "solve bridge.toml costly.toml --method exact --csv",
    "solve.jsonl": "solve chain.toml costly.toml missing.toml --method exact --json",
    "evaluate.jsonl": "evaluate bridge.toml --links 1,4 --terminals A,D --json",
}


@pytest.mark.parametrize("name", REPORTS)
def test_output(name, ntd, golden):
    out = ntd(REPORTS[name]).out
    golden(name, out)
    assert not name.endswith(".txt") or max(map(len, out.splitlines())) <= 80
