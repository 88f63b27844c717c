"""Mathematics for display, the same for every format. Brackets are not stored: `bracketed` says where they go."""

import re
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ..base.text import Text


class Sym(NamedTuple):
    """A symbol as runs of (text, subscript): (A_sw/s)_req is ("(A", "sw"), ("/s)", "req")."""

    parts: tuple[tuple[str, str], ...]
    step: int | None = None  # the step that gives its value
    greek: tuple[tuple[str, str], ...] = ()  # where it is a word
    said: Text | None = None  # what a report prints in its place: the meaning of a choice, or of a yes or no

    def parts_in(self, lang: str) -> tuple[tuple[str, str], ...]:
        return self.greek if lang == "el" and self.greek else self.parts


class Num(NamedTuple):
    digits: str  # already rounded, with a decimal point; may hold an exponent, as in 1.5e-6
    unit: str = ""


class Words(NamedTuple):
    text: Text


class Op(NamedTuple):
    operator: str  # + - * / ^ < <= = != >= > and or
    left: "Math"
    right: "Math"


class Neg(NamedTuple):
    operand: "Math"


class Fn(NamedTuple):
    name: str
    arguments: tuple["Math", ...]
    governing: int | None = None  # which argument a min or max took


class InUnit(NamedTuple):
    """d[m]"""

    operand: "Math"
    unit: str


class WithUnit(NamedTuple):
    """(…) MPa"""

    operand: "Math"
    unit: str


class Row(NamedTuple):
    """A list."""

    items: tuple["Math", ...]


class Phrase(NamedTuple):
    """Pieces set side by side, with spaces between."""

    pieces: tuple["Math", ...]


class Qualified(NamedTuple):
    """Something worked out under other values: V_Rd,max(cot θ = 1), M(at failure)."""

    subject: "Math"
    qualifiers: tuple["Math", ...]


class Integral(NamedTuple):
    body: "Math"
    variable: Sym
    low: "Math"
    high: "Math"


Math: TypeAlias = Sym | Num | Words | Op | Neg | Fn | InUnit | WithUnit | Row | Phrase | Qualified | Integral

_SUM, _PRODUCT, _POWER, _ATOM = 4, 5, 7, 8
_BINDING = {"or": 1, "and": 2, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_COMPARISON = 3
_BINDING_OF_KIND = {Neg: _SUM, Integral: _SUM, WithUnit: _PRODUCT + 1, Phrase: _COMPARISON, Row: _COMPARISON}

_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau"
_GREEK = dict(zip(f"{_GREEK_NAMES} upsilon phi chi psi omega".split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
_GREEK |= {name.capitalize(): letter.upper() for name, letter in _GREEK.items()} | {"eps": "ε"}
_RUN = re.compile(r"([^_]+)(?:_(?:\{([^}]*)\}|((?:[\w,]|\.(?=\d))+)))?|_")


@lru_cache(maxsize=4096)
def symbol_for(name: str, printed: str | None = None) -> Sym:
    if printed:
        return Sym(tuple((run[1] or "_", run[2] or run[3] or "") for run in _RUN.finditer(printed)))
    first, *rest = (_GREEK.get(piece, piece) for piece in name.split("_") if piece or name == "_")
    return Sym(((first, ",".join(rest)),))


def binding(math: Math, stacked: bool = False) -> int:
    """How tightly something holds together. With `stacked`, a quotient is set as a fraction."""
    if type(math) is Op:
        return _POWER if stacked and math.operator == "/" else _BINDING.get(math.operator, _COMPARISON)
    if type(math) is Sym:
        return _binding_of_symbol(math.parts)
    if type(math) is Num:
        return _SUM if math.digits[:1] == "-" else _PRODUCT + 1 if math.unit or "e" in math.digits else _ATOM
    return _BINDING_OF_KIND.get(type(math), _ATOM)


@lru_cache(maxsize=4096)
def _binding_of_symbol(parts: tuple[tuple[str, str], ...]) -> int:
    bare = "".join(text for text, _ in parts)
    bare = re.sub(r"\([^()]*\)", "", bare) if "(" in bare else bare
    return _PRODUCT if _is_compound(bare) else _POWER if " " in bare else _ATOM


def _is_compound(text: str) -> bool:
    return "/" in text or "·" in text


def bracketed(op: Op, stacked: bool = False) -> tuple[bool, bool]:
    """Whether the left and right operands need brackets. With `stacked`, fractions and powers are set in two levels."""
    own, left, right = _BINDING.get(op.operator, _COMPARISON), binding(op.left, stacked), binding(op.right, stacked)
    if op.operator == "^":
        return left <= own, not stacked and right <= own
    if op.operator == "/" and stacked:
        return False, False
    if op.operator == "/":
        compound = type(op.right) is WithUnit or (type(op.right) is Num and _is_compound(op.right.unit))
        return left < own, right <= own or compound
    if op.operator == "=" and isinstance(op.right, Row | Phrase):
        return left < own, False
    if op.operator == "*":
        # a/b · c is misread as a/(b·c) too often to leave bare.
        quotient = not stacked and left == own and not (isinstance(op.left, Op) and op.left.operator == "*")
        return left < own or quotient, right <= own
    return left < own, right <= own


def negated_in_brackets(operand: Math, stacked: bool = False) -> bool:
    return binding(operand, stacked) <= _SUM
