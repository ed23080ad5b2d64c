"""Writes `report.html`, which shows what a folder holds on one page that opens offline.

A report shows only what the folder's files hold, so it is the same whenever it is written.
"""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

from islands.campaigns.storage.layout import is_campaign
from islands.storage import layout
from islands.storage.files import replace_file

if TYPE_CHECKING:
    from problems.core.protocol import Problem
    from problems.tables.table import Table

log = logging.getLogger("islands")


def write_report(
    folder: Path, problem: "Problem | None" = None, checked: "Table | None" = None
) -> Path:
    """Write the report of a run, a campaign or a tuning, whether finished or not.

    A run that has just ended passes its `problem` and its `checked` schedule, which saves reading
    and checking them again. A damaged folder raises `InputError`, and a failure to write raises
    `RunError`.
    """
    if is_campaign(folder):
        from islands.reports.campaigns import page_of as campaign_page

        page = campaign_page(folder)
    else:
        from islands.reports.runs import page_of as run_page

        page = run_page(folder, problem, checked)
    replace_file(folder / layout.REPORT, page.to_bytes(), durable=False)
    return folder / layout.REPORT


def try_report(
    folder: Path, problem: "Problem | None" = None, checked: "Table | None" = None
) -> Path | None:
    """Write the report, but only warn if that fails, so that a search never loses its result."""
    try:
        return write_report(folder, problem, checked)
    except Exception as error:  # noqa: BLE001
        log.warning("there is no new report: %s", str(error) or type(error).__name__)
        return None
