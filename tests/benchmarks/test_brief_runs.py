"""Each benchmark still runs to its end. The runs are too brief for their figures to mean much."""

import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.peers.entries import CONTEST
from benchmarks.probes import example
from benchmarks.sizes import LARGEST
from tests.support.browser import chromium_path

ROOT = Path(__file__).resolve().parents[2]
PEERS_PYTHON = ROOT / ".venv/peers/bin/python"
SHOPS = "nowait/la01.txt", "nowait/la31.txt", "jobshop/ta41.txt"

RUNS = {
    "ablation nowait levelling --time 0.1 --seeds 1 --size 12": r"\| levelling \| \d",
    f"campaign --runs {20 * os.cpu_count()}": r"disk: \d+ MB",
    "data made synthetic": r"synthetic: \d+ files",
    "engines --brief": r"checkpoints: \d",
    "memory 0 --islands 8": r"minute 0, .*'workers': \d",
    "public data la01 --time 0.2": r"\| `nowait` \| 1 \| ",
    "quality data --time 0.2 --seeds 1": r"mean gap on 2 of la",
    "records data --records out": r"0 of 0 records hold",
    "replanning jobshop --changes 1 --epochs 1": r"jobshop 100 \d+ \d",
    "reports data out --brief": r"long-history 43 \d",
    "reproduce data --brief": r"large: .* against the preset",
    "robustness levelling --brief": r"\| levelling \| standard \| ",
    "robustness levelling.wide --brief": r"\| levelling \| wide \| not proven \| \d.*\d%? \|$",
    "scale maintenance --brief": r"on nodes of 32 and 8 CPUs: \d+%",
    "serial_scheme data/project/network-2000 --seconds 0.1": r"\d schedules a second",
    "sizes long data --time 0.2": r"assembly/plant-30 \d",
    "sizes tenfold levelling --time 0.1": r"levelling 2660 \d",
    "speedup traces.json levelling --time 0.2 --seeds 1 --scale 0.1": r"\| 20,000 activities \| \d",
    "startup nowait": r"hga: \d+\.\d% compiled",
}
"""Each command, and what it prints near its end."""


@pytest.fixture
def data():
    """A folder with the examples under the names of the benchmark instances."""
    instances = [(problem, path) for problem, (path, _, _) in LARGEST.items()]
    for problem, path in [*instances, *CONTEST]:
        if path not in SHOPS and problem != "jobshop" and not Path("data", path).exists():
            shutil.copytree(example(problem), Path("data", path))

    draw = random.Random(1)
    routes = (draw.sample(range(5), 5) for _ in range(10))
    jobs = (" ".join(f"{machine} {draw.randint(1, 99)}" for machine in each) for each in routes)
    text = "\n".join(["10 5", *jobs, ""])
    for path in SHOPS:
        Path("data", path).parent.mkdir(exist_ok=True)
        Path("data", path).write_text(text)

    rows = (f"{problem},{path},1,made up" for problem, path in instances)
    header = "problem,instance,reference,status"
    shops = (f"nowait,{path},1,made up" for path in SHOPS if path.startswith("nowait"))
    lines = [header, *rows, *shops, "agv,agv/ex74,,", ""]
    Path("data/reference.csv").write_text("\n".join(lines))


def output_of(command, python=sys.executable):
    done = subprocess.run(
        [python, "-m", *f"benchmarks.{command}".split()],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
        timeout=900,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_no_benchmark_is_left_out():
    programs = {
        path.relative_to(ROOT / "benchmarks").parts[0].removesuffix(".py")
        for path in (ROOT / "benchmarks").rglob("*.py")
        if 'if __name__ == "__main__":' in path.read_text("utf-8")
    }
    assert programs == {"peers", *(command.split()[0] for command in RUNS)}


@pytest.mark.long
@pytest.mark.usefixtures("data")
@pytest.mark.parametrize("command", RUNS)
def test_a_benchmark_runs(command):
    if command.startswith("reports"):
        chromium_path()  # skips the test if there is none
    output = output_of(command)
    assert re.search(RUNS[command], output), output


@pytest.mark.long
@pytest.mark.usefixtures("data")
@pytest.mark.skipif(not PEERS_PYTHON.exists(), reason="'scripts/bench --help' installs the peers")
def test_the_peers_run_on_every_problem():
    output = output_of("peers data --quick --time 0.5 --chart chart.png", PEERS_PYTHON)
    rows = [line.strip("| ").split(" | ") for line in output.splitlines() if line.startswith("| ")]
    assert sorted(row[0].split()[0] for row in rows[1:]) == sorted([*LARGEST, "jobshop"])
    for solver, *cells in [*zip(*rows, strict=True)][1:]:
        assert set(cells) - {"none", "–"}, f"{solver} found no schedule"
        assert solver != "CP-SAT" or "none" not in cells
    assert Path("chart.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.long
@pytest.mark.skipif(not PEERS_PYTHON.exists(), reason="'scripts/bench --help' installs Matplotlib")
def test_the_speed_up_is_drawn():
    brief = "--time 0.1 --seeds 1 --scale 0.1"
    output_of(f"speedup traces.json levelling {brief} --chart chart.png", PEERS_PYTHON)
    assert Path("chart.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.long
@pytest.mark.skipif(not PEERS_PYTHON.exists(), reason="'scripts/bench --help' installs OR-Tools")
def test_robustness_is_measured_against_a_proven_optimum():
    output = output_of("robustness maintenance.few-crews --brief", PEERS_PYTHON)
    assert re.search(r"\| maintenance \| few-crews \| 503 \| \d", output), output
