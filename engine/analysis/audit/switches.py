"""Switch points: the nearest value of an input, on either side, at which something else would govern.

Each side is scanned outward in growing steps. As far as a replay of the tape keeps its course, nothing is evaluated.
Where it turns, one trial tells whether that is a switch. Beyond, trials do the search. A change is pinned down on the
margin of the comparison that turned, or by bisection where no margin shows it.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from ...evaluation.numerics import find_root
from ...evaluation.records import Record
from ...governing.path import Choice
from ...governing.replay import Contest, Node, Replay, Turned
from ...governing.tape import Tape
from ...library.model import Rule
from ...syntax import nodes as n
from ...trace.reasons import spine
from ..subjects import Input, Reading, Subject, tried
from .inputs import Knob
from .probes import Probe, State

# The steps of a scan, as shares of the value. Downward they divide it, so 1 is double or half.
FULL_SCAN = (0.05, 0.15, 0.3, 0.6, 1, 2, 4, 9, 30, 100, 1e3, 1e4, 1e6, math.inf)
NEAR_SCAN = (0.3, 1)
_BESIDE = 2e-8  # well outside the tolerance within which the language takes numbers as equal
_PRECISION = 1e-9
_MOST_REPLAYED, _MOST_MARGINS = 3, 12  # margins followed within one step of the scan: by replays, then by trials


class Switch(NamedTuple):
    subject: Subject
    given: Input
    knob: Knob | None  # None for a choice on a scale, such as a class
    value: float | str
    side: int  # 1 above, -1 below
    nearest: bool  # if not, it is the nearest that changes the subject's own status or governing term
    before: Reading
    after: Reading
    difference: tuple[Choice, Choice] | None


class Search(NamedTuple):
    switches: list[Switch]
    operations: int


Bracket = tuple[float, float, float]  # where something changes, and a point on each side of that


class Searcher:
    """Knows which nodes of the tape have to keep their course for a subject to stay as it is."""

    def __init__(self, bench: Probe, tape: Tape) -> None:
        self.bench, self.tape, self.records, self.watch = bench, tape, cache(self._records), cache(self._watch)
        self._contest = cache(Contest)
        self.impossible = [tape.of(bench.evaluator, record, record.frame.part) for record, _ in bench.impossibilities()]

    def search(self, knob: Knob, watched: list[tuple[State, bool]], steps: Sequence[float]) -> Search:
        """`watched` holds each subject as it stands, and whether the decisions inside it are of interest."""
        sides = [_Side(self, knob, direction, steps) for direction in (-1, 1) if watched]
        found = [switch for side in sides for base, inner in watched for switch in side.switches(base, inner)]
        return Search(found, sum(side.finish() for side in sides))

    def _records(self, subject: Subject) -> dict[Record, Node]:
        evaluator = self.bench.evaluator_of(subject)
        if subject.symbol and (record := self.bench.of(subject)):
            return {record: self.tape.of(evaluator, record, subject.part)}
        return {record: self.tape.of(evaluator, record, record.frame.part) for record in tried(subject, evaluator)}

    def _watch(self, state: State, inner: bool) -> list[Node]:
        """Its records; and the contests on its whole path, or only those that can change its governing term."""
        subject, own = state.subject, set(_passed_on(state.record if state.subject.symbol else None))
        choices = state.path.choices.items() if state.path and (inner or own) else ()
        evaluator = self.bench.evaluator_of(subject)
        nodes = self.records(subject).values()  # Their contests come onto the tape with them.
        contests = (
            self.tape.contests.get((evaluator, key)) for key, c in choices if inner or (c.expr or c.rule) in own
        )
        return [*nodes, *map(self._contest, filter(None, contests))]


def _passed_on(record: Record | None) -> Iterator[Rule | n.Expr]:
    """The rules and the nodes whose value is the record's."""
    while record and record.rule:
        nodes = [expr for expr, _ in spine(record.rule.value, record)]
        yield record.rule
        yield from nodes
        record = record.reads.get(nodes[-1])


class _Side:
    """The replays and the trials on one side of one knob, shared by all subjects."""

    def __init__(self, searcher: Searcher, knob: Knob, side: int, steps: Sequence[float]) -> None:
        self._searcher, self._bench, self._knob, self._side = searcher, searcher.bench, knob, side
        self._input = searcher.tape.inputs[self._bench.job.givens[knob.given[0]][knob.given[1]]]
        self._trials: dict[float, Probe] = {}
        self._replays: dict[float, Replay] = {}
        self._located: dict[Bracket, None] = {}
        self._scale = abs(knob.value) or min(knob.limits[1] - knob.limits[0], 1e4 * knob.unit.factor) / 1e3
        self.points = self._possible(list(self._scan(steps)))

    def finish(self) -> int:
        """How many operations it took."""
        for trial in self._trials.values():
            trial.forget()
        return sum(each.operations for work in (self._trials, self._replays) for each in work.values())

    def _trial(self, x: float) -> Probe:
        if x not in self._trials:
            self._trials[x] = self._bench.changed(self._knob.at(x))
        return self._trials[x]

    def _replay(self, x: float) -> Replay:
        if x not in self._replays:
            self._replays[x] = Replay(self._input, self._knob.at(x)[self._knob.given])
        return self._replays[x]

    def _turn(self, watch: Sequence[Node], x: float) -> Turned | None:
        return self._replay(x).turn(watch)

    def _state(self, x: float, subject: Subject) -> State:
        return self._trial(x).state(subject)

    def _beside(self, x: float, direction: int = 1) -> float:
        """Never past the input's limits, where every result would lose its value."""
        step = direction * self._side * _BESIDE * (abs(x) if abs(x) > 1e-6 * self._scale else self._scale)
        return min(max(x + step, self._knob.limits[0]), self._knob.limits[1])

    def _scan(self, steps: Sequence[float]) -> Iterator[float]:
        start, end = self._knob.value, self._knob.limits[self._side > 0]
        if (end - self._beside(start)) * self._side <= 0:
            return
        whole = self._knob.given[1].whole
        yield start if whole else self._beside(start)
        shrinking = start * self._side < 0 and end * start >= 0  # towards a zero that it cannot pass
        for share in steps:
            x = start / (1 + share) if shrinking else start + self._side * share * self._scale
            if (end - x) * self._side <= 0:
                yield end
                return
            yield float(round(x)) if whole else x

    def _possible(self, points: list[float]) -> list[float]:
        """The scan, cut short where the inputs could no longer be true together."""

        def impossible(x: float) -> bool:
            return bool((self._trial(x) if self._turn(self._searcher.impossible, x) else self._bench).objection)

        for place, x in enumerate(points):
            if impossible(x):
                return [*points[:place], self._bisect(points[place - 1], x, impossible, 1e-4)[0]] if place else []
        return points

    def _alike(self, x: float, base: State, inner: bool) -> State:
        """The state at a point. The base stands in for it where it is the same in all that is looked at."""
        alone = sum(1 for record in self._searcher.records(base.subject) if record.rule) <= 1
        same = alone and not self._turn(self._searcher.watch(base, inner), x)
        return base if same else self._state(x, base.subject)

    def switches(self, base: State, inner: bool) -> Iterator[Switch]:
        """With `inner`, the nearest change of any decision; then the nearest of the subject's own outcome."""
        if not self.points:
            return
        nearest, start = True, self._alike(self.points[0], base, inner)
        if start is not base and base.differs(start, inner) and not _same_formula(base, start):
            yield self._switch(self._knob.value, base, start, nearest)
            nearest = False
            if base.differs(start, inner=False):
                return
        for inside in (True, False)[not (inner and nearest) :]:
            watch = self._searcher.watch(start if inside else base, inside)
            steps = (self._lasting(near, far, start, inside, watch) for near, far in pairwise(self.points))
            if (found := next(filter(None, steps), None)) is None:
                return
            before = self._alike(found[1], base, inside or bool(base.subject.symbol))
            yield self._switch(found[0], before, after := self._state(found[2], base.subject), nearest)
            nearest = False
            if start.differs(after, inner=False):
                return

    def _switch(self, x: float, before: State, after: State, nearest: bool) -> Switch:
        knob, x = self._knob, 0.0 if abs(x) < _PRECISION * self._scale else x
        difference = before.first_difference(after) if before.reading.status == after.reading.status else None
        return Switch(
            before.subject, knob.given, knob, x, self._side, nearest, before.reading, after.reading, difference
        )

    def _lasting(self, near: float, far: float, start: State, inner: bool, watch: Sequence[Node]) -> Bracket | None:
        """The first change in one step of the scan.

        Two comparisons that should turn together may turn a hair apart. What holds between them is no switch.
        """
        if not self._turn(watch, far) and not self._turn(watch, near):
            return None
        replayed = self._replayed(near, far, watch)
        while found := replayed or self._tried(near, far, start, inner):
            x, before, after = found
            inside = (far - self._beside(after, 10)) * self._side > 0
            after = self._beside(after, 10) if inside and not self._knob.given[1].whole else after
            if start.differs(self._state(after, start.subject), inner):
                self._located[found] = None
                return x, before, after
            near, replayed = after if inside else before, None
        return None

    def _replayed(self, near: float, far: float, watch: Sequence[Node]) -> Bracket | None:
        """Where a replay first turns, if a few margins show it."""
        for _ in range(0 if self._knob.given[1].whole or self._turn(watch, near) else _MOST_REPLAYED):
            turned = self._turn(watch, far)
            if not turned or (x := self._root(partial(self._replayed_margin, turned), near, far)) is None:
                break
            far = self._before(x, near)
            if not self._turn(watch, far):
                return x, far, self._beside(x)
        return None

    def _replayed_margin(self, turned: Turned, x: float) -> float | None:
        return self._replay(x).margin(turned)

    def _before(self, x: float, near: float) -> float:
        return max(self._beside(x, -1), near, key=lambda each: each * self._side)

    def _tried(self, near: float, far: float, start: State, inner: bool) -> Bracket | None:
        """Where trials first show a change."""
        subject = start.subject

        def changed(x: float) -> bool:
            return start.differs(self._state(x, subject), inner)

        # A margin may turn though both ends look alike: the decision went one way and came back.
        if not changed(far) and not (inner and self._turned(near, far, subject)):
            return None
        for known in self._located:  # Most points are common to several subjects.
            within = min(near, far) <= min(known) and max(known) <= max(near, far)
            if within and changed(known[2]) and not changed(known[1]):
                return known
        for _ in range(0 if self._knob.given[1].whole else _MOST_MARGINS):
            turned = self._turned(near, far, subject)
            key = min(turned, key=turned.__getitem__, default=None)
            if (x := self._root(partial(self._margin, subject, key), near, far)) is None:
                break
            before, after = self._before(x, near), self._beside(x)
            if before != near and changed(before):
                far = before
            elif changed(after):
                return x, before, after
            elif (far - (near := after)) * self._side <= 0:
                return None
        if not changed(far):
            return None
        near, far = self._bisect(near, far, changed, _PRECISION)
        return far, near, far

    def _margin(self, subject: Subject, key: Hashable, x: float) -> float | None:
        return self._margins(x, subject).get(key)

    def _margins(self, x: float, subject: Subject) -> dict[Hashable, float]:
        path = self._state(x, subject).path
        return path.margins if path else {}

    def _turned(self, near: float, far: float, subject: Subject) -> dict[Hashable, float]:
        """The margins that change sign, each with how far along it would do so if it were straight."""
        first, last = self._margins(near, subject), self._margins(far, subject)
        turned = {key: a / (a - last[key]) for key, a in first.items() if key in last and (a > 0) != (last[key] > 0)}
        return {key: share for key, share in turned.items() if share > 1e-9}

    def _root(self, margin: Callable[[float], float | None], near: float, far: float) -> float | None:
        first, last = margin(near), margin(far)
        if not first or last is None or first * last > 0:
            return None

        def gap(x: float) -> float:
            value = margin(x)
            return last if value is None else 0.0 if abs(value) < _PRECISION * abs(first) / 10 else value

        return find_root(gap, near, far, first, last) if last else far

    def _bisect(
        self, near: float, far: float, changed: Callable[[float], bool], precision: float
    ) -> tuple[float, float]:
        whole = self._knob.given[1].whole
        while abs(far - near) > (1 if whole else precision * max(abs(near), abs(far), 1e-3 * self._scale)):
            middle = float((near + far) // 2) if whole else (near + far) / 2
            near, far = (near, middle) if changed(middle) else (middle, far)
        return near, far


def _same_formula(base: State, beside: State) -> bool:
    """Whether the branch at the input's very value is a short form of its neighbour, as for links at 90°."""
    a, b = base.reading.value, beside.reading.value
    if base.differs(beside, inner=False) or not (difference := base.first_difference(beside)):
        return False
    choice = difference[0]
    written = choice.expr or (choice.rule and choice.rule.when)
    singled_out = written and any(isinstance(e, n.Compare) and e.operator in ("=", "!=") for e in n.walk(written))
    continuous = not (isinstance(a, float) and isinstance(b, float)) or math.isclose(a, b, rel_tol=1e-5, abs_tol=1e-9)
    return bool(singled_out) and continuous
