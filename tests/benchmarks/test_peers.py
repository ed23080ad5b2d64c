"""CP-SAT and HiGHS start from our first schedule."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from benchmarks.data.synthetic import RECIPES, SEED
from benchmarks.instances import written
from benchmarks.peers.entries import CONTEST

ROOT = Path(__file__).resolve().parents[2]
PEERS_PYTHON = ROOT / ".venv/peers/bin/python"

pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(not PEERS_PYTHON.exists(), reason="'scripts/bench --help' installs them"),
]

SMALL = {
    "agv": {"jobs": 5, "vehicles": 3},
    "assembly": {"products": 1},
    "jobshop": RECIPES["factories/factory-12"][1],
    "levelling": {"activities": 15},
    "maintenance": {"units": 14, "periods": 16, "load": 0.5}
    | {"crews": True, "groups": 0.5, "windows": 0.3},
    "nowait": {"jobs": 6, "machines": 4},
    "parallel": {"jobs": 10, "machines": 4},
    "project": {"activities": 15, "modes": 3, "budgets": 2},
}


def outcome(task, problem, recipe):
    instance = written(problem, recipe, Path(task), SEED)
    command = [PEERS_PYTHON, Path(__file__).with_name("hinting.py"), task, problem, instance]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return json.loads(subprocess.check_output(command, env=environment, timeout=900))


@pytest.mark.parametrize("problem", sorted(dict(CONTEST)))
def test_the_hint_is_complete_and_the_first_solution_is_no_worse(problem):
    found = outcome("hint", problem, SMALL[problem])
    sign = -1 if problem == "maintenance" else 1
    assert found["unhinted_variables"] == 0
    assert sign * found["hinted"] <= sign * found["start"]


@pytest.mark.parametrize("instance", ["agv/fms-20", "factories/factory-30"])
def test_cpsat_has_a_schedule_where_it_finds_none_without_the_hint(instance):
    found = outcome("hint", *RECIPES[instance])
    assert found["plain"] is None
    assert found["hinted"] == found["start"]


def test_highs_and_cpsat_improve_the_start_to_the_same_optimum():
    highs, cpsat = (
        outcome(each, "maintenance", SMALL["maintenance"]) for each in ("highs", "cpsat")
    )
    assert highs == cpsat
    assert highs["feasible"]
    assert highs["claimed"] == highs["value"] > highs["start"]
