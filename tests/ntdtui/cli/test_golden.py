"""Each output format, letter for letter. The exact method is used since its output has no heuristic part."""

import re
from dataclasses import replace

import pytest

import core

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
    "solve.jsonl": "solve chain.toml costly.toml missing.toml --method exact --json",
    "evaluate.jsonl": "evaluate bridge.toml --links 1,4 --terminals A,D --json",
}


def without_noise(text):
    """The last digits of a sum depend on its order."""
    return re.sub(r"\d+\.\d{8,}(e-\d+)?", lambda found: repr(float(f"{float(found[0]):.10g}")), text)


@pytest.mark.parametrize("name", REPORTS)
def test_output(name, ntd, golden):
    out = ntd(REPORTS[name]).out
    golden(name, without_noise(out))
    assert name.endswith(".jsonl") or max(map(len, out.splitlines())) <= 80


def test_csv(ntd, golden, monkeypatch):
    solve = core.solve
    monkeypatch.setattr(core, "solve", lambda *given: replace(solve(*given), seconds=0.5))
    golden("solve.csv", without_noise(ntd("solve bridge.toml costly.toml --method exact --csv").out))
