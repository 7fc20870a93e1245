"""The lengths that the models of cost and failure work from."""

from statistics import median_low

from core.io.build.defaults import given
from core.io.draft import DraftLink, Options, Report, counted, some


def lacks_figure(link: DraftLink) -> bool:
    """Whether nothing says how often it is down."""
    figures = link.reliability, link.mtbf, link.downtime, link.outage_rate, link.outages_per_km
    return all(figure is None for figure in figures)


def depends_on_length(link: DraftLink, options: Options) -> bool:
    """Whether a link's cost or reliability would come from its length, if it had one."""
    needs_cost = link.cost is None and not link.existing
    needs_reliability = lacks_figure(link) or (link.reliability is None and link.outages_per_km is not None)
    return (needs_cost and ("cost" not in options.link_defaults or options.has_price)) or (
        needs_reliability and ("reliability" not in options.link_defaults or options.has_failure_rates)
    )


class Lengths:
    """The links' lengths, with a stand-in for those unknown; `usual` is None in a file with no lengths at all."""

    def __init__(self, links: list[DraftLink], options: Options) -> None:
        known = [link.length for link in links if link.length]
        known = known or [link.length for link in links if link.length is not None]
        self.usual = given(options.link_defaults.get("length"), median_low(known) if known else None)
        self.guessed: dict[str, str] = {}
        self.is_stated = "length" in options.link_defaults

    def of(self, link: DraftLink) -> float:
        if link.length is None:
            self.guessed[link.id] = link.ends
        return given(link.length, self.usual) or 0.0

    def split(
        self, links: list[DraftLink], default: float | None, has_rates: bool
    ) -> tuple[list[DraftLink], list[DraftLink]]:
        """The links whose value comes from their length, and the rest."""
        if self.usual is None or (default is not None and not has_rates):
            return [], links
        if default is None or self.is_stated:
            return links, []
        return [link for link in links if link.length is not None], [link for link in links if link.length is None]

    def note_guesses(self, unplaced: list[str], report: Report) -> None:
        """Say which lengths were stood in for. `unplaced` names the sites that a map leaves out."""
        if self.guessed:
            why = f"no coordinates for {some(unplaced)}" if unplaced else some(self.guessed.values(), 3)
            how = "default_length" if self.is_stated else "the median; set --default-length"
            note = report.notes.append if self.is_stated else report.assume
            note(f"length of {counted(len(self.guessed), 'link')} unknown ({why}): assumed {self.usual:g} km, {how}")
