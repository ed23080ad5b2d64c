import re

import pytest

from problems.core import catalogue
from problems.core.errors import InputError
from problems.network.activities import Activity, Link
from problems.network.tables import read, write
from problems.tables.loading import load_tables
from tests.support.instances import folder_of

HEADER = "activity,duration,predecessors,crew\n"
MODES = "activity,mode,duration,predecessors,crew\n"
CREW = "resource,capacity\ncrew,4"


def network_of(activities, resources=CREW, with_capacities=True):
    texts = {"activities": activities, "resources": resources}
    folder = folder_of({name: text for name, text in texts.items() if text})
    tables = load_tables(catalogue.find("project" if with_capacities else "levelling"), folder)
    return read(tables, with_capacities=with_capacities)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("007 7", (0, 1)),
        ("007,7;", (0, 1)),
        ("7; 7 ,007", (0, 1)),
        ("dig out, 7", (1, 2)),
        ("cut, bend", (3,)),
        ("cut, bend; dig out\n007", (0, 2, 3)),
        ("-", ()),
        ("0", ()),
        ("Dig  Out;7FS", (1, 2)),
    ],
)
def test_predecessors_are_split_no_further_than_to_names(cell, expected):
    network = network_of(f'{HEADER}007,1,,1\n7,1,,\ndig out,1,,1\n"cut, bend",1,,1\nz,1,"{cell}",1')
    assert network.activities[-1].predecessors == expected
    assert read(write(network), with_capacities=True) == network


def test_a_list_that_became_a_decimal_is_restored_if_only_one_fits(caplog):
    network = network_of(f"{HEADER}1,1,,1\n20,1,,1\n3,1,1.2,1")
    assert network.activities[2].predecessors == (0, 1)
    assert "1.2 is read as 1 and 20" in caplog.text


@pytest.mark.parametrize(
    ("yes", "no"), [("Y", "N"), ("TRUE", "0.0"), ("x", "Non-renewable"), ("ja", "nein")]
)
def test_yes_and_no_have_many_spellings(yes, no):
    resources = f"resource,capacity,renewable\ncrew,4,{yes}\ncash,4,{no}"
    network = network_of("activity,duration,predecessors,crew,cash\na,1,,1,1", resources)
    assert [resource.renewable for resource in network.resources] == [True, False]


def test_modes_go_by_their_numbers_and_share_their_predecessors():
    network = network_of(f"{MODES}b,2,5,a,1\na,,1,,1\nb,1,3,,2.5")
    assert network.activities[0] == Activity("b", ((3, (2.5,)), (5, (1,))), (Link(1),))


def test_a_column_of_words_is_a_remark_and_one_of_figures_a_resource(caplog):
    network = network_of("activity,duration,predecessors,note,Crew\na,1,,wet,2", None, False)
    assert [resource.name for resource in network.resources] == ["Crew"]
    assert not caplog.records


@pytest.mark.parametrize(
    ("activities", "resources", "message"),
    [
        (f"{HEADER}a,1,c,1\nb,1,a,1\nc,1,b,1\nd,1,c,1", CREW, "cycle: a -> b -> c -> a"),
        (f"{HEADER}a,1,a,1", CREW, "cycle: a -> a"),
        (
            f"{HEADER}Dig,1,,1\nb,1,digs,1",
            CREW,
            "row 3, column 'predecessors': unknown predecessor 'digs': did you mean 'Dig'?",
        ),
        (f"{HEADER}dig out,1,,1\nb,1,dig uot,1", CREW, "'dig uot': did you mean 'dig out'?"),
        (f"{HEADER}a,1,,1\na,2,,1", CREW, "'a' is already in row 2"),
        (f"{HEADER}1,1,,1\n2,1,,1\n20,1,,1\n3,1,1.2,1", CREW, "may have been 1,2 or 1,20"),
        (f"{HEADER}1,1,,1\n2,1,2027-02-01,1", CREW, "if a list has become this date"),
        (f"{HEADER}1,1,,1\n200,1,,1\n2,1,1200,1", CREW, "if a list has become this number"),
        (f"{HEADER}1,1,,1\n2,1,1SS+2x,1", CREW, "expected a link such as 3FS+2d"),
        (f"{HEADER}a,-1,,1", CREW, "column 'duration': expected a number from 0"),
        (f"{HEADER}a,1,,-1", CREW, "column 'crew': expected a number from 0"),
        (f"{HEADER}a,1000000000,,1\nb,1,,1", CREW, "periods of work pass the limit"),
        (f"{MODES}a,1,1,,1\na,3,1,,1", CREW, "has a mode 3 but no mode 2"),
        (f"{MODES}a,1,1,,1\nb,1,1,,1\nc,1,1,a,1\nc,2,1,b,1", CREW, "different predecessors"),
        (f"{HEADER}a,1,,1", "resource,capacity\ncrews,4", "the resource 'crews' has no column"),
        (f"{HEADER}a,1,,1", f"{CREW}\ncrane,1", "the resource 'crane' has no column"),
        (f"{HEADER}a,1,,1", f"{CREW}\nCREW,1", "the resource 'CREW' has no column"),
        (f"{HEADER}a,1,,1", "resource,capacity,renewable\ncrew,4,often", "expected yes or no"),
        (f"{HEADER}a,1,,1", f"{CREW}\nmode,1", "'mode' already names another column"),
    ],
)
def test_a_fault_is_named(activities, resources, message):
    with pytest.raises(InputError, match=re.escape(message)):
        network_of(activities, resources)
