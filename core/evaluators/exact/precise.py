"""The frontier algorithm again, slowly and in 50 digits, for a design that floats put just beyond its floor."""

from collections import defaultdict
from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext

import networkx as nx

from core.compiled.jit import Ints
from core.compiled.stop import StopFlag
from core.data.quantities import as_written
from core.model.assumptions import Assumption, assumes
from core.model.model import Model

Component = tuple[frozenset[int], bool]  # Its nodes that still have links to decide, and whether it has a terminal.
State = frozenset[Component]
_MOST_WORK = 100_000  # States over all steps: about a second.


@assumes(Assumption.INDEPENDENT_LINKS)
def precise_loss(model: Model, picked: Ints, stop: StopFlag) -> float | None:
    """The loss of links that connect the terminals, rounded once. None if they are too wide for this."""
    links = _ordered(model, picked)
    last_link = {end: link for link, u, v in links for end in (u, v)}
    states, entered, work = {State(): Decimal(1)}, set[int](), 0
    awaited = set(model.terminals)
    works = fails = Decimal(0)
    with localcontext(prec=50, Emin=MIN_EMIN, Emax=MAX_EMAX):
        for link, u, v in links:
            if (work := work + len(states)) > _MOST_WORK:
                return None
            entering = {(frozenset([end]), bool(model.is_terminal[end])) for end in {u, v} - entered}
            entered |= {u, v}
            awaited -= {u, v}
            leaving = {end for end in (u, v) if last_link[end] == link}
            up, down = _chances(model, link)
            following: dict[State, Decimal] = defaultdict(Decimal)
            for state, mass in states.items():
                stop.check()
                for outcome, chance in ((_joined(state | entering, u, v), up), (state | entering, down)):
                    rest = [(nodes - leaving, marked) for nodes, marked in outcome]
                    if not awaited and sum(marked for _, marked in rest) == 1:
                        works += mass * chance
                    elif any(marked and not nodes for nodes, marked in rest):
                        fails += mass * chance
                    else:
                        following[State(component for component in rest if component[0])] += mass * chance
            states = following
        return float(fails if fails < Decimal("1e-25") else -works.ln())


def _ordered(model: Model, picked: Ints) -> list[tuple[int, int, int]]:
    """Each link with its ends, from one end of the network to the other."""
    ends = list(zip(model.table["u"][picked].tolist(), model.table["v"][picked].tolist(), strict=True))
    place = {node: i for i, node in enumerate(nx.utils.reverse_cuthill_mckee_ordering(nx.Graph(ends)))}
    links = [(link, u, v) for link, (u, v) in zip(picked.tolist(), ends, strict=True)]
    return sorted(links, key=lambda link: sorted((place[link[1]], place[link[2]]), reverse=True))


def _chances(model: Model, index: int) -> tuple[Decimal, Decimal]:
    """That the link works and that it fails, from the one that the user wrote."""
    link = model.links[index]
    if link.failure is None:
        return as_written(link.reliability), 1 - as_written(link.reliability)
    return 1 - as_written(link.failure), as_written(link.failure)


def _joined(state: State, u: int, v: int) -> State:
    touched = {component for component in state if u in component[0] or v in component[0]}
    nodes = frozenset(node for component in touched for node in component[0])
    return state - touched | {(nodes, any(marked for _, marked in touched))}
