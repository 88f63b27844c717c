"""The sheets of a workbook, or of a printout, that hold the table, as one table."""

import html
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Any, BinaryIO, Protocol
from xml.etree.ElementTree import ParseError

import polars as pl
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ...base.errors import FileError, InputError
from ...base.spreadsheets import name_and_unit
from ...base.text import Text, choose_from, folded, joined
from ..limits import HEAD_ROWS
from ..names import key_of, known_unit
from .headers import Clues, Header, find_header
from .numbers import NumberStyle
from .package import Package
from .table import ROW, Heading, Piece, Table

_PIECE_ROWS = 20_000

_DAMAGED = Text("{name} cannot be read as an XLSX workbook.", "Το {name} δεν διαβάζεται ως βιβλίο εργασίας XLSX.")
SAVE_AGAIN = Text(
    "Save it again as .xlsx, without a password, or as CSV.", "Αποθηκεύστε το ξανά ως .xlsx, χωρίς κωδικό, ή ως CSV."
)
_NO_SHEET = Text("{name} has no sheet {tab} with a table.", "Το {name} δεν έχει φύλλο {tab} με πίνακα.")
_WHICH = Text(
    "It is not clear which sheet of {name} holds the table: {sheets}.",
    "Δεν είναι σαφές ποιο φύλλο του {name} έχει τον πίνακα: {sheets}.",
)
_CHOOSE = Text('Name one with {option}, or all with {option} "*".', 'Ορίστε ένα με {option}, ή όλα με {option} "*".')
_NAME_ONE = Text("Name one with {option}.", "Ορίστε ένα με {option}.")
_OTHER_UNIT = Text(
    "The column {one} is {other} in the sheet {sheet}.", "Η στήλη {one} είναι {other} στο φύλλο {sheet}."
)
_ALIKE = Text("Give the sheets the same units.", "Δώστε στα φύλλα τις ίδιες μονάδες.")
_READ = Text("sheets read: {sheets}", "φύλλα που διαβάστηκαν: {sheets}")
_NOT_READ = Text("not read: {sheets}", "δεν διαβάστηκαν: {sheets}")


Rows = list[tuple[int, list[Any]]]  # each with its number


class Book(Protocol):
    name: str
    sheets: dict[str, bool]  # each with whether it is shown

    def rows(self, name: str) -> Rows: ...


def table_in(book: Book, clues: Clues, prefix: str, decimal: str | None, tabs: Sequence[str], option: str) -> Table:
    style = NumberStyle(decimal)
    headers, found = _chosen(book, clues, tabs, option)
    headings: dict[tuple[str, int], Heading] = {}
    layouts = {sheet: list(_merged(headings, header, sheet, prefix, style)) for sheet, header in headers.items()}

    def pieces() -> Iterator[Piece]:
        for count, (sheet, header) in enumerate(headers.items()):
            rows = book.rows(sheet)
            for start in range(header.body, len(rows), _PIECE_ROWS):
                cells = _frame(some := rows[start : start + _PIECE_ROWS], layouts[sheet], list(headings.values()))
                yield Piece(cells, sheet, {}, (count + (start + len(some)) / len(rows)) / len(headers))

    def setting(sheet: str, name: str) -> str | None:
        rows = [row for each in book.sheets if folded(each) == folded(sheet) for _, row in book.rows(each)]
        return next((_text(row[1]) for row in rows if len(row) > 1 and key_of(_text(row[0])) == key_of(name)), None)

    about = [_READ.fill(sheets=", ".join(headers))]
    if others := [sheet for sheet in book.sheets if sheet not in headers]:
        about.append(_NOT_READ.fill(sheets=", ".join(others)))
    table = Table(book.name, list(headings.values()), pieces, style, joined("; ", about), sheets=list(headers))
    return replace(table, setting=setting, unread={x: found[x].names for x in others if x in found and not tabs})


def _chosen(book: Book, clues: Clues, tabs: Sequence[str], option: str) -> tuple[dict[str, Header], dict[str, Header]]:
    """The sheets to read, and all that were looked at."""

    def named(sheet: str, tab: str) -> bool:
        return fnmatchcase(folded(sheet), folded(tab).replace("[", "[[]"))

    by_name = [sheet for sheet in book.sheets if folded(sheet) in map(folded, tabs)]
    found = {
        sheet: header
        for sheet, shown in book.sheets.items()
        if not tabs or sheet in by_name or (shown and any(named(sheet, tab) for tab in tabs))
        if (header := find_header([list(map(_text, row)) for _, row in book.rows(sheet)[:HEAD_ROWS]], clues))
    }
    headers = {sheet: header for sheet, header in found.items() if tabs or book.sheets[sheet]}
    for tab in tabs or ["*"]:
        if not any(named(sheet, tab) for sheet in headers):
            raise InputError(_NO_SHEET.fill(name=book.name, tab=tab), mend=choose_from(book.sheets))
    suited = {sheet: header for sheet, header in headers.items() if sheet in by_name or clues.suits(header.names)}
    if len(suited or headers) > 1 and not (suited and (tabs or clues.every_tab)):
        message = _WHICH.fill(name=book.name, sheets=", ".join(suited or headers))
        raise InputError(message, mend=(_CHOOSE if suited else _NAME_ONE).fill(option=option))
    return suited or headers, found


def _merged(
    headings: dict[tuple[str, int], Heading], header: Header, sheet: str, prefix: str, style: NumberStyle
) -> Iterator[Heading]:
    """The heading of each column of a sheet. Those that earlier sheets lack are added."""
    seen = Counter[str]()
    for title in header.titles:
        name, unit = name_and_unit(title)
        seen[key_of(name)] += 1
        new = Heading(f"{prefix}{len(headings)}", title, name, unit, style)
        heading = headings.setdefault((new.key, seen[new.key]), new)
        if heading.unit != unit and not (known_unit(unit) and known_unit(unit) == known_unit(heading.unit)):
            raise InputError(_OTHER_UNIT.fill(one=heading.title, other=title, sheet=sheet), mend=_ALIKE)
        yield heading


def _frame(rows: Rows, layout: list[Heading], headings: list[Heading]) -> pl.DataFrame:
    found = dict(zip(layout, zip(*(cells for _, cells in rows), strict=True), strict=True))
    columns = [pl.Series(ROW, [number for number, _ in rows], pl.Int64)]
    for heading in headings:
        cells = found.get(heading) or [""] * len(rows)
        exact = pl.Series(heading.exact, [cell if type(cell) in (float, int) else None for cell in cells], pl.Float64)
        if exact.null_count():
            columns += [exact, pl.Series(heading.id, [_text(cell) or None for cell in cells], pl.String)]
        else:
            columns += [exact, exact.cast(pl.String).str.strip_suffix(".0").alias(heading.id)]
    return pl.DataFrame(columns).filter(pl.any_horizontal(pl.col(pl.String).str.contains(r"\S")))


def _text(cell: Any) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


class Workbook:
    def __init__(self, name: str, file: BinaryIO) -> None:
        self.name = name
        self._last: tuple[str, Rows] | None = None
        with self._reading():
            self._package = Package(name, file)
            file.seek(0)
            self._book = CalamineWorkbook.from_filelike(file)
        self.sheets = {
            sheet.name: sheet.visible == SheetVisibleEnum.Visible
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (
            CalamineError,
            zipfile.BadZipFile,
            zlib.error,
            ParseError,
            KeyError,
            EOFError,
            RuntimeError,
            ValueError,
        ):
            raise FileError(_DAMAGED.fill(name=self.name), mend=SAVE_AGAIN) from None

    def rows(self, name: str) -> Rows:
        if not self._last or self._last[0] != name:
            self._last = None  # so that two sheets are never held at once
            with self._reading():
                self._last = name, list(enumerate(self._read(name), 1))
        return self._last[1]

    def _read(self, name: str) -> list[list[Any]]:
        oddities = self._package.inspect(name)
        sheet = self._book.get_sheet_by_name(name)
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        if oddities.texts:
            height, width = (max(place[axis] for place in oddities.texts) + 1 for axis in (0, 1))
            rows += [[] for _ in range(height - len(rows))]
            width = max(width, len(rows[0]))
            for row in rows:
                row += [""] * (width - len(row))
        for (at, column), text in oddities.texts.items():
            rows[at][column] = html.unescape(text)
        for at, column in oddities.per_cent:
            if at < len(rows) and column < len(rows[at]) and type(rows[at][column]) in (float, int):
                rows[at][column] = f"{rows[at][column] * 100:.12e}%"
        for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
            for row in rows[top + 1 : bottom + 1]:
                if column < len(row) and type(rows[top][column]) in (float, int, str):
                    row[column] = rows[top][column]
        first = min((at for row in rows[:HEAD_ROWS] for at, cell in enumerate(row) if cell != ""), default=0)
        return [row[first:] for row in rows] if first and not any(any(row[:first]) for row in rows) else rows
