"""Builds the index without parsing, which would make the first run slower as the library grows.

The index may name too many files, never too few; a test holds it against the parsed library.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ..base.errors import RhetraError, Source
from ..syntax.layout import STRING, logical_lines
from .index import Header, Index
from .shelf import JUDGING

_HEADER = re.compile(r"^(code|annex|method) +(\w+)(?: +to +(\w+))? *([\"“«]?)", re.MULTILINE)
_TEXT = re.compile(STRING)
_EXAMPLE = re.compile(r"(\n +)example\b.*(?:\1 +[^ \n].*|\1example\b.*)*")
_LINE = re.compile(r"^( *)(?:\([\w.]+\) *)?(\w+)(.*)", re.MULTILINE)
_IMPOSSIBLE = re.compile(r"^impossible\b(.*)", re.MULTILINE)
_MAY_SKIP = {"or", "if", "in", "not", "with", "at", "for"}  # words by which a condition may hold without a name
_IS_GIVEN = re.compile(r"(\w+) +is +given\b")
_IS_WORD = re.compile(r"\bis +(?!not\b)\w+")
_INPUT = re.compile(r"^input +(\w+).*(?:\n +.*)*", re.MULTILINE)
_NAME = re.compile(r"[^\W\d]\w*")
_DECLARED_AS = {
    "input": "symbol",
    "symbol": "symbol",
    "source": "source",
    "case": "case",
    "obligation": "obligation",
    "choice": "choice",
}


def build_index(sources: Sequence[Source]) -> Index:
    headers, conditions = [], []
    files: dict[tuple[str, str], tuple[int, ...]] = {}
    for number, source in enumerate(sources):
        text = _statements(source)
        head = _HEADER.search(text)
        headers.append(Header(head[1], head[2], head[3] or "", bool(head[4])) if head else Header())
        text = _TEXT.sub('""', text)
        conditions += [(number, rest) for rest in _IMPOSSIBLE.findall(text)]
        for key in set(_mentions(text)):
            files[key] = (*files.get(key, ()), number)
    impossibles = []
    for number, condition in conditions:
        names = tuple(_NAME.findall(_IS_WORD.sub("", condition)))
        needs_all = not _MAY_SKIP.intersection(names)
        inputs = (name for name in names if ("bare input", name) in files and ("rule", name) not in files)
        impossibles.append((number, names, (*inputs, *_IS_GIVEN.findall(condition)) if needs_all else ()))
    symbols = {name for role, name in files if role == "symbol"}
    # Every run loads the index, so it keeps only what is looked up, and each header and list of files once.
    kept, lists = defaultdict[str, dict[str, tuple[int, ...]]](dict), {at: at for at in files.values()}
    for (role, name), at in files.items():
        if role != "bare input" and (role != "checked" or name in symbols):
            kept[role][sys.intern(name)] = lists[at]
    distinct = {header: header for header in headers}
    return Index(tuple(distinct[header] for header in headers), kept, tuple(impossibles))


def _statements(source: Source) -> str:
    """One to a line, without the examples, which are half of the text and define nothing."""
    for text in (_EXAMPLE.sub("\n example", source.text), source.text):
        with suppress(RhetraError):
            return logical_lines(Source(source.name, text))
    return source.text  # Parsing reports the fault if the file is reached.


def _when_in(names: list[str]) -> int:
    return (*names, "when").index("when")


def _mentions(text: str) -> Iterator[tuple[str, str]]:
    for match in _INPUT.finditer(text):
        yield from [("bare input", match[1])] if "default" not in match[0] else ()
        yield from [("gatherer", match[1])] if "gathers" in match[0] else ()
    within = ""  # the first word of the statement at the margin
    for indent, first, rest in _LINE.findall(text):
        within = within if indent else first
        if first in ("example", "clause", "let") or (indent and within == "choice"):
            continue
        if first in ("check", "gap"):
            yield JUDGING
        if within == "layout":
            yield from (("layout", name) for name in _NAME.findall(rest) if not indent)
        elif rest.lstrip().startswith("="):
            yield "rule", first
        elif first in ("note", "provenance", "applies", "plausible") or not (names := _NAME.findall(rest)):
            continue
        elif first in ("parameter", "set", "default", "limit"):
            yield "rule", names[0]
        elif first == "require" and "for" in names:
            yield from (("guard", name) for name in names[names.index("for") + 1 :])
        elif first == "check":
            yield "check", names[0]
            yield from (("checked", name) for name in names[1:])
        elif first == "figure":
            yield "figure", names[0]
        elif first == "shown":
            yield from (("drawn", name) for name in names[1 : _when_in(names)])
        elif first == "chapter" and not indent:
            yield "chapter", ""
        elif first == "demands":
            yield from (("demands", name) for name in names)
        elif first in ("meets", "rules", "gap"):
            yield from (("answers", name) for name in names[: _when_in(names)])
        elif first == "topic" and within == "obligation":
            yield from (("owed", name) for name in names)
        elif first == "topic":
            yield from [("topic", names[0])] if '"' in rest else (("filed", name) for name in names)
        elif not indent and first in _DECLARED_AS:
            yield _DECLARED_AS[first], names[0]
