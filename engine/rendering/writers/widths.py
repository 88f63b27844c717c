"""How wide text and mathematics come out. The fonts are not at hand, so these estimates err on the wide side."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from . import boxes as b
from .boxes import Box, Boxes
from .plain import plain

Measure = Callable[[Boxes], float]

_NARROW, _SLIM, _WIDE = " ,.;:'|ijl[]ι", "()ftr²³⁴", "mwω×−%"


@dataclass(eq=False, repr=False)
class _Font:
    """Its widths are in ems."""

    glyphs: Mapping[str, float]  # each key holds the characters of one width
    small: float
    capital: float
    signs: Mapping[str, float]
    sign: float  # any other
    brackets: float
    lowered: float  # the share of its width that a subscript takes
    raised: float
    slant: float = 0  # after a letter or a number

    def __post_init__(self) -> None:
        self._glyph = lru_cache(maxsize=1024)(self._of_glyph)
        self.text, self._box = lru_cache(maxsize=4096)(self._of_text), b.remembered(self._of_box)

    def width(self, boxes: Boxes) -> float:
        return sum(map(self._box, boxes))

    def _of_text(self, text: str) -> float:
        return sum(map(self._glyph, text))

    def _of_glyph(self, glyph: str) -> float:
        usual = 1.0 if glyph >= "\u2e80" else self.capital if glyph.isupper() else self.small
        return next((size for some, size in self.glyphs.items() if glyph in some), usual)

    def _of_box(self, box: Box) -> float:
        match box:
            case b.Atom() if box.kind == b.SIGN:
                return self.signs.get(box.text, self.sign)
            case b.Atom():
                return self.text(box.text) + self.slant * (box.kind in (b.LETTER, b.NUMBER))
            case b.Sub():
                return self.width(box.base) + self.lowered * self.text(box.text) + 0.1
            case b.Sup():
                return self.width(box.base) + self.raised * self.width(box.exponent)
            case b.Fraction():
                return max(self.width(box.top), self.width(box.bottom)) + 0.3
            case b.IntegralSign():
                return 1.2 + self.raised * max(self.width(box.low), self.width(box.high))
            case _:
                return self.width(box.body) + self.brackets * isinstance(box, b.Root | b.Fence)


_BOOK = _Font(
    {_NARROW: 0.3, _SLIM: 0.41, _WIDE: 0.82, "M": 1.0, "W": 1.05, "‰": 1.15}, small=0.51, capital=0.76,
    signs={"·": 0.66, "/": 0.85}, sign=1.32, brackets=1.1, lowered=0.77, raised=0.77,
)  # fmt: skip
# Measured in LibreOffice 7.4 with DejaVu Serif, the widest font that it falls back on.
_OFFICE = _Font(
    {_NARROW: 0.39, _SLIM + "/": 0.46, _WIDE + "@MW": 1.02, "‰": 1.35}, small=0.64, capital=0.82,
    signs={"·": 0.5, "/": 0.45}, sign=0.85, brackets=0.8, lowered=0.62, raised=0.72, slant=0.1,
)  # fmt: skip
text_width, width = _BOOK.text, _BOOK.width


def office_width(boxes: Boxes) -> float:
    """LibreOffice sets a Word file's equations at 12 pt among text of 9, and cuts off what does not fit a cell."""
    return 12 / 9 * _OFFICE.width(boxes)


def characters(boxes: Boxes) -> float:
    """The measure of plain text. Every other is of typeset mathematics."""
    return len(plain(boxes))
