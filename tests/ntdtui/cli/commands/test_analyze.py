import json

import pytest

from core.data.units import SECONDS_A_YEAR


def test_the_json_of_a_chain(ntd):
    (record,) = ntd("analyze chain.toml --json").records
    assert sorted(link["id"] for link in record["critical_links"]) == ["1", "2", "3"]
    assert sorted(record["critical_sites"]) == ["Berlin", "Malmö"]
    assert [cut["probability"] for cut in record["cuts"]] == pytest.approx([0.001] * 3)
    assert [entry["birnbaum"] for entry in record["importance"]] == pytest.approx([0.999**2] * 3)
    # The ring also works when exactly one link of the chain is down.
    saved = 3 * 0.001 * 0.999**2 * 0.998 * SECONDS_A_YEAR
    ring = next(entry for entry in record["additions"] if entry["id"] == "ring")
    assert (ring["saved_seconds"], ring["saved_seconds_per_cost"]) == pytest.approx((saved, saved / 850))


def test_the_csv_has_a_row_for_each_finding(ntd):
    ran = ntd("analyze chain.toml missing.toml --csv")
    kinds = ["network", *["critical link"] * 3, *["critical site"] * 2, *["cut"] * 3, *["importance"] * 3]
    assert (ran.code, [row["finding"] for row in ran.rows]) == (2, [*kinds, *["addition"] * 3, "error"])


def test_a_design_of_given_links(ntd):
    assert "with no single point of failure" in ntd("analyze chain.toml --links ring").words


def test_output(ntd, folder):
    assert ntd("analyze chain.toml -o weak.json").code == 0
    assert len(json.loads((folder / "weak.json").read_text())["cuts"]) == 3
    assert ".json or .csv" in ntd("analyze chain.toml -o weak.svg").err


def test_a_forbidden_link_is_never_suggested(ntd, folder):
    def suggested(line):
        return {each["id"]: each["saved_seconds"] for each in ntd(line).records[0]["additions"]}

    others = suggested("analyze chain.toml --json")
    del others["north"]
    assert suggested("analyze chain.toml --json --forbid north") == pytest.approx(others)
    text = (folder / "chain.toml").read_text().replace("[problem]", '[problem]\nforbid = ["north"]')
    (folder / "ruled.toml").write_text(text)
    assert suggested("analyze ruled.toml --json") == pytest.approx(others)
    assert "north" not in ntd("analyze ruled.toml").out
    assert ntd("analyze ruled.toml --links north").code == 0
