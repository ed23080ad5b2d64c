"""What a column holds, judged by its cells and by the words of its header.

No list of synonyms is complete, so this decides for every column that is not recognised whether
it only describes, or may hold a rule. In doubt it says the latter, which costs a warning.
"""

import re
from collections.abc import Callable, Collection, Iterable, Set
from functools import lru_cache

from problems.tables.files.sheet import is_error
from problems.tables.names import loose
from problems.tables.parsing import dates
from problems.tables.parsing.numerals import numeral_of
from problems.tables.parsing.units import heading_of, unit_of
from problems.tables.schema import Cells

NOTHING = re.compile(r"[-–—−]+|n/a|n\.a\.|none|null|nan", re.IGNORECASE)
"""What people write in a cell to say that it is empty."""


def _vocabulary(words: str) -> frozenset[str]:
    return frozenset(words.split())


_DESCRIBING = _vocabulary(
    "name description desc title label text note comment remark memo owner author customer client "
    "bezeichnung beschreibung bemerkung nom libellé commentaire nombre descripción"
)
_RULING = _vocabulary(
    "resource crew team gang operator worker staff assigned assignee tool tooling fixture mould "
    "mold skill equipment machine centre center constraint priority calendar shift predecessor "
    "successor depend dependency dependencie parent fixed locked pinned alternative alternate "
    "eligible allowed forbidden exclusive conflict setup changeover deadline window route routing "
    "not before after until wait only must earliest latest due season available availability "
    "ressource ressourcen maschine priorität vorgänger nachfolger recurso prioridad"
)
_NUMBERING = _vocabulary("id uid no nr number code ref index row unnamed wbs sku")
_NUMBERED = _vocabulary(
    "customer client order sales work purchase po drawing serial invoice item part product article "
    "material job task activity unit gen generator bus plant asset project unique outline"
)
_NEVER_WORK = _vocabulary(
    "slack float progress complete completed completion percent percentage pct cost budget price "
    "expense revenue cash spend baseline variance priority wbs puffer pufferzeit kosten "
    "fortschritt marge coût avancement holgura costo coste avance"
)
_NO_WORK_AT_THE_END = _NUMBERING | _vocabulary(
    "date level phase stage total sum duration lag delay due deadline release ready weight "
    "quantity qty value amount penalty earliness tardiness lateness risk status done critical "
    "milestone summary predecessor successor note comment remark description setup changeover "
    "spent floor storey zone room area length hour day week month year "
    "sequence rank optimistic pessimistic likely remaining earliest latest es ef ls lf tf ff"
)
_DATES_AND_WORK = re.compile(
    r"(?:(?:early|late|earliest|latest|planned|actual|scheduled|target|project|remaining) )?"
    r"(?:start|finish|end|begin|work|effort|lead)(?: time)?"
)
_A_PERSON = re.compile(r".*(?:eer|ator|ager|oller|yst|clerk|crew|team)")

_FLAGS = _vocabulary("yes no y n true false x ✓ ✔ ja nein oui non sí si wahr falsch")
_YET_TO_DO = re.compile(
    r"open|new|planned|not started|to ?do|pending|released|firm|confirmed|scheduled|ready|ok|"
    r"active|available|in service|operating|operational|online|offen|geplant|freigegeben",
    re.IGNORECASE,
)
_LINK_TYPE = re.compile(r"ss|ff|sf|start.to.(?:start|finish)|finish.to.finish", re.IGNORECASE)
_COUNTED_PERIOD = re.compile(r"\b(?:day|week|wk|month|period|hour|shift) ?[0-9]|^Q[1-4]\b", re.I)
_DAY_OR_MONTH = re.compile(
    r"(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b\W*)+|january|february|"
    r"march|april|may|june|july|august|september|october|november|december|"
    r"jan|feb|mar|apr|jun|jul|aug|sep|oct|nov|dec",
    re.IGNORECASE,
)
_OPENS_WITH_FIGURE = re.compile(
    r"(?:[<>≤≥~+=x×-]|max\.?|min\.?)* ?[0-9][0-9.,:]*(?:$|[\s;/x×%+–-])"
)
_MONEY_OR_SHARE = re.compile(r"[%€$£¥₹]|\b(?:eur|usd|gbp|chf)\b", re.IGNORECASE)
_SAMPLE = 1000
_WORD = re.compile(r"[A-ZÀ-Þ]?[^\W\dA-ZÀ-Þ_]+|[A-ZÀ-Þ]+(?![a-zß-ÿ])")


@lru_cache(maxsize=2**12)
def words_of(header: str) -> tuple[str, ...]:
    """Its words in lower case and in the singular: 'FreeSlack_days' gives free, slack and day."""
    words = (word.lower() for word in _WORD.findall(header[:200]))
    return tuple(w[:-1] if len(w) > 3 and w[-1] == "s" and w[-2] not in "su" else w for w in words)


def is_date(text: str) -> bool:
    """Whether it names a day, a week or a month. A bare number or a code such as M3 does not."""
    if numeral_of(text) or not re.search("[0-9]", text):
        return False
    iso = dates.iso_of(text, "dmy") or dates.iso_of(text, "mdy")
    return bool(iso) and (bool(dates.span_of(str(iso))) or dates.noun_of(text) == "week")


def is_figure(text: str) -> bool:
    """Whether it is a number or a date, or the error of a formula that may have given one."""
    return bool(numeral_of(text)) or is_error(text) or is_date(text)


def is_flag(text: str) -> bool:
    return text.lower() in _FLAGS


def is_period(word: str) -> bool:
    """Whether a word in a name only says when, as in 'Downtime March' or 'Downtime week 9'."""
    return word in ("week", "wk", "kw", "cw", "q") or bool(_DAY_OR_MONTH.fullmatch(word))


def holds_numbers(cells: Cells) -> bool:
    return _mostly(_filled(cells), lambda text: bool(numeral_of(text)) or is_error(text))


def holds_times(cells: Cells) -> bool:
    """Whether the cells are points in time: numbers, or dates."""
    return _mostly(_filled(cells), is_figure)


def may_be_work(header: str, cells: Cells) -> bool:
    """Whether a column that no table names may be the times on a machine of that name."""
    words, filled = words_of(heading_of(header).stem), _filled(cells)
    return (
        any(numeral_of(text) or is_error(text) for text in filled)
        and holds_numbers(cells)
        and bool(re.search(r"[^\W_]", header))
        and (_NEVER_WORK.isdisjoint(words) or bool(_A_PERSON.fullmatch(words[-1])))
        and _NO_WORK_AT_THE_END.isdisjoint(words[-1:])
        and not any(map(_MONEY_OR_SHARE.search, (header, *filled)))
    )


def may_be_demand(header: str, cells: Cells) -> bool:
    """Whether a column that no table names may be the demands for a resource of that name.

    Slack, progress, costs and dates never are. Nor is a column of times, such as '3 days'.
    """
    units = [numeral.unit for text in _filled(cells) if (numeral := numeral_of(text))]
    return (
        may_be_work(header, cells)
        and not _DATES_AND_WORK.fullmatch(" ".join(words_of(heading_of(header).stem)))
        and not any(unit and unit.measure == "time" for unit in units)
    )


def suspicion(
    header: str, cells: Collection[str], names: Set[str], used: Set[str], absent: Set[str]
) -> str | None:
    """Why a column may hold a rule; None if it only describes.

    `names` are those that the instance defines, as `loose` spells them. `used` are the words of
    the headers that were read, and `absent` the names of the optional columns that were not found.
    """
    words, filled = set(words_of(header)), _filled(cells)
    is_named_as_text = bool(_DESCRIBING.intersection(words_of(header)[-1:]))
    if not filled or _is_identifier(header, cells):
        return None
    if _mostly(filled, lambda text: is_date(text) or bool(_DAY_OR_MONTH.fullmatch(text))):
        return "it holds dates"
    if _mostly(filled, is_figure):
        return "it holds figures"
    if _mostly(filled, lambda text: refers(text, names)):
        return "it names other rows"
    if not is_named_as_text and (cause := _suspicion_of_words(filled, words)):
        return cause
    if (words - used if is_named_as_text else words) & (_RULING | absent):
        return "its header suggests a rule"
    return None


def _suspicion_of_words(filled: Collection[str], header: Set[str]) -> str | None:
    """For a column that is not called a name or a note."""
    if any(map(is_figure, filled)) or _mostly(filled, _OPENS_WITH_FIGURE.match):
        return "it holds figures"
    if _mostly(filled, _COUNTED_PERIOD.search):
        return "it holds dates"
    if all(map(is_flag, filled)):
        return "it says yes or no"
    if all((unit := unit_of(text)) and unit.measure for text in filled):
        return "it holds units"
    if any(map(_LINK_TYPE.fullmatch, filled)) and all(
        len(t) == 2 or " " in t or "-" in t for t in filled
    ):
        return "it holds kinds of link"
    if "status" in header and not all(map(_YET_TO_DO.fullmatch, filled)):
        return "it may say that some work has begun, is over or is off"
    return None


def refers(text: str, names: Set[str]) -> bool:
    """Whether a cell is one of the names, or a list of them."""
    listed = [loose(part.strip()) for part in re.split(r"[;,/|+&\n]| or | and ", text)]
    spaced = [*map(loose, text.split())]
    return any(set(parts) <= names for parts in ([loose(text)], listed, spaced))


def _is_identifier(header: str, cells: Collection[str]) -> bool:
    """A row's number, or a customer's or a drawing's, is a name that happens to be all digits."""
    *subject, last = words_of(header.replace("#", " no ")) or ("",)
    if not all(re.fullmatch(r"[0-9]+(?:[.-][0-9]+)*", text) for text in _filled(cells)):
        return False
    if subject:
        return last in _NUMBERING and _NUMBERED.issuperset(subject)
    if not header:
        return [*cells] in ([*map(str, range(first, first + len(cells)))] for first in (0, 1))
    return last in _NUMBERING - {"number"} and len(set(cells)) == len(cells)


def _filled(cells: Iterable[str]) -> set[str]:
    return {text for text in set(cells) if text and not NOTHING.fullmatch(text)}


def _mostly(texts: Collection[str], test: Callable[[str], object]) -> bool:
    """Whether at least half of the texts pass a test. Of very many, an even sample is tested."""
    sample = sorted(texts)[:: len(texts) // _SAMPLE + 1]
    return 2 * sum(bool(test(text)) for text in sample) >= len(sample) > 0
