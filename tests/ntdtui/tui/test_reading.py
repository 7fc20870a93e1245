import pytest

from tests.ntdtui.tui.driving import LARGE, SMALL, in_loop, opened

QUOTES = "from,to,km,Price (EUR),Availability,Supplier\nA,B,10,90000,0.99,Acme\nB,C,20,,0.99,Bolt\n"


@pytest.mark.parametrize("size", [SMALL, LARGE])
@in_loop
async def test_assumptions_estimates_and_typed_money(folder, size):
    (folder / "quotes.csv").write_text(QUOTES)
    async with opened("quotes.csv", size=size, max_cost=1) as user:
        await user.enter("0.3M")
        await user.sees("Optimal", "1 assumption (i)", "Cost ~270,000 €")
        await user.press("l")
        await user.sees("~180,000", "Bolt")
        await user.press("b")
        await user.enter("$5")
        await user.sees("The budget is in $")
