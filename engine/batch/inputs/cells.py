"""One input, read from the cells of a piece."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl

from ...base.errors import DimensionError, InputError, RhetraError
from ...base.notation import as_typed, is_bars
from ...base.text import Text, joined
from ...base.units import ONE, PURE, Dimension, Unit, describe, unit_named
from ...base.values import Value
from ...compiled.request import read_cell
from ...compiled.rows.columns import Coded, Numbers
from ...compiled.runtime.arrays import Array
from ...library.model import Symbol
from ...tables.names import known_unit
from ...tables.reading.numbers import NO_NUMBER
from ...tables.reading.table import Heading
from ...verdict.guesses import reads_two_ways
from ..exports.mapping import AS_IS, MAGNITUDE, NEGATED, Mapping, Term
from .bad_rows import Faults, in_full
from .matching import described

BY_NAME, BY_PRESET, DECLARED = "name", "preset", "declared"
_NOISE = 1e-5  # of the column's unit. A solver writes a force of zero as 1e-16, or so
_TESTS = {"<": np.less, ">": np.greater, "!=": np.not_equal}

_IN_COLUMN = Text("Column {title}: {why}", "Στήλη {title}: {why}")
_EMPTY = Text("The cell is empty.", "Το κελί είναι κενό.")
_NO_UNIT = Text("The column {title} has no unit.", "Η στήλη {title} δεν έχει μονάδα.")
_ADD_UNIT = Text(
    'Head it {column} [{unit}], or add --map "{name}={column} [{unit}]", with the unit that its numbers are in. '
    'If it is not {symbol}, add --ignore "{column}".',
    'Γράψτε {column} [{unit}], ή προσθέστε --map "{name}={column} [{unit}]", με τη μονάδα των αριθμών της. '
    'Αν δεν είναι το {symbol}, προσθέστε --ignore "{column}".',
)
_OTHER_KIND = Text(
    "The column {title} is {found}, but {symbol} is {kind}.",
    "Η στήλη {title} είναι {found}, αλλά το {symbol} είναι {kind}.",
)
_OTHER_MEANING = Text(
    'Mend its unit. If it means something else, add --ignore "{column}", or --map it to its input.',
    'Διορθώστε τη μονάδα της. Αν σημαίνει κάτι άλλο, προσθέστε --ignore "{column}", ή αντιστοιχίστε τη με --map.',
)
_TWO_UNITS = Text("The column {title} is not in {unit}.", "Η στήλη {title} δεν είναι σε {unit}.")
_UNSIGNED = Text(
    "{name} is not one number, so it takes no sign.", "Το {name} δεν είναι ένας αριθμός, άρα δεν έχει πρόσημο."
)
_UNIT_IN_CELLS = Text("Write the unit in each cell, as in 2Φ8/15cm.", "Γράψτε τη μονάδα σε κάθε κελί, π.χ. 2Φ8/15cm.")
_TAKE_SIZE = Text(
    'If the column is signed, add --map "{name}=abs({column})".',
    'Αν η στήλη έχει πρόσημα, προσθέστε --map "{name}=abs({column})".',
)


def plain_numbers(cells: pl.DataFrame, heading: Heading) -> pl.Series:
    """Null where a cell is anything but a number beyond doubt."""
    if heading.exact not in cells:
        return heading.style.plain(cells[heading.id])
    exact = cells[heading.exact]
    return exact.fill_null(heading.style.plain(cells[heading.id])) if exact.has_nulls() else exact


def typed_cells(cells: pl.DataFrame, heading: Heading) -> pl.Series:
    """Null but for those that the file holds as text."""
    text = cells[heading.id]
    return text.set(cells[heading.exact].is_not_null(), None) if heading.exact in cells else text


@cache
def force_dimensions() -> tuple[Dimension, ...]:
    return unit_named("kN").dimension, unit_named("kNm").dimension


def _blank(cells: pl.Series) -> Array:
    return (cells.str.strip_chars().fill_null("") == "").to_numpy()


def _in_column(heading: Heading, why: Text) -> Text:
    why = Text(*(each.removeprefix(f"{heading.name}: ") for each in why))
    return _IN_COLUMN.fill(title=heading.title.strip(), why=why)


class Source:
    """A column, read as values of one symbol. With no symbol, only the signs of its numbers count."""

    def __init__(self, symbol: Symbol | None, heading: Heading, term: Term) -> None:
        self.symbol, self.heading, self.form = symbol, heading, term.form
        self.unit = self._unit(term.unit) if symbol else ONE
        self._value = lru_cache(maxsize=20_000)(self._read)

    def _unit(self, declared: str | None) -> Unit | None:
        symbol, heading = self.symbol, self.heading
        assert symbol
        title, own = heading.title.strip(), known_unit(heading.unit)
        if self.form != AS_IS and (symbol.kind != "number" or symbol.many):
            raise InputError(_UNSIGNED.fill(name=symbol.name))
        if symbol.kind != "number":
            if symbol.kind == "bars" and own and own.factor != 1:
                raise InputError(_in_column(heading, _UNIT_IN_CELLS))
            return None
        try:
            unit = unit_named(declared or heading.unit or "")
        except RhetraError as error:
            raise InputError(_in_column(heading, error.message), mend=error.mend) from None
        if own and own.shown and (own.factor, own.dimension) != (unit.factor, unit.dimension):
            raise InputError(_TWO_UNITS.fill(title=title, unit=unit.shown))
        if unit.shown and unit.dimension != symbol.unit.dimension:
            found, kind = describe(unit.dimension), describe(symbol.unit.dimension)
            message = _OTHER_KIND.fill(title=title, found=found, symbol=described(symbol), kind=kind)
            raise DimensionError(message, mend=_OTHER_MEANING.fill(column=heading.name), name=symbol.name)
        return unit if unit.shown or symbol.unit.dimension == PURE else None

    def refuse_bare_numbers(self, sample: pl.DataFrame) -> None:
        symbol, heading = self.symbol, self.heading
        if symbol and symbol.kind == "number" and not self.unit:
            cells = sample[heading.id].filter(sample[heading.id].str.contains("[1-9]"))
            if 2 * cells.str.contains(r"^[-+−\d.,eE\s]+$").sum() > len(cells):
                fields = {"column": heading.name, "name": symbol.name, "unit": symbol.unit.shown}
                mend = _ADD_UNIT.fill(symbol=described(symbol), **fields)
                raise InputError(_NO_UNIT.fill(title=heading.title.strip()), mend=mend, name=symbol.name)

    def numbers(self, cells: pl.DataFrame, rows: Array, faults: Faults) -> Numbers:
        """In the engine's units. Only `rows` are read with care, and only they can be at fault."""
        text, empty = cells[self.heading.id], np.zeros(len(cells), bool)
        values = np.full(len(cells), np.nan)
        if self.unit:
            with np.errstate(over="ignore"):
                values = plain_numbers(cells, self.heading).to_numpy() * self.unit.factor
        if not (plain := np.isfinite(values)).all():
            empty = _blank(text)
            unread = rows & ~plain & ~empty
            found = [self._value(cell) for cell in text.filter(unread)]
            values[unread] = [each if isinstance(each, float) else np.nan for each in found]
            faults.add_each(unread & ~np.isfinite(values), text, self._fault)
        if self.unit and (not self.symbol or self.unit.dimension in force_dimensions()):
            values = np.where(np.abs(values) < _NOISE * self.unit.factor, 0.0, values)
        values = np.abs(values) if self.form == MAGNITUDE else 0 - values if self.form == NEGATED else values
        if self.symbol and self.symbol.plausible:
            low, high = self.symbol.plausible
            if (outside := rows & ((values < low) | (values > high))).any():
                faults.add_each(outside, pl.Series(values), self._implausible)
        return Numbers(values, empty, self._spellings(cells, rows, values))

    def readable(self, cells: pl.DataFrame) -> pl.Series:
        """Null where a cell has no number."""
        return pl.Series(self.numbers(cells, np.ones(len(cells), bool), Faults(len(cells))).values, nan_to_null=True)

    def _spellings(self, cells: pl.DataFrame, rows: Array, values: Array) -> Array | None:
        """The cells that a verdict is to try under their other reading too, as a sheet would have them."""
        if not self.symbol or self.heading.like_thousands not in cells:
            return None
        spellings = np.full(len(cells), None, object)
        for row in np.flatnonzero(rows & cells[self.heading.like_thousands].to_numpy() & np.isfinite(values)).tolist():
            cell = cells[self.heading.id][row].strip().lstrip("+-−–")
            unit = f" {self.unit.shown}" if self.unit and re.fullmatch(r"[\d.,]+", cell) else ""
            typed = f"{'-' if values[row] < 0 else ''}{cell}{unit}"
            spellings[row] = typed if reads_two_ways(self.symbol, typed, float(values[row])) else None
        return spellings

    def coded(self, cells: pl.DataFrame, rows: Array, faults: Faults) -> Coded:
        text = cells[self.heading.id].fill_null("")
        distinct = text.unique(maintain_order=True)
        codes = text.cast(pl.Enum(distinct)).to_physical().to_numpy().astype(np.int32)
        values = [self._value(cell) if cell.strip() else None for cell in distinct]
        unreadable = np.array([isinstance(value, RhetraError) for value in values])
        if unreadable.any():
            faults.add_each(rows & unreadable[codes], text, self._fault)
        return Coded(codes, values)

    def _fault(self, cell: str) -> Text:
        error = self._value(cell)
        why = in_full(error) if isinstance(error, RhetraError) else NO_NUMBER.fill(text=cell[:40])
        return _in_column(self.heading, why)

    def _implausible(self, value: float) -> Text | None:
        symbol = self.symbol
        assert symbol and symbol.plausible
        unit = self.unit or symbol.unit
        try:
            read_cell(symbol, f"{value / unit.factor:.12g} {unit.shown}")
        except RhetraError as error:
            signed = self.form == AS_IS and symbol.plausible[0] == 0 < -value <= symbol.plausible[1]
            mend = _TAKE_SIZE.fill(name=symbol.name, column=self.heading.name)
            return _in_column(self.heading, joined(" ", (error.message, mend)) if signed else in_full(error))
        return None

    def _read(self, cell: str) -> Value | RhetraError:
        symbol = self.symbol
        try:
            if symbol and symbol.kind == "number" and symbol.many:
                return read_cell(symbol, "; ".join(map(self._list_item, re.split(r";|, ", cell.strip(" []")))))
            if symbol and symbol.kind != "number":
                return read_cell(symbol, cell)
            digits, rest = self.heading.style.split(as_typed(cell)) or ("", "")
            unit = known_unit(rest) if rest else self.unit
            if digits and unit and rest != "-" and (not symbol or unit.dimension == symbol.unit.dimension):
                return float(digits) * unit.factor
            if symbol and rest != "-" and (digits or is_bars(cell)):
                return read_cell(symbol, cell)
            return InputError(NO_NUMBER.fill(text=cell.strip()[:40]))
        except RhetraError as error:
            return error.with_traceback(None)

    def _list_item(self, item: str) -> str:
        digits, rest = self.heading.style.split(item) or (item, "")
        return f"{digits} {rest or (self.unit or ONE).shown}"


def signed_numbers(cells: pl.DataFrame, heading: Heading) -> pl.Series:
    return Source(None, heading, Term("")).readable(cells)


class Feed(NamedTuple):
    mapping: Mapping
    symbol: Symbol
    origin: str  # BY_NAME, BY_PRESET, DECLARED
    source: Source
    tested: Source | None = None
    otherwise: Source | None = None

    @property
    def sources(self) -> list[Source]:
        return [source for source in (self.source, self.tested, self.otherwise) if source]

    @property
    def numeric(self) -> bool:
        return self.symbol.kind == "number" and not self.symbol.many

    @property
    def signed(self) -> list[Heading]:
        """The columns whose signs make a difference."""
        sized = self.source.form == MAGNITUDE or (self.symbol.plausible or (-1,))[0] >= 0
        chooser = [self.tested.heading] if self.tested and self.mapping.test != "!=" else []
        return chooser + [self.source.heading] * (self.numeric and not sized)

    def chosen(self, cells: pl.DataFrame, faults: Faults) -> Array:
        """The rows that take its first source."""
        rows = np.ones(len(cells), bool)
        return _TESTS[self.mapping.test](_filled(self.tested, cells, rows, faults).values, 0) if self.tested else rows

    def read(self, cells: pl.DataFrame, faults: Faults) -> Numbers | Coded:
        chosen = self.chosen(cells, faults)
        if not self.numeric:
            one = self.source.coded(cells, chosen, faults)
            if not self.tested:
                return one
            other = self.otherwise.coded(cells, ~chosen, faults) if self.otherwise else Coded(one.codes * 0, [None])
            return Coded(np.where(chosen, one.codes, other.codes + len(one.values)), [*one.values, *other.values])
        # A force left out of an export is never taken as zero.
        if not self.otherwise and (self.origin == BY_PRESET or self.source.form != AS_IS):
            return _filled(self.source, cells, chosen, faults)._replace(empty=~chosen)
        first = self.source.numbers(cells, chosen, faults)
        if not self.tested:
            return first
        second = self.otherwise.numbers(cells, ~chosen, faults) if self.otherwise else Numbers(first.values, ~chosen)
        spelt = first.spellings is not None or second.spellings is not None
        return Numbers(
            np.where(chosen, first.values, second.values),
            np.where(chosen, empties(first), empties(second)),
            np.where(chosen, np.asarray(first.spellings), np.asarray(second.spellings)) if spelt else None,
        )


def _filled(source: Source, cells: pl.DataFrame, rows: Array, faults: Faults) -> Numbers:
    found = source.numbers(cells, rows, faults)
    faults.add(rows & empties(found), _in_column(source.heading, _EMPTY))
    return found


def empties(column: Numbers | Coded) -> Array:
    if isinstance(column, Coded):
        return np.asarray(np.array([value is None for value in column.values])[column.codes])
    return np.zeros(column.length, bool) if column.empty is None else column.empty
