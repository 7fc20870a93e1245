"""list, new, import, validate and schema."""

import json

from core.io.scenario.catalog import bundled


def test_list_has_every_bundled_scenario_and_the_current_folder(ntd):
    ran = ntd("list --json")
    entries = {record["name"]: record for record in ran.records}
    assert (ran.code, ran.err) == (0, "")
    assert [entry.name for entry in bundled() if entries[entry.name]["error"]] == []
    assert [entries["chain.toml"][key] for key in ("nodes", "links", "objective")] == [4, 6, "max-reliability"]
    assert "max_cots" in entries["broken.toml"]["error"]


def test_list_takes_groups_files_and_folders(ntd, folder):
    assert {row["group"] for row in ntd("list grids odd.toml --csv").rows} == {"grids", "files"}
    (folder / "empty").mkdir()
    assert ntd("list empty") == (0, "", "note: no scenario or network file is in empty\n")
    assert ntd("list nowhere").code == 2


def test_a_new_scenario_solves(ntd, folder):
    assert "ntd solve metro.toml" in ntd("new metro").err
    assert (folder / "metro.toml").read_text() == ntd("new").out
    assert ntd("solve metro.toml").out.startswith("Optimal")


def test_new_and_import_replace_a_file_only_when_forced(ntd, folder):
    for line in ("new odd.toml", "import bare.csv -o odd.toml"):
        before = (folder / "odd.toml").read_bytes()
        assert (ntd(line).code, (folder / "odd.toml").read_bytes()) == (2, before)
        assert ntd(f"{line} --force").code == 0
        assert (folder / "odd.toml").read_bytes() != before
    assert "never overwritten" in ntd("import bare.csv -o bare.csv --force").err


def test_an_imported_file_gives_the_same_answer(ntd):
    flags = "--max-cost 800 --cost-per-km 2"
    imported = ntd(f"import bare.csv {flags}")
    assert "note:" in imported.err
    direct = ntd(f"solve bare.csv {flags} --json").records[0]["design"]
    assert ntd("solve - --json", stdin=imported.out).records[0]["design"] == direct


def test_validate_checks_every_file(ntd):
    ran = ntd("validate broken.toml bridge.toml")
    assert ran.code == 2
    assert ran.out == "ok bridge.toml: 4 sites, 5 links\nGoal: the least downtime among all sites, budget 18\n"
    assert "max_cots" in ran.err
    assert ntd("validate bridge.toml --terminals A,Z").code == 2


def test_schema(ntd):
    assert {"problem", "solver", "network"} <= json.loads(ntd("schema").out)["properties"].keys()
