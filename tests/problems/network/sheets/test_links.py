"""Links as MS Project and P6 write them."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from problems.core.errors import InputError
from problems.network.activities import Link
from problems.network.predecessors import LinkParser, NamedLink, spelt_links
from problems.network.tables import read, write
from problems.tables.table import Record
from tests.problems.network.plan_files import Read

ROWS = "ID,Duration,Predecessors\n3,3 days,\n4,1 day,\nA10,2 days,\nDig out,1 day,\n"


@pytest.mark.parametrize(
    ("cell", "links"),
    [
        ("3FS+2d", [("3", "FS", 2)]),
        ("3SS-1 day", [("3", "SS", -1)]),
        ("4FF", [("4", "FF", 0)]),
        ("3SF+50%", [("3", "SF", 1.5)]),
        ("3FS+2 days?,4SS+1 wk", [("3", "FS", 2), ("4", "SS", 5)]),
        ("3FS+1,5 days;4", [("3", "FS", 1.5), ("4", "FS", 0)]),
        ("3FS+1,4", [("3", "FS", 1), ("4", "FS", 0)]),
        ("3ss + 4 hrs, 4FF", [("3", "SS", 0.5), ("4", "FF", 0)]),
        ("3SS+1d;3FF+2d", [("3", "FF", 2), ("3", "SS", 1)]),
        ("3 +2d", [("3", "FS", 2)]),
        ("A10: SS 5, 4: FF -1d", [("4", "FF", -1), ("A10", "SS", 5)]),
        ("Dig out (SS+1d)", [("Dig out", "SS", 1)]),
        ("3AA+2 Tage;4EE", [("3", "SS", 2), ("4", "FF", 0)]),
        ("3FD+2 jours", [("3", "FS", 2)]),
    ],
)
def test_a_link_has_its_kind_and_its_lag(cell, links):
    plan = Read(f'{ROWS}z,1 day,"{cell}"')
    assert (plan.links("z"), plan.unread) == (links, {})
    assert read(write(plan.network), with_capacities=True) == plan.network


@pytest.mark.parametrize("cell", ["3-1", "3+4", "3XS+1d", "3FS+2 fortnights", "5FS", "3FS+"])
def test_what_only_looks_like_a_link_is_refused(cell):
    with pytest.raises(InputError, match="row 6, column 'Predecessors': unknown predecessor"):
        Read(f"{ROWS}z,1 day,{cell}")


def test_a_name_goes_before_a_link_that_is_spelt_alike():
    plan = Read("activity,duration,predecessors\nA,1,\nASS,1,\nz,1,ASS")
    assert plan.links("z") == [("ASS", "FS", 0)]


def test_a_successor_keeps_its_kind_and_takes_a_share_of_the_row_that_lists_it():
    plan = Read("ID,Duration,Successors\n1,4,2SS+50%;3FF-1\n2,10,\n3,1,")
    assert (plan.links("2"), plan.links("3")) == ([("1", "SS", 2)], [("1", "FF", -1)])


def test_a_bare_successor_does_not_add_to_the_link_that_the_predecessors_spell_out():
    assert Read("ID,Duration,Predecessors,Successors\n1,4,,2\n2,1,1SS,").links("2") == [
        ("1", "SS", 0)
    ]


def test_the_details_of_p6_go_before_its_bare_ids():
    header = "Activity ID,Original Duration(d),Predecessors,Predecessor Details"
    plan = Read(f"{header}\nA1,5,,\nA2,5,A1,A1: SS 2")
    assert (plan.links("A2"), plan.unread) == ([("A1", "SS", 2)], {})


def test_a_share_of_an_activity_with_modes_stays_a_share():
    plan = Read("activity,mode,duration,predecessors\na,1,2,\na,2,6,\nb,1,1,aSS+50%")
    assert plan.network.activities[1].links == (Link(0, "SS", 0, Decimal("0.5")),)


@pytest.mark.parametrize(
    ("cell", "lag", "topic"),
    [
        ("3FS+2ed", 2, "elapsed lags"),
        ("3FS+28 edays", 20, "elapsed lags"),
        ("3FS+6 edays", 5, "elapsed lags"),
        ("3FS+12 ehrs", 1, "elapsed lags"),
        ("3FS+1d..4d", 1, "maximum lags"),
    ],
)
def test_a_lag_that_the_model_lacks_is_unread(cell, lag, topic):
    plan = Read(f"{ROWS}z,1 day,{cell}")
    assert (plan.links("z"), [*plan.unread]) == ([("3", "FS", lag)], [topic])
    assert plan.unread[topic].endswith(": 'z'")


def test_elapsed_time_is_exact_where_work_never_pauses():
    text = "ID,Duration,Predecessors\n1,2 edays,\n2,1 day,1FS+6 edays"
    plan = Read(text, settings={"workdays": "Mon-Sun", "hours": "00:00-24:00"})
    assert (plan.durations, plan.links("2"), plan.unread) == ([2, 1], [("1", "FS", 6)], {})


def test_the_successors_of_an_inactive_task_follow_its_predecessors():
    plan = Read("ID,Active,Duration,Predecessors\n1,Yes,1,\n2,No,5,1\n3,No,5,2\n4,Yes,1,3FS+2")
    assert (plan.durations, plan.links("4")) == ([1, 1], [("1", "FS", 0)])


NAMES = ["1", "1.2", "A-1", "FS", "cut, bend", "x SS", "2 days"]


@given(
    st.lists(
        st.builds(
            lambda *fields: NamedLink(*fields),
            st.sampled_from(NAMES),
            st.sampled_from(["FS", "SS", "FF", "SF"]),
            st.decimals(-99, 99, places=3).filter(bool) | st.just(Decimal(0)),
        ),
        unique=True,
    )
)
def test_any_list_reads_back_as_it_is_spelt(links):
    record = Record({"predecessors": spelt_links(links)}, "", 0)
    assert LinkParser(NAMES).links_in(record) == links


@pytest.mark.parametrize(
    ("duration", "lag", "unread"),
    [(4, "50%", []), ("", "50%", ["shares of summaries"]), (4, "50e%", ["elapsed lags"])],
)
def test_a_share_that_cannot_be_counted_is_unread(duration, lag, unread):
    rows = f"1,1,{duration},\n2,2,4,\n3,1,0,1SS+{lag}"
    assert [*Read(f"ID,Outline level,Duration,Predecessors\n{rows}").unread] == unread
