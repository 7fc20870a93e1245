"""Every tolerance by which two figures, or a figure and its limit, are compared. Each is a share of the figure.

Costs and bandwidths are summed exactly, so their limits have no tolerance.
"""

TIE = 1e-12  # Designs that differ by less are equally good, so the next criterion chooses between them.
NOISE = 2e-14  # Two ways of computing one figure may differ by this, so a smaller gain is not looked for.
SAME_FIGURE = 1e-12  # Two evaluations of equal designs may differ by this, so a smaller change is not shown.
NEGLIGIBLE = 1e-9  # A smaller gain or shortfall is not worth telling a user, though it may be more than rounding.
FLOOR_TOLERANCE = 8e-15  # Lets a design meet its own reliability as reported, to 15 digits.
DELAY_TOLERANCE = 1e-12  # Delays are added in floats.
THROUGHPUT_TOLERANCE = 1e-9  # It comes from a linear program.
BOUND_MARGIN = 1e-9  # Taken off a bound whose sums cancel, so that rounding cannot lift it above the truth.
COST_MARGIN = 1e-11  # The same for a bound on cost, which is rounded up to a whole unit and so must be close.


def rounding_error(link_count: int) -> float:
    """The most by which rounding can move a figure that is computed in floats from so many links.

    Figures are sums and products of positive numbers, so relative errors only add: a few roundings a link.
    """
    return 1e-13 + link_count * 1e-15
