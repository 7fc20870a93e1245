"""The commands on failing and priced sites, risks and choices. `relay.py` works out the figures."""

from xml.etree import ElementTree

import pytest

from tests.ntdtui.relay import RELAY


@pytest.fixture(autouse=True)
def relay(folder):
    (folder / "relay.toml").write_text(RELAY)


@pytest.mark.parametrize("command", ["evaluate", "analyze"])
@pytest.mark.parametrize(("rule", "expected"), [("count", 0.9 * 0.8572), ("excuse", 0.9 * 0.8572 + 0.1)])
def test_terminals_that_are_down_count_or_are_excused(ntd, command, rule, expected):
    ran = ntd(f"{command} relay.toml --links in,out --terminal-failures {rule} --json")
    design = ran.records[0]["design"]
    assert (design["reliability"], design["cost"], design["sites"]) == (pytest.approx(expected), 11, ["X"])
    assert "no effect" not in ran.err


def test_a_solve_says_what_it_replaces_and_sets_up(ntd):
    words = ntd("solve relay.toml").words
    assert "3 sites (2 can fail), 4 links, 1 existing, 1 risk, 1 choice" in words
    assert "Assumed: 1 site never fails; a down terminal counts." in words
    assert "Build 3 links and set up 1 site for 21." in words
    assert "new A B 10 99% old" in words and "X 5 Links 16 + sites 5 = 21." in words


def test_json_has_sites_risks_choices_and_replacements(ntd):
    design = ntd("solve relay.toml --max-cost 10 --json").records[0]["design"]
    new = {"id": "new", "from": "A", "to": "B", "existing": False, "choice": "[/way]", "replaces": "old"}
    assert (design["links"], design["sites"]) == ([new], [])
    assert ntd("evaluate relay.toml --links= --json").records[0]["design"]["links"][0]["risks"] == ["[/duct]"]


def test_the_whole_network_names_its_options_and_is_held_against_the_link_that_it_replaces(ntd):
    words = ntd("evaluate relay.toml --terminal-failures excuse").words
    assert "It takes the most reliable link of each choice: new for [/way]." in words
    assert "Availability 78.4% 99.4645%" in words and "a down terminal is excused" in words


def test_evaluate_says_when_failing_sites_lower_every_design_alike(ntd):
    ran = ntd("evaluate relay.toml --terminals all --json")
    assert "excuse" in ran.err and any("excuse" in note for note in ran.records[0]["notes"])
    assert "every site is a terminal" not in ntd("evaluate relay.toml").err


def test_analyze_ranks_sites_and_risks_among_the_links(ntd):
    # Perfect, `old` would save 0.2 x 0.95 x 0.9 of the year, A 0.1 x 0.76, and the duct 0.05 x 0.8 x 0.9.
    words = ntd("analyze relay.toml").words
    assert "link old A - B 62.5 days 54.1% site A 27.8 days 24.1% risk [/duct] link old 13.1 days" in words
    assert "2 single points of failure besides the terminals themselves" in words
    assert "risk [/duct] B" in words or "risk [/duct] A" in words
    assert "replaces old" in words


def test_an_excused_terminal_causes_less_than_no_downtime(ntd):
    # While A is down nothing counts. If it never were, that tenth of the year would have 0.24 of downtime.
    words = ntd("analyze relay.toml --terminal-failures excuse").words
    assert "site A -8.77 days" in words and "Below 0" in words


def test_an_addition_pays_for_the_site_that_it_opens(ntd, folder):
    line = "analyze relay.toml --terminals all --terminal-failures excuse --links="
    additions = {each["id"]: each for each in ntd(f"{line} --json").records[0]["additions"]}
    assert (additions["in"]["cost"], additions["in"]["site_cost"], additions["in"]["replaces"]) == (8, 5, None)
    assert "5 is for sites" in ntd(line).words


def test_the_findings_as_json_and_csv(ntd):
    record, rows = ntd("analyze relay.toml --json").records[0], ntd("analyze relay.toml --csv").rows
    causes = {(each["kind"], each["name"]): each["birnbaum"] for each in record["causes"] if each["birnbaum"]}
    assert causes == pytest.approx({("site", "A"): 0.76, ("risk", "[/duct]"): 0.72})
    assert record["critical_risks"] == ["[/duct]"] and record["additions"][0]["replaces"] == "old"
    cuts = [(row["links"], row["down_sites"], row["risks"]) for row in rows if row["finding"] == "cut"]
    assert cuts == [("old", "", ""), ("", "A", ""), ("", "", "[/duct]")]
    assert {"critical risk", "site importance", "risk importance"} <= {row["finding"] for row in rows}


def test_the_maps_show_the_replaced_link_and_the_sites(ntd, folder):
    words = ntd("solve relay.toml --map -o plan.svg").words
    assert all(key in words for key in ("× replaced", "□ to set up", "○ can fail"))
    labels = set(ElementTree.parse(folder / "plan.svg").getroot().itertext())
    assert {
        "Replaced",
        "X\nTo set up\nCan fail",
        "A\nMust stay connected\nCan fail",
    } <= labels
    assert "Existing" not in labels


def test_the_table_of_the_deleting_dp(ntd):
    words = ntd("solve bridge.toml --method dp-delete --order cost --trace").words
    assert "tries deleting 5 links" in words and "(rows deleted)" in words and "tried deleting 5 links" in words
    assert "The DP found" not in words
