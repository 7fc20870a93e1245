"""The record of how a plan fares under other failure rates."""

from core.data.sensitivity import Sensitivity
from core.io.records.text import Record


def sensitivity_record(study: Sensitivity) -> Record:
    """`factor` is null where the rates vary as the tickets allow."""
    return {
        "factor": study.factor,
        "seed": study.seed,
        "draws": [
            {
                "unreliability": draw.unreliability,
                "meets_limits": draw.meets_limits,
                "best_unreliability": draw.best_unreliability,
                "best_cost": draw.best_cost,
                "best_links": None if draw.best_link_ids is None else list(draw.best_link_ids),
                "proven": draw.is_proven,
                "evaluation": "estimate" if draw.estimated else "exact",
            }
            for draw in study.draws
        ],
        "links": [
            {"id": choice.link.id, "in_plan": choice.in_plan, "share": choice.share, "close_call": choice.is_close_call}
            for choice in study.choices
        ],
    }
