"""A plot that fills its space and reports clicks on its points."""

from dataclasses import dataclass

from rich.text import Text
from textual import events
from textual.message import Message

from ntdtui.render.plot import Plot
from ntdtui.tui.terminal import lacks_unicode
from ntdtui.tui.widgets.lines import Lines


class PlotPane(Lines):
    plot: Plot | None = None

    @dataclass
    class Clicked(Message):
        index: int

    def show(self, plot: Plot | None) -> None:
        if plot != self.plot:
            self.plot = plot
            self.refresh()

    def draw(self, width: int, height: int) -> Text:
        return self.plot.draw(width, height, lacks_unicode()) if self.plot else Text()

    def on_click(self, event: events.Click) -> None:
        if self.plot and self.plot.series[0].points and (spot := event.get_content_offset(self)):
            self.post_message(self.Clicked(self.plot.nearest(*spot, *self.size)))
