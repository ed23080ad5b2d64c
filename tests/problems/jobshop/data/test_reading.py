"""Shops as planners keep them, and what is refused."""

from logging import INFO, WARNING
from pathlib import Path

import pytest

import islands
from islands.run.request import read_request
from problems.core.errors import InputError
from problems.tables.reading import Reading
from tests.problems.public import public_files
from tests.support import command
from tests.support.instances import folder_of

TWO_JOBS = "job,machine,duration\nA,X,3\nA,Y,2\nB,X,4"
NUMBERED = "job,machine,duration\n1,1,3\n1,2,2\n2,1,4"


def problem_in(columns=None, **texts):
    reading = Reading(columns=columns or {})
    return read_request("jobshop", folder_of(texts), "auto", {}, reading).problem


def routes_of(problem):
    return {
        job.name: " ".join(
            "|".join(f"{each.machine}:{each.duration}" for each in step.alternatives)
            for step in job.route
        )
        for job in problem.instance.jobs
    }


@pytest.mark.parametrize(
    ("texts", "route"),
    [
        ({"operations": "Job,Op,Machine,Time\nA,20,Z,1\nA,10,X,2\nA,10,Y,3"}, "X:2|Y:3 Z:1"),
        (
            {"operations": "Job,Op,Machine,Time\nA,Cut,X,2\nA,Cut,Y,3\nA,Bend,Z,1\nA,Cut,X,4"},
            "X:2|Y:3 Z:1 X:4",
        ),
        ({"operations": "Job,Operation,Machine,Time\nA,Cut,X,2\nA,Bend,X,3"}, "X:2 X:3"),
        ({"operations": "Job,Machine,Time\nA,X; Y,2\nA,X/Y,3\nA,Q/A,1"}, "X:2|Y:2 X:3|Y:3 Q/A:1"),
        ({"operations": "Job,Step,M1,M2,M3\nA,1,2,3,\nA,2,,,1"}, "M1:2|M2:3 M3:1"),
        ({"operations": "Job,Cut,Weld,Paint\nA,2,,1"}, "Cut:2 Paint:1"),
        ({"operations": "Job,Machine,Setup,Run time,Qty\nA,X,5,2,10"}, "X:25"),
        ({"operations": "Job,Machine,Setup,Time\nA,X,5,2", "jobs": "Job,Quantity\nA,3"}, "X:11"),
        (
            {"routings": "Product,Machine,Time\nBolt,X,2", "orders": "Order,Product,Qty\nA,Bolt,4"},
            "X:8",
        ),
        (
            {
                "operations": "Job,Op,Work centre,Time\nA,1,turning,2\nA,1,L2,1\nA,2,L1,3",
                "machines": "Machine,Work centre\nL1,Turning\nL2,Turning",
            },
            "L1:2|L2:1 L1:3",
        ),
        (
            {"Processing Time": "order,O1,O2\nA,4,5", "Machines Sequence": "order,O1,O2\nA,2,1"},
            "2:4 1:5",
        ),
        ({"times": "Job,M1,M2\nA,4,5", "machines": "Job,Op 1,Op 2\nA,M2,M1"}, "M2:5 M1:4"),
        ({"times": "Job,M1,M2\nA,4,5", "machines": "Job,Op 1,Op 2\nA,2,1"}, "2:5 1:4"),
        ({"times": "Job,Cut,Weld\nA,4,5", "jobs": "Job,Due,Qty\nA,3,2"}, "Cut:8 Weld:10"),
        ({"operations": "Job,Step,M1,M2,M3\nA,1,2,0,3\nA,2,0,1,0"}, "M1:2|M3:3 M2:1"),
        ({"operations": "Job,Operation,M1,M2\nA,1,2,3"}, "M1:2|M2:3"),
        ({"operations": "Job,Machine 1,Time 1,Machine 2,Time 2\nA,Y,3,X,4"}, "Y:3 X:4"),
        ({"operations": "Job,T1,M1,T2,M2,T3,M3\nA,3,2,4,1,,"}, "2:3 1:4"),
        (
            {"operations": "Job,Op 1 machine,Time 1 (min),Op 2 machine,Time 2 (h)\nA,X,3,Y,1"},
            "X:3 Y:60",
        ),
        ({"operations": "Job,Op,M1,T1,M2,T2\nA,1,X,3,Y,4\nA,2,Y,1,-,-"}, "X:3|Y:4 Y:1"),
        ({"operations": "Job,Machine,Time\nA,X or Y,2\nA,Any,1"}, "X:2|Y:2 X:1|Y:1"),
        ({"operations": "Job,Machine,Run (min/lot)\nA,X,7", "jobs": "Job,Qty\nA,4"}, "X:7"),
        ({"operations": "Job,Machine,Run (min/100)\nA,X,300", "jobs": "Job,Qty\nA,1"}, "X:3"),
    ],
)
def test_a_route_is_read_in_each_layout(texts, route):
    problem = problem_in(**texts)
    assert (routes_of(problem), problem.unread) == ({"A": route}, ())


@pytest.mark.parametrize(
    "machines",
    ["Machine,Count\nX,3", "Work centre,Machines\nX,3\nY,1", "Work centre,Stations\nX,3\nY,1"],
)
def test_stations_are_counted(machines):
    assert problem_in(operations=TWO_JOBS, machines=machines).instance.machines == {"X": 3, "Y": 1}


@pytest.mark.parametrize(
    "machines",
    [
        "Machine,Centre\nX,Turn\nY,Turn\nY,Mill",
        "Machine,Centre\nX,Turn\nY,Turn; Mill",
        "Work centre,Machines\nTurn,X; Y\nMill,Y",
    ],
)
def test_a_machine_may_be_in_several_centres(machines):
    problem = problem_in(operations="job,machine,time\nA,Turn,1\nA,Mill,2", machines=machines)
    assert (routes_of(problem), problem.unread) == ({"A": "X:1|Y:1 Y:2"}, ())


def test_numbered_machines_are_not_taken_for_counts():
    machines = "Machines,Type\n1,Saw\n2,Drill"
    problem = problem_in(operations="job,machine,time\nA,1,1\nA,2,2", machines=machines)
    assert problem.instance.machines == {"1": 1, "2": 1}


def test_tables_without_rows_hold_no_rule():
    problem = problem_in(operations=TWO_JOBS, jobs="job,due", downtime="machine,from,to")
    assert (routes_of(problem), problem.unread) == ({"A": "X:3 Y:2", "B": "X:4"}, ())


TWO_PARTS = "Order,Part,Op,Machine,Time\nO1,Bolt,10,X,1\nO1,Cart,10,Y,2"


def test_the_parts_of_an_order_are_no_alternatives():
    with pytest.raises(InputError, match=r'row 3, .*--column operations.job="Order\+Part"'):
        problem_in(operations=TWO_PARTS)


def test_each_part_of_an_order_may_be_made_a_job():
    problem = problem_in({"operations.job": "Order+Part"}, operations=TWO_PARTS)
    assert routes_of(problem) == {"O1 Bolt": "X:1", "O1 Cart": "Y:2"}


ASSEMBLED = "Product,Machine,Time,Parent\nBolt,X,1,Cart\nCart,Y,2,"


def test_a_parent_may_be_a_product_that_has_one_order():
    jobs = problem_in(operations=ASSEMBLED, orders="Order,Product\nO1,Bolt\nO2,Cart").instance.jobs
    assert [job.parent for job in jobs] == ["O2", ""]


@pytest.mark.parametrize(
    ("texts", "warning"),
    [
        ({"operations": "job,operation,machine,time\nA,Mill,X,3\nA,Mill,Y,2"}, "are alternatives"),
        ({"operations": "job,op code,machine,time\nA,70,X,3\nA,30,Y,2"}, "order of 'op code'"),
        ({"operations": "job,machine,time\nA,M1/M2,3\nB,M1,1"}, "'M1/M2' for one machine"),
        ({"times": "job,M1,M2\nA,4,5", "machines": "job,M1,M2\nA,2,1"}, "times are by machine"),
        ({"operations": "job,machine,time,alt machine\nA,M1,3,M2"}, "taken to last as long there"),
        (
            {
                "operations": "job,machine,time,family\nA,X,1,red\nB,X,1,blue",
                "setups": "family,setup\nred,5\nbleu,2",
            },
            "no setup is given for 'blue'",
        ),
        ({"operations": TWO_JOBS, "Setups Paint": "from,A,B\nA,0,2\nB,3,0"}, "on every machine"),
        (
            {
                "operations": "job,machine,time,family\nA,X,1,red\nB,X,1,\nC,X,1,blue",
                "setups": "from,red,blue\nred,0,3\nblue,4,0",
            },
            "row 3: 'B' has no family on 'X'",
        ),
    ],
)
def test_a_reading_that_rests_on_little_gets_a_warning(texts, warning, caplog):
    problem_in(**texts)
    assert any(warning in each.getMessage() for each in caplog.records if each.levelno >= WARNING)


def test_a_job_may_have_its_columns_in_the_rows_of_its_operations():
    problem = problem_in(
        operations="Order,Machine,Time,Due date,Release,Weight,Weight (kg),Parent\n"
        "A,X,3,9,1,2,50,b\nA,Y,2,,1,,50,\nB,X,4,-1,,,70,"
    )
    details = [(job.release, job.due, job.weight, job.parent) for job in problem.instance.jobs]
    assert details == [(1, 9, 2, "B"), (0, -1, 1, "")]
    assert (problem.objective.name, problem.unread) == ("tardiness", ("operations.Weight (kg)",))


@pytest.mark.parametrize(
    ("texts", "unread"),
    [
        ({"operations": "Job,Machine,Time,Due\nA,X,3,5\nA,Y,2,9"}, "operations.Due"),
        ({"operations": TWO_JOBS, "jobs": "Job,Due,Weight (kg)\nA,3,8\nB,3,9"}, "jobs.Weight (kg)"),
        ({"operations": TWO_JOBS, "shifts": "Machine,From,To\nX,0,8\nY,0,8"}, "shifts.csv"),
        ({"operations": TWO_JOBS, "old": "Job,Machine,Start,End\nA,X,0,3\nB,Y,3,7"}, "old.csv"),
        ({"operations": "Job,Machine,Time,Release\nA,X,3,\nA,Y,2,9"}, "operations.Release"),
        ({"operations": "Job,Machine,Time,Due\nA,X,3,\nA,Y,2,9\nA,X,1,"}, "operations.Due"),
        ({"operations": "Order,Part,Machine,Time\nO,Bolt,X,3\nO,Cart,Y,2"}, "operations.Part"),
        ({"operations": NUMBERED, "transport": "from,1,2\n1,0,2\n2,3,0"}, "transport.csv"),
        ({"operations": NUMBERED, "breaks": "machine,from,to,time\n1,1,2,1"}, "breaks.csv"),
    ],
)
def test_what_may_mean_something_else_is_unread(texts, unread):
    problem = problem_in(**texts)
    assert (problem.unread, problem.instance.downtime) == ((unread,), {})


@pytest.mark.parametrize(
    ("texts", "on_x", "on_y"),
    [
        ({"setups": "from,to,duration\nA,B,5\nB,A,1"}, 5, 5),
        ({"changeovers": ",A,B\nA,0,5\nB,1,0"}, 5, 5),
        ({"setups": "machine,from,to,duration\n,A,B,5\nY,A,B,0"}, 5, 0),
        ({"setups": "machine,from,A,B\nX,A,0,5\nX,B,1,0\nY,A,0,7"}, 5, 7),
        ({"Setups M1": "from,A,B\nA,0,5\nB,1,0"}, 5, 0),
        ({"setups": "from,red,blue\nred,0,5\nblue,1,0", "jobs": "job,Colour\nA,red\nB,blue"}, 5, 5),
        ({"setups": "from,to,time\nred,blue,5", "jobs": "job,family\nA,red\nB,blue"}, 5, 5),
    ],
)
def test_changeovers_are_read_in_each_layout(texts, on_x, on_y):
    x = "M1" if "Setups M1" in texts else "X"
    problem = problem_in(operations=TWO_JOBS.replace("X", x) + "\nB,Y,1", **texts)
    one, other = (job.route[0].alternatives[0].family for job in problem.instance.jobs)
    times = [problem.instance.changeover(machine, one, other) for machine in (x, "Y")]
    assert (times, problem.unread) == ([on_x, on_y], ())


def test_flags_beside_a_column_of_starts_are_no_fixed_starts():
    problem = problem_in(operations="job,machine,time,fixed,start\nA,X,1,1,4\nB,Y,1,0,9")
    assert [job.route[0].fixed for job in problem.instance.jobs] == [None, None]
    assert problem.unread == ("operations.fixed", "operations.start")


def test_a_machines_changeover_goes_before_that_of_its_centre_or_its_list():
    instance = problem_in(
        operations="job,machine,time\nA,Turn,1\nB,Turn,1",
        machines="machine,centre\nX,Turn\nY,Turn",
        setups="machine,from,to,time\nTurn,A,B,3\nX,A,B,1\nX; Y,B,A,7",
    ).instance
    times = [instance.changeover(machine, *pair) for pair in ("AB", "BA") for machine in "XY"]
    assert times == [1, 3, 7, 7]


def test_orders_that_are_only_products_keep_their_changeovers():
    instance = problem_in(
        routings="product,machine,time\nBolt,X,1\nCart,X,2",
        orders="product,qty\nBolt,2\nBolt,3\nCart,1",
        setups="from,Bolt,Cart\nBolt,0,2\nCart,3,0",
    ).instance
    families = [job.route[0].alternatives[0].family for job in instance.jobs]
    assert (families, instance.changeover("X", "Cart", "Bolt")) == (["Bolt", "Bolt", "Cart"], 3)


def test_all_machines_may_be_down():
    instance = problem_in(operations=TWO_JOBS, downtime="machine,from,to\nAll,1,2").instance
    assert instance.downtime == {"X": ((1, 2),), "Y": ((1, 2),)}


def test_changeovers_that_name_no_family_are_unread():
    problem = problem_in(operations=TWO_JOBS, setups="from,to,duration\nAny,Any,4")
    assert problem.unread == ("setups.from", "setups.to", "setups.duration")


def test_downtime_and_changeovers_may_name_a_centre_or_a_machine_that_no_operation_does():
    instance = problem_in(
        operations="job,machine,duration\nA,Turning,3\nB,Turning,4",
        machines="machine,centre\nL1,Turning\nL2,Turning",
        maintenance="Machine,Start,Duration\nTurning,10,2\nl2,0,1",
        setups="machine,from,to,duration\nTurning,A,B,2",
    ).instance
    assert instance.downtime == {"L1": ((10, 12),), "L2": ((0, 1), (10, 12))}
    assert [instance.changeover(each, "A", "B") for each in ("L1", "L2")] == [2, 2]


def test_names_come_back_beside_their_operations_whichever_alternative_is_taken():
    text = "Job,Op,Machine,Time,Description\nA,10,X,9,Cut\nA,10,Y,1,Cut\nA,20,X,1,Bend"
    result = islands.solve("jobshop", folder_of({"operations": text}), epochs=1, workers=1)
    assert result.schedule["Description"].to_pylist() == ["Cut", "Bend"]
    assert [*map(str, result.schedule["Op"].to_pylist())] == ["10", "20"]


@pytest.mark.parametrize(
    "recipe",
    ["", "machines=3 families=6 due=1.5 downtime=0.05", "jobs=3 families=9 releases=1 visits=0.3"],
)
def test_generated_tables_are_read_without_a_note(recipe, caplog):
    settings = [word for each in recipe.split() for word in ("--set", each)]
    command.run("generate", "jobshop", "--out", "shop", *settings)
    with caplog.at_level(INFO, "islands"):
        problem = read_request("jobshop", Path("shop"), "auto", {}).problem
    assert (caplog.messages, problem.unread) == ([], ())


@pytest.mark.parametrize(
    ("columns", "rows", "route"),
    [
        ("Time,Alt machine", "M1,2,M2\nA,M3,1,", "M1:2|M2:2 M3:1"),
        ("Time,Alternative machine,Alt time", "M1,2,M2,3\nA,M2,1,m1,", "M1:2|M2:3 M2:1|M1:1"),
        ("Time,Alt. work centre,Alt run time", "M1,2,M2; M3,3\nA,M1,1,-,0", "M1:2|M2:3|M3:3 M1:1"),
        ("Time (min),Alt machine,Alt time (h)", "M1,2,M2,1", "M1:2|M2:60"),
        ("Minutes,Alt machine,Alt hours", "M1,2,M2,1", "M1:2|M2:60"),
        ("Time,Alt machine 1,Alt time 1,Alt machine 2,Alt 2 time", "1,2,2,3,3,4", "1:2|2:3|3:4"),
        ("Op,Time,Alt machine", "M1,20,2,M2\nA,M2,10,1,M3", "M2:1|M3:1 M1:2|M2:2"),
        ("Time,Alt machine", "M1,2,M1", "M1:2"),
        ("Setup,Time,Qty,Alt machine,Alt time", "M1,5,2,10,M2,3", "M1:25|M2:35"),
        ("Setup,Time,Alt machine,Alt setup", "M1,5,2,M2,0", "M1:7|M2:2"),
        ("Time,Alt machine,Alt time,Alt setup", "M1,2,M2,3,4", "M1:2|M2:7"),
        ("Run (min/100),Qty,Alt machine,Alt run (min/100)", "M1,2,300,M2,3", "M1:6|M2:9"),
        ("Setup,Time,Qty,Total,Alt machine,Alt time", "M1,5,20,10,25,M2,30", "M1:25|M2:35"),
    ],
)
def test_an_alternative_may_stand_in_the_row_of_its_operation(columns, rows, route):
    problem = problem_in(operations=f"Job,Machine,{columns}\nA,{rows}")
    assert (routes_of(problem), problem.unread) == ({"A": route}, ())


def test_an_alternative_has_the_rest_of_its_row_and_follows_each_order():
    instance = problem_in(
        routings="Product,Machine,Time,Transfer,Alt machine\nBolt,M1,2,1,Turning",
        orders="Order,Product,Qty\nA,Bolt,2\nB,Bolt,3",
        machines="Machine,Centre\nM1,Turning\nM2,Turning",
    ).instance
    assert [job.route[0].alternatives for job in instance.jobs] == [
        (("M1", time, "", 1), ("M2", time, "", 1)) for time in (4, 6)
    ]


@pytest.mark.parametrize(
    ("columns", "row", "route", "unread"),
    [
        ("Alt machine,Alt time", "Yes,3", "M1:2", ("Alt machine", "Alt time")),
        ("Alt machine", "0", "M1:2", ("Alt machine",)),
        ("Alt time", "3", "M1:2", ("Alt time",)),
        ("Alt machine,Alt machine 4", "M2,3", "M1:2|M2:2", ("Alt machine 4",)),
    ],
)
def test_what_is_no_alternative_is_unread(columns, row, route, unread):
    problem = problem_in(operations=f"Job,Machine,Time,{columns}\nA,M1,2,{row}")
    assert routes_of(problem) == {"A": route}
    assert problem.unread == tuple(f"operations.{each}" for each in unread)


@pytest.mark.parametrize(
    "names",
    [
        ("downtime", "maintenance"),
        ("outages", "Planned maintenance"),
        ("Downtime", "Downtime 2"),
        ("Downtime March", "Downtime week 14"),
    ],
)
def test_the_sheets_of_downtime_add_up(names):
    parts = "machine,from,to,Reason\nX,1,2,Oil", "Machine,Start,Duration,Reason\nX,5,1,Belt\nY,0,3,"
    folder = folder_of({"operations": TWO_JOBS, **dict(zip(names, parts, strict=True))})
    problem = read_request("jobshop", folder, "auto", {}).problem
    assert (problem.instance.downtime, problem.unread) == (
        {"X": ((1, 2), (5, 6)), "Y": ((0, 3),)},
        (),
    )
    assert islands.solve("jobshop", folder, epochs=1, workers=1, out="run").value == 10


@pytest.mark.parametrize(
    ("sheets", "unread"),
    [({"maintenance.csv": ""}, ()), ({"downtime": "downtime"}, ("maintenance.csv",))],
)
def test_one_sheet_of_downtime_may_be_left_out_or_chosen(sheets, unread):
    stops = {"downtime": "machine,from,to\nX,1,2", "maintenance": "machine,from,to\nY,1,2"}
    folder = folder_of({"operations": TWO_JOBS, **stops})
    problem = read_request("jobshop", folder, "auto", {}, Reading(sheets=sheets)).problem
    assert (problem.instance.downtime, problem.unread) == ({"X": ((1, 2),)}, unread)


COLOURED = "job,machine,time,family\nA,X,1,red\nB,X,1,blue\nC,X,1,red\nC,Y,1,red"


@pytest.mark.parametrize(
    ("texts", "on_x", "on_y"),
    [
        ({"setups": "family,setup\nred,5\nblue,2"}, [5, 2, 2, 5, 0], 5),
        ({"setups": "Next family,Time\nred,5\nblue,2\ngreen,9"}, [5, 2, 2, 5, 0], 5),
        ({"Families": "Family,Setup time,Note\nred,5,\nblue,2,Rinse"}, [5, 2, 2, 5, 0], 5),
        ({"changeovers": "machine,family,time\nX,red,5\nX,blue,2\nY,red,1"}, [5, 2, 2, 5, 0], 1),
        (
            {"colours": "family,setup\nred,5\nblue,2", "pairs": "from,to,time\nred,blue,7"},
            [5, 2, 7, 5, 0],
            5,
        ),
    ],
)
def test_a_setup_may_depend_on_the_next_family_alone(texts, on_x, on_y):
    problem = problem_in(operations=COLOURED, **texts)
    pairs = ("", "red"), ("", "blue"), ("red", "blue"), ("blue", "red"), ("red", "red")
    assert [problem.instance.changeover("X", *pair) for pair in pairs] == on_x
    assert (problem.instance.changeover("Y", "", "red"), problem.unread) == (on_y, ())


def test_a_batch_of_one_family_has_one_setup():
    folder = folder_of({"operations": COLOURED, "setups": "family,setup\nred,5\nblue,2"})
    assert islands.solve("jobshop", folder, epochs=2, workers=1).value == 10


@pytest.mark.parametrize(
    "text",
    [
        "family,hours\nred,5\nblue,2",
        "job,family,setup,start\nA,red,5,0\nB,blue,2,6",
        "was,family,setup\nblue,red,5\nred,blue,2",
    ],
)
def test_other_tables_of_families_are_no_setups(text):
    problem = problem_in(operations=COLOURED, other=text)
    assert (problem.instance.changeovers, "other.csv" in problem.unread) == ({}, True)


ALT = "job,machine,time,alt machine,alt time\n"
FIXED = "job,machine,duration,fixed\n"


@pytest.mark.parametrize(
    ("texts", "error"),
    [
        ({"operations": TWO_JOBS + "\nC,,4"}, "row 5, column 'machine': expected a name"),
        ({"machines": "machine\nX"}, "row 3, column 'machine': 'Y' is no machine or work centre"),
        ({"machines": "machine,centre\nX,Y\nY,Z"}, "'Y' is also the name of a centre"),
        ({"machines": "machine,count\nX,0\nY,1"}, "row 2, column 'count': expected a whole number"),
        (
            {"jobs": "job,parent\nA,B\nB,A"},
            "column 'parent': the parents form a cycle: '.' → '.' →",
        ),
        ({"jobs": "job,parent\nA,A"}, "row 2, column 'parent': the parents form a cycle"),
        ({"jobs": "job,parent\nA,C\nB,"}, "row 2, column 'parent': 'C' has no operations"),
        ({"jobs": "job,due\nA,1\nB,1\nBB,1"}, "row 4, column 'job': 'BB' has no operations"),
        ({"downtime": "machine,from,to\nX,5,3"}, "row 2, column 'to': it ends at 3, before"),
        ({"downtime": "machine,from,to\nX,1,2\nY,1,2\nZ,1,2"}, "row 4, .* 'Z' is no machine"),
        ({"downtime": "machine,from,to\nZ,1,2"}, "row 2, column 'machine': 'Z' is no machine"),
        ({"jobs": "job,due\nA,2\nC,3"}, "row 3, column 'job': 'C' has no operations"),
        ({"operations": TWO_JOBS + "\nC,X + Y,1"}, "row 5, .* names several machines"),
        ({"machines": "id,machine\nX,Saw\nY,Drill"}, 'give --column machines.machine="id"'),
        (
            {"operations": TWO_JOBS + "\nC,Drill,1", "machines": "machine,count\nDril,2"},
            "row 2, .* is on 'Dril': did you mean 'Drill'",
        ),
        ({"operations": "job,M1,T1,M2,T2\nA,X,1,Y,"}, "row 2, column 'T2': expected the time on"),
        ({"operations": "job,M1,T1,M2,T2\nA,X,1,,2"}, "row 2, column 'T2': .* has no machine"),
        (
            {"operations": ASSEMBLED, "orders": "Order,Product\nO1,Bolt\nO2,Cart\nO3,Cart"},
            "row 2, column 'Parent': 'Cart' is ordered as 'O2', 'O3'",
        ),
        ({"settings": "setting,value\nobjective,tardiness"}, "no job is due"),
        ({"operations": "job,op,machine,time\nA,1,X,1\nA,1,X,2"}, "row 3, .* in row 2 too"),
        ({"operations": ALT + "A,M1,3,,4\nB,M1,3,M2,4"}, "row 2, column 'alt time': .* no machine"),
        ({"operations": ALT + "A,M1,3,M2,0"}, "row 2, column 'alt time': found 0: give the time"),
        ({"operations": ALT + "A,M1,3,M2,long"}, "row 2, column 'alt time': expected a number"),
        (
            {"operations": ALT + "A,M1,3,M2,4", "machines": "machine\nM1"},
            "row 2, column 'machine or alt machine': 'M2' is no machine",
        ),
        (
            {"operations": "job,machine,run (min/100),alt machine,alt run (min/lot)\nA,M1,3,M2,4"},
            "are for different numbers of pieces",
        ),
        (
            {"downtime": "machine,from,to\nX,1,2", "outages": "machine,from,to\nY,5,3"},
            "outages.csv, row 2, column 'to': it ends at 3, before",
        ),
        (
            {"operations": COLOURED, "setups": "family,setup\nred,5\nblue,2\nred,6"},
            "row 4, .* to 'red' takes 6 here and 5 in row 2",
        ),
        ({"operations": FIXED + "A,X,3,0\nB,X,1,2"}, "row 3, .*job A is fixed on 'X' from 0 to 3"),
        ({"operations": FIXED + "A,X,3,\nA,Y,1,2"}, "row 3, .* cannot be done before 3"),
        ({"operations": FIXED + "A,X,3,1", "jobs": "job,release\nA,2"}, "is released at 2"),
        ({"operations": FIXED + "A,X,3,\nB,Y,1,2", "jobs": "job,parent\nA,B"}, "parent of A"),
        (
            {"operations": FIXED + "A,X,3,1", "downtime": "machine,from,to\nX,3,4"},
            "downtime of 'X'",
        ),
        (
            {"operations": FIXED + "A,X,3,0\nB,X,3,1\nC,X,3,2", "machines": "machine,count\nX,2"},
            "row 4, column 'fixed': operation 1 of job C is fixed at 2",
        ),
        (
            {"operations": FIXED + "A,X,3,0\nB,X,3,4", "setups": "from,to,duration\nA,B,2"},
            "row 3, .* ends on 'X' at 3, and the changeover takes 2",
        ),
    ],
)
def test_bad_input_names_its_place_and_its_cause(texts, error):
    with pytest.raises(InputError, match=error):
        problem_in(**{"operations": TWO_JOBS} | texts)


def read_file(text, name="shop.fjs"):
    Path(name).write_text(text)
    return read_request("jobshop", Path(name), "auto", {}).problem


def test_benchmark_files_keep_their_machines_numbers():
    flexible = "2 2 1.5\n2 2 1 3 2 4 1 2 2\n1 1 1 2\n"
    assert routes_of(read_file(flexible, "shop")) == {"1": "1:3|2:4 2:2", "2": "1:2"}
    assert routes_of(read_file("2 2\n0 1 1 2\n1 2 0 1\n")) == {"1": "0:1 1:2", "2": "1:2 0:1"}


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("2 2 1\n1 1 1 3\n", "line 2: expected a line for each of 2 jobs"),
        ("1 2 1\n1 1 1 3\n1 1 1 3\n", "line 3: more lines follow"),
        ("1 2 1\n2 1 1 3 0\n", "line 2: operation 2 has no machine"),
        ("1 2 1\n2 1 1 3 1 2\n", "line 2: the line ends early, in operation 2 of 2"),
        ("1 2 1\n1 1 3 3\n", "line 2: expected a machine up to 2, found '3'"),
        ("1 2 1\n1 1 1 3 7\n", "line 2: more numbers follow"),
    ],
)
def test_a_damaged_fjsplib_file_is_refused(text, error):
    with pytest.raises(InputError, match=error):
        read_file(text)


@pytest.mark.parametrize("folder", ["fjsp", "jobshop"])
def test_the_public_files_are_read(folder):
    for path in public_files(f"{folder}/*"):
        jobs = int(path.read_text().split()[0])
        assert len(read_request("jobshop", path, "auto", {}).problem.instance.jobs) == jobs
