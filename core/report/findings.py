"""All that has been computed about an answer. It is plain data, so it can come back from another process."""

from dataclasses import dataclass, field, replace
from typing import Any

from core.analysis.knee import featured
from core.data.analysis import Analysis
from core.data.demand import Breach
from core.data.parts import Link
from core.data.problem import Objective, Problem, measure_of
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.data.sensitivity import Sensitivity
from core.report.designs import cancellations, is_fullest, new_links
from core.report.downtime import DowntimeTable, table_of
from core.report.judging import ALL_MET, Verdicts, is_violation

Answer = Result | Design | Analysis


@dataclass
class Findings:
    """An answer with its context. `design` is the one to show, and `before` has the existing links alone.

    `met` and `breaches` say how the design stands to the limits, and are None until it is judged. `others` are the
    designs that other budgets buy, with their verdicts in `others_met`. `computed` has what each section worked out,
    by its id, and `missing` pairs each part that could not be computed with the reason. `technical` asks for the
    figures that only a specialist reads.
    """

    scenario: Scenario
    answer: Answer | None
    command: str = ""
    design: Design | None = None
    before: Design | None = None
    analysis: Analysis | None = None
    downtimes: DowntimeTable | None = None
    others: tuple[Design, ...] = ()
    others_met: tuple[Verdicts, ...] = ()
    advice: tuple[str, ...] = ()
    met: Verdicts | None = None
    breaches: tuple[Breach, ...] | None = None
    computed: dict[str, Any] = field(default_factory=dict)
    missing: list[tuple[str, str]] = field(default_factory=list)
    technical: bool = False
    proposals: tuple["Findings", ...] = ()  # Designs to show side by side, of which `design` is the last.
    sensitivity: Sensitivity | None = None

    @staticmethod
    def of(scenario: Scenario, answer: Answer | None, **known: Any) -> "Findings":
        """What the answer itself holds, and any fields that are `known`. It computes nothing."""
        found = Findings(scenario, answer)
        if isinstance(answer, Result):
            found.design, found.before, found.others = featured(answer), answer.before, answer.front
            found.met, found.breaches, found.others_met = ALL_MET, (), (ALL_MET,) * len(answer.front)
            found.sensitivity = answer.sensitivity
        elif isinstance(answer, Analysis):
            found.design, found.analysis = answer.design, answer
        else:
            found.design = answer
        return replace(found, **known)

    @property
    def result(self) -> Result | None:
        return self.answer if isinstance(self.answer, Result) else None

    @property
    def new_links(self) -> tuple[Link, ...]:
        """The links to build. A whole network that marks none as existing is being described, not planned."""
        network, design = self.scenario.network, self.design
        if design is None:
            return ()
        is_bare = not any(link.existing for link in network.links)
        return () if self.result is None and is_bare and is_fullest(network, design) else new_links(design)

    @property
    def cancelled(self) -> tuple[Link, ...]:
        return cancellations(self.scenario.network, self.design.link_ids) if self.design else ()

    @property
    def is_change(self) -> bool:
        """Whether the design is another network than today's."""
        return bool(self.new_links or self.cancelled)

    def demands_of(self, design: Design) -> DowntimeTable:
        """The figures that the design itself holds, for when no table of `downtimes` was computed."""
        return table_of(design.demands, self.before.demands if self.before and self.is_change else ())

    @property
    def phases(self) -> tuple[Design, ...]:
        return self.result.phases if self.result else ()

    @property
    def violations(self) -> list[Breach]:
        """The breaches that the problem does not allow."""
        return [breach for breach in self.breaches or () if is_violation(breach, self.scenario.problem)]

    @property
    def trade_off(self) -> Problem:
        """The problem whose front `others` lie on. With no plan it is one against cost, to show what one takes."""
        problem = self.scenario.problem
        if self.design is None and problem.goal.is_front:
            problem = replace(problem, objective=Objective.MIN_COST)
        return problem.trade_off()

    @property
    def shown(self) -> Design | None:
        """The design that the tables describe: without a plan, today's network."""
        return self.design or self.before

    @property
    def downtime_label(self) -> str:
        """What the problem's measure calls downtime, as in "mean downtime"."""
        return measure_of(self.scenario.problem).label

    def is_featured(self, design: Design) -> bool:
        return self.design is not None and design.link_ids == self.design.link_ids
