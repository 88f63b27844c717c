"""Spells out `optional` and `or else` as tests of presence, so that nothing after parsing need know of them."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from ..base.errors import LanguageError
from ..base.text import Text
from . import nodes as n
from . import statements as s

_WITH_PARTS = (n.Expr, n.Binding, s.Statement, s.Panel, s.Mark)
_NEVER_ABSENT = Text("What stands before `or else` is never absent.", "Ό,τι προηγείται του `or else` δεν λείπει ποτέ.")
_NAME_IT = Text(
    "Put a single name there, or list the input that may be absent after `optional`.",
    "Γράψτε εκεί ένα μόνο όνομα, ή δηλώστε με `optional` το δεδομένο που μπορεί να λείπει.",
)


def spelt_out(statements: tuple[s.Statement, ...], around: Collection[str] = ()) -> tuple[s.Statement, ...]:
    """`around` holds the optional names of the file that these statements stand in."""
    own = (name.name for line in statements if isinstance(line, s.Optional) for name in line.names)
    return tuple(map(_Speller({*around, *own}).statement, statements))


class _Speller:
    def __init__(self, optional: set[str]) -> None:
        self.optional = optional
        self._words = {"else", "optional", *optional}  # What has none of these is left as it is.

    def statement(self, line: s.Statement) -> s.Statement:
        if isinstance(line, s.Declaration):  # Its span is only its name.
            line.default, line.plausible = self.formula((line.default, line.plausible))
            return line
        if not self._concerns(line):
            return line
        match line:
            case s.ClauseText() | s.ObligationText() | s.ChoiceText() | s.Part() | s.Under():
                return replace(line, statements=spelt_out(line.statements, self.optional))
            case s.Layout() | s.LayoutPart():  # A given is given whatever is absent, so `optional` does not reach it.
                return replace(line, statements=spelt_out(line.statements))
            case s.RuleLine():
                named = [] if line.kind == "let" else self._named(line.value, but=[line.target])
                return replace(line, value=self.formula(line.value), when=self._when(line.when, named))
            case s.CheckLine():
                named = self._named(line.condition)
                return replace(line, condition=self.formula(line.condition), when=self._when(line.when, named))
            case s.Require():
                named = self._named(line.condition, but=line.targets)
                return replace(line, condition=self.formula(line.condition), when=self._when(line.when, named))
            case s.Applies():
                return replace(line, condition=self.condition(line.condition))
            case s.Excuse() | s.MetBy() | s.Filing():
                return replace(line, when=self._when(line.when, []))
        spelt: s.Statement = self.formula(line)
        return spelt

    def condition(self, expr: n.Expr) -> n.Expr:
        if isinstance(expr, n.Logic):
            return replace(expr, operands=tuple(map(self.condition, expr.operands)))
        if isinstance(expr, n.Not):
            return replace(expr, operand=self.condition(expr.operand))
        if isinstance(expr, n.Available) and expr.test == n.PRESENT:
            named = [expr.subject] if isinstance(expr.subject, n.Name) else self._named(expr.subject)
            if not named:
                raise LanguageError(_NEVER_ABSENT, expr.subject.span, _NAME_IT)
            return _all_of([_present(name, expr) for name in named])
        return _all_of([*(_present(name, expr) for name in self._named(expr)), self.formula(expr)])

    def formula(self, value: Any) -> Any:
        """A copy in which every condition is spelt out, and every line names what it needs."""
        if type(value) is tuple:
            return tuple(map(self.formula, value))
        if not isinstance(value, _WITH_PARTS) or (isinstance(value, n.Expr) and not self._concerns(value)):
            return value
        if isinstance(value, n.Cases | n.Extreme):
            return replace(value, terms=tuple(self._term(term, value) for term in value.terms))
        fields = {name: self.formula(field) for name, field in vars(value).items()}
        if isinstance(value, n.Each) and value.condition:
            fields["condition"] = self.condition(value.condition)
        if isinstance(value, s.Mark):
            fields["when"] = self._when(value.when, self._named(value.x) + self._named(value.y))
        return type(value)(**fields)

    def _concerns(self, written: n.Expr | s.Statement) -> bool:
        source, start, end = written.span
        return any(map(source.text[start:end].__contains__, self._words))

    def _term(self, term: n.Term, within: n.Cases | n.Extreme) -> n.Term:
        last_resort = isinstance(within, n.Cases) and term.condition is None
        tested = isinstance(term.condition, n.Available) and term.condition.test == n.PRESENT
        named = [] if last_resort or tested else self._named(term.value)
        return replace(term, value=self.formula(term.value), condition=self._when(term.condition, named))

    def _when(self, condition: n.Expr | None, named: list[n.Name]) -> n.Expr | None:
        conditions = [*(_present(name, name) for name in named), *([self.condition(condition)] if condition else [])]
        return _all_of(conditions) if conditions else None

    def _named(self, expr: n.Expr, but: Collection[n.Name] = ()) -> list[n.Name]:
        """The optional names without which this very formula has no value."""
        if not self._concerns(expr):
            return []
        found = {name.name: name for name in _needed(expr) if name.name in self.optional and not name.part}
        return [name for name in found.values() if all(name.name != other.name for other in but)]


def _needed(expr: n.Expr) -> Iterator[n.Name]:
    if isinstance(expr, n.Name):
        yield expr
    elif isinstance(expr, n.With):
        bound = {binding.target.span.text for binding in expr.bindings}
        yield from (name for name in _needed(expr.body) if name.name not in bound)
        yield from (name for binding in expr.bindings for name in _needed(binding.value))
    elif not isinstance(expr, n.Available | n.Cases | n.Extreme):
        unknown = expr.unknown.span.text if isinstance(expr, n.Solve) and expr.unknown else None
        for inner in expr.by if isinstance(expr, n.Table) else n.children(expr):
            yield from (name for name in _needed(inner) if name.name != unknown)


def _present(name: n.Name, within: n.Expr) -> n.Expr:
    return n.Available(within.span, replace(name), n.PRESENT)


def _all_of(conditions: list[n.Expr]) -> n.Expr:
    return conditions[0] if len(conditions) == 1 else n.Logic(conditions[-1].span, "and", tuple(conditions))
