"""What one thread of a search needs to call the kernels."""

import math
import threading
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.compiled.flow import make_flow_room
from core.compiled.jit import Ints
from core.engines.arrays import BOX, Question
from core.evaluators.evaluator import Point
from core.evaluators.exact.evaluator import room_for
from core.evaluators.exact.loss import loss
from core.evaluators.exact.workspace import EVALUATIONS, WORK
from core.model.model import Instance, LinkSet
from core.runtime.archive import Archive
from core.runtime.ledger import Run

SLICE = 300_000  # The work between two looks at the archive: some milliseconds.
_STATES = 2**17


def question_of(instance: Instance) -> Question:
    # A link that costs nothing never makes a design worse, so it needs no deciding.
    fixed = instance.flags(instance.fixed) | (instance.costs.values == 0)
    terminals = np.array(instance.terminals, np.int32)
    return Question(
        instance.table, fixed, instance.terminal, terminals, *instance.adjacency, instance.problem.uses_bandwidth
    )


def boxes_of(archive: Archive) -> NDArray[Any]:
    return archive.boxes.reshape(-1).view(BOX)


class Lane:
    """`lock` is shared by all lanes, and guards the run's archive and evaluator."""

    def __init__(self, run: Run, question: Question, lock: threading.Lock) -> None:
        self.run, self.question, self.lock = run, question, lock
        self.room = room_for(run.instance, run.control, _STATES)
        self.flow_room = make_flow_room(run.instance.node_count, len(run.instance.links))

    @property
    def work(self) -> int:
        return int(self.room.meter[WORK])

    def spend(self, work: int) -> None:
        """Count work done outside the kernels."""
        self.room.meter[WORK] += work

    def quotas(self, work: int) -> tuple[int, int]:
        """The readings of the meter at which a slice of this much work must pause."""
        left = (self.run.settings.max_evaluations or math.inf) - self.run.evaluations
        return self.work + work, int(min(left, 2**62))

    def count_evaluations(self) -> None:
        with self.lock:
            self.run.extra_evaluations += int(self.room.meter[EVALUATIONS])
        self.room.meter[EVALUATIONS] = 0

    def offer(self, links: LinkSet) -> tuple[Point, bool]:
        """Evaluate the links for the archive. Returns their figures, and whether they were kept."""
        with self.lock:
            evaluator, before = self.run.evaluator, self.run.evaluator.work
            point = evaluator.point(links)
            self.spend(evaluator.work - before)
            return point, self.run.keep(point)

    def loss(self, picked: Ints, work_limit: int) -> tuple[float, bool]:
        links, terminal, terminals = self.question.links, self.question.terminal, self.question.terminals
        return loss(links, picked, terminal, len(terminals), math.inf, work_limit, self.room)
