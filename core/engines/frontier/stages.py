"""The decisions of the DP: what can be built at each step of the frontier algorithm, and what earlier steps offer."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats
from core.engines.frontier.parameters import PARAMETERS
from core.evaluators.diagram.layers import FIRST_OPEN, Successors, first_layer, forward, layers
from core.evaluators.diagram.plan import Plan, in_parallel
from core.model.model import LinkSet, Model

_LEAST_CHANCE = 1e-280


class OutOfReach(Exception):
    """The network is too wide for this engine, its designs too many, or its probabilities too small for floats."""


class Option(NamedTuple):
    """Some of the links between two sites, beside those that are given. `up` and `down` count both."""

    cost: float
    up: float
    down: float
    links: LinkSet


class Stage(NamedTuple):
    """A step and its options, from the cheapest to the most reliable.

    For each state before it, `least_costs` is the least that the earlier steps must spend to make it possible,
    and `masses` is its probability if they build their most reliable options.
    """

    successors: Successors
    options: list[Option]
    least_costs: Floats
    masses: Floats


def stages_of(model: Model, plan: Plan, given: LinkSet) -> Iterator[Stage]:
    is_first = np.arange(len(first_layer(plan))) == FIRST_OPEN
    least_costs, masses = np.where(is_first, 0, np.inf), is_first.astype(float)
    for step, (successors, _) in zip(plan.steps, layers(plan), strict=True):
        if successors.size > PARAMETERS.most_states:
            raise OutOfReach
        options = options_of(model, step.links, given)
        yield Stage(successors, options, least_costs, masses)
        check_no_underflow(masses, options[-1:])
        masses = forward(masses[:, None], successors, options[-1].up, options[-1].down)[:, 0]
        before, least_costs = least_costs, np.full(successors.size, np.inf)
        np.minimum.at(least_costs, successors.down, before)
        np.minimum.at(least_costs, successors.up, before + min((o.cost for o in options if o.up), default=0))


def options_of(model: Model, links: tuple[int, ...], given: LinkSet) -> list[Option]:
    """The subsets of parallel links that no cheaper one matches. Together they act as one link."""
    options = [Option(0.0, *in_parallel(model, [link for link in links if given >> link & 1]), 0)]
    if options[0].down < _LEAST_CHANCE and all(model.links[link].unreliability for link in links if given >> link & 1):
        raise OutOfReach
    for link in links:
        if not given >> link & 1:
            _, _, up, down, cost = model.table[link].item()
            check_no_underflow(np.array([up, down]), options)
            added = [Option(o.cost + cost, o.up + o.down * up, o.down * down, o.links | 1 << link) for o in options]
            options = _unbeaten(options + added)
    return options


def _unbeaten(options: list[Option]) -> list[Option]:
    kept: list[Option] = []
    for option in sorted(options, key=lambda option: (option.cost, option.down, -option.up)):
        if not kept or option.down < kept[-1].down or option.up > kept[-1].up:
            kept.append(option)
    if len(kept) > PARAMETERS.most_options:
        raise OutOfReach
    return kept


def check_no_underflow(chances: Floats, options: list[Option]) -> None:
    """Give up if one of the chances times one of an option's could lose digits. So 0 always means "never"."""
    least = min(chance for option in options for chance in (option.up, option.down) if chance)
    if least * chances.min(where=chances > 0, initial=1.0) < _LEAST_CHANCE:
        raise OutOfReach
