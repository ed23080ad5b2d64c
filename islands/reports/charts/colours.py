"""Colours that colour-blind readers tell apart, most of them Okabe and Ito's."""

from problems.pictures import Tone

INK, SOFT, GRID, RULE = "#1d2a36", "#586775", "#edf0f2", "#c5ccd3"

SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#4b3f8f", "#b5b04a")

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


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
