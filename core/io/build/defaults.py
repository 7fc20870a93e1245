"""Defaults for the values that a file leaves out. Each one assumed is noted.

What the user sets wins over what ntd would assume: `default_cost` wins over the built-in price per km,
and a price that the user sets wins over `default_cost` wherever there is a length. Likewise reliability.
"""

from collections.abc import Sequence

from core.io.draft import Draft, DraftLink, DraftPart, Options, Report, counted, some

_MODELLED = ("cost", "reliability", "length")  # The models of cost and failure apply these defaults themselves.


def fill_defaults(draft: Draft, options: Options, report: Report) -> None:
    for name, default in options.link_defaults.items():
        if name not in _MODELLED:
            bare = [link for link in draft.links if getattr(link, name) is None]
            for link in bare:
                setattr(link, name, default)
            note_default(name, default, bare, len(draft.links), "link", report)
    for name, default in options.site_defaults.items():
        draft.list_every_site()
        sites = [site for site in draft.nodes if not site.is_junction]
        lacking = [site for site in sites if getattr(site, name) is None]
        for site in lacking:
            setattr(site, name, default)
        note_default(name, default, lacking, len(sites), "site", report)


def fill_rest(
    name: str, bare: list[DraftLink], links: list[DraftLink], default: float | None, last_resort: float, report: Report
) -> None:
    """Give the default to links that still lack a value.

    With no default, a value is assumed only if no link has one: beside real figures it would skew the design.
    """
    for link in bare:
        setattr(link, name, given(default, last_resort))
    if default is not None:
        note_default(name, default, bare, len(links), "link", report)
    elif len(bare) < len(links):
        remedy = f"add it, or set default_{name} (--default-{name})"
        report.faults += [f"{link.place} ({link.ends}): it has no {name} and no length; {remedy}" for link in bare]
    elif bare:
        report.assume(
            f"{name} of {counted(len(bare), 'link')}: assumed {last_resort:g}, as the file gives no {name} "
            f"and no lengths (--default-{name})"
        )


def note_default(name: str, value: object, bare: Sequence[DraftPart], total: int, noun: str, report: Report) -> None:
    """A default that covers every part is plainly the user's own figure, and needs no note."""
    if 0 < len(bare) < total:
        labels = some([part.label for part in bare], 3)
        shown = f"{value:.15g}" if isinstance(value, float) else value
        report.notes.append(f"{name} of {counted(len(bare), noun)}: the default, {shown} ({labels})")


def given(value: float | None, otherwise: float | None) -> float | None:
    return otherwise if value is None else value
