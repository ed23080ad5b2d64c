"""Prints the result of a run, or how to continue one that was cut short."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from islands.campaigns.storage.layout import is_campaign
from islands.cli.terminal import Exit, note, say, say_json
from islands.errors import Interrupted, RunError
from islands.formatting import command_line
from islands.storage import layout
from problems.core.catalogue import is_own
from problems.own.errors import OwnCodeError

if TYPE_CHECKING:
    from islands.result import Result


def show_result(result: "Result", folder: Path, as_json: bool) -> None:
    _show(result, folder, as_json)
    if not result.feasible:
        raise typer.Exit(Exit.NO_SCHEDULE)


@contextmanager
def resume_hint(folder: Path, as_json: bool, problem: str | None = None) -> Iterator[None]:
    """If the run is cut short, show its result so far and the command that continues it."""
    try:
        yield
    except KeyboardInterrupt as interruption:
        if isinstance(interruption, Interrupted) and interruption.result:
            _show(interruption.result, folder, as_json)
        for line in _how_to_resume(folder, problem):
            note(line)
        code = 128 + (getattr(interruption, "signal", None) or signal.SIGINT)
        if any(thread.name.startswith("island") for thread in threading.enumerate()):
            os._exit(code)  # a normal exit would wait for the running kernels
        raise typer.Exit(code) from None
    except (RunError, OwnCodeError) as error:
        for line in _how_to_resume(folder, problem):
            error.add_note(line)
        raise


def say_report(folder: Path) -> None:
    if (folder / layout.REPORT).exists():
        say(f"report: {folder / layout.REPORT}")


def _show(result: "Result", folder: Path, as_json: bool) -> None:
    if as_json:
        say_json(result.to_dict())
        return
    for line in result.summary().splitlines():
        say(line)
    say(f"schedule: {folder / layout.SCHEDULE}" if result.feasible else f"run: {folder}")
    if (folder / layout.EXPORT).exists():
        say(f"for MS Project: {folder / layout.EXPORT}")
    if result.changes is not None:
        say(f"changes: {folder / layout.CHANGES}")
    say_report(folder)
    say(f"repeat: {result.command}")


def _how_to_resume(folder: Path, problem: str | None) -> list[str]:
    if is_campaign(folder):
        return [f"the same command continues the campaign in {folder}"]
    if not os.access(folder / layout.MANIFEST, os.F_OK):
        return []
    own = ("--problem", problem) if problem and is_own(problem) else ()
    return [f"continue with: {command_line('resume', folder, *own)}"]
