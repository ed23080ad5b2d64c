"""`islands report`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from islands.cli.terminal import say
from islands.reports import write_report


def report(
    folder: Annotated[
        Path, Argument(metavar="DIR", help="A run's, a campaign's or a tuning's folder.")
    ],
) -> None:
    """Write report.html again, from what the folder holds now."""
    say(f"report: {write_report(folder)}")
