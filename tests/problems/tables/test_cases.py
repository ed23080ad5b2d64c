"""Small inputs that were once misread, each with its right value."""

from datetime import datetime
from pathlib import Path

import pytest

import islands
from problems.core.errors import InputError

CASES = Path(__file__).parents[2] / "cases" / "sheets"


def solved(problem, instance, reading=None, **settings):
    brief = {"epochs": 3, "islands": 2, "engine": "local"}
    return islands.solve(problem, instance, settings=settings, reading=reading, **brief)


@pytest.mark.parametrize(
    ("case", "problem", "value"),
    [
        ("changeover-list", "parallel", 3),
        ("changeover-matrix", "parallel", 3),
        ("order-sheet", "parallel", 5),
        ("setup-column-nowait", "nowait", 60),
        ("step-order", "nowait", 6),
        ("wide-flow-shop", "nowait", 8),
        ("wide-flow-shop/times.csv", "nowait", 8),
        ("taillard-flow-shop", "nowait", 8),
        ("fjs-file", "jobshop", 7),
        ("setup-column-nowait", "jobshop", 60),
        ("wide-flow-shop", "jobshop", 8),
        ("quantity", "assembly", 155),
        ("shared-component", "assembly", 3),
        ("fractional-weeks", "maintenance", 50),
        ("successors-only", "project", 9),
        ("weeks-and-days", "project", 13),
        ("resource-names", "project", 7),
        ("resource-names/activities.csv", "project", 7),
        ("link-lags", "project", 9),
        ("start-constraint", "project", 13),
        ("summary-rows", "project", 11),
    ],
)
def test_a_case_gives_its_right_value_with_nothing_unread(case, problem, value):
    result = solved(problem, CASES / case)
    assert (result.value, result.checked, result.unread) == (value, True, [])


def test_successors_run_forwards():
    schedule = solved("project", CASES / "successors-only").schedule.to_pydict()
    assert (schedule["activity"], schedule["start"]) == (["Dig", "Pour", "Frame"], [0, 3, 5])


@pytest.mark.parametrize("case", ["due-dates", "due-serials"])
def test_due_dates_are_met_in_dates_and_need_a_begin(case):
    result = solved("parallel", CASES / case, begin="2027-03-01")
    ends = dict(zip(*result.schedule.select(["job", "end_date"]).to_pydict().values(), strict=True))
    assert result.value == 0
    assert ends == {job: datetime(2027, 3, day) for job, day in zip("ABC", (3, 4, 5), strict=True)}
    with pytest.raises(InputError, match=r"2027-03-02.* dates need the setting 'begin'"):
        solved("parallel", CASES / case)


def test_slack_is_no_resource():
    result = solved("levelling", CASES / "slack-as-resource")
    assert (result.value, result.unread) == (4, ["activities.Free_Slack"])
    assert result.schedule["Name"].to_pylist() == ["Long", "Left", "Right"]


def test_a_fraction_is_rounded_up_and_a_unit_without_an_outage_gets_no_start(caplog):
    alpha, beta, gamma = solved("maintenance", CASES / "fractional-weeks").schedule.to_pylist()
    assert "row 2, column 'Duration (weeks)': 0.79 weeks is rounded up to 6 days" in caplog.text
    assert [(unit["last_day"] - unit["start"]).days + 1 for unit in (alpha, beta)] == [6, 7]
    assert (gamma["start"], gamma["last"], gamma["last_day"]) == (None, None, None)


def test_an_order_that_equals_the_one_above_is_no_total(caplog):
    case, reading = CASES / "order-taken-for-total", islands.Reading(time_unit="hours")
    result = solved("parallel", case, reading, begin="2027-03-01")
    assert (len(result.schedule), caplog.messages) == (5, [])


def test_a_summary_is_no_work_and_its_link_binds_its_children():
    schedule = solved("project", CASES / "summary-rows").schedule.to_pydict()
    assert schedule["Task Name"] == ["Survey", "Shell", "Walls", "Roof", "Paint"]
    assert (schedule["start"], schedule["end"]) == ([0, 2, 2, 6, 9], [2, 9, 6, 9, 11])


def test_what_cannot_be_read_is_refused_with_its_cause():
    with pytest.raises(InputError, match="flexible job shop"):
        solved("nowait", CASES / "fjs-file")
