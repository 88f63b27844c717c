"""The edges of the graph: each place where the definition of a name, or a check, reads another name."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..library.model import Clause, Definition, Guard, Ref, Rule, Symbol
from ..library.selection import Line, tiers
from ..syntax import nodes as n

# What a name is read for: in a formula, to choose a rule or a branch, in a `require`, or in `is given` and `is known`.
VALUE, CONDITION, VALIDITY, PRESENCE = "value", "condition", "validity", "presence"

Settled = Mapping[n.Expr, object]  # what is known of some conditions: True, False, or why neither


class Need(NamedTuple):
    """How a name is read."""

    role: str = VALUE
    clause: Clause | None = None
    rule: Rule | None = None
    conditions: tuple[tuple[n.Expr, bool], ...] = ()  # that lead here, each with the truth that it must have
    direct: bool = True  # nothing else decides it, and no `with`, `at`, `solve` or other part is between

    def is_possible(self, settled: Settled) -> bool:
        return not any(settled.get(condition) is (not truth) for condition, truth in self.conditions)

    def is_certain(self, settled: Settled) -> bool:
        return self.direct and all(settled.get(condition) is truth for condition, truth in self.conditions)

    def under(self, condition: n.Expr | None, truth: bool = True) -> "Need":
        return self._replace(conditions=(*self.conditions, (condition, truth))) if condition else self

    def only_if(self, certain: object) -> "Need":
        return self if certain else self._replace(direct=False)

    def to_choose(self) -> "Need":
        return self._replace(role=CONDITION) if self.role == VALUE else self


Needs = Iterator[tuple[Symbol, Need]]


def of_definition(definition: Definition) -> Needs:
    """In the order in which they are read."""
    yield from of_guards(definition.preconditions, Need())
    for place, tier in enumerate(tiers(definition)):
        for line in (*tier.rules, *tier.limits):
            yield from of_line(line, certain=not (place or definition.preconditions))
    yield from of_guards(definition.validity, Need(direct=False))


def of_line(line: Line, certain: bool = True) -> Needs:
    rule, rivals = line
    need = Need(VALUE, rule.clause, rule, direct=certain)
    if any(rival.when is None for rival in rivals):
        return
    for rival in rivals:
        yield from of_formula(rival.when, need._replace(clause=rival.clause, rule=rival).to_choose())
        need = need.under(rival.when, False)
    yield from of_formula(rule.when, need.to_choose())
    yield from of_guards(rule.guards, need.under(rule.when))
    yield from of_formula(rule.value, need.under(rule.when).only_if(not rule.guards))


def of_guards(guards: Sequence[Guard], need: Need) -> Needs:
    for place, guard in enumerate(guards):
        here = need._replace(role=VALIDITY, clause=guard.clause).only_if(place == 0)
        yield from of_formula(guard.when, here)
        yield from of_formula(guard.condition, here.under(guard.when))


def of_formula(formula: n.Expr | None, need: Need) -> Needs:
    pending = [(formula, need)]
    while pending:
        expr, need = pending.pop()
        if isinstance(expr, Ref):
            yield expr.symbol, need
        elif expr:
            pending += reversed(list(_parts(expr, need)))


def _parts(expr: n.Expr, need: Need) -> Iterator[tuple[n.Expr | None, Need]]:
    if isinstance(expr, n.Cases | n.Extreme):
        for term in expr.terms:
            yield term.condition, need.to_choose()
            yield term.value, need.under(term.condition)
            need = need.under(term.condition, False) if isinstance(expr, n.Cases) else need
    elif isinstance(expr, n.Logic):
        for operand in expr.operands:
            yield operand, need
            need = need.under(operand, expr.operator == "and")
    elif isinstance(expr, n.Available):
        yield expr.subject, need._replace(role=PRESENCE, direct=False)
    else:
        certain = not isinstance(expr, n.With | n.InPart | n.Solve | n.Table | n.Each | n.First | n.Integral)
        yield from ((child, need.only_if(certain)) for child in n.children(expr))
