"""Finds the sheet or file of each table: by `--sheet`, else by its name, else by its columns."""

import logging
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from problems.core.errors import Faults, InputError, quoted
from problems.tables.detection.advice import is_slip, sheet_option
from problems.tables.detection.content import is_period, words_of
from problems.tables.detection.headers import Headers
from problems.tables.detection.region import Region, best_guess, locate
from problems.tables.files.sheet import Sheet
from problems.tables.files.sources import Entry
from problems.tables.names import key_of, loose
from problems.tables.schema import TableSchema
from problems.tables.table import text_of

log = logging.getLogger("islands")

Layouts = Sequence[Headers]
"""One table in each of its layouts. Errors speak of the first."""


class Found(NamedTuple):
    entry: Entry
    headers: Headers
    region: Region


class Finder:
    def __init__(self, entries: Sequence[Entry], sheets: Mapping[str, str], source: str) -> None:
        self._entries, self._source = entries, source
        self._said = {key_of(table): name.strip() for table, name in sheets.items()}
        self._unreadable: dict[Entry, InputError] = {}
        self._found: list[Found] = []
        self.used: set[Entry] = set()
        self.left_out: set[Entry] = set()

    def find(self, wanted: Sequence[Layouts]) -> list[Found]:
        """Find the tables, and return them in the order in which they are wanted."""
        names = [_spec(each).name for each in wanted]
        self._leave_out(wanted)
        wanted = [
            each
            for each in wanted
            if self._said.get(key_of(_spec(each).name)) != "" or not _spec(each).optional
        ]
        unnamed = []
        with Faults() as faults:
            for layouts in wanted:
                with faults.caught():
                    if _spec(layouts).belongs_with or not self._by_name(layouts):
                        unnamed.append(layouts)
        with Faults() as faults:
            for layouts in sorted(unnamed, key=lambda each: _spec(each).optional):
                with faults.caught():
                    if not (_spec(layouts).belongs_with and self._by_name(layouts)):
                        self._by_columns(layouts)
                    elif _spec(layouts).adds_up and not self._said.get(_spec(layouts).name):
                        self._take_parts(layouts)
        return sorted(self._found, key=lambda found: names.index(found.headers.spec.name))

    def _leave_out(self, wanted: Sequence[Layouts]) -> None:
        """An empty name in `--sheet` may follow the name of a table, a sheet or a file."""
        tables = {key_of(_spec(layouts).name): layouts for layouts in wanted}
        for key in (key for key, name in self._said.items() if key and not name):
            if key not in tables:
                self.left_out.update(each for each in self._entries if each.is_called(key))
            elif _spec(layouts := tables[key]).optional:
                self.left_out.update(self._called(key), self._likely(_spec(layouts)))
                self.left_out.update(each.entry for each in self._located(layouts, self._entries))
        apart = {key for key, name in self._said.items() if key not in tables and not name}
        self._entries = [each for each in self._entries if not any(map(each.is_called, apart))]

    def _by_name(self, layouts: Layouts) -> bool:
        """Take the sheet that has the table's name, and return whether there is such a sheet."""
        spec, said = _spec(layouts), self._said.get(key_of(_spec(layouts).name))
        if said:
            named = [each for each in self._entries if each.label == said]
            named = named or [each for each in self._entries if each.is_called(said)]
            if not named:
                raise InputError(f"{self._source}: --sheet names {quoted(said)}: {self._listed()}")
        else:
            named = self._called(spec.name)
        if spec.belongs_with and not said and not spec.repeats:
            return self._take([*self._located(layouts, named)])
        sheets = {entry: entry.open() for entry in named if not _is_covered(entry, named)}
        filled = {entry: sheet for entry, sheet in sheets.items() if sheet.rows}
        found = [each for e, sheet in filled.items() if (each := _best(e, sheet, layouts))]
        guesses = (Found(e, layouts[0], best_guess(s, layouts[0])) for e, s in filled.items())
        if not self._take(found or [*guesses], may_repeat=False) and named and not spec.optional:
            raise InputError(f"{next(iter(sheets.values())).source}: the file is empty")
        return bool(named)

    def _by_columns(self, layouts: Layouts) -> None:
        """Look for the table's headers on every sheet. A layout with few headers is the last
        resort.
        """
        spec, likely = _spec(layouts), self._likely(_spec(layouts))
        sure = [each for each in layouts if spec.optional or not each.spec.fits]
        if spec.adds_up and self._take_parts(sure):
            return
        if not spec.repeats and self._take_aloud([*self._located(sure, likely, is_likely=True)]):
            return
        if not spec.needs_name and self._take_aloud(self._possible(sure)):
            return
        unused = [e for e in self._entries if e not in self.used and e.is_visible]
        alike = [e for e in unused if any(is_slip(key_of(name), spec.name) for name in e.names)]
        if spec.optional:
            for entry in alike:
                note = "%s: if %s is the table '%s', give --sheet %s=NAME"
                log.warning(note, self._source, quoted(entry.label), spec.name, spec.name)
            return
        incomplete = [entry for entry in unused if self._has_most(entry, layouts[0])]
        others = [*self._located([h for h in layouts if h.spec.fits], unused, is_likely=True)]
        others = [each for each in others if each.entry in likely] or others
        if len(others) == 1 and others[0].entry in likely:
            incomplete = [entry for entry in incomplete if entry in likely]
        if len(others) == 1 and not incomplete:
            self._take_aloud(others)
            return
        guesses = [entry for entry in (*alike, *likely) if entry in unused] or incomplete
        if len(guesses) != 1 or not (sheet := guesses[0].open()).rows:
            raise self._missing(spec)
        self._take([Found(guesses[0], layouts[0], best_guess(sheet, layouts[0]))])

    def _take_parts(self, layouts: Layouts) -> bool:
        """Take each sheet that is marked as the table. Sheets of one name still have to agree."""
        by_name = defaultdict(list)
        for found in self._possible(layouts):
            by_name[key_of(found.entry.names[0])].append(found)
        for candidates in by_name.values():
            self._take_aloud(candidates)
        return bool(by_name)

    def _possible(self, layouts: Layouts) -> list[Found]:
        """The sheets that have the table's headers, and do not repeat a table that was found."""
        if not layouts or not _spec(layouts).belongs_with:
            return [*self._located(layouts, self._entries)]
        sheets = [found.region.sheet for found in self._found]
        twins = {e for e in self.used if not any(e.open() is sheet for sheet in sheets)}
        located = self._located(layouts, [e for e in self._entries if e not in twins])
        return [found for found in located if _is_marked(found)]

    def _called(self, word: str) -> list[Entry]:
        key = key_of(word).removesuffix("s")
        return [
            e
            for e in self._entries
            if key and key in (key_of(n).removesuffix("s") for n in e.names)
        ]

    def _likely(self, spec: TableSchema) -> list[Entry]:
        return [entry for word in spec.synonyms.split(",") for entry in self._called(word)]

    def _sheet(self, entry: Entry) -> Sheet | None:
        """A sheet that nobody asked for may be unreadable. It is then reported as unread."""
        if entry not in self._unreadable:
            try:
                return entry.open()
            except InputError as error:
                self._unreadable[entry] = error
        return None

    def _located(
        self, layouts: Layouts, entries: Sequence[Entry], *, is_likely: bool = False
    ) -> Iterator[Found]:
        """The sheets that have the table. One header is enough if the name or shape agrees."""

        def is_free(headers: Headers, region: Region) -> bool:
            is_sure = is_likely or headers.spec.is_matrix or headers.spec.belongs_with
            is_apart = all(region.is_apart(other.region) for other in self._found)
            return is_apart and bool(is_sure or headers.count(region.texts) > 1)

        for entry in entries:
            sheet = self._sheet(entry) if entry.is_visible else None
            if not (found := sheet and _best(entry, sheet, layouts, is_free)):
                continue
            is_shared = any(other.region.sheet is sheet for other in self._found)
            texts = entry.label, *(found.region.titles if is_shared else found.region.captions)
            words = {word for text in texts for word in words_of(text)}
            if words.isdisjoint(found.headers.spec.unlike.split()) and self._belongs(found):
                yield found

    def _belongs(self, found: Found) -> bool:
        """Whether a column of this table has names that a table it belongs with has too.

        A sheet with the table's own name needs less, so that a misspelt row cannot disown it.
        """
        spec = found.headers.spec
        others, is_named = spec.belongs_with.split(), found.entry in self._called(spec.name)
        sheets = [each.region.sheet for each in self._found if each.headers.spec.name in others]
        if not sheets:
            return not others or not self._found
        columns = found.region.columns()
        if is_named and (len(spec.required) > 2 or not any(any(cells) for _, cells in columns)):
            return True
        known = {loose(text_of(cell)) for each in sheets for row in each.rows for cell in set(row)}
        for at, (header, cells) in enumerate(columns):
            if found.headers.names_things(header) or (at == 0 and spec.is_matrix):
                names = set(map(loose, filter(None, cells)))
                if len(names & known) >= min(1 if is_named else 2, len(names)) > 0:
                    return True
        return False

    def _has_most(self, entry: Entry, headers: Headers) -> bool:
        """Whether a sheet lacks so few columns that it is best to say which."""
        if not (sheet := self._sheet(entry)) or not sheet.rows:
            return False
        texts = best_guess(sheet, headers).texts
        if headers.spec.is_matrix:
            firsts = {text_of(cell) for row in sheet.rows for cell in row[:2]} - {""}
            return 2 * len(firsts.intersection(texts)) > len(texts)
        return 2 * headers.count(texts) >= len(headers.spec.required)

    def _take_aloud(self, candidates: Sequence[Found]) -> bool:
        count = len(self._found)
        is_taken = self._take(candidates)
        for entry, headers, region in self._found[count:]:
            name, is_optional = headers.spec.name, headers.spec.optional
            option = sheet_option(entry.label) if headers.spec.adds_up else f"--sheet {name}="
            advice = f"; {option} leaves it out" if is_optional else ""
            if len(self._entries) > 1 or is_optional:
                log.info("%s: reading '%s' from here%s", region.sheet.source, name, advice)
        return is_taken

    def _take(self, candidates: Sequence[Found], *, may_repeat: bool = True) -> bool:
        """Accept the sheets of one table. It may come in several formats, as long as they agree."""
        if not candidates:
            return False
        spec = candidates[0].headers.spec
        if not (spec.repeats and may_repeat):
            most = max(len(each.headers.spec.required) for each in candidates)
            candidates = [each for each in candidates if len(each.headers.spec.required) == most]
            first, *others = candidates
            for other in (each for each in others if _content(each) != _content(first)):
                raise InputError(
                    f"{self._source}: both {quoted(first.entry.label)} and "
                    f"{quoted(other.entry.label)} hold '{spec.name}', and they differ: join them "
                    f"if both count, or else choose one with --sheet {spec.name}=NAME"
                )
        self.used.update(each.entry for each in candidates)
        distinct = {_content(each): each for each in candidates[::-1]} if candidates[1:] else {}
        for found in [*distinct.values()][::-1] or candidates:
            if not found.entry.is_visible:
                log.warning(
                    "%s: reading this sheet, though it is hidden", found.region.sheet.source
                )
            self._found.append(found)
        return True

    def _missing(self, spec: TableSchema) -> InputError:
        if self._unreadable:
            return next(iter(self._unreadable.values()))
        name, columns = spec.name, ", ".join(each.name for each in spec.required)
        return InputError(
            f"{self._source}: the table '{name}' is missing, with the columns {columns}: "
            f"{self._listed()}. Give a workbook or a folder that holds it, or --sheet {name}=NAME"
        )

    def _listed(self) -> str:
        labels = [quoted(entry.label) for entry in self._entries[:20]]
        return f"found {', '.join(labels) or 'no sheet and no file of tables'}"


def _spec(layouts: Layouts) -> TableSchema:
    return layouts[0].spec


def _best(
    entry: Entry,
    sheet: Sheet,
    layouts: Layouts,
    is_free: Callable[[Headers, Region], bool] = lambda *_: True,
) -> Found | None:
    """The layout that the sheet has. Of several, the one that asks for most columns is surest."""
    for headers in sorted(layouts, key=lambda each: -len(each.spec.required)):
        if region := locate(sheet, headers, partial(is_free, headers)):
            return Found(entry, headers, region)
    return None


def _is_marked(found: Found) -> bool:
    """Many tables have the columns of a list of orders, or of downtime. So a name, a title or a
    telling column has to say which this is.
    """
    entry, headers, region = found
    spec = headers.spec
    captions, telling = (*entry.names, *region.titles), spec.telling.split()
    if spec.repeats:
        words = {word for text in (*captions, *region.texts) for word in words_of(text)}
        return not telling or not words.isdisjoint(telling)
    nouns = {words_of(name)[-1] for name in (spec.name, *spec.synonyms.split(","))}
    for caption in captions:
        kept = [word for word in words_of(caption) if not (spec.adds_up and is_period(word))]
        if nouns.intersection(kept[-1:]):
            return True
    meanings = {column.name for text in region.texts for column in headers.usual_meanings(text)}
    return not meanings.isdisjoint(telling)


def _is_covered(entry: Entry, rivals: Sequence[Entry]) -> bool:
    return not entry.is_visible and any(rival.is_visible for rival in rivals)


def _content(found: Found) -> tuple[object, ...]:
    """Equal sheets for different machines, such as their changeovers, differ in their names."""
    rows = found.region.sheet.rows[max(found.region.header, 0) :]
    name = found.entry.names[:1] if found.headers.spec.repeats else ()
    return *map(key_of, name), *(tuple(loose(text_of(cell)) for cell in row) for row in rows)
