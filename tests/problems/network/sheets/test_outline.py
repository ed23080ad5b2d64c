"""Summaries, however a sheet marks them."""

import pytest

from problems.core.errors import InputError
from problems.network.tables import read, write
from tests.problems.network.plan_files import Read


def sheet(header, cells, links=",,,,"):
    rows = zip("abcde", ("", "", "2", "3", "1"), links.split(","), cells.split(), strict=True)
    return f"ID,Duration,Predecessors,{header}\n" + "\n".join(map(",".join, rows))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Outline Level", "1 2 3 3 1"),
        ("Outline_Level", "0 1 4 4 0"),
        ("WBS", "1 1.1 1.1.1 1.1.10 2"),
        ("Outline Number", "1.0 1.1 1.1.2.1 1.1.3 10.0"),
        ("Parent", "- a b b -"),
    ],
)
def test_a_summary_has_children_and_no_duration(header, cells):
    plan = Read(sheet(header, cells))
    assert (plan.parents, plan.unread) == ([None, "a", "b", "b", None], {})
    assert plan.durations == [None, None, 2, 3, 1]
    assert read(write(plan.network), with_capacities=True) == plan.network


def test_flags_alone_give_an_outline_that_is_unread_where_it_binds():
    free = Read(sheet("Summary", "Yes Yes No No No"))
    assert (free.parents, free.unread) == ([None, "a", "b", "b", "b"], {})
    linked = Read(sheet("Summary", "Yes Yes No No No", ",,,,b"))
    assert (linked.parents, [*linked.unread]) == ([None, "a", "b", "b", "a"], ["outline"])


def test_the_codes_may_be_the_only_names():
    assert Read("WBS,Duration,Predecessors\n1,,\n1.1,2,\n1.2,1,1.1").parents == [None, "1", "1"]


@pytest.mark.parametrize(
    "text",
    [
        "ID,Duration,Predecessors,WBS\na,1,,1\nb,1,,1.1\nc,1,,1.1\nd,1,,1.1",
        "ID,Duration,Predecessors,Summary\na,1,,Dig the hole\nb,1,,Fill it",
        "ID,Duration,Predecessors\n1,1,\n1.1,1,",
    ],
    ids=["shared codes", "words", "dotted names"],
)
def test_what_is_no_outline_makes_no_summary(text):
    plan = Read(text)
    assert (set(plan.parents), plan.unread) == ({None}, {})


def test_the_resources_of_a_summary_are_unread():
    plan = Read("ID,Duration,Predecessors,Outline Level,Resources\n1,2,,1,Foreman\n2,2,,2,Crew")
    assert (plan.demands("2"), [*plan.unread]) == ({"Crew": 1}, ["resources of summaries"])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,1,,b\nb,1,,a", "a summary lies within itself"),
        ("a,1,,\nb,1,,a\nc,1,,z", "row 4, column 'Parent': unknown activity 'z'"),
        ("a,1,,\nb,,,a", "row 3, column 'Duration': expected a number, found an empty cell"),
        ("a,1,,\nb,1,a,a", "cycle"),
    ],
)
def test_a_fault_in_the_outline_is_named(rows, message):
    with pytest.raises(InputError, match=message):
        Read(f"ID,Duration,Predecessors,Parent\n{rows}")


def test_a_missing_level_is_not_guessed():
    with pytest.raises(InputError, match="row 3, column 'Outline Level': expected a level"):
        Read("ID,Duration,Predecessors,Outline Level\na,1,,1\nb,1,,\nc,1,,2")


def test_a_summary_whose_rows_are_hidden_keeps_its_duration():
    plan = Read("ID,Duration,Predecessors,Summary,Outline level\n1,5,,Yes,1\n2,2,1,No,1")
    assert (plan.durations, [*plan.unread]) == ([5, 2], ["empty summaries"])


def test_a_summarys_empty_duration_needs_no_unit(caplog):
    plan = Read("ID,Duration,Predecessors,Outline level\n1,,,1\n2,2 days,,2")
    assert (plan.durations, caplog.text) == ([None, 2], "")
