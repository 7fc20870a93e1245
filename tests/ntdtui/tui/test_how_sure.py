import time

from ntdtui.tui import tasks
from tests.ntdtui.cli.test_how_sure import QUOTES
from tests.ntdtui.tui.driving import in_loop, opened


@in_loop
async def test_the_analysis_says_how_often_and_on_request_how_sure(folder):
    (folder / "quotes.csv").write_text(QUOTES, "utf-8")
    async with opened("quotes.csv", size=(160, 45), max_cost=5) as user:
        await user.press("a")
        await user.sees("8.8 times a year, for 10 h")
        await user.press("V")
        await user.sees("of 20 draws", "2 close calls")


@in_loop
async def test_the_draws_end_when_their_plan_is_replaced(monkeypatch):
    observers = []

    def draw_until_stopped(scenario, result, observer):
        observers.append(observer)
        while not observer.should_stop():
            time.sleep(0.005)

    monkeypatch.setattr(tasks, "how_sure", draw_until_stopped)
    async with opened() as user:
        await user.press("a")
        await user.burst("V")
        await user.until(lambda: observers)
        await user.burst("m")
        assert not observers[0].should_stop()
        user.bench.change({"max_cost": 12})
        assert observers[0].should_stop()
