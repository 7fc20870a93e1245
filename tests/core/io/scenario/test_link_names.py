import random
from dataclasses import replace

import pytest

from core import InputError, Link, Network, load
from core.io.names import join_names
from core.io.scenario.keys import KEYS
from core.io.scenario.link_names import lasting_names, same_links
from core.io.scenario.rules import named_links
from core.io.scenario.saving import save
from core.io.writers.toml import scenario_text

HEAD = "from,to,cost,reliability"
ROWS = ["Oslo,Rome,5,0.9", "Rome,Bern,3,0.9", "Bern,Oslo,4,0.9", "Bern,Oslo,6,0.9"]
NEW_ROW = "Oslo,Wien,9,0.9"


@pytest.fixture
def sheet(tmp_path):
    def write(rows, head=HEAD):
        (tmp_path / "links.csv").write_text("\n".join([head, *rows]) + "\n")
        return tmp_path / "links.csv"

    return write


def costs(scenario, ids):
    return [link.cost for link in scenario.network.select(ids)]


def test_a_name_is_the_own_id_or_the_ends_with_what_singles_the_link_out():
    links = [Link("A", "B", 1, 0.9, id="Q-01"), Link("B", "C", 1, 0.9), Link("A", "C", 1, 0.9, id="e2")]
    links += [Link("C", "A", 2, 0.9), Link("C", "A", 2, 0.9), Link("A", "B", 1, 0.9, id="A-B")]
    network = Network(links)
    assert lasting_names(network, [link.id for link in network.links]) == [
        "Q-01",
        "B-C (only)",
        "A-C (cost 1)",
        "C-A (cost 2 and 1 of 2)",
        "C-A (cost 2 and 2 of 2)",
        "A-B (id 'A-B')",
    ]


@pytest.mark.parametrize("seed", range(20))
def test_awkward_names_find_their_links_in_any_order_and_never_another(seed):
    rng = random.Random(seed)
    sites = ["1", "2", "A", "A-B", "B-C", "C", "x, y", "O'Hare", 'a"b', "C (only)", " p\xa0", "e\u0301", "a to b", "\\"]
    sites = rng.sample(sites, 5)
    facts = [(cost, 0.9, bandwidth) for cost in (1, 2.5) for bandwidth in (None, 1e20)]
    links = [
        Link(a, b, *fact, choice=rng.choice([None, f"it's ({a}) and 1 of 2"]))
        for i, a in enumerate(sites)
        for b in sites[:i]
        for fact in rng.sample(facts, rng.randint(1, 3))
    ]
    old = Network(links)
    ids = [link.id for link in old.links]
    words = KEYS["forbid"].parse(join_names(lasting_names(old, ids)))
    kept = rng.sample(links, len(links) - 3)
    new = Network(kept)
    expected = {id: str(kept.index(link) + 1) for id, link in zip(ids, links, strict=True) if link in kept}
    assert same_links(old, ids, new) == expected
    for id, word in zip(ids, words, strict=True):
        if id in expected:
            assert named_links(new, [word]) == [expected[id]]
        else:
            with pytest.raises(InputError, match="is gone"):
                named_links(new, [word])


def test_saved_rules_follow_their_links(sheet, tmp_path):
    save(sheet(ROWS), {"forbid": "3", "require": "1", "start": "1,2"}, plan := tmp_path / "plan.toml")
    sheet([NEW_ROW, *reversed(ROWS)])
    found = load(plan)
    assert (costs(found, found.problem.forbid), costs(found, found.problem.require)) == ([4], [5])
    assert costs(found, found.settings.start) == [3, 5]
    assert not any("position" in note for note in found.notes)


@pytest.mark.parametrize(
    ("id", "rows", "fault"),
    [
        ("1", ROWS[1:], "'Oslo-Rome (only)' is gone"),
        ("1", [*ROWS, "Rome,Oslo,7,0.9"], "is ambiguous; name the link that you mean: Oslo-Rome (cost 5), Rome-Oslo"),
        ("3", [*ROWS[:2], ROWS[3]], "'Bern-Oslo (cost 4)' is gone or has changed"),
    ],
)
def test_a_link_that_is_gone_or_ambiguous_is_refused(sheet, tmp_path, id, rows, fault):
    save(sheet(ROWS), {"forbid": id}, plan := tmp_path / "plan.toml")
    sheet(rows)
    with pytest.raises(InputError) as error:
        load(plan)
    assert fault in str(error.value)


def test_twins_are_counted_off_only_while_they_are_alike():
    twin = Link("A", "B", 1, 0.9)
    (word,) = lasting_names(Network([twin, twin]), ["2"])
    assert named_links(Network([Link("B", "C", 1, 0.9), twin, twin]), [word]) == ["3"]
    for links in ([twin], [twin] * 3, [twin, replace(twin, cost=2)]):
        with pytest.raises(InputError, match="ambiguous"):
            named_links(Network(links), [word])


def test_links_are_followed_through_other_rates_and_candidates(sheet):
    path = sheet(["A,B,10", "B,C,10", "B,C,20", "C,D,5"], "from,to,km")
    old = load(path, {"candidates": "all", "default_length": 7}).network
    sheet(["D,A,3", "B,C,20", "B,C,10", "A,B,10", "C,D,5"], "from,to,km")
    new = load(path, {"candidates": "all", "default_length": 7, "cost_per_km": 2, "existing": True}).network
    found = same_links(old, [link.id for link in old.links], new)
    assert found == {"1": "4", "2": "3", "3": "2", "4": "5", "5": "7", "6": "1", "7": "6"}
    assert same_links(old, ["1", "5"], load(path).network) == {"1": "4"}


def test_a_parallel_link_with_another_price_is_known_by_its_other_figures():
    old = Network([Link("A", "B", 1, 0.9), Link("A", "B", 2, 0.8)])
    assert same_links(old, ["1", "2"], Network([Link("A", "B", 4, 0.8), Link("A", "B", 3, 0.9)])) == {
        "1": "2",
        "2": "1",
    }


def test_a_row_number_still_opens_with_a_note_and_is_saved_by_name(sheet, tmp_path):
    sheet(ROWS)
    (plan := tmp_path / "plan.toml").write_text('[problem]\nforbid = [2]  # Too slow\n[network]\nfile = "links.csv"\n')
    found = load(plan, {"strict": True})
    assert found.problem.forbid == ("2",)
    assert any('now means Rome - Bern; write "Rome-Bern (only)"' in note for note in found.notes)
    save(plan, {}, plan)
    assert 'forbid = ["Rome-Bern (only)"]  # Too slow' in plan.read_text()


def test_a_files_own_numbers_are_kept_and_draw_no_note(sheet, tmp_path):
    path = sheet([f"{100 + i},{row}" for i, row in enumerate(ROWS)], f"id,{HEAD}")
    save(path, {"forbid": "102"}, plan := tmp_path / "plan.toml")
    assert 'forbid = ["102"]' in plan.read_text()
    assert not any("position" in note for note in load(plan).notes)


def test_an_imported_scenario_keeps_its_rule_when_a_line_is_removed(sheet, tmp_path):
    lines = scenario_text(load(sheet(ROWS), {"forbid": "3"})).splitlines()
    (plan := tmp_path / "plan.toml").write_text("\n".join(line for line in lines if "cost = 5" not in line))
    found = load(plan)
    assert costs(found, found.problem.forbid) == [4]


@pytest.mark.parametrize("between", ["-", " - ", "->", " <-> ", "--", " – ", " to ", "/"])
def test_the_ends_of_a_lasting_name_are_parted_as_bare_ones_are(between, sheet):
    network = load(sheet(ROWS)).network
    assert named_links(network, [f"Oslo{between}Rome (only)", f"Oslo{between}Bern (cost 6)"]) == ["1", "4"]
