"""`schedule.xml`, which is the user's plan with the new dates held in place."""

from pathlib import Path

import islands
from islands.run.request import read_plan
from problems.tables.reading import Reading
from tests.problems.network.plan_files import (
    SPACE,
    Read,
    assignment,
    dates,
    march,
    mspdi,
    records,
    solved,
    task,
)

EXPORT = Path("run/schedule.xml")
WITHOUT_RESOURCES = Reading(sheets={"resources": ""})


def checked(instance, schedule):
    problem, plan = read_plan("project", instance, schedule, {}, Reading())
    return problem.check(plan)


def two_tasks_for_one_crew(edited=(), **fields):
    """The second has to give way, since the first has a successor."""
    span = {"Start": march(1), "Finish": march(2, 17)}
    tasks = [
        task(0, 5, OutlineLevel=0, Summary=1, **span),
        task(1, 2, Notes="a &lt; b", **span),
        task(2, 2, LevelingDelay=0, **span, **fields),
        task(3, 3, 1),
    ]
    assignments = [assignment(1, **span), assignment(2, **span, **dict(edited))]
    return mspdi(tasks, [{"UID": 1, "Name": "Crew"}], assignments, FinishDate=march(2, 17))


def test_the_new_dates_hold_without_the_resources_and_all_else_is_kept():
    result = solved(two_tasks_for_one_crew(), out="run")
    whole, first, second, third = records(EXPORT, "Task")
    assert (second["Start"], second["Finish"]) == (march(3), march(4, 17))
    assert (second["ConstraintType"], second["ConstraintDate"]) == ("4", march(3))
    assert (whole["Finish"], first["Notes"]) == (march(5, 17), "a < b")
    assert [*third][-3:] == ["ConstraintType", "ConstraintDate", "PredecessorLink"]
    assert records(EXPORT, "Assignment")[1]["Start"] == march(3)
    again = solved(EXPORT, reading=WITHOUT_RESOURCES)
    assert (dates(again), again.unread) == (dates(result), [])
    assert checked(Path("plan.xml"), EXPORT).value == 5


def test_a_resumed_run_writes_it_from_its_folder_alone():
    solved(two_tasks_for_one_crew(), out="run")
    first = EXPORT.read_bytes()
    Path("plan.xml").unlink()
    EXPORT.unlink()
    islands.resume("run", epochs=3, engine="local")
    assert EXPORT.read_bytes() == first


def test_a_latest_start_lives_on_as_a_deadline():
    solved(two_tasks_for_one_crew(ConstraintType=5, ConstraintDate=march(8)), out="run")
    assert records(EXPORT, "Task")[2]["Deadline"] == march(9, 17)


def test_fixed_and_begun_work_keeps_its_own_fields():
    fixed = task(1, 1, ConstraintType=2, ConstraintDate=march(3))
    begun = task(2, 2, Start=march(1), Finish=march(2, 17), ActualStart=march(1))
    solved(mspdi([fixed, begun]), out="run")
    first, second = records(EXPORT, "Task")
    assert (first["ConstraintType"], first["Start"]) == ("2", march(3))
    assert second == records("plan.xml", "Task")[1]


def test_work_that_was_spread_by_hand_moves_along():
    parts = [{"Type": kind, "Start": march(2), "Finish": march(2, 17)} for kind in (1, 4)]
    solved(two_tasks_for_one_crew({"WorkContour": 8, "TimephasedData": parts}), out="run")
    remaining, baseline = records(EXPORT, "TimephasedData")
    assert (remaining["Start"], baseline["Start"]) == (march(4), march(2))


def test_the_users_calendar_goes_into_the_file():
    settings = {"begin": "2027-03-24", "country": "DE", "hours": "07:00-17:00"}
    result = solved(two_tasks_for_one_crew(), out="run", settings=settings)
    assert dates(result)["2"] == ("03-30 07:00", "03-31 17:00")
    again = solved(EXPORT)
    assert (dates(again), again.unread) == (dates(result), [])
    assert Read(EXPORT).durations == [2, 2, 3]


def test_an_earlier_begin_becomes_the_projects_start():
    solved(two_tasks_for_one_crew(), out="run", settings={"begin": "2027-02-15"})
    assert records(EXPORT, "Project")[0]["StartDate"] == "2027-02-15T08:00:00"


def test_the_files_own_dates_are_a_plan_to_check():
    span = {"Start": march(1), "Finish": march(1, 17)}
    path = mspdi(
        [task(1, 1, **span), task(2, 1, **span)],
        [{"UID": 1, "Name": "Crew"}],
        [assignment(1), assignment(2)],
    )
    assert "Crew" in checked(path, path).violations[0]


def test_longer_days_hold_more_work_but_no_more_material():
    resources = [{"UID": 1, "Name": "Crew"}, {"UID": 2, "Name": "Sand", "Type": 0}]
    assignments = [assignment(1, resource, Work="PT16H0M0S") for resource in (1, 2)]
    path = mspdi([task(1, 2)], resources, assignments)
    solved(path, out="run", settings={"hours": "07:00-17:00"})
    assert [each["Work"] for each in records(EXPORT, "Assignment")] == ["PT20H0M0S", "PT16H0M0S"]


def test_a_scripts_file_comes_back_as_ms_project_wants_it_with_its_text_unchanged():
    path = mspdi([task(1, 1, Notes="a&#13;&#10;]]&gt; &amp;amp;")], ScheduleFromStart=0)
    path.write_text(path.read_text().replace(f' xmlns="{SPACE}"', ""))
    solved(path, out="run")
    assert records(EXPORT, "Task")[0]["Notes"] == "a\r\n]]> &amp;"
    assert records(EXPORT, "Project")[0]["ScheduleFromStart"] == "1"
