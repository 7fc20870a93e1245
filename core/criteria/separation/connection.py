"""Covers from minimum cuts: enough links must leave every group of sites that parts two ends."""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.flow import NO_COSTS, Channels, FlowWorkspace, channels_of, flow, make_flow_workspace
from core.compiled.jit import Floats, Ints, Matrix, kernel
from core.compiled.records import i4
from core.criteria.separation.separator import MET, MOST_COVERS, Context, Separator

_MOST_PAIRS = 200  # In one round.


class Pairs(NamedTuple):
    """Across any cut between sources[i] and targets[i], a link that fails more often than most_downs[i] counts only
    for `share` of what is needed.
    """

    sources: Ints
    targets: Ints
    most_downs: Floats
    share: float


@kernel
def _write_covers(
    channels: Channels,
    downs: Floats,
    amounts: Floats,
    picked: Ints,
    pairs: Pairs,
    no_costs: Floats,
    workspace: FlowWorkspace,
    covers: Matrix,
) -> int:
    count = 0
    for pair in range(len(pairs.sources)):
        for link in picked:
            channels[link].capacity = amounts[link] * (pairs.share if downs[link] > pairs.most_downs[pair] else 1.0)
        if flow(channels, picked, no_costs, pairs.sources[pair], pairs.targets[pair], 1.0, workspace)[0] >= MET:
            continue
        for link in range(len(channels)):
            u, v = workspace.nodes[channels[link].u], workspace.nodes[channels[link].v]
            crosses = (u.distance < math.inf) != (v.distance < math.inf)
            covers[count, link] = (pairs.share if downs[link] > pairs.most_downs[pair] else 1.0) if crosses else 0.0
        count += 1
        if count == len(covers):
            break
    return count


class Connections(Separator):
    """To survive k failures, k + 1 links must leave a group of sites, or one that never fails.

    And a demand needs two links across every cut, or one that alone fails seldom enough for its floor.
    """

    def __init__(self, evaluator: Context, pairs: Pairs) -> None:
        super().__init__(evaluator)
        model, self._pairs = self.model, pairs
        self._channels, self._downs = channels_of(model.table, np.zeros(len(model.links))), model.table["down"].copy()
        self._workspace = make_flow_workspace(model.node_count, len(model.links))

    @classmethod
    def of_terminals(cls, evaluator: Context) -> "Connections":
        model = evaluator.model
        served = np.array(model.served, i4)
        others = np.roll(served, 1) if model.root is None else np.full_like(served, model.root)
        return cls(evaluator, Pairs(served, others, np.zeros(len(served)), 1 / (model.problem.survive + 1)))

    def covers(self, amounts: Floats, random: np.random.Generator) -> Matrix:
        sources, targets, most_downs, share = self._pairs
        chosen, can_work = random.permutation(len(sources))[:_MOST_PAIRS], self.model.can_work
        ends = (sources[chosen], targets[chosen])
        pairs = Pairs(*(ends if random.random() < 0.7 else ends[::-1]), most_downs[chosen], share)
        picked, covers = np.flatnonzero((amounts > 1e-9) & can_work).astype(i4), np.empty((MOST_COVERS, len(amounts)))
        count = _write_covers(self._channels, self._downs, amounts, picked, pairs, NO_COSTS, self._workspace, covers)
        self.evaluator.spend(3000 + len(chosen) * len(picked))
        return covers[:count] * can_work
