"""What the numbers of a column are multiplied by, from the units in its heading, its cells or a column beside it."""

import re
from collections.abc import Callable, Collection, Mapping
from decimal import Decimal

from core.data.fields import RENTS, Field
from core.data.units import (
    GIGABITS,
    HOURS_A_YEAR,
    KM,
    MILLISECONDS,
    MONEY,
    MONEY_PER_KM,
    MONTHS_A_YEAR,
    TIMES_A_YEAR,
    YEARLY_HOURS,
    YEARLY_PER_KM,
)
from core.io.draft import Options, Report
from core.io.money import MoneyUnit, money_unit, unit_in_heading
from core.io.readers.headings import parse_heading, without_period

Scales = Mapping[str, float | None]  # By unit, as written. None is a unit that does not belong.


def plain(unit: str) -> str:
    return unit.lower().replace(" ", "")


class Scaling:
    """The scales of one column. `refuse` reports a fault of the whole column."""

    def __init__(
        self, field: Field, heading: str, options: Options, report: Report, refuse: Callable[[str], None]
    ) -> None:
        self.field, self.heading, self.options, self.report, self.refuse = field, heading, options, report, refuse
        self.unit = parse_heading(heading).unit
        self.gigabits: float | None = None  # In one unit of a bandwidth as it is read, once that is known.
        self.money: MoneyUnit | None = None  # Likewise.

    def scales(self, units: Collection[str], bare: list[Decimal]) -> Scales:
        """The scale of each of these units. `bare` holds the values that have none."""
        kind, years = self.field.unit, parse_heading(self.heading).years
        if years and years != 1 and kind in (YEARLY_HOURS, TIMES_A_YEAR, YEARLY_PER_KM) and self.unit != "%":
            self.report.warn(f"took {self.heading!r} for the total of {years:g} years")
        if self.field.name in RENTS:
            return self._rent(units)
        if kind is MONEY or kind is MONEY_PER_KM:
            return self._money(units, self.heading)
        if self.field.kind == "probability":
            known: Scales = {"": self._probability(bare), "%": 0.01}
        elif kind is GIGABITS:
            known = self._bandwidth({plain(unit) or self.unit for unit in units})
        elif kind is YEARLY_HOURS:
            return self._downtime(units)
        elif kind is MILLISECONDS:
            known = self._delay(has_bare=bool(bare))
        elif kind is TIMES_A_YEAR:
            known = {"": self._outage_rate(), "/yr": 1, "/year": 1, "/a": 1}
        elif kind is YEARLY_PER_KM:
            known = {"": self._outages_per_km()}
        elif self.field.kind == "signed":
            known = {"": 1, **kind.scales}
        else:
            known = {"": self._amount() if bare else 1, **kind.scales}
        return {unit: known.get(plain(unit)) for unit in units}

    def _amount(self) -> float:
        taken, known = self.field.unit
        if self.unit in known:
            return known[self.unit]
        if self.field.unit is KM and self.options.length_unit:
            return known[self.options.length_unit]
        if self.unit:
            self.report.assume(f"the unit of {self.heading!r} is unknown: took it for {taken}")
        return 1

    def _delay(self, has_bare: bool) -> Scales:
        report = self.report.when_used("delay")
        if has_bare and not self.unit:
            note = report.notes.append if self.heading == "delay" else report.assume  # ntd's own exports are in ms.
            note(f"took {self.heading!r} for ms (head it as in 'Latency (ms)')")
        known = {"": self._amount() if has_bare else 1, **MILLISECONDS.scales}
        if not parse_heading(self.heading).is_round_trip:
            return known
        self.report.notes.append(f"halved {self.heading!r}, as a delay is one way")
        return {unit: scale / 2 for unit, scale in known.items()}

    def _probability(self, values: list[Decimal]) -> float:
        """Whether probabilities without a sign are percentages."""
        is_reliability = self.field.name in ("reliability", "min_reliability")
        if values and re.search(r"ppm|‰|\de-|10\^?-|nines|^(h|hours|min|minutes)\b", self.unit):
            self.refuse("its unit is no share of the time; give it as a fraction or in %")
        if values and is_reliability and self.unit == "%" and max(values) <= 1:
            self.report.warn(f"took {self.heading!r} for fractions, as none is above 1")
            return 1
        if values and is_reliability and self.unit != "%" and min(values) >= 50 and max(values) <= 100:
            self.report.notes.append(f"took {self.heading!r} for percentages")
            return 0.01
        return 0.01 if self.unit == "%" else 1

    def _rent(self, units: Collection[str]) -> Scales:
        """A cell may name a period of its own, as in 900 €/yr."""
        wanted = MONTHS_A_YEAR if self.field.name == "monthly_cost" else 1
        usual = parse_heading(self.heading).times_a_year or wanted
        of_money = self._money([without_period(unit) for unit in units], without_period(self.heading))
        scales: dict[str, float | None] = {}
        for unit in units:
            scale, times = of_money[without_period(unit)], parse_heading(f"rent {unit}").times_a_year or usual
            scales[unit] = None if scale is None else scale * times / wanted
        return scales

    def _money(self, units: Collection[str], heading: str) -> Scales:
        """Costs keep the unit of their heading, so that a budget in k€ fits a column in k€."""
        head, scales = unit_in_heading(heading), dict[str, float | None]()
        per_km = (parse_heading(self.heading).per_km or 1) if self.field.unit is MONEY_PER_KM else 1
        currencies = {head.currency: None}
        for text in units:
            own = money_unit(text.removesuffix("/km") if self.field.unit is MONEY_PER_KM and per_km == 1 else text)
            # Under k€, does 400 € mean 400 or 400,000?
            if own is None or (own.currency and own.multiple == 1 < head.multiple):
                scales[text] = None
            else:
                scales[text] = (own.multiple / head.multiple if own.multiple > 1 else 1) / per_km
                currencies[own.currency] = None
        named = [currency for currency in currencies if currency]
        if len(named) > 1 and not (
            len(named) == 2 and "$" in named and any(n.endswith(("D", "$")) for n in named if n != "$")
        ):
            self.refuse(f"the column mixes {' and '.join(named[:3])}; use one currency")
        elif units and str(unit := MoneyUnit(next(iter(named), ""), head.multiple)):
            self.money = unit
            if self.field.name not in RENTS:  # Those are brought to the unit of the costs later.
                self.report.currencies.setdefault(str(unit), f"under {self.heading!r}")
        return scales

    def _bandwidth(self, units: set[str]) -> Scales:
        """Bandwidth keeps the file's unit, unless it has several or counts single bits as the Topology Zoo does."""
        is_raw, known = self.heading == "LinkSpeedRaw", GIGABITS.scales
        found = {known[unit] for unit in units if unit in known}
        if not is_raw and len(found) <= 1:
            self.gigabits = next(iter(found), None)
            return dict.fromkeys(["", *known], 1)
        if "" in units and not is_raw:
            self.report.assume(f"{self.heading!r} mixes units, and some values have none: took those for Gbit/s")
        self.report.notes.append("traffic is in Gbit/s" if self.field.name == "traffic" else "bandwidths are in Gbit/s")
        self.gigabits = 1
        return {"": 1e-9 if is_raw else known.get(self.unit, 1), **known}

    def _downtime(self, units: Collection[str]) -> Scales:
        times, hours = parse_heading(self.heading).times_a_year, YEARLY_HOURS.scales
        scales: dict[str, float | None] = {}
        for text in units:
            own = parse_heading(f"downtime ({text})")
            unit, period = own.unit or self.unit, own.times_a_year or times
            if unit == "%":
                scales[text] = HOURS_A_YEAR / 100
                continue
            scales[text] = hours[unit or "h"] * (period or 1) if (unit or "h") in hours else None
            if not unit or not period:
                self.report.assume(
                    f"took {self.heading!r} for {unit or 'hours'} {'in each period' if period else 'a year'} "
                    "(head it as in 'Downtime (min/yr)')"
                )
        return scales

    def _outages_per_km(self) -> float:
        heading = parse_heading(self.heading)
        if re.search(r"(?i)\bfits?\b", self.heading):
            return HOURS_A_YEAR / 1e9 / (heading.per_km or 1)
        is_yearly = re.search(r"(?i)(km|mi|miles?)\W+(and )?(year|yr|y|a)\b", self.heading)  # As in "per km-year".
        if heading.times_a_year is None and not is_yearly and self.heading != self.field.name:
            self.report.assume(f"took {self.heading!r} for failures a year (head it 'Outages per km per year')")
        return (heading.times_a_year or 1) / (heading.per_km or 1)

    def _outage_rate(self) -> float:
        heading = parse_heading(self.heading)
        if self.unit == "fit" or "fit" in heading.words:
            return HOURS_A_YEAR / 1e9
        if self.unit and self.unit not in ("1", "occ", "f", "failures", "outages"):
            self.refuse(
                "its unit is unknown; head it 'Outages per year', or if it is a share set --columns failure=..."
            )
        elif heading.times_a_year is None and not self.options.states("outage_rate"):
            self.report.assume(f"took {self.heading!r} for failures a year (head it 'Outages per year')")
        return heading.times_a_year or 1
