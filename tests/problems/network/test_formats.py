from contextlib import suppress

import pytest

from problems.core.errors import InputError
from problems.network.activities import Activity, Link, Resource
from problems.network.formats import parse
from problems.network.tables import read

PSPLIB = """\
****************************************
projects                      :  1
jobs (incl. supersource/sink ):  4
****************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        2          1           4
   3        1          1           4
   4        1          0
****************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
----------------------------------------
  1      1     0       0    0
  2      1     3       7    9
         2    11       2    4
  3      1     5       6    1
  4      1     0       0    0
****************************************
RESOURCEAVAILABILITIES:
  R 1  N 1
   12   25
****************************************
"""
MMLIB = (
    "\n".join(
        "\t".join(line.split()) if line[0] == " " else line for line in PSPLIB.splitlines()[2:]
    )
    .replace("RESOURCEAVAILABILITIES:", "\n RESOURCE AVAILABILITIES ")
    .replace("\n", "\r\n")
)
PATTERSON = "4\t2\n\n12\t25\n\n0 0 0 2 2\n  3\n3 7 9 1 4\n5 6 1 1 4\n0 0 0 0\n"


def network_in(text):
    return read(parse(text, "file"), with_capacities=True)


@pytest.mark.parametrize("text", [PSPLIB, MMLIB])
def test_modes_and_both_kinds_of_resource_are_read(text):
    network = network_in(text)
    assert network.resources == (Resource("R1", 12), Resource("N1", 25, renewable=False))
    assert network.activities[1][:2] == ("2", ((3, (7, 9)), (11, (2, 4))))
    assert network.predecessors == [(), (0,), (0,), (1, 2)]


@pytest.mark.parametrize("text", [PSPLIB, MMLIB, PATTERSON])
def test_comments_titles_and_trailing_text_change_nothing(text):
    lines = [f"{line} # a remark\n// another" for line in text.splitlines()]
    dressed = "\n".join(["A small project", "% by hand", *lines, "End of the file", "\x1a"])
    assert network_in(dressed) == network_in(dressed.replace("\n", "\r\n")) == network_in(text)


def test_a_patterson_activity_may_span_lines():
    network = network_in(PATTERSON)
    assert [(each.name, each.capacity) for each in network.resources] == [("R1", 12), ("R2", 25)]
    assert network.activities[2] == Activity("3", ((5, (6, 1)),), (Link(0),))
    assert network_in("2 0\n3 1 2\n4 0").predecessors == [(), (0,)]


@pytest.mark.parametrize("text", [PSPLIB, MMLIB, PATTERSON])
def test_no_cut_and_no_lost_line_gives_another_instance(text):
    whole, lines = network_in(text), text.splitlines(keepends=True)
    damaged = [text[:length] for length in range(len(text))]
    damaged += ["".join(lines[:at] + lines[at + 1 :]) for at in range(len(lines))]
    for remains in damaged:
        with suppress(InputError):
            assert network_in(remains) == whole


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (PSPLIB, "2   3\n", "2   9\n", "line 7: unknown successor 9"),
        (PSPLIB, "2   3\n", "2\n", "line 7: expected 2 successors, found 1"),
        (PSPLIB, "5       6    1", "5       6", "line 18: expected job 3, mode 1"),
        (PSPLIB, "11", "1l", "line 17: expected a whole number, found '1l'"),
        (PSPLIB, "  R 1  N 1\n   12", "  R 1  D 1\n   12", "doubly constrained"),
        (PSPLIB, PSPLIB, 2 * PSPLIB, "a second project"),
        (PATTERSON, "5 6 1 1 4", "5 6 1 1 0", "line 8: unknown successor 0"),
        (PATTERSON, "5 6 1 1 4", "5 6 1 1 1", "cycle: 1 -> 3 -> 1"),
        (PATTERSON, "4\t2", "5\t2", "ends early: it announces 5 activities"),
        (PATTERSON, "0 0 0 0\n", "0 0 0 0\n1 1 1 0\n", "line 10: more numbers follow"),
        (PATTERSON, PATTERSON, "4 2\n12 2S\n", "line 2: expected a whole number"),
        (PATTERSON, PATTERSON, "Dear planner", "expected a PSPLIB, MMLIB, Patterson or RanGen"),
    ],
    ids=lambda value: value[:24],
)
def test_a_fault_is_named(text, old, new, message):
    with pytest.raises(InputError, match=message):
        network_in(text.replace(old, new))


@pytest.mark.parametrize("text", [PSPLIB, PATTERSON])
def test_a_choice_of_another_instance_is_refused(text):
    assert parse(text, "j301_1.sm", "j301_1") == parse(text, "j301_1.sm")
    with pytest.raises(InputError, match="no instance 'j301_2': the file holds only one"):
        parse(text, "j301_1.sm", "j301_2")
