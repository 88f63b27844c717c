"""The one translation of the language into SymPy: of a formula, of a check, and of all that defines a name.

Nothing is reordered or cancelled here, so `x / x` still has no value at zero, and the array code can be made from it.
`plain.py` turns the result into what a mathematician would write. No text is ever read as code.
"""

import math
from collections.abc import Sequence
from functools import cache
from itertools import combinations
from weakref import WeakKeyDictionary

import sympy
from sympy import Tuple, true

from ..base.text import Text
from ..base.values import MISSING, NO_PROVISION, NO_SOLUTION, NOT_APPLICABLE, OUT_OF_RANGE, NoValue
from ..library import selection
from ..library.functions import FUNCTIONS, ITEM_BY_ITEM
from ..library.model import Check, Definition, Guard, Ref, Rule, Symbol
from ..library.rulebook import Rulebook
from ..library.selection import Line, Tier
from ..syntax import nodes as n
from . import terms as t
from .terms import Expr, piecewise

RELATIONS = {"<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge, "=": sympy.Eq, "!=": sympy.Ne}
SIGNS = {relation: sign for sign, relation in RELATIONS.items()}
# The functions that SymPy has under a class of its own.
NATIVE = {name: getattr(sympy, row.form) for name, row in ITEM_BY_ITEM.items() if isinstance(row.form, str)}


def call(name: str, *arguments: Expr) -> Expr:
    """An operator, a comparison or a function, as its row of library/functions.py has it in SymPy."""
    if name in RELATIONS:
        return RELATIONS[name](*arguments, evaluate=False)
    arguments = tuple(sympy.Rational(each) if isinstance(each, float) else each for each in arguments)
    form = FUNCTIONS[name].form
    if isinstance(form, str):
        return getattr(sympy, form)(*arguments, evaluate=False)
    return form(call, *arguments) if form else t.builtin(name)(*arguments)


# Where the evaluator words a reason for the case in hand, the expression has only one of these.
IMPLAUSIBLE = NoValue(OUT_OF_RANGE, Text("Outside the plausible range", "Εκτός του εύλογου εύρους"))
NO_ROOT = NoValue(NO_SOLUTION, Text("The equation has no solution", "Η εξίσωση δεν έχει λύση"))
NO_RULE = NoValue(NOT_APPLICABLE, Text("No rule applies", "Καμία διάταξη δεν ισχύει"))
CONFLICT = NoValue("conflict", Text("Two rules both apply", "Δύο κανόνες ισχύουν ταυτόχρονα"))
NO_CASE = NoValue(NOT_APPLICABLE, selection.NO_CASE)
_NO_OPTION = NoValue(NO_SOLUTION, selection.NO_OPTION)
_NO_ENTRY = NoValue(OUT_OF_RANGE, Text("The table has no entry", "Ο πίνακας δεν έχει τιμή"))
_SILENT = NoValue(NO_PROVISION, Text("The code has no provision", "Ο κανονισμός δεν έχει διάταξη"))

_EXTREMES = {"min": t.Least, "max": t.Greatest}
_DEFINITIONS: WeakKeyDictionary[Definition, Expr] = WeakKeyDictionary()


def formula(expr: n.Expr | None, rule: Rule | Guard | None = None) -> Expr:
    """A formula or a condition; true for a condition that is left out. A refusal in it cites the clause of `rule`."""
    return _Translator(rule.clause.reference if rule and rule.clause else None).of(expr)


def definition(rulebook: Rulebook, symbol: Symbol) -> Expr:
    """The value of a name that is not given: by its rules and limits, or else its defaults, where they are valid."""
    said = rulebook.definition(symbol)
    if said not in _DEFINITIONS:
        value = _provided(_selected(symbol, said), said.preconditions)
        _DEFINITIONS[said] = valid(rulebook, symbol, _plausible(symbol, value) if symbol.asked else value)
    return _DEFINITIONS[said]


def check(rulebook: Rulebook, rule: Check) -> tuple[Expr, Expr]:
    """Where a check applies, and where it holds."""
    return applies(selection.line_of_check(rulebook, rule)), value_of(rule)


def applies(line: Line) -> Expr:
    condition, *rivals = (formula(rule.when, rule) for rule in (line.rule, *line.rivals))
    return t.Unless(condition, *rivals) if rivals else condition


def value_of(rule: Rule) -> Expr:
    return _provided(formula(rule.value, rule), rule.guards)


def given(symbol: Symbol, rule: Rule) -> Expr:
    """What a sheet gives by a formula must be as plausible as what it types."""
    return _plausible(symbol, formula(rule.value))


def valid(rulebook: Rulebook, symbol: Symbol, value: Expr) -> Expr:
    """A name's value, given or derived, under the `require`s that test it."""
    guards = rulebook.validity(symbol)
    return t.Checked(value, variable(symbol.name), *map(_guard, guards)) if guards else value


def _plausible(symbol: Symbol, value: Expr) -> Expr:
    if not symbol.plausible or symbol.kind != "number":
        return value
    own, (low, high) = variable(symbol.name), (t.Constant.of(end, symbol.unit) for end in symbol.plausible)
    tests = [call(">=", own, low), call("<=", own, high)]
    inside = t.AndThen(*(map(t.builtin("all"), tests) if symbol.many else tests))
    return t.Checked(value, own, Tuple(t.Absent.of(IMPLAUSIBLE), true, inside))


@cache
def variable(name: str) -> Expr:
    """The running name of a list, an integral or a choice."""
    return sympy.Dummy(name)


def _selected(symbol: Symbol, said: Definition) -> Expr:
    lacking = NoValue(MISSING, Text(""), None, frozenset({(symbol.name, "")}))
    why = {MISSING: lacking, NOT_APPLICABLE: NO_RULE, NO_PROVISION: _SILENT}[selection.unanswered(symbol, said)]
    value = unanswered = t.Absent.of(why)
    for tier in reversed(selection.tiers(said)):
        value = _tier(tier, value, unanswered)
    return value


def _tier(tier: Tier, otherwise: Expr, unanswered: Expr) -> Expr:
    rules, limits = ([Tuple(value_of(x.rule), applies(x)) for x in lines] for lines in (tier.rules, tier.limits))
    if not limits:
        return rules[0][0] if len(rules) == 1 and rules[0][1] is true else t.Only(otherwise, *rules)
    speaking = [Tuple(value, _speaks(line.rule, held)) for line, (value, held) in zip(tier.limits, limits, strict=True)]
    if speaking != limits and otherwise is not unanswered:
        otherwise = piecewise((unanswered, t.OrThen(*(held for _, held in limits))), (otherwise, true))
    clashes = [Tuple(t.Absent.of(CONFLICT), t.Unless(a[1], t.negation(b[1]))) for a, b in combinations(rules, 2)]
    return _EXTREMES[tier.tightest](otherwise, *rules, *speaking, *clashes)


def _speaks(limit: Rule, held: Expr) -> Expr:
    if not (conditions := selection.own_conditions(limit)):
        return held
    some_line = t.OrThen(*(formula(condition, limit) for condition in conditions))
    return t.AndThen(held, t.negation(t.Silent(some_line, *map(_guard, limit.guards))))


def _provided(value: Expr, guards: Sequence[Guard]) -> Expr:
    return t.Provided(value, *map(_guard, guards)) if guards else value


def _guard(guard: Guard) -> Expr:
    return Tuple(*(formula(each, guard) for each in (guard.refusal, guard.when, guard.condition)))


class _Translator:
    def __init__(self, clause: str | None) -> None:
        self._clause = clause

    def of(self, expr: n.Expr | None) -> Expr:
        return true if expr is None else getattr(self, f"_{type(expr).__name__}")(expr)

    def _Literal(self, expr: n.Literal) -> Expr:
        if isinstance(expr.value, float) and expr.unit.shown:
            return t.Constant.of(expr.value, expr.unit)
        return sympy.pi if expr.value == math.pi else t.from_value(expr.value)

    def _Var(self, expr: n.Var) -> Expr:
        return variable(expr.name)

    def _Ref(self, expr: Ref) -> Expr:
        return t.Quantity.of(expr.symbol)

    def _InPart(self, expr: n.InPart) -> Expr:
        assert isinstance(expr.body, Ref)
        return t.Quantity.of(expr.body.symbol, expr.part)

    def _Binary(self, expr: n.Binary | n.Compare) -> Expr:
        return call(expr.operator, self.of(expr.left), self.of(expr.right))

    _Compare = _Binary

    def _Negate(self, expr: n.Negate) -> Expr:
        return call("*", -1.0, self.of(expr.operand))

    def _Logic(self, expr: n.Logic) -> Expr:
        return (t.AndThen if expr.operator == "and" else t.OrThen)(*map(self.of, expr.operands))

    def _Not(self, expr: n.Not) -> Expr:
        return t.negation(self.of(expr.operand))

    def _IsOneOf(self, expr: n.IsOneOf) -> Expr:
        return t.OneOf(self.of(expr.subject), *map(t.Constant.of, expr.words))

    def _Available(self, expr: n.Available) -> Expr:
        subject = self.of(expr.subject)
        if expr.test == n.PRESENT:
            return t.OrThen(t.Given(subject), t.Known(subject))
        return (t.Given if expr.test == "given" else t.Known)(subject)

    def _Call(self, expr: n.Call) -> Expr:
        return call(expr.function, *map(self.of, expr.arguments))

    def _Cases(self, expr: n.Cases) -> Expr:
        lines = [(self.of(term.value), self.of(term.condition)) for term in expr.terms]
        return piecewise(*lines, *[(t.Absent.of(NO_CASE), true)] * (lines[-1][1] is not true))

    def _Extreme(self, expr: n.Extreme) -> Expr:
        lines = [Tuple(self.of(term.value), self.of(term.condition)) for term in expr.terms]
        return _EXTREMES[expr.function](t.Absent.of(NO_CASE), *lines)

    def _Table(self, expr: n.Table) -> Expr:
        by, outside = [self.of(subject) for subject in expr.by], t.Absent.of(_NO_ENTRY)
        rows = [[self.of(cell) if cell else outside for cell in row] for row in expr.cells]
        entries, beyond = [row[0] for row in rows], outside
        if len(by) > 1:
            entries = [self._looked_up(by[1], expr.keys[1], row, outside, expr.interpolated) for row in rows]
            beyond = self._looked_up(by[1], expr.keys[1], [outside] * len(rows[0]), outside, expr.interpolated)
        found = self._looked_up(by[0], expr.keys[0], entries, beyond, expr.interpolated)
        # The first line never holds: it has both subjects read before either is looked up.
        return piecewise((outside, t.OneOf(t.ListOf(*by))), (found, true)) if len(by) > 1 else found

    def _looked_up(self, by: Expr, keys: Sequence[n.Key], entries: list[Expr], beyond: Expr, between: bool) -> Expr:
        lines = []
        for band in selection.bands(keys, between):
            entry, *next_entry = (entries[place] for place in band.places)
            if next_entry:
                low, high = (self.of(point) for _, point in band.tests)
                share = call("/", call("-", by, low), call("-", high, low))
                entry = call("+", entry, call("*", share, call("-", next_entry[0], entry)))
            lines.append((entry, self._takes(by, band)))
        return piecewise(*lines, (beyond, true))

    def _takes(self, by: Expr, band: selection.Band) -> Expr:
        tests = []
        for operator, wanted in ((operator, self.of(literal)) for operator, literal in band.tests):
            if isinstance(value := t.to_value(wanted), bool):
                tests.append(by if value else t.negation(by))
            else:
                tests.append(t.OneOf(by, wanted) if isinstance(value, str) else call(operator, by, wanted))
        if not tests:  # It answers to any value, but there must be one.
            return t.negation(t.OneOf(by))
        return (t.OrThen if band.any_one else t.AndThen)(*tests)

    def _Refusal(self, expr: n.Refusal) -> Expr:
        return t.Absent.of(NoValue(expr.status, expr.reason, self._clause))

    def _InUnit(self, expr: n.InUnit) -> Expr:
        return call("/", self.of(expr.operand), t.Constant.of(expr.unit.factor, expr.unit))

    def _WithUnit(self, expr: n.WithUnit) -> Expr:
        return call("*", self.of(expr.operand), t.Constant.of(expr.unit.factor, expr.unit))

    def _ListOf(self, expr: n.ListOf) -> Expr:
        return t.ListOf(*map(self.of, expr.items))

    def _Each(self, expr: n.Each) -> Expr:
        over = [Tuple(variable(name), self.of(items)) for name, items in zip(expr.variables, expr.lists, strict=True)]
        return t.Each(self.of(expr.body), self.of(expr.condition), *over)

    def _Integral(self, expr: n.Integral) -> Expr:
        return t.over_range(
            sympy.Integral, self.of(expr.body), variable(expr.variable), self.of(expr.low), self.of(expr.high)
        )

    def _Solve(self, expr: n.Solve) -> Expr:
        equation = call("=", self.of(expr.left), self.of(expr.right))
        failure = t.Absent.of(NoValue(NO_SOLUTION, expr.failure, self._clause) if expr.failure else NO_ROOT)
        return t.Root(equation, self.of(expr.unknown), *map(self.of, expr.bounds), failure, t.from_value(expr.named))

    def _First(self, expr: n.First) -> Expr:
        failure = t.Absent.of(NoValue(NO_SOLUTION, expr.failure, self._clause) if expr.failure else _NO_OPTION)
        return t.First(variable(expr.variable), self.of(expr.options), self.of(expr.condition), failure)

    def _With(self, expr: n.With) -> Expr:
        return t.With(self.of(expr.body), *(Tuple(self.of(b.target), self.of(b.value)) for b in expr.bindings))
