"""A line of a document as a flat sequence of runs, in one language."""

import math
import re
from itertools import accumulate, pairwise
from typing import NamedTuple, cast

from ...base.text import Text
from ...base.values import compare
from ...trace import maths as m
from .. import document as d
from ..linear import digits_in
from .boxes import Boxes, boxes_of, is_prose, one_line
from .breaking import pieces
from .plain import plain
from .widths import Measure, text_width, width

MARKS = {d.GOOD: "✓", d.BAD: "✗", d.WARNING: "!"}
_HEADER_ROOM = 50  # ems
_FIELD = re.compile(r"(\{\w+\})")
_LONG_WORD = r"(?:[^ -]|-(?![^\W\d_])){21,}"  # A line can break at a hyphen before a letter.


class Run(NamedTuple):
    """Text, unless it has `boxes` or is an `anchor`. With a `share`, the text is the number of a meter."""

    text: str = ""
    styles: tuple[str, ...] = ()
    boxes: Boxes = ()
    share: float | None = None
    anchor: int | None = None
    new_line: bool = False  # its text serves where a line cannot be broken


def runs(line: d.Line, lang: str) -> list[Run]:
    _add_runs(found := list[Run](), line, lang, ())
    return found


def _add_runs(found: list[Run], line: d.Line, lang: str, styles: tuple[str, ...]) -> None:
    if type(line) is tuple:
        for part in cast("tuple[d.Line, ...]", line):
            if part:
                _add_runs(found, part, lang, styles)
    elif type(line) is Text or isinstance(line, str):
        if text := line if isinstance(line, str) else line.say(lang):
            found.append(Run(one_line(text), styles))
    elif type(line) is d.Styled:
        _add_runs(found, line.content, lang, (*styles, line.style))
    elif type(line) is m.Words:
        _add_runs(found, line.text, lang, styles)
    elif type(line) is d.Anchor:
        found.append(Run(anchor=line.step))
    elif type(line) is d.Mark:
        found.append(Run(MARKS[line.style] + ("\N{NBSP}" if line.content else ""), (*styles, line.style)))
        _add_runs(found, line.content, lang, (*styles, line.style))
    elif type(line) is d.Meter:
        found.append(Run(digits_in(lang, share_digits(line.share)), styles, share=line.share if line.bar else None))
    elif type(line) is d.Stack:
        for place, each in enumerate(filter(None, line.lines)):
            found += [Run(" ", new_line=True)] if place else []
            _add_runs(found, each, lang, styles)
    elif type(line) is d.Sentence:
        fields = {f"{{{name}}}": value for name, value in line.fields}
        for piece in _FIELD.split(line.wording.say(lang)):
            _add_runs(found, fields.get(piece, piece), lang, styles)
    elif type(line) is m.Num and "e" not in line.digits:
        found.append(Run(plain(boxes_of(line, lang)).replace(" ", "\N{NBSP}"), styles))
    else:
        boxes = boxes_of(cast(m.Math, line), lang)
        found.append(Run(plain(boxes), styles, () if is_prose(boxes) else boxes))


def share_digits(share: float) -> str:
    """Two decimals, and as many more as it takes for a failure not to read 1.00."""
    if not math.isfinite(share) or share >= 1e4:
        return f"{share:.3g}"
    decimals = next((n for n in range(2, 10) if not exceeded(share) or round(share, n) > 1), 2)
    return f"{share:.{decimals}f}"


def exceeded(share: float) -> bool:
    return compare(">", share, 1.0)


def plain_text(line: d.Line, lang: str) -> str:
    return "".join([run.text for run in runs(line, lang)])


def inline_pieces(boxes: Boxes, measure: Measure = width) -> list[Boxes]:
    """Mathematics within text, in pieces between which the line may break."""
    return pieces(boxes, 9, measure, whole=13)


def running_header(document: d.Document, lang: str) -> str:
    """The job, the member and the title, cut to one line. The title block has them whole."""
    names = (value for _, value in document.fields[:2] if value.en)
    text = plain_text(d.separated(" · ", (*names, document.title)), lang)
    fitting = sum(reach <= _HEADER_ROOM for reach in accumulate(map(text_width, text)))
    return text if fitting == len(text) else text[: fitting - 1] + "…"


def breakable(text: str) -> list[str]:
    """`text` cut within each word that is too long for a column, where it would otherwise run off the page."""
    cuts = (at for word in re.finditer(_LONG_WORD, text) for at in range(word.start() + 4, word.end(), 4))
    return [text[start:end] for start, end in pairwise((0, *cuts, len(text)))]
