"""Derivatives of a finished evaluation by its inputs: SymPy's, chained through the operations on its tape."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import accumulate
from typing import Any

from ...base.values import Bars, equal
from ...evaluation.functions import OF_LISTS, governing
from ...governing import replay as r
from ...symbolic.derivatives import is_smooth, partial

# The slope of a number is its derivative by each input that it depends on. That of a list is a tuple of its items',
# and that of bars a `BarsSlope`. What depends on no input may have the slope None.
Slope = Mapping[Hashable, float]
ON_EDGE = "on edge"  # marks an input that sits just where a branch changes: its slope is one-sided
STEPPED = "stepped"  # marks one that acts through a rounding or a table


class BarsSlope(dict[str, Slope | None]):
    """The slope of each field of a group of bars."""


def combined(terms: Iterable[tuple[float, Slope | None]]) -> Slope:
    total: dict[Hashable, float] = {}
    for weight, slope in terms:
        for key, rate in (slope or {}).items():
            total[key] = total.get(key, 0.0) + (weight * rate if rate else 0.0)
    return total


class Slopes:
    """`seeds` holds the slope of each input."""

    def __init__(self, seeds: Mapping[r.Node, Any]) -> None:
        self._known = {node: (seed, set[Hashable]()) for node, seed in seeds.items()}
        self._marks: set[Hashable] = set()

    def of(self, nodes: Sequence[r.Node]) -> tuple[list[Any], set[Hashable]]:
        """Their slopes; and each mark on the way, with its input."""
        self._marks = set()
        return [self._slope(node) for node in nodes], self._marks

    def _slope(self, node: r.Node) -> Any:
        if type(node) in (r.Node, r.Refused) or not node.mask:
            return self._known[node][0] if node in self._known else None
        if node not in self._known:
            outer, self._marks = self._marks, set()
            self._known[node] = getattr(self, f"_{type(node).__name__}")(node), self._marks
            self._marks = outer
        slope, marks = self._known[node]
        self._marks |= marks
        return slope

    def _mark(self, mark: str, inputs: Iterable[Hashable]) -> None:
        self._marks.update((mark, each) for each in inputs)

    def _itemwise(self, slope_of: Callable[..., Any], node: r.Applied) -> Any:
        """`slope_of` takes the function, and the operands' values and slopes: item by item where they are lists."""
        values, slopes = [each.value for each in node.operands], [self._slope(each) for each in node.operands]
        if not any(slopes) or type(node.value) is not tuple:
            return slope_of(node.function, values, slopes) if any(slopes) else None
        return tuple(
            slope_of(node.function, *([r.item_of(each, at) for each in own] for own in (values, slopes)))
            for at in range(len(node.value))
        )

    def _differ(self, a: Slope | None, b: Slope | None) -> None:
        """Two things that are equal here: note the inputs that would part them."""
        a, b = a or {}, b or {}
        self._mark(ON_EDGE, (key for key in {*a, *b} if not math.isclose(a.get(key, 0), b.get(key, 0), rel_tol=1e-7)))

    def _governing(self, function: str, values: Sequence[float], slopes: Sequence[Any]) -> Any:
        winner = governing(function, values)
        for value, slope in zip(values, slopes, strict=True):
            if equal(value, values[winner]):
                self._differ(slopes[winner], slope)
        return slopes[winner]

    def _function(self, function: str, values: list[Any], slopes: list[Any]) -> Any:
        if is_smooth(function):
            return combined((partial(function, place, values), slope) for place, slope in enumerate(slopes) if slope)
        if function == "abs":
            self._differ(slopes[0] if values[0] == 0 else None, None)
            return combined([(math.copysign(1, values[0]), slopes[0])])
        if function in ("bars", "mesh"):
            return bars_slope(*([None, *v] if function == "mesh" else v for v in (values, slopes)))
        if function == "layer":
            own = slopes[0] or {} if isinstance(values[0], Bars) else {"area": slopes[0]}
            return BarsSlope(own, depth=slopes[1])
        if isinstance(values[0], Bars):
            return (slopes[0] or {}).get(function if hasattr(values[0], function) else "diameter")
        self._mark(STEPPED, (key for slope in slopes for key in slope or () if function != "sign"))
        return None

    # One method for each kind of node

    def _Applied(self, node: r.Applied) -> Any:
        if node.function not in OF_LISTS:
            return self._itemwise(self._function, node)
        values, slopes = [each.value for each in node.operands], [self._slope(each) for each in node.operands]
        filled = [s or (None,) * len(v) if type(v) is tuple else s for v, s in zip(values, slopes, strict=True)]
        if node.function in ("min", "max"):
            return self._governing(node.function, values[0], filled[0])
        return _OF_LISTS[node.function](values, filled, node.value)

    _Binary = _Applied

    def _Listed(self, node: r.Listed) -> Any:
        return tuple(map(self._slope, node.operands))

    def _Extreme(self, node: r.Extreme) -> Any:
        if type(node.value) is tuple:
            return self._itemwise(self._governing, node)
        tied = [term for term in node.operands if equal(term.value, node.value)]
        return self._governing(node.function, [term.value for term in tied], [self._slope(term) for term in tied])

    def _Comparison(self, node: r.Comparison) -> None:
        if type(node.value) is bool and equal(*(side.value for side in node.operands)):
            self._differ(*map(self._slope, node.operands))

    def _Guarded(self, node: r.Guarded) -> Any:
        return self._slope(node.result)

    def _Branch(self, node: r.Branch) -> Any:
        return [self._slope(each) for each in node.operands][-1]

    def _Row(self, node: r.Row) -> Any:
        self._mark(STEPPED, [key for test in node.tests for key in self._slope(test) or ()])
        return self._slope(node.result)

    def _Opaque(self, node: r.Opaque) -> Any:
        return self._slope(node.unrolled())

    def _Unknown(self, node: r.Unknown) -> Slope:
        return {node: 1.0}

    def _Root(self, node: r.Root) -> Slope:
        """Implicitly: the root moves so that the two sides stay equal."""
        gap = dict(combined(zip((1, -1), map(self._slope, node.tests[-2:]), strict=True)))
        by_unknown = gap.pop(node.result, 0.0)
        for mark in (ON_EDGE, STEPPED):
            self._mark(mark, gap if (mark, node.result) in self._marks else ())
        return combined([(-1 / by_unknown if by_unknown else math.nan, gap)])


def bars_slope(values: Sequence[Any], slopes: Sequence[Any]) -> BarsSlope:
    """From the count, the diameter and, if there is one, the spacing."""
    count, diameter = values[0] if values[0] is not None else 1, values[1]
    area = combined([(math.pi * diameter**2 / 4, slopes[0]), (count * math.pi * diameter / 2, slopes[1])])
    return BarsSlope(zip(("count", "diameter", "spacing"), slopes, strict=False), area=area)


def _spread(values: list[Any], slopes: list[Any], items: Sequence[float]) -> tuple[Slope, ...]:
    shares = [place / max(len(items) - 1, 1) for place in range(len(items))]
    return tuple(combined([(1 - share, slopes[0]), (share, slopes[1])]) for share in shares)


def _tridiagonal(values: list[Any], slopes: list[Any], found: Sequence[float]) -> tuple[Slope, ...]:
    """The same equations, whose right sides are now what the changes leave out of balance."""
    places, padded = range(len(found)), (0.0, *found, 0.0)
    unbalanced = [
        combined([(1, slopes[3][at]), *((-padded[at + band], slopes[band][at]) for band in range(3))]) for at in places
    ]
    inverse = [OF_LISTS["tridiagonal"](*values[:3], [float(row == at) for row in places]) for at in places]
    return tuple(combined((inverse[at][row], unbalanced[at]) for at in places) for row in places)


# Each takes the arguments' values and slopes, and the value of the call.
_OF_LISTS: dict[str, Callable[[list[Any], list[Any], Any], Any]] = {
    "sum": lambda _, slopes, __: combined((1, slope) for slope in slopes[0]),
    "last": lambda _, slopes, __: slopes[0][-1],
    "item": lambda values, slopes, _: slopes[0][round(values[1]) - 1],
    "reverse": lambda _, slopes, __: slopes[0][::-1],
    "cumulative": lambda _, slopes, __: tuple(accumulate(slopes[0], lambda a, b: combined([(1, a), (1, b)]))),
    "join": lambda _, slopes, __: tuple(item for s in slopes for item in (s if type(s) is tuple else (s,))),
    "range": lambda _, slopes, items: (slopes[0],) * len(items),
    "spread": _spread,
    "tridiagonal": _tridiagonal,
    "size": lambda *_: None,
}
