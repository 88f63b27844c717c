"""Breaks mathematics into lines: at = first, then at the loosest operators, and inside brackets last."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...trace import maths as m
from . import boxes as b
from .boxes import Atom, Box, Boxes
from .widths import Measure, characters, width

_RANKS = {"=": 0, "<": 1, "≤": 1, "≠": 1, "≥": 1, ">": 1, " ": 2, "+": 3, "−": 3}
_AFTER_COMMA, _TIGHTEST = -1, 4
_COMMAS = Atom(b.UPRIGHT, ","), Atom(b.UPRIGHT, ";")
_CUT = 10  # characters, of each piece of a name too long for its line
_TALL = 1.8  # the height of a line that holds a fraction, in lines
_WIDEST_HANG = 0.25  # of the line


class Broken(NamedTuple):
    lines: tuple[Boxes, ...]
    hang: Boxes  # lines after the first are indented by as much as this is wide


def terms_of(terms: Sequence[m.Math], lang: str, room: float, measure: Measure = width) -> list[Boxes]:
    """The terms of an equation, each after the first with its =. Fractions are stacked where they fit."""
    found = []
    for place, term in enumerate(terms):
        boxes = b.boxes_of(term, lang, stacked := room > 0 and measure is not characters)
        if stacked and _widest_fraction(boxes, measure) > room - 4:
            boxes = b.boxes_of(term, lang)
        if place and isinstance(term, m.Op) and term.operator in (*b.RELATIONS, "and", "or"):
            boxes = (b.Fence(boxes),)
        found.append((b.EQUALS, *boxes) if place else boxes)
    return found


def _widest_fraction(boxes: Boxes, measure: Measure) -> float:
    inner = (
        measure((box,)) if isinstance(box, b.Fraction) else _widest_fraction(box[0], measure)
        for box in boxes
        if not isinstance(box, Atom)
    )
    return max(inner, default=0)


def broken(terms: Sequence[m.Math], lang: str, room: float, measure: Measure = width) -> Broken:
    """An equation in lines no wider than `room`. Fractions are stacked where that makes it no taller."""
    flat = _aligned(terms_of(terms, lang, 0, measure), room, measure)
    if len(flat.lines) == 1 or measure is characters:
        return flat
    head = measure(b.boxes_of(terms[0], lang))
    stacked = _aligned(terms_of(terms, lang, room - (head if head <= room * _WIDEST_HANG else 0)), room, measure)
    return min(stacked, flat, key=lambda each: sum(_TALL if b.is_tall(line) else 1 for line in each.lines))


def _aligned(terms: list[Boxes], room: float, measure: Measure) -> Broken:
    """With the = signs under one another."""
    first, *rest = terms
    tail = tuple(box for term in rest for box in term)
    if measure(first + tail) <= room:
        return Broken((first + tail,), ())
    aligned = bool(rest) and measure(first) <= room * _WIDEST_HANG
    hang = first if aligned else ()
    inset = (b.A_THIN,) * (5 if measure is not characters else 2)  # of a line that goes on with the side above it
    top, *lines = pieces(tail if aligned else first + tail, room - measure(hang + inset), measure)
    return Broken((hang + top, *(line if line[0] == b.EQUALS else inset + line for line in lines)), hang)


def pieces(boxes: Boxes, room: float, measure: Measure = width, whole: float = 0) -> list[Boxes]:
    """`boxes` cut into runs no wider than `room`, where they can be. Brackets no wider than `whole` are not cut."""
    if measure(boxes) <= room:
        return [boxes]
    ranks = _ranks(boxes)
    loosest = min(ranks.values(), default=None)
    if loosest is None:
        place = max(range(len(boxes)), key=lambda place: measure(boxes[place : place + 1]))
        opened = _opened(boxes[place], max(room, whole), measure) if measure(boxes) > whole else ()
        return pieces(boxes[:place] + opened + boxes[place + 1 :], room, measure, whole) if opened else [boxes]
    cuts = [0, *(place for place, rank in ranks.items() if rank == loosest), len(boxes)]
    lines: list[Boxes] = []
    for start, end in pairwise(cuts):
        first, *more = pieces(boxes[start:end], room, measure, whole)
        # The start of a term that must be cut anyway fills the line, unless it is a new side of the equation.
        if lines and (loosest > 0 or not more or start <= 1) and measure(lines[-1] + first) <= room:
            first = lines.pop() + first
        lines += [first, *more]
    return lines


def _ranks(boxes: Boxes) -> dict[int, int]:
    """The boxes before which a line may break, each with how good a place that is: the lower the better."""
    return {
        place: _AFTER_COMMA if boxes[place - 1] in _COMMAS else _RANKS.get(box.text, _TIGHTEST)
        for place, box in enumerate(boxes)
        if place and type(box) is Atom and box.kind in (b.SIGN, b.SPACE)
    }


def _opened(box: Box, room: float, measure: Measure) -> Boxes:
    """The same thing as a run that can be cut; nothing, where it cannot."""
    match box:
        case Atom() if len(box.text) > 2 * _CUT:
            cuts = (box._replace(text=box.text[at : at + _CUT]) for at in range(0, len(box.text), _CUT))
            return tuple(part for cut in cuts for part in (Atom(b.SPACE, ""), cut))[1:]
        case b.Sub() if len(box.text) > 2 * _CUT:
            return (*box.base, Atom(b.UPRIGHT, "_" + box.text))
        case b.Linked() if measure(box.body) > room:
            return box.body
        case b.Fence():
            return (Atom(b.UPRIGHT, box.pair[0]), *box.body, Atom(b.UPRIGHT, box.pair[1]))
        case b.Root() if measure is not characters:
            return (b.Sup((b.Fence(box.body),), (Atom(b.NUMBER, "1"), Atom(b.UPRIGHT, "/"), Atom(b.NUMBER, "2"))),)
        case b.Root():
            return (Atom(b.UPRIGHT, "√"), b.Fence(box.body))
        case b.Sup(base=(b.Root(),)):
            return (b.Sup((b.Fence(box.base),), box.exponent),)
        case b.Sup() if measure(box.exponent) > room / 2:
            return (*box.base, Atom(b.SIGN, "^"), b.Fence(box.exponent))
        case b.Sup() if box.base and (base := _opened(box.base[-1], room, measure)):
            return (*box.base[:-1], *base[:-1], b.Sup(base[-1:], box.exponent))
        case b.Governing() if len(lines := pieces(box.body, room * 0.8, measure)) > 1:
            # The sign at each cut stays outside the mark, where a break can find it. An underline goes on after
            # the cut; the pointer of plain text is not repeated.
            rest = ((line[0], b.Governing(line[1:])) if measure is not characters else line for line in lines[1:])
            return (b.Governing(lines[0]), *(part for line in rest for part in line))
    return ()
