"""The worst of each member's rows. A frame of rows and a frame of members have the same columns, so both reduce alike.

Under the code numbered i these are `i.rank`, `i.status` and the like, `i.max.NAME` and `i.min.NAME` for results,
`i.share.NAME` for checks, and `i.owed.NAME` for obligations. `peak.NAME` are the same under every code.
"""

import io
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack

import polars as pl

from ...tables.reading.table import ROW
from ...verdict.model import FAILS, HOLDS, INCOMPLETE
from ...verdict.ranking import gravity
from ..inputs.intake import Batch, Intake
from ..inputs.members import own_key
from .verdicts import BAD, Verdicts

KEY, ORDER, ROW_COUNT, BAD_ROWS, FLAGGED = "key", "order", "rows", "bad", "flagged"
OF_THE_WORST = ("severity", "utilisation", "check", "clause", "sheet", ROW, "where")
MEMBERS_HELD = 20_000  # more than these wait on disk
_BUCKETS = 32
_GRAVITIES = {verdict: gravity(verdict) for verdict in (HOLDS, INCOMPLETE, FAILS)}


def rows_frame(
    intake: Intake, batch: Batch, verdicts: Sequence[Verdicts], notes: pl.Series, before: int
) -> pl.DataFrame:
    """`before` counts the rows of earlier pieces."""
    places = [pl.col(heading.id).str.strip_chars() for heading in intake.where]
    where = pl.concat_str(places, separator=", ", ignore_nulls=True) if places else pl.lit(None, pl.String)
    order = pl.int_range(pl.len()) + before
    own = batch.cells.select(
        *([own_key(intake.key, order).alias(KEY)] if intake.key else []),
        *(part.cells.alias(f"label.{at}") for at, part in enumerate(intake.key)),
        order.alias(ORDER),
        pl.lit(1, pl.Int64).alias(ROW_COUNT),
        notes.is_not_null().cast(pl.Int64).alias(FLAGGED),
    )
    place = batch.cells.select(ROW, sheet=pl.lit(batch.sheet or None, pl.String), where=where)
    columns = [*own, *(pl.Series(f"peak.{name}", each, nan_to_null=True) for name, each in batch.peaks.items())]
    for at, each in enumerate(verdicts):
        columns += [column.alias(f"{at}.{column.name}") for column in (*each.overall.drop("reason"), *place)]
        columns += [column.alias(f"{at}.share.{column.name}") for column in each.shares]
        columns += [column.alias(f"{at}.owed.{column.name}") for column in each.owed]
        numbers = [column for column in each.values if column.dtype == pl.Float64]
        columns += [column.alias(f"{at}.{end}.{column.name}") for column in numbers for end in ("min", "max")]
    bad = pl.any_horizontal(pl.col(f"{at}.rank") == BAD for at in range(len(verdicts)))
    return pl.DataFrame(columns).with_columns(bad.cast(pl.Int64).alias(BAD_ROWS))


def _reduction(name: str) -> pl.Expr:
    column, (code, _, rest) = pl.col(name), name.partition(".")
    if name in (ROW_COUNT, BAD_ROWS, FLAGGED):
        return column.sum()
    if name == ORDER or code == "label":
        return column.first()
    if rest in OF_THE_WORST:
        return column.get(pl.col(f"{code}.severity").arg_max())
    if rest == "status":
        return column.get(pl.col(f"{code}.rank").arg_max())
    if rest == "verdict":
        return column.get(column.replace_strict(_GRAVITIES, default=-1).arg_max())
    return column.min() if rest.startswith("min.") else column.max()


def _reduced(frames: Sequence[pl.DataFrame]) -> pl.DataFrame:
    frame = pl.concat(frames)
    if not frame[KEY].is_duplicated().any():
        return frame
    reductions = [_reduction(name) for name in frame.columns if name != KEY]
    members = frame.group_by(KEY, maintain_order=True).agg(reductions)
    # A column of text keeps alive all the buffers that it was picked from, unless it is copied.
    return members.with_columns(pl.col(pl.String) + "")


class Envelope:
    """Its memory does not grow with the number of members."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._held: list[pl.DataFrame] = []
        self._spilt: dict[int, list[tuple[int, int]]] = {}  # by bucket, the start and size of each part on disk

    def add(self, rows: pl.DataFrame) -> None:
        self._held.append(_reduced([rows]))
        if sum(map(len, self._held)) > MEMBERS_HELD * 1.5:
            self._held = [_reduced(self._held)]
            if len(self._held[0]) > MEMBERS_HELD:
                self._spill()

    def _spill(self) -> None:
        if not self._spilt:
            self._file = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115 (the stack closes it)
        frame = self._held.pop().with_columns(bucket=pl.col(KEY).hash() % _BUCKETS)
        for (bucket,), part in frame.partition_by("bucket", as_dict=True, include_key=False).items():
            part.write_ipc(data := io.BytesIO(), compression="lz4", compat_level=pl.CompatLevel.oldest())
            self._spilt.setdefault(bucket, []).append((self._file.tell(), self._file.write(data.getbuffer())))

    def members(self) -> Iterator[pl.DataFrame]:
        """In the table's order, unless they were too many to hold."""
        self._held = [_reduced(self._held)] if self._held else []
        if self._spilt and self._held:
            self._spill()
        yield from self._held
        for bucket in sorted(self._spilt):
            yield _reduced([self._part(*place) for place in self._spilt[bucket]])

    def _part(self, start: int, size: int) -> pl.DataFrame:
        self._file.seek(start)
        return pl.read_ipc(self._file.read(size))
