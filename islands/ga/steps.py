"""Compiles the steps of a generation, and passes them to the loop as function pointers.

Numba compiles a kernel again into each kernel that calls it by name. With pointers, each step is
compiled once for all problems, and only the crossover in use is compiled at all. A pointer's type
is only a signature, so later processes find its caller in the disk cache.
"""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np

from islands.compiling import on_first_compile
from islands.ga.breeding import mate, random_population
from islands.ga.crossovers.catalogue import CROSSOVERS
from islands.ga.crossovers.mating import Cross, Mating
from islands.ga.diversity import survive_diverse
from islands.ga.mutation import mutate
from islands.ga.operators import Crossover, Operators, Survival
from islands.ga.population import EMPTY, Indices, Population, gather, ranking
from islands.ga.selection import select
from islands.ga.survival import survive, to_renew
from problems.compiled.rng import derive_rng
from problems.core.landscape import Landscape, Scorer, space_of
from problems.search.search_slice import SearchSlice


class Steps(NamedTuple):
    random_population: Callable[..., Population]
    select: Callable[..., Indices]
    cross: Cross
    mate: Callable[..., Population]
    mutate: Callable[..., None]
    score: Scorer
    survive: Callable[..., Population]
    to_renew: Callable[..., Indices]
    ranking: Callable[..., Indices]
    gather: Callable[..., Population]


class Pointer(NamedTuple):
    kernel: Any
    kind: Any


def pointer_to(kernel: Any, *samples: object) -> Pointer:
    """Compile a kernel for arguments of the same types as `samples`."""
    arguments = tuple(
        sample.kind if isinstance(sample, Pointer) else numba.typeof(sample) for sample in samples
    )
    kernel.compile(arguments)
    compiled = kernel.overloads[arguments]
    # Given the kernel itself, numba would look its address up again in every epoch.
    return Pointer(
        numba.types.CompileResultWAP(compiled), numba.types.FunctionType(compiled.signature)
    )


def compile_steps(landscape: Landscape, operators: Operators) -> tuple[Steps, Any]:
    """Return the steps of the GA on a landscape, and their numba type."""
    with _core_in_second_process():
        score = pointer_to(
            _scorer(landscape, operators), landscape.data, *EMPTY, SearchSlice(0), derive_rng()
        )
    pointers = compile_core(operators.crossover, operators.survival) | {"score": score}
    kernels, kinds = zip(*(pointers[name] for name in Steps._fields), strict=True)
    return Steps(*kernels), numba.types.NamedTuple(kinds, Steps)


def python_steps(landscape: Landscape, operators: Operators) -> Steps:
    """Return the steps for the uncompiled loop, whose scoring function is plain Python."""
    pointers = compile_core(operators.crossover, operators.survival)
    entries = {name: pointer.kernel.cres.entry_point for name, pointer in pointers.items()}
    others = {"cross": pointers["cross"].kernel, "score": _scorer(landscape, operators)}
    return Steps(**entries | others)


def _scorer(landscape: Landscape, operators: Operators) -> Scorer:
    return landscape.improve if operators.local_search else landscape.evaluate


def compile_core(
    crossover: int = Crossover.NONE, survival: int = Survival.BEST
) -> dict[str, Pointer]:
    """Compile the steps that are the same for all problems."""
    space, empty, rng, row = space_of(), EMPTY, derive_rng(), np.empty(0, np.int32)
    operators = Operators(*(kind() for kind in Operators.__annotations__.values()))
    cross = pointer_to(CROSSOVERS[crossover], Mating(row, row, row, row == 0), rng)
    survivors = survive_diverse if survival == Survival.DIVERSE else survive
    return {
        "random_population": pointer_to(random_population, space, 0, rng),
        "select": pointer_to(select, operators, empty.scores, 0, rng),
        "cross": cross,
        "mate": pointer_to(mate, cross, operators, space, empty.genes, row, rng),
        "mutate": pointer_to(mutate, operators, space, empty.genes, False, rng),
        "survive": pointer_to(survivors, operators, space, empty, empty),
        "to_renew": pointer_to(to_renew, operators, empty.scores),
        "ranking": pointer_to(ranking, empty.scores),
        "gather": pointer_to(gather, empty, row),
    }


_PROGRAM = "from islands.ga.steps import compile_core; compile_core()"


@contextmanager
def _core_in_second_process() -> Iterator[None]:
    """If the block has to compile, a second process compiles the shared steps in the meantime."""
    started: list[subprocess.Popen[bytes]] = []

    def start() -> None:
        with suppress(OSError):  # without a second process, this one compiles them
            started.append(stack.enter_context(_second_process()))
            stack.callback(started[0].kill)

    with ExitStack() as stack:
        with on_first_compile(start):
            yield
        for process in started:
            process.wait()


def _second_process() -> subprocess.Popen[bytes]:
    path = [str(Path(__file__).parents[2]), *filter(None, sys.path)]
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(path)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
