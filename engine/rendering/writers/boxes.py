"""Mathematics as it is set: in one language, with its brackets in place. The writers only transcribe this."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias, TypeVar

from ...base.errors import printable
from ...base.text import Text
from ...trace import maths as m
from ..linear import CONNECTIVES, SIGNS, digits_in, separator_in
from ..shapes import is_indexed_by
from ..wording import term, unit_name

LETTER = "letter"  # italic
UPRIGHT = "upright"  # names, units and punctuation
NUMBER = "number"
WORDS = "words"  # prose, in the font of the text
SIGN = "sign"  # an operator or relation, with space on both sides; a line may break before it
SPACE = "space"  # a line may break here
THIN = "thin"  # a space that holds

RELATIONS = ("<", "<=", "=", "!=", ">=", ">")
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_SYMBOL_PIECES = re.compile(r"[A-Za-z]{2,}|[Ά-ώ]{4,}|\d+(?:\.\d+)?|.", re.DOTALL)
_MOST_REMEMBERED = 5000
_AT_DEPTH, _AT = re.compile(r"(?<=[\d²])@([\d.,]+) ?mm"), Text(r" at \1 mm", r" σε \1 mm")
_QUOTED = Text("“{words}”", "«{words}»")

T = TypeVar("T")


class Atom(NamedTuple):
    kind: str
    text: str


class Sub(NamedTuple):
    base: "Boxes"
    text: str


class Sup(NamedTuple):
    base: "Boxes"
    exponent: "Boxes"


class Fraction(NamedTuple):
    top: "Boxes"
    bottom: "Boxes"


class Root(NamedTuple):
    body: "Boxes"


class Fence(NamedTuple):
    body: "Boxes"
    pair: str = "()"


class Governing(NamedTuple):
    body: "Boxes"


class Linked(NamedTuple):
    body: "Boxes"
    step: int


class IntegralSign(NamedTuple):
    low: "Boxes"
    high: "Boxes"


Box: TypeAlias = Atom | Sub | Sup | Fraction | Root | Fence | Governing | Linked | IntegralSign
Boxes: TypeAlias = tuple[Box, ...]

A_SPACE, A_THIN, EQUALS = Atom(SPACE, " "), Atom(THIN, " "), Atom(SIGN, "=")
_SIGNS = {each: (Atom(SIGN, SIGNS.get(each, each)),) for each in (*RELATIONS, *"+-*/")}


def remembered(function: Callable[[Box], T]) -> Callable[[Box], T]:
    """A line is measured many times as it is broken. Hashing a deep box costs as much, so it is known by identity."""
    known: dict[int, tuple[Box, T]] = {}

    def recalled(box: Box) -> T:
        if (found := known.get(id(box))) is None:
            if len(known) > _MOST_REMEMBERED:
                known.clear()
            found = known[id(box)] = box, function(box)
        return found[1]

    return recalled


def one_line(text: str) -> str:
    return text if text.isprintable() else printable(text).replace("\n", " ")


def is_tall(boxes: Boxes) -> bool:
    """Whether brackets must grow to hold it."""
    nested = (is_tall(box[0]) for box in boxes if not isinstance(box, Atom))
    return any(isinstance(box, Fraction | IntegralSign) for box in boxes) or any(nested)


def is_prose(boxes: Boxes) -> bool:
    """Whether it is words alone, and so can be set as text."""
    return all(map(_is_word, boxes))


def _is_word(box: Box) -> bool:
    return is_prose(box.body) if isinstance(box, Linked) else isinstance(box, Atom) and box.kind in (WORDS, SPACE)


def boxes_of(math: m.Math, lang: str, stacked: bool = False) -> Boxes:
    """With `stacked`, the outermost quotients are fractions."""
    match math:
        case m.Op():
            return _operation(math, lang, stacked)
        case m.Sym():
            return _symbol(math, lang)
        case m.Num():
            return _number(math, lang)
    return _compound(math, lang, stacked)


def _compound(math: m.Math, lang: str, stacked: bool) -> Boxes:
    def inner(part: m.Math, brackets: bool = False) -> Boxes:
        boxes = boxes_of(part, lang, stacked)
        return (Fence(boxes),) if brackets else boxes

    match math:
        case m.Words():
            return _words(_AT_DEPTH.sub(_AT.say(lang), math.text.say(lang)))
        case m.Neg():
            return (Atom(UPRIGHT, "−"), *inner(math.operand, m.negated_in_brackets(math.operand, stacked)))
        case m.Fn():
            return _function(math, lang, stacked)
        case m.InUnit():
            unit = Atom(UPRIGHT, f"[{unit_name(math.unit).say(lang)}]")
            return (*inner(math.operand, not isinstance(math.operand, m.Sym)), unit)
        case m.WithUnit():
            return (*inner(math.operand, True), *_unit(math.unit, lang))
        case m.Row():
            units = {item.unit if isinstance(item, m.Num) else None for item in math.items}
            shared = (units.pop() if len(units) == 1 else None) or ""
            items = (m.Num(item.digits) if shared and isinstance(item, m.Num) else item for item in math.items)
            return (*_listed([inner(item) for item in items], lang), *_unit(shared, lang))
        case m.Phrase():
            return tuple(box for piece in math.pieces for box in (A_SPACE, *inner(_quoted(piece))))[1:]
        case m.Qualified(m.Qualified() as within, qualifiers):
            return inner(m.Qualified(within.subject, (*within.qualifiers, *qualifiers)))
        case m.Qualified():
            subject = inner(math.subject, not isinstance(math.subject, m.Sym | m.Words))
            return (*subject, Fence(_listed([boxes_of(piece, lang) for piece in math.qualifiers], lang)))
        case m.Integral():
            sign = IntegralSign(boxes_of(math.low, lang), boxes_of(math.high, lang))
            body = inner(math.body, m.negated_in_brackets(math.body, stacked))
            return (sign, A_THIN, *body, A_THIN, Atom(UPRIGHT, "d"), *inner(math.variable))
    raise TypeError(math)


@lru_cache(maxsize=4096)
def _symbol(symbol: m.Sym, lang: str) -> Boxes:
    if symbol.said:
        return _words(symbol.said.say(lang))
    boxes = tuple(box for text, subscript in symbol.parts_in(lang) for box in _symbol_part(text, subscript))
    return boxes if symbol.step is None else (Linked(boxes, symbol.step),)


@lru_cache(maxsize=4096)
def _words(text: str) -> Boxes:
    return tuple(box for word in one_line(text).split() for box in (A_SPACE, Atom(WORDS, word)))[1:]


def _quoted(math: m.Math) -> m.Math:
    """A meaning among other words would run into them."""
    return m.Words(_QUOTED.fill(words=math.said)) if isinstance(math, m.Sym) and math.said else math


def _is_worded(text: str) -> bool:
    """Whether a printed name is words, the short ones included. `cot θ` is not."""
    if text.isascii() and " " not in text:
        return False
    words = text.replace("’", "").replace("'", "").replace("-", " ").split()
    return all(map(str.isalpha, words)) and any(len(word) > 3 or not set(word).isdisjoint("άέήίόύώ") for word in words)


@lru_cache(maxsize=4096)
def _symbol_part(text: str, subscript: str) -> Boxes:
    atoms = _words(text) if _is_worded(text) else tuple(map(_symbol_piece, _SYMBOL_PIECES.findall(one_line(text))))
    if len(subscript) > 1 and subscript[-1] in "²³":  # b_i² is the square of b_i
        *before, last = _symbol_part(text, subscript[:-1])
        return (*before, Sup((last,), (Atom(NUMBER, "23"["²³".index(subscript[-1])]),)))
    return (*atoms[:-1], Sub(atoms[-1:], one_line(subscript))) if subscript else atoms


def _symbol_piece(piece: str) -> Atom:
    if len(piece) > 1 and not piece.isascii():
        return Atom(WORDS, piece)
    italic = len(piece) == 1 and ((piece.isascii() and piece.isalpha()) or "α" <= piece <= "ω")
    return A_THIN if piece == " " else Atom(LETTER if italic else UPRIGHT, piece)


@lru_cache(maxsize=4096)
def _number(number: m.Num, lang: str) -> Boxes:
    mantissa, _, exponent = number.digits.partition("e")
    boxes: Boxes = (Atom(NUMBER, one_line(digits_in(lang, mantissa))),)
    if exponent:
        boxes += (Atom(UPRIGHT, "×"), Sup((Atom(NUMBER, "10"),), (Atom(NUMBER, digits_in(lang, exponent)),)))
    return boxes + _unit(number.unit, lang)


@lru_cache(maxsize=256)
def _unit(unit: str, lang: str) -> Boxes:
    name = Atom(UPRIGHT, one_line(unit_name(unit).say(lang)))
    return () if not unit else (name,) if unit == "°" else (*(A_THIN,) * (1 + name.text[0].isdigit()), name)


def _listed(items: Sequence[Boxes], lang: str) -> Boxes:
    comma = Atom(UPRIGHT, separator_in(lang).strip())
    return tuple(box for item in items for box in (comma, A_SPACE, *item))[2:]


def _operation(op: m.Op, lang: str, stacked: bool) -> Boxes:
    if op.operator == "/" and stacked:
        return (Fraction(boxes_of(op.left, lang), boxes_of(op.right, lang)),)
    left, right = boxes_of(op.left, lang, stacked), boxes_of(op.right, lang, stacked and op.operator != "^")
    if op.operator == "=" and isinstance(op.left, m.Sym) and is_prose(right) and is_prose(left):
        return (*left, Atom(WORDS, ":"), A_SPACE, *right)
    around_left, around_right = m.bracketed(op, stacked)
    if isinstance(op.left, m.Sym) and op.operator == "*":
        around_left = m.bracketed(op)[0]  # The slash of A/s is never stacked, and A/s · z would be misread.
    if op.operator == "^":
        return (Sup((Fence(left),) if around_left else left, right),)
    if op.operator == "/" and isinstance(op.right, m.Num) and "e" in op.right.digits:
        around_right = True
    if op.operator in RELATIONS and isinstance(op.right, m.Op) and op.right.operator == "=":
        around_right = False  # a chain: 150 kN ≤ 0.5 · 400 kN = 200 kN
    if op.operator in CONNECTIVES:
        sign: Boxes = (A_SPACE, Atom(WORDS, CONNECTIVES[op.operator].say(lang)), A_SPACE)
    elif op.operator == "/" and all(isinstance(side, m.Num) and not side.unit for side in (op.left, op.right)):
        sign = (Atom(UPRIGHT, "/"),)
    else:
        sign = _SIGNS[op.operator]
    return ((Fence(left),) if around_left else left) + sign + ((Fence(right),) if around_right else right)


def _function(call: m.Fn, lang: str, stacked: bool) -> Boxes:
    arguments = [boxes_of(argument, lang, stacked) for argument in call.arguments]
    if call.governing is not None and call.governing < len(arguments) > 1:
        arguments[call.governing] = (Governing(arguments[call.governing]),)
    if call.name == "item" and is_indexed_by(*call.arguments):
        return arguments[0]
    body = _listed(arguments, lang)
    if call.name == "sqrt":
        return (Root(body),)
    if call.name in _FENCES:
        return (Fence(body, _FENCES[call.name]),)
    name = term("functions", call.name).say(lang)
    return (Atom(UPRIGHT if len(name) == 1 or name.isascii() else WORDS, name), Fence(body)) if name else (Fence(body),)
