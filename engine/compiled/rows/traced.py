"""What the traced evaluator finds for one row. It is the source of every status, reason and clause."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...base import limits
from ...base.errors import InputError, RhetraError, Source, within_the_stack
from ...base.text import Text
from ...base.values import MISSING, NoValue, Value, compare, equal
from ...evaluation.evaluator import Evaluator
from ...evaluation.records import Record
from ...evaluation.selection import implausible_item
from ...library.model import Check, Rule, Symbol
from ...problem.consistency import refuse_impossible
from ...problem.givens import read_given
from ...problem.job import Job
from ...syntax import nodes as n
from ...trace.model import Plain
from ...trace.printer import plain_value
from ...trace.steps import Derivation
from ...verdict.judge import judge
from ...verdict.model import Judgement
from ...verdict.ranking import BAD_INPUT, weight
from ..request import Input, Probe, Request
from .findings import REFUSED, Finding, Findings, Ruling, findings_of, lacking, ruling_of

_DIFFERS = Text(
    "{name} differs between the sheet's combinations, and a row has one value of it.",
    "Το {name} διαφέρει μεταξύ των συνδυασμών του φύλλου, ενώ κάθε γραμμή έχει μία τιμή του.",
)
_ROWS_INSTEAD = Text(
    "Ask for checks alone, or give each combination as a row.",
    "Ζητήστε μόνο ελέγχους, ή δώστε κάθε συνδυασμό ως γραμμή.",
)


@dataclass
class Spelt:
    """A number whose spelling has another reading."""

    value: float
    typed: str


Cell = Value | Spelt | RhetraError | None


def job_with(request: Request, cells: Sequence[Cell]) -> Job:
    """The job of one row. Raises if a cell cannot be meant."""
    job = request.job.with_values({})
    job.one_of_many = True
    for each, cell in zip(request.inputs, cells, strict=True):
        if isinstance(cell, RhetraError):
            raise cell
        if isinstance(cell, Spelt):
            job.set_given(each.part, each.symbol, _given(each, cell.value, cell.typed))
        elif cell is not None:
            job.set_given(each.part, each.symbol, _given(each, cell))
    return job


def _given(each: Input, cell: Value, typed: str = "") -> Rule:
    symbol, span = each.symbol, each.symbol.span._replace(source=Source("given", each.symbol.span.source.text))
    items = [_literal(each, item) for item in (cell if isinstance(cell, tuple) else (cell,))]
    literals = tuple(n.Literal(span, *item) for item in items)
    return Rule(span, "given", n.ListOf(span, literals) if symbol.many else literals[0], typed=typed)


def _literal(each: Input, item: Any) -> tuple[Any, ...]:
    symbol, unit = each.symbol, each.unit or each.symbol.unit
    if symbol.kind != "number":
        return (item,)
    value = float(item) * each.factor if abs(item) <= limits.MAGNITUDE else math.inf
    if not abs(value) <= limits.MAGNITUDE:
        read_given(symbol, item)  # For its error.
    digits = f"{value / unit.factor:.12g}"
    if implausible_item(symbol, value) is not None or (symbol.whole and not equal(value, round(value))):
        read_given(symbol, f"{digits} {unit.shown}")
    return value, digits, unit


class TracedRow:
    def __init__(self, request: Request, cells: Sequence[Cell]) -> None:
        self.request, self.error = request, None
        try:
            self.job = job_with(request, cells)
        except RhetraError as error:
            self.error = error.with_traceback(None)
            return
        try:
            refuse_impossible(self.job, self.evaluator)
        except InputError as error:
            self.error = error.with_traceback(None)

    @cached_property
    def evaluator(self) -> Evaluator:
        evaluator = self.job.evaluator()
        self.request.job.order = self.job.order  # The rows that follow need not resolve it again.
        return evaluator

    @cached_property
    def _judgement(self) -> Judgement:
        with within_the_stack():
            return judge(self.job, self.evaluator)

    @cached_property
    def ruling(self) -> Ruling:
        return REFUSED if self.error else ruling_of(self.request, self._judgement, self.evaluator)

    @within_the_stack()
    def probed(self, probe: Probe) -> Record | None:
        lender = self.request.lent.get(probe.what)
        evaluator = Evaluator(lender, self.job.givens) if lender else self.evaluator
        frame = evaluator.part_frame(probe.part)
        if isinstance(probe.what, Check):
            return evaluator.check(probe.what, frame)
        if isinstance(probe.what, Symbol):
            return evaluator.record(probe.what, frame)
        return evaluator.expression(probe.what, frame)

    def refusal(self) -> Finding:
        assert self.error
        return Finding(BAD_INPUT, self.error.message, error=self.error)

    def record(self, name: str) -> Record:
        part, symbol = self.request.results[name]
        record = self.probed(Probe(part, symbol))
        assert record
        columns = (each for row in self.job.combinations.get(part, ()) for each in (*row.cells, *row.feeds))
        if any(record.mask & self.evaluator.bit(each) for each in columns):
            raise InputError(_DIFFERS.fill(name=name), mend=_ROWS_INSTEAD, name=name)
        return record

    def value(self, name: str) -> Plain:
        return None if self.error else plain_value(self.record(name).value, self.request.results[name][1].unit)

    @within_the_stack()
    def result(self, name: str) -> Finding:
        if self.error:
            return self.refusal()
        record = self.record(name)
        if isinstance(record.value, NoValue) and record.value.status == MISSING:
            return lacking(MISSING, record.value)
        step = Derivation(self.evaluator).described(record)
        return Finding(step.status, step.reason, step.clause.reference if step.clause else None, step.governed_by)

    def check(self, name: str) -> tuple[Finding, float | None]:
        """The worst of the checks of one name, with its utilisation."""
        if self.error:
            return self.refusal(), None
        worst, *others = self._findings[name].values()
        for finding, share in others:
            higher = compare(">", *(-1.0 if each is None else each for each in (share, worst[1])))
            if (weight(finding.status), higher) > (weight(worst[0].status), False):
                worst = finding, share
        return worst

    @cached_property
    def _findings(self) -> Findings:
        return findings_of(self.request, self._judgement, self.evaluator)
