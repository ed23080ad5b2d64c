"""Runs a benchmark's function as a command."""

import re
import sys
from collections.abc import Callable

import typer

from islands.cli.terminal import Exit
from problems.core.errors import InputError


def run_command(main: Callable[..., None], description: str | None) -> None:
    """Call `main` with the command's arguments, and show bad input without a traceback."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.command(help=description)(main)
    try:
        app()
    except (InputError, OSError) as error:
        _refuse(str(error))
    except re.error as error:
        _refuse(f"{error.pattern!r} is not a regex: {error}")


def _refuse(reason: str) -> None:
    print(f"error: {reason}", file=sys.stderr)
    sys.exit(Exit.BAD_INPUT)
