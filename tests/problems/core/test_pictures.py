"""Pictures of small schedules that can be worked out on paper."""

import pytest

from problems.core.changes import checked_columns
from problems.core.pictures import Gantt, Tone
from problems.tables.table import Table
from tests.support.instances import generated, offering, problem_of, scored, table


def drawn(problem, schedule, before=None):
    assert problem.check(table(schedule)).violations == ()
    return {
        each.title: each for each in problem.pictures(table(schedule), before and table(before))
    }


def spans(gantt):
    return {kind.name: [task[:3] for task in kind.tasks] for kind in gantt.kinds if kind.tasks}


def curves(panel):
    return {curve.name: (list(curve.times), list(curve.levels)) for curve in panel.curves}


def values(bars):
    return {each.name: dict(zip(bars.names, each.values, strict=True)) for each in bars.series}


def test_outages_reserve_and_crews():
    units = "unit,capacity,duration,crew,latest\nA,10,2,3,\nB,20,1,1,2027-W02"
    load = "period,load,crew\n2027-W01,5,4\n2027-W02,8,\n2027-W03,12,3"
    problem = problem_of("maintenance", {"units": units, "load": load})
    plan, old = "unit,start\nA,2027-W02\nB,2027-W01", "unit,start\nA,2027-W01\nB,soon\nC,2027-W01"
    found = drawn(problem, plan, old)
    assert found["Outages"].lanes == ["B", "A"]
    assert found["Outages"].timeline == ("week", ["2027-W01", "2027-W02", "2027-W03"])
    assert spans(found["Outages"]) == {
        "window": [("B", 0, 2)],
        "outage": [("A", 1, 3), ("B", 0, 1)],
        "in the old plan": [("A", 0, 2)],
    }
    whole, close_up = map(curves, found["Reserve against load"].panels)
    assert [levels for _, levels in whole.values()] == [[5, 8, 12], [5, 12, 8], [20, 10, 10]]
    assert "in the old plan" not in close_up  # it has no place for B
    whole_plan = drawn(problem, plan, old.replace("soon", "2027-W03"))["Reserve against load"]
    assert curves(whole_plan.panels[1])["in the old plan"][1] == [15, 12, -2]
    assert (
        "least 5 is in reserve. It is that low in week 2027-W01."
        in found["Reserve against load"].caption
    )
    crews = curves(found["Crews"].panels[0])
    assert (crews["needed"][1], crews["available"][1]) == ([1, 3, 3], [4, None, 3])


def test_levelling_shows_float_and_the_earliest_starts():
    activities = "activity,duration,predecessors,men\na,2,,3\nb,2,a,1\nc,1,,2"
    problem = problem_of("levelling", {"activities": activities})
    found = drawn(problem, "activity,start\na,0\nb,2\nc,3")
    assert spans(found["Activities"]) == {
        "float": [("c", 0, 4)],
        "activity": [("c", 3, 4)],
        "critical": [("a", 0, 2), ("b", 2, 4)],
    }
    assert curves(found["Resources, before and after"].panels[0]) == {
        "levelled": ([0, 2, 3, 4], [3, 1, 3]),
        "at earliest starts": ([0, 1, 2, 4], [5, 3, 1]),
    }


def test_a_projects_cash_flow_ends_at_its_value():
    texts = {
        "activities": "activity,mode,duration,predecessors,men,fuel\na,1,1,,2,9\na,2,2,,1,4\n"
        "b,1,1,a,2,1",
        "resources": "resource,capacity,renewable\nmen,2,yes\nfuel,10,no",
    }
    problem = problem_of("project", texts, objective="npv", payment=80, rate=1)
    schedule = "activity,mode,start\na,2,0\nb,1,2"
    found = drawn(problem, schedule)
    assert curves(found["Resources against capacity"].panels[0]) == {
        "demand": ([0, 2, 3], [1, 2]),
        "capacity": ([0, 3], [2]),
    }
    assert values(found["Budgets"])["used"] == {"fuel: 5 of 10": 50}
    spent, payment = found["Cash flow"].panels[0].curves
    assert payment.levels[-1] - spent.levels[-1] == problem.check(table(schedule)).value == 7.5


def test_jobs_flow_through_a_shop():
    problem = problem_of("nowait", {"operations": "job,machine,duration\nx,M,1\nx,N,2\ny,N,1"})
    found = drawn(problem, "job,operation,start\nx,1,1\nx,2,2\ny,1,0")
    assert spans(found["Jobs"]) == {"job": [("x", 1, 4), ("y", 0, 1)]}
    assert values(found["Use of the machines"]) == {"operation": {"M": 25, "N": 75}}


def test_a_vehicle_drives_back_empty():
    texts = {"operations": "job,machine,duration\nx,M,1\ny,M,3", "travel": "from,S,M\nS,0,2\nM,3,0"}
    problem = problem_of("agv", texts)
    found = drawn(problem, "job,operation,vehicle,pickup,start\ny,1,1,5,7\nx,1,1,0,2")
    assert spans(found["Vehicle trips"]) == {
        "loaded": [("vehicle 1", 0, 2), ("vehicle 1", 5, 7)],
        "empty": [("vehicle 1", 2, 5)],
    }
    use = values(found["Use of the vehicles"])
    assert use == {"loaded": {"vehicle 1": 40}, "empty": {"vehicle 1": 30}}


def test_setups_earliness_and_tardiness():
    texts = {
        "jobs": "job,due,t\nx,9,2\ny,4,3",
        "machines": "machine,type\nM,t",
        "setups": "type,from,x,y\nt,,1,5\nt,x,,2",
    }
    found = drawn(problem_of("parallel", texts), "job,machine,start\nx,M,1\ny,M,6")
    assert spans(found["Machines"]) == {
        "setup": [("M", 0, 1), ("M", 4, 6)],
        "early": [("M", 1, 3)],
        "late": [("M", 6, 9)],
    }
    assert values(found["Earliness and tardiness"]) == {
        "early": {"y": 0, "x": -6},
        "late": {"y": 5, "x": 0},
    }


def test_parts_take_their_products_colour_and_wait():
    texts = {
        "parts": "part,parent,due\npump,,6\nshaft,pump,",
        "operations": "part,machine,setup,duration,transfer\npump,M,1,2,1\nshaft,M,,1,1",
    }
    found = drawn(problem_of("assembly", texts), "part,operation,start\npump,1,5\nshaft,1,0")
    assert spans(found["Machines"]) == {
        "setup": [("M", 5, 6)],
        "operation": [("M", 6, 8), ("M", 0, 1)],
    }
    assert {task.family for task in found["Machines"].kinds[2].tasks} == {"pump"}
    assert values(found["Earliness and tardiness of the products"])["late"] == {"pump": 3}
    assert values(found["Parts that wait"])["early"] == {"shaft": -3}


@pytest.mark.parametrize("name", sorted({*offering("pictures")} & {*offering("generate")}))
def test_the_checkers_columns_are_enough_and_any_old_plan_will_do(name):
    problem = generated(name, seed=2)
    schedules = [*map(problem.schedule, scored(problem.landscape(), 8, seed=1, effort=1).genes)]
    schedule = next(each for each in schedules if problem.check(each).feasible)
    whole = problem.pictures(schedule)
    assert isinstance(whole[0], Gantt)
    assert problem.pictures(checked_columns(problem.schema.schedule, schedule)) == whole

    def moved(before):
        gantt = problem.pictures(schedule, before)[0]
        assert {task.lane for kind in gantt.kinds for task in kind.tasks} <= set(gantt.lanes)
        return [task for kind in gantt.kinds if kind.tone is Tone.BEFORE for task in kind.tasks]

    senseless = [[row[0], *"?" * (len(row) - 1)] for row in schedule.rows]
    assert moved(schedule) == moved(Table(schedule.header, senseless)) == []
    assert any(moved(other) for other in schedules)


def test_jobs_that_take_no_time_have_the_setups_of_the_order_that_works():
    texts = {
        "jobs": "job,due,t\nA,1,0\nB,1,0\nC,3,2",
        "machines": "machine,type\nM,t",
        "setups": "type,from,A,B,C\nt,,9,1,9\nt,A,0,9,0\nt,B,0,0,9\nt,C,9,9,0",
    }
    found = drawn(problem_of("parallel", texts), "job,machine,start\nA,M,1\nB,M,1\nC,M,1")
    assert spans(found["Machines"])["setup"] == [("M", 0, 1)]


def test_a_project_is_drawn_in_the_users_unit_against_capacities_that_change():
    texts = {
        "activities": "activity,duration,predecessors,men\na,1.5,,1\nb,1,a,2",
        "resources": "resource,capacity\nmen,2",
        "availability": "resource,from,to,capacity\nmen,1,2,1\nmen,7,8,0",
    }
    found = drawn(problem_of("project", texts), "activity,start\na,0\nb,2")
    assert spans(found["Activities"]) == {"activity": [("a", 0, 1.5), ("b", 2, 3)]}
    assert curves(found["Resources against capacity"].panels[0]) == {
        "demand": ([0, 1.5, 2, 3], [1, 0, 2]),
        "capacity": ([0, 1, 2, 3], [2, 1, 2]),
    }


def test_a_plan_with_nothing_to_level_has_no_profiles():
    problem = problem_of("levelling", {"activities": "activity,duration,predecessors\na,1,"})
    assert [*drawn(problem, "activity,start\na,0")] == ["Activities"]
