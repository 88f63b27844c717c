"""A workbook in the Structural Analysis Format."""

import re
from collections.abc import Iterator
from itertools import count, takewhile

import numpy as np
import polars as pl

from ...base.errors import InputError
from ...base.text import Text, folded
from ...rendering.wording import say
from ..frame.standing import drop_signs
from ..model import UP, WALL, Array, Case, Facts, Level, Member, Model, cross
from . import wording as w
from .forces import Rows, add_combinations, attach_forces, force_frame, side_of
from .grid import Grid, Sheets, concrete_facts

_RIB = "rib\t\t"  # before its key, since a rib and a member may share a name
_SHAPES = {
    "RECTANGLE": ("depth", "width"),
    "CIRCLE": ("diameter",),
    "TSECTION": ("depth", "flange_width", "flange_depth", "width"),
}
_SITUATIONS = {
    "seismic": "seismic",
    "accidental|^als": "accidental",
    "quasi": "quasi_permanent",
    "frequent": "frequent",
    "characteristic": "characteristic",
}

_SIDE_BY_SIDE = Text(
    "{table} holds several tables side by side.", "Ο πίνακας {table} έχει πολλούς πίνακες, τον έναν δίπλα στον άλλον."
)
_FEWER = Text("Export fewer cases or sections.", "Εξαγάγετε λιγότερες φορτίσεις ή διατομές.")


def is_saf(book: Sheets) -> bool:
    return bool(book.like("StructuralCurveMember*") or book.like("ResultInternalForce1D"))


def read_saf(book: Sheets) -> Model:
    return _Reader(book).read()


class _Reader:
    def __init__(self, book: Sheets) -> None:
        self.book, self.model = book, Model(book.name, signs_known=False)
        # The first letter names the axis that is vertical in the drawing of a section.
        self.y_is_depth = bool(re.match("(?i)(minus)?y", book.setting("Model", "LCS of cross-section")))
        vertical = re.match("(?i)(minus)? ?([xyz])", book.setting("Model", "Global coordinate system") or "z")
        self.upright = np.roll(np.eye(3), 2 - "xyz".index(vertical[2].lower() if vertical else "z"), axis=0)
        self.upright[1:] *= -1 if vertical and vertical[1] else 1

    def grid(self, what: Text, sheet: str, *columns: str) -> Grid | None:
        if grid := self.book.grid(sheet, "Name", *columns):
            self.model.sources.append((what, grid.name))
        return grid

    def vectors(self, grid: Grid, needed: bool = True) -> Array:
        columns = [grid.numbers(f"Coordinate {axis}", like="m", needed=needed) for axis in "XYZ"]
        return np.asarray(np.column_stack(columns) @ self.upright.T)

    def read(self) -> Model:
        model = self.model
        if not (grid := self.grid(w.GEOMETRY, "StructuralPointConnection", "Coordinate X")):
            raise InputError(w.NO_SHEET.fill(file=model.file, sheet="StructuralPointConnection"))
        points, sections = (
            dict(zip(grid.distinct(grid.texts("Name")), self.vectors(grid), strict=True)),
            self._sections(),
        )
        members: dict[str, Member] = {}
        for sheet, kind in (("StructuralCurveMember", ""), ("StructuralCurveMemberRib", _RIB)):
            if grid := self.grid(w.GEOMETRY, sheet, "Nodes", "Cross section"):
                for at, member in enumerate(self._members(grid, points, sections)):
                    if members.setdefault(kind + member.label, member) is not member:
                        raise grid.fault(at, w.TWICE.fill(name=member.label))
        if grid := self.grid(w.LEVELS, "StructuralStorey", "Height level"):
            levels = map(Level, grid.texts("Name"), grid.numbers("Height level", like="m").tolist())
            model.levels = sorted(levels, key=lambda level: level.height)
        model.members = list(members.values())
        attach_forces(model, list(self._forces()), members)
        self._walls(points)
        self._situations()
        if grid := self.book.grid("StructuralLoadCase", "Name"):
            model.defined += [Case(name, False) for name in grid.texts("Name") if name]
        return model

    def _sections(self) -> dict[str, Facts | str]:
        """The facts of each, or what it is if it cannot be checked."""
        materials: dict[str, Facts | str] = {}
        if grid := self.grid(w.MATERIALS, "StructuralMaterial", "Type", "Quality"):
            grid.distinct(grid.texts("Name"))
            for name, kind, quality in zip(*map(grid.texts, ("Name", "Type", "Quality")), strict=True):
                materials[name] = concrete_facts(quality) if folded(kind) == "CONCRETE" else kind
        sections: dict[str, Facts | str] = {}
        if not (grid := self.grid(w.SECTIONS, "StructuralCrossSection", "Material", "Shape", "Parameters")):
            return sections
        grid.distinct(grid.texts("Name"))
        for name, material, shape, typed in zip(
            *map(grid.texts, ("Name", "Material", "Shape", "Parameters")), strict=True
        ):
            sizes, facts = typed.replace(",", ".").replace(" ", "").split(";"), _SHAPES.get(folded(shape), ())
            made_of = materials.get(material, material)
            if (
                isinstance(made_of, str)
                or len(sizes) != len(facts)
                or not all(re.fullmatch(r"\d+\.?\d*", s) for s in sizes)
            ):
                sections[name] = ", ".join(filter(None, (name, shape, made_of if isinstance(made_of, str) else "")))
            else:
                factor = grid.factor(grid.need("Parameters"), "mm")
                sections[name] = {fact: float(size) * factor for fact, size in zip(facts, sizes, strict=True)} | made_of
        return sections

    def _members(self, grid: Grid, points: dict[str, Array], sections: dict[str, Facts | str]) -> Iterator[Member]:
        grid.need("Nodes")
        names = ("Name", "Nodes", "Cross section", "Type", "Segments", "Arbitrary definition", "LCS")
        pointers, angles = self.vectors(grid, False), grid.numbers("LCS Rotation", like="deg", needed=False)
        for at, (label, nodes, section, kind, segments, varying, system) in enumerate(
            zip(*map(grid.texts, names), strict=True)
        ):
            ends = [node.strip() for node in nodes.split(";")]
            if absent := [end for end in ends if end not in points]:
                raise grid.fault(at, w.NO_POINT.fill(name=absent[0]))
            member = Member(label, "", points[ends[0]], points[ends[-1]], section, kind=WALL * (folded(kind) == "WALL"))
            facts = sections.get(section, section)
            if isinstance(facts, str):
                member.refuse(w.ODD_SECTION.fill(section=facts) if facts else w.NO_SECTION)
            else:
                member.facts = dict(facts)
            bent = any(np.linalg.norm(cross(points[end] - member.start, member.axis)) > 20 for end in ends[1:-1])
            if bent or folded(segments).replace("LINE", "").strip(";"):
                member.refuse(say("building.curved"))
            if varying:
                member.refuse(say("building.varying"))
            self._turn(member, folded(system), pointers[at], np.nan_to_num(angles[at]))
            yield member

    def _turn(self, member: Member, system: str, pointer: Array, angle: float) -> None:
        axis, (depth, width) = member.axis, member.sides
        pointer = pointer - member.start if system.endswith("POINT") else pointer
        pointer = pointer - axis * (pointer @ axis)
        if np.linalg.norm(pointer) > 1e-6 and system[:1] in ("Y", "Z"):
            pointer = pointer / np.linalg.norm(pointer)
            y = pointer if system[0] == "Y" else cross(pointer, axis)
        else:
            upright = abs(axis[2]) > 0.99
            y = np.array([0.0, 1, 0]) if upright else cross(UP, axis) / (np.hypot(*axis[:2]) or 1)
            y = cross(axis, y) if self.y_is_depth else y
            if upright and depth != width and say("building.no_axes") not in self.model.doubts:
                self.model.doubts.append(say("building.no_axes"))
        y = y * np.cos(angle) + cross(axis, y) * np.sin(angle)
        member.depth_axis, member.side_axis = (y, cross(axis, y)) if self.y_is_depth else (cross(axis, y), y)

    def _forces(self) -> Iterator[pl.DataFrame]:
        for grid in self.book.grids("ResultInternalForce1D*", "Member", "Section at", "N", "Vz"):
            if sum(heading.key == "VZ" for heading in grid.headings) > 1:
                raise InputError(_SIDE_BY_SIDE.fill(table=grid.name), mend=_FEWER)
            self.model.sources.append((w.FORCES, grid.name))
            stated, combinations = grid.series("Result for").str.to_lowercase(), grid.series("Load combination")
            combined = stated.str.contains("comb") | ((stated == "") & (combinations != ""))
            names = combinations.zip_with(combined, grid.series("Load case"))
            own = grid.series("Member")
            keys = own.zip_with(own != "", _RIB + grid.series("Member Rib"))
            rows = Rows(keys, names, combined, grid.numbers("Section at", like="m"))
            columns = ("N", "Vy", "Vz", "Mx", "Mz", "My") if self.y_is_depth else ("N", "Vz", "Vy", "Mx", "My", "Mz")
            bounds = grid.series("Combination key")
            yield force_frame(grid, rows._replace(bound=bounds, side=side_of(bounds)), columns, (-1, 1, 1, 1, 1, 1))

    def _walls(self, points: dict[str, Array]) -> None:
        if grid := self.book.grid("StructuralSurfaceMember", "Name", "Type", "Nodes"):
            nowhere = np.full(3, np.nan)
            for name, kind, nodes in zip(*map(grid.texts, ("Name", "Type", "Nodes")), strict=True):
                corners = np.array([points[node.strip()] for node in nodes.split(";") if node.strip() in points])
                if folded(kind) == "WALL" or (len(corners) and np.ptp(corners[:, 2]) > 1500):
                    self.model.members.append(Member(name, "", nowhere, nowhere, unchecked=say("building.shell")))

    def _situations(self) -> None:
        if not (grid := self.grid(w.SITUATIONS, "StructuralLoadCombination", "Category")):
            return
        shaking: set[str] = set()
        if loads := self.book.grid("StructuralLoadCase", "Name", "Action type"):
            kinds = zip(*map(loads.texts, ("Name", "Action type", "Load type")), strict=True)
            shaking = {name for name, *kind in kinds if "SEISMIC" in folded(" ".join(kind))}
        drop_signs(self.model, list(shaking))
        add_combinations(self.model, _definitions(grid))
        held = [grid.texts(each.name) for each in grid.headings if each.key.startswith("LOADCASENAME")]
        for name, category, standard, *loaded in zip(
            *map(grid.texts, ("Name", "Category", "National standard")), *held, strict=True
        ):
            said = f"{category} {standard}".lower()
            self.model.defined += [Case(name, True)] * bool(name and "sls" not in said)
            for case in (case for case in self.model.cases if case.name == name and case.is_combination):
                case.shaken = not shaking.isdisjoint(loaded) if shaking and any(loaded) else None
                case.in_service = "sls" in said or (False if re.search("uls|als", said) else None)
                case.situation = next((each for words, each in _SITUATIONS.items() if re.search(words, said)), None)
                if case.situation == "accidental" and case.shaken is not False:
                    case.situation = None  # Some programs file the earthquake there.


def _definitions(grid: Grid) -> dict[str, list[tuple[str, float]]]:
    """The combinations that are plain sums. Those of a standard, and envelopes, leave their factors to the program."""
    kinds = (
        f"{category} {kind}".lower() for category, kind in zip(grid.texts("Category"), grid.texts("Type"), strict=True)
    )
    names, terms = grid.texts("Name"), list[list[tuple[str, float]]]()
    for number in takewhile(lambda number: grid.find(f"Load case name {number}"), count(1)):
        factors = grid.numbers(f"Load factor {number}", needed=False)
        factors *= np.nan_to_num(grid.numbers(f"Multiplier {number}", f"Load multiplier {number}", needed=False), nan=1)
        terms.append(list(zip(grid.texts(f"Load case name {number}"), factors.tolist(), strict=True)))
    return {
        name: [] if re.search("standard|envelope|nonlinear", kind) else [each[at] for each in terms if each[at][0]]
        for at, (name, kind) in enumerate(zip(names, kinds, strict=True))
    }
