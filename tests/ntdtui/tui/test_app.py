import re

import pytest
from textual.binding import Binding

from ntdtui.tui import terminal, themes
from ntdtui.tui.app import NtdApp
from ntdtui.tui.bindings import VIEWS
from ntdtui.tui.help import SECTIONS
from ntdtui.tui.widgets.control_row import ControlRow
from ntdtui.tui.workbench import Workbench
from tests.ntdtui.tui.driving import LARGE, METRO, HeldSolver, app_on, in_loop, opened


@in_loop
async def test_help_explains_the_keys_and_the_terms():
    async with opened() as user:
        await user.sees("←→ move", "? help", "q quit")
        await user.press("?")
        assert "This view: Map" in user.lines[1]
        await user.press("escape", "p", "?")
        assert "This view: Pareto" in user.lines[1] and "make that design's cost the budget" in user.screen
        await user.press("end")
        await user.sees("Pareto set The designs that no other beats")


@pytest.mark.parametrize("view", VIEWS)
def test_help_names_every_key_of_each_view(view):
    shown = {app_on().get_key_display(binding) for binding in Binding.make_bindings(view.__dict__.get("BINDINGS", ()))}
    assert shown - {key for keys in view.KEYS for key in keys.split()} <= {"+-", ",.", "<>", "=", "del", "⌫"}


@in_loop
async def test_the_first_screen_says_how_to_open_a_file_and_each_letter_shown_is_the_key_that_works():
    async with opened("thesis-rc") as user:
        await user.sees("an example; f opens your file", "f open")
        segments = [segment for strip in user.app.screen._compositor.render_strips() for segment in strip]
        assert not any(segment.style and segment.style.underline for segment in segments)
        for view in VIEWS:
            (letter,) = re.findall(rf" (\w) {view.TITLE.split()[0]} ", user.screen)
            await user.press(letter)
            assert isinstance(user.bench.view, view)
        for row in user.bench.query(ControlRow):
            await user.press("escape", row.heading().plain[0])
            assert user.bench.focused is row and row.label in row.heading().plain


def test_help_names_every_key_of_the_main_screen():
    app, named = app_on(), {key for rows in SECTIONS.values() for keys in rows for key in keys.split()}
    bindings = Binding.make_bindings([*Workbench.BINDINGS, *NtdApp.BINDINGS])
    assert {app.get_key_display(binding) for binding in bindings} - named == {"esc", "^c", "^z", "^y"}


@in_loop
async def test_the_palette_runs_commands_and_the_theme_is_remembered():
    async with opened() as user:
        await user.press(":")
        await user.sees("Change the theme")
        await user.burst(*"View: Links")
        await user.until(lambda: all(job.is_finished for job in user.app.workers if job.node is user.app.screen))
        await user.sees("Key l")
        await user.sees_no("Key m")
        await user.press("enter")
        await user.sees("In design")
        user.app.theme = "nord"
        await user.until(lambda: themes.remembered() == "nord")
    assert app_on().theme == "nord"


@in_loop
async def test_quitting_stops_the_solver(monkeypatch):
    solver = HeldSolver(monkeypatch)
    async with opened() as user:
        await user.until(lambda: solver.observer)
        await user.press("q")
        await user.until(lambda: user.app.return_code is not None)
    assert solver.observer.should_stop() and user.app.return_code == 0


@in_loop
async def test_every_view_survives_every_size():
    async with opened(max_evaluations=200) as user:
        for size in ((20, 6), (180, 40)):
            await user.pilot.resize_terminal(*size)
            for letter in "lpdgacm":
                await user.press(letter)
                assert len(user.lines) == size[1]
        await user.sees("Objective", "Downtime")
        await user.press("z")
        await user.sees_no("Objective")
        await user.sees("Downtime")


@pytest.mark.parametrize("lack", ["colour", "unicode"])
@in_loop
async def test_every_view_works_on_a_poor_terminal(lack, folder, monkeypatch):
    (folder / "metro.toml").write_text(METRO.replace('"B"', '"Malmö [/b]"'), "utf-8")
    if lack == "colour":
        monkeypatch.setenv("NO_COLOR", "1")
    else:
        monkeypatch.setattr(terminal, "_encodings", lambda: ["ISO-8859-1"])
    async with opened(size=LARGE, max_evaluations=200) as user:
        await user.sees("Malmö [/b]" if lack == "colour" else "Malmo [/b]")
        for key in "lpdgacm?":
            await user.press(key)
            segments = [segment for strip in user.app.screen._compositor.render_strips() for segment in strip]
            if lack == "unicode":
                assert {letter for segment in segments for letter in segment.text if not letter.isascii()} == set()
            else:
                colours = {
                    colour
                    for s in segments
                    if s.style and s.text
                    for colour in (s.style.color, s.style.bgcolor)
                    if colour
                }
                assert {colour for colour in colours if not colour.is_default} == set(), key
