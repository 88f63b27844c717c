"""An ETABS workbook."""

import re
from collections.abc import Iterator

import numpy as np
import polars as pl

from ...base.errors import InputError
from ...base.text import Text
from ...rendering.wording import say
from ..model import UP, WALL, Array, Case, Facts, Level, Member, Model, cross
from . import wording as w
from .forces import Rows, add_combinations, attach_forces, force_frame, side_of
from .grid import Grid, Sheets, concrete_facts
from .storey_tables import drifts_in, modes_in, shears_in, steps_in

_FORCES, _SIGNS = ("P", "V2", "V3", "T", "M3", "M2"), (-1, 1, 1, 1, 1, 1)
_KINDS = ("Beam", "Column", "Brace")
_SHAPES = {
    "Frame Sec Def - Conc Rect*": {"depth": "Depth", "width": "Width"},
    "Frame Sec Def - Conc Circ*": {"diameter": "Diameter"},
    "Frame Sec Def - Conc Tee*": {
        "depth": "Total Depth",
        "width": "Web Thickness At Flange",
        "flange_width": "Total Width",
        "flange_depth": "Flange Thickness",
    },
}

_EXPORT_ALL = Text(
    "Export the model's definition with its results. For forces alone, use rhetra batch.",
    "Εξαγάγετε και τον ορισμό του μοντέλου. Για εντατικά μεγέθη μόνο, χρησιμοποιήστε το rhetra batch.",
)


def is_etabs(book: Sheets) -> bool:
    return bool(book.like("Element Forces - *") or book.like("*Object Connectivity") or book.like("Pier Forces"))


def read_etabs(book: Sheets) -> Model:
    return _Reader(book).read()


class _Reader:
    def __init__(self, book: Sheets) -> None:
        self.book, self.model = book, Model(book.name)
        self.members: dict[str, Member] = {}
        self.materials: dict[str, Facts] = {}
        self._to_be_designed: set[str] = set()

    def grid(self, what: Text, pattern: str, *columns: str) -> Grid | None:
        if grid := self.book.grid(pattern, *columns):
            self.model.sources.append((what, grid.name))
        return grid

    def needed(self, what: Text, pattern: str, *columns: str) -> Grid:
        if not (grid := self.grid(what, pattern, *columns)):
            raise InputError(w.NO_SHEET.fill(file=self.book.name, sheet=pattern.rstrip("*")), mend=_EXPORT_ALL)
        return grid

    def read(self) -> Model:
        model, points = self.model, self.needed(w.GEOMETRY, "Point Object Connectivity", "UniqueName", "Story", "X")
        places = np.column_stack([points.numbers(axis, like="m") for axis in "XYZ"])
        self._levels(points.texts("Story"), places[:, 2])
        self._frames(dict(zip(points.distinct(points.texts("UniqueName", needed=True)), places, strict=True)))
        if grid := self.grid(w.MATERIALS, "Mat Prop - Concrete Data", "Material", "Fc"):
            pairs = zip(grid.distinct(grid.texts("Material")), grid.numbers("Fc", like="MPa"), strict=True)
            self.materials = {name: concrete_facts(name, strength) for name, strength in pairs}
        self._sections()
        self._piers()
        self._steel()
        model.members = list(self.members.values())
        attach_forces(model, list(self._forces()), self.members)
        self._others()
        self._situations()
        if grid := self.book.grid("Load Cases - Summary", "Name") or self.book.grid("Load Pattern Definitions", "Name"):
            grid.keep(~grid.series("Type").str.contains("(?i)^modal|buckling|drift"))
            model.defined += [Case(name, False) for name in grid.texts("Name") if name and not name.startswith("~")]
        if grid := self.grid(w.DRIFTS, "Story Drifts", "Story", "Drift", "Direction"):
            model.drifts = drifts_in(grid)
        if grid := self.grid(w.STOREY_SHEARS, "Story Forces", "Story", "VX", "VY"):
            model.storey_shears = shears_in(grid)
        if grid := self.book.grid("Modal Participating Mass Ratios", "Mode", "UX", "UY"):
            model.modes = modes_in(grid)
        return model

    def _levels(self, storeys: list[str], heights: Array) -> None:
        """A storey bears the name of its top."""
        tops: dict[str, float] = {}
        for storey, height in zip(storeys, heights.tolist(), strict=True):
            tops[storey] = max(height, tops.get(storey, height))
        if grid := self.grid(w.LEVELS, "Story Definitions", "Name", "Height"):
            rises = np.cumsum(grid.numbers("Height", like="m")[::-1])
            stated = dict(zip(grid.texts("Name")[::-1], rises.tolist(), strict=True))
            if base := [tops[name] - rise for name, rise in stated.items() if name in tops]:
                tops = {name: rise + max(base) for name, rise in stated.items()}
        self.model.levels = sorted((Level(*each) for each in tops.items() if each[0]), key=lambda each: each.height)

    def _frames(self, points: dict[str, Array]) -> None:
        for kind in _KINDS:
            if not (grid := self.grid(w.GEOMETRY, f"{kind} Object Connectivity", "Story", "UniquePtI", "UniquePtJ")):
                continue
            columns = ("Story",), (f"{kind}Bay", "Label", kind), ("UniquePtI",), ("UniquePtJ",)
            rows = zip(*(grid.texts(*names, needed=True) for names in columns), strict=True)
            for at, (storey, label, *ends) in enumerate(rows):
                if absent := [end for end in ends if end not in points]:
                    raise grid.fault(at, w.NO_POINT.fill(name=absent[0]))
                if f"{storey}\t{label}" in self.members:
                    raise grid.fault(at, w.TWICE.fill(name=f"{storey} {label}"))
                self.members[f"{storey}\t{label}"] = Member(label, storey, points[ends[0]], points[ends[1]])
        angles: dict[str, float] = {}
        for pattern, column in (("Frame Assigns - Summary", "Axis Angle"), ("Frame Assigns - Local Axes", "Angle")):
            if (grid := self.book.grid(pattern, "Story", "Label")) and grid.find(column):
                turned = np.nan_to_num(grid.numbers(column, like="deg", needed=False))
                angles |= zip(_keys(grid, "Label"), turned.tolist(), strict=True)
                self.model.sources.append((w.AXES, grid.name))
        for key, member in self.members.items():
            _turn(member, angles.get(key, 0.0))

    def _sections(self) -> None:
        sections: dict[str, Facts] = {}
        for pattern, sizes in _SHAPES.items():
            if grid := self.grid(w.SECTIONS, pattern, "Name", "Material"):
                columns = {fact: grid.numbers(name, like="mm").tolist() for fact, name in sizes.items()}
                names = grid.distinct(grid.texts("Name"))
                for at, (name, material) in enumerate(zip(names, grid.texts("Material"), strict=True)):
                    sections[name] = {fact: each[at] for fact, each in columns.items()} | self._material(material)
        self._column_bars(sections)
        shapes: dict[str, str] = {}
        for pattern in ("Frame Assigns - Sect Prop", "Frame Assigns - Summary"):
            if grid := self.grid(w.SECTIONS, pattern, "Story", "Label"):
                names = grid.texts("Section Property", "Analysis Section", needed=True)
                for key, name, shape in zip(
                    grid.distinct(_keys(grid, "Label")), names, grid.texts("Shape"), strict=True
                ):
                    if key in self.members:
                        self.members[key].section, shapes[name] = name, shape
                break
        for member in self.members.values():
            member.facts = dict(sections.get(member.section, {}))
            if member.section not in sections:
                described = ", ".join(filter(None, (member.section, shapes.get(member.section))))
                member.refuse(w.ODD_SECTION.fill(section=described) if described else w.NO_SECTION)

    def _material(self, name: str) -> Facts:
        return self.materials.get(name) or concrete_facts(name)

    def _column_bars(self, sections: dict[str, Facts]) -> None:
        if not (grid := self.book.grid("Frame Sec Def - Conc Col Reinf", "Name", "Tie Bar Size")):
            return
        sizes: dict[str, float] = {}
        if listed := self.book.grid("Reinforcing Bar Sizes", "Name", "Diameter"):
            sizes = dict(zip(listed.texts("Name"), listed.numbers("Diameter", like="mm").tolist(), strict=True))

        def size(name: str) -> float:
            plain = re.fullmatch(r"[^\W\d]?(\d{1,2})[^\W\d]{0,2}", name)  # 20, Φ20, 20d; but not #9
            return round(sizes.get(name) or (float(plain[1]) if plain else np.nan), 1)

        counts = ("Number Bars 3-Dir", "Number Bars 2-Dir", "Number Ties 2-Dir", "Number Ties 3-Dir")
        numbers = [grid.numbers(name, needed=False) for name in counts]
        numbers += [grid.numbers(name, like="mm", needed=False) for name in ("Tie Bar Spacing", "Clear Cover to Ties")]
        names = (("Longitudinal Bar Size",), ("Corner Bar Size", "Longitudinal Bar Size"), ("Tie Bar Size",))
        numbers += [np.array(list(map(size, grid.texts(*each)))) for each in names]
        for name, designed, row in zip(
            grid.distinct(grid.texts("Name")), grid.texts("Is Designed?"), np.column_stack(numbers), strict=True
        ):
            if designed.lower() == "yes":
                self._to_be_designed.add(name)
            elif name in sections and (row > 0).all():
                across, along, legs, legs_across, spacing, cover, bar, corner, tie = row.tolist()
                sides = 2 * (across + along) - 8
                bars = f"{sides + 4:g}Φ{corner:g}" if bar == corner or not sides else f"4Φ{corner:g}+{sides:g}Φ{bar:g}"
                links = f"{legs:g}Φ{tie:g}/{spacing:.0f}mm"
                sections[name] |= {
                    "perimeter_bars": bars,
                    "bars_across": across,
                    "links": links,
                    "legs_across": legs_across,
                }
                sections[name]["cover"] = cover
        if len(self._to_be_designed) < len(grid):
            self.model.sources.append((w.BARS, grid.name))

    def _steel(self) -> None:
        """If the bars are all of one material. A model holds others that nothing uses."""
        if not (grid := self.book.grid("Mat Prop - Rebar Data", "Material", "Fy")):
            return
        strengths = dict(zip(grid.texts("Material"), grid.numbers("Fy", like="MPa").tolist(), strict=True))
        sheets = self.book.grids("Frame Sec Def - Conc * Reinf", "Name")
        used = {name for each in sheets for name in each.texts("Longitudinal Bar Material") if name} or set(strengths)
        if len(used) == 1 and (name := used.pop()) in strengths:
            grade = re.search(rf"B{strengths[name]:.0f}[ABC]", name.upper())
            for member in self.members.values():
                member.facts |= {"steel": grade[0]} if grade else {"steel_strength": strengths[name]}
            self.model.sources.append((w.STEEL, grid.name))

    def _piers(self) -> None:
        if not (grid := self.grid(w.SECTIONS, "Pier Section Properties", "Story", "Pier", "AxisAngle")):
            return
        grid.distinct(_keys(grid, "Pier"))
        heights = {level.name: level.height for level in self.model.levels}
        sizes = [grid.numbers(f"{name} Bottom", like="m") for name in ("Width", "Thickness")]
        at_top = [grid.numbers(f"{name} Top", like="m", needed=False) for name in ("Width", "Thickness")]
        feet = np.column_stack([grid.numbers(f"CG Bottom {axis}", like="m") for axis in "XYZ"])
        tops, angles = grid.numbers("CG Top Z", like="m", needed=False), grid.numbers("AxisAngle", like="deg")
        legs = grid.numbers("# Area Objects", needed=False)
        columns = grid.numbers("# Line Objects", needed=False)
        for at, (storey, label, material) in enumerate(
            zip(*map(grid.texts, ("Story", "Pier", "Material")), strict=True)
        ):
            top = tops[at] if np.isfinite(tops[at]) else heights.get(storey, np.nan)
            member = Member(label, storey, feet[at], np.array([*feet[at][:2], top]), kind=WALL)
            member.facts = {"depth": float(sizes[0][at]), "width": float(sizes[1][at]), **self._material(material)}
            member.section = f"{sizes[1][at]:.0f}x{sizes[0][at]:.0f}"
            _turn(member, angles[at])
            if columns[at] > 0 or any(abs(high[at] - low[at]) > 10 for low, high in zip(sizes, at_top, strict=True)):
                member.refuse(say("building.compound"))
            elif legs[at] > 1:  # An L or a core, taken for a rectangle, could pass wrongly.
                member.refuse(say("building.several"))
            self.members[f"pier\t{storey}\t{label}"] = member

    def _forces(self) -> Iterator[pl.DataFrame]:
        for pattern, kind in (*((f"Element Forces - {kind}s", kind) for kind in _KINDS), ("Pier Forces", "Pier")):
            if not (grid := self.grid(w.FORCES, pattern, "Story", kind, *_FORCES)):
                continue
            grid.need("Output Case", "Load Case/Combo")
            modal = grid.series("Case Type").str.contains("(?i)^lin(mod(eigen|ritz|al)|buckling)")
            grid.keep(~(modal | (grid.series("Step Type") == "Mode")))
            keys, types = pl.Series(_keys(grid, kind), dtype=pl.String), grid.series("Case Type").str.to_lowercase()
            if kind == "Pier":
                keys = "pier\t" + keys
                lengths = [self.members[key].length if key in self.members else 1.0 for key in keys]
                stations = np.array(lengths) * (grid.series("Location").str.to_lowercase() == "top").to_numpy()
            else:
                stations = grid.numbers("Station", like="m")
            names, bound = grid.series("Output Case", "Load Case/Combo"), r" (Max|Min)$"
            bounds = grid.series("Step Type") + names.str.extract(bound).fill_null("")
            combined = ~types.str.contains("^(lin|non|hyper)")
            steps = pl.Series(steps_in(grid), dtype=pl.String)
            rows = Rows(keys, names.str.replace(bound, ""), combined, stations, steps, bounds, side_of(bounds))
            yield force_frame(grid, rows._replace(unsigned=types.str.contains("spec")), _FORCES, _SIGNS)

    def _others(self) -> None:
        """What is only listed."""
        nowhere, model = np.full(3, np.nan), self.model
        if grid := self.book.grid("Spandrel Forces", "Story", "Spandrel"):
            for storey, label in dict.fromkeys(zip(grid.texts("Story"), grid.texts("Spandrel"), strict=True)):
                model.members.append(Member(label, storey, nowhere, nowhere, unchecked=say("building.spandrel")))
        if self.book.grid("Wall Object Connectivity", "Story") and not self.book.like("Pier Forces"):
            model.members.append(Member("Walls", "", nowhere, nowhere, unchecked=say("building.no_pier")))
        if idle := sorted({member.section for member in model.members} & self._to_be_designed):
            model.notices.append(say("building.to_be_designed", names=", ".join(idle)))

    def _situations(self) -> None:
        """A combination is seismic if its definition holds an earthquake, however deep."""
        if not (grid := self.grid(w.SITUATIONS, "Load Combination Definitions", "Name", "Load Name")):
            return
        types: dict[str, str] = {}
        for pattern in ("Load Cases - Summary", "Load Pattern Definitions"):
            if listed := self.book.grid(pattern, "Name", "Type"):
                types |= {
                    name: kind
                    for name, kind in zip(listed.texts("Name"), listed.texts("Type"), strict=True)
                    if re.search("(?i)seismic|quake|spectrum", kind)
                }
        names = grid.series("Name").replace("", None).forward_fill().to_list()
        terms: dict[str, list[tuple[str, float]]] = {name: [] for name in names if name}
        kinds = grid.series("Type").replace("", None).forward_fill().fill_null("Linear Add")
        for name, kind, *term in zip(
            names, kinds, grid.texts("Load Name"), grid.numbers("SF", needed=False), strict=True
        ):
            if name and kind.lower() == "linear add":
                terms[name].append((term[0], float(term[1])))
        add_combinations(self.model, terms)
        loads, seismic = list(zip(names, grid.texts("Load Name"), strict=True)), set(types)
        # One that is part of another, or only gathers others, needs no forces of its own.
        simple = {name for name, load in loads if load not in terms} - {load for _, load in loads}
        self.model.defined += [Case(name, True) for name in terms if name in simple]
        while more := {name for name, load in loads if load in seismic} - seismic:
            seismic |= more
        for case in self.model.cases:
            case.shaken = case.name in seismic if types and case.name in names else None


def _keys(grid: Grid, label: str) -> list[str]:
    grid.need(label, "Label")
    return (grid.series("Story") + "\t" + grid.series(label, "Label")).to_list()


def _turn(member: Member, angle: float) -> None:
    """Axis 2 points up, or along x in an upright member, and is then turned about axis 1."""
    axis = member.axis
    second = np.array([1.0, 0, 0]) if np.hypot(*axis[:2]) < 1e-3 else UP - axis * axis[2]
    second = second / np.linalg.norm(second)
    member.depth_axis = second * np.cos(angle) + cross(axis, second) * np.sin(angle)
    member.side_axis = cross(axis, member.depth_axis)
