"""Which member a row belongs to, and which row of the table of sections describes it."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from ...base.errors import InputError, LimitError
from ...base.spreadsheets import name_and_unit
from ...base.text import Text, choose_from, folded
from ...library.symbols import match_option
from ...problem.job import Job
from ...tables.reading.table import ROW, Heading, Piece, Table, headings_named
from ..exports.presets import Preset, plain_preset
from .bad_rows import Faults
from .settings import JOINED_ROWS

SECTION_ROW = "section row"
_KEY = "key"
_GREEK = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧΆΈΉΊΌΎΏ"

NO_COLUMN = Text("{file} has no column {name}.", "Το {file} δεν έχει στήλη {name}.")
NO_KEY = Text("No column of {file} is known to name the member.", "Καμία στήλη του {file} δεν ορίζει το μέλος.")
NAME_IT = Text("Name that column with --key.", "Ορίστε τη στήλη αυτή με --key.")
_TWICE = Text(
    "{file} describes the member {member} twice, in rows {one} and {other}.",
    "Το {file} περιγράφει το μέλος {member} δύο φορές, στις γραμμές {one} και {other}.",
)
_ONCE = Text(
    "Remove one. If a label repeats from storey to storey, both tables need a column for the storey.",
    "Αφαιρέστε τη μία. Αν ένα όνομα επαναλαμβάνεται σε πολλούς ορόφους, και οι δύο πίνακες χρειάζονται στήλη ορόφου.",
)
_ABSENT = Text("{file} has no row for the member {member}.", "Το {file} δεν έχει γραμμή για το μέλος {member}.")
_UNNAMED = Text("The row names no member.", "Η γραμμή δεν ορίζει μέλος.")
AT_ROW = Text("{file}, row {row}: {why}", "{file}, γραμμή {row}: {why}")


class KeyPart(NamedTuple):
    """The storey, or the label. Each sheet of a workbook may have its own column for it."""

    headings: list[Heading]
    names: Sequence[str]  # by which another table may call it
    needed: bool
    titled: int | None = None  # by so many of its headings

    @property
    def title(self) -> str:
        return " / ".join(heading.name for heading in self.headings[: self.titled])

    @property
    def cells(self) -> pl.Expr:
        texts = [pl.col(heading.id).str.strip_chars() for heading in self.headings]
        return pl.coalesce(*(pl.when(text != "").then(text) for text in texts[:-1]), texts[-1]).fill_null("")


def holds_choices(job: Job, heading: Heading, sample: pl.DataFrame) -> bool:
    """Whether a column that may hold labels holds, instead, the choices of the input that shares its name."""
    symbol = job.scope.find(heading.name) or job.scope.find(heading.name.lower())
    words = sample[heading.id].drop_nulls().unique(maintain_order=True).head(50).to_list()
    if not symbol or symbol.kind != "word" or not words:
        return False
    return 2 * sum(bool(match_option(symbol, word)) for word in words) >= len(words)


def key_parts(table: Table, labels: list[Heading], preset: Preset, declared: Sequence[str]) -> list[KeyPart]:
    """`labels` are the columns that may name a member."""
    if declared:
        names = [name_and_unit(name)[0] for each in declared for name in each.split(",")]
        for name in names:
            if not headings_named(table.headings, [name]):
                mend = choose_from(heading.name for heading in table.headings if heading.name)
                raise InputError(NO_COLUMN.fill(file=table.name, name=name), mend=mend)
        return [KeyPart(headings_named(table.headings, [name])[:1], [name], needed=name == names[-1]) for name in names]
    most = None if len(table.sheets) > 1 else 1
    storey = headings_named(labels, preset.storey)[:most]
    member = headings_named(labels, preset.member)[: None if preset.needed else most]
    names = [*preset.member, *plain_preset().member]
    parts = [KeyPart(storey, preset.storey, False), KeyPart(member, names, True, most)]
    return [part for part in parts if part.headings] if member else []


def member_key(parts: Sequence[KeyPart]) -> pl.Expr:
    """Equal for labels that differ only in case, or in a Greek letter typed for its Latin twin."""
    text = pl.concat_str([part.cells for part in parts], separator="\x1f").str.to_uppercase()
    return text.str.replace_many(list(_GREEK), [folded(letter) for letter in _GREEK])


def own_key(parts: Sequence[KeyPart], order: pl.Expr) -> pl.Expr:
    """Keeps apart a pier and a column of one label, and rows that have no label."""
    key, label = member_key(parts), parts[-1]
    if len(label.headings) > 1:
        key = pl.concat_str(key, *(pl.col(heading.id).is_null().cast(pl.UInt8) for heading in label.headings))
    return pl.when(label.cells == "").then(pl.format("\x1e{}", order)).otherwise(key)


def member_label(parts: Sequence[KeyPart]) -> pl.Expr:
    return pl.concat_str([part.cells for part in parts], separator=" ").str.strip_chars()


def whole(table: Table) -> Piece:
    frames, faults = [], dict[int, Text]()
    for piece in table.pieces():
        frames.append(piece.cells)
        faults |= piece.faults
        if sum(map(len, frames)) > JOINED_ROWS:
            raise LimitError(
                Text(
                    f"{table.name} is over the limit of {JOINED_ROWS:,} rows for a table of sections.",
                    f"Το {table.name} ξεπερνά το όριο των {JOINED_ROWS} γραμμών για πίνακα διατομών.",
                )
            )
    return Piece(pl.concat(frames) if frames else pl.DataFrame(), "", faults, 1.0)


class Join:
    """A table of sections, held whole."""

    def __init__(self, table: Table, rows: Piece, labels: list[Heading], forces: Table, parts: list[KeyPart]) -> None:
        self.table, self._faults = table, rows.faults
        self.ours: list[KeyPart] = []  # of the table of forces, those that the sections have too
        self.theirs: list[KeyPart] = []
        for part in parts:
            names = [*(heading.name for heading in part.headings), *part.names]
            if found := headings_named(labels, names)[: None if len(table.sheets) > 1 else 1]:
                self.ours.append(part)
                self.theirs.append(part._replace(headings=found))
            elif part.needed:
                raise InputError(NO_COLUMN.fill(file=table.name, name=part.title), mend=NAME_IT)
        if not parts:
            raise InputError(NO_KEY.fill(file=forces.name), mend=NAME_IT)
        keys = [heading for part in self.theirs for heading in part.headings]
        self.headings = [heading for heading in table.headings if heading not in keys]
        cells = rows.cells.rename({ROW: SECTION_ROW}).with_columns(member_key(self.theirs).alias(_KEY))
        self._cells = cells.filter(self.theirs[-1].cells != "")
        filled = pl.sum_horizontal(0, *(pl.col(each.id).str.contains(r"\S") for each in self.headings))
        self.nameless = cells.filter(self.theirs[-1].cells == "", filled > 1)[SECTION_ROW].to_list()  # One is a remark.
        self._refuse_repeats()
        self._unused = self._cells.select(_KEY, member_label(self.theirs).alias("label"))

    def _refuse_repeats(self) -> None:
        repeated = self._cells.filter(pl.col(_KEY).is_duplicated())
        if len(repeated):
            pair = repeated.filter(pl.col(_KEY) == repeated[_KEY][0])
            one, other = map(str, pair[SECTION_ROW].head(2))
            member = pair.select(member_label(self.theirs)).item(0, 0)
            raise InputError(_TWICE.fill(file=self.table.name, member=member, one=one, other=other), mend=_ONCE)

    @property
    def without_forces(self) -> list[str]:
        """The members that no row has named so far."""
        return self._unused["label"].to_list()

    def joined(self, cells: pl.DataFrame, faults: Faults) -> pl.DataFrame:
        keyed = cells.with_columns(member_key(self.ours).alias(_KEY))
        self._unused = self._unused.join(keyed.select(_KEY), on=_KEY, how="anti", maintain_order="left")
        cells = keyed.join(self._cells, on=_KEY, how="left", maintain_order="left").drop(_KEY)
        name, rows = self.table.name, cells[SECTION_ROW]
        if rows.has_nulls():
            faults.add(cells.select(self.ours[-1].cells == "").to_series().to_numpy(), _UNNAMED)
            labels = cells.select(member_label(self.ours)).to_series()
            faults.add_each(rows.is_null().to_numpy(), labels, lambda label: _ABSENT.fill(file=name, member=label))
        if self._faults:
            ragged = rows.is_in(list(self._faults)).fill_null(False).to_numpy()
            faults.add_each(ragged, rows, lambda row: AT_ROW.fill(file=name, row=str(row), why=self._faults[row]))
        return cells
