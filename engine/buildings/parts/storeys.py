"""The storeys, along x and along y: their drifts, shears and weights."""

from collections.abc import Container

import numpy as np

from ...rendering.wording import say
from ..frame.combinations import SEISMIC, Loading, is_named
from ..frame.standing import at_the_base, shear_through
from ..frame.supports import AT_LEVEL
from ..model import AXIAL, STOREYS, Array, ByStorey, Facts, Member
from ..settings import configuration
from .part import Item, Part, Site


def axes_of(members: list[Member]) -> list[int]:
    """Those along which the building extends: a plane frame has one."""
    places = np.array([end for each in members for end in (each.start, each.end) if np.isfinite(end).all()])
    return [axis for axis in (0, 1) if len(places) and np.ptp(places[:, axis]) > 100] or [0, 1]


def doubt_the_earthquake(site: Site, waived: Container[str]) -> None:
    loading = site.loading
    if not loading.seismic.any():
        return
    mean, spread = shear_through(at_the_base(site.frame.members), loading.weights[loading.seismic])
    sizes = (abs(mean) + spread).max(axis=0)
    if one_sense := (abs(mean.mean(axis=0)) > 0.1 * sizes.max()).any():
        loading.doubts.append(say("building.one_sense"))
        loading.steady = loading.steady * 0  # The whole of each force then counts as seismic.
    axes, rules = axes_of(site.frame.members), configuration("combinations")
    weak = [axis for axis in axes if sizes[axis] < 0.35 * sizes.max()]
    loading.doubts += [say("building.one_direction", axis="xy"[axis]) for axis in weak]
    if len(axes) == 2 and sizes.all() and not (weak or one_sense) and rules["across"] not in waived:
        # How far the base shears reach along each diagonal. With 30% of the other direction, that is 1.3.
        reach = (mean / sizes) @ np.array([[1, 1, -1, -1], [1, -1, 1, -1]]) + (spread / sizes).sum(axis=1)[:, None]
        if reach.max(axis=0).min() < 1 + rules["least_across"]:
            loading.doubts.append(say("building.not_together", name=rules["across"]))


def storey_items(site: Site, code: str) -> list[Item]:
    """Also settles what the storeys tell the members."""
    frame, loading, model = site.frame, site.loading, site.frame.model
    tops = np.array([floor.height for floor in frame.floors])
    heights = np.diff(tops, prepend=frame.base)
    uprights = [each for each in (*frame.columns, *frame.walls) if each.forces]
    through = [[m for m in uprights if m.start[2] < top - AT_LEVEL <= m.end[2]] for top in tops]
    facts: list[Facts] = [{**site.facts, "levels": tuple((tops - frame.base).tolist())} for _ in "xy"]
    if loading.seismic.any() and len(tops):
        shears = np.array([_shear(each, loading) for each in through])
        stated, drifts = (_by_storey(site, table) for table in (model.storey_shears, model.drifts))
        # The members' spectral shears do not peak together, so their sum is more than the storey's.
        shears = shears if stated is None else np.where(stated > 0, np.minimum(shears, stated), shears)
        weight = loading.weights[loading.seismic].mean(axis=0)
        weights = [sum(weight @ m.forces.mean[:, 0, AXIAL] for m in each if m.forces) for each in through]
        # Some programs give spectral results the signs of a mode. Those whose signs are known here do not.
        static = model.signs_known and not shear_through(through[0], loading.weights[loading.seismic])[1].any()
        for axis, each in enumerate(facts):
            each |= {"shears": tuple(shears[:, axis].tolist()), "weights": tuple(map(float, weights))}
            each |= {"modes": model.modes[axis] or None, "static": static}
            if drifts is not None and drifts[:, axis].all():  # A zero is a row that the table lacks.
                each["drifts"] = tuple((drifts[:, axis] * heights).tolist())
        walls = _shear([each for each in through[0] if each in frame.walls], loading)
        site.wall_shares = np.clip(walls / _shear(through[0], loading).clip(1), 0, 1).tolist()
    axes = axes_of(frame.members)
    _tell_the_members(site, found := site.find("sway", [facts[axis] for axis in axes]))
    for axis, each in zip(axes, found, strict=True):
        if share := each["spectrum_share"]:
            shares = {"share": f"{100 * share:.0f}", "expected": f"{100 * each['mass_share']:.0f}"}
            model.notices.append(say("building.spectrum_share", axis="xy"[axis], code=code, **shares))
    return [
        Item(STOREYS, "", name, [Part("storeys", f"along_{name}", say("building.along", axis=name), facts[axis])])
        for axis, name in enumerate("xy")
        if axis in axes
    ]


def _tell_the_members(site: Site, found: list[Facts]) -> None:
    if indices := [each["sway_index"] for each in found if each["sway_index"] is not None]:
        site.facts["sway_index"] = max(indices)
    if factors := [each["amplification"] for each in found if each["amplification"]]:
        pairs = zip(site.frame.floors, np.max(factors, axis=0).tolist(), strict=False)
        site.amplified = {floor.name: factor for floor, factor in pairs if factor > 1}


def _shear(members: list[Member], loading: Loading) -> Array:
    mean, spread = shear_through(members, loading.weights[loading.seismic])
    return np.asarray((abs(mean) + spread).max(axis=0))


def _by_storey(site: Site, table: ByStorey) -> Array | None:
    """The greatest in the seismic combinations, for each storey along x and y. None unless every storey is there."""
    loading, cases = site.loading, site.frame.model.cases
    weights = abs(loading.weights[loading.seismic])
    own = np.flatnonzero(abs(loading.weights[loading.seismic] - loading.steady).max(axis=0) > 1e-9)
    own = np.flatnonzero(weights.any(axis=0)) if not len(own) else own
    keys = [(cases[at].name, cases[at].step) for at in own]
    floors = [floor.name for floor in site.frame.floors]
    if all((*key, floor) in table for key in keys for floor in floors):
        sizes = np.array([[table[*key, floor] for floor in floors] for key in keys])
        return np.asarray(np.tensordot(weights[:, own], sizes, 1).max(axis=0))
    # Beside an export's own combinations, the table may be of the earthquakes alone.
    quakes = {key[:2] for key in table if is_named(key[0], SEISMIC)}
    if quakes and not loading.formed and all((*key, floor) in table for key in quakes for floor in floors):
        return np.asarray(np.max([[table[*key, floor] for floor in floors] for key in quakes], axis=0))
    return None
