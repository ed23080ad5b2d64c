"""Resources that are assigned by name, and capacities that change."""

from decimal import Decimal

import pytest

from problems.core.errors import InputError
from problems.network.tables import read, write
from tests.problems.network.plan_files import Read, solved
from tests.support.instances import folder_of

HEADER = "ID,Duration,Predecessors,Resource Names\n"
NAMED = "ID,Name,Duration,Predecessors\n1,Dig,1,\n2,Test,1,\n3,Pour,1,\n4,Test,1,\n"


@pytest.mark.parametrize(
    ("cell", "demands"),
    [
        ("Digger[200%];Crew", {"Digger": 2, "Crew": 1}),
        ("Digger[50%],Crew[1,5]", {"Digger": 0.5, "Crew": 1.5}),
        ("Crew[1,000%], Digger [2]", {"Crew": 10, "Digger": 2}),
        ("Smith, Ann;Crew", {"Smith, Ann": 1, "Crew": 1}),
        ("Crew (50%), 2 x Digger, Crane x3", {"Crew": 0.5, "Digger": 2, "Crane": 3}),
        ("Crane 2,crane  2", {"Crane 2": 2}),
        ("Fixed;Parent", {"Fixed": 1, "Parent": 1}),
    ],
)
@pytest.mark.parametrize("problem", ["project", "levelling"])
def test_resources_are_listed_with_their_units(cell, demands, problem):
    plan = Read(f'{HEADER}1,1,,"{cell}"\n2,1,,', problem)
    assert (plan.demands("1"), plan.demands("2"), plan.unread) == (demands, {}, {})
    assert read(write(plan.network), with_capacities=problem == "project") == plan.network


def test_a_resource_without_a_capacity_has_one(caplog):
    resources = "Name,Max Units\nCrew,300%\nDigger,\nSpare,5"
    plan = Read(f"{HEADER}1,1,,crew;Digger;Diger", resources=resources)
    assert plan.capacities == {"Crew": 3, "Digger": 1, "Diger": 1}
    assert "lacks 'Diger', so we take a capacity of 1: did you mean 'Digger'?" in caplog.text


def test_more_units_than_there_are_is_refused_by_name():
    with pytest.raises(InputError, match="Digger"):
        solved(folder_of({"activities": f"{HEADER}1,1,,Digger[200%]"}))


def test_materials_and_costs_are_no_limit():
    resources = "Name,Type,Max Units\nCrew,Work,1\nSand,Material,\nTravel,Cost,"
    plan = Read(f"{HEADER}1,1,,Crew;Sand[10];Travel[$100.00]", resources=resources)
    assert (plan.capacities, plan.unread) == ({"Crew": 1}, {})


@pytest.mark.parametrize(
    ("cell", "topic"),
    [
        ("Sand[10 tons]", "materials"),
        ("2 Joiners", "resource names"),
        ("Crew (2)", "resource names"),
        ("Ann & Bob", "resource names"),
    ],
)
def test_a_doubtful_entry_is_unread(cell, topic):
    assert [*Read(f"{HEADER}1,1,,{cell}").unread] == [topic]


def test_the_table_of_resources_settles_the_doubt():
    resources = "resource,capacity\nJoiners,4\nR&D,1"
    plan = Read(f"{HEADER}1,1,,2 Joiners;R&D", resources=resources)
    assert (plan.demands("1"), plan.unread) == ({"Joiners": 2, "R&D": 1}, {})


def test_a_column_of_figures_called_resources_is_still_a_demand():
    assert Read("ID,Duration,Predecessors,Resources\n1,1,,3", "levelling").demands("1") == {
        "Resources": 3
    }


def test_a_resource_may_still_be_called_like_a_limit():
    plan = Read("ID,Duration,Predecessors,fixed\n1,1,,2", resources="resource,capacity\nfixed,3")
    assert (plan.demands("1"), plan.each("fixed")) == ({"fixed": 2}, [None])


def test_assignments_to_tasks_of_one_name_go_by_their_order():
    rows = "Task Name,Resource Name,Units\nTest,Ann,100%\nTest,Bob,50%\nPour,Ann,1\nTest,Ann,1"
    plan = Read(NAMED, assignments=rows)
    assert [*map(plan.demands, "1234")] == [{}, {"Ann": 1, "Bob": 0.5}, {"Ann": 1}, {"Ann": 1}]


def test_an_assignment_that_may_mean_two_tasks_is_refused():
    with pytest.raises(InputError, match="row 2, column 'Task Name': 2 tasks are called 'Test'"):
        Read(NAMED, assignments="Task Name,Resource Name\nTest,Ann")


def test_assignments_that_repeat_the_lists_count_once():
    text = "ID,Name,Duration,Predecessors,Resources\n1,Test,1,,\n2,Test,1,,Ann"
    plan = Read(text, assignments="Task Name,Resource Name\nTest,Ann")
    assert (plan.demands("1"), plan.demands("2")) == ({}, {"Ann": 1})


def test_availability_counts_whole_days_and_may_be_open():
    rows = "resource,from,to,capacity\ncrew,2027-03-03,2027-03-08,0\nCrew,2027-04-01,,2.5"
    plan = Read(f"{HEADER}1,3,,Crew", settings={"begin": "2027-03-01"}, availability=rows)
    assert plan.network.resources[0].availability == ((2, 6, 0), (23, None, Decimal("2.5")))
    assert read(write(plan.network), with_capacities=True) == plan.network


def test_work_waits_until_its_resource_is_available():
    tables = {
        "activities": f"{HEADER}1,3,,Crew",
        "availability": "resource,from,to,capacity\nCrew,2,6,0",
    }
    assert solved(folder_of(tables)).value == 9


def test_levelling_does_not_read_availability():
    rows = "resource,from,to,capacity\nCrew,2,6,0"
    assert [*Read(f"{HEADER}1,3,,Crew", "levelling", availability=rows).unread] == ["capacity"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Crew,0,5,1\nCrew,4,6,0", "row 3, column 'from': this overlaps the time in row 2"),
        ("Crew,5,2,1", "row 2, column 'to': this is before the start"),
        ("Crew,0,1,1\nCrow,0,5,1", "unknown resource 'Crow': did you mean 'Crew'"),
    ],
)
def test_a_fault_in_the_availability_is_placed(rows, message):
    with pytest.raises(InputError, match=message):
        Read(f"{HEADER}1,3,,Crew", availability=f"resource,from,to,capacity\n{rows}")
