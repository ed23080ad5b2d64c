"""From what a problem wants shown to a chart."""

from islands.reports.charts.bars import bars_chart
from islands.reports.charts.chart import Chart
from islands.reports.charts.gantt import gantt_chart
from islands.reports.charts.profiles import profiles_chart
from problems.pictures import Bars, Gantt, Picture, Profiles


def chart_of(picture: Picture, time_unit: str | None = None) -> Chart:
    match picture:
        case Gantt():
            return gantt_chart(picture, time_unit)
        case Profiles():
            return profiles_chart(picture, time_unit)
        case Bars():
            return bars_chart(picture, time_unit)
