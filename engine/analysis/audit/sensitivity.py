"""How much each input moves each result."""

import math
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

from ...evaluation.records import Record
from ...governing.replay import Node
from ...governing.tape import Tape
from ...syntax import nodes as n
from ...verdict.checks import utilisation
from ..subjects import Subject, greatest_item, place_of, share
from .inputs import Knob, seed
from .probes import Probe
from .slopes import ON_EDGE, STEPPED, Slope, Slopes, combined

_NUDGE = 1e-6
_NEGLIGIBLE = 1e-9  # of an elasticity: what is left where an input cancels


class Sensitivity(NamedTuple):
    subject: Subject
    item: int | None  # of a list, the greatest is taken
    knob: Knob
    derivative: float | None  # None where there is none
    elasticity: float | None  # per cent of the result for one per cent of the input
    one_sided: bool = False  # a branch changes just here: this is the slope as the input rises, or else as it falls
    stepped: bool = False  # the input acts in steps too, which no derivative shows


class Gradient(NamedTuple):
    value: float
    item: int | None
    slope: Slope
    marks: set[Hashable]


class Gradients:
    """Of the subjects of one trial, by these knobs."""

    def __init__(self, trial: Probe, knobs: list[Knob]) -> None:
        givens = trial.job.givens
        places = [(givens[part][symbol], knob) for knob in knobs for part, symbol in (knob.given, *knob.twins)]
        self.tape = Tape(trial.evaluator, {rule: (knob.given[1], knob.whole) for rule, knob in places})
        seeds = {rule: seed([own for own in knobs if own.given == knob.given], knob.whole) for rule, knob in places}
        self._trial, self._knobs = trial, knobs
        self._slopes = Slopes({node: seeds[rule] for rule, node in self.tape.inputs.items()})

    def of(self, subject: Subject) -> Gradient | None:
        if (record := self._trial.of(subject)) is None:
            return None
        node = partial(self.tape.of, self._trial.evaluator_of(subject), record, place_of(subject, record))
        if subject.symbol is None:
            return _of_check(self._slopes, record, node)
        value: Any = record.value
        if subject.symbol.kind != "number" or not isinstance(value, float | tuple) or value == ():
            return None
        (slope,), marks = self._slopes.of([node()])
        if isinstance(value, float):
            return Gradient(value, None, slope or {}, marks)
        item = greatest_item(value) or 0
        return Gradient(value[item], item, (slope and slope[item]) or {}, marks)

    def sensitivities(self, subject: Subject) -> list[Sensitivity]:
        """Those that matter most come first."""
        if (base := self.of(subject)) is None:
            return []
        found = []
        for knob in self._knobs:
            rate, one_sided = base.slope.get(knob.name, 0.0), False
            if (ON_EDGE, knob.name) in base.marks:
                rate, one_sided = self._beside(subject, knob, base)
            stepped, scale = (STEPPED, knob.name) in base.marks, abs(knob.value) or knob.unit.factor
            if abs(rate) * scale <= _NEGLIGIBLE * abs(base.value):
                rate = 0.0
            if rate or stepped or one_sided:
                derivative = rate if math.isfinite(rate) else None
                elasticity = rate * knob.value / base.value if base.value and derivative is not None else None
                found.append(Sensitivity(subject, base.item, knob, derivative, elasticity, one_sided, stepped))
        return sorted(found, key=lambda entry: -round(abs(entry.elasticity or 0), 9))

    def _beside(self, subject: Subject, knob: Knob, base: Gradient) -> tuple[float, bool]:
        """The slope just beside a value that a clause singles out, such as zero, and whether the two sides differ."""
        low, high = knob.limits
        step = _NUDGE * (abs(knob.value) or knob.unit.factor)
        rates = []
        for x in (x for x in (knob.value + step, knob.value - step) if low <= x <= high):
            moved = knob._replace(whole=knob.at(x)[knob.given], value=x)
            near = Gradients(self._trial.changed(knob.at(x)), [moved]).of(subject)
            if near and abs(near.value - base.value) <= 1e3 * _NUDGE * abs(base.value or 1):
                rates.append(near.slope.get(knob.name, 0.0))
        negligible = 1e-4 * abs(base.value) * _NUDGE / step
        agree = len(rates) == 2 and math.isclose(*rates, rel_tol=1e-3, abs_tol=negligible)
        return (sum(rates) / 2, False) if agree else (rates[0] if rates else math.nan, True)


def _of_check(slopes: Slopes, record: Record, node: Callable[[n.Expr], Node]) -> Gradient | None:
    if record.rule is None or (ratio := share(record)) is None:
        return None
    comparisons = (expr for expr in n.walk(record.rule.value) if isinstance(expr, n.Compare))
    worst = next(expr for expr in comparisons if utilisation(expr, record) == ratio)
    sides = (worst.left, worst.right) if worst.operator[0] == "<" else (worst.right, worst.left)
    (demand, capacity), marks = slopes.of([node(side) for side in sides])
    size: Any = record.values[sides[1]]
    return Gradient(ratio, None, combined([(1 / size, demand), (-ratio / size, capacity)]), marks)
