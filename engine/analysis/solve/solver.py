"""Finds the value of an input that just meets a goal, and works the job forward from it."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from ...base.errors import InputError
from ...base.text import Text
from ...base.units import Unit
from ...base.values import Bars, Value, equal
from ...problem.consistency import missing_inputs, refuse_impossible
from ...problem.givens import unit_in
from ...problem.job import Checklist, Job, Problem, Task, Wanted, qualified
from ...problem.prepare import input_named, prepare
from ...trace.calculate import calculate
from ...trace.model import Trace
from ..search import COARSE, FINE, Jump, Stretch, closer, edge, limit, roots, scan
from ..subjects import FEW_CHECKS, Input, Subject
from ..values import Values, read_values, split_name
from .goal import Goal, goal_of
from .outcomes import Outcome, Outcomes

_UNBOUNDED = 1000  # With no plausible range, the search goes this many times above and below the present value.
# A whole member is scanned coarsely, but for these shares of the present value.
_NEAR = (0.5, 1, 2)
_LIMIT_PRECISION, _MEMBER_PRECISION = 2e-8, 2e-6
_FOUND = Text("Found by solving", "Βρέθηκε με επίλυση")


class Solution(NamedTuple):
    job: Job
    unknown: Input
    goal: Goal
    searched: Values
    value: Value | None
    solutions: tuple[Value, ...]  # every value that just meets the goal
    stretches: tuple[Stretch, ...]  # of a number, within which it is met
    jumps: tuple[tuple[Jump, float | None, float | None], ...]  # each with the left side before and after
    tried: tuple[tuple[Value, Outcome, bool], ...]  # of a list, or the nearest point; each with whether it is met
    limited_by: tuple[Subject, ...]  # the checks that fail just past the value
    unchecked: tuple[Subject, ...]  # for want of inputs
    left_open: frozenset[str]  # whatever the value is
    trace: Trace | None

    @property
    def name(self) -> str:
        return qualified(self.unknown[0], self.unknown[1].name)

    @property
    def verdict(self) -> str | None:
        return self.trace.verdict if self.trace else None


def solve_problem(problem: Problem, unknown_text: str, until: Sequence[str]) -> Solution:
    job, (name, typed) = prepare(problem), split_name(unknown_text)
    unknown = _, symbol = input_named(job, name)
    present = _present(job, unknown)
    values = read_values(symbol, typed) if typed or symbol.kind != "number" else _whole_range(job, unknown, present)
    goal = goal_of(problem, job, unknown, until)
    if symbol.many or (goal.equation and not values.continuous and symbol.kind != "number"):
        message = Text(f"{name} cannot be solved for in this way.", f"Το {name} δεν μπορεί να βρεθεί έτσι.")
        raise InputError(
            message,
            mend=Text(
                "Solve for a single value; for a choice, write the target with >= or <=.",
                "Επιλύστε για μία τιμή· για επιλογή από λίστα, γράψτε τον στόχο με >= ή <=.",
            ),
        )
    _refuse_other_givens(job, unknown)
    search = _Search(Outcomes(job, goal, unknown), values, present)
    found = search.among() if not values.continuous else search.roots() if goal.equation else search.limits()
    search.refuse_if_blind(job, unknown, bool(found.solutions or found.stretches))
    trace = None if found.value is None else _forward(job, unknown, goal, found.value, values)
    jumps = tuple((jump, search.left_side(jump.before), search.left_side(jump.after)) for jump in found.jumps)
    tried = values.items if not values.continuous else search.nearest() if found.value is None else ()
    return Solution(
        job, unknown, goal, values, found.value, found.solutions, found.stretches, jumps,
        tuple((x, search.judge(x), search.met(x)) for x in tried), found.limited_by, search.unchecked(),
        search.excused, trace,
    )  # fmt: skip


def _present(job: Job, unknown: Input) -> float | None:
    evaluator = job.evaluator()
    value = evaluator.record(unknown[1], evaluator.part_frame(job.keys_of(unknown[0])[0])).value
    return value if isinstance(value, float) else None


def _whole_range(job: Job, unknown: Input, present: float | None) -> Values:
    part, symbol = unknown
    given = job.givens[part].get(symbol)
    unit: Unit = unit_in(given, symbol) if given and given.typed is not None else symbol.unit
    if not symbol.plausible and not present:
        raise InputError(
            Text(f"Say where to look for {symbol.name}.", f"Δώστε το εύρος αναζήτησης του {symbol.name}."),
            mend=Text("Add a range: {name}=LOW..HIGH.", "Προσθέστε εύρος: {name}=ΑΠΟ..ΕΩΣ.").fill(name=symbol.name),
        )
    low, high = symbol.plausible or sorted(((present or 0) / _UNBOUNDED, (present or 0) * _UNBOUNDED))
    if symbol.whole:
        return read_values(symbol, f"{math.ceil(low)}..{math.floor(high)}")
    return Values((low, high), unit, continuous=True)


def _refuse_other_givens(job: Job, unknown: Input) -> None:
    """Givens that cannot be true together, whatever the unknown, are the user's slip and no lack of a solution."""
    givens = {part: {s: rule for s, rule in own.items() if (part, s) != unknown} for part, own in job.givens.items()}
    evaluator = job.evaluator()
    for part, own in givens.items():
        for impossible in job.rulebook.impossibilities([symbol.name for symbol in own]):
            record = evaluator.expression(impossible.condition, evaluator.part_frame(part))
            if record.value is True and not record.mask & evaluator.bit(unknown[1]):
                refuse_impossible(replace(job, givens=givens), evaluator)


def _forward(job: Job, unknown: Input, goal: Goal, value: Value, values: Values) -> Trace:
    part, symbol = unknown
    job = job.with_values({unknown: value})
    evaluator, rule = job.evaluator(), job.givens[part][symbol]
    rule.text, rule.typed = _FOUND, values.written.get(value, "")
    tasks = list(goal.tasks)
    if goal.equation and (record := evaluator.check(goal.equation.checks[0], evaluator.part_frame(goal.equation.part))):
        # A side that should be zero is left with its rounding, which no comparison takes as equal.
        tasks = [
            t for t in tasks if record.value or not (isinstance(t.what, Checklist) and t.what.checks[0] is record.rule)
        ]
    return calculate(replace(job, tasks=[Task(part, Wanted(symbol)), *job.tasks, *tasks]), evaluator)


class _Found(NamedTuple):
    value: Value | None
    solutions: tuple[Value, ...]
    stretches: tuple[Stretch, ...] = ()
    jumps: tuple[Jump, ...] = ()
    limited_by: tuple[Subject, ...] = ()


class _Search:
    def __init__(self, judge: Outcomes, values: Values, present: float | None) -> None:
        self.judge, self._values, self._present = judge, values, present
        items: Any = values.items
        self._whole_member = len(judge.goal.checks) > FEW_CHECKS
        near = [(present or 0) * share for share in (_NEAR if self._whole_member else (1,))]
        density = COARSE if self._whole_member else FINE
        self._points: list[Any] = scan(min(items), max(items), near, density) if values.continuous else list(items)
        self._costs: dict[Subject, int] = {}  # how many names each reads
        self._suspects: list[Subject] = []  # the checks that have ruled out some value, the quickest to work first
        # What is open at every value that could pass has nothing to do with the unknown. Nothing else may be open.
        passing = [judge(x) for x in self._points if self._could_pass(x)]
        self.excused = frozenset.intersection(*(each.open for each in passing)) if passing else frozenset[str]()
        if any(subject.name in self.excused for subject in judge.goal.strict):
            self.excused = frozenset()

    def _could_pass(self, x: Value) -> bool:
        if x not in self.judge.known and self._whole_member and self.judge.fails(x, self._suspects):
            return False
        outcome = self.judge(x)
        for check in outcome.unmet:
            record = self.judge.trial(x).of(check)
            self._costs[check] = max(self._costs.get(check, 0), record.mask.bit_count() if record else 0)
        self._suspects = sorted(self._costs, key=self._costs.__getitem__)
        return outcome.made and not outcome.unmet

    def met(self, x: Value) -> bool:
        passes = self._could_pass(x) and self.judge(x).open <= self.excused
        return passes and (not self.judge.goal.equation or self._closes(x))

    def left_side(self, x: float) -> float | None:
        return sides[0] if (sides := self.judge(x).sides) else None

    def _gap(self, x: Value) -> float | None:
        return sides[0] - sides[1] if (sides := self.judge(x).sides) else None

    def _excess(self, x: Value) -> float | None:
        return None if (ratio := self.judge(x).utilisation) is None else ratio - 1

    def _closes(self, x: Value) -> bool:
        if not (sides := self.judge(x).sides):
            return False
        if sides[1] or not isinstance(x, float) or not self._values.continuous:
            return equal(*sides)
        beside = self._gap(x + 1e-3 * (abs(x) or 1))
        return abs(sides[0]) <= 1e-7 * abs(beside or 0)

    def roots(self) -> _Found:
        closed, jumps = roots(closer(self._points, self._gap), self._gap, self._closes)
        closed = [stretch for stretch in closed if all(map(self.met, stretch))]
        ends = tuple(dict.fromkeys(x for stretch in closed for x in self._inner_ends(stretch)))
        value = min(ends, key=lambda x: abs(x - (self._present or 0)), default=None)
        return _Found(value, ends, tuple(s for s in closed if s.low != s.high), tuple(jumps))

    def _inner_ends(self, stretch: Stretch) -> list[float]:
        """The ends of a stretch that are not merely those of the search."""
        if stretch.low == stretch.high:
            return [stretch.low]
        ends = (x for x in stretch if x not in (self._points[0], self._points[-1]))
        return [tidy if self.met(tidy := float(f"{x:.8g}")) else x for x in ends]

    def limits(self) -> _Found:
        points = self._points
        if not self._whole_member or not any(map(self.met, points)):
            points = closer(points, self._excess)
        met, limits = [], dict[float, tuple[Subject, ...]]()
        for truth, group in groupby(range(len(points)), lambda place: self.met(points[place])):
            run, ends = list(group), []
            for place, side in ((run[0], -1), (run[-1], 1)) if truth else ():
                end, past = points[place], None
                if 0 <= place + side < len(points):
                    end, past = self._edge(end, points[place + side])
                ends.append(end)
                limits |= (
                    {end: self._limiting(past)} if past is not None and not self.judge.trial(past).objection else {}
                )
            met += [Stretch(*ends)] if truth else []
        value = self._preferred(limits)
        return _Found(value, tuple(limits), tuple(met), (), () if value is None else limits[value])

    def _unmet(self, x: Value) -> tuple[Subject, ...]:
        outcome = self.judge(x)
        return (*outcome.unmet, *(subject for subject, _ in outcome.lacks if subject.name not in self.excused))

    def _limiting(self, past: float) -> tuple[Subject, ...]:
        """Just past a limit, only checks that were at their limit there can fail."""
        nearest = min((x for x in self.judge.known if self.met(x)), key=lambda x: abs(x - past))  # type: ignore[operator]
        failing = (check for check in self.judge(nearest).at_limit if self.judge.fails(past, [check]))
        return tuple(failing) or self._unmet(past)

    def _edge(self, inside: float, outside: float) -> tuple[float, float]:
        """It is sought on the checks that fail outside, one at a time, and confirmed on the whole."""
        precision = _MEMBER_PRECISION if self._whole_member else _LIMIT_PRECISION
        end = past = outside
        while not self.met(end):
            failing = next((check for check in self._suspects if self.judge.fails(end, [check])), None)
            if failing is None or self.judge.trial(end).objection:
                return edge(self.met, inside, end, precision)
            holds, excess = partial(self.judge.passes, check=failing), partial(self.judge.excess, check=failing)
            end, past = limit(holds, excess, inside, end, precision)
            end = self._with_margin(end, past, failing)
        return end, past

    def _with_margin(self, end: float, outside: float, check: Subject) -> float:
        """The language lets a check pass by a hair of rounding. A solution should not need that hair."""
        steps = [end + math.copysign(end * 10.0**power, end - outside) for power in range(-9, -5)]
        inside = (x for x in (float(f"{end:.8g}"), *steps) if (self.judge.excess(x, check) or 0) <= 0)
        return next((x for x in inside if self.judge.passes(x, check)), end)

    def _preferred(self, limits: dict[float, tuple[Subject, ...]]) -> float | None:
        """The nearest mend of a present value that fails; otherwise the least, but positive if there is one."""
        present = self._present
        if present is not None and min(self._points) <= present <= max(self._points) and not self.met(present):
            return min(limits, key=lambda x: abs(x - present), default=None)
        # Where the givens merely cease to agree is no limit of the member.
        doubts = {x for x, by in limits.items() if by and all(check.of_givens for one in by for check in one.checks)}
        return min(limits, key=lambda x: (x in doubts, x <= 0, abs(x)), default=None)

    def among(self) -> _Found:
        items = self._points
        if isinstance(items[0], Bars | float):  # the least, or the lightest, first
            items = sorted(items, key=lambda x: x.area / (x.spacing or 1) if isinstance(x, Bars) else x)
        runs = [list(run) for met, run in groupby(range(len(items)), lambda at: self.met(items[at])) if met]
        if not runs:
            return _Found(None, ())
        numeric = isinstance(items[0], float) and not self.judge.goal.equation
        # Numbers that pass from the start and then fail, as spacings do, just meet the goal at the last that passes.
        falling = numeric and runs[0][0] == 0 and any(self._unmet(x) for x in items[runs[0][-1] + 1 :][:1])
        place = runs[0][-1] if falling else runs[0][0]
        past = items[place + 1 : place + 2] if falling else items[max(place - 1, 0) : place]
        solutions = dict.fromkeys((items[place], *(items[run[0]] for run in runs[1:])))
        return _Found(items[place], tuple(solutions), limited_by=self._unmet(past[0]) if past else ())

    def nearest(self) -> list[Value]:
        """The point that came nearest, and its neighbour if the search could go no further that way."""
        measure = self._gap if self.judge.goal.equation else self._excess
        near = [(abs(size), x) for x in list(self.judge.known) if (size := measure(x)) is not None]
        reasons = [x for x in self._points if self.judge(x).reason]
        if not near:
            return reasons[len(reasons) // 2 :][:1]
        best: Any = min(near, key=lambda pair: pair[0])[1]
        place = bisect_left(self._points, best)
        return list(dict.fromkeys([best, *(x for x in self._points[max(place - 1, 0) : place + 1] if x in reasons)]))

    def unchecked(self) -> tuple[Subject, ...]:
        lacking = (subject for outcome in self.judge.known.values() for subject, _ in outcome.lacks)
        return tuple(dict.fromkeys(subject for subject in lacking if subject.name in self.excused))

    def refuse_if_blind(self, job: Job, unknown: Input, found: bool) -> None:
        """Finding nothing means nothing where inputs are lacking, or where nothing reads the unknown."""
        outcomes, strict = self.judge.known.values(), self.judge.goal.strict
        made = any(outcome.made for outcome in outcomes)
        needed = [(c.part, lack) for outcome in outcomes for c, lack in outcome.lacks if c in strict or not made]
        if needed and not found:
            raise missing_inputs(job, needed)
        if made and not any(outcome.matters for outcome in outcomes):
            name = unknown[1].name
            raise InputError(
                Text(f"The target does not depend on {name}.", f"Ο στόχος δεν εξαρτάται από το {name}."),
                mend=Text(
                    "Solve for another input, or leave out a given that stands in its way.",
                    "Επιλύστε ως προς άλλο δεδομένο, ή αφαιρέστε το δεδομένο που το υποκαθιστά.",
                ),
                name=name,
            )
