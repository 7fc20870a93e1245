"""Failure rates from what planners have: tickets, rates for a length, and records of several years."""

import openpyxl
import pytest

from core import InputError, evaluate, load, save
from core.data.repairs import failures_a_year

LINKS = "Id,From,To,km,Status\nL1,A,B,100,built\nL2,B,C,100,built\nL3,C,A,200,built\nQ1,A,D,50,planned\n"


@pytest.fixture
def read(tmp_path):
    def read(links, tickets=None, **keys):
        (tmp_path / "links.csv").write_text(links, "utf-8")
        if tickets:
            (tmp_path / "tickets.csv").write_text(tickets, "utf-8")
            keys["tickets_file"] = str(tmp_path / "tickets.csv")
        return load(tmp_path / "links.csv", keys)

    return read


def rates(scenario):
    return [failures_a_year(link) / link.reliability for link in scenario.network.links]


def said(scenario):
    return " ".join(scenario.assumptions)


@pytest.mark.parametrize(
    ("heading", "value", "a_year"),
    [
        ("Failure rate (f/km/yr)", 0.065, 1.3),
        ("Cuts per 1,000 km per year", 3, 0.06),
        ("Faults/100km/yr", 2, 0.4),
        ("Outages per km-year", 0.1, 2),
        ("Failures per mile per month", 0.1609344, 24),
        ("FIT/km", 500, 0.08766),
        ("outages_per_km", 0.5, 10),
        ("Outages last 5 years", 10, 2),
        ("Faults 2022-2024", 6, 2),
        ("Outages in 36 months", 6, 2),
        ("Outages 2024", 6, 6),
        ("Outages per year 2022-2024", 6, 6),
        ("Forced outage rate (per year)", 0.5, 0.5),
    ],
)
def test_rates(read, heading, value, a_year):
    scenario = read(f'From,To,Length (km),"{heading}",Repair time (h)\nA,B,20,{value},5\n')
    assert rates(scenario) == pytest.approx([a_year])
    assert scenario.network.links[0].mttr == 5


@pytest.mark.parametrize(
    ("heading", "value", "hours"),
    [
        ("Downtime last 3 years (h)", 30, 10),
        ("Downtime 2021-2024 (min)", 480, 2),
        ("Three-year downtime (h)", 30, 10),
        ("Downtime (h/2yr)", 30, 15),
        ("Average annual downtime, last 3 years (h)", 30, 30),
        ("Unavailability last 3 years (%)", 1, 87.66),
        ("Forced outage rate (%)", 1, 87.66),
        ("FOR", 0.01, 87.66),
        ("EFORd (%)", 1, 87.66),
    ],
)
def test_downtimes(read, heading, value, hours):
    assert evaluate(read(f'From,To,km,"{heading}"\nA,B,20,{value}\n')).downtime == pytest.approx(3600 * hours)


@pytest.mark.parametrize("heading", ["Outage hours per km per year", "Cost per cut per km", "Downtime (h/km/yr)"])
def test_other_figures_for_a_length_are_no_rates(read, heading):
    assert read(f"From,To,km,{heading}\nA,B,20,7\n").network.links[0].reliability > 0.9999


def test_a_rate_for_each_km_needs_a_length(read):
    with pytest.raises(InputError, match=r"line 2 .*a failure rate for each km, and no length"):
        read("From,To,Cuts per km per year\nA,B,0.1\n")


def test_repair_times_are_kept_implied_or_assumed(read, tmp_path):
    scenario = read("From,To,Downtime (h/yr),Outages per year,MTTR (h)\nA,B,6,2,\nB,C,6,,4\nC,D,6,,\n")
    assert [link.mttr for link in scenario.network.links] == [3, 4, 12]
    assert "the MTTR of 1 link is taken to be 12 h" in said(scenario)
    (tmp_path / "risks.csv").write_text("Risk,Outages per year,MTTR (h),Links\nduct,0.3,18,1\n")
    scenario = read(LINKS.replace("L", ""), risks_file=str(tmp_path / "risks.csv"), site_reliability=0.999)
    for name in ("copy.toml", "copy.graphml"):
        save(tmp_path / name, scenario)
        assert evaluate(load(tmp_path / name)).outages_a_year == evaluate(scenario).outages_a_year > 0
    assert {link.mttr for link in read(LINKS).network.links} == {None}


def test_a_link_that_cannot_fail_is_pointed_out(read):
    assert "1 link cannot fail: L2 (B - C)" in said(read("Id,From,To,Downtime (h/yr)\nL1,A,B,10\nL2,B,C,0\n"))
    assert "cannot fail" not in said(read("From,To,Reliability\nA,B,1\nB,C,1\n"))


def test_tickets_are_pooled_by_length(read):
    """Eight tickets on 400 km in two years, all on one link: the counts differ so much that the shape is 1."""
    tickets = "Ticket,Circuit,Duration (h)\n" + "".join(f"T{i},L1,{2 + 4 * (i % 2)}\n" for i in range(8))
    scenario = read(LINKS, tickets, ticket_years=2)
    assert rates(scenario) == pytest.approx([9 / 3, 1 / 3, 2 / 5, 0.5])
    assert {link.mttr for link in scenario.network.links} == {4}
    assert "8 tickets, which give 10 outages a year per 1000 km on 400 km" in said(scenario)
    assert (scenario.tickets.count, scenario.tickets.shapes) == (8, {"L1": 9, "L2": 1, "L3": 1, "Q1": 1})


@pytest.mark.parametrize(
    "tickets",
    [
        "Link,Start,End\nL1,2024-03-17 10:00,2024-03-17 12:30\nL3,2024-11-02T23:00Z,2024-11-03T03:30+02:00\n",
        "Log of 2024\n\nFrom;To;Date;Duration (min)\nB;A;17.03.2024;150\nC;A;02.11.2024;150,0\n",
        "Circuit,From,To\nl1,3/17/2024 11:00 AM,3/17/2024 1:30 PM\nC-A,11/2/2024 12:00 AM,11/2/2024 2:30 AM\n",
        "Circuit ID,Opened,Outage duration\nL1,17 Mar 2024,2:30\nL3,2-Nov-24,02:30:00\n",
        "Ticket,Link,Start,Hours\n1,L1,17/03/2024 10:00,2\n2,L1,17/03/2024 11:30,1\n3,L3,02/11/2024 10:00,2.5\n"
        "3,L3,02/11/2024 10:00,2.5\n4,L9,02/11/2024 10:00,50\n5,L2,02/11/2024 10:00,0\n",
    ],
)
def test_tickets_in_their_usual_forms(read, tickets):
    scenario = read(LINKS, tickets)
    assert rates(scenario) == pytest.approx([0.5 * 21 / 20.5, 0.5 * 20 / 20.5, 1, 0.25])
    assert scenario.network.links[0].mttr == 2.5
    assert "2024-03-17 to 2024-11-02" in said(scenario)


def test_the_period_is_longer_than_from_the_first_ticket_to_the_last(read):
    tickets = "Link,Start,Duration (h)\n" + "".join(f"L1,{year}-01-01,3\n" for year in range(2020, 2025))
    assert "cover 6 years: 2020-01-01 to 2024-01-01" in said(read(LINKS, tickets))
    with pytest.raises(InputError, match="ticket_years is 2, but the tickets run from 2020-01-01 to 2024-01-01"):
        read(LINKS, tickets, ticket_years=2)


@pytest.mark.parametrize(
    ("tickets", "fault"),
    [
        ("Link,Start,Hours\nL1,01/02/2024,3\n", "line 2: in '01/02/2024' the day or the month may come first"),
        ("Link,Start,Hours\nL1,soon,3\n", "line 2: Start is 'soon'"),
        ("Link,Start,End\nL1,2024-02-02 10:00,2024-02-01 10:00\n", "line 2: the ticket ends before it starts"),
        ("Link,Start,Duration (h)\nL1,2024-02-02,-3\n", "line 2: Duration (h) is '-3'"),
        ("Link,Cause\nL1,digger\n", "no header names the tickets' columns"),
        ("Link,Start,Hours\n", "it lists no ticket"),
    ],
)
def test_faults_in_tickets(read, tickets, fault):
    with pytest.raises(InputError) as raised:
        read(LINKS, tickets)
    assert f"tickets.csv: {fault}" in str(raised.value)


def test_tickets_that_cannot_be_used_are_not(read):
    assert "no dates tell" in said(read(LINKS, "Link,Duration (h)\nL1,3\n"))
    own = read("Id,From,To,Availability\nL1,A,B,0.99\n", "Link,Start,Hours\nL1,2024-01-01,3\n")
    assert (own.network.links[0].reliability, own.tickets) == (0.99, None)


def test_a_sheet_of_tickets_needs_no_key_and_a_faulty_one_is_left_out(tmp_path):
    def read(start, **keys):
        book = openpyxl.Workbook()
        book.active.title = "Links"
        for line in LINKS.splitlines():
            book.active.append(line.split(","))
        log = book.create_sheet("Outages")
        for row in (["Ticket", "Circuit", "Start", "Duration (h)"], ["T1", "L1", start, 3]):
            log.append(row)
        book.save(tmp_path / "all.xlsx")
        return load(tmp_path / "all.xlsx", keys)

    assert read("2024-01-01").tickets.count == 1
    assert read("2024-01-01", tickets=False).tickets is None
    assert "not used in the figures: the past outages in sheet 'Outages' (sheet 'Outages', row 2" in said(read("soon"))
