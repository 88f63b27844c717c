"""The traced evaluator: works names and checks in the graph's order, and a branch only when it is taken."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from ..base.errors import ConflictError, CycleError
from ..base.values import NoValue, Outcome
from ..graph.kept import Reach
from ..library.model import Check, Rule, Symbol
from ..library.selection import line_of_check
from ..syntax import nodes as n
from .expressions import Working
from .recorder import Recorder
from .records import Frame, Record
from .selection import applying, derive, plausible, tested, value_of


class Evaluator(Recorder):
    # For each result and check of the job, the names that it cannot do without, each after those that it needs.
    order: Mapping[Symbol | Rule, Sequence[Symbol]] = {}
    reach: Reach | None = None  # the job's graph, which says what other givens would touch

    def expression(self, expr: n.Expr, frame: Frame | None = None) -> Record:
        record = Record(None, frame or self.root)
        record.value = Working(self, record, record.frame).value(expr)
        return record

    def check(self, check: Check, frame: Frame | None = None) -> Record | None:
        """The verdict of a check, as True or False; None if the check does not apply."""
        frame = frame or self.root
        if not (record := frame.checks.get(check)):
            working = Working(self, record := Record(None, frame), frame)
            undecided: list[tuple[Rule, NoValue]] = []
            applies = applying(working, [line_of_check(self.rulebook, check)], undecided)
            if applies:
                self._work_in_order(check, frame)
            if applies or undecided:
                record.rule, record.value = check, undecided[0][1] if undecided else value_of(working, check)
                working.note_taken(check.span)
            frame.checks[check] = record
        return record if record.rule else None

    def _work_in_order(self, goal: Symbol | Rule, frame: Frame) -> None:
        if not self._working and goal in self.order and not any(at.bound for at in frame.chain()):
            with suppress(CycleError, ConflictError):  # The goal meets them too, and tells them from its own side.
                for symbol in self.order[goal]:
                    self.record(symbol, frame)

    def _evaluate(self, symbol: Symbol, frame: Frame) -> Record:
        if not self._working:
            self._work_in_order(symbol, frame)
        return super()._evaluate(symbol, frame)

    def _value(self, symbol: Symbol, record: Record) -> Outcome:
        working, giver = Working(self, record, record.frame), record.frame.giver_of(symbol)
        if giver is None:
            definition = self.rulebook.definition(symbol)
            outcome, validity = derive(working, symbol, definition), definition.validity
        else:
            outcome, validity = _as_given(working, symbol, giver), self.rulebook.validity(symbol)
        if not validity or isinstance(outcome, NoValue):
            return outcome
        working.variables = {symbol.name: outcome}
        return tested(working, validity) or outcome


def _as_given(working: Working, symbol: Symbol, giver: Frame) -> Outcome:
    record = working.record
    if bound := giver.bound.get(symbol):
        record.rule = bound.rule
        record.values, record.reads, record.quiet = dict(bound.values), dict(bound.reads), dict(bound.quiet)
        return bound.value
    record.rule = giver.givens[symbol]
    return plausible(working, symbol, working.value(record.rule.value))
