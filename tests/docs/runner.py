"""Follows a page of the manual as a reader would. What its author has to know:

A page's examples run in order, in a folder that holds only a copy of `examples/`. So a page makes
what it uses, say with `islands example`.

- An `sh` block runs in a bash of its own, and every command in it has to succeed. One that has only
  plain `islands` commands needs no shell, and is much cheaper.
- The `python` blocks are one script.
- A `toml` or `python` block that begins with a file's name, as in `# study.toml`, is saved under it
  and not run. If the name is in `examples/`, the block has to be a part of that file instead.

A comment on the line before a block says more, unseen by readers:

    <!-- not run: REASON -->        for a cloud, an install, a script of the clone; its `islands`
                                    commands are still parsed, and so is its Python or TOML
    <!-- prints: TEXT -->           the `sh` block has to print this
    <!-- fails: TEXT -->            the `sh` block has to fail, and to print this
    <!-- sheet: BOOK.xlsx/NAME -->  the table is saved as a sheet of that workbook

Budgets and seeds are cut down as `reader/sitecustomize.py` says, so `auto` keeps to threads, and a
value that needs a search is not reached. All pages together may ask for Ray twice. A block that
would start Ray by itself, join a cluster or install something is refused unless it is `not run`.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.docs.pages import ROOT, blocks

_FILE_NAME = re.compile(r"# (\S+\.(?:py|toml))\n")
_REACHES_OUT = re.compile(r"\bray\.init\b|\bray [a-z]|address\b *[ =]\S|\b(pipx?|uv|git) [a-z]")
_OTHER_SPELLINGS = {"bash", "console", "py", "python3", "pycon", "shell", "zsh"}


def follow(page):
    """In the current folder. Line N of the script that fails is line N of the page."""
    script = ""
    for block in blocks(page):
        if step := _step(block):
            script += "\n" * (block.line - 1 - script.count("\n")) + step
    if not script:
        return
    if (ROOT / "examples").is_dir():
        shutil.copytree(ROOT / "examples", "examples", ignore=shutil.ignore_patterns("__pycache__"))
    Path("page.py").write_text(script, "utf-8")
    environment = os.environ | {
        "HOME": str(Path.cwd()),
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        "PYTHONPATH": os.pathsep.join([str(Path(__file__).with_name("reader")), str(ROOT)]),
    }
    done = subprocess.run(
        [sys.executable, "page.py"],
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stderr


def _step(block):
    """The Python that does what a reader does with this block."""
    language, text, line, marks = block
    assert language not in _OTHER_SPELLINGS, f"line {line}: call the language sh or python"
    if "sheet" in marks:
        return _call("save_sheet", *marks["sheet"].split("/"), text)
    if "not run" in marks or language not in ("sh", "python", "toml"):
        return None
    assert not _REACHES_OUT.search(text), f"line {line}: no test may do this, so mark it 'not run'"
    if language == "sh":
        return _call("shell", text, marks.get("fails", marks.get("prints", "")), "fails" in marks)
    assert not marks, f"line {line}: only an sh block takes {marks}"
    if named := _FILE_NAME.match(text):
        return _call("save", named[1], text[named.end() :])
    assert language == "python", f"line {line}: begin the block with its file's name, as a comment"
    return text


def _call(function, *arguments):
    return f"__import__('by_hand').{function}(*{arguments!r})\n"
