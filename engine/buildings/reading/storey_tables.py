"""The drifts and shears of the storeys, as ETABS lays them out."""

import numpy as np

from ...base.text import folded
from ..model import ByStorey
from .grid import Grid

STOREY = ("Story", "Storey", "Floor", "Level", "Όροφος", "Στάθμη")
CASE = ("Output Case", "Load Case/Combo", "Case", "Combination", "Load case", "Φόρτιση", "Συνδυασμός")


def drifts_in(grid: Grid) -> ByStorey:
    ratios, directions = abs(grid.numbers("Drift")), list(map(folded, grid.texts("Direction", needed=True)))
    return _greatest(
        grid, [[ratio * each.endswith(axis) for axis in "XY"] for ratio, each in zip(ratios, directions, strict=True)]
    )


def shears_in(grid: Grid) -> ByStorey:
    return _greatest(grid, abs(np.column_stack([grid.numbers(name, like="kN") for name in ("VX", "VY")])).tolist())


def modes_in(grid: Grid) -> list[tuple[float, ...]]:
    """Of the first modal case, those that matter along x and along y."""
    grid.keep(grid.series("Case") == grid.series("Case")[0])
    return [tuple(sorted(each for each in grid.numbers(name).tolist() if 0.01 <= each <= 1)) for name in ("UX", "UY")]


def _greatest(grid: Grid, sizes: list[list[float]]) -> ByStorey:
    found: ByStorey = {}
    keys = zip(grid.texts(*CASE, needed=True), steps_in(grid), grid.texts(*STOREY, needed=True), strict=True)
    for key, size in zip(keys, sizes, strict=True):
        found[key] = np.maximum(found.get(key, 0), size)
    return found


def steps_in(grid: Grid) -> list[str]:
    pairs = zip(grid.texts("Step Type"), grid.texts("Step Number"), strict=True)
    return [number if kind.lower().startswith("step") else "" for kind, number in pairs]
