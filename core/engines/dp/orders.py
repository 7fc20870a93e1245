"""The order criteria of the thesis's Table 2.6. Each weighs the links; a tree or path weighs the sum of its links."""

import numpy as np

from core.data.errors import InputError
from core.data.settings import BANDWIDTH_ORDERS, ORDER_NAMES, every_order
from core.engines.dp.dp_model import DpModel
from core.model.loss import ANY_LOSS
from core.model.model import Model


def orders_to_try(model: Model, order: str, default: str) -> list[str]:
    """The default comes first, so that a run cut short has done the most promising."""
    if order == "default":
        return [default]
    bare = next((link for link in model.links if link.bandwidth is None), None)
    if order == "all":
        return sorted(every_order(has_bandwidth=bare is None), key=lambda name: name != default)
    if bare and order in BANDWIDTH_ORDERS:
        raise InputError(
            f"order {order} ({ORDER_NAMES[order]}) weighs links by bandwidth, and link {bare.id!r} has none; "
            "add it, set default_bandwidth or choose another order"
        )
    return [order]


def link_weights(dp_model: DpModel, order: str, notes: list[str]) -> list[float]:
    """A Lagrange multiplier needs a floor; `notes` gets what stands in for a missing one."""
    cost, up, risk, bandwidth = dp_model.costs, dp_model.ups, dp_model.risks, dp_model.bandwidths
    model, problem = dp_model.model, dp_model.model.problem

    def floor(given: float | None, kind: str, spare: float, meaning: str) -> np.float64:
        if not given and (note := f"order {order} needs a {kind} floor, and takes {meaning}") not in notes:
            notes.append(note)
        return np.float64(given or spare)

    with np.errstate(all="ignore"):
        match order:
            case "oc1":
                weights = cost / up
            case "oc3":
                weights = risk
            case "oc4":
                weights = cost + risk
            case "oc5":
                weights = cost * risk
            case "oc6":
                given = None if dp_model.max_loss == ANY_LOSS else max(dp_model.max_loss, 1e-30)
                spare = risk[model.indices(dp_model.cheapest.links)].sum() or 1.0
                loss = floor(given, "reliability", spare, f"that of the cheapest {dp_model.item_kind}")
                weights = cost + dp_model.cheapest.weight / loss * risk
            case "oc7":
                least = floor(problem.min_bandwidth, "bandwidth", bandwidth.max() or 1.0, "that of the widest link")
                weights = cost * up + cost.min() * up.max() / least * bandwidth
            case "oc8":
                least = floor(problem.min_reliability, "reliability", 1.0, "1")
                weights = cost * bandwidth + cost.min() * bandwidth.max() / least * up
            case "oc9":
                weights = bandwidth
            case "oc10":
                weights = cost / bandwidth
            case _:  # OC2. The lexicographic and random orders fall back on it too.
                weights = cost
        return dp_model.usable(weights)
