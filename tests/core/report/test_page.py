"""The page in a real browser."""

import pytest

from core.io.names import printable
from core.report.saving import write_report

A4_TEXT_PIXELS = 680


@pytest.fixture
def opened(browser, tmp_path):
    """Opens findings as a page. Whatever a test then does must bring no message, and no request but for the file."""
    page, complaints, requests = browser.new_page(viewport={"width": 1100, "height": 1500}), [], []
    path = tmp_path / "plan.html"
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda what: complaints.append(str(what)))
    page.on("request", lambda request: requests.append(request.url))

    def open_page(findings):
        write_report(path, findings)
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert (complaints, requests) == ([], [path.as_uri()])


def view_of(page):
    return [float(word) for word in page.get_attribute("#map", "viewBox").split()]


def point_at(page, element):
    box = element.bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*middle)
    return middle


def test_hostile_names_stay_text_and_show_on_hover(opened, hostile):
    page, scenario = opened(hostile), hostile.scenario
    assert page.title() == f"Network plan: {scenario.name}"
    assert page.evaluate("[window.hacked, document.scripts.length, document.images.length]") == [None, 1, 0]
    assert "default-src 'none'" in page.get_attribute("meta[http-equiv]", "content")
    shown = set()
    for site in page.locator("#map .site").all():
        point_at(page, site)
        shown.add(page.inner_text("#tip b"))
    assert shown == {printable(node.name) for node in scenario.network.nodes}
    point_at(page, page.locator("#map .new .line"))
    assert page.inner_text("#tip b").startswith("=SUM(A1): <script>")
    assert page.inner_text("#tip span").splitlines()[:2] == ["To build", 'Cost: 5 <b>"']
    page.mouse.move(1, 1)
    assert page.is_hidden("#tip")


def test_the_map_zooms_and_pans(opened, hostile):
    page = opened(hostile)
    whole, site = view_of(page), page.locator("#map .site").last
    size = site.bounding_box()["width"]
    page.click("#zoom-in")
    assert view_of(page)[2:] == [whole[2] / 2, whole[3] / 2]
    assert site.bounding_box()["width"] == pytest.approx(size, abs=0.5)

    left, (x, y) = view_of(page)[0], point_at(page, page.locator("#map"))
    page.mouse.down()
    page.mouse.move(x - 100, y)
    page.mouse.up()
    assert view_of(page)[0] > left + 40
    page.keyboard.press("0")
    assert view_of(page) == whole

    before = point_at(page, site)
    page.mouse.wheel(0, -200)
    page.wait_for_selector("#map.zoomed")
    assert point_at(page, site) == pytest.approx(before, abs=3)
    page.click("#zoom-reset")
    assert view_of(page) == whole


def test_a_row_finds_its_link_and_a_long_table_unfolds(opened, plan):
    page = opened(plan)
    page.click("#build tbody:has-text('Q-07')")
    assert page.get_attribute("#map .found", "data-id") == "Q-07"
    assert view_of(page)[2] < 500
    rows = page.locator("#budgets tbody:visible")
    assert rows.count() < 25 < len(plan.others)
    page.click("#budgets label")
    assert rows.count() == len(plan.others)


def test_no_table_is_wider_than_the_paper(opened, hostile):
    page = opened(hostile)
    page.emulate_media(media="print")
    page.set_viewport_size({"width": A4_TEXT_PIXELS, "height": 1000})
    assert page.evaluate("document.documentElement.scrollWidth") == A4_TEXT_PIXELS
    assert page.is_hidden("#controls")
    assert "=1+1=1+1=1+1" in page.inner_text("#build")
