"""Earliest starts, deadlines, fixed starts, and work that has begun. 1 March 2027 is a Monday."""

import pytest

from problems.core.errors import InputError
from problems.network.tables import read, write
from tests.problems.network.plan_files import Read, dates, solved
from tests.support.instances import folder_of

BEGIN = {"begin": "2027-03-01"}
CONSTRAINED = "ID,Duration,Predecessors,Constraint Type,Constraint Date\n"


def limits(plan):
    return tuple(plan.each(field)[-1] for field in ("earliest", "deadline", "fixed"))


def test_limits_may_be_numbers_or_dates():
    header = "ID,Duration,Predecessors,Earliest start,Deadline,Fixed start\n"
    plan = Read(f"{header}1,1,,1.5,9,NA\n2,1,,2027-03-03,2027-03-08,2027-03-04", settings=BEGIN)
    assert [*map(plan.each, ("earliest", "deadline", "fixed"))] == [[1.5, 2], [9, 6], [None, 3]]
    assert read(write(plan.network), with_capacities=True) == plan.network


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("As Soon As Possible,ASAP", (None, None, None)),
        ("Start No Earlier Than,SNET,Start On or After", (5, None, None)),
        ("Finish No Earlier Than,FNET,Finish On or After", (4, None, None)),
        ("Start No Later Than,SNLT,Start On or Before", (None, 7, None)),
        ("Finish No Later Than,FNLT,Finish On or Before", (None, 6, None)),
        ("Must Start On,MSO,Start On,Mandatory Start", (None, None, 5)),
        ("Must Finish On,MFO,Finish On,Mandatory Finish", (None, None, 4)),
    ],
)
def test_a_constraint_becomes_a_limit(names, expected):
    for name in names.split(","):
        plan = Read(f"{CONSTRAINED}1,2 days,,{name},Mon 3/8/27", settings=BEGIN)
        assert (limits(plan), plan.unread) == (expected, {})


@pytest.mark.parametrize(
    ("cells", "topic"),
    [
        ("As Late As Possible,NA", "constraints as late as possible"),
        ("Whenever,2027-03-08", "unknown constraints"),
        ("Must Start On,NA", "incomplete constraints"),
        (",2027-03-08", "incomplete constraints"),
    ],
)
def test_another_constraint_is_unread(cells, topic):
    plan = Read(f"{CONSTRAINED}1,2,,{cells}", settings=BEGIN)
    assert (limits(plan), [*plan.unread]) == ((None, None, None), [topic])


def test_the_tighter_of_two_deadlines_counts():
    text = "ID,Duration,Predecessors,Deadline,Constraint Type,Constraint Date\n1,2,,9,FNLT,7"
    assert limits(Read(text)) == (None, 7, None)


def test_the_results_of_a_critical_path_are_no_limits():
    header = "ID,Duration,Predecessors,Earliest start,Earliest finish,Latest finish"
    plan = Read(f"{header}\n1,2,,1,3,3")
    assert (limits(plan), len(plan.unread)) == ((None, None, None), 3)


def test_begun_work_reaches_from_its_actual_start_to_its_finish():
    plan = Read(
        """
        ID,Duration,Predecessors,Start,Finish,Actual Start,Actual Finish,% Complete
        1,2,,2027-03-01,2027-03-04,2027-03-01,2027-03-04,100%
        2,3,1,2027-03-03,2027-03-05,NA,NA,40%
        3,1,2,2027-03-08,2027-03-08,NA,NA,0%
        """
    )
    assert (plan.each("begun"), plan.durations, plan.unread) == ([0, 2, None], [4, 3, 1], {})


def test_p6_marks_its_actual_dates_and_its_constraints():
    plan = Read(
        """
        Activity ID,Original Duration,Predecessors,Start,Finish
        A1,2d,,01-Mar-27 A,03-Mar-27 A
        A2,1d,A1,04-Mar-27*,04-Mar-27
        """
    )
    assert (plan.each("begun"), plan.durations, plan.unread) == ([0, None], [3, 1], {})


@pytest.mark.parametrize(("share", "unread"), [("0%", []), ("30%", ["% Complete"])])
def test_progress_without_a_start_is_unread(share, unread):
    assert [*Read(f"ID,Duration,Predecessors,% Complete\n1,2,,{share}").unread] == unread


def test_a_link_into_work_under_way_is_unread_while_its_predecessor_can_move():
    plan = Read("ID,Duration,Predecessors,Actual start\n1,2,,\n2,5,1FF,0\n3,1,2,1")
    assert plan.unread["links into work under way"].endswith(": '2'")


def test_a_finish_before_the_start_is_refused():
    with pytest.raises(InputError, match="row 2, column 'Actual finish': this is before"):
        Read("ID,Duration,Predecessors,Actual start,Actual finish\n1,2,,4,3")


@pytest.mark.parametrize(
    ("constraint", "moment"),
    [
        ("ASAP,NA", "03-05 16:00"),
        ("SNET,2027-03-08", "03-08 08:00"),
        ("MSO,2027-03-08", "03-08 08:00"),
        ("MFO,2027-03-05", "03-05 16:00"),
    ],
)
def test_a_milestone_is_dated_on_the_side_of_the_weekend_that_keeps_its_limit(constraint, moment):
    folder = folder_of({"activities": f"{CONSTRAINED}1,5,,,\n2,0,1,{constraint}"})
    assert dates(solved(folder, settings=BEGIN))["2"] == (moment, moment)
