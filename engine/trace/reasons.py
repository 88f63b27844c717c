"""Why a record has its value: the facts behind its branches, the candidates that competed, the rows of its table."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import Any

from ..base.text import Text
from ..base.units import ONE, Unit, plain
from ..base.values import NoValue, compare
from ..evaluation.functions import governing
from ..evaluation.records import Record
from ..evaluation.tables import key_value, locate
from ..library.model import Clause, Ref, Rule, Symbol
from ..syntax import nodes as n
from . import maths as m
from .model import Candidate, ClauseUse, Decision, Fact, TableRow, TableUse
from .printer import AVAILABILITY, FIGURES, MOST_FIGURES, Printer, included, shown, taken

_OPPOSITE = {"<": ">=", "<=": ">", "=": "!=", "!=": "=", ">=": "<", ">": "<="}
_LEFT_BY_ROUNDING = 1e-11
_ANY_OTHER, _TO, _OR = Text("otherwise", "αλλιώς"), Text("to", "έως"), Text("or", "ή")


def evaluated(expr: n.Expr, record: Record) -> Iterator[n.Expr]:
    """The nodes of `expr` that were evaluated, outermost first."""
    return filter(record.values.__contains__, n.walk(expr))


def spine(expr: n.Expr, record: Record) -> list[tuple[n.Expr, n.Term | None]]:
    """The nodes whose value is the value of `expr`, each with the term that it took."""
    term = None
    if type(expr) is n.Cases:
        term = taken(expr, record)
    elif type(expr) is n.Extreme and isinstance(record.values.get(expr), float):
        terms = included(expr, record)
        term = terms[governing(expr.function, _values(terms, record))]
    elif type(expr) is n.With or type(expr) is n.InPart:
        return [(expr, None), *spine(expr.body, record)]
    return [(expr, term), *spine(term.value, record)] if term else [(expr, None)]


@lru_cache(maxsize=256)  # Each name of a chain would otherwise follow the chain to its end.
def cancels(record: Record) -> bool:
    """Whether a value is only what rounding leaves of a sum that comes to nothing."""
    if not isinstance(record.value, float) or record.rule is None:
        return False
    last = spine(record.rule.value, record)[-1][0]
    if last in record.reads:
        return cancels(record.reads[last])
    terms: Any
    if isinstance(last, n.Binary) and last.operator in "+-":
        terms = (record.values.get(last.left), record.values.get(last.right))
    elif isinstance(last, n.Call) and last.function == "sum":
        terms = record.values.get(last.arguments[0], ())
    else:
        return False
    return any(isinstance(term, float) and abs(record.value) < _LEFT_BY_ROUNDING * abs(term) for term in terms)


def _values(terms: Sequence[n.Term], record: Record) -> list[float]:
    return [value for term in terms if isinstance(value := record.values[term.value], float)]


def citation(clause: Clause | None, label: str | None, limit: bool = False) -> str | None:
    """`EC2 (6.2a)`. A limit is one of many, so its clause is named too."""
    if clause is None or not (label and clause.code):
        return clause.reference if clause else label
    return f"{clause.code} {label}" + (f", {clause.number}" if limit and clause.number else "")


def comparison(printer: Printer, expr: n.Compare) -> m.Op | None:
    """Both sides as numbers, with the sign that is true of them and figures enough to show it."""
    left, right = printer.record.values.get(expr.left), printer.record.values.get(expr.right)
    if not isinstance(left, float) or not isinstance(right, float):
        return None
    operator = expr.operator if printer.record.values[expr] else _OPPOSITE[expr.operator]
    for figures in range(FIGURES, MOST_FIGURES + 1):
        a, b = shown(left, expr.unit, None, figures), shown(right, expr.unit, None, figures)
        if isinstance(a, m.Num) and isinstance(b, m.Num) and compare(operator, float(a.digits), float(b.digits)):
            break
    return m.Op(operator, a, b)


@lru_cache(maxsize=256)
def is_bookkeeping(record: Record) -> bool:
    """Marked `routine`, or a yes or no that only sums up what was given."""
    marked = record.symbol is not None and record.symbol.detail == "routine"
    derived = record.rule is not None and record.rule.kind in ("rule", "let") and isinstance(record.value, bool)
    return marked or (derived and all(map(is_bookkeeping, record.reads.values())))


def _is_routine(condition: n.Expr, record: Record) -> bool:
    """Whether a condition rests only on bookkeeping and on plain assumptions, which are listed anyway."""
    if n.Available in map(type, n.walk(condition)):
        return True
    reads = list(filter(None, map(record.reads.get, n.walk(condition))))
    return bool(reads) and all(map(_is_taken_as_read, reads))


def _is_taken_as_read(record: Record) -> bool:
    assumed = record.rule and record.rule.kind == "default" and isinstance(record.rule.value, n.Literal)
    return assumed or is_bookkeeping(record)


def facts_of(printer: Printer, condition: n.Expr, kind: str = "branch") -> list[Fact]:
    """What the evaluated parts of a condition turned out to be, each put as a true statement."""
    values = printer.record.values
    truth = values.get(condition)
    if not isinstance(truth, bool):
        return []
    if isinstance(condition, n.Logic):
        # An `or` that holds, or an `and` that fails, does so by its last evaluated operand alone.
        operands = [*filter(values.__contains__, condition.operands)]
        deciding = operands[-1:] if truth == (condition.operator == "or") else operands
        return [fact for operand in deciding for fact in facts_of(printer, operand, kind)]
    if isinstance(condition, n.Not):
        return facts_of(printer, condition.operand, kind)
    if isinstance(condition, n.Available):
        words = m.Words(AVAILABILITY[condition.test, truth])
        return [Fact(kind, m.Phrase((printer.formula(condition.subject), words)), None, True)]
    if isinstance(condition, n.Compare) and (numbers := comparison(printer, condition)):
        formula = m.Op(numbers.operator, printer.formula(condition.left), printer.formula(condition.right))
        evident = numbers.operator == "=" and isinstance(condition.right, n.Literal)
        return [Fact(kind, formula, None if evident else numbers, _is_routine(condition, printer.record))]
    subject = condition.subject if isinstance(condition, n.IsOneOf) else condition
    if isinstance(subject, Ref) and (read := printer.record.reads.get(subject)):
        return [_fact_of_name(kind, printer.symbol(subject.symbol, printer.step_of(read)), subject.symbol, read)]
    value = values[subject]
    assert not isinstance(value, NoValue)
    said = shown(value, ONE, subject.symbol if isinstance(subject, Ref) else None)
    return [Fact(kind, m.Op("=", printer.formula(subject), said), None, _is_routine(condition, printer.record))]


@lru_cache(maxsize=256)  # Most conditions ask after the same few choices.
def _fact_of_name(kind: str, written: m.Sym, symbol: Symbol, read: Record) -> Fact:
    assert not isinstance(read.value, NoValue)
    return Fact(kind, m.Op("=", written, shown(read.value, ONE, symbol)), None, _is_taken_as_read(read))


def facts(printer: Printer, rules: Sequence[Rule]) -> tuple[Fact, ...]:
    record, conditions = printer.record, []
    for rule in rules:
        conditions += [rule.when] if rule.when else []
        for expr in evaluated(rule.value, record):
            if type(expr) is n.Cases:
                conditions += [term.condition for term in expr.terms if term.condition]
            elif type(expr) is n.Extreme:
                conditions += [term.condition for term in included(expr, record) if term.condition]
            elif type(expr) is n.First:
                conditions.append(expr.condition)
    found = [fact for condition in conditions for fact in facts_of(printer, condition)]
    found += [fact for guard in record.guards for fact in facts_of(printer, guard.condition, "validity")]
    return tuple(dict.fromkeys(found))


def without_repeats(printer: Printer, expr: n.Expr, result: m.Math | None) -> tuple[m.Math | None, m.Math | None]:
    """The formula and its substitution, leaving out either where it only repeats its neighbour."""
    formula, substituted = printer.formula(expr), printer.substituted(expr)
    plain_number = isinstance(substituted, m.Num | m.Words) and isinstance(result, m.Num | m.Words)
    return (
        None if _alike(formula, result) else formula,
        None if substituted == formula or plain_number or _alike(substituted, result) else substituted,
    )


def _alike(a: m.Math, b: m.Math | None) -> bool:
    if isinstance(a, m.Num) and isinstance(b, m.Num):
        return float(a.digits) == float(b.digits) and (a.unit == b.unit or not float(a.digits))
    if isinstance(a, m.Row) and isinstance(b, m.Row):
        return len(a.items) == len(b.items) and all(map(_alike, a.items, b.items))
    return a == b


class Decisions:
    """The contests of one record: among its limits, and in each min and max of its formulas."""

    def __init__(self, printer: Printer, unit: Unit, use_of: Callable[[Clause], ClauseUse]) -> None:
        self.printer, self.record, self.unit, self.use_of = printer, printer.record, unit, use_of

    def all(self) -> Iterator[Decision]:
        record, rule = self.record, self.record.rule
        if rule is None or isinstance(record.value, NoValue):
            return
        merged: set[n.Expr] = set()
        if len(record.candidates) > 1:
            yield self._among_limits(merged)
        for source in record.candidates or [rule]:
            deciding = [expr for expr, _ in spine(source.value, record)] if source is rule else []
            for expr in evaluated(source.value, record):
                if type(expr) is n.Extreme and expr not in merged and isinstance(record.values[expr], float):
                    terms = included(expr, record)
                    listed = expr.listed and len(record.candidates) < 2
                    winner = governing(expr.function, _values(terms, record))
                    unit = self.unit if expr in deciding else expr.unit
                    candidates = tuple(self._candidate(source, t, unit, t is terms[winner]) for t in terms)
                    if len(terms) > 1:
                        yield Decision(expr.function, candidates, plain(unit).pint, listed, expr in deciding)

    def _among_limits(self, merged: set[n.Expr]) -> Decision:
        record, candidates = self.record, []
        function = "min" if any(rule.operator == "<=" for rule in record.candidates) else "max"
        for rule in record.candidates:
            expr, won = spine(rule.value, record)[0]
            if isinstance(expr, n.Extreme) and expr.listed and expr.function == function:
                merged.add(expr)
                for term in included(expr, record):
                    candidates.append(self._candidate(rule, term, self.unit, rule is record.rule and term is won))
            else:
                branch = won if isinstance(expr, n.Cases) and won else n.Term(rule.value)
                candidates.append(self._candidate(rule, branch, self.unit, rule is record.rule))
        return Decision(function, tuple(candidates), plain(self.unit).pint, listed=True, decisive=True)

    def _candidate(self, rule: Rule, term: n.Term, unit: Unit, governs: bool) -> Candidate:
        value, limit = self.record.values[term.value], rule.kind == "limit"
        assert isinstance(value, float)
        result, label = shown(value, unit), term.label or (rule.label if self.record.candidates else None)
        formula, substituted = without_repeats(self.printer, term.value, result)
        return Candidate(
            citation(rule.clause, label, limit),
            self.use_of(rule.clause) if rule.clause else None,
            label,
            term.text or (rule.text if limit else None),
            formula or result,
            substituted,
            result,
            value / plain(unit).factor,
            governs,
        )


def governed_by(record: Record) -> str | None:
    """The winning term or limit; None where nothing competed."""
    rule = record.rule
    if rule is None or isinstance(record.value, NoValue):
        return None
    path = spine(rule.value, record)
    last = path[-1][0]
    if record.candidates or any(isinstance(e, n.Extreme) and len(included(e, record)) > 1 for e, _ in path):
        label = next((term.label for _, term in reversed(path) if term and term.label), rule.label)
        return citation(rule.clause, label, rule.kind == "limit") or last.span.text
    return governed_by(record.reads[last]) if last in record.reads else None


def table_use(printer: Printer, expr: n.Table) -> TableUse | None:
    values = printer.record.values
    by = [value for subject in expr.by if not isinstance(value := values[subject], NoValue)]
    if len(by) < len(expr.by):
        return None
    symbols = [subject.symbol if isinstance(subject, Ref) else None for subject in expr.by]
    looked_up = tuple(
        m.Op("=", printer.formula(subject), shown(value, unit, symbol))
        for subject, value, unit, symbol in zip(expr.by, by, expr.units, symbols, strict=False)
    )
    rows = []
    ways = [locate(keys, value, expr.interpolated) for keys, value in zip(expr.keys, by, strict=True)]
    for corner in product(*ways):
        if cell := expr.cells[corner[0][0]][corner[-1][0] if len(corner) > 1 else 0]:
            keys = tuple(
                key_maths(printer, way[at], by) for way, (at, _), by in zip(expr.keys, corner, symbols, strict=True)
            )
            rows.append(TableRow(keys, printer.substituted(cell)))
    return TableUse(looked_up, tuple(rows))


def key_maths(printer: Printer, key: n.Key, by: Symbol | None) -> m.Math:
    values = [
        shown(word, ONE, by) if isinstance(word := key_value(key, place), str) else printer.formula(value)
        for place, (_, value) in enumerate(key.tests)
    ]
    if not values:
        return m.Words(_ANY_OTHER)
    if key.tests[0][0] != "=" and len(values) == 1:
        return m.Phrase((m.Words(Text({"<=": "≤", ">=": "≥"}.get(key.tests[0][0], key.tests[0][0]))), values[0]))
    between = m.Words(_OR if key.tests[0][0] == "=" else _TO)
    return values[0] if len(values) == 1 else m.Phrase(tuple(piece for v in values for piece in (between, v))[1:])
