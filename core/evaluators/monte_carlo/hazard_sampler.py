"""Samples of a design with hazards. Each hazard is split in two as a link is, and most turn out unable to fail."""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.hashing import uniform
from core.compiled.jit import Flags, Floats, Ints, Longs, inline, kernel, raised
from core.compiled.records import Links, i4
from core.compiled.stop import StopFlag
from core.compiled.union_find import find
from core.evaluators.any_loss import Workspaces, design_loss, make_workspaces
from core.evaluators.monte_carlo.sampler import STRONGEST, Sampler
from core.model.hazards import CHANCE, Chances, HazardTable
from core.model.loss import minus_log
from core.model.model import Model


class Design(NamedTuple):
    """A draw changes the chances in `links`. `roots` is scratch."""

    links: Links
    picked: Ints
    is_terminal: Flags
    roots: Ints


class HazardSampler(Sampler):
    """It only contracts. Its parts are the picked links, and then the hazards."""

    def __init__(self, model: Model, picked: Ints, seed: int, stop: StopFlag) -> None:
        links, chances = model.table[picked], model.hazards.table.chances
        ups, downs = (np.concatenate([links[field], chances[field]]) for field in ("up", "down"))
        self._rates = np.where(downs > 0, np.minimum(minus_log(downs, ups), STRONGEST), math.inf)
        losses = minus_log(ups, downs)
        of_links, of_hazards = losses[: len(links)], losses[len(links) :]
        most_loss = np.sort(of_links[links["up"] > 0])[1 - model.node_count :].sum() + of_hazards.sum()
        ends, strengths = np.concatenate([links["u"], links["v"]]), np.tile(self._rates[: len(links)], 2)
        weakest_terminal = np.bincount(ends, np.minimum(strengths, STRONGEST))[model.is_terminal.nonzero()].min()
        self._spaces = make_workspaces(model, stop)
        super().__init__(True, 1 / max(2.0, weakest_terminal), float(most_loss), self._spaces.exact, seed, stop)
        self.is_monotone = not model.hazards.strike_terminals
        self._design = Design(model.table.copy(), picked, model.is_terminal, np.empty(model.node_count, i4))

    def _draw(self, keys: Longs, exponent: float, work_limit: int) -> Floats:
        second_halves, losses = np.empty(len(self._rates), CHANCE), np.empty(len(keys))
        logs = (exponent - 1) * np.minimum(self._rates, STRONGEST)
        second_halves["down"], second_halves["up"] = np.exp(logs), -np.expm1(logs)
        stays, limit = np.exp(-exponent * self._rates), 4 * work_limit if exponent < 1 else 0
        draw_with_hazards(self._design, stays, second_halves, keys, limit, losses, self._spaces)
        self._stop.check()
        return losses


@inline
def _draw_parts(design: Design, stays: Floats, second_halves: Chances, key: int, chances: Chances) -> None:
    """A part that stays gets the chances of its second half, and any other never fails."""
    for i in range(len(stays)):
        up, down = (second_halves[i].up, second_halves[i].down) if uniform(key + i) < stays[i] else (1.0, 0.0)
        if i < len(design.picked):
            design.links[design.picked[i]].up, design.links[design.picked[i]].down = up, down
        else:
            chances[i - len(design.picked)].up, chances[i - len(design.picked)].down = up, down


@inline
def _is_down(table: HazardTable, owner: int) -> bool:
    is_down = False
    for hazard in table.listed[table.first[owner] : table.first[owner + 1]]:
        is_down |= table.chances[hazard].down > 0
    return is_down


@inline
def _is_split(design: Design, table: HazardTable) -> bool:
    """Whether two terminals that are up lie apart, where every part that can fail has failed."""
    roots, site_count = design.roots, len(design.roots)
    for site in range(site_count):
        roots[site] = site
    for index in design.picked:
        link = design.links[index]
        if not (
            link.down > 0 or _is_down(table, site_count + index) or _is_down(table, link.u) or _is_down(table, link.v)
        ):
            roots[find(roots, link.u)] = find(roots, link.v)
    root = -1
    for site in range(site_count):
        if design.is_terminal[site] and not _is_down(table, site):
            if root >= 0 and find(roots, site) != root:
                return True
            root = find(roots, site)
    return False


@kernel
def draw_with_hazards(
    design: Design,
    stays: Floats,
    second_halves: Chances,
    keys: Longs,
    work_limit: int,
    losses: Floats,
    spaces: Workspaces,
) -> None:
    """Write the loss of each key's sample, or NaN if it is too wide. With no work allowed, the draw decides all."""
    space, workspace, terminals = spaces.hazards, spaces.exact, 0
    for flag in design.is_terminal:
        terminals += flag
    for i in range(len(keys)):
        if raised(workspace.stop):
            return
        _draw_parts(design, stays, second_halves, keys[i], space.table.chances)
        workspace.meter[0].work += len(stays) // 3
        if work_limit == 0:
            losses[i] = math.inf if _is_split(design, space.table) else 0.0
            continue
        value, exact = design_loss(
            design.links, design.picked, design.is_terminal, terminals, math.inf, work_limit, spaces
        )
        losses[i] = value if exact else math.nan
