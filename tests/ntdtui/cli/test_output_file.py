import pytest

import core
from ntdtui.cli import streams


@pytest.mark.parametrize("suffix", [".toml", ".csv", ".graphml"])
def test_a_written_design_reads_back_with_its_figures(suffix, ntd):
    ran = ntd(f"solve bridge.toml -o design{suffix}")
    assert (ran.code, ran.err) == (0, f"note: wrote design{suffix}\n")
    design = ntd(f"evaluate design{suffix} --json").records[0]["design"]
    assert (design["cost"], design["reliability"]) == (18, pytest.approx(0.8748))


@pytest.mark.parametrize("style", ["json", "csv"])
def test_many_scenarios_give_a_file_of_what_is_printed(style, ntd, folder):
    ran = ntd(f"solve bridge.toml missing.toml chain.toml --{style} -o all.{style}")
    assert (folder / f"all.{style}").read_text("utf-8-sig") == ran.out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("bridge.toml -o plan.pdf", ".svg"),
        ("bridge.toml -o nowhere/plan.svg", "does not exist"),
        ("bridge.toml -o ./bridge.toml", "never overwritten"),
        ("bridge.toml bare.csv -o bare.csv", "never overwritten"),
        ("bridge.toml --offers bare.csv --cost-per-km 1 -o bare.csv", "never overwritten"),
        ("bridge.toml chain.toml -o plan.svg", "many scenarios"),
    ],
)
def test_a_bad_target_is_refused_before_any_work(arguments, said, ntd, monkeypatch):
    monkeypatch.setattr(core, "solve", lambda *_: pytest.fail("it began to solve"))
    ran = ntd(f"solve {arguments}")
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err


@pytest.mark.parametrize(("source", "code"), [("costly.toml", 3), ("broken.toml", 2)])
def test_without_a_design_an_earlier_file_stays(source, code, ntd, folder):
    (folder / "plan.svg").write_text("earlier")
    ran = ntd(f"solve {source} -o plan.svg")
    assert (ran.code, (folder / "plan.svg").read_text()) == (code, "earlier")
    assert "was not written" in ran.err


def test_the_file_and_the_exit_code_outlast_a_reader_that_leaves(ntd, folder, monkeypatch):
    def leave(*_):
        raise streams.ReaderLeft

    monkeypatch.setattr(streams, "emit", leave)
    assert ntd("solve costly.toml missing.toml --json").code == 3
    assert ntd("solve bridge.toml chain.toml --json -o all.json").code == 0
    assert len((folder / "all.json").read_text().splitlines()) == 2
