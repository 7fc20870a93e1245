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
