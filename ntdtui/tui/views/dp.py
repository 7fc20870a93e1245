"""The thesis's DP table, filling as the solver runs, or replayed."""

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import Cell, Network
from core.io import figures
from ntdtui.render.command_line import command_line
from ntdtui.render.text import listed
from ntdtui.render.trace import COLUMN_NAMES, row_name
from ntdtui.tui.dp_outcome import outcome
from ntdtui.tui.playback import Playback
from ntdtui.tui.recording import DpTable, Recording
from ntdtui.tui.scene import Scene
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.dp_grid import DpGrid, limit_text
from ntdtui.tui.widgets.lines import Caption

_NO_TABLE = "This run made no DP table. Methods auto, dp and dp-delete make one if there is a design."


class DpView(View):
    TITLE, LETTER = "DP table", "d"
    ABOUT = (
        "The thesis's method takes spanning trees or paths one at a time, in an order. Each cell is the best union "
        "of those so far for its column's budget or floor. Method dp-delete starts from the whole network, and each "
        "row tries deleting a link."
    )
    KEYS = {
        "space . , 0": "play or pause, step, step back, replay",
        "+ - *": "faster, slower, all rows",
        "[ ]": "the next cell that differs",
        "< >": "another order's table",
    }
    BINDINGS = [
        Binding("space", "play", "play/pause"),
        Binding("full_stop", "step(1)", "step", key_display=",."),
        Binding("comma", "step(-1)", "step", show=False),
        Binding("plus,equals_sign", "speed(1)", "speed", key_display="+-"),
        Binding("minus", "speed(-1)", "speed", show=False),
        Binding("0", "replay", "replay"),
        Binding("asterisk", "follow", "all rows"),
        Binding("greater_than_sign", "table(1)", "order", key_display="<>"),
        Binding("less_than_sign", "table(-1)", "order", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.status, self.grid, self.details = Caption(classes="status"), DpGrid(), Caption(classes="details")
        self.outcome = Caption(id="outcome")
        self.playback = Playback()
        self._has_arrived = False
        self._solve: Recording | None = None
        self._chosen: DpTable | None = None  # Until the user chooses, the table in the making or the winning one.

    def compose(self) -> ComposeResult:
        yield self.status
        yield self.outcome
        yield self.grid
        yield self.details

    @property
    def is_animating(self) -> bool:
        return self.playback.playing

    def arrive(self) -> None:
        """A table that is complete is played from its first row; one in the making is shown as it grows."""
        self._has_arrived = True

    def _table(self) -> DpTable | None:
        solve = self.session.solve
        winner = solve.answer.dp.order if solve.answer and solve.answer.dp else None
        tables = [table for table in solve.tables if table.head.order == winner] or solve.tables
        return self._chosen or (tables[-1] if tables else None)

    def update(self) -> None:
        solve = self.session.solve
        if solve is not self._solve:
            self._solve, self._chosen = solve, None
            self.playback.follow()
        table = self._table()
        if self._has_arrived and table and (solve.done or solve.stage != "dp"):
            self._chosen = table
            self.playback.play_through(len(table.rows))
        if table or solve.done:
            self._has_arrived = False
        empty = _NO_TABLE if solve.done else ""
        self.grid.show(table, self.playback.shown(len(table.rows)) if table else 0, empty)
        self.status.show(self._status(table) if table else "")
        self.outcome.show(Text(outcome(table, solve), "yellow") if table else "")
        self.details.show(self._describe(table) if table and self.grid.rows else "")

    def _status(self, table: DpTable) -> Text:
        head, tables, playback = table.head, self.session.solve.tables, self.playback
        place = f" ({tables.index(table) + 1}/{len(tables)})" if len(tables) > 1 else ""
        state = "playing" if playback.playing else "paused" if not playback.is_live else ""
        state = state or ("done" if self.session.solve.done or table is not tables[-1] else "live")
        kept = f", {len(table.rows):,} kept" if table.count > len(table.rows) + 1 else ""
        return Text.assemble(
            (f"{head.algorithm} {head.order}", "bold"),
            f"{place} · ",
            (f"{state} {len(self.grid.rows):,}/{table.count:,}{kept}", "cyan"),
            f" · {playback.speed}/s · ",
            ("estimates · " if self.session.solve.scenario.settings.evaluator == "mc" else "", "yellow"),
            (f"{head.value} by {COLUMN_NAMES[head.axis]}, * changed", "dim"),
            no_wrap=True,
        )

    def _describe(self, table: DpTable) -> Text:
        head, row, cell = table.head, self.grid.current, self.grid.cell
        limit = f"{COLUMN_NAMES[head.axis].capitalize()} {limit_text(head.columns[self.grid.column])}"
        item = row_name(head)
        text = Text.assemble((f"{limit} after {item} {row.number}", "bold"), ": ", no_wrap=True)
        verb = "tries deleting link" if head.item_kind == "link" else "has links"
        own = f"\n{item.title()} {row.number} {verb} {listed(row.link_ids, 40) or 'that exist already'}"
        if cell is None:
            return text.append(f"no design yet{own}")
        links = self.session.scenario.network.links
        rough = "~" if any(link.has_estimated_price and link.id in cell.link_ids for link in links) else ""
        sampled = "~" if self.session.solve.scenario.settings.evaluator == "mc" else ""
        text.append(f"cost {rough}{figures.cost(cell.cost)}, reliability {sampled}{figures.reliability(cell)}")
        text.append("" if cell.bandwidth is None else f", bandwidth {figures.bandwidth(cell.bandwidth)}")
        text.append(f"\n{_contents(table, cell, self.session.scenario.network)}")
        return text.append(own, "dim")

    def scene(self) -> Scene:
        if not (self.grid.table and self.grid.rows):
            return Scene("No cell")
        kind, row, cell = self.grid.table.head.item_kind, self.grid.current, self.grid.cell
        if cell is not None:
            return Scene(
                "The links that are kept" if kind == "link" else _items(kind, cell, 6), frozenset(cell.link_ids)
            )
        if kind == "link":
            return Scene(f"The link of row {row.number}", selected=frozenset(row.link_ids))
        return Scene(f"{kind.title()} {row.number} alone", frozenset(row.link_ids))

    def command(self) -> str:
        return command_line("solve", self.session.entry.source, self.session.overrides, "--trace")

    def about_command(self) -> str:
        return "The DP's table, and the solver's answer"

    def unproven_links(self) -> None:
        """Its command is for the table."""

    def _hold(self) -> int:
        """Stay with the table in sight, and say how many of its rows are."""
        self._chosen = self._table()
        self.changed()
        return self.playback.shown(len(self._chosen.rows)) if self._chosen else 0

    def action_play(self) -> None:
        """Pause what is moving; play what is paused; replay what is finished."""
        shown = self._hold()
        at_end = not self._chosen or shown == len(self._chosen.rows)
        if self.playback.playing or (self.playback.is_live and not self.session.solve.done):
            self.playback.pause(shown)
        else:
            self.playback.play(1 if at_end and self.session.solve.done else shown)

    def action_step(self, direction: int) -> None:
        """A step beyond the last row of a finished table starts it again."""
        shown = self._hold() + direction
        beyond = self._chosen and shown > len(self._chosen.rows) and self.session.solve.done
        self.playback.pause(1 if beyond else max(shown, 1))

    def action_replay(self) -> None:
        self._hold()
        self.playback.play(1)

    def action_follow(self) -> None:
        self.playback.follow()
        self.changed()

    def action_speed(self, direction: int) -> None:
        self.playback.change_speed(direction)
        self.changed()

    def action_table(self, direction: int) -> None:
        if tables := self.session.solve.tables:
            at = tables.index(self._table() or tables[0])
            self._chosen = tables[(at + direction) % len(tables)]
            self.action_follow()


def _items(kind: str, cell: Cell, most: int) -> str:
    """The trees or paths that a cell has taken."""
    return f"{kind.title()}s {listed([str(item) for item in cell.items], most)}"


def _contents(table: DpTable, cell: Cell, network: Network) -> str:
    """How a cell came about, and its links other than those that every design has."""
    held = set(cell.link_ids)
    links = listed([link.id for link in network.links if link.id in held and not link.must_stay], 40) or "none"
    if table.head.item_kind != "link":
        return f"{_items(table.head.item_kind, cell, 10)} · links {links}"
    deleted = [id for row in table.rows for id in row.link_ids if id not in held]
    return f"Keeps links {links} · deletes {listed(deleted, 40) or 'none'}"
