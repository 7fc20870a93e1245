"""An open-addressed hash index of the distinct states of a frontier. A place holds a state's number, or -1."""

from collections.abc import Callable
from typing import Any

from core.compiled.jit import Ints, generic, inline

LOOK_AHEAD = 16  # States between fetching a place of the index and using it.
BATCH = 2**16  # States between two looks at the stop flag.


@inline
def clear_index(index: Ints, wanted_places: int) -> int:
    """Empty the first 2**bits places, which are at least those wanted if it has so many. Returns `bits`."""
    bits = 1
    while 1 << bits < min(wanted_places, len(index)):
        bits += 1
    for place in range(1 << bits):
        index[place] = -1
    return bits


@inline
def first_place(digest: int, bits: int) -> int:
    """Where the probing starts for a state with this digest."""
    scrambled = (digest ^ (digest >> 31)) * 0x5851F42D4C957F2D
    return (scrambled >> (64 - bits)) & ((1 << bits) - 1)


def finder(digest_of: Callable[[Any, int], int], are_equal: Callable[[Any, int, int], bool]) -> Callable[..., int]:
    """`find_or_add` for one kind of state. Both functions take the array of states and numbers in it."""

    @generic
    def find_or_add(index: Ints, bits: int, states: Any, state: int, new: int) -> int:
        """The number of the indexed state that equals this one. If there is none it is `new`, where it must be put."""
        place = first_place(digest_of(states, state), bits)
        while index[place] >= 0:
            if are_equal(states, index[place], state):
                return index[place]
            place = (place + 1) & ((1 << bits) - 1)
        index[place] = new
        return new

    return find_or_add
