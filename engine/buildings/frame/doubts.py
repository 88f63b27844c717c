"""What statics shows to be missing from an export, or misread in it."""

from collections.abc import Iterable

import numpy as np

from ...rendering.wording import say
from ..model import AXIAL, MOMENT, SHEAR, SIDE_MOMENT, Array, Member
from ..settings import configuration
from .combinations import DECLARED, PERSISTENT, Loading
from .frame import Frame
from .standing import NEAR
from .supports import AT_LEVEL, Uprights


def doubt_the_situations(frame: Frame, loading: Loading) -> None:
    """Of an export's own combinations, each is weighed by the sum of its members' greatest forces."""
    if loading.formed:
        return
    loaded = [each.forces.combined(loading.weights) for each in frame.members if each.forces]
    totals = sum(each.size.max(axis=1) for each in loaded) + np.zeros((len(loading.weights), 6))
    calm, rules = loading.situations == PERSISTENT, configuration("combinations")
    heaviest = totals[loading.ultimate].max(axis=0), totals[calm].max(axis=0, initial=0)
    heavy = (totals > heaviest[0])[:, [MOMENT, SIDE_MOMENT]].any(axis=1)
    heavy |= (totals * rules["least_factor"] > heaviest[1])[:, [AXIAL, MOMENT]].all(axis=1)
    weights = sum(each.mean[:, 0, AXIAL] for each in loaded) + np.zeros(len(calm))
    light = weights < rules["least_weight"] * weights[calm].max(initial=-np.inf)
    lasting = weights[loading.situations == rules["service"][0]].max(initial=0)  # An earthquake finds all of this.
    light |= weights[loading.seismic].max(initial=0) < 0.97 * lasting

    def first(marks: Iterable[bool]) -> list[str]:
        marked = (each for each, mark in zip(loading.combinations, marks, strict=True) if mark)
        return [each.name for each in marked if each.why != DECLARED][:1]

    loading.doubts += [say("building.heavy_service", name=name) for name in first(heavy & ~loading.ultimate)]
    loading.doubts += [say("building.weightless", name=name) for name in first(light & loading.seismic)]


def doubt_the_load_cases(frame: Frame, loading: Loading) -> None:
    """One that outdoes every combination in some member is in none of them, unless its forces there are slight."""
    loaded = [each.forces for each in frame.members if each.forces]
    if not loading.idle or not loaded:
        return
    sizes = np.array([each.size.max(axis=1)[:, [AXIAL, MOMENT, SIDE_MOMENT]] for each in loaded])
    combined = sizes[:, loading.weights[loading.ultimate].any(axis=0)].max(axis=1, keepdims=True)
    own, greatest = sizes[:, loading.idle], sizes.max(axis=(0, 1))
    greatest[1:] = greatest[1:].max()
    heavy = ((own > 1.01 * combined) & (own > 0.1 * greatest)).any(axis=(0, 2))
    names = [frame.model.cases[at].name for at, mark in zip(loading.idle, heavy, strict=True) if mark]
    loading.doubts += [
        say("building.uncombined", name=name) for name in dict.fromkeys(names) if not name.startswith("~")
    ]


def doubt_the_supports(frame: Frame) -> None:
    """Above the base, what bears on no column or wall must be carried by beams."""
    uprights, beams = Uprights([*frame.columns, *frame.walls]), [each for each in frame.beams if each.forces]
    bearing = [
        (each, each.start, float(frame.gravity @ each.forces.mean[:, 0, AXIAL]), max(each.sides) / 2)
        for each in uprights.members
        if each.forces and each not in frame.below and not each.givens.get(configuration()["founded"])
    ]
    free = [(each, (each.start, each.end)[at]) for each in beams for at in (0, 1) if not frame.ends[each][at].support]
    bearing += [(each, place, 0.0, 0.0) for each, place in free]
    starts, axes = (np.array([getattr(each, name) for each in beams]).reshape(-1, 3) for name in ("start", "axis"))
    uncarried, resting = dict[str, None](), dict[str, None]()
    for member, place, load, reach in (each for each in bearing if each[1][2] > frame.base + AT_LEVEL):
        line, along = uprights.beneath(place), ((place - starts) * axes).sum(axis=1)
        near = np.linalg.norm(place - starts - axes * along[:, None], axis=1) < reach + AT_LEVEL
        taken = [_taken(beams[at], along[at], reach + NEAR, frame.gravity) for at in np.flatnonzero(near)]
        down, up = load - sum(each for each in taken if each < 0), sum(each for each in taken if each > 0)
        if down > 2 * up + 1000 and not (load and any(abs(each.end[2] - place[2]) < AT_LEVEL for each in line)):
            (uncarried if load or line else resting)[f"{member.storey} {member.label}".strip()] = None
    frame.model.doubts += [say("building.uncarried", names=", ".join([*uncarried][:8]))] * bool(uncarried)
    frame.model.notices += [say("building.on_bearings", names=", ".join([*resting][:8]))] * bool(resting)


def _taken(beam: Member, place: float, reach: float, gravity: Array) -> float:
    """The load that it takes up between the stations on either side of a place. A reaction is negative."""
    assert beam.forces
    if not -reach < place < beam.length + reach:
        return 0.0
    stations, shears = beam.forces.stations, gravity @ beam.forces.mean[..., SHEAR]
    if place < reach or place > beam.length - reach:
        return float(-shears[0] if place < reach else shears[-1])
    before, after = np.searchsorted(stations, [place - reach, place + reach]).tolist()
    return float(shears[max(before - 1, 0)] - shears[min(after, len(stations) - 1)])
