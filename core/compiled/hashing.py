"""Hashes and random numbers for compiled code."""

import numpy as np

from core.compiled.jit import inner


@inner
def mixed(number: int) -> int:
    """64 random-looking bits for each number, by Steele, Lea and Flood's SplitMix64."""
    word = np.uint64(number + 1) * np.uint64(0x9E3779B97F4A7C15)
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(word ^ (word >> np.uint64(31))))


@inner
def uniform(counter: int) -> float:
    """A number from 0 up to 1. The same counter always gives the same number."""
    return (mixed(counter) & (2**53 - 1)) * 2.0**-53
