"""The Max and Min rows of an envelope bound each force by itself, so any mix of the two may act."""

from collections.abc import Iterator, Sequence
from itertools import product

import polars as pl

from ...compiled.runtime.arrays import Array
from ...tables.reading.table import Heading, Piece, headings_named
from .presets import Preset
from .sifting import matching

_PIECE_ROWS = 20_000
_MEMBER, _PLACE, _SIDE, _SHEET = "member key", "place key", "side of envelope", "its sheet"


class Extremes:
    """Holds such rows until the table ends, since the two of a pair may stand far apart."""

    def __init__(
        self,
        headings: Sequence[Heading],
        preset: Preset,
        key: pl.Expr,
        alike: Sequence[Heading],
        signed: set[Heading],
    ) -> None:
        """The rows of a pair are `alike` in some columns. Of the forces that are not `signed`, only the size counts."""
        # Where any cell may mark a row, it is one extreme with the forces that go with it.
        patterns = {name: pattern for name, pattern in preset.envelope.items() if name != "*"}
        self._marked = matching(headings, patterns)
        self._marks = {
            each: f"(?i)({text})" for name, text in patterns.items() for each in headings_named(headings, [name])
        }
        self._key, self._alike, self._signed = key, alike, signed
        self._forces: list[Heading] = []
        self._held: list[pl.DataFrame] = []
        self.one_sided: list[str] = []  # the keys of members that have half a pair

    def among(self, cells: pl.DataFrame, sound: Array) -> pl.DataFrame:
        return cells.clear() if self._marked is None else cells.filter(self._marked & pl.Series(sound))

    def hold(self, rows: pl.DataFrame, sheet: str, forces: dict[Heading, pl.Series]) -> None:
        texts = {each: pl.col(each.id).str.strip_chars().fill_null("") for each in (*self._alike, *self._marks)}
        place = [
            text.str.replace(self._marks[each], "") if each in self._marks else text for each, text in texts.items()
        ]
        sides = [texts[each].str.extract(pattern).str.to_uppercase() for each, pattern in self._marks.items()]
        added = {
            _MEMBER: self._key,
            _PLACE: pl.concat_str(self._key, *place, separator="\x1f"),
            _SIDE: pl.concat_str(sides, ignore_nulls=True),
            _SHEET: pl.lit(sheet),
        }
        values = (each if force in self._signed else each.abs() for force, each in forces.items())
        self._forces = list(forces)
        self._held.append(rows.with_columns(**added, **{f"force {at}": each for at, each in enumerate(values)}))

    def mixed(self) -> Iterator[Piece]:
        """The worst mixes of each pair, but for those that the table has already."""
        if not self._held:
            return
        rows, paired = pl.concat(self._held), pl.col(_SIDE).n_unique().over(_PLACE) > 1
        self._held, self.one_sided = [], rows.filter(~paired)[_MEMBER].unique().to_list()
        rows, values = rows.filter(paired).with_row_index(), [f"force {at}" for at in range(len(self._forces))]
        picks = [
            (pl.col(value).arg_max(), *[pl.col(value).arg_min()] * (force in self._signed))
            for force, value in zip(self._forces, values, strict=True)
        ]
        mixes = pl.concat(self._mix(rows, values, pick) for pick in product(*picks))
        mixes = mixes.unique([_PLACE, *values], keep="first").join(rows, on=[_PLACE, *values], how="anti")
        for (sheet,), own in mixes.sort("index", *values).partition_by(_SHEET, as_dict=True).items():
            for cells in own.drop("index", _MEMBER, _PLACE, _SIDE, _SHEET, *values).iter_slices(_PIECE_ROWS):
                yield Piece(cells, str(sheet), {}, 1.0)

    def _mix(self, rows: pl.DataFrame, values: list[str], picks: Sequence[pl.Expr]) -> pl.DataFrame:
        """A pair's first row, with each force from the row that is picked for it."""
        taken = {
            name: pl.col(name).get(pick)
            for force, value, pick in zip(self._forces, values, picks, strict=True)
            for name in (force.id, force.exact, value)
            if name in rows
        }
        taken |= {each.id: pl.col(each.id).unique(maintain_order=True).head(2).str.join(" & ") for each in self._marks}
        return rows.group_by(_PLACE).agg(pl.exclude(taken).first(), **taken)
