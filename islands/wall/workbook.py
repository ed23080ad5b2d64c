"""Builds `schedule.xlsx`: the schedule's table, the wall chart, and a list of each doer's work."""

from io import BytesIO
from pathlib import PurePath

from islands.formatting import printable
from islands.result import Result
from islands.wall.chart import WallChart
from islands.wall.chart_sheet import LATE, MOST_LEVELS, write_chart
from islands.wall.lists import work_lists
from problems.tables.files.workbooks.export import PLAIN, Sheet, Style, workbook_in
from problems.tables.table import Table, text_of

_MOST_PAGE_BREAKS = 1000  # Excel's limit is a little higher
_ROWS_WORTH_A_PAGE = 12


def workbook_of(
    schedule: Table, chart: WallChart | None, changes: Table | None, result: Result
) -> bytes:
    """The first sheet is `schedule.csv`, so programs and `--start` read either alike."""
    with workbook_in(buffer := BytesIO()) as book:
        _write_schedule(Sheet(book, "schedule"), schedule, chart)
        if chart:
            write_chart(Sheet(book, "wall chart"), chart, _heading(result))
            if any(row.uses for row in chart.rows):
                _write_lists(Sheet(book, f"by {chart.outline.doer}"), chart)
        if changes and changes.rows:
            Sheet(book, "changes").write_table(changes)
    return buffer.getvalue()


def _heading(result: Result) -> tuple[str, str]:
    """A title, and what a reader of the printed chart has to know about the run."""
    is_file = result.instance and PurePath(result.instance).is_absolute()
    title = PurePath(result.instance or "").stem if is_file else result.problem
    return printable(title), "; ".join(result.summary().splitlines()[:-1])


def _write_schedule(sheet: Sheet, schedule: Table, chart: WallChart | None) -> None:
    """Late work is red. Summaries are bold, and fold if each is followed by all that it holds."""
    if chart is None:
        sheet.write_table(schedule)
        return
    lines = {row.line.key: row.line for row in reversed(chart.rows)}
    found = [lines.get(text_of(cells[0])) for cells in schedule.rows]
    is_outline, styles = found == [row.line for row in chart.rows], list[Style]()
    for at, line in enumerate(found, start=1):
        is_summary = bool(line and line.is_summary and chart.outline.is_main)
        styles.append({"bold": is_summary, **(LATE if line and line.lateness else PLAIN)})
        if is_outline and line and line.level:
            sheet.page.set_row(at, None, None, {"level": min(line.level, MOST_LEVELS)})
    sheet.page.outline_settings(symbols_below=False)
    sheet.write_table(schedule, styles)


def _write_lists(sheet: Sheet, chart: WallChart) -> None:
    """Each doer gets a page of its own, unless the lists are short."""
    table, late = work_lists(chart), {row.line.key for row in chart.late}
    doers = [row[0] for row in table.rows]
    firsts = {at for at in range(1, len(doers)) if doers[at] != doers[at - 1]}
    styles = [
        {**(LATE if row[1] in late else PLAIN), **({"top": 1} if at in firsts else PLAIN)}
        for at, row in enumerate(table.rows)
    ]
    sheet.write_table(table, styles)
    if len(firsts) < min(len(doers) / _ROWS_WORTH_A_PAGE, _MOST_PAGE_BREAKS):
        sheet.page.set_h_pagebreaks([at + 1 for at in sorted(firsts)])
