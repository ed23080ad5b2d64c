"""Whatever is wrong with a user's code, they read where and why."""

import re
import sys
from pathlib import Path

import numpy as np
import pytest

import islands
from tests.support.own import JOBS, Tardiness, written

BASE = """
class Mine(islands.Problem):
    space = islands.Space(choices=[range(3)] * 4)
    def evaluate(self, genes):
        return genes.sum(1)
"""


@pytest.fixture(autouse=True)
def path_left_alone(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path])


def refusal(*arguments, **options):
    with pytest.raises((islands.InputError, islands.RunError)) as caught:
        islands.solve(*arguments, epochs=1, **options)
    return "\n".join([str(caught.value), *getattr(caught.value, "__notes__", ())])


def test_an_exception_shows_the_users_lines_and_none_of_a_library():
    written(BASE.replace("genes.sum(1)", "total(genes)") + "def total(x):\n  return np.ptp(x, 5)")
    assert refusal("mine:Mine").splitlines() == [
        "mine.py, line 8, in total: AxisError: axis 5 is out of bounds for array of dimension 2",
        "    return np.ptp(x, 5)",
        "called from mine.py, line 6, in evaluate",
        "    return total(genes)",
    ]


def test_in_python_the_original_exception_is_the_cause():
    written(BASE.replace("genes.sum(1)", "{}['late']"))
    with pytest.raises(islands.InputError) as caught:
        islands.solve("mine:Mine")
    assert isinstance(caught.value.__cause__, KeyError)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (
            "def evaluate(self, g): return g.sum()",
            "line 7: evaluate has to return a value for each",
        ),
        ("def evaluate(self, g): return g", r"5 rows of genes, but returned the shape \(5, 4\)"),
        ("def evaluate(self, g): pass", "but returned None"),
        ("def evaluate(self, g): return ['a'] * len(g)", "but returned list"),
        ("def evaluate(self, g): return g[:, 0] + np.inf", r"returned inf for the genes \[\d \d"),
        ("def evaluate(self, g): return g[:, 0], g[:, 0] * np.nan", "returned nan"),
        ("def evaluate(self, g): return g[:, 0], g[:, 0] - 9", "returned the violation -"),
        ("def evaluate(self, g): return np.random.rand(len(g))", "the same genes two values"),
        ("def evaluate(self, g): raise SystemExit(3)", "line 7, in evaluate: SystemExit: 3"),
        ("def evaluate(self): pass", "takes 1 positional argument"),
        ("def improve(self, g, rng): return g + 3", "improve returned . for gene 0, which may not"),
        ("def improve(self, g, rng): g[:] = 0", "improve has to return whole numbers in the shape"),
        ("def schedule(self, g): return g", "line 7: schedule has to return a table"),
        ("def schedule(self, g): return {'a': g, 'b': [1]}", "'b': 1 cells, but 'a' has 4"),
        ("def check(self, s): return 7", "a fault in mine:Mine: its cost is 7, not 0"),
        ("def check(self, s): return 0, ['too late']", "a fault in mine:Mine: too late"),
        ("def check(self, s): pass", "line 7: check has to return the value"),
        ("def check(self, s): return s['start']", "the column 'start' is missing: found gene"),
        ("def evaluate(self, g): return g.cumsum(0).max(1)", "another value alone than in a batch"),
        ("def evaluate(self, g): return [[1], [1, 2]], 0", "has to return a value for each"),
        ("maximize = True", "Mine.maximize would be ignored: set maximise"),
        ("maximise = 'no'", "Mine.maximise has to be True or False"),
        ("def objective(self): pass", "Mine.objective has to be a name"),
        ("def __init__(self, n=1, N=2): pass", "'n' and 'N' are one setting"),
        ("bound = 3", "its cost of 0 beats the bound of 3"),
        ("bound = 'low'", "Mine.bound has to be a number"),
        ("space = None", "Mine needs a space"),
        ("space = islands.Space()", "it has no genes"),
        ("space = islands.Space(order=[1, 2])", "order has to be the number of objects"),
        ("space = islands.Space(choices=[3, 3])", r"choices\[0\] has to be a list or a range"),
        ("space = islands.Space(choices=[[1], []])", r"choices\[1\] is empty"),
        ("space = islands.Space(choices=[[0.5]])", "only whole numbers"),
        ("space = islands.Space(choices=[[2**40]])", "only whole numbers"),
        ("space = islands.Space(order=2, choices=[[1]] * 3)", "cannot be shared evenly"),
        ("space = islands.Space(order=2, predecessors=[[1], [0]])", "a cycle, 0 before 1 before 0"),
        ("space = islands.Space(order=2, predecessors=[[], [2]])", "only name the objects 0 to 1"),
        ("layers = [[0, 1], [1, 2, 3]]", "hold each of 0 to 3 once"),
        ("layers = 3", "the layers of Mine"),
        ("def __init__(self, population=3): pass", "rename the setting 'population'"),
        ("def __init__(self, size: int): pass", "give the parameter 'size' a default"),
        ("def __init__(self, jobs): pass", "needs an instance that holds 'jobs'"),
        ("def __init__(self): 1 / 0", "mine.py, line 7, in __init__: ZeroDivisionError"),
        ("def f(:", "mine.py, line 7: SyntaxError"),
        ("import absent", "mine.py, line 7, in Mine: ModuleNotFoundError"),
    ],
)
def test_a_fault_is_named(more, message):
    written(f"{BASE}    {more}")
    assert re.search(message, refusal("mine:Mine"))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("mine:Mien", "mine has no problem 'Mien': did you mean 'Mine'?"),
        ("mine:", "it has Mine"),
        ("mine:np", "has to be a subclass of islands.Problem"),
        ("yours.sub:Mine", "there is no module 'yours.sub'"),
        ("yours.py:Mine", "yours.py: there is no such file"),
        (":Mine", "expected MODULE:CLASS"),
        ("mine.py", "name the class too, as in mine.py:MyProblem"),
        (islands.Problem, "needs the method evaluate"),
        (len, "a problem is a name or a subclass"),
    ],
)
def test_a_wrong_name_is_explained(name, message):
    written(BASE)
    assert message in refusal(name)


def test_what_a_problem_does_not_offer_is_refused():
    written(BASE)
    assert "Mine offers none" in refusal("mine:Mine", preset="mlga")
    assert "takes no instance" in refusal("mine:Mine", {"jobs": JOBS})
    assert "cannot start from a plan" in refusal("mine:Mine", start={"gene": [0], "value": [1]})


def test_a_typo_in_schedule_is_found_before_the_search():
    written(f"{BASE}    def schedule(self, genes): return self.nmaes")
    assert "line 7, in schedule: AttributeError" in refusal("mine:Mine", out="run")
    assert not Path("run").exists()


def test_whole_values_have_to_agree_exactly():
    large = BASE.replace("genes.sum(1)", "genes.sum(1) + 10**6")
    written(f"{large}    def check(self, schedule): return 10**6 + 1")
    assert "its cost is 1000001, not 1000000" in refusal("mine:Mine")


def test_an_edited_file_is_run_again():
    for cost in (1, 2):
        written(BASE.replace("genes.sum(1)", f"genes.sum(1) + {cost}"))
        assert islands.solve("mine:Mine", epochs=1).value == cost


def test_resume_refuses_data_that_changes_the_best_schedule_alone():
    class Priced(islands.Problem):
        space, prices = islands.Space(choices=[range(500)]), np.arange(500)

        def evaluate(self, genes):
            return self.prices[genes[:, 0]]

    assert islands.solve(Priced, out="run", epochs=1).value == 0
    Priced.prices[0] = 999
    with pytest.raises(islands.InputError, match="gives other values"):
        islands.resume("run", problem=Priced)


def test_a_file_may_be_named_like_a_module_of_ours():
    written(BASE, "problems.py")
    assert islands.solve("problems:Mine", epochs=1).value == 0


def test_a_run_that_an_exception_ended_goes_on_once_the_code_is_mended():
    class Fragile(Tardiness):
        calls_left = np.inf

        def evaluate(self, genes):
            Fragile.calls_left -= 1
            assert Fragile.calls_left > 0
            return super().evaluate(genes)

    def break_soon(progress):
        Fragile.calls_left = 5 if progress.epochs == 3 else np.inf

    search = {"epochs": 6, "settings": {"local_search": 2}, "checkpoint_every": 1e-9}
    with pytest.raises(islands.InputError, match="in evaluate: AssertionError"):
        islands.solve(Fragile, {"jobs": JOBS}, out="run", **search, progress=break_soon)
    assert any(Path("run/checkpoints").iterdir())
    Fragile.calls_left = np.inf
    mended, unbroken = (
        islands.resume("run", problem=Fragile),
        islands.solve(Fragile, {"jobs": JOBS}, **search),
    )
    assert (mended.evaluations, mended.schedule) == (unbroken.evaluations, unbroken.schedule)


def test_a_folder_runs_no_code_and_takes_no_other_problem():
    written(f"{BASE}open('imported', 'w').close()")
    islands.solve("mine:Mine", out="run", epochs=1)
    Path("imported").unlink()
    del sys.modules[next(name for name in reversed(sys.modules) if name.startswith("mine"))]
    with pytest.raises(islands.InputError, match="name that problem with --problem"):
        islands.resume("run")
    assert not Path("imported").exists()
    with pytest.raises(islands.InputError, match="holds a run of mine:Mine, not of"):
        islands.resume("run", problem=Tardiness)
    written(BASE.replace("genes.sum(1)", "genes.max(1)"), "changed.py")
    with pytest.raises(islands.InputError, match="gives other values"):
        islands.resume("run", problem="changed:Mine")
    written(BASE, "moved.py")
    assert islands.resume("run", problem="moved:Mine", epochs=2).epochs == 2
