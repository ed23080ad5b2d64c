"""What can be told of the manual without running it."""

import ast
import re
import shlex
import tomllib
from itertools import takewhile
from urllib.parse import unquote, urlsplit

import pytest
import typer

from islands.cli.app import app
from tests.docs.pages import PAGES, anchors, blocks, cases, links

each_page = pytest.mark.parametrize("page", cases(PAGES))
ISLANDS = typer.main.get_command(app)


@each_page
def test_links_lead_somewhere(page):
    for link in map(urlsplit, links(page)):
        if not link.scheme:
            target = page.parent / unquote(link.path) if link.path else page
            assert target.exists(), link.geturl()
            assert not link.fragment or unquote(link.fragment) in anchors(target), link.geturl()


@each_page
def test_examples_parse_even_if_they_are_not_run(page):
    parsers = {"sh": parse_commands, "python": ast.parse, "toml": tomllib.loads}
    for block in blocks(page):
        if block.language in parsers:
            parsers[block.language](block.text)


@pytest.mark.parametrize(
    "stale",
    [
        "islands --edition",
        "islands unravel fleet",
        "islands example maintenance",
        "islands solve maintenance fleet \\\n  --islands many",
        "[ -e run ] && exec islands resume run --seed 2 &",
        "ray exec cluster.yaml 'islands status run --verbose'",
    ],
)
def test_a_stale_command_is_found_wherever_it_stands(stale):
    with pytest.raises(Exception, match=r"No such|Missing|valid"):
        parse_commands(stale)


def test_ray_is_asked_for_twice_at_most():
    run = [block for page in PAGES for block in blocks(page) if "not run" not in block.marks]
    code = "".join(block.text for block in run if block.language in ("sh", "python", "toml"))
    assert len(re.findall(r"engine\W+ray", code)) <= 2


def parse_commands(script):
    for line in script.replace("\\\n", " ").splitlines():
        if "islands " not in line:
            continue
        lexer = shlex.shlex(line, posix=True, punctuation_chars=True)
        lexer.whitespace_split = True
        words = list(lexer)
        for place, word in enumerate(words):
            if word == "islands":
                parse(list(takewhile(lambda word: word[:1] not in "&|;<>)", words[place + 1 :])))
            elif word.startswith("islands "):
                parse_commands(word)


def parse(words):
    """By the command's own parser, short of acting on anything."""
    context = typer.Context(ISLANDS)
    _, rest, _ = ISLANDS.make_parser(context).parse_args(words)
    if rest:
        name, command, arguments = ISLANDS.resolve_command(context, rest)
        if "--help" not in arguments:
            command.make_context(name, arguments)
