"""What generated code for arrays calls. Loops take the steps of evaluation/numerics.py, for all rows at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.values import equal
from ...evaluation import numerics
from .scalars import UNSETTLED, Body

Array = NDArray[Any]

_MOST_PIECES = 2048  # of integrals worked at once


def blank(failed: Array | bool, values: Array | float) -> Array | float:
    return np.where(failed, np.nan, values) if np.count_nonzero(failed) else values


class _Loop:
    """The rows that want a loop's value, and what it has found for them."""

    def __init__(self, body: Body, low: Any, high: Any, taken: Sequence[Array], wanted: Array | None) -> None:
        size = next(len(each) for each in (*taken, low, high) if isinstance(each, np.ndarray))
        self.body, self.taken = body, taken
        self.low, self.high = np.broadcast_to(low, size), np.broadcast_to(high, size)
        self.values, self.codes = np.full(size, np.nan), np.full(size, UNSETTLED)
        self.rows = np.arange(size) if wanted is None else np.flatnonzero(wanted)

    def taken_by(self, rows: Array) -> Sequence[Array]:
        return self.taken if len(rows) == len(self.values) else [each[rows] for each in self.taken]

    def at(self, taken: Sequence[Array], x: Array) -> list[Any]:
        return [
            each if isinstance(each, np.ndarray) else np.broadcast_to(each, len(x)) for each in self.body(*taken, x)
        ]


def solve(body: Body, low: Any, high: Any, taken: Sequence[Array], wanted: Array | None) -> tuple[Array, Array]:
    loop = _Loop(body, low, high, taken, wanted)
    rows = loop.rows
    if not len(rows):
        return loop.values, loop.codes
    taken, ends, gaps, open_rows = loop.taken_by(rows), (loop.low[rows], loop.high[rows]), [], np.ones(len(rows), bool)
    for end in ends:
        left, right, code = loop.at(taken, end)
        gaps.append(left - right)
        settled = open_rows & ((code != 0) | equal(left, right))
        loop.values[rows[settled]], loop.codes[rows[settled]] = end[settled], code[settled]
        open_rows &= ~settled
    open_rows &= (gaps[0] > 0) != (gaps[1] > 0)
    if len(rows := rows[open_rows]):
        roots, codes = _roots(loop, loop.taken_by(rows), *(each[open_rows] for each in (*ends, *gaps)))
        left, right, _ = loop.at(loop.taken_by(rows), roots)
        closes = numerics.closes(left, right, [gap[open_rows] for gap in gaps])
        loop.values[rows], loop.codes[rows] = roots, np.where((codes == 0) & ~closes, UNSETTLED, codes)
    return loop.values, loop.codes


def _roots(loop: _Loop, taken: Sequence[Array], a: Array, b: Array, fa: Array, fb: Array) -> tuple[Array, Array]:
    """Chandrupatla's method. Rows that are done are dropped once they are a good share of those left."""
    roots, codes = np.full(len(a), np.nan), np.full(len(a), UNSETTLED)
    rows: Array = np.arange(len(a))
    running = np.ones(len(a), bool)
    widths: Array = abs(b - a)
    fraction: Array = np.full(len(a), 0.5)
    for _ in range(numerics.MOST_ITERATIONS):
        x = a + fraction * (b - a)
        left, right, code = loop.at(taken, x)
        a, fa, b, fb, *_ = points = numerics.narrowed(np.where, x, left - right, a, fa, b, fb)
        best = np.where(abs(fa) < abs(fb), a, b)
        least = numerics.precision(best, widths) / abs(b - a)
        done = np.flatnonzero(running & ((fa == 0) | ~(least <= 0.5) | (code != 0) | (fa != fa)))
        roots[rows[done]], codes[rows[done]], running[done] = best[done], code[done], False
        if not (left_over := np.count_nonzero(running)):
            break
        fraction = np.where(numerics.can_interpolate(*points), numerics.interpolated(*points), 0.5)
        fraction = np.minimum(1 - least, np.maximum(least, fraction))
        if left_over < 0.7 * len(rows):
            kept = np.flatnonzero(running)
            a, b, fa, fb, widths, fraction, rows, running, *taken = (
                each[kept] for each in (a, b, fa, fb, widths, fraction, rows, running, *taken)
            )
    return roots, codes


def integrate(body: Body, low: Any, high: Any, taken: Sequence[Array], wanted: Array | None) -> tuple[Array, Array]:
    """Adaptive Gauss-Legendre quadrature, halving together all the intervals that have not settled."""
    loop = _Loop(body, low, high, taken, wanted)
    size, rows = len(loop.values), loop.rows
    loop.values[rows], loop.codes[rows] = 0.0, 0
    rows = rows[loop.low[rows] != loop.high[rows]]
    a, b, scale, halvings = np.zeros(len(rows)), np.full(len(rows), np.pi), np.zeros(size), np.zeros(size, int)
    whole, scale[rows] = _pieces(loop, rows, a, b)
    while len(rows):
        middle = (a + b) / 2
        (left, left_size), (right, right_size) = _pieces(loop, rows, a, middle), _pieces(loop, rows, middle, b)
        np.maximum.at(scale, rows, left_size + right_size)
        settled = numerics.settles(left, right, whole, scale[rows])
        loop.values += np.bincount(rows[settled], (left + right)[settled], size)
        halvings += np.bincount(rows, minlength=size)
        hopeless = (halvings[rows] > numerics.MOST_INTERVALS) | np.isnan(left + right)
        loop.codes[rows[hopeless & (loop.codes[rows] == 0)]] = UNSETTLED
        again = ~settled & (loop.codes[rows] == 0)
        rows, a, b, whole = (
            np.concatenate((one[again], other[again]))
            for one, other in ((rows, rows), (a, middle), (middle, b), (left, right))
        )
    return loop.values, loop.codes


def _pieces(loop: _Loop, rows: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """The integral over each interval of the angle, and that of its size. Notes any fault in the loop's codes."""
    points, weights = np.array(numerics.gauss_legendre(numerics.GAUSS_POINTS)).T
    sums, sizes = np.empty(len(rows)), np.empty(len(rows))
    for start in range(0, len(rows), _MOST_PIECES):
        some = slice(start, start + _MOST_PIECES)
        ends = loop.low[rows[some], None], loop.high[rows[some], None], a[some, None], b[some, None]
        (x, weighed), owners = numerics.sampled(np, *ends, points, weights), np.repeat(rows[some], len(points))
        heights, codes = loop.at([each[owners] for each in loop.taken], x.ravel())
        faulty = np.flatnonzero((codes != 0) & (loop.codes[owners] == 0))[::-1]  # The first is written last.
        loop.codes[owners[faulty]] = codes[faulty]
        terms = weighed * heights.reshape(x.shape)
        sums[some], sizes[some] = terms.sum(axis=1), abs(terms).sum(axis=1)
    return sums, sizes


_RENAMED = {"sub": "subtract", "mul": "multiply", "div": "divide", "min": "minimum", "max": "maximum", "pow": "power"}
_RENAMED |= {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "select": "where", "count": "count_nonzero"}
_SAME = ("add", "abs", "floor", "sqrt", "cbrt", "exp", "log", "sin", "cos", "array", "nan", "inf")
NAMES: dict[str, Any] = {name: getattr(np, _RENAMED.get(name, name)) for name in (*_RENAMED, *_SAME)}
NAMES |= {"blank": blank, "solve": solve, "integrate": integrate}
