"""A table of forces, as an array for each member."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from ...base.errors import InputError, LimitError
from ...base.text import Text
from ...rendering.wording import say
from ..model import Array, Case, Forces, Member, Model
from .grid import Grid

MOST_CASES = 500  # as stated in docs/building.md
_UNITS = ("kN", "kN", "kN", "kNm", "kNm", "kNm")
_NAMES = [f"force {at}" for at in range(6)]
_NOISE = np.array([1e-2] * 3 + [1e1] * 3)  # 0.00001 kN or kNm
_JUMP = 0.01  # mm, between the two sides of a point load

_NONE = Text("{file} holds no forces of members.", "Το {file} δεν έχει εντατικά μεγέθη μελών.")
_EXPORT_THEM = Text(
    "Run the analysis, and export its results with the model.",
    "Εκτελέστε την ανάλυση, και εξαγάγετε τα αποτελέσματα μαζί με το μοντέλο.",
)


class Rows(NamedTuple):
    """Each has an item for each row."""

    member: pl.Series  # its key
    case: pl.Series
    is_combination: pl.Series
    station: Array
    step: pl.Series | None = None  # tells alternatives apart
    bound: pl.Series | None = None  # tells apart the rows of an envelope
    side: pl.Series | None = None  # which side of its envelope a row is, if it is one
    unsigned: pl.Series | None = None


def side_of(bounds: pl.Series) -> pl.Series:
    return bounds.str.extract(r"(?i)(?:^|\()(max|min)\)?$").fill_null("")


def force_frame(grid: Grid, rows: Rows, columns: Sequence[str], signs: Sequence[float]) -> pl.DataFrame:
    """`columns` and `signs` are in the order of the model's forces."""
    forces = np.column_stack([grid.numbers(name, like=unit) for name, unit in zip(columns, _UNITS, strict=True)])
    forces = np.where(abs(forces) < _NOISE, 0, forces * signs)
    defaults = {"step": "", "bound": "", "side": "", "unsigned": False}
    given = {name: each for name, each in rows._asdict().items() if each is not None}
    frame = pl.DataFrame(given | dict(zip(_NAMES, forces.T, strict=True)))
    absent = {name: pl.lit(value) for name, value in defaults.items() if name not in given}
    return frame.with_columns(**absent).select(*Rows._fields, *_NAMES)


def attach_forces(model: Model, frames: Sequence[pl.DataFrame], members: dict[str, Member]) -> None:
    """`members` are by their keys in the frames. A member that has only forces is added, as one to be listed."""
    if not sum(map(len, frames)):
        raise InputError(_NONE.fill(file=model.file), mend=_EXPORT_THEM)
    frame = pl.concat(frames)
    cases = frame.select("case", "is_combination", "step").unique(maintain_order=True).with_row_index("place")
    if len(cases) > MOST_CASES:
        raise LimitError(
            Text(
                f"{model.file} is over the limit of {MOST_CASES} cases.",
                f"Το {model.file} ξεπερνά το όριο των {MOST_CASES} φορτίσεων.",
            ),
            mend=Text("Export fewer.", "Εξαγάγετε λιγότερες."),
        )
    sides = frame.select("case", "side").unique().filter(pl.col("side") != "")
    halves = set(sides.unique("case", keep="none")["case"])
    model.cases = [Case(name, kind, step, one_sided=name in halves) for _, name, kind, step in cases.iter_rows()]
    frame = _by_station(frame.join(cases, on=["case", "is_combination", "step"], maintain_order="left"))
    places, stations = frame["place"].to_numpy(), frame["station"].to_numpy()
    low, high = (frame.select(f"{end} {name}" for name in _NAMES).to_numpy() for end in ("least", "greatest"))
    start = 0
    for count, key in frame["member"].rle().struct.unnest().iter_rows():
        own, start = slice(start, start + count), start + count
        if key not in members:
            storey, label = f"\t{key}".split("\t")[-2:]
            model.members.append(
                Member(label, storey, np.full(3, np.nan), np.full(3, np.nan), unchecked=say("building.unknown"))
            )
        else:
            _attach(members[key], model.cases, places[own], stations[own], low[own], high[own])
    for member in (member for member in members.values() if not member.forces):
        member.refuse(say("building.no_forces"))


def add_combinations(model: Model, defined: Mapping[str, Sequence[tuple[str, float]]]) -> None:
    """Where an export defines its combinations but has the forces of its load cases alone, and each is a plain sum."""
    names = [case.name for case in model.cases]
    bare = {name for name, own in defined.items() if own and all(by <= 1 and load not in defined for load, by in own)}
    for case in model.cases:
        case.unfactored = case.name in bare
    sums = all(
        terms and all(names.count(name) == 1 and np.isfinite(by) for name, by in terms) for terms in defined.values()
    )
    if not defined or not sums or len(defined) > MOST_CASES or any(case.is_combination for case in model.cases):
        return
    weights = np.vstack([np.eye(len(names)), np.zeros((len(defined), len(names)))])
    for row, terms in zip(weights[len(names) :], defined.values(), strict=True):
        for name, factor in terms:
            row[names.index(name)] += factor
    model.cases += [Case(name, is_combination=True, unfactored=name in bare) for name in defined]
    for member in model.members:
        member.forces = member.forces and member.forces.combined(weights)


def _by_station(frame: pl.DataFrame) -> pl.DataFrame:
    """Two rows at one station are the sides of a point load. More, or two at every station, are an envelope."""
    diagram = ["member", "place", "bound", "side"]
    frame = frame.with_columns(repeat=pl.int_range(pl.len()).over(*diagram, "station"))
    repeat, forces = pl.col("repeat"), pl.col(_NAMES)
    jumps = ((repeat.max() == 1) & (2 * repeat.sum() < pl.len())).over(diagram)
    frame = frame.with_columns(pl.col("station").round(1) + repeat * jumps * _JUMP)
    frame = pl.concat([frame, frame.filter("unsigned").with_columns(-forces)])
    ends = forces.min().name.prefix("least "), forces.max().name.prefix("greatest ")
    return frame.group_by("member", "place", "station").agg(*ends).sort("member", "place", "station")


def _attach(member: Member, cases: list[Case], places: Array, stations: Array, low: Array, high: Array) -> None:
    counts, common = np.bincount(places, minlength=len(cases)), np.unique(stations)
    if not counts.all():
        return member.refuse(say("building.some_cases", case=cases[int(counts.argmin())].title))
    if counts.min() < 2:
        return member.refuse(say("building.one_station"))
    firsts, length = np.cumsum(counts) - counts, member.length
    # End offsets may keep the stations away from the ends, but not so far.
    reach = max(length / 3, 1500.0) if length > 3000 else length / 2
    if stations[firsts].max() > reach or not -length / 20 < length - stations[firsts + counts - 1].min() <= reach:
        return member.refuse(say("building.short"))
    both = np.column_stack([(low + high) / 2, (high - low) / 2])
    if (counts != len(common)).any():
        diagrams = zip(np.split(stations, firsts[1:]), np.split(both, firsts[1:]), strict=True)
        both = np.concatenate([np.column_stack([np.interp(common, x, y) for y in ys.T]) for x, ys in diagrams])
    both = both.reshape(len(cases), len(common), 12)
    member.forces = Forces(common, both[..., :6], both[..., 6:])
    return None
