"""Drives Lark, and turns its complaints into errors an engineer can act on."""

import re
from typing import Any

from lark import Token
from lark.exceptions import UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from ..base import limits
from ..base.errors import LanguageError, LimitError, RhetraError, Source, Span
from ..base.notation import is_value
from ..base.text import Text, did_you_mean, joined
from .layout import STRING, indentation, logical_lines
from .parsing import Parsing, parser

_CALLED = {
    "_NL": Text("the end of the line", "τέλος γραμμής"),
    "$END": Text("the end of the file", "τέλος αρχείου"),
    "_INDENT": Text("an indented line", "γραμμή με εσοχή"),
    "_DEDENT": Text("a line indented less", "γραμμή με μικρότερη εσοχή"),
    "NAME": Text("a name", "όνομα"),
    "NUMBER": Text("a number", "αριθμός"),
    "STRING": Text('a "text"', '"κείμενο"'),
    "UNIT": Text("a unit", "μονάδα"),
    "COMPARISON": Text("a comparison", "σύγκριση"),
    "CONFIRMATION": Text(
        "published, cross-checked, single-source or unconfirmed",
        "published, cross-checked, single-source ή unconfirmed",
    ),
    "REFERENCE": Text("a code and a clause number", "κανονισμός και αριθμός διάταξης"),
    "COMBINATION": Text("a row that begins with `|`", "γραμμή που αρχίζει με `|`"),
    "TIMES": Text("an operator", "τελεστής"),
}
_MOST_EXPECTED = 14
_GIVEN = re.compile(rf'(?m)^( *+\w++ *+= *+)({STRING}|[^"“«\n]*[^"“«\s])')
_EXAMPLE = re.compile(r"(\n +)(example\b(?! *=).*)")


def read(source: Source, start: str, examples: bool = True) -> Any:
    text = logical_lines(source)
    if not examples:
        text = _EXAMPLE.sub(lambda line: line[1] + "\0".ljust(len(line[2])), text)
    try:
        return _statements(source, text, start)
    except RhetraError:
        if start != "sheet":
            raise
    return _statements(source, _GIVEN.sub(_standing_in, text), start)


def _standing_in(given: re.Match[str]) -> str:
    """A given that is no formula, such as 4 Φ 20, may be a value. It passes as a name, for `read_given` to read."""
    try:
        if is_value(given[2]):
            _statements(Source("", line := f"x = {given[2]}\n"), line, "sheet")
    except RhetraError:
        return given[1] + "_" * len(given[2])
    return given[0]


def _statements(source: Source, text: str, start: str) -> Any:
    try:
        return _parsed(source, text, start)
    except UnexpectedInput as error:
        raise _explained(error, source) from None


def _parsed(source: Source, text: str, start: str) -> Any:
    parsing, levels = Parsing(source, text, start), [0]
    for token in parsing.lines():
        at = token.end_pos or 0
        level = indentation(source, at) if at < len(text) else 0
        if level == levels[-1]:
            continue
        here = Span(source, min(at, len(source.text)), at + 1)
        if level > levels[-1]:
            if len(levels) > limits.INDENT_DEPTH:
                raise LimitError(
                    Text(
                        f"Indentation is past the limit of {limits.INDENT_DEPTH} levels.",
                        f"Η εσοχή ξεπερνά το όριο των {limits.INDENT_DEPTH} επιπέδων.",
                    ),
                    here,
                )
            levels.append(level)
            parsing.feed(Token("_INDENT", "", at, end_pos=at))
        while level < levels[-1]:
            levels.pop()
            parsing.feed(Token("_DEDENT", "", token.start_pos, end_pos=at))
        if level != levels[-1]:
            raise LanguageError(
                Text(
                    "This line is not indented like any above it.",
                    "Η εσοχή της γραμμής δεν ταιριάζει με καμία από τις προηγούμενες.",
                ),
                here,
                Text("Line it up with its neighbours.", "Στοιχίστε τη με τις γειτονικές της."),
            )
    return parsing.finish()


def _explained(error: UnexpectedInput, source: Source) -> LanguageError:
    start = min(max(error.pos_in_stream or 0, 0), len(source.text))
    rest = source.text[start:].split("\n", 1)[0]
    word = re.match(r"\w+|\S?", rest)
    found = word[0] if word else ""
    span = Span(source, start, start + max(len(found), 1))
    kind = error.token.type if isinstance(error, UnexpectedToken) else ""
    expected = set(error.accepts or error.expected) if isinstance(error, UnexpectedToken) else set()
    if isinstance(error, UnexpectedCharacters):
        expected = set(error.allowed or ())
    if kind == "_INDENT":
        return LanguageError(
            Text(
                "This line is indented, but nothing above opens a block.",
                "Η γραμμή έχει εσοχή, αλλά η προηγούμενη δεν ανοίγει ενότητα.",
            ),
            span,
            Text("Line it up with the line above.", "Στοιχίστε τη με την προηγούμενη."),
        )
    if found and found in '"“«' and kind != "STRING":
        return LanguageError(
            Text("This text is never closed.", "Τα εισαγωγικά δεν κλείνουν."),
            span,
            Text("End it with a quotation mark on the same line.", "Κλείστε τα στην ίδια γραμμή."),
        )
    before = source.text[start - span.column + 1 : start].split()
    keywords = {t.pattern.value for t in parser().terminals if t.pattern.type == "str" and t.pattern.value.isalpha()}
    keywords.add("combinations")  # Its terminal is a pattern, so that it may be a name too.
    if len(before) == 1 and before[0] not in keywords and (meant := did_you_mean(before[0], keywords)):
        at = source.text.rfind(before[0], 0, start)
        return LanguageError(
            Text(f"No statement begins with `{before[0]}`.", f"Καμία εντολή δεν αρχίζει με `{before[0]}`."),
            Span(source, at, at + len(before[0])),
            meant,
        )
    what = _CALLED[kind] if kind in ("_NL", "$END", "_DEDENT") else Text(f"`{found}`")
    mend = _expectation(expected)
    if "TIMES" in expected and re.match(r"[\w(]", found) and found not in keywords:
        mend = joined(" ", (Text("Write * to multiply.", "Για πολλαπλασιασμό γράψτε *."), mend))
    message = Text("Did not expect {what} here.", "Εδώ δεν αναμένεται {what}.")
    return LanguageError(message.fill(what=what), span, mend)


def _expectation(expected: set[str]) -> Text:
    if {"NUMBER", "NAME", "LPAR"} <= expected:
        return Text("Expected a value or a formula.", "Αναμένεται τιμή ή τύπος.")
    if "TIMES" in expected:
        expected = expected & {"TIMES", "_NL", "RPAR", "RSQB", "COMMA", "STRING"}
    spelt = {t.name: Text(f"`{t.pattern.value}`") for t in parser().terminals if t.pattern.type == "str"} | _CALLED
    names = sorted({spelt[name] for name in expected if name in spelt})
    if not names or len(names) > _MOST_EXPECTED:
        return Text("Expected the start of a statement.", "Αναμένεται αρχή εντολής.")
    *others, last = names
    if not others:
        return Text("Expected {last}.", "Αναμένεται {last}.").fill(last=last)
    either = Text("Expected {others} or {last}.", "Αναμένεται {others} ή {last}.")
    return either.fill(others=joined(", ", others), last=last)
