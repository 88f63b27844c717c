"""Binds every name in an expression and checks its dimensions, before anything is evaluated."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Protocol

from ..base import limits
from ..base.errors import DimensionError, LanguageError, Span
from ..base.notation import too_large
from ..base.text import Text
from ..base.units import PURE, combined
from ..base.values import Bars
from ..syntax import nodes as n
from .model import Ref, Symbol
from .signatures import result_type
from .symbols import match_option, option_named
from .types import ANY, BARS, NUMBER, TRUTH, Type, common, mismatch, type_of, unexpected, wrong_kind

Typed = tuple[n.Expr, Type]
CONSTANTS: dict[str, float | bool] = {"pi": math.pi, "true": True, "yes": True, "false": False, "no": False}
_QUANTITY = Type("number", None)
_TESTED = Text("What is tested", "Ό,τι ελέγχεται")
_OPERATIONS = {
    "+": Text("add", "στην πρόσθεση"),
    "-": Text("subtract", "στην αφαίρεση"),
    "min": Text("take the least of", "στο ελάχιστο"),
    "max": Text("take the greatest of", "στο μέγιστο"),
}


class Names(Protocol):
    """What a `Scope` tells."""

    title: Text | None
    repeated: dict[str, list[str]]

    def find(self, name: str) -> Symbol | None: ...
    def symbol(self, name: n.Name) -> Symbol: ...
    def part(self, name: n.Name) -> "Names": ...
    def case(self, name: str, at: Span) -> tuple[Text, tuple[n.Binding, ...]]: ...


class Resolver:
    """Resolves the expressions of one statement. `owner` is the name it defines, if any."""

    def __init__(self, scope: Names, owner: Symbol | None = None, variables: dict[str, Type] | None = None) -> None:
        self.scope, self.owner, self.variables = scope, owner, variables or {}

    def typed(self, expr: n.Expr, hint: Type | None = None) -> Typed:
        """`hint` is the type that the place calls for, by which a bare word is read."""
        method: Callable[[Any, Type | None], Typed] = getattr(self, f"_{type(expr).__name__}")
        return method(expr, hint)

    def expect(self, expr: n.Expr, wanted: Type, subject: str | Text) -> n.Expr:
        resolved, found = self._fitted(self.typed(expr, wanted), wanted)
        if wanted.many and not found.many and found.kind != "any":
            resolved, found = n.ListOf(expr.span, (resolved,)), found._replace(many=True)
        if common(wanted, found) is None or found.many > wanted.many:
            raise unexpected(subject, wanted, found, expr.span)
        return resolved

    def condition(self, expr: n.Expr) -> n.Expr:
        return self.expect(expr, TRUTH, _TESTED)

    def bindings(self, bindings: Sequence[n.Binding]) -> tuple[n.Binding, ...]:
        resolved: dict[Symbol, n.Binding] = {}
        for binding in bindings:
            target = self._target(binding.target)
            if target.symbol in resolved:
                raise LanguageError(
                    Text(f"{target.symbol.name} is given two values.", f"Το {target.symbol.name} παίρνει δύο τιμές."),
                    target.span,
                    Text("Remove one.", "Αφαιρέστε τη μία."),
                )
            resolved[target.symbol] = n.Binding(
                target, self.expect(binding.value, type_of(target.symbol), target.symbol.name)
            )
        return tuple(resolved.values())

    def _target(self, name: n.Expr) -> Ref:
        assert isinstance(name, n.Name)
        return Ref(name.span, self.scope.symbol(name))

    def _fitted(self, typed: Typed, wanted: Type) -> Typed:
        """Bars stand for their area, or area per length, where a number is wanted."""
        expr, found = typed
        if found.kind != "bars" or wanted.kind != "number":
            return typed
        area = self._call("area", [typed], expr.span)
        spaced = isinstance(expr, n.Literal) and isinstance(expr.value, Bars) and expr.value.spacing is not None
        if spaced or (wanted.unit is not None and "/" in wanted.unit.shown):
            spacing = self._call("spacing", [typed], expr.span)
            return n.Binary(expr.span, "/", area[0], spacing[0]), spacing[1]
        return area

    def _number(self, expr: n.Expr) -> Typed:
        typed = self.typed(expr)
        resolved, found = self._fitted(typed, _QUANTITY) if isinstance(typed[0], n.Literal) else typed
        if found.kind not in ("number", "any"):
            raise wrong_kind(Text("A number is needed here", "Εδώ χρειάζεται αριθμός"), found, expr.span)
        return resolved, found

    def _alike(self, what: Text, items: Sequence[Typed], mix_lists: bool = True) -> Type:
        kind, first = ANY, items[0][0].span
        for expr, found in items:
            merged = common(kind, found)
            if merged is None or not (mix_lists or kind.many == found.many or "any" in (kind.kind, found.kind)):
                raise mismatch(what, (first, kind), (expr.span, found))
            kind = merged
        return kind

    def _within(self, variables: dict[str, Type]) -> "Resolver":
        return Resolver(self.scope, self.owner, self.variables | variables)

    def _items(self, expr: n.Expr) -> Typed:
        resolved, found = self.typed(expr)
        if not found.many:
            raise wrong_kind(Text("A list is needed here", "Εδώ χρειάζεται λίστα"), found, expr.span)
        return resolved, found.item

    def _single(self, typed: Typed) -> Typed:
        if typed[1].many:
            raise unexpected(Text("This", "Αυτό"), typed[1].item, typed[1], typed[0].span)
        return typed

    # One method for each kind of node

    def _Literal(self, expr: n.Literal, hint: Type | None) -> Typed:
        if isinstance(expr.value, Bars):
            return expr, BARS
        if hint and hint.words:
            return n.Literal(expr.span, option_named(hint.words, expr.span.text, expr.span)), hint.item
        if expr.value == 0 and not expr.unit.shown:
            return expr, _QUANTITY
        return expr, Type("number", expr.unit.dimension, unit=expr.unit if expr.unit.shown else None)

    def _Name(self, expr: n.Name, hint: Type | None) -> Typed:
        if expr.part in self.scope.repeated:
            kind = self._single(self.typed(replace(expr, part=None)))[1]
            copies = (self.typed(replace(expr, part=part))[0] for part in self.scope.repeated[expr.part])
            return n.ListOf(expr.span, tuple(copies)), kind._replace(many=True)
        if expr.part:
            symbol = self.scope.part(expr).symbol(replace(expr, part=None))
            return n.InPart(expr.span, Ref(expr.span, symbol), expr.part, self.scope.part(expr).title), type_of(symbol)
        if expr.name in self.variables:
            return n.Var(expr.span, expr.name, self.variables[expr.name].shown_in), self.variables[expr.name]
        if hint and hint.words:
            named = self.scope.find(expr.name)
            if not (named and named.kind == "word") or match_option(hint.words, expr.name):
                return n.Literal(expr.span, option_named(hint.words, expr.name, expr.span)), hint.item
        if expr.name in CONSTANTS:
            return n.Literal(expr.span, CONSTANTS[expr.name], expr.name), NUMBER if expr.name == "pi" else TRUTH
        symbol = self.scope.symbol(expr)
        return Ref(expr.span, symbol), type_of(symbol)

    def _Binary(self, expr: n.Binary, hint: Type | None) -> Typed:
        if expr.operator == "+" and is_bar_sum(expr):
            return _added_bars(expr), BARS
        (left, a), (right, b) = operands = self._number(expr.left), self._number(expr.right)
        resolved, many = n.Binary(expr.span, expr.operator, left, right), a.many or b.many
        constant(resolved)  # refuses 9^9^9^9 before anything works on it
        if expr.operator in "+-":
            return resolved, self._alike(_OPERATIONS[expr.operator], operands)
        if expr.operator == "^":
            return resolved, self._power(resolved, a, b)._replace(many=many)
        if a.dimension is None or b.dimension is None:
            return resolved, Type("number", None, many)
        unit = a.unit if b.dimension == PURE else b.unit if a.dimension == PURE and expr.operator == "*" else None
        dimension = combined(a.dimension, b.dimension, 1 if expr.operator == "*" else -1)
        return resolved, Type("number", dimension, many, None if dimension == PURE else unit)

    def _power(self, expr: n.Binary, base: Type, exponent: Type) -> Type:
        if common(NUMBER, exponent) is None:
            raise unexpected(Text("An exponent", "Ο εκθέτης"), NUMBER, exponent, expr.right.span)
        if base.dimension is None or base.dimension == PURE:
            return NUMBER
        power = constant(expr.right)
        if power is None:
            message = Text(
                "Only a fixed number can be the exponent of {base}.",
                "Όταν η βάση είναι {base}, ο εκθέτης πρέπει να είναι σταθερός αριθμός.",
            ).fill(base=base.described())
            raise DimensionError(
                message,
                expr.span,
                Text("Take the bare number first, as in x[MPa]^n.", "Πάρτε πρώτα την αριθμητική τιμή, όπως x[MPa]^n."),
            )
        return Type("number", combined(PURE, base.dimension, power))

    def _Negate(self, expr: n.Negate, hint: Type | None) -> Typed:
        operand, found = self._number(expr.operand)
        return n.Negate(expr.span, operand), found

    def _Compare(self, expr: n.Compare, hint: Type | None) -> Typed:
        named = isinstance(expr.left, n.Name) and expr.operator in ("=", "!=")
        if named and self.typed(expr.left)[1].kind in ("word", "truth"):
            test = self._IsOneOf(n.IsOneOf(expr.span, expr.left, (expr.right.span.text,)), None)
            return test if expr.operator == "=" else (n.Not(expr.span, test[0]), test[1])
        sides = [self._number(expr.left), self._number(expr.right)]
        kind = self._alike(Text("compare", "στη σύγκριση"), sides)
        unit = next((found.shown_in for side, found in sides if isinstance(side, Ref | n.Var)), kind.shown_in)
        return n.Compare(expr.span, expr.operator, sides[0][0], sides[1][0], unit), Type("truth", many=kind.many)

    def _Logic(self, expr: n.Logic, hint: Type | None) -> Typed:
        return n.Logic(expr.span, expr.operator, tuple(map(self.condition, expr.operands))), TRUTH

    def _Not(self, expr: n.Not, hint: Type | None) -> Typed:
        return n.Not(expr.span, self.condition(expr.operand)), TRUTH

    def _IsOneOf(self, expr: n.IsOneOf, hint: Type | None) -> Typed:
        subject, found = self._single(self.typed(expr.subject))
        if found.kind == "truth" and len(expr.words) == 1 and isinstance(CONSTANTS.get(expr.words[0]), bool):
            return subject if CONSTANTS[expr.words[0]] else n.Not(expr.span, subject), TRUTH
        if not found.words:
            need = Text("`is` tests a choice", "Το `is` ελέγχει επιλογή")
            raise wrong_kind(need, found, subject.span, Text("Use =.", "Χρησιμοποιήστε =."))
        words = tuple(option_named(found.words, word, expr.span) for word in expr.words)
        return n.IsOneOf(expr.span, subject, words), TRUTH

    def _Available(self, expr: n.Available, hint: Type | None) -> Typed:
        subject = self.typed(expr.subject)[0]
        if expr.test != "known" and not isinstance(subject, Ref):
            raise LanguageError(Text("Only a name can be given.", "Το `is given` ελέγχει μόνο όνομα."), subject.span)
        return n.Available(expr.span, subject, expr.test), TRUTH

    def _Call(self, expr: n.Call, hint: Type | None) -> Typed:
        return self._call(expr.function, [self.typed(argument) for argument in expr.arguments], expr.span)

    def _call(self, function: str, arguments: Sequence[Typed], span: Span) -> Typed:
        kind = result_type(function, [(argument.span, found) for argument, found in arguments], span)
        return n.Call(span, function, tuple(argument for argument, _ in arguments), kind.shown_in), kind

    def _terms(self, terms: Sequence[n.Term], values: Sequence[Typed]) -> tuple[n.Term, ...]:
        return tuple(
            n.Term(value, term.condition and self.condition(term.condition), term.label, term.text)
            for term, (value, _) in zip(terms, values, strict=True)
        )

    def _Cases(self, expr: n.Cases, hint: Type | None) -> Typed:
        values = [self._fitted(self.typed(term.value, hint), hint or ANY) for term in expr.terms]
        resolved = n.Cases(expr.span, self._terms(expr.terms, values))
        return resolved, self._alike(Text("choose between", "στις περιπτώσεις"), values, False)

    def _Extreme(self, expr: n.Extreme, hint: Type | None) -> Typed:
        values = [self._number(term.value) for term in expr.terms]
        kind = self._alike(_OPERATIONS[expr.function], values)
        unit = hint.shown_in if hint and common(hint, kind) else kind.shown_in
        return n.Extreme(expr.span, expr.function, self._terms(expr.terms, values), expr.listed, unit), kind

    def _Table(self, expr: n.Table, hint: Type | None) -> Typed:
        by = [self._single(self.typed(subject)) for subject in expr.by]
        keys = tuple(tuple(self._key(key, kind) for key in way) for way, (_, kind) in zip(expr.keys, by, strict=True))
        rows = [[cell and self._fitted(self.typed(cell, hint), hint or ANY) for cell in row] for row in expr.cells]
        filled = [cell for row in rows for cell in row if cell]
        kind = self._alike(Text("tabulate", "στον πίνακα"), filled or [(expr, ANY)], False)
        if expr.interpolated:
            _check_interpolation(expr, keys, [found for _, found in by], kind)
        cells = tuple(tuple(cell[0] if cell else None for cell in row) for row in rows)
        units = (*(found.shown_in for _, found in by), kind.shown_in)
        return n.Table(expr.span, tuple(subject for subject, _ in by), keys, cells, expr.interpolated, units), kind

    def _key(self, key: n.Key, kind: Type) -> n.Key:
        subject = Text("A key of this table", "Κάθε κλειδί του πίνακα")
        tests = tuple((operator, self.expect(value, kind, subject)) for operator, value in key.tests)
        for operator, value in tests:
            if not isinstance(value, n.Literal) or (operator != "=" and kind.kind != "number"):
                raise LanguageError(
                    Text(
                        "The key of a table is a plain value, or a band of numbers.",
                        "Το κλειδί ενός πίνακα πρέπει να είναι απλή τιμή ή διάστημα αριθμών.",
                    ),
                    value.span,
                )
        return n.Key(key.span, tests)

    def _Refusal(self, expr: n.Refusal, hint: Type | None) -> Typed:
        return expr, ANY

    def _InUnit(self, expr: n.InUnit, hint: Type | None) -> Typed:
        operand, found = self._number(expr.operand)
        if common(wanted := Type("number", expr.unit.dimension), found) is None:
            raise unexpected(
                Text(f"What is taken in {expr.unit.shown}", f"Ό,τι εκφράζεται σε {expr.unit.shown}"),
                wanted,
                found,
                operand.span,
            )
        return n.InUnit(expr.span, operand, expr.unit), NUMBER._replace(many=found.many)

    def _WithUnit(self, expr: n.WithUnit, hint: Type | None) -> Typed:
        operand, found = self._number(expr.operand)
        if common(NUMBER, found) is None:
            raise unexpected(
                Text(f"What is given the unit {expr.unit.shown}", f"Ό,τι παίρνει τη μονάδα {expr.unit.shown}"),
                NUMBER,
                found,
                operand.span,
            )
        return n.WithUnit(expr.span, operand, expr.unit), Type("number", expr.unit.dimension, found.many, expr.unit)

    def _ListOf(self, expr: n.ListOf, hint: Type | None) -> Typed:
        items = [self._single(self._fitted(self.typed(item, hint), hint or ANY)) for item in expr.items]
        kind = self._alike(Text("list", "στη λίστα"), items)
        return n.ListOf(expr.span, tuple(item for item, _ in items)), kind._replace(many=True)

    def _Each(self, expr: n.Each, hint: Type | None) -> Typed:
        lists = [self._items(items) for items in expr.lists]
        inner = self._within({name: kind for name, (_, kind) in zip(expr.variables, lists, strict=True)})
        body, kind = self._single(inner.typed(expr.body, hint and hint.item))
        condition = expr.condition and inner.condition(expr.condition)
        resolved = n.Each(expr.span, body, expr.variables, tuple(items for items, _ in lists), condition, kind.shown_in)
        return resolved, kind._replace(many=True)

    def bounds(self, ends: Sequence[n.Expr]) -> tuple[tuple[n.Expr, ...], Type]:
        typed = [self._single(self._number(end)) for end in ends]
        return tuple(end for end, _ in typed), self._alike(Text("range between", "στα άκρα του διαστήματος"), typed)

    def _Integral(self, expr: n.Integral, hint: Type | None) -> Typed:
        (low, high), along = self.bounds((expr.low, expr.high))
        body, kind = self._single(self._within({expr.variable: along})._number(expr.body))
        dimension = kind.dimension and along.dimension and combined(kind.dimension, along.dimension)
        return n.Integral(expr.span, body, expr.variable, low, high), Type("number", dimension)

    def _Solve(self, expr: n.Solve, hint: Type | None) -> Typed:
        unknown = self._target(expr.unknown) if expr.unknown else self.owner and Ref(expr.span, self.owner)
        if not unknown or unknown.symbol.kind != "number" or unknown.symbol.many:
            raise LanguageError(
                Text("`solve` finds one number.", "Το `solve` βρίσκει έναν αριθμό."),
                expr.span,
                Text("Name the unknown after `for`.", "Γράψτε τον άγνωστο μετά το `for`."),
            )
        kind, symbol = type_of(unknown.symbol), unknown.symbol
        subject = Text(f"A bound of {symbol.name}", f"Κάθε όριο του {symbol.name}")
        bounds = tuple(self.expect(end, kind, subject) for end in expr.bounds)
        if not bounds and not symbol.plausible:
            raise LanguageError(
                Text(f"Say where to look for {symbol.name}.", f"Λείπει το διάστημα όπου αναζητείται το {symbol.name}."),
                expr.span,
                Text("Add `between … and …`.", "Προσθέστε `between … and …`."),
            )
        bounds = bounds or tuple(
            n.Literal(expr.span, end, f"{end / symbol.unit.factor:g}", symbol.unit) for end in symbol.plausible or ()
        )
        sides = [self._single(self._number(side)) for side in (expr.left, expr.right)]
        unit = self._alike(Text("equate", "στην εξίσωση"), sides).shown_in
        return n.Solve(
            expr.span, sides[0][0], sides[1][0], unknown, bounds, expr.failure, unit, bool(expr.unknown)
        ), kind

    def _First(self, expr: n.First, hint: Type | None) -> Typed:
        options, kind = self._items(expr.options)
        condition = self._within({expr.variable: kind}).condition(expr.condition)
        return n.First(expr.span, expr.variable, options, condition, expr.failure, kind.shown_in), kind

    def _With(self, expr: n.With, hint: Type | None) -> Typed:
        return self._under(expr, n.With(expr.span, expr.body, self.bindings(expr.bindings)), hint)

    def _AtCase(self, expr: n.AtCase, hint: Type | None) -> Typed:
        title, bindings = self.scope.case(expr.case, expr.span)
        return self._under(expr, n.With(expr.span, expr.body, bindings, title), hint)

    def _under(self, expr: n.With | n.AtCase, resolved: n.With, hint: Type | None) -> Typed:
        resolved.body, kind = self.typed(expr.body, hint)
        if any(isinstance(inner, n.InPart) for inner in n.walk(resolved.body)):
            message = Text(
                "The result of another part cannot be worked again with other values.",
                "Το αποτέλεσμα άλλου τμήματος δεν υπολογίζεται ξανά με άλλες τιμές.",
            )
            raise LanguageError(
                message,
                expr.span,
                Text(
                    "Write the `with` or `at` inside that part.", "Γράψτε το `with` ή το `at` μέσα σε εκείνο το τμήμα."
                ),
            )
        return resolved, kind


def constant(expr: n.Expr) -> float | None:
    """The value of arithmetic on plain numbers; None if it holds anything else, or has no value."""
    if isinstance(expr, n.Literal):
        return expr.value if isinstance(expr.value, float) else None
    if isinstance(expr, n.Negate):
        return None if (value := constant(expr.operand)) is None else -value
    if not isinstance(expr, n.Binary) or (b := constant(expr.right)) is None or (a := constant(expr.left)) is None:
        return None
    try:
        value = math.pow(a, b) if expr.operator == "^" else a / b if expr.operator == "/" else None
    except OverflowError:
        value = math.inf
    except (ValueError, ZeroDivisionError):
        return None
    value = {"+": a + b, "-": a - b, "*": a * b}[expr.operator] if value is None else value
    if abs(value) > limits.MAGNITUDE:
        raise too_large().placed(expr.span)
    return value


def is_bar_sum(expr: n.Expr) -> bool:
    if isinstance(expr, n.Binary):
        return expr.operator == "+" and is_bar_sum(expr.right) and is_bar_sum(expr.left)
    return isinstance(expr, n.Literal) and isinstance(expr.value, Bars)


def _added_bars(expr: n.Expr) -> n.Literal:
    groups = [inner.value for inner in n.walk(expr) if isinstance(inner, n.Literal) and isinstance(inner.value, Bars)]
    try:
        return n.Literal(expr.span, sum(groups[1:], groups[0]))
    except ValueError as error:
        raise LanguageError(
            Text(
                f"These cannot be added: {error}.", "Οι ράβδοι προστίθενται μόνο αν έχουν ίδια απόσταση και ίδιο βάθος."
            ),
            expr.span,
            Text("Add their areas.", "Προσθέστε τα εμβαδά τους."),
        ) from None


def _check_interpolation(expr: n.Table, keys: Sequence[Sequence[n.Key]], by: Sequence[Type], cells: Type) -> None:
    ways = [way for way, kind in zip(keys, by, strict=True) if kind.kind == "number"]
    if not ways or cells.kind != "number" or cells.many:
        raise LanguageError(
            Text(
                "Only a table of numbers, by a number, can be interpolated.",
                "Παρεμβολή γίνεται μόνο σε πίνακα με αριθμητικές τιμές και αριθμητικά κλειδιά.",
            ),
            expr.span,
        )
    for way in ways:
        previous = -math.inf
        for key in way:
            value = constant(key.tests[0][1]) if [operator for operator, _ in key.tests] == ["="] else None
            if value is None or value <= previous:
                raise LanguageError(
                    Text(
                        "The keys of an interpolated table are single numbers that rise.",
                        "Σε πίνακα με παρεμβολή, τα κλειδιά πρέπει να είναι απλοί αριθμοί σε αύξουσα σειρά.",
                    ),
                    key.span,
                )
            previous = value
