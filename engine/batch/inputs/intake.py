"""Opens the tables, settles what their columns mean, and gives the rows in pieces that are ready to be worked."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np
import polars as pl

from ...base.errors import InputError
from ...base.text import Text
from ...compiled.rows.columns import Coded, Numbers
from ...compiled.runtime.arrays import Array
from ...library.model import Symbol
from ...problem.job import Checklist, Job
from ...tables.names import key_of, known_unit
from ...tables.reading.headers import Clues
from ...tables.reading.opening import Choices, File, open_table
from ...tables.reading.table import ROW, Heading, Piece, Table, headings_named
from ..exports.extremes import Extremes
from ..exports.implied_columns import is_compound, unpacked
from ..exports.mapping import read_mapping
from ..exports.presets import Preset, oriented, plain_preset, presets
from ..exports.sifting import Sieve
from .bad_rows import Faults
from .binding import Binding
from .cautions import Flags
from .cells import signed_numbers, typed_cells
from .gaps import Gaps
from .members import Join, holds_choices, key_parts, own_key, whole
from .settings import Settings

_NO_ROWS = Text("{file} has no rows under its header.", "Το {file} δεν έχει γραμμές κάτω από τις επικεφαλίδες.")
_NO_INPUT = Text(
    "No column of {file} gives an input of this calculation. Its columns are: {columns}.",
    "Καμία στήλη του {file} δεν δίνει δεδομένο αυτού του υπολογισμού. Οι στήλες του είναι: {columns}.",
)
_HEAD_THEM = Text(
    "Head each with a name and a unit, as in d [mm], or use --map or --preset.",
    "Δώστε σε καθεμία όνομα και μονάδα, π.χ. d [mm], ή χρησιμοποιήστε --map ή --preset.",
)


class Batch(NamedTuple):
    """Some rows, read."""

    cells: pl.DataFrame  # with those of the sections
    sheet: str
    columns: dict[str, Numbers | Coded]
    faults: Faults
    flags: list[tuple[Text, Array]]
    doubts: list[tuple[Text, Array]]  # which keep a row from holding
    peaks: dict[str, Array]  # of which a member's doubts need the greatest
    done: float


class Intake:
    def __init__(
        self, forces: File, sections: File | None, jobs: Sequence[Job], preset: Preset, settings: Settings
    ) -> None:
        self.preset, self._job = preset, jobs[0]
        self.usable_by_job = [dict(job.reach()) for job in jobs]
        self.usable = {name: symbol for usable in reversed(self.usable_by_job) for name, symbol in usable.items()}
        self.superseded: dict[str, None] = {}
        clues = self._clues(settings)
        table = open_table(forces, clues, Choices(settings.decimal, settings.encoding, settings.tabs))
        self.table, preset = unpacked(table, preset), oriented(preset, table)
        pieces = (piece for piece in self.table.pieces() if len(piece.cells))
        sample = _first(self.table, pieces)
        labels = self._labels(self.table, sample)
        self.key = key_parts(self.table, labels, preset, settings.key)
        named = [heading for part in self.key for heading in part.headings]
        self.sieve = Sieve(self.table, preset, settings.only, settings.skip, named)
        key = own_key(self.key, pl.lit(0)) if self.key else None
        self._pieces = self.sieve.sifted(chain([sample], pieces), key)
        self._first = _first(self.table, self._pieces)
        self.join = self._join(sections, clues, settings) if sections else None
        self.where = headings_named(labels, preset.where)
        labels += self._labels(self.join.table, self._sections) if self.join else []
        named += headings_named(labels, [*preset.member, *preset.storey, *preset.where, *plain_preset().member])
        tables = [self.table.headings, self.join.headings if self.join else []]
        self.headings = [*tables[0], *tables[1]]
        mappings = (*preset.map, *preset.optional, *map(read_mapping, settings.maps))
        names = [*(each.name for each in mappings), *(each.name for each in self.headings), *preset.declare]
        for job, usable in zip(jobs, self.usable_by_job, strict=True):
            usable |= _forces_among(job, names)
            self.usable |= usable
        self.binding = Binding(jobs, self.usable, preset, settings, self.table.name, tables, named)
        self.preset = preset = self.binding.preset
        self.labels = list(dict.fromkeys(named))
        if not self.binding.feeds:
            columns = ", ".join(heading.title.strip()[:40] for heading in tables[0][:30] if heading.name)
            raise InputError(_NO_INPUT.fill(file=self.table.name, columns=columns), mend=_HEAD_THEM)
        self.numeric = self._numeric()
        self._flags = Flags(jobs[0], preset, self.binding, self.table.headings, list(self.usable))
        samples = (self._first, self._sections) if self.join else (self._first,)
        self.gaps = Gaps(jobs[0], self.table, self.binding, self.sieve, key, [piece.cells for piece in samples])
        feeds = self.binding.feeds.values()
        self._forces = [x for x in tables[0] if any(f.symbol.action and f.source.heading == x for f in feeds)]
        read = [x.heading for feed in feeds for x in feed.sources if x.heading in tables[0]]
        alike = [*self.where, *(heading for heading in read if heading not in self._forces)]
        alike = alike if self.key else [heading for heading in tables[0] if heading not in self._forces]
        signed = {heading for feed in feeds for heading in feed.signed}
        self.extremes = Extremes(tables[0], preset, pl.lit("") if key is None else key, alike, signed)
        for piece in samples:
            self._observe(piece)
            for source in (source for feed in self.binding.feeds.values() for source in feed.sources):
                if source.heading.id in piece.cells:
                    source.refuse_bare_numbers(piece.cells)

    def without_superseded(self, job: Job) -> Job:
        names, givens = self.binding.superseded(), job.givens[None]
        self.superseded |= dict.fromkeys(symbol.name for symbol in givens if symbol.name in names)
        kept = {symbol: rule for symbol, rule in givens.items() if symbol.name not in names}
        return replace(job, givens={**job.givens, None: kept})

    def _clues(self, settings: Settings) -> Clues:
        preset = self.preset
        mapped = [column for text in settings.maps for column in read_mapping(text).columns]
        inputs = set(map(key_of, self.usable))
        exported = [column for each in (preset, *presets().values()) for column in each.needed]
        known = inputs | set(map(key_of, (*mapped, *exported, *preset.member, *preset.storey, *preset.where)))

        def suits(names: list[str]) -> bool:
            keys = set(map(key_of, names))
            if preset.needed:
                return keys >= set(map(key_of, preset.needed)) and keys.isdisjoint(map(key_of, preset.foreign))
            return bool(keys & (set(map(key_of, mapped)) or inputs - set(map(key_of, preset.member))))

        def is_known(name: str) -> bool:
            return key_of(name) in known or key_of(name.rpartition(".")[2]) in inputs or is_compound(name, preset)

        return Clues(is_known, suits, preset.grouped_header, preset.every_tab, preset.bare_units)

    def _labels(self, table: Table, sample: Piece) -> list[Heading]:
        return [heading for heading in table.headings if not holds_choices(self._job, heading, sample.cells)]

    def _join(self, file: File, clues: Clues, settings: Settings) -> Join:
        members = set(map(key_of, (*self.preset.member, *plain_preset().member, *settings.key)))

        def suits(names: list[str]) -> bool:
            return bool(members & set(map(key_of, names))) and not (self.preset.needed and clues.suits(names))

        choices = Choices(settings.decimal, settings.encoding, settings.join_tabs, "--join-tab")
        table = open_table(file, Clues(clues.known, suits), choices, "j")
        self._sections = _first(table, iter([whole(table)]))
        return Join(table, self._sections, self._labels(table, self._sections), self.table, self.key)

    def _numeric(self) -> list[Heading]:
        """The columns that hold numbers, as far as is known."""
        feeds = self.binding.feeds.values()
        read = {source.heading for feed in feeds for source in feed.sources if feed.numeric or source is feed.tested}
        return [heading for heading in self.headings if heading in read or (heading.unit and known_unit(heading.unit))]

    def _observe(self, piece: Piece) -> None:
        cells = piece.cells.filter(~pl.col(ROW).is_in(list(piece.faults))) if piece.faults else piece.cells
        for heading in [heading for heading in self.numeric if heading.id in cells and not heading.style.settled]:
            heading.style.observe(typed_cells(cells, heading))

    def _like_thousands(self, cells: pl.DataFrame) -> Iterator[pl.Series]:
        for style in {heading.style for heading in self.numeric}:
            headings = {heading.id: heading for heading in self.numeric if heading.style is style}
            for marks in style.like_thousands([typed_cells(cells, heading) for heading in headings.values()]):
                yield marks.alias(headings[marks.name].like_thousands)

    def batches(self, holds: Callable[[Batch], Array]) -> Iterator[Batch]:
        """The table's own rows. Then those mixes of its Max and Min rows that do not hold."""
        for piece in chain([self._first], self._pieces):
            batch = self._batch(piece)
            self.gaps.note_load_cases()
            if self._forces and len(rows := self.extremes.among(piece.cells, batch.faults.codes == 0)):
                self.extremes.hold(rows, piece.sheet, {each: signed_numbers(rows, each) for each in self._forces})
            yield batch
        self.gaps.note_load_cases()
        for piece in self.extremes.mixed():
            if len(cells := piece.cells.filter(~holds(self._batch(piece, mixed=True)))):
                yield self._batch(piece._replace(cells=cells), mixed=True)

    def _batch(self, piece: Piece, mixed: bool = False) -> Batch:
        cells, faults = piece.cells, Faults(len(piece.cells))
        self._observe(piece)
        if piece.faults:
            faults.add_each(np.isin(cells[ROW].to_numpy(), list(piece.faults)), cells[ROW], piece.faults.get)
        cells = self.join.joined(cells, faults) if self.join else cells
        cells = cells.with_columns(self._like_thousands(cells))
        columns = {name: feed.read(cells, faults) for name, feed in self.binding.feeds.items()}
        flags, moments = self._flags.of(cells, columns, mixed)

        def raised(marks: Iterable[tuple[Text, Array]]) -> list[tuple[Text, Array]]:
            return [(text, sound) for text, rows in marks if (sound := rows & (faults.codes == 0)).any()]

        doubts, peaks = raised(self.gaps.of_rows(cells, columns)), moments | self.gaps.peaks(cells, columns)
        return Batch(cells, piece.sheet, columns, faults, raised(flags.items()), doubts, peaks, piece.done)


def _first(table: Table, pieces: Iterator[Piece]) -> Piece:
    piece = next(pieces, None)
    if piece is None or piece.cells.is_empty():
        raise InputError(_NO_ROWS.fill(file=table.name))
    return piece


def _forces_among(job: Job, names: Iterable[str]) -> dict[str, Symbol]:
    """Where a topic is checked, the verdict answers for every force, even one that no formula reads."""
    if not any(isinstance(what, Checklist) and what.lenient for _, what in job.tasks):
        return {}
    return {symbol.name: symbol for symbol in map(job.scope.find, names) if symbol and symbol.action}
