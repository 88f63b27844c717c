"""Chooses bars for the members that have none.

Like members of about the same load share the design of the most loaded. All are then checked, and those that fail are
designed again, so the verdict never rests on the sharing.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.errors import RhetraError, Source
from ...base.text import Text
from ...base.values import Bars
from ...compiled.request import read_cell
from ...designing.designer import Design
from ...problem.job import Problem
from ...rendering.wording import say
from ...verdict.model import FAILS, HOLDS
from ..model import BEAM, JOINT, Facts, Member
from ..parts.beams import for_design
from ..parts.part import Item, Part
from ..settings import configuration, fact_of
from .desk import Desk
from .outcomes import Made, Outcome
from .roles import role_named

_ROUNDS = 5
_ALIKE = 1.5  # Members whose loads are within about this factor share a design.
_MOMENTS = ("hogging", "sagging", "greater_moment", "side_greater_moment")
_TRIES = 3  # in one group and round, where the most loaded have no design


class Designer:
    def __init__(self, desk: Desk, items: Sequence[Item]) -> None:
        self.desk = desk
        # What each had of its own, before any design.
        self._own = {m: (dict(m.facts), dict(m.givens)) for item in items if (m := item.member) and self._lacks(item)}
        self._settled: set[Member] = set()  # designed for their own loads, or found to have no design
        self._needed: dict[Member, Facts] = {}  # the resistances that their joints ask of columns
        self._thickest: dict[Member, float] = {}  # the bars that their joints allow beams
        self._heaviest: dict[object, Facts] = {}  # the first design found for each section
        self._without: set[tuple[str, str]] = set()  # the kind and name of each that has no design
        self._refusals: dict[Text, Text] = {}

    def __bool__(self) -> bool:
        return bool(self._own)

    def _lacks(self, item: Item) -> bool:
        if item.unchecked or not (names := configuration()["designed_without"].get(item.kind)):
            return False
        return not all(self.desk.is_given(name, part) for part in item.parts for name in names)

    def settled(
        self, items: Sequence[Item], check: Callable[[], list[Outcome]], tell: Callable[[float], None]
    ) -> list[Outcome]:
        """`check` works the building with the bars that its members then have."""
        pending = [item for item in items if item.member in self._own and item.kind != JOINT]
        for count in range(_ROUNDS):
            groups = self._groups(pending)
            for at, group in enumerate(groups):
                tell(1 - (1 - at / len(groups) / 2) / 2**count)
                self._design(group)
            # One that has no design takes the heaviest of its section, so that the check shows how far it falls short.
            for item in (item for item in pending if not item.designed and self._section(item) in self._heaviest):
                self._give(item, self._heaviest[self._section(item)])
            outcomes = check()
            asked = {member for each in outcomes for member in (*self._too_weak(each), *self._too_thick(each))}
            self._settled -= asked
            pending = [
                each.item
                for each in outcomes
                if each.item.kind != JOINT and (member := each.item.member) in self._own and member not in self._settled
                if each.verdict == FAILS or member in asked or not each.item.designed
            ]
            if not pending:
                break
        for _ in range(_ROUNDS):
            if not self._design_joints(outcomes):
                break
            outcomes = check()
        return outcomes

    def notices(self, outcomes: Sequence[Outcome]) -> Iterator[Text]:
        if count := sum(member.designed for member in self._own):
            yield say("building.designed", code=self.desk.job.rulebook.name, count=str(count))
        wanting = (each.item for each in outcomes if each.verdict != HOLDS)
        if names := [each.name for each in wanting if (each.kind, each.name) in self._without]:
            yield say("building.no_design", count=str(len(names)), names=", ".join(names[:8]))
        yield from self._refusals.values()

    def _groups(self, items: Sequence[Item]) -> list[list[Item]]:
        groups: dict[object, list[Item]] = {}
        for item in sorted(items, key=self._load, reverse=True):
            assert item.member
            rules = tuple(item.parts[0].facts.get(name) for name in ("lowest", "in_hinge"))
            band = math.floor(math.log(self._load(item) + 1, _ALIKE))
            groups.setdefault((self._section(item), rules, band, self._thickest.get(item.member)), []).append(item)
        return list(groups.values())

    def _section(self, item: Item) -> object:
        assert item.member
        return item.parts[0].role, *(frozenset(each.items()) for each in self._own[item.member])

    def _load(self, item: Item) -> float:
        """A moment, by which like members are ranked."""
        assert item.member
        moments = [abs(each).max() for part in item.parts for name, each in part.forces.items() if name in _MOMENTS]
        axial = max(abs(part.forces["axial"]).max() for part in item.parts) * min(item.member.sides) / 4
        return float(max([*moments, axial, *self._needed.get(item.member, {}).values()]))

    def _design(self, group: list[Item]) -> None:
        for item in (group[at] for at in dict.fromkeys(len(group) * step // _TRIES for step in range(_TRIES))):
            assert item.member
            self._settled.add(item.member)
            if chosen := self._chosen(item, self._parts(item)):
                self._heaviest.setdefault(self._section(item), chosen)
                for each in group:
                    assert each.member
                    if each is item or each.member not in self._settled or not each.designed:
                        self._give(each, chosen)
                return

    def _parts(self, item: Item) -> list[Part]:
        """Without what an earlier round chose."""
        assert item.member
        facts, givens = self._own[item.member]
        parts = for_design(item.parts) if item.kind == BEAM else item.parts[:1]
        bare: Facts = {name: None for name in item.member.facts if name not in facts}
        bare["givens"] = givens
        bare["thickest_allowed"] = self._thickest.get(item.member)
        parts = [
            replace(part, role=f"{part.role}_design", facts=part.facts | bare, forces=dict(part.forces))
            for part in parts
        ]
        shaken = np.array([row.situation == "seismic" for row in parts[0].rows])
        parts[0].forces |= {name: shaken * each for name, each in self._needed.get(item.member, {}).items()}
        return parts

    def _chosen(self, item: Item, parts: list[Part]) -> Facts:
        source = Source(f"{item.name}.calc", self.desk.sheet(replace(item, parts=parts), Text(item.name)))
        try:
            design = Design(Problem(sheet=source), self.desk.prepared(source.name, source.text))
        except RhetraError as error:
            self._refusals.setdefault(error.message, say("building.refused", name=item.name, why=error.message))
            return {}
        self._without |= set() if design.sheet else {(item.kind, item.name)}
        columns = {part.name: role_named(part.role).chosen for part in parts}
        picked = [
            (columns[pick.part or parts[0].name], each, text)
            for pick in design.picks
            for each, text in pick.values.items()
        ]
        values = [(own.get(each.name, each.name), read_cell(each, text)) for own, each, text in picked]
        # Where two parts choose for one column, as the planes of a joint do, the heavier holds.
        return {fact_of(column): value for column, value in sorted(values, key=lambda each: _weight(each[1])) if column}

    def _give(self, item: Item, chosen: Facts) -> None:
        member, columns = item.member, set(map(fact_of, configuration()["bars"]))
        assert member
        facts, givens = self._own[member]
        member.facts = {name: each for name, each in chosen.items() if name in columns} | facts
        member.givens = {name: each for name, each in chosen.items() if name not in columns} | givens
        if item.kind == BEAM and "close_length" not in facts and "span_links" in member.facts:
            # The links of the span were chosen for the shear beyond its quarter points.
            quarter = math.ceil(item.parts[0].facts["clear_length"] / 200) * 50.0
            member.facts["close_length"] = max(quarter, chosen.get("close_length", 0.0))
        member.designed = True

    def _too_weak(self, outcome: Outcome) -> Iterator[Member]:
        """The columns of a joint that are weaker than its beams ask, and can be designed again."""
        for check, share in _failing(outcome, "strong_columns"):
            for name, (column, plane) in check.part.facts["columns"].items():
                if column in self._own and column.designed:
                    needed = self._needed.setdefault(column, {"needed": 0.0, "side_needed": 0.0})
                    more = check.part.facts[f"{name}_least"] * share
                    needed[f"{plane}needed"] = max(needed[f"{plane}needed"], more)
                    yield column

    def _too_thick(self, outcome: Outcome) -> Iterator[Member]:
        """The beams whose bars a joint cannot bond or anchor."""
        for check, share in _failing(outcome, "beam_bars"):
            allowed = math.floor(check.part.facts["thickest_beam_bar"] / share)
            for beam, thickest in check.part.facts["beams"].items():
                if beam in self._own and beam.designed and allowed < min(thickest, self._thickest.get(beam, math.inf)):
                    self._thickest[beam] = float(allowed)
                    yield beam

    def _design_joints(self, outcomes: Sequence[Outcome]) -> bool:
        """Hoops of their own, for the joints of designed columns whose links will not do. Whether any were chosen."""
        groups: dict[object, list[tuple[float, Item]]] = {}
        for outcome in outcomes:
            column, shares = outcome.item.member, [share for _, share in _failing(outcome, "own_hoops")]
            if shares and column and column.designed and "own_hoops" not in self._own[column][0]:
                band = math.floor(math.log(max(shares), _ALIKE))
                groups.setdefault((frozenset(column.facts.items()), band), []).append((max(shares), outcome.item))
        changed = False
        for group in groups.values():
            _, worst = max(group, key=lambda each: each[0])
            chosen = self._chosen(worst, [replace(part, role="joint_design") for part in worst.parts])
            for column in (item.member for _, item in group if item.member):
                changed |= any(column.facts.get(name) != each for name, each in chosen.items())
                column.facts |= chosen
        return changed


def _failing(outcome: Outcome, remedy: str) -> Iterator[tuple[Made, float]]:
    """The checks of a joint that fail and have that remedy, each with its utilisation."""
    for check in map(outcome.checks.get, configuration()["remedies"][remedy] if outcome.item.kind == JOINT else ()):
        if check and check.status == FAILS and check.utilisation:
            yield check, check.utilisation


def _weight(value: object) -> float:
    return value.area / (value.spacing or 1) if isinstance(value, Bars) else value if isinstance(value, float) else 0
