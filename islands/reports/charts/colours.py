"""Colours that colour-blind readers can tell apart: six of Okabe and Ito's, and two of Tol's."""

from functools import cache

from problems.core.pictures import Tone

INK, SOFT, GRID, RULE = "#1d2a36", "#586775", "#edf0f2", "#c5ccd3"

OFF = "#e3e7eb"
"""The shade of time in which no work goes on."""

SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#ddcc77")
FURTHER = ("#8bb8d8", "#f4d28b", "#8bd3bd", "#e8c3d7", "#c3e3f5", "#ecb58b", "#a39ac9", "#a09550")

TONES = {
    Tone.MAIN: "#2379b8",
    Tone.SOFT: "#8fc8ec",
    Tone.ALERT: "#eda32b",
    Tone.QUIET: "#d5dbe1",
    Tone.BEFORE: "#b8400a",
    Tone.LIMIT: INK,
}
MAIN = TONES[Tone.MAIN]


def nth(place: int) -> str:
    return SERIES[place % len(SERIES)]


@cache
def ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 140 else "white"


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
