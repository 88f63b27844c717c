"""Root finding and integration on plain floats. Each step is a function that works on arrays too."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from ..base.values import equal
from .functions import PRIMITIVES

Function = Callable[[float], float]

MOST_ITERATIONS = 200
_ROOT_PRECISION = 1e-14
_RESIDUAL = 1e-7
_INTEGRAL_PRECISION = 1e-10
GAUSS_POINTS = 10
MOST_INTERVALS = 400


class Stopped(Exception):
    """Carries out of a numerical method whatever its function found in the place of a number."""


# The steps, which compiled/runtime/arrays.py takes for all rows at once


def narrowed(where: Callable[..., Any], x: Any, fx: Any, a: Any, fa: Any, b: Any, fb: Any) -> tuple[Any, ...]:
    """The new point, the end across the root from it, and the end that is dropped: each with its value."""
    same = (fx > 0) == (fa > 0)
    return x, fx, where(same, b, a), where(same, fb, fa), where(same, a, b), where(same, fa, fb)


def precision(best: Any, first_width: Any) -> Any:
    return _ROOT_PRECISION * abs(best) + _ROOT_PRECISION**2 * first_width


def can_interpolate(a: Any, fa: Any, b: Any, fb: Any, c: Any, fc: Any) -> Any:
    """Chandrupatla's test. Where it fails, the bracket is halved."""
    xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
    return (phi * phi < xi) & ((1 - phi) ** 2 < 1 - xi)


def interpolated(a: Any, fa: Any, b: Any, fb: Any, c: Any, fc: Any) -> Any:
    """How far from `a` to `b` the inverse quadratic through the three points has its root."""
    return fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)


def closes(left: Any, right: Any, first_gaps: Sequence[Any]) -> Any:
    """Whether the sides of an equation meet. If not, the change of sign was a jump."""
    gap = abs(left - right) / _RESIDUAL
    return (gap <= abs(left)) | (gap <= abs(right)) | ((gap <= abs(first_gaps[0])) & (gap <= abs(first_gaps[1])))


def sampled(on: Any, low: Any, high: Any, a: Any, b: Any, point: Any, weight: Any) -> tuple[Any, Any]:
    """Where a Gauss point of the angles from `a` to `b` lies, and its weight there. `on` is math or NumPy.

    Going through the angle smooths the square-root ends of a circle's width.
    """
    angle, half = (a + b + (b - a) * point) / 2, (high - low) / 2
    return (low + high) / 2 - half * on.cos(angle), weight * on.sin(angle) * (half * (b - a) / 2)


def settles(left: Any, right: Any, whole: Any, scale: Any) -> Any:
    return abs(left + right - whole) <= _INTEGRAL_PRECISION * scale


# For one set of values


def root_of(sides: Callable[[float], tuple[float, float]], low: float, high: float) -> float | None:
    """Where the two sides of an equation meet between two bounds; None if they do not."""
    gaps = []
    for end in (low, high):
        left, right = sides(end)
        if equal(left, right):
            return end
        gaps.append(left - right)
    if (gaps[0] > 0) == (gaps[1] > 0):
        return None

    tried = {}

    def gap(x: float) -> float:
        left, right = tried[x] = sides(x)
        return left - right

    root = find_root(gap, low, high, gaps[0], gaps[1])
    if root is None:
        return None
    left, right = tried.get(root) or sides(root)
    return root if closes(left, right, gaps) else None


def find_root(f: Function, a: float, b: float, fa: float, fb: float) -> float | None:
    """Where `f` changes sign between two points at which its signs differ (Chandrupatla's method).

    The caller must test the residual: a jump changes sign too.
    """
    first_width, fraction, where = abs(b - a), 0.5, PRIMITIVES["select"]
    for _ in range(MOST_ITERATIONS):
        x = a + fraction * (b - a)
        a, fa, b, fb, c, fc = narrowed(where, x, f(x), a, fa, b, fb)
        best: float = a if abs(fa) < abs(fb) else b
        least = precision(best, first_width) / abs(b - a) if a != b else 1
        if fa == 0 or fb == 0 or least > 0.5:
            return best
        fraction = interpolated(a, fa, b, fb, c, fc) if can_interpolate(a, fa, b, fb, c, fc) else 0.5
        fraction = least if fraction < least else 1 - least if fraction > 1 - least else fraction
    return None


def integrate(f: Function, low: float, high: float) -> float | None:
    """Adaptive Gauss-Legendre quadrature; None if it does not settle."""
    if low == high:
        return 0.0

    def piece(a: float, b: float) -> tuple[float, float]:
        points = (sampled(math, low, high, a, b, point, weight) for point, weight in gauss_legendre(GAUSS_POINTS))
        terms = [weight * f(x) for x, weight in points]
        return math.fsum(terms), math.fsum(map(abs, terms))

    whole, scale = piece(0, math.pi)
    total, pending = 0.0, [(0.0, math.pi, whole)]
    for _ in range(MOST_INTERVALS):
        a, b, whole = pending.pop()
        (left, left_size), (right, right_size) = piece(a, (a + b) / 2), piece((a + b) / 2, b)
        scale = max(scale, left_size + right_size)
        if settles(left, right, whole, scale):
            total += left + right
        else:
            pending += [(a, (a + b) / 2, left), ((a + b) / 2, b, right)]
        if not pending:
            return total
    return None


@cache
def gauss_legendre(count: int) -> tuple[tuple[float, float], ...]:
    """Points on [-1, 1] with their weights, worked out here to keep NumPy off the start-up path."""
    points = []
    for index in range(count):
        x, slope = math.cos(math.pi * (index + 0.75) / (count + 0.5)), 1.0
        for _ in range(8):
            before, value = 1.0, x
            for order in range(2, count + 1):
                before, value = value, ((2 * order - 1) * x * value - (order - 1) * before) / order
            slope = count * (x * value - before) / (x * x - 1)
            x -= value / slope
        points.append((x, 2 / ((1 - x * x) * slope * slope)))
    return tuple(points)
