from core import Design, Link, Objective, Result, Status
from ntdtui.tui.fronts import including
from ntdtui.tui.words import both_ends


def test_both_ends_of_a_link_stay_in_any_width():
    link = Link("Frankfurt am Main", "Ulm", 1, 0.9)
    assert [both_ends(link, width) for width in (30, 14, 9)] == [
        "Frankfurt am Main - Ulm",
        "Frankfu… - Ulm",
        "Fr… - Ulm",
    ]
    assert both_ends(Link("Ulm", "Frankfurt am Main", 1, 0.9), 14) == "Ulm - Frankfu…"


def test_a_front_takes_in_a_design_in_place_of_those_that_it_beats():
    def design(cost, unreliability):
        return Design(
            (Link("A", "B", cost, 0.9, id=f"{cost} {unreliability}"),), cost, 1 - unreliability, unreliability
        )

    front = design(1, 0.5), design(3, 0.3), design(4, 0.25), design(9, 0.1)
    result = Result(
        status=Status.FEASIBLE, objective=Objective.COST_RELIABILITY, method="auto", design=front[1], front=front
    )
    better = design(3, 0.2)
    assert (including(result, better).front, including(result, better).design) == ((front[0], better, front[3]), better)
    assert including(result, design(5, 0.25)) == result
