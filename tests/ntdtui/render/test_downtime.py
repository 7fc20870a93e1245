import pytest

from core import Service
from core.io.figures import downtime_of
from core.report.downtime import DowntimeRow, DowntimeTable
from ntdtui.render.shades import Shades

DAY = 1 / 365.25


@pytest.mark.parametrize(
    ("interval", "shown"), [(None, "3 days"), ((2 * DAY, 4 * DAY), "~3 days"), ((0, 9 * DAY), "~ up to 9 days")]
)
def test_an_estimate_is_marked_and_a_rough_one_is_not_quoted(interval, shown):
    assert downtime_of(Service("A", None, 1, 3 * DAY, interval)) == shown


def test_a_site_has_the_mean_of_its_demands_by_traffic():
    services = Service("A", "B", 1, 5 * DAY), Service("C", "A", 3, DAY)
    by_site = DowntimeTable(tuple(DowntimeRow(service, None) for service in services)).by_site()
    assert by_site == pytest.approx({"A": 2 * 86400, "B": 5 * 86400, "C": 86400})


def test_the_shades_follow_the_worst_site():
    shades = Shades([5, 4000])
    assert shades.legend(False).plain == "░ 1 min ▒ 10 min ▓ 1 h █"
    assert [shades.mark(seconds, True)[0] for seconds in (0, 59, 60, 700, 4000)] == list("11234")
