"""Logarithms of probabilities that keep their digits near 0 and near 1."""

import numpy as np

from core.compiled.jit import Floats


def minus_log(chances: Floats, complements: Floats) -> Floats:
    """-log of each chance, from whichever of it and its complement holds more digits."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(complements < 0.5, -np.log1p(-complements), -np.log(chances))
