"""The digits with which a figure that breaks a limit is written."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

_DIGITS = 4
_EXACT = Context(prec=400)


def above(figure: float) -> str:
    """A figure that is too high. It is rounded up, so it never seems to meet its limit."""
    return _written(_rounded(figure, ROUND_CEILING))


def below(figure: float) -> str:
    """A figure that is too low, rounded down."""
    return _written(_rounded(figure, ROUND_FLOOR))


def reliability_below(reliability: float, unreliability: float) -> str:
    """A reliability that is too low, with a few digits after its nines."""
    if reliability < 0.5:
        return below(reliability)
    return _written(_EXACT.subtract(1, _rounded(unreliability, ROUND_CEILING)))


def _rounded(figure: float, rounding: str) -> Decimal:
    """Noise in the last digits goes first. No digit before the point is lost."""
    clean = Decimal(f"{figure:.13g}")
    return Context(prec=max(_DIGITS, clean.adjusted() + 1), rounding=rounding).plus(clean)


def _written(figure: Decimal) -> str:
    figure = figure.normalize(_EXACT)
    return f"{figure:e}" if figure.adjusted() < -7 else f"{figure:f}"
