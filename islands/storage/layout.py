"""The names of the files in a run folder."""

import os
from pathlib import Path

from problems.core.errors import InputError

MANIFEST = "run.json"
CAMPAIGN = "campaign.json"
INSTANCE = "instance"
CHECKPOINTS = "checkpoints"
HISTORY = "history.arrows"
PROGRESS = "progress.json"
SCHEDULE = "schedule.csv"
WORKBOOK = "schedule.xlsx"
EXPORT = "schedule.xml"
CHANGES = "changes.csv"
START = "start.arrow"
RESULT = "result.json"
REPORT = "report.html"
LOCK = ".lock"

WRITTEN_OVER = (
    CHECKPOINTS,
    HISTORY,
    PROGRESS,
    SCHEDULE,
    WORKBOOK,
    EXPORT,
    CHANGES,
    START,
    RESULT,
    REPORT,
)


def require_run(folder: Path) -> None:
    if not os.path.isfile(folder / MANIFEST):  # noqa: PTH113 (pathlib raises on a closed folder)
        if os.path.isfile(folder / CAMPAIGN):  # noqa: PTH113
            raise InputError(f"{folder} holds a campaign: to continue it, repeat its command")
        raise InputError(f"{folder} is not a run's folder: it has no {MANIFEST}")


def checkpoint_path(folder: Path, epoch: int) -> Path:
    return folder / CHECKPOINTS / f"epoch-{epoch:012d}.arrow"


def checkpoint_paths(folder: Path) -> list[Path]:
    """Return the paths of the checkpoints, with the oldest first."""
    return sorted((folder / CHECKPOINTS).glob(f"epoch-{'[0-9]' * 12}.arrow"))
