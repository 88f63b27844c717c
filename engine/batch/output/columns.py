"""The columns of the tables that are written: one of rows, and one of members."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

import polars as pl

from ...base.values import MISSING, NO_PROVISION, NO_SOLUTION, NOT_APPLICABLE, OK, OUT_OF_RANGE
from ...rendering.wording import reference
from ...rendering.working import status_words
from ...tables.reading.table import ROW, Heading
from ...tables.writing.columns import Column
from ...trace.model import FAILS, HOLDS, NOT_CHECKED
from ...verdict.model import INCOMPLETE
from ...verdict.ranking import BAD_INPUT
from ..inputs.cells import plain_numbers
from ..inputs.intake import Batch, Intake
from ..inputs.members import SECTION_ROW
from ..results.envelope import BAD_ROWS, FLAGGED, ROW_COUNT
from ..results.tally import differs
from ..results.verdicts import Verdicts

ROWS, MEMBERS = "rows", "members"

_GREEK_TITLES = {
    **{"status": "Πόρισμα", "utilisation": "Εκμετάλλευση", "check": "Έλεγχος", "clause": "Διάταξη"},
    **{"reason": "Αιτία", "verdict": "Επάρκεια"},
    **{"differs": "Διαφέρει", "note": "Σημείωση", "file": "Αρχείο", "sheet": "Φύλλο", ROW: "Γραμμή", "where": "Θέση"},
    **{SECTION_ROW: "Γραμμή διατομής", "rows": "Γραμμές", "bad rows": "Γραμμές με λάθος"},
    **{"rows with a note": "Γραμμές με σημείωση", "governed_by": "καθοριστική διάταξη", "min": "ελάχ.", "max": "μέγ."},
}
_STATUSES = (HOLDS, FAILS, NOT_CHECKED, MISSING, NO_PROVISION, NO_SOLUTION, NOT_APPLICABLE, OUT_OF_RANGE, INCOMPLETE)
_GREEK_WORDS = {OK: "υπολογίστηκε", BAD_INPUT: "εσφαλμένα δεδομένα", "yes": "ναι", "no": "όχι"}


class Form(NamedTuple):
    """What a file wants of its columns."""

    mark: str | None = None  # the decimal mark; None for a file that tells numbers from text
    lang: str = "en"  # of titles and verdicts. Only workbooks, which are for people, depart from English

    def title(self, name: str) -> str:
        return _GREEK_TITLES[name] if self.lang == "el" else name

    def cells(self, name: str, cells: pl.Series) -> pl.Series:
        """Those of the column of that title."""
        if self.lang != "el":
            return cells
        if name in ("status", "verdict", "differs"):
            return cells.replace(_GREEK_WORDS | {status: status_words(status).el for status in _STATUSES})
        if name in ("clause", "governed_by") and cells.count():
            return cells.replace({each: reference(each).say("el") for each in cells.drop_nulls().unique()})
        return cells


class Layout:
    def __init__(self, intake: Intake, codes: Sequence[str]) -> None:
        self._intake = intake
        self._suffixes = [f" {code}" if len(codes) > 1 else "" for code in codes]
        self.units: dict[str, str] = {}  # of the results

    def _title(self, name: str, suffix: str) -> str:
        return f"{name}{suffix} [{self.units[name]}]" if self.units[name] else f"{name}{suffix}"

    def rows(self, batch: Batch, verdicts: Sequence[Verdicts], notes: pl.Series, form: Form) -> list[Column]:
        own = [self._own(batch.cells, heading, form) for heading in self._intake.headings]
        return _distinct(own, self._of_rows(batch, verdicts, notes, form))

    def _own(self, cells: pl.DataFrame, heading: Heading, form: Form) -> Column:
        """As it came. Numbers are told from text only where the file written needs to know."""
        text, mark = cells[heading.id], heading.style.mark
        if heading in self._intake.numeric and (form.mark is None or mark not in (None, form.mark)):
            numbers = plain_numbers(cells, heading)
            return Column(heading.title, text, numbers.set(~numbers.is_finite().fill_null(False), None))
        return Column(heading.title, text, cells.get_column(heading.exact, default=None))

    def _of_rows(
        self, batch: Batch, verdicts: Sequence[Verdicts], notes: pl.Series, form: Form
    ) -> Iterator[tuple[str, pl.Series]]:
        cells, codes = batch.cells, list(zip(self._suffixes, verdicts, strict=True))
        for name in self.units:
            for suffix, each in (code for code in codes if name in code[1].values):
                yield self._title(name, suffix), each.values[name]
                yield f"{name}{suffix} {form.title('governed_by')}", form.cells("governed_by", each.governing[name])
        for suffix, each in codes:
            for name in ("status", "utilisation", "check", "clause", "reason"):
                yield form.title(name) + suffix, form.cells(name, each.overall[name])
        if len(codes) > 1:
            statuses = pl.DataFrame({f"{at}.status": each.overall["status"] for at, each in enumerate(verdicts)})
            yield form.title("differs"), form.cells("differs", _differing(statuses, len(codes)))
        yield form.title("note"), notes
        yield form.title("file"), pl.repeat(PurePath(self._intake.table.name).name, len(cells), eager=True)
        yield form.title("sheet"), pl.repeat(batch.sheet or None, len(cells), dtype=pl.String, eager=True)
        yield form.title(ROW), cells[ROW]
        if SECTION_ROW in cells:
            yield form.title(SECTION_ROW), cells[SECTION_ROW]
        for suffix, each in codes:  # Late, so that the columns of older readers keep their places.
            yield form.title("verdict") + suffix, form.cells("verdict", each.overall["verdict"])
        for suffix, each in codes:
            yield from (
                (f"{shares.name}{suffix} {form.title('utilisation').lower()}", shares) for shares in each.shares
            )

    def members(self, frame: pl.DataFrame, form: Form) -> list[Column]:
        labels = [Column(part.title, frame[f"label.{at}"], None) for at, part in enumerate(self._intake.key)]
        return _distinct(labels, self._of_members(frame, form))

    def _of_members(self, frame: pl.DataFrame, form: Form) -> Iterator[tuple[str, pl.Series]]:
        codes = list(enumerate(self._suffixes))
        for at, suffix in codes:
            for name in ("status", "utilisation", "check", "clause", "where", "sheet", ROW):
                yield form.title(name) + suffix, form.cells(name, frame[f"{at}.{name}"])
        if len(codes) > 1:
            yield form.title("differs"), form.cells("differs", _differing(frame, len(codes)))
        for name, counts in (("rows", ROW_COUNT), ("bad rows", BAD_ROWS), ("rows with a note", FLAGGED)):
            yield form.title(name), frame[counts]
        for name, (at, suffix), end in ((n, c, e) for n in self.units for c in codes for e in ("min", "max")):
            if f"{at}.{end}.{name}" in frame:
                yield f"{form.title(end)} {self._title(name, suffix)}", frame[f"{at}.{end}.{name}"]
        for at, suffix in codes:
            yield form.title("verdict") + suffix, form.cells("verdict", frame[f"{at}.verdict"])
        for at, suffix in codes:
            for shares in (column for column in frame if column.name.startswith(f"{at}.share.")):
                yield f"{shares.name.split('.', 2)[2]}{suffix} {form.title('utilisation').lower()}", shares


def _differing(statuses: pl.DataFrame, codes: int) -> pl.Series:
    return statuses.select(pl.when(differs(codes)).then(pl.lit("yes")).otherwise(pl.lit("no"))).to_series()


def _distinct(own: list[Column], added: Iterator[tuple[str, pl.Series]]) -> list[Column]:
    """Where a title is taken, it is ours that gives way."""
    columns = list(own)
    taken = {column.title.strip().lower() for column in own}
    for title, cells in added:
        while title.lower() in taken:
            title = f"rhetra {title}"
        columns.append(Column(title, cells, None) if cells.dtype == pl.String else Column(title, None, cells))
    return columns
