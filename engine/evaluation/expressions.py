"""Evaluates an expression as it is written, noting the value of each node for the trace."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import product
from math import prod
from operator import not_
from typing import Any

from ..base import limits
from ..base.errors import ConflictError, CycleError, LimitError, Span
from ..base.text import Text, joined
from ..base.values import NO_SOLUTION, NOT_APPLICABLE, OUT_OF_RANGE, NoValue, Outcome, compare, equal
from ..library.model import Clause, Ref, Rule
from ..library.selection import NO_CASE, NO_OPTION
from ..syntax import nodes as n
from .functions import ITEM_BY_ITEM, OF_LISTS, OPERATORS, Undefined, apply, common_length
from .numerics import Stopped, integrate, root_of
from .recorder import Recorder
from .records import OTHER_PART, Frame, Record, absence, is_missing, needed_anyway
from .tables import locate

_FORESIGHT_DEPTH = 4  # a rule that uses itself `with` other values would otherwise be tried without end

_UNDEFINED = Text("{formula} has no value: it holds {why}", "Το {formula} δεν έχει τιμή: περιέχει {why}")
_OUTSIDE = Text("The table has no entry for this {by}", "Ο πίνακας δεν έχει τιμή για αυτό το {by}")
_NO_ROOT = Text(
    "No value of {name} between {low} and {high} meets {equation}",
    "Καμία τιμή του {name} μεταξύ {low} και {high} δεν ικανοποιεί τη σχέση {equation}",
)
_UNSETTLED = Text("The integral does not converge", "Το ολοκλήρωμα δεν συγκλίνει")


class Working:
    """The evaluation of expressions for one record."""

    __slots__ = ("clause", "evaluator", "frame", "looping", "record", "variables")

    def __init__(self, evaluator: Recorder, record: Record, frame: Frame) -> None:
        self.evaluator, self.record, self.frame = evaluator, record, frame
        self.variables: dict[str, Any] = {}
        self.looping = False
        self.clause: Clause | None = None  # that a refusal cites

    def value(self, expr: n.Expr) -> Any:
        try:
            outcome = _METHODS[type(expr)](self, expr)
        except Undefined as undefined:
            outcome = self.refusal(OUT_OF_RANGE, _UNDEFINED.fill(formula=expr.span.text, why=undefined.reason))
        except LimitError as error:
            raise error.placed(expr.span) from None
        evaluator = self.evaluator
        evaluator.operations_left -= len(outcome) + 1 if type(outcome) is tuple else 1
        if evaluator.operations_left < 0:
            raise _too_long()
        if not self.looping:
            self.record.values[expr] = outcome
        return outcome

    def refusal(self, status: str, reason: Text) -> NoValue:
        return NoValue(status, reason, self.clause.reference if self.clause else None)

    def note_taken(self, span: Span) -> None:
        if self.evaluator.on_taken:
            self.evaluator.on_taken(span)

    def aside(self, frame: Frame | None = None) -> "Working":
        """For evaluating something that the trace will not show. Call `depend_on` afterwards."""
        aside = Working(self.evaluator, Record(None, self.frame), frame or self.frame)
        aside.variables, aside.clause = self.variables, self.clause
        return aside

    def depend_on(self, aside: "Working") -> None:
        self.record.mask |= aside.record.mask & ~(0 if aside.frame is self.frame else aside.frame.mask)

    def _applied(self, function: Callable[..., Any], operands: Sequence[n.Expr], item_by_item: bool = True) -> Outcome:
        values = [self.value(operand) for operand in operands]
        return absence(values) or apply(function, values, item_by_item)

    @contextmanager
    def _loop(self) -> Iterator[dict[str, Any]]:
        saved = self.variables, self.looping
        self.variables, self.looping = dict(self.variables), True
        try:
            yield self.variables
        finally:
            self.variables, self.looping = saved

    def _in_frame(self, frame: Frame, body: n.Expr) -> Any:
        outer_frame, outer_mask = self.frame, self.record.mask
        self.frame, self.record.mask = frame, 0
        outcome = self.value(body)
        self.frame, self.record.mask = outer_frame, outer_mask | (self.record.mask & ~frame.mask)
        return outcome

    # One method for each kind of node

    def _Literal(self, expr: n.Literal) -> Outcome:
        return expr.value

    def _Var(self, expr: n.Var) -> Any:
        return self.variables[expr.name]

    def _Ref(self, expr: Ref) -> Outcome:
        read = self.evaluator.record(expr.symbol, self.frame)
        self.record.mask |= read.mask
        if self.looping:
            self.record.quiet[read] = None
        else:
            self.record.reads[expr] = read
        return read.value

    def _Binary(self, expr: n.Binary) -> Outcome:
        a, b = values = self.value(expr.left), self.value(expr.right)
        # The commonest case, without the general way's cost.
        if type(a) is float is type(b):
            result: float = OPERATORS[expr.operator](a, b)
            if abs(result) <= limits.MAGNITUDE:
                return result
        return absence(values) or apply(OPERATORS[expr.operator], values)

    def _Negate(self, expr: n.Negate) -> Outcome:
        return self._applied(lambda x: 0.0 - x, (expr.operand,))

    def _Compare(self, expr: n.Compare) -> Outcome:
        a, b = values = self.value(expr.left), self.value(expr.right)
        if type(a) is float is type(b):
            return compare(expr.operator, a, b)
        return absence(values) or apply(partial(compare, expr.operator), values)

    def _Logic(self, expr: n.Logic) -> Any:
        decisive = expr.operator == "or"
        for operand in expr.operands:
            outcome = self.value(operand)
            if outcome is decisive or isinstance(outcome, NoValue):
                return outcome
        return not decisive

    def _Not(self, expr: n.Not) -> Outcome:
        truth = self.value(expr.operand)
        return not truth if type(truth) is bool else absence([truth]) or apply(not_, [truth])

    def _IsOneOf(self, expr: n.IsOneOf) -> Outcome:
        subject = self.value(expr.subject)
        return subject if isinstance(subject, NoValue) else subject in expr.words

    def _Available(self, expr: n.Available) -> Outcome:
        if isinstance(expr.subject, Ref):
            symbol, evaluator = expr.subject.symbol, self.evaluator
            self.record.mask |= evaluator.bit(symbol)
            if expr.test != "known" and ((given := evaluator.is_given(symbol, self.frame)) or expr.test == "given"):
                return given
            read = evaluator.record(symbol, self.frame)
            self.record.mask |= read.mask
            return not isinstance(read.value, NoValue)
        aside = self.aside()
        known = not isinstance(aside.value(expr.subject), NoValue)
        self.depend_on(aside)
        return known

    def _Call(self, expr: n.Call) -> Outcome:
        if expr.function in OF_LISTS:
            return self._applied(OF_LISTS[expr.function], expr.arguments, item_by_item=False)
        return self._applied(ITEM_BY_ITEM[expr.function], expr.arguments)

    def _Cases(self, expr: n.Cases) -> Any:
        for place, term in enumerate(expr.terms):
            holds = self.value(term.condition) if term.condition else True
            if isinstance(holds, NoValue) and is_missing(holds):
                return needed_anyway(holds, self.foresee([later.value for later in expr.terms[place:]]))
            if holds is True:
                self.note_taken(term.value.span)
                return self.value(term.value)
            if holds is not False:
                return holds
        return self.refusal(NOT_APPLICABLE, NO_CASE)

    def foresee(self, branches: Sequence[n.Expr]) -> list[Outcome]:
        """Try branches that may yet be taken, only to learn which inputs they would ask for."""
        outcomes = []
        for branch in branches if self.frame.depth < _FORESIGHT_DEPTH else ():
            aside = self.aside()
            try:
                outcomes.append(aside.value(branch))
            except (CycleError, ConflictError) as error:  # They mean nothing in a branch that may not be taken.
                outcomes.append(NoValue(NOT_APPLICABLE, error.message))
            self.depend_on(aside)
        return outcomes

    def _Extreme(self, expr: n.Extreme) -> Outcome:
        values, undecided = {}, []
        for term in expr.terms:
            holds = self.value(term.condition) if term.condition else True
            if holds is True:
                values[term] = self.value(term.value)
            elif holds is not False:
                undecided.append(holds)
        if absent := absence((*undecided, *values.values())):
            return absent
        if not values:
            return self.refusal(NOT_APPLICABLE, NO_CASE)

        def choose(*items: float) -> float:
            best = min(items) if expr.function == "min" else max(items)
            for term, item in zip(values, items, strict=True) if self.evaluator.on_taken else ():
                if equal(item, best):
                    self.note_taken(term.value.span)
            return best

        return apply(choose, list(values.values()))

    def _Table(self, expr: n.Table) -> Any:
        by = [self.value(subject) for subject in expr.by]
        if absent := absence(by):
            return absent
        ways = [locate(keys, value, expr.interpolated) for keys, value in zip(expr.keys, by, strict=True)]
        corners = list(product(*ways))
        cells = [expr.cells[corner[0][0]][corner[-1][0] if len(corner) > 1 else 0] for corner in corners]
        if not cells or None in cells:
            outside = [subject for subject, way in zip(expr.by, ways, strict=True) if not way] or expr.by
            return self.refusal(OUT_OF_RANGE, _OUTSIDE.fill(by=", ".join(subject.span.text for subject in outside)))
        values = [self.value(cell) for cell in cells if cell]
        if len(values) == 1:
            return values[0]
        weights = [prod(weight for _, weight in corner) for corner in corners]
        return absence(values) or sum(weight * value for weight, value in zip(weights, values, strict=True))

    def _Refusal(self, expr: n.Refusal) -> Outcome:
        return self.refusal(expr.status, expr.reason)

    def _InUnit(self, expr: n.InUnit) -> Outcome:
        return self._applied(lambda x: x / expr.unit.factor, (expr.operand,))

    def _WithUnit(self, expr: n.WithUnit) -> Outcome:
        return self._applied(lambda x: x * expr.unit.factor, (expr.operand,))

    def _ListOf(self, expr: n.ListOf) -> Outcome:
        return self._applied(lambda *items: items, expr.items, item_by_item=False)

    def _Each(self, expr: n.Each) -> Outcome:
        lists = [self.value(items) for items in expr.lists]
        if absent := absence(lists):
            return absent
        common_length(lists)
        values = []
        with self._loop() as variables:
            for items in zip(*lists, strict=True):
                variables.update(zip(expr.variables, items, strict=True))
                holds = self.value(expr.condition) if expr.condition else True
                if holds is not False:
                    values.append(self.value(expr.body) if holds is True else holds)
        return absence(values) or tuple(values)

    def _Integral(self, expr: n.Integral) -> Any:
        low, high = self.value(expr.low), self.value(expr.high)
        if absent := absence((low, high)):
            return absent
        with self._loop() as variables:

            def height(x: float) -> float:
                variables[expr.variable] = x
                return _number(self.value(expr.body))

            try:
                area = integrate(height, low, high)
            except Stopped as stopped:
                return stopped.args[0]
        return self.refusal(NO_SOLUTION, _UNSETTLED) if area is None else area

    def _Solve(self, expr: n.Solve) -> Any:
        assert isinstance(expr.unknown, Ref)
        unknown = expr.unknown.symbol
        search = self.aside()
        low, high = bounds = [search.value(end) for end in expr.bounds]
        self.depend_on(search)
        self.record.behind += () if self.looping else (search.record,)
        if absent := absence(bounds):
            return absent

        def sides(x: float) -> tuple[float, float]:
            frame = self.evaluator.trial_frame(self.frame, unknown, x, given=expr.named)
            aside = self.aside(frame)
            values = aside.value(expr.left), aside.value(expr.right)
            self.depend_on(aside)
            frame.forget()
            if stopped := absence(values):
                raise Stopped(stopped)
            return values

        try:
            root = root_of(sides, low, high)
        except Stopped as stopped:
            return stopped.args[0]
        if root is not None:
            return root
        equation = joined(" = ", (Text(side.span.text) for side in (expr.left, expr.right)))
        ends = [f"{end / unknown.unit.factor:.4g} {unknown.unit.shown}".strip() for end in bounds]
        reason = expr.failure or _NO_ROOT.fill(name=unknown.name, low=ends[0], high=ends[1], equation=equation)
        return self.refusal(NO_SOLUTION, reason)

    def _First(self, expr: n.First) -> Any:
        options = self.value(expr.options)
        if isinstance(options, NoValue):
            return options
        for option in options:
            with self._loop() as variables:
                variables[expr.variable] = option
                holds = self.value(expr.condition)
            if holds is True:  # Once more outside the loop, so that the trace shows why it passes.
                saved, self.variables = self.variables, self.variables | {expr.variable: option}
                self.value(expr.condition)
                self.variables = saved
                return option
            # An option with no solution does not pass. Any other lack of a value leaves the choice unknown.
            if isinstance(holds, NoValue) and (holds.status != NO_SOLUTION or option is options[-1]):
                return holds
        return self.refusal(NO_SOLUTION, expr.failure or NO_OPTION)

    def _With(self, expr: n.With) -> Any:
        bound = []
        for binding in expr.bindings:
            assert isinstance(binding.target, Ref)
            aside = self.aside()
            record = aside.record
            record.symbol, record.value = binding.target.symbol, aside.value(binding.value)
            record.rule = Rule(binding.target.span, "bound", binding.value)
            self.depend_on(aside)
            bound.append(record)
            if not self.looping:
                self.record.values[binding.target] = record.value
        return self._in_frame(self.evaluator.case_frame(self.frame, bound, expr.title), expr.body)

    def _InPart(self, expr: n.InPart) -> Any:
        self.record.mask |= OTHER_PART
        return self._in_frame(self.evaluator.part_frame(expr.part, self.frame), expr.body)


def _too_long() -> LimitError:
    return LimitError(
        Text(
            f"This calculation is over the limit of {limits.OPERATIONS:,} operations.",
            f"Ο υπολογισμός ξεπερνά το όριο των {limits.OPERATIONS} πράξεων.",
        )
    )


def _number(outcome: Any) -> float:
    if isinstance(outcome, NoValue):
        raise Stopped(outcome)
    return float(outcome)


_METHODS: dict[type[n.Expr], Callable[[Working, Any], Any]] = {
    kind: getattr(Working, f"_{kind.__name__}")
    for kind in n.Expr.__subclasses__()
    if hasattr(Working, f"_{kind.__name__}")
}
