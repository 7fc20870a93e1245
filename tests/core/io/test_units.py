"""Every suffix and unit that a number may have, against factors that are written out here a second time."""

import pytest

from core import load
from core.data import units
from core.io import money
from core.io.readers import headings
from core.io.scenario import typed

YEAR = 31_557_600  # A Julian year, in seconds.
MULTIPLES = {
    "k t tsd thousand thousands 000 000s '000 '000s 1000 1000s x1000": 1_000,
    "m mm mn mio mln million millions": 1_000_000,
    "bn mrd billion billions": 1_000_000_000,
}
METRES = {
    "km kms kilometre kilometer kilometres kilometers": 1000,
    "m metre meter metres meters": 1,
    "cm centimetres centimeters": 0.01,
    "mi mile miles": 1609.344,
    "ft foot feet": 0.3048,
    "inch inches": 0.0254,
}
SECONDS = {
    "s sec secs second seconds": 1,
    "min mins minute minutes": 60,
    "h hr hrs hour hours": 3600,
    "d day days": 86_400,
    "week weeks": 604_800,
    "month months": 2_629_800,
    "y yr yrs year years": YEAR,
}
NANOSECONDS = {
    "ns": 1,
    "us µs μs usec microseconds": 1_000,
    "ms msec millisecond milliseconds": 1_000_000,
    "s sec secs second seconds": 1_000_000_000,
}
BITS_A_SECOND = {
    "bps bit/s b/s bit bits": 1,
    "k kb kbps kbit/s kb/s kbit kbits": 10**3,
    "m mb mbps mbit/s mb/s mbit mbits": 10**6,
    "g gb gbps gbit/s gb/s gbit gbits": 10**9,
    "t tb tbps tbit/s tb/s tbit tbits": 10**12,
}
PERIODS_A_YEAR = {
    "year yr y a annum jahr annual yearly p.a.": 1,
    "quarter": 4,
    "month mo monthly": 12,
    "week weekly": 52.178571428571,
    "day d daily": 365.25,
    "hour hr h": 8766,
}


def each(groups):
    return {word: factor for words, factor in groups.items() for word in words.split()}


def near(value):
    return pytest.approx(value, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("table", "groups", "base"),
    [
        (money._MULTIPLES, MULTIPLES, 1),
        (units.KM.scales, METRES, 1000),
        (units.SECONDS.scales, SECONDS, 1),
        (units.HOURS.scales, SECONDS, 3600),
        (units.YEARLY_HOURS.scales, SECONDS, 3600),
        (units.MILLISECONDS.scales, NANOSECONDS, 10**6),
        (units.GIGABITS.scales, BITS_A_SECOND, 10**9),
        (units.DEGREES_NORTH.scales, {"° n °n": 1, "s °s": -1}, 1),
        (units.DEGREES_EAST.scales, {"° e °e": 1, "w °w": -1}, 1),
        (headings._TIMES_A_YEAR, PERIODS_A_YEAR, 1),
    ],
)
def test_every_spelling_has_its_factor(table, groups, base):
    assert {word: factor * base for word, factor in table.items()} == near(each(groups))


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("2k", units.MONEY, 2_000),
        ("2M", units.MONEY, 2_000_000),
        ("2bn", units.MONEY, 2_000_000_000),
        ("$2.5 billion", units.MONEY, 2_500_000_000),
        ("2 Mrd. €", units.MONEY, 2_000_000_000),
        ("2 T€", units.MONEY, 2_000),
        ("2k/km", units.MONEY_PER_KM, 2_000),
        ("2 mi", units.KM, 3.218688),
        ("90 min", units.HOURS, 1.5),
        ("2 days", units.SECONDS, 172_800),
        ("800 us", units.MILLISECONDS, 0.8),
    ],
)
def test_a_typed_amount(text, unit, value):
    assert typed.amount(text, unit) == near(value)


def test_typed_counts_shares_and_downtimes():
    assert [typed.integer(text) for text in ("2k", "2K", "2M")] == [2_000, 2_000, 2_000_000]
    assert typed.probability("99.5%") == 0.995
    assert 1 - typed.floor_of_downtime("2 days a year") == near(172_800 / YEAR)


@pytest.mark.parametrize(("heading", "name"), [("k€", "k€"), ("Mio EUR", "M€"), ("bn $", "bn$"), ("bn", "billions")])
def test_a_multiple_is_written_back_as_what_it_is(heading, name):
    assert str(money.unit_in_heading(f"Cost ({heading})")) == name


@pytest.mark.parametrize(
    ("columns", "field", "value"),
    [
        ({"Cost": "2bn"}, "cost", 2_000_000_000),
        ({"Cost (k€)": "2M€"}, "cost", 2_000),
        ({"Cost (M€)": "2bn€"}, "cost", 2_000),
        ({"Cost per km": "2", "Length": "10"}, "cost", 20),
        ({"Cost per kilometre": "2", "Length": "10"}, "cost", 20),
        ({"Cost per 100 km": "2", "Length": "10"}, "cost", 0.2),
        ({"Cost per m": "2", "Length": "10"}, "cost", 20_000),
        ({"Cost per metre": "2", "Length": "10"}, "cost", 20_000),
        ({"Cost per mi": "2", "Length": "1.609344"}, "cost", 2),
        ({"Cost per mile": "2", "Length": "1.609344"}, "cost", 2),
        ({"Cost per ft": "2", "Length": "0.3048"}, "cost", 2_000),
        ({"Cost per foot": "2", "Length": "0.3048"}, "cost", 2_000),
        ({"Length (ft)": "1000"}, "length", 0.3048),
        ({"Latency (us)": "800"}, "delay", 0.8),
        ({"RTT (ms)": "8"}, "delay", 4),
        ({"LinkSpeedRaw": "2500000000"}, "bandwidth", 2.5),
        ({"Availability": "99.5%"}, "unreliability", 0.005),
        ({"Availability (%)": "99.5"}, "unreliability", 0.005),
        ({"Availability": "99.5"}, "unreliability", 0.005),
        ({"Downtime (%)": "2"}, "unreliability", 0.02),
        ({"Downtime (min/month)": "2"}, "unreliability", 2 * 60 * 12 / YEAR),
        ({"MTBF (years)": "2", "MTTR (min)": "30"}, "unreliability", 1800 / (2 * YEAR + 1800)),
        ({"Outages per month": "2", "MTTR": "1"}, "unreliability", 3600 / (YEAR / 24 + 3600)),
        ({"Failure rate (FIT)": "1000", "MTTR": "1"}, "unreliability", 1 / (10**6 + 1)),
    ],
)
def test_a_column_is_scaled(columns, field, value, tmp_path):
    path = tmp_path / "links.csv"
    path.write_text(f"From,To,{','.join(columns)}\nA,B,{','.join(columns.values())}\n", "utf-8")
    (link,) = load(path, {"default_cost": 1, "default_reliability": 0.9}).network.links
    assert getattr(link, field) == near(value)
