"""Measure how long reports take to write, and to open in headless Chromium."""

import statistics
import time
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from benchmarks.instances import generated
from benchmarks.sizes import LARGEST
from islands.reports import write_report
from islands.storage.manifest import read_spec
from tests.islands.reports.samples import SMALL, history_of, solved
from tests.support.browser import chromium, opened

_REPEATS = 3
_ISLANDS, _EPOCHS = 1024, 10_000


def folders(data, out, problems, islands, epochs):
    """Yield the folder of each run to report on, and make the run first if it is missing."""
    if not (folder := out / "example").exists():
        solved(out=folder)
    yield folder
    for name in problems:
        path, scaling, recipe = LARGEST[name]
        if not (folder := out / Path(path).stem).exists():
            solved(name, data / path, folder)
        yield folder
        if not (folder := out / f"{name}-tenfold").exists():
            tenfold = recipe | {scaling: 10 * recipe[scaling]}
            solved(name, generated(name, out / f"{name}-instance", 1, **tenfold), folder, epochs=1)
        yield folder
    if not (folder := out / "long-history").exists():
        solved(out=folder, islands=islands, epochs=1, preset="plain-ga", settings=SMALL)
        values = np.random.default_rng(1).random((epochs, islands)).cumsum(axis=0) ** 0.5
        history_of(values, folder / "history.arrows", maximised=True)
    yield folder


def measured(browser, folder, repeats):
    problem, writing, opening = read_spec(folder)[0].search.problem, [], []
    for _ in range(repeats):
        began = time.perf_counter()
        report = write_report(folder, problem)
        writing.append(time.perf_counter() - began)
        with opened(browser, report) as page:
            painted = "new Promise(end => requestAnimationFrame(() => setTimeout(end)))"
            opening.append(page.evaluate(f"{painted}.then(() => performance.now())") / 1000)
    rows = len((folder / "schedule.csv").read_text("utf-8").splitlines()) - 1
    times = (f"{statistics.median(each):.2f}" for each in (writing, opening))
    return folder.name, rows, *times, f"{report.stat().st_size / 1e6:.1f}"


def main(
    data: Annotated[Path, typer.Argument(help="The folder of benchmark instances.")],
    out: Annotated[Path, typer.Argument(help="Where the runs are kept for the next call.")],
    brief: Annotated[bool, typer.Option(help="Only try it out, on a few small runs.")] = False,
) -> None:
    out = out / "brief" if brief else out
    out.mkdir(parents=True, exist_ok=True)
    sizes = (["levelling"], 16, 100) if brief else (LARGEST, _ISLANDS, _EPOCHS)
    runs = [*folders(data, out, *sizes)]
    print("run rows seconds-to-write seconds-to-open MB")
    with chromium() as browser:
        for folder in runs:
            print(*measured(browser, folder, 1 if brief else _REPEATS), flush=True)


if __name__ == "__main__":
    main.__doc__ = __doc__
    typer.run(main)
