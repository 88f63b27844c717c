"""One table of a model, held whole, with its columns as text or as numbers."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

import numpy as np
import polars as pl

from ...base.errors import InputError, LimitError, RhetraError
from ...base.text import Text, folded
from ...base.units import ANGLE, PURE, unit_named
from ...batch.inputs.cells import plain_numbers, typed_cells
from ...tables.names import key_of, known_unit
from ...tables.reading.delimited import Lines
from ...tables.reading.headers import Clues
from ...tables.reading.numbers import NO_NUMBER
from ...tables.reading.opening import Choices, File, open_file, table_of
from ...tables.reading.table import ROW, Heading, Table, headings_named
from ..model import Array
from .wording import TWICE

MOST_ROWS = 2_000_000  # as stated in docs/building.md

_NO_COLUMN = Text("{table} has no column {name}.", "Ο πίνακας {table} δεν έχει στήλη {name}.")
_AT = Text("{table}, row {row}: {why}", "{table}, γραμμή {row}: {why}")
_EMPTY = Text("The cell of {column} is empty.", "Το κελί της στήλης {column} είναι κενό.")
_UNIT = Text(
    "The column {title} of {table} needs a unit like {unit}.",
    "Η στήλη {title} του πίνακα {table} χρειάζεται μονάδα όπως {unit}.",
)


class Grid:
    def __init__(self, table: Table) -> None:
        self.name = f"{table.name} › {', '.join(table.sheets)}" if table.sheets else table.name
        self.headings, frames = table.headings, []
        for piece in table.pieces():
            for row, why in piece.faults.items():
                raise InputError(_AT.fill(table=self.name, row=str(row), why=why))
            frames.append(piece.cells)
            if sum(map(len, frames)) > MOST_ROWS:
                raise LimitError(
                    Text(
                        f"{self.name} is over the limit of {MOST_ROWS:,} rows.",
                        f"Το {self.name} ξεπερνά το όριο των {MOST_ROWS} γραμμών.",
                    ),
                    mend=Text("Export fewer cases.", "Εξαγάγετε λιγότερες φορτίσεις."),
                )
        empty = pl.DataFrame(schema={ROW: pl.Int64, **{each.id: pl.String for each in self.headings}})
        self.cells = pl.concat(frames) if frames else empty
        for heading in self.headings:
            if known_unit(heading.unit) and not heading.style.settled:
                heading.style.observe(typed_cells(self.cells, heading))

    def __len__(self) -> int:
        return len(self.cells)

    def find(self, *names: str) -> Heading | None:
        return next(iter(headings_named(self.headings, names)), None)

    def need(self, *names: str) -> Heading:
        if not (heading := self.find(*names)):
            raise InputError(_NO_COLUMN.fill(table=self.name, name=names[0]))
        return heading

    def series(self, *names: str) -> pl.Series:
        """The first of these columns that is filled in each row; empty text if there is none."""
        texts = [pl.col(heading.id).str.strip_chars() for heading in headings_named(self.headings, names)]
        first = pl.coalesce(*(pl.when(text != "").then(text) for text in texts), pl.lit(""))
        return self.cells.with_columns(found=first)["found"]

    def texts(self, *names: str, needed: bool = False) -> list[str]:
        if needed:
            self.need(*names)
        return self.series(*names).to_list()

    def distinct(self, names: list[str]) -> list[str]:
        """`names` has one for each row. Of two rows of one name, neither may silently win."""
        seen = set[str]()
        for at, name in enumerate(names):
            if name.strip() and name in seen:
                raise self.fault(at, TWICE.fill(name=name.replace("\t", " ").strip()))
            seen.add(name)
        return names

    def numbers(self, *names: str, like: str = "", needed: bool = True) -> Array:
        """In the engine's units. Unless `needed`, an empty cell or an absent column is NaN."""
        if not (heading := self.need(*names) if needed else self.find(*names)):
            return np.full(len(self), np.nan)
        values = plain_numbers(self.cells, heading).to_numpy().astype(float)
        for at in np.flatnonzero(~np.isfinite(values)).tolist():
            values[at] = self._number(heading, at, needed)
        return np.asarray(values * self.factor(heading, like))

    def factor(self, heading: Heading, like: str) -> float:
        unit, wanted = known_unit(heading.unit or ""), unit_named(like)
        if wanted.dimension in (PURE, ANGLE) and not (unit and unit.shown):
            return wanted.factor
        if not unit or unit.dimension != wanted.dimension:
            raise InputError(_UNIT.fill(title=heading.title.strip(), table=self.name, unit=like))
        return unit.factor

    def _number(self, heading: Heading, at: int, needed: bool) -> float:
        cell = (self.cells[heading.id][at] or "").strip()
        if not cell and not needed:
            return np.nan
        try:
            digits, rest = heading.style.split(cell) or ("", "?")
        except RhetraError as error:
            raise self.fault(at, error.message, error.mend) from None
        if rest or not np.isfinite(float(digits)):
            raise self.fault(at, NO_NUMBER.fill(text=cell[:40]) if cell else _EMPTY.fill(column=heading.name))
        return float(digits)

    def fault(self, at: int, why: Text, mend: Text | None = None) -> InputError:
        return InputError(_AT.fill(table=self.name, row=str(self.cells[ROW][at]), why=why), mend=mend)

    def keep(self, rows: pl.Series) -> None:
        self.cells = self.cells.filter(rows)


class Sheets:
    """A workbook, or one table of text, which has no sheets."""

    def __init__(self, file: File, choices: Choices) -> None:
        self.name, self._choices, self._opened = file.name, choices, open_file(file, choices)
        self.names: list[str] = [] if isinstance(self._opened, Lines) else list(self._opened.sheets)

    def like(self, pattern: str) -> list[str]:
        return [name for name in self.names if fnmatchcase(folded(name), folded(pattern))]

    def table(self, clues: Clues, tabs: Sequence[str] = ()) -> Table:
        return table_of(self._opened, clues, self._choices._replace(tabs=tabs))

    def grids(self, pattern: str, *columns: str) -> Iterator[Grid]:
        """`columns` are some that its header has."""
        for name in self.like(pattern):
            assert not isinstance(self._opened, Lines)
            if self._opened.rows(name) and len(grid := Grid(self.table(clues_of(columns), [name]))):
                yield grid

    def grid(self, pattern: str, *columns: str) -> Grid | None:
        return next(self.grids(pattern, *columns), None)

    def setting(self, sheet: str, name: str) -> str:
        """From a sheet of names and values."""
        assert not isinstance(self._opened, Lines)
        rows = (row for each in self.like(sheet) for _, row in self._opened.rows(each) if len(row) > 1)
        return next((str(row[1]).strip() for row in rows if key_of(str(row[0])) == key_of(name)), "")


def clues_of(columns: Sequence[str]) -> Clues:
    keys = set(map(key_of, columns))
    return Clues(lambda name: key_of(name) in keys, lambda names: not keys.isdisjoint(map(key_of, names)))


def concrete_facts(name: str, strength: float = np.nan) -> dict[str, object]:
    """The class in its name, or else its strength; the weaker, since a model may hold the strength of cubes."""
    found = re.search(r"C ?(\d+) ?[/_-] ?(\d+)", folded(name))
    if found and not strength < float(found[1]) - 0.5:
        return {"concrete": f"C{found[1]}/{found[2]}"}
    return {"concrete_strength": float(strength)} if strength > 0 else {}
