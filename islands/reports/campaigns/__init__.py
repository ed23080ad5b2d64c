"""The report of a campaign, which may be a tuning's."""

from pathlib import Path

from islands.campaigns import layout
from islands.reports.campaigns.comparison import comparison_page
from islands.reports.campaigns.study import read_study
from islands.reports.campaigns.tuning import tuning_page
from islands.reports.page import Page
from islands.reports.stored import read_json
from islands.storage.files import blaming


def page_of(folder: Path) -> Page:
    """Until a tuning has come to its verdict, its trials are shown as any campaign's."""
    study, tuning = read_study(folder), read_json(folder / layout.TUNING)
    if tuning.get("runs") != len(study.runs):
        return comparison_page(study)
    with blaming(folder / layout.TUNING):
        return tuning_page(study, tuning)
