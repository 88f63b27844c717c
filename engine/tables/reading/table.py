"""A table, whatever file it is in: its headings, and its rows in pieces."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from ...base.text import Text
from ..names import key_of
from .numbers import NumberStyle

ROW = "row"  # the column of row numbers, as a spreadsheet or an editor shows them


class Heading(NamedTuple):
    id: str  # its column of text in a piece; the titles themselves may repeat
    title: str  # as written, with the unit from a row of units
    name: str
    unit: str | None
    style: NumberStyle

    @property
    def key(self) -> str:
        return key_of(self.name)

    @property
    def exact(self) -> str:
        """The column of those cells that a workbook holds as numbers."""
        return f"{self.id}#"

    @property
    def like_thousands(self) -> str:
        """The column that marks those cells, such as 6.500, which may not be the decimals that they are read as."""
        return f"{self.id}?"


class Piece(NamedTuple):
    cells: pl.DataFrame  # null where empty
    sheet: str
    faults: dict[int, Text]  # by row number: why a row is not a row of this table
    done: float  # the share of the table that is read with this piece


@dataclass
class Table:
    name: str
    headings: list[Heading]
    pieces: Callable[[], Iterator[Piece]]
    style: NumberStyle
    about: Text  # how the file was read
    separator: str | None = None  # None for a workbook
    plain_utf8: bool = False
    sheets: list[str] = field(default_factory=list)
    unread: dict[str, list[str]] = field(default_factory=dict)  # the names in other sheets, if the user chose none
    setting: Callable[[str, str], str | None] = lambda sheet, name: None  # from another sheet, of names and values


def headings_named(headings: Iterable[Heading], names: Iterable[str]) -> list[Heading]:
    """In the order of the names."""
    headings, keys = list(headings), dict.fromkeys(map(key_of, names))
    return [heading for key in keys for heading in headings if heading.key == key]
