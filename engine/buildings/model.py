"""An analysis model, whatever program wrote it. Lengths are in mm and forces in N, and z points up."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..base.text import Text

Array: TypeAlias = NDArray[Any]
Facts: TypeAlias = dict[str, Any]  # numbers in the engine's units, text as it could be typed, or None

# Compression is positive, and so is a moment that sags. SHEAR and MOMENT act in the plane of the section's depth.
AXIAL, SHEAR, SIDE_SHEAR, TORSION, MOMENT, SIDE_MOMENT = range(6)
BEAM, COLUMN, WALL, JOINT, STOREYS, OTHER = "beam", "column", "wall", "joint", "storeys", "other"
UP = np.array([0.0, 0.0, 1.0])


def cross(a: Array, b: Array) -> Array:
    """Of two vectors. NumPy's own is many times slower for one pair."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


class Forces(NamedTuple):
    """Each lies within mean ± spread. So a spectral result has a mean of zero, and an envelope is its middle."""

    stations: Array  # rising
    mean: Array  # by case, station and force
    spread: Array

    def combined(self, weights: Array) -> "Forces":
        """`weights` has a row for each combination, and a column for each case."""
        return Forces(self.stations, np.tensordot(weights, self.mean, 1), np.tensordot(abs(weights), self.spread, 1))

    def signed(self, signs: Sequence[float] | Array) -> "Forces":
        return self._replace(mean=self.mean * signs)

    def reversed(self, length: float) -> "Forces":
        """As seen from the other end."""
        turned = Forces(length - self.stations[::-1], self.mean[:, ::-1], self.spread[:, ::-1])
        return turned.signed([1, -1, -1, 1, 1, 1])

    def at(self, places: Array) -> "Forces":
        """Between two stations the load is taken as uniform. Beyond the last, the forces are those at it."""
        stations = self.stations
        after = np.searchsorted(stations, places).clip(1, len(stations) - 1)
        gap = stations[after] - stations[after - 1]
        share = ((places - stations[after - 1]) / gap).clip(0, 1)[:, None]
        mean, spread = (each[:, after - 1] * (1 - share) + each[:, after] * share for each in self[1:])
        load = self.mean[:, after - 1, SHEAR] - self.mean[:, after, SHEAR]
        mean[..., MOMENT] += load * gap * (share * (1 - share))[:, 0] / 2
        return Forces(places, mean, spread)

    def between(self, start: float, end: float, more: Sequence[float] | Array = ()) -> "Forces":
        """The stretch, with stations at its ends and at `more`, measured from its start."""
        inside = self.stations[(self.stations > start) & (self.stations < end)]
        stretch = self.at(np.unique(np.concatenate([[start, end], inside, more])))
        return stretch._replace(stations=stretch.stations - start)

    def peak(self, shear: int, moment: int, spread_out: bool) -> Array:
        """By case, the greatest moment. Unless `spread_out`, a load between two stations stands where it is worst."""
        shears, moments, peaks = self.mean[..., shear], self.mean[..., moment], self.size[..., moment].max(axis=1)
        gaps, loads = np.diff(self.stations), -np.diff(shears)
        loaded, spread = abs(loads) > 100, np.maximum(self.spread[:, :-1, moment], self.spread[:, 1:, moment])
        for sign in (1, -1) if loaded.any() else ():  # Programs differ on whether the shear is the slope.
            x = (sign * np.diff(moments) - shears[:, 1:] * gaps) / np.where(loaded, loads, np.inf)
            slopes = (sign * shears[:, :-1] + np.diff(moments) / gaps) / 2 if spread_out else sign * shears[:, :-1]
            within = abs(moments[:, :-1] + slopes * x) + spread
            peaks = np.maximum(peaks, np.where((x > 0) & (x < gaps), within, 0).max(axis=1))
        return np.asarray(peaks)

    @property
    def size(self) -> Array:
        return np.asarray(abs(self.mean) + self.spread)


@dataclass(eq=False, repr=False)
class Member:
    label: str
    storey: str
    start: Array
    end: Array
    section: str = ""
    facts: Facts = field(default_factory=dict)  # of its section, its materials and its bars
    depth_axis: Array = field(default_factory=lambda: UP)  # along which SHEAR acts
    side_axis: Array = field(default_factory=lambda: UP)
    kind: str = ""  # where the export does not say, its slope and shape do
    forces: Forces | None = None
    unchecked: Text | None = None  # why it cannot be checked
    drawn_as: list[str] = field(default_factory=list)  # the export's labels, if it was cut or joined
    givens: Facts = field(default_factory=dict)  # other inputs, from the table of bars
    designed: bool = False  # its bars were chosen here

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    @property
    def axis(self) -> Array:
        return np.asarray((self.end - self.start) / (self.length or 1))

    @property
    def sides(self) -> tuple[float, float]:
        """Its depth and its width; zero if they are unknown."""
        round_ = self.facts.get("diameter") or 0.0
        return self.facts.get("depth") or round_, self.facts.get("width") or round_

    def refuse(self, why: Text) -> None:
        self.unchecked = self.unchecked or why


@dataclass
class Case:
    """A load case, or a combination, for which the export has forces."""

    name: str
    is_combination: bool | None  # None where neither the export nor its name tells
    step: str = ""  # one of several alternatives of that name
    # What the export says of a combination, if it says.
    situation: str | None = None
    shaken: bool | None = None
    in_service: bool | None = None
    unfactored: bool = False
    one_sided: bool = False  # an envelope with only its Max, or only its Min

    @property
    def title(self) -> str:
        return f"{self.name} ({self.step})" if self.step else self.name


class Level(NamedTuple):
    name: str  # also of the storey beneath it
    height: float


# By case, step and storey: the size of something along x and along y.
ByStorey: TypeAlias = dict[tuple[str, str, str], Array]


@dataclass(eq=False, repr=False)
class Model:
    file: str
    members: list[Member] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)
    defined: list[Case] = field(default_factory=list)  # in the model, whether or not the export has their forces
    levels: list[Level] = field(default_factory=list)  # rising
    drifts: ByStorey = field(default_factory=dict)  # as ratios
    storey_shears: ByStorey = field(default_factory=dict)
    modes: Sequence[tuple[float, ...]] = ((), ())  # along x and y, their shares of the mass
    signs_known: bool = True  # otherwise gravity tells them
    sources: list[tuple[Text, str]] = field(default_factory=list)  # what was taken, and from where
    notices: list[Text] = field(default_factory=list)
    doubts: list[Text] = field(default_factory=list)  # which keep it from holding
