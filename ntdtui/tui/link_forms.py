"""Changing a link's price and adding a link. Both are keys of the scenario, so the user's file is never touched."""

from collections.abc import Mapping

from core import InputError, Link, Scenario
from core.io import figures
from core.io.draft import Report
from core.io.numbers import compact
from core.io.scenario.link_names import ends_name
from core.report.words import ends
from ntdtui.render.text import safe
from ntdtui.tui.dialogs.finder import Finder
from ntdtui.tui.dialogs.form import Blank, Form
from ntdtui.tui.session import Session
from ntdtui.tui.suggestions import suggestions_for
from ntdtui.tui.words import titled
from ntdtui.tui.workbench import Workbench

# `link_edits` is imported where it is used, so that the first screen does not wait for the readers.


async def change_price(bench: Workbench) -> None:
    """That of the selected link, or else of one that the user finds."""
    session = bench.current_session()
    link: object = _selected(bench, session)
    if link is None:
        link = await bench.app.push_screen_wait(Finder(session, "Change the price of", sites=False))
    if not isinstance(link, Link):
        return
    scenario, (listed,) = session.scenario, session.reading.naming.listed.select([link.id])
    labels = {field: label for field, label in _price_labels(scenario).items() if field != "cost" or not link.existing}
    if not labels:
        raise InputError(f"Link {link.id} exists, so it costs nothing more")

    def take(texts: dict[str, str]) -> None:
        typed = _typed(texts, scenario)
        changed = {field: value for field, value in typed.items() if value != (getattr(listed, field) or 0)}
        _apply(bench, session, prices=_prices_with(session, link.id, changed))

    blanks = {field: Blank(label, _as_typed(getattr(link, field))) for field, label in labels.items()}
    was = " and ".join(figures.money(getattr(listed, field) or 0, scenario.cost_unit) for field in labels)
    about = (
        f"The file gives {was}; leave a line empty to restore that. Your file is not changed, and S saves a scenario."
    )
    await bench.app.push_screen_wait(Form(f"Link {safe(link.id)}: {safe(ends(link))}", blanks, about, take))


async def add_link(bench: Workbench) -> None:
    from core.io.scenario.link_edits import PRICES, entry_text

    app, session = bench.app, bench.current_session()
    if not isinstance(source := await app.push_screen_wait(Finder(session, "Add a link from", links=False)), str):
        return
    title = f"Add a link from {safe(source)} to"
    if not isinstance(target := await app.push_screen_wait(Finder(session, title, links=False)), str):
        return
    if source == target:
        raise InputError("A link needs two different sites")
    scenario, suggested = session.scenario, suggestions_for(session.scenario, source, target)

    def take(texts: dict[str, str]) -> None:
        if texts.keys().isdisjoint(PRICES):
            raise InputError("Give it a price or a rent, even if that is 0.")
        if missing := [
            blank.label for field, blank in suggested.blanks.items() if field in suggested.needed - set(texts)
        ]:
            raise InputError(f"{missing[0]} is needed.")
        entry = entry_text(ends_name(source, target), _typed(texts, scenario))
        _apply(bench, session, add_links=(*(session.value("add_links") or ()), entry))

    blanks = {field: Blank(label) for field, label in _price_labels(scenario).items()} | suggested.blanks
    about = f"{suggested.reasons} It is an offer, and shares no risk with other links."
    if await app.push_screen_wait(Form(f"{title} {safe(target)}", blanks, about, take)):
        app.notify("The link is on offer now. In the Links view it comes last, and + requires it.")


def _selected(bench: Workbench, session: Session) -> Link | None:
    found, ids = bench.map.found, bench.view.scene().selected
    if len(ids) == 1:
        return session.scenario.network.select(ids)[0]
    return found if isinstance(found, Link) else None


def _price_labels(scenario: Scenario) -> dict[str, str]:
    if scenario.price_period:
        return {"cost": titled(f"Price a {scenario.price_period}", scenario.cost_unit)}
    return {
        "cost": titled("One-off price", scenario.cost_unit),
        "monthly_cost": titled("Rent a month", scenario.cost_unit),
    }


def _as_typed(amount: float | None) -> str:
    return "" if amount is None else str(compact(amount))


def _typed(texts: Mapping[str, str], scenario: Scenario) -> dict[str, float]:
    from core.io.scenario.link_edits import typed_value

    return {field: typed_value(field, text, scenario.currency) for field, text in texts.items()}


def _prices_with(session: Session, id: str, values: dict[str, float]) -> tuple[str, ...] | None:
    """The value of `prices` with these for one link."""
    from core.io.scenario.link_edits import entry_text, new_prices

    naming, entries = session.reading.naming, session.value("prices") or ()
    prices = new_prices(entries, naming.listed, session.scenario.currency, "", Report())
    if prices.get(id, {}) == values:
        return entries or None
    prices = {each: own for each, own in (prices | {id: values}).items() if own}
    return tuple(map(entry_text, naming.names(prices), prices.values())) or None


def _apply(bench: Workbench, session: Session, **changes: object) -> None:
    if bench.loader.session is not session or session.is_stale:
        raise InputError("The file has changed meanwhile. Close this, and try again.")
    bench.change(changes)
