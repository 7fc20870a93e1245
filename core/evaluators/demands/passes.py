"""Every site's chance of reaching one root, from a pass forward over the frontier's states and one back.

The frontier gets a further slot, number 0, that the root joins and never leaves. The forward pass keeps every layer
of states with their successors. The backward pass finds, for each state and slot, the chance that the slot's
component ends up without the root. A site's own chance is then a sum over the states at which it enters.
"""

from core.compiled.hash_index import clear_index
from core.compiled.jit import Flags, Floats, Ints, inline, inner, raised
from core.compiled.records import Meters
from core.evaluators.demands.workspace import DemandWorkspace, States
from core.evaluators.exact.partition import CUT_OFF, all_apart, companion, detached, joined
from core.evaluators.exact.steps import HAND_OVER, JOIN, LAST_MARK, LEAVE, MARK
from core.evaluators.exact.workspace import WIDEST
from core.evaluators.hazards.frontier import find_or_add, times
from core.evaluators.hazards.steps import DRAW
from core.evaluators.hazards.workspace import Steps

GAVE_UP = -1.0


@inline
def _without(key: int, slot: int) -> int:
    rest = detached(key, slot, False)
    return key if rest == CUT_OFF else rest


@inline
def _chances(steps: Steps, place: int, failed: int) -> tuple[float, float]:
    """Of a step's two outcomes in a state. A step with only one calls it `down`."""
    step = steps[place]
    is_link = step.kind == JOIN or step.kind == HAND_OVER  # noqa: SIM109
    return (step.up, step.down) if step.kind == DRAW or (is_link and failed & step.mask == 0) else (0.0, 1.0)


@inline
def _add(states: States, end: int, index: Ints, bits: int, key: int, failed: int, mass: float) -> int:
    """Add a state to the layer that ends at `end`. Returns its place, which is `end` if it is new."""
    states[end].key, states[end].failed, states[end].mass = key, failed, 0.0
    found = find_or_add(index, bits, states, end, end)
    states[found].mass += mass
    return found


@inner
def _next_layer(
    states: States, first: int, start: int, steps: Steps, place: int, root: int, least_mass: float, index: Ints
) -> tuple[int, float]:
    """From the layer between `first` and `start`. Returns where the next one ends, and the mass dropped."""
    step, end, dropped = steps[place], start, 0.0
    slot, bits = step.slot + 1, clear_index(index, 4 * (start - first))
    for i in range(first, start):
        key, failed = states[i].key, states[i].failed
        up, down = _chances(steps, place, failed)
        key_if_up = key_if_down = key
        failed_if_up = failed_if_down = failed if step.kind == DRAW else failed & ~step.forget
        if step.kind == DRAW:
            failed_if_down |= step.mask
        elif step.kind == JOIN:
            key_if_up = joined(key, slot, step.other_slot + 1, False)
        elif step.kind == HAND_OVER or step.kind == LEAVE:  # noqa: SIM109
            key_if_down = _without(key, slot)
        elif step.node == root:
            key_if_down = joined(key, slot, 0, False)
        for is_up in (True, False):
            mass, successor = times(states[i].mass, up if is_up else down), 0
            if mass > least_mass:
                new_key, new_failed = (key_if_up, failed_if_up) if is_up else (key_if_down, failed_if_down)
                found = _add(states, end, index, bits, new_key, new_failed, mass)
                successor, end = found - start + 1, max(end, found + 1)
            else:
                dropped += mass
            if is_up:
                states[i].up = successor
            else:
                states[i].down = successor
    return end, dropped


@inline
def forward(
    steps: Steps,
    root: int,
    least_mass: float,
    last_work: int,
    space: DemandWorkspace,
    index: Ints,
    meter: Meters,
    stop: Flags,
) -> float:
    """Write the layers. Returns the mass of the states that were at most `least_mass`, or GAVE_UP."""
    states, layers, dropped = space.states, space.layers, 0.0
    states[0].key, states[0].failed, states[0].mass = all_apart(False), 0, 1.0
    layers[0], layers[1] = 0, 1
    widest_layer = min(len(space.values) // (2 * WIDEST) - 1, len(index) // 4)
    for place in range(len(steps)):
        count = layers[place + 1] - layers[place]
        meter[0].work += 4 + 3 * count
        is_full = 2 * count > widest_layer or layers[place + 1] + 2 * count > len(states)
        if is_full or meter[0].work > last_work or raised(stop):
            return GAVE_UP
        layers[place + 2], lost = _next_layer(
            states, layers[place], layers[place + 1], steps, place, root, least_mass, index
        )
        dropped += lost
    return dropped


@inner
def _step_back(
    states: States, steps: Steps, place: int, width: int, if_apart: float, after: Floats, before: Floats
) -> None:
    """A layer's values from those of the next. Each has a row of `width` for each state, after one of zeros."""
    step = steps[place]
    leaves, slot = step.kind == HAND_OVER or step.kind == LEAVE, step.slot + 1  # noqa: SIM109
    for i in range(len(states)):
        state, row = states[i], (i + 1) * width
        up, down = _chances(steps, place, state.failed)
        if_up, if_down = state.up * width, state.down * width
        for other in range(width):
            before[row + other] = times(after[if_up + other], up) + times(after[if_down + other], down)
        if leaves and state.down > 0:
            heir = companion(state.key, slot)
            left = after[if_down + heir] if heir >= 0 else if_apart
            before[row + slot] = times(after[if_up + slot], up) + times(left, down)


@inner
def backward(steps: Steps, of_failing: bool, space: DemandWorkspace) -> None:
    """Write to `at_sites` each terminal's chance of being up and apart from the root, or else up and joined to it."""
    states, layers, half, width = space.states, space.layers, len(space.values) // 2, 2
    for place in range(len(steps)):
        width = max(width, steps[place].slot + 2 if steps[place].kind != DRAW else 0)
    if_apart = 1.0 if of_failing else 0.0
    after, before = space.values[:half], space.values[half:]
    for slot in range(width):
        after[slot] = before[slot] = 0.0
    for i in range(layers[len(steps) + 1] - layers[len(steps)]):
        for slot in range(width):
            is_joined = slot == 0 or companion(states[layers[len(steps)] + i].key, slot) == 0
            after[(i + 1) * width + slot] = 1 - if_apart if is_joined else if_apart
    for place in range(len(steps) - 1, -1, -1):
        step, layer = steps[place], states[layers[place] : layers[place + 1]]
        _step_back(layer, steps, place, width, if_apart, after, before)
        if step.kind == MARK or step.kind == LAST_MARK:  # noqa: SIM109
            total = 0.0
            for i in range(len(layer)):
                if layer[i].failed & step.mask == 0:
                    total += times(layer[i].mass, before[(i + 1) * width + step.slot + 1])
            if of_failing:
                space.at_sites[step.node].down = total
            else:
                space.at_sites[step.node].up = total
        after, before = before, after
