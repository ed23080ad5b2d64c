"""Reports in Chromium. `opened` holds each to no complaint, no request, and every chart drawn."""

from pathlib import Path

import pytest

from islands.reports import write_report
from problems.core import catalogue
from tests.islands.reports.samples import compared, of_an_own_problem, solved, tuned, written
from tests.islands.wall.samples import NAMES, house, shop
from tests.support.browser import bound_together, chromium, markup_of, opened

HOSTILE = (
    "</script><script>alert(1)</script>",
    "<!--<script>",
    "<img src=x onerror=alert(1)>",
    '<a href="other.html">link</a>',
    "<b>bold</b><br>",
    "&amp; &#60; &lt",
    "%{y} %{meta}",
    "$x^2$",
    "\"'\\u003c",
    "1",
    "01",
    "1.0",
    "2027-01-01",
    "__proto__",
    "発電所 😀",
)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


def card(page, title):
    return page.locator(".card", has=page.get_by_role("heading", name=title, exact=True))


def texts(place, selector):
    return place.locator(selector).all_text_contents()


def point_at(page, mark):
    mark.scroll_into_view_if_needed()
    box = mark.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def assert_only_text(page):
    assert page.locator("img, main a[href], svg a, b").count() == 0


def test_every_problem_and_every_method_of_tuning_fits_a_phone(browser):
    reports = [solved(name, out=name, epochs=1, islands=1) for name in catalogue.names()]
    reports += map(tuned, ("probe", "design", "meta"))
    with opened(browser, bound_together(*reports), width=380) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 380
        assert page.locator("section").count() == len(reports) + 2
        assert page.locator("a:not([href^='#'])").count() == 0


def test_names_stay_text_in_a_run(browser):
    units = [("unit", "capacity", "duration"), *((name, 10, 2) for name in HOSTILE)]
    load = [("period", "load"), *((period, 5) for period in range(1, 11))]
    fleet = solved(instance=written("<i>&amp;", units=units, load=load), out="fleet", preset="mlga")
    rows = [(name, name, 0, 9) for name in HOSTILE[:8]] + [(HOSTILE[0], "M", 9, 19)]
    own = write_report(of_an_own_problem((HOSTILE[4], "machine", "start", "end"), *rows))
    activities = [("activity", "duration", "predecessors", *HOSTILE[2:8]), ("a", 1, None, *[1] * 6)]
    resources = [("resource", "renewable"), *((name, "yes") for name in HOSTILE[2:8])]
    plan = written("plan", activities=activities, resources=resources)
    levelled = solved("levelling", plan, out="levelled")

    with opened(browser, bound_together(fleet, own, levelled)) as page:
        outages, gantt = card(page, "Outages"), card(page, "Schedule")
        assert page.title().startswith("<i>&amp; · ")
        assert sorted(texts(outages, ".ytick text")) == sorted(HOSTILE)
        assert texts(card(page, "All rows").first, "td:first-child") == [*HOSTILE]
        assert texts(gantt, ".legendtext") == [*HOSTILE[:8]]
        assert sorted(texts(gantt, ".textpoint text")) == sorted(row[0] for row in rows)
        assert texts(card(page, "Resources, before and after"), ".annotation") == [*HOSTILE[2:8]]
        for name, bar in zip(HOSTILE[:8], outages.locator(".point path").all(), strict=False):
            point_at(page, bar)
            outages.locator(".hovertext .line").get_by_text(name, exact=True).first.wait_for()
        assert_only_text(page)


def test_a_plan_folds_and_links_its_rows_and_their_names_stay_text(browser):
    house()
    with opened(browser, "run/report.html") as page:
        plan, keys = card(page, "The plan"), "Sabcd"
        assert texts(plan, "td.what") == [*map("{} {}".format, keys, NAMES)]
        assert texts(plan, "tr.late td.when") == ["Thu 4 Mar 2027", "Fri 5 Mar 2027"]
        assert texts(card(page, "Late work"), "td")[-1] == "1"
        assert plan.locator("svg path").get_attribute("d").count("M") == 3
        plan.get_by_role("button").click()
        page.wait_for_function(
            "document.querySelector('.sheet path').getAttribute('d').split('M').length == 2"
        )
        assert texts(plan, "tr:visible .key") == [*"Scd"]
        assert "Mon 8" in texts(card(page, "Resources against capacity"), ".xtick text")
        assert page.locator("[onmouseover]").count() == 0
        assert_only_text(page)


def test_a_shop_has_hours_on_its_axis_and_its_weekend_shaded(browser):
    shop()
    with opened(browser, "run/report.html") as page:
        machines = card(page, "Machines")
        marks = texts(machines, ".xtick text")
        assert (marks[0], marks[-3:]) == ("06:00Fri 5 Mar", ["06:00Mon 8 Mar", "07:00", "08:00"])
        assert machines.locator(".shapelayer path").count() == 1
        assert texts(card(page, "The plan"), "tr.late td.what") == ["B"]


def test_names_stay_text_in_a_campaign(browser):
    units = [("unit", "capacity", "duration"), *((f"G{size}", size, 2) for size in range(10, 40))]
    load = [("period", "load"), *((period, 5) for period in range(1, 21))]
    instances = [written(name, units=units, load=load) for name in ("01", "<b>1")]
    configs = {name: {"elite": at / 20} for at, name in enumerate(HOSTILE[::3])}
    with opened(browser, compared(instances, configs=configs, seeds=[1, 2])) as page:
        names = sorted(f"plain-ga {name}" for name in configs)
        assert texts(card(page, "Behind the best"), ".xtick text") == ["01", "<b>1"]
        assert sorted(texts(card(page, "Values on <b>1"), ".ytick text")) == names
        assert sorted(texts(card(page, "Convergence on 01"), ".legendtext")) == names
        assert_only_text(page)


def test_the_policy_stops_what_escaping_might_miss(browser):
    report = solved()
    Path("other.js").write_text("document.title = 'ran'")
    planted = "<script>document.title = 'ran'</script><script src='../other.js'></script><main>"
    report.write_text(markup_of(report).replace("<main>", planted, 1), "utf-8")
    page = browser.new_page()
    page.goto(report.absolute().as_uri())
    assert page.title().startswith("example")
    page.close()


def test_a_large_chart_names_its_bars_once_they_have_room(browser):
    rows = [(f"job {at}", f"M{at % 10}", at // 10, at // 10 + 1) for at in range(2600)]
    folder = of_an_own_problem(("job", "machine", "start", "end"), *rows)
    with opened(browser, write_report(folder)) as page:
        gantt = card(page, "Schedule")
        assert texts(gantt, ".textpoint text") == []
        zoom = {"xaxis.range": [7, 9], "yaxis.range": [4, 3]}
        plot = gantt.locator(".js-plotly-plot")
        plot.evaluate("(plot, zoom) => void Plotly.relayout(plot, zoom)", zoom)
        gantt.locator(".textpoint").first.wait_for()
        assert texts(gantt, ".textpoint text") == ["job 73", "job 83"]
        assert texts(gantt, ".ytick text") == ["M3"]
        point_at(page, gantt.locator(".textpoint text").last)
        gantt.locator(".hovertext", has_text="job 83job on M38 to 9").wait_for()
        gantt.locator(".nsewdrag").dblclick(force=True, delay=30)
        gantt.locator(".ytick").nth(9).wait_for()
        assert texts(gantt, ".textpoint text") == []


def test_a_chart_follows_a_click_the_window_and_the_printer(browser):
    with opened(browser, solved("nowait")) as page:
        machines = card(page, "Machines")
        point_at(page, machines.locator(".bars .point path").first)
        machines.locator(".hovertext").wait_for()
        page.mouse.down()
        page.mouse.up()
        machines.locator(".bars .point path[style*='opacity: 0.2']").first.wait_for()
        strong = machines.locator(".bars .point path:not([style*='opacity: 0.2'])")
        job = Path("run/schedule.csv").read_text().splitlines()[1].partition(",")[0]
        assert strong.count() == Path("run/schedule.csv").read_text().count(f"\n{job},")

        with page.expect_download() as saving:
            machines.locator(".modebar-btn").last.click()
        assert saving.value.suggested_filename == "Machines.png"

        widths = "[...document.querySelectorAll('.chart .main-svg')].map(svg => svg.clientWidth)"
        printing = f"dispatchEvent(new Event('beforeprint')), {widths}"
        assert set(page.evaluate(printing)) == {680}
        page.evaluate("dispatchEvent(new Event('afterprint'))")
        page.set_viewport_size({"width": 600, "height": 800})
        page.locator(".chart .main-svg[width='550']").nth(3 * 7 - 1).wait_for(state="attached")
