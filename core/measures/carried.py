"""The share of the traffic that is lost, be it for want of a path or of room."""

from core.measures.traffic import Traffic


class Carried(Traffic):
    """In each state of failure as much traffic as possible is routed within the bandwidths, and flows may split."""

    label = "traffic downtime"
    description = "The mean customer's downtime, counting traffic that does not fit"
    counts_congestion = True

    def meaning(self, demand: str, weight: str) -> str:
        return "Downtime is the share of a year's traffic that is lost, because it has no path or does not fit."
