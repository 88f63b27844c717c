"""Lines and indentation. Characters are blanked, never removed, so every offset stays true to the file."""

import re

from ..base import limits
from ..base.errors import LanguageError, LimitError, Source, Span
from ..base.text import Text

STRING = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"|“[^”\n]*”|«[^»\n]*»'
_COMMENT = re.compile(rf"({STRING})|#[^\n]*")
_COMMENTED_LINE = re.compile(r"\n[^#\n]*+#.*")
_NEXT_EVENT = re.compile(rf'(?:[^"“«()\[\]\n]++|{STRING}|["“«])*+([()\[\]]|\n[ \n]*)')  # a bracket or a new line
_GOES_ON = re.compile(
    r'[+*·×/"“«]|(?:and|or|when|unless|also|replaces|otherwise|between|else|gives|within|includes|where|el)\b'
)
_LEFT_OPEN = re.compile(r"(?:[-−–+*·×/^,:=<>≤≥]|\b(?:and|or|gives|then|else))$")
_ODD_SPACES = re.compile("[\t\u00a0\u2009\u202f\u200b\ufeff\f]")
_TAB_STOP = 4


def logical_lines(source: Source) -> str:
    """The text without comments, one statement to a line."""
    text = _COMMENTED_LINE.sub(_without_comment, "\n" + _ODD_SPACES.sub(" ", source.text))[1:]
    pieces, opened = [], []
    copied = statement = 0
    for event in _NEXT_EVENT.finditer(text + "\n"):
        start, end = event.span(1)
        first = event[1][0]
        if first in "([":
            opened.append(start)
            if len(opened) > limits.BRACKET_DEPTH:
                raise LimitError(
                    Text(
                        f"Brackets are nested past the limit of {limits.BRACKET_DEPTH}.",
                        f"Οι ένθετες παρενθέσεις ξεπερνούν το όριο των {limits.BRACKET_DEPTH}.",
                    ),
                    Span(source, start, end),
                    Text("Name the inner parts with `let`.", "Ορίστε τις εσωτερικές χωριστά με `let`."),
                )
        elif first in ")]":
            del opened[-1:]
        else:
            before = text[statement:start].rstrip()
            if len(before) > limits.STATEMENT_CHARACTERS:
                raise _too_long(source, statement)
            if end < len(text) and (opened or _GOES_ON.match(text, end) or _LEFT_OPEN.search(before[-8:])):
                if opened and event[1][-1] == "\n" and text[end] not in ")]":
                    break  # A line at the margin begins a new statement.
                pieces.append(text[copied:start] + " " * (end - start))
                copied = end
            else:
                statement = end
    if opened:
        raise LanguageError(
            Text("This bracket is never closed.", "Η παρένθεση δεν κλείνει."),
            Span(source, opened[-1], opened[-1] + 1),
            Text(
                "Close it, and indent any line that continues inside it.",
                "Κλείστε την, και βάλτε εσοχή σε κάθε γραμμή που συνεχίζει μέσα της.",
            ),
        )
    return "".join(pieces) + text[copied:] + "\n"


def _without_comment(line: re.Match[str]) -> str:
    return _COMMENT.sub(lambda match: match[1] or " " * len(match[0]), line[0])


def _too_long(source: Source, start: int) -> LimitError:
    return LimitError(
        Text(
            f"This statement is over the limit of {limits.STATEMENT_CHARACTERS:,} characters.",
            f"Η εντολή ξεπερνά το όριο των {limits.STATEMENT_CHARACTERS} χαρακτήρων.",
        ),
        Span(source, start, start + 1),
        Text("Split it with `let`.", "Χωρίστε τη με `let`."),
    )


def indentation(source: Source, offset: int) -> int:
    """How far the line that begins its text at `offset` is indented."""
    return len(source.text[source.text.rfind("\n", 0, offset) + 1 : offset].expandtabs(_TAB_STOP))
