"""The commands show the notes that can change the answer, and count the rest."""

import subprocess
import sys

import pytest

# Two notes say how plain columns were read, and one what was assumed of failures.
LINKS = "From,To,Route km,Total cost,Supplier\nA,B,100,5,x\nB,C,200,6,y\nA,C,250,7,z\n"
ASSUMED, ROUTINE = "2.73 cuts a year", "'Supplier'"


@pytest.fixture(autouse=True)
def links(folder):
    (folder / "links.csv").write_text(LINKS)


@pytest.mark.parametrize(
    "line",
    [
        "solve",
        "solve --json",
        "solve --jobs 2 bridge.toml",
        "evaluate",
        "analyze",
        "pareto",
        "compare --budget 18 --method auto",
        "sweep --vary budget=11,18",
    ],
)
def test_routine_notes_are_counted_until_they_are_asked_for(ntd, line):
    brief, whole = ntd(f"{line} links.csv").err, ntd(f"{line} links.csv --full").err
    assert ASSUMED in brief and ROUTINE not in brief and len(brief.splitlines()) == 2
    assert f"{len(whole.splitlines()) - 1} routine notes" in brief and "--full" in brief
    assert ASSUMED in whole and ROUTINE in whole


def test_json_and_the_commands_that_only_read_have_every_note(ntd):
    assert ROUTINE in " ".join(ntd("evaluate links.csv --json").records[0]["notes"])
    assert ROUTINE in ntd("validate links.csv").err and ROUTINE in ntd("import links.csv").err


def test_a_report_and_its_notes_in_one_pipe_say_an_assumption_once():
    command = [sys.executable, "-m", "ntdtui", "evaluate", "links.csv"]
    said = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8").stdout
    assert said.count(ASSUMED) == 1


@pytest.mark.parametrize(
    ("content", "flags", "words"),
    [
        ("from,to,cost,reliability\nKöln,Zürich,1,0.9\n".encode("cp1252"), "", "not UTF-8"),
        (b"from,to,cost,reliability\nA,B,1,0.9\n", "--cost-per-km 3", "the price per km is not used"),
        (b"from,to,cost,reliability\nA,B,1,0.9\n", "--cuts-per-1000km 3", "the rate of cuts is not used"),
        (b"from,to,cost,availability (%)\nA,B,1,0.9\n", "", "for fractions"),
    ],
)
def test_a_guess_or_an_idle_flag_is_never_routine(ntd, folder, content, flags, words):
    (folder / "other.csv").write_bytes(content)
    assert words in " ".join(ntd(f"evaluate other.csv --json {flags}").records[0]["assumptions"])


def test_a_sweep_says_once_what_its_runs_assume_with_other_figures(ntd):
    line = "sweep links.csv --budget 18 --vary repair_hours=4,8,12"
    assert ntd(line).words.count("cuts a year") == 1 and "other runs have other figures" in ntd(line).words
    assert ntd(f"{line} --full").words.count("cuts a year") == 3
