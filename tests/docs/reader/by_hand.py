"""What a reader does outside Python."""

import subprocess
from collections import defaultdict
from pathlib import Path

_books = defaultdict(dict)


def shell(commands, expected, fails):
    done = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", commands],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert bool(done.returncode) == fails, f"exit code {done.returncode}\n{done.stdout}"
    assert expected in done.stdout, f"it does not print '{expected}'\n{done.stdout}"
    assert not fails or "Traceback" not in done.stdout, done.stdout


def save(name, text):
    if name.startswith("examples/"):
        assert text.strip() in Path(name).read_text("utf-8"), f"this is not in {name}"
    else:
        Path(name).write_text(text, "utf-8")


def save_sheet(book, name, table):
    from tests.problems.tables.books import rows_of, save_xlsx

    header, _, *rows = (line.strip()[1:-1].split("|") for line in table.splitlines())
    lines = (",".join(cell.strip() for cell in row) for row in (header, *rows))
    _books[book][name] = rows_of("\n".join(lines))
    save_xlsx(_books[book], book)
