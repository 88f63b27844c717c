"""The shape of a table, and the widths of its columns."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from .. import document as d
from .runs import Run, inline_pieces, runs
from .widths import Measure, text_width, width

_METER = 3.5  # ems, of its bar
_LONGEST_WORD = 14  # ems; longer ones are broken
_HALF_PAGE, _PAIRED = 31, (0.68, 0.32)  # ems; the shares of a paired table's two columns
_SAMPLE = 200  # rows that are weighed


class Fitted(NamedTuple):
    widths: list[float]  # in ems, with the gap between columns
    size: float  # of the type: under 1 where the table cannot otherwise fit


def squared(table: d.Table) -> d.Table:
    """With an alignment for each column, and each row as long as the longest, unless it is a title."""
    count = max(map(len, (table.header, *table.rows)))
    rows = tuple(row if len(row) == 1 else row + ("",) * (count - len(row)) for row in table.rows)
    header = table.header and table.header + ("",) * (count - len(table.header))
    return table._replace(header=header, rows=rows, align=table.align.ljust(count, "l")[:count])


def is_title(row: tuple[d.Line, ...], table: d.Table) -> bool:
    return len(row) < len(table.align)


def columns(table: d.Table) -> list[tuple[d.Line, ...]]:
    rows = (row for row in (table.header, *table.rows) if not is_title(row, table))
    return list(zip(*rows, strict=True))


def column_widths(table: d.Table, lang: str, room: float, gap: float = 1.2, measure: Measure = width) -> Fitted:
    """Together they fill `room`, but for a nested table that needs less. `measure` is of mathematics."""
    if table.shares:
        return Fitted([share * room for share in table.shares], 1)
    cells = [[runs(cell, lang) for cell in column] for column in columns(table)]
    wanted = [[gap + sum(_run_width(run, measure) for run in cell) for cell in column] for column in cells]
    least = [gap + max((_widest_piece(run, measure) for cell in column for run in cell), default=0) for column in cells]
    widths = [max(*least, room / len(least))] * len(least) if table.even else shared_out(least, wanted, room)
    scale = room / sum(widths)
    return Fitted([each * (min(scale, 1) if table.nested else scale) for each in widths], max(0.5, min(scale, 1)))


def shared_out(least: Sequence[float], wanted: Sequence[Sequence[float]], room: float) -> list[float]:
    """Each unit of spare room goes to the column in which it saves most lines. `wanted` is of every cell."""
    if sum(most := [max(column) for column in wanted]) <= room:
        return most
    widths = [max(1.0, each) for each in least]

    def saving(at: int) -> float:
        return sum([cell for cell in (*wanted[at][:_SAMPLE], most[at]) if cell > widths[at]]) / widths[at] ** 2

    savings = list(map(saving, range(len(widths))))
    for _ in range(int(room - sum(widths))):
        widths[at := savings.index(max(savings))] += 1
        savings[at] = saving(at)
    return widths


def _run_width(run: Run, measure: Measure) -> float:
    return measure(run.boxes) if run.boxes else text_width(run.text) + (0 if run.share is None else _METER)


def _widest_piece(run: Run, measure: Measure) -> float:
    if run.boxes:
        return max(map(measure, inline_pieces(run.boxes, measure)))
    if run.share is not None:
        return _run_width(run, measure)
    return min(_LONGEST_WORD, max(map(text_width, run.text.split(" "))))


def halves(table: d.Table, lang: str) -> tuple[d.Table, d.Table]:
    """Of about equal height. A title is not parted from its rows, and is repeated if they run on."""
    table = squared(table)._replace(shares=_PAIRED)

    def lines(row: tuple[d.Line, ...]) -> int:
        lengths = (sum(_run_width(run, width) for run in runs(cell, lang)) for cell in row)
        shares = (1,) if is_title(row, table) else _PAIRED
        return max(math.ceil(length / (share * _HALF_PAGE)) for length, share in zip(lengths, shares, strict=True))

    heights = list(accumulate(0.3 + lines(row) for row in table.rows))
    places = [at for at in range(1, len(heights)) if not is_title(table.rows[at - 1], table)] or [1]
    cut = min(places, key=lambda at: abs(heights[at - 1] - 0.51 * heights[-1]))
    left, right = table.rows[:cut], table.rows[cut:]
    above = [row for row in left if is_title(row, table)][-1:] if not is_title(right[0], table) else []
    return table._replace(rows=left), table._replace(rows=(*above, *right))
