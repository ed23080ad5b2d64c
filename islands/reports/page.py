"""Builds the page as one file that embeds its style, its script and Plotly, and loads nothing."""

import base64
import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from islands.errors import RunError
from islands.reports.markup import Html, joined, tag
from islands.version import __version__

_HOME = Path(__file__).parent
_POLICY = (
    "default-src 'none'; script-src {}; style-src 'unsafe-inline'; img-src data: blob:; "
    "base-uri 'none'; form-action 'none'"
)


class Tile(NamedTuple):
    """A key figure at the top of the page."""

    label: str
    value: str
    note: str = ""


class Command(NamedTuple):
    purpose: str
    line: str


@dataclass(frozen=True, kw_only=True)
class Page:
    subject: str
    """The kind of thing that the page reports on."""
    title: str
    answer: str
    notices: Sequence[str] = ()
    tiles: Sequence[Tile]
    command: Command | None = None
    sections: Mapping[str, Sequence[Html]]
    """The cards under each heading. A section without cards is left out."""

    def to_bytes(self) -> bytes:
        """Render the page. The scripts come last, so that the answer shows before Plotly loads."""
        scripts = _scripts()
        policy = _POLICY.format(" ".join(scripts))
        styles = "".join((_HOME / name).read_text("utf-8") for name in ("page.css", "outline.css"))
        head = (
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            '<link rel="icon" href="data:,">\n'
            f"{tag('title', f'{self.title} · {self.subject}')}\n"
            f"<style>\n{styles}</style></head>\n"
        )
        parts = [f"{head}<body>{self._body()}\n".encode()]
        parts += [b"<script>%s</script>\n" % script for script in scripts.values()]
        return b"".join([*parts, b"</body></html>\n"])

    def _body(self) -> Html:
        filled = {heading: cards for heading, cards in self.sections.items() if cards}
        anchors = {heading: heading.lower().replace(" ", "-") for heading in filled}
        links = (tag("a", heading, href=f"#{anchor}") for heading, anchor in anchors.items())
        sections = (
            tag("section", tag("h2", heading), tag("div.cards", *cards), id=anchors[heading])
            for heading, cards in filled.items()
        )
        return joined(
            [
                tag("nav", tag("span.brand", "Islands"), tag("span.subject", self.subject), *links),
                self._header(),
                tag("noscript", tag("p.notice", "The charts need JavaScript.")),
                tag("main", *sections),
                tag("footer", f"Written by Islands {__version__}. This file needs no network."),
            ]
        )

    def _header(self) -> Html:
        tiles = (
            tag("div", tag("dt", label), tag("dd.value", value), tag("dd.note", note))
            for label, value, note in self.tiles
        )
        purpose, line = self.command or ("", "")
        words = (part if part == " " else tag("span", part) for part in re.split("( )", line))
        return tag(
            "header",
            tag("div.answer", tag("h1", self.title), tag("p", self.answer)),
            tag("dl.tiles", *tiles),
            *(tag("p.notice", notice) for notice in self.notices),
            line and tag("p.command", tag("span", purpose), tag("code", *words)),
        )


@cache
def _scripts() -> dict[str, bytes]:
    """Return the scripts, each under the hash that allows it to run.

    Plotly's Python package is slow to import, so only its script file is read.
    """
    package = find_spec("plotly")
    if not package or not package.origin:
        raise RunError("a report needs the package plotly, which is not installed")
    library = Path(package.origin).parent / "package_data" / "plotly.min.js"
    # A browser normalises a script's line endings before it hashes it.
    paths = _HOME / "outline.js", library, _HOME / "page.js"
    scripts = (path.read_bytes().replace(b"\r\n", b"\n") for path in paths)
    return {
        f"'sha256-{base64.b64encode(hashlib.sha256(script).digest()).decode()}'": script
        for script in scripts
    }
