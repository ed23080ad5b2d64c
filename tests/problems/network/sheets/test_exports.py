"""The workbooks and CSV files that MS Project exports."""

import pytest

from problems.core.errors import InputError
from tests.problems.network.plan_files import Read, dates, solved
from tests.problems.tables.books import rows_of, save_xlsx

TASKS = """\
ID,Active,Task Mode,Name,Duration,Start,Finish,Predecessors,Outline Level,Notes
1,Yes,Auto Scheduled,Ground,4 days?,"March 1, 2027 8:00 AM","March 4, 2027 5:00 PM",,1,
2,Yes,Auto Scheduled,Trench,3 days,"March 1, 2027 8:00 AM","March 3, 2027 5:00 PM",,2,Wet
3,Yes,Auto Scheduled,Pond,4 days?,"March 1, 2027 8:00 AM","March 4, 2027 5:00 PM",,2,
4,,,,,,,,,
5,No,Auto Scheduled,Fountain,1 wk,"March 5, 2027 8:00 AM","March 11, 2027 5:00 PM",3,1,
6,Yes,Auto Scheduled,Done,0 days,"March 4, 2027 5:00 PM","March 4, 2027 5:00 PM",1,1,
"""
RESOURCES = """\
ID,Name,Initials,Type,Material Label,Group,Max Units,Standard Rate,Cost Per Use,Notes
1,Digger,D,Work,,Plant,100%,$50.00/h,$0.00,
2,Sand,S,Material,tons,,,$9.00,$0.00,
"""
ASSIGNMENTS = """\
Task Name,Resource Name,% Work Complete,Work,Units
Trench,Digger,0,24 hrs,100%
Trench,Sand,0,5 tons,5 tons
Pond,Digger,0,32 hrs,100%
"""
DATED = "ID,Task Mode,Duration,Start,Finish,Predecessors\n1,Auto,2 days,Mon 3/1/27,Tue 3/2/27,\n"


def test_the_three_sheets_of_an_export_give_a_plan_in_dates():
    texts = {"Task_Table": TASKS, "Resource_Table": RESOURCES, "Assignment_Table": ASSIGNMENTS}
    result = solved(save_xlsx({name: rows_of(text) for name, text in texts.items()}))
    assert (result.value, result.unread) == (7, [])
    assert result.schedule["Name"].to_pylist() == ["Ground", "Trench", "Pond", "Done"]
    assert dates(result)["1"] == ("03-01 08:00", "03-09 16:00")


def test_the_tasks_alone_are_solved_by_their_critical_path(tmp_path):
    (path := tmp_path / "export.csv").write_text(TASKS)
    result = solved(path)
    assert (result.value, result.unread, dates(result)["6"][1]) == (4, [], "03-04 16:00")


@pytest.mark.parametrize(
    ("row", "earliest", "unread"),
    [
        ("2,Auto,1 day,Wed 3/3/27,Wed 3/3/27,1", None, []),
        ("2,Auto,1 day,Thu 3/4/27,Thu 3/4/27,1", None, ["start dates"]),
        ("2,Auto,1 day,Wed 3/3/27,Thu 3/4/27,1", None, ["finish dates"]),
        ("2,Auto,4 hrs,Wed 3/3/27,Wed 3/3/27,1", None, []),
        ("2,Manually Scheduled,1 day,Mon 3/8/27,Mon 3/8/27,1", 5, []),
        ("2,Manually Scheduled,1 day,Tue 3/2/27,Tue 3/2/27,1", 1, ["manual starts"]),
        ("2,Auto,2 edays,Wed 3/3/27,Thu 3/4/27,1", None, ["elapsed durations"]),
    ],
)
def test_the_old_dates_show_what_an_export_has_left_out(row, earliest, unread):
    plan = Read(DATED + row)
    assert (plan.each("earliest")[1], [*plan.unread]) == (earliest, unread)


def test_a_summary_that_nothing_marks_is_noticed_by_its_dates():
    text = DATED + "2,Auto,1 day,Mon 3/1/27,Mon 3/1/27,\n3,Auto,1 day,Tue 3/2/27,Tue 3/2/27,2"
    assert Read(text).unread["summaries"].endswith(": '1'")
    header, *rows = text.splitlines()
    assert not Read("\n".join([f"{header},Outline Level", *(f"{row},1" for row in rows)])).unread


def test_dates_that_have_lost_their_format_are_still_the_old_schedule():
    plan = Read("ID,Duration,Predecessors,Start,Finish\n1,2 days,,46447,46448")
    assert (str(plan.tables.calendar.begin), plan.unread) == ("2027-03-01 00:00:00", {})


def test_a_table_that_was_copied_without_its_ids_is_told_to_add_them():
    with pytest.raises(InputError, match="add the column 'ID'"):
        Read("Task Name,Duration,Predecessors\nDig,1 day,\nPour,1 day,1FS+2 days")


@pytest.mark.parametrize(
    ("header", "harmless", "ruling"),
    [("Task Calendar", "None", "Night Shift"), ("Leveling Delay", "0 edays", "3 edays")],
)
def test_a_further_column_is_unread_only_if_it_says_something(header, harmless, ruling):
    for cell, unread in ((harmless, []), (ruling, [header])):
        text = f"ID,Duration,Predecessors,Critical,Milestone,{header}\n1,1,,Yes,No,{cell}"
        assert [*Read(text).unread] == unread


def test_a_german_export_is_read():
    plan = Read(
        """
        Nr.;Vorgangsname;Dauer;Anfang;Ende;Vorgänger;Ressourcennamen
        1;Aushub;1,5 Tage;Mo 01.03.27;Di 02.03.27;;Bagger[50%]
        2;Beton;1 Woche;Di 02.03.27;Mo 08.03.27;1AA+1 Tag;
        """
    )
    assert (plan.durations, plan.links("2")) == ([1.5, 5], [("1", "SS", 1)])
    assert (plan.demands("1"), plan.unread) == ({"Bagger": 0.5}, {})


@pytest.mark.parametrize(("work", "unread"), [("8 hrs", []), ("32 hrs", ["assigned work"])])
def test_work_that_the_units_do_not_explain_is_unread(work, unread):
    assignments = f"Task Name,Resource Name,Work,Units\nDig,Ann,{work},50%"
    plan = Read("ID,Name,Duration,Predecessors\n1,Dig,2 days,", assignments=assignments)
    assert [*plan.unread] == unread


def test_an_export_with_deadlines_is_told_how_to_leave_them_out(caplog):
    caplog.set_level("INFO", "islands")
    Read("ID,Duration,Predecessors,Resource Names,Deadline\n1,2,,Ann,2\n2,2,,Ann,2")
    assert 'leave them out with --column "activities.deadline="' in caplog.text
