"""Leaves out the rows that are no design forces, and those that the user filters away. Each is counted."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from ...base.errors import InputError
from ...base.text import Text, choose_from, joined
from ...tables.reading.table import ROW, Heading, Piece, Table, headings_named
from .presets import Preset

_KEY = "member key"

_LOAD_CASES = Text("load cases, which are not combinations", "φορτίσεις, που δεν είναι συνδυασμοί")
_MODES = Text("mode shapes", "ιδιομορφές")
_TOTALS = Text("totals and extremes of other rows", "σύνολα και ακρότατα άλλων γραμμών")
_NO_COMBINATION = Text(
    "{file} holds load cases, but no combination of them.", "Το {file} έχει φορτίσεις, αλλά κανέναν συνδυασμό τους."
)
_COMBINE = Text(
    "Export the combinations, or let rhetra building form them. "
    'If the cases are factored already, add --only "{column}=*".',
    "Εξαγάγετε τους συνδυασμούς, ή σχηματίστε τους με το rhetra building. "
    'Αν οι φορτίσεις έχουν ήδη συντελεστές, προσθέστε --only "{column}=*".',
)
_ONLY_CASES = Text("The member has load cases, but no combination.", "Το μέλος έχει φορτίσεις, αλλά κανέναν συνδυασμό.")
_ALL_FILTERED = Text("{filter} leaves the member no row.", "Το {filter} δεν αφήνει καμία γραμμή του μέλους.")
_NONE_LEFT = Text("Every row of {file} is left out: {why}.", "Όλες οι γραμμές του {file} παραλείπονται: {why}.")
_UNREADABLE = Text("The filter {text} names no column of {file}.", "Το φίλτρο {text} δεν ορίζει στήλη του {file}.")
_FORM = Text('Write it like "Output Case=ULS*". {columns}', 'Γράψτε το όπως "Output Case=ULS*". {columns}')
_MATCHES_NOTHING = Text("No row of {file} matches {filter}.", "Καμία γραμμή του {file} δεν ταιριάζει με το {filter}.")
_WILDCARD = Text(
    "Check its spelling; * stands for any letters.", "Ελέγξτε τη γραφή του· το * σημαίνει οποιαδήποτε γράμματα."
)


def matching(headings: Sequence[Heading], patterns: Mapping[str, str]) -> pl.Expr | None:
    """The rows in which a column, or with "*" any, matches its pattern. None if the table has none of the columns."""
    marks = [
        contains(heading, pattern)
        for name, pattern in patterns.items()
        for heading in (headings if name == "*" else headings_named(headings, [name]))
    ]
    return pl.any_horizontal(marks) if marks else None


def contains(heading: Heading, pattern: str) -> pl.Expr:
    try:
        pl.Series([""]).str.contains(pattern)
    except pl.exceptions.PolarsError:
        raise InputError(
            Text(
                f"The preset's pattern {pattern} is not a regular expression.",
                f"Το μοτίβο {pattern} της προρύθμισης δεν είναι κανονική έκφραση.",
            )
        ) from None
    return pl.col(heading.id).str.strip_chars().fill_null("").str.contains(f"(?i){pattern}")


class Sieve:
    def __init__(
        self, table: Table, preset: Preset, only: Sequence[str], skip: Sequence[str], labels: Sequence[Heading]
    ) -> None:
        """`labels` are the columns that name a member."""
        self._table, self.left_out = table, Counter[Text]()
        self._unmatched: dict[str, pl.Expr] = {}
        wanted: dict[Heading, dict[str, pl.Expr]] = {}
        for text in only:
            heading, rows = self._filter(text)
            wanted.setdefault(heading, {})[text] = self._unmatched[text] = rows
        skipped = {text: self._filter(text) for text in skip}
        filters = {Text(f"--skip {text}"): each for text, each in skipped.items()}
        filters |= {Text(f"--only {', '.join(x)}"): (on, ~pl.any_horizontal(x.values())) for on, x in wanted.items()}
        self._rules: dict[Text, pl.Expr | None] = {
            _TOTALS: self._totals(preset, labels),
            _MODES: matching(table.headings, preset.modes),
            **{why: rows for why, (_, rows) in filters.items()},
        }
        self._typed = headings_named(table.headings, preset.load_cases)
        self.drops_load_cases = bool(self._typed) and self._typed[0] not in wanted
        if self.drops_load_cases:
            self._rules[_LOAD_CASES] = matching(table.headings, preset.load_cases)
        self.load_cases: list[pl.DataFrame] = []  # left out, until someone takes them
        self.filtered = set(wanted)
        # A filter on the case or the station is not meant to leave out a whole member.
        places = headings_named(table.headings, preset.where)
        self._within = {why for why, (on, _) in filters.items() if on in places}
        self.picks_members = len(self._within) < len(filters)

    def _filter(self, text: str) -> tuple[Heading, pl.Expr]:
        name, equals, wanted = (part.strip() for part in text.partition("="))
        found = headings_named(self._table.headings, [name])
        if not (found and equals):
            columns = choose_from(heading.name for heading in self._table.headings if heading.name)
            raise InputError(_UNREADABLE.fill(text=text[:80], file=self._table.name), mend=_FORM.fill(columns=columns))
        return found[0], contains(found[0], "^" + ".*".join(map(pl.escape_regex, wanted.split("*"))) + "$")

    def _totals(self, preset: Preset, labels: Sequence[Heading]) -> pl.Expr | None:
        if not preset.totals:
            return None
        headings = dict.fromkeys([*self._table.headings[: 2 if preset.fill_down else 1], *labels])
        total = pl.any_horizontal(contains(heading, preset.totals) for heading in headings)
        if not (places := headings_named(self._table.headings, preset.where) if preset.fill_down else []):
            return total
        # A total lies nowhere along the member, and gives its least values on a second row.
        nowhere = pl.all_horizontal(contains(heading, r"^\D*$") for heading in places)
        return (total | total.shift(fill_value=False)) & nowhere

    def sifted(self, pieces: Iterator[Piece], key: pl.Expr | None) -> Iterator[Piece]:
        """A member of which no combination is left comes last, as a bad row."""
        watched = key.alias(_KEY) if key is not None and (self.drops_load_cases or self._within) else None
        combined, uncombined, kept = set[str](), list[tuple[Piece, Text]](), 0
        picks = [
            rows for why, rows in self._rules.items() if why not in (_LOAD_CASES, *self._within) and rows is not None
        ]
        for piece in pieces:
            cells = piece.cells
            self._unmatched = {text: rows for text, rows in self._unmatched.items() if cells.filter(rows).is_empty()}
            for why, rows in self._rules.items():
                if rows is not None and (out := cells.select(rows).to_series()).any():
                    self.left_out[why] += int(out.sum())
                    if why in (_LOAD_CASES, *self._within) and watched is not None:
                        gone = cells.filter(out, *(~each for each in picks))
                        self.load_cases += [gone] * (why == _LOAD_CASES)
                        fault = _ONLY_CASES if why == _LOAD_CASES else _ALL_FILTERED.fill(filter=why)
                        uncombined.append((piece._replace(cells=gone.filter(watched.is_first_distinct())), fault))
                    cells = cells.filter(~out)
            if len(cells):
                kept += len(cells)
                combined.update(cells.select(watched.unique()).to_series() if watched is not None else ())
                yield piece._replace(cells=cells)
        self._refuse_if_none(kept)
        for piece, fault in uncombined:
            assert watched is not None
            if len(cells := piece.cells.filter(~watched.is_in(list(combined)))):
                combined.update(cells.select(watched).to_series())
                yield Piece(cells, piece.sheet, dict.fromkeys(cells[ROW], fault), 1.0)

    def _refuse_if_none(self, kept: int) -> None:
        file = self._table.name
        if self._unmatched:
            raise InputError(_MATCHES_NOTHING.fill(file=file, filter=next(iter(self._unmatched))), mend=_WILDCARD)
        if not kept and _LOAD_CASES in self.left_out:
            raise InputError(_NO_COMBINATION.fill(file=file), mend=_COMBINE.fill(column=self._typed[0].name))
        if not kept and self.left_out:
            raise InputError(_NONE_LEFT.fill(file=file, why=joined("; ", self.left_out)))
