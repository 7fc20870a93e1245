"""Reports speak a planner's words, and give units."""

import html
import re

import pytest

from core import Objective

LINKS = """From,To,Status,km,Price (EUR),Monthly (EUR),Capacity (Gbit/s),Availability
A,B,built,40,,,100,99.9%
B,C,built,50,,300,10,99.9%
A,C,quoted,60,42000,100,40,99.9%
"""
SITES = "Site,SLA,Failures per year,MTTR\nB,99.999%,0.1,4\nC,99.99%,0.1,4\nA,,0.1,4\n"
_FLAGS = re.compile(r"\(--[^()]*\)|ntd \w+ links.*")


@pytest.fixture(autouse=True)
def files(folder):
    (folder / "links.csv").write_text(LINKS)
    (folder / "sites.csv").write_text(SITES)


def key_names(text):
    text = _FLAGS.sub("", text)
    return re.findall(r"\b[a-z]+_\w+", text) + [str(each) for each in Objective if each in text]


@pytest.mark.parametrize(
    "line",
    [
        "solve --budget 1M",
        "solve --max-downtime 1h --nodes-file sites.csv",
        "solve --budget 1 --min-reliability 99.99%",
        "solve --budgets 10k,50k --cuts-per-1000km 2 --risk-reliability 0.9 --ticket-years 3",
        "solve --survive 2 --objective min-cost",
        "pareto --terminals A,C --min-bandwidth 5",
        "analyze --nodes-file sites.csv --hubs A",
        "evaluate --nodes-file sites.csv --cost-per-km 3",
    ],
)
def test_no_report_names_a_key(ntd, folder, line):
    ran = ntd(f"{line} links.csv -o plan.html")
    page = re.sub(r"(?s)<(script|style|code).*?</\1>|<[^>]*>", " ", (folder / "plan.html").read_text("utf-8"))
    assert ran.out and key_names(ran.words) == []
    assert key_names(html.unescape(page)) == []


def test_a_sweep_names_its_keys_in_words_with_their_units(ntd):
    ran = ntd("sweep links.csv --vary max_cost=1k,1M --vary repair_hours=4,8 --full")
    assert key_names(ran.words) == []
    wide = ntd("sweep links.csv --vary max_cost=1k,1M").words
    assert "Budget (€)" in wide and "1,000,000" in wide and "Cost (€)" in wide


def test_bandwidth_has_the_files_unit(ntd):
    words = ntd("solve links.csv --terminals A,C --min-bandwidth 20").words
    assert "bandwidth floor 20 Gbit/s" in words and "with a bandwidth of 50 Gbit/s" in words
    assert "Bandwidth (Gbit/s) 10 50" in words


def test_costs_that_are_lengths_are_in_km(ntd):
    assert "Build 2 links for 300 km." in ntd("solve bare.csv --budget 320").words
    assert "Build 2 links for 600." in ntd("solve bare.csv --budget 620 --cost-per-km 2").words
    assert "Build 2 links for 310." in ntd("solve bare.csv --budget 320 --fixed-cost 5").words
    assert ntd("solve bare.csv --budget 320 --json").records[0]["currency"] is None


def test_why_there_is_no_design_has_the_currency(ntd):
    assert "(costs are in €)" in ntd("solve links.csv --budget 1 --min-reliability 99.99%").words


def test_a_missed_sla_is_in_hours(ntd, folder):
    """C hangs on two links of 99.9%, so it is down 0.1999% of 8766 hours."""
    (folder / "sla.csv").write_text("Site,SLA\nC,99.99%\n")
    words = ntd("analyze links.csv --nodes-file sla.csv --hubs A").words
    assert "C is down 17.6 h a year, and its target is 52.6 min" in words and "0.9999" not in words


def test_the_page_leads_with_the_goal_and_sums_each_price_under_its_unit(ntd, folder):
    (folder / "links.csv").write_text(LINKS + "A,B,quoted,40,8000,25,40,99.9%\n")
    ntd("solve links.csv --budget 1M -o plan.html")
    page = " ".join(
        re.sub(r"(?s)<(script|style).*?</\1>|<[^>]*>", " ", (folder / "plan.html").read_text("utf-8")).split()
    )
    assert "Goal The least downtime among all sites, budget 1,000,000 €" in page.partition("What to build")[0]
    assert "One-off (€) A month (€)" in page and "Total 50,000 125 57,500" in page


def test_a_floor_on_throughput_has_one_name(ntd):
    words = ntd("evaluate links.csv --min-throughput 1").words
    assert re.search(r"Throughput [\d. ]+ floor 1: [\d.]+ to spare", words)


def test_an_estimated_price_is_marked_in_every_column_of_other_budgets(ntd, folder):
    """The second quote is priced like the first, at 700 for each km."""
    (folder / "links.csv").write_text(LINKS.replace("42000,100", "42000,1") + "A,B,quoted,40,,,40,99.9%\n")
    assert re.search(r"\b2 ~28,000 0 ~28,000 ", ntd("pareto links.csv --full").words)
