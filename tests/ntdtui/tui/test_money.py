"""The app on rents, leases and SLAs."""

from tests.ntdtui.cli.test_money import QUOTES
from tests.ntdtui.tui.driving import in_loop, opened


@in_loop
async def test_years_leases_and_the_price_of_an_hour(folder):
    (folder / "quotes.csv").write_text(QUOTES, "utf-8")
    async with opened("quotes.csv", size=(120, 35), min_reliability=0.999, cancellable=True) as user:
        await user.sees("Cost 8000 € in 5 y", "cancel lease", "20,000 € once", "-200 € a month", "Cost €")
        await user.press("E")
        await user.enter("10")
        await user.sees("Cost -4000 € in 10 y")
        await user.press("W")
        await user.enter("200")
        await user.press("i")
        await user.sees("it pays for itself in 2.2 years")
        await user.press("escape", "l", "down")
        await user.sees("× cancelled")
        await user.press("space")
        await user.sees("Your design", "Cost 32,000 €")
        await user.press("delete")
        assert user.session.changes["without"] == ("lease",)


@in_loop
async def test_each_sites_target_is_in_the_downtime_view(folder):
    (folder / "quotes.csv").write_text(QUOTES, "utf-8")
    (folder / "towns.csv").write_text("Town,SLA\nA,\nB,99.9%\n")
    async with opened("quotes.csv", hubs="A", nodes_file="towns.csv") as user:
        await user.press("n")
        await user.sees("min-cost", "1 site SLA", "Today", "8.77 h", "43.9 h", "4.39 h", "now met")


@in_loop
async def test_costs_that_are_lengths_and_bandwidths_have_their_units(folder):
    (folder / "km.csv").write_text("from,to,km,Capacity (Gbps)\nA,B,30,10\nB,C,40,10\n")
    async with opened("km.csv", size=(120, 35), max_cost=80, terminals=("A", "C")) as user:
        await user.sees("80 km", "Cost 70 km", "Bandwidth 10 Gbit/s")
