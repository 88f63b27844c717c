"""A table of members, beside a table of forces in the layout of any preset."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from ...base.errors import InputError
from ...base.text import Text, folded
from ...base.units import LENGTH
from ...batch.exports.implied_columns import is_compound, unpacked
from ...batch.exports.mapping import NEGATED
from ...batch.exports.presets import Preset, plain_preset
from ...batch.exports.sifting import contains, matching
from ...rendering.wording import say
from ...tables.names import key_of, known_unit
from ...tables.reading.headers import Clues
from ...tables.reading.table import headings_named
from ..frame.combinations import is_named
from ..model import UP, WALL, Member, Model, cross
from ..settings import configuration
from . import wording as w
from .forces import Rows, attach_forces, force_frame
from .grid import Grid, Sheets, clues_of, concrete_facts
from .storey_tables import CASE, STOREY

_ENDS = ("X1", "Y1", "Z1", "X2", "Y2", "Z2")
_NOT_ALL = Text(
    "The preset {name} does not map all six forces.", "Η προεπιλογή {name} δεν αντιστοιχίζει και τα έξι μεγέθη."
)


def read_plain(forces: Sheets, described: Sheets, preset: Preset) -> Model:
    model, labels = Model(forces.name, signs_known=False), [*preset.member, *plain_preset().member]
    listed = Grid(described.table(clues_of(_ENDS)))
    columns, signs = _force_columns(preset)
    known = set(map(key_of, (*columns, *labels, *preset.where)))

    def suits(names: list[str]) -> bool:
        return set(map(key_of, names)) >= set(map(key_of, columns))

    clues = Clues(
        lambda name: key_of(name) in known or is_compound(name, preset),
        suits,
        preset.grouped_header,
        True,
        preset.bare_units,
    )
    grid = Grid(unpacked(forces.table(clues), preset))
    model.sources += [(w.GEOMETRY, listed.name), (w.SECTIONS, listed.name), (w.FORCES, grid.name)]
    by_storey = bool(grid.find(*STOREY) and listed.find(*STOREY))

    def keys(of: Grid) -> pl.Series:
        own = of.series(of.need(*labels).name)
        return of.series(*STOREY) + "\t" + own if by_storey else own

    members: dict[str, Member] = {}
    for at, (key, member) in enumerate(zip(keys(listed), _members(listed, labels, columns), strict=True)):
        if members.setdefault(key, member) is not member:
            raise listed.fault(at, w.TWICE.fill(name=key.replace("\t", " ")))
    model.members = list(members.values())
    totals = [contains(heading, preset.totals) for heading in grid.headings[:2] if preset.totals]
    for marks in (*totals, matching(grid.headings, preset.modes)):
        if marks is not None:
            grid.keep(~grid.cells.select(marks).to_series())
    case, marked = grid.need(*CASE, "L/C", "Load"), matching(grid.headings, preset.load_cases)
    cases = grid.series(case.name)
    combined = cases != "" if marked is None else ~grid.cells.select(marked).to_series()
    names, sides = cases, cases.str.head(0)
    for column, pattern in {case.name: r"\((max|min)\)$", **preset.envelope}.items():
        sides += grid.series(column).str.extract(f"(?i)({pattern})").fill_null("")
        names = names.str.replace(f"(?i){pattern}", "").str.strip_chars() if grid.find(column) == case else names
    # Of a spectral combination, only the mark in its last brackets is left for a name.
    names = names.zip_with(names != "", cases.str.extract(r"([^()]*)\)?$"))
    rows = Rows(keys(grid), names, combined, np.zeros(len(grid)), bound=cases + sides, side=sides)
    rows = rows._replace(station=_stations(grid, rows, preset, members, model))
    attach_forces(model, [force_frame(grid, rows, columns, signs)], members)
    for each in model.cases if marked is None else ():
        each.is_combination = is_named(each.name, "combination") or None
    return model


def _force_columns(preset: Preset) -> tuple[list[str], list[float]]:
    """With no preset, the columns are named as in the table of a sheet's combinations, and have their signs."""
    names = configuration()["plain"]["forces"]
    if not preset.needed:
        return names, [1] * 6
    mappings = {each.name: each for each in (*preset.map, *preset.optional)}
    if not mappings.keys() >= {*names}:
        raise InputError(_NOT_ALL.fill(name=preset.name))
    hogging = mappings.get(configuration()["plain"]["face"])
    axial, moment = mappings[names[0]].term.form == NEGATED, bool(hogging and hogging.test == ">")
    return [mappings[name].term.column for name in names], [-1 if axial else 1, 1, 1, 1, -1 if moment else 1, 1]


def _stations(grid: Grid, rows: Rows, preset: Preset, members: dict[str, Member], model: Model) -> np.ndarray:
    for heading in headings_named(grid.headings, [*preset.where, "Station", "x"]):
        if (unit := known_unit(heading.unit)) and unit.dimension == LENGTH:
            return grid.numbers(heading.name, like="m")
    model.notices.append(say("building.evenly", table=grid.name))
    frame = pl.DataFrame({"member": rows.member, "case": rows.bound})
    shares = frame.select((pl.int_range(pl.len()) / (pl.len() - 1).clip(1)).over("member", "case")).to_series()
    return np.asarray(shares.to_numpy() * [members[key].length if key in members else 1 for key in rows.member])


def _members(grid: Grid, labels: Sequence[str], forces: Sequence[str]) -> list[Member]:
    ends = np.column_stack([grid.numbers(name, like="m") for name in _ENDS])
    columns = configuration()["plain"]["sizes"]
    sizes = {fact: grid.numbers(name, like="mm", needed=False) for fact, name in columns.items()}
    angles, members = np.nan_to_num(grid.numbers("Angle", like="deg", needed=False)), []
    texts = (
        grid.texts(grid.need(*labels).name),
        grid.texts(*STOREY),
        *map(grid.texts, ("Section", "Concrete", "Kind")),
    )
    for at, (label, storey, section, concrete, kind) in enumerate(zip(*texts, strict=True)):
        member = Member(label, storey, ends[at, :3], ends[at, 3:], section, kind=WALL * (folded(kind) == "WALL"))
        member.facts = {fact: float(each[at]) for fact, each in sizes.items() if each[at] > 0}
        if not all(member.sides):
            member.refuse(w.NO_SECTION)
        elif concrete and not concrete_facts(concrete):
            member.refuse(w.ODD_SECTION.fill(section=concrete))
        member.facts |= concrete_facts(concrete)
        member.section = section or "{1:.0f}x{0:.0f}".format(*member.sides)
        axis = member.axis
        upright = np.array([np.cos(angles[at]), np.sin(angles[at]), 0])
        member.depth_axis = upright if abs(axis[2]) > 0.9 else UP * np.cos(angles[at])
        # With the depth along z, the other axis is y, which comes before it.
        member.side_axis = cross(axis, member.depth_axis) * (-1 if key_of(forces[1]).endswith("Z") else 1)
        members.append(member)
    return members
