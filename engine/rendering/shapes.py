"""Small questions about display mathematics, and small rearrangements of it."""

from typing import Any, get_args

from ..trace import maths as m

_KINDS, _LEAVES = set(get_args(m.Math)), {m.Sym, m.Num, m.Words}


def is_number(math: m.Math) -> bool:
    return isinstance(math, m.Num) or (isinstance(math, m.Neg) and isinstance(math.operand, m.Num))


def is_plain(math: m.Math) -> bool:
    return is_number(math) or isinstance(math, m.Words)


def is_band(key: m.Math) -> bool:
    return isinstance(key, m.Phrase) and any(map(is_number, key.pieces))


def is_indexed_by(items: m.Math, index: m.Math) -> bool:
    """Item i of the list s_i is written s_i."""
    if not isinstance(items, m.Sym) or not isinstance(index, m.Sym):
        return False
    return index.parts == ((items.parts[-1][1].rpartition(",")[2], ""),)


def steps_in(math: object, qualifiers: bool = True) -> list[int]:
    """The steps whose symbols stand in it, with or without those in the `qualifiers` of a case."""
    found, pending = [], [math]
    while pending:
        if type(part := pending.pop()) is m.Sym:
            if part.step is not None:
                found.append(part.step)
        elif type(part) is m.Op:
            pending += part.right, part.left
        elif type(part) not in _LEAVES and isinstance(part, tuple):
            pending += filter(None, part[::-1]) if qualifiers or type(part) is not m.Qualified else part[:1]
    return found


def pieces_of(math: object) -> list[m.Math]:
    """All the mathematics within it, outermost first, but for the qualifiers of a case."""
    found: list[m.Math] = []
    pending: list[Any] = [math]
    while pending:
        if (kind := type(part := pending.pop())) in _KINDS:
            found.append(part)
        if kind not in _LEAVES and isinstance(part, tuple):
            pending += part[:0:-1] if kind is m.Op else part[:1] if kind is m.Qualified else filter(None, part[::-1])
    return found


def without_marks(math: m.Math) -> m.Math:
    match math:
        case m.Fn():
            return m.Fn(math.name, tuple(map(without_marks, math.arguments)))
        case m.Op():
            return m.Op(math.operator, without_marks(math.left), without_marks(math.right))
        case m.Neg() | m.WithUnit():
            return math._replace(operand=without_marks(math.operand))
    return math


def flattened(formula: m.Fn, numbers: m.Fn) -> tuple[m.Fn, m.Fn]:
    """max(max(a, b), c) as max(a, b, c), and the same of its numbers. No term of it stands twice."""
    if formula.name not in ("min", "max"):
        return formula, numbers
    terms: list[tuple[m.Math, m.Math]] = []
    governing, nested = None, False
    for place, (term, number) in enumerate(zip(formula.arguments, numbers.arguments, strict=True)):
        inner, winner = [(term, number)], 0 if place == numbers.governing else None
        if isinstance(term, m.Fn) and isinstance(number, m.Fn) and _is_alike(term, number, formula.name):
            inner, nested = list(zip(term.arguments, number.arguments, strict=True)), True
            winner = None if winner is None else number.governing
        terms += (pair for pair in inner if pair not in terms)
        governing = governing if winner is None else terms.index(inner[winner])
    written, worked = zip(*terms, strict=True)
    return (
        (m.Fn(formula.name, written, governing), m.Fn(formula.name, worked, governing))
        if nested
        else (formula, numbers)
    )


def _is_alike(term: m.Fn, number: m.Fn, name: str) -> bool:
    return term.name == number.name == name and len(term.arguments) == len(number.arguments)


def interleaved(formula: m.Math | None, numbers: m.Math | None) -> m.Math | None:
    """A comparison as it is written by hand: V_Ed = 150 kN > V_Rd,c = 76 kN."""
    if not isinstance(formula, m.Op) or not isinstance(numbers, m.Op) or formula.operator != numbers.operator:
        return None
    if formula.operator not in ("<", "<=", "!=", ">=", ">"):
        return None
    pairs = ((without_marks(formula.left), numbers.left), (without_marks(formula.right), numbers.right))
    left, right = (
        side
        if is_number(side)
        else number
        if isinstance(number, m.Op) and without_marks(number.left) == side
        else m.Op("=", side, number)
        for side, number in pairs
    )
    return m.Op(formula.operator, left, right)
