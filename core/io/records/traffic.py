"""The record of the loads on a design's links. Amounts are in the unit of bandwidth."""

from core.data.loads import Loads, TrafficLoss
from core.data.parts import Link, Node, Risk
from core.io.records.text import Record


def loads_record(loads: Loads) -> Record:
    return {
        "traffic": loads.traffic,
        "links": [
            {
                "id": load.link.id,
                "bandwidth": load.link.bandwidth,
                "normal": load.normal,
                "worst": load.worst,
                "worst_failure": load.worst_failure and _part(load.worst_failure),
            }
            for load in loads.links
        ],
        "normal": _loss(loads.normal),
        "failures": [_loss(loss) for loss in loads.failures],
        "untried": loads.untried,
    }


def _loss(loss: TrafficLoss) -> Record:
    amounts = {"cut_off": loss.cut_off, "congested": loss.congested}
    return (_part(loss.part) if loss.part else {}) | amounts | {"evaluation": "estimate" if loss.estimated else "exact"}


def _part(part: Link | Node | Risk) -> Record:
    if isinstance(part, Link):
        return {"kind": "link", "name": part.id}
    return {"kind": "site" if isinstance(part, Node) else "risk", "name": part.name}
