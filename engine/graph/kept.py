"""What a job asks of the graph on every run. The answers are kept as plain names, so a warm run needs no NetworkX."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from ..base.cache import cached, digest
from ..base.errors import RhetraError
from ..library.model import Rule, Symbol
from ..library.rulebook import Rulebook
from ..library.scope import Scope
from ..library.shipped import Shipped

Goals = Sequence[Symbol | Rule]
Givens = Sequence[Mapping[Symbol, Rule]]  # the sheet's, then each part's
Order = dict[Symbol | Rule, list[Symbol]]

_MOST_KEPT = 12  # orders of one process. One that works many jobs has NetworkX at hand, and would only fill the cache.
_jobs = count()


def order_of(rulebook: Rulebook, scope: Scope, goals: Goals, givens: Givens) -> Order:
    """For each result, and each check once it applies: the names that no branch avoids, each after those it needs.

    A clause's own `let`s are worked with the rule that names them.
    """

    def resolved() -> list[list[str]]:
        from .network import Graph

        starts = [Rule(goal.span, goal.kind, goal.value) if isinstance(goal, Rule) else goal for goal in goals]
        try:
            graph = Graph(rulebook, starts, givens, always=True)
        except RhetraError:  # A faulty clause is reported by the run, if the run comes to it.
            return [[] for _ in goals]
        circular = graph.cycles()
        needed = ([] if circular else graph.order(start)[:-1] for start in starts)
        return [[x.name for x in each if isinstance(x, Symbol) and scope.find(x.name) is x] for each in needed]

    if next(_jobs) >= _MOST_KEPT and "networkx" in sys.modules:
        names = resolved()
    else:  # The key leaves out the values that are typed, so a sheet with other numbers has the same order.
        formulas = [(x.name, rule and rule.typed is None and rule.value.span.text) for x, rule in _own(scope, givens)]
        names = cached("graph", _key("order", rulebook, goals, formulas, len(givens)), resolved)
    return {goal: list(filter(None, map(scope.find, each))) for goal, each in zip(goals, names, strict=True)}


def reach_of(rulebook: Rulebook, scope: Scope, goals: Goals, givens: Givens) -> dict[str, Symbol]:
    """The names that can be given, and that the goals can come to read in any branch or `impossible` can test."""
    scopes = (scope, *scope.parts.values())

    def resolved() -> list[tuple[int, str]]:
        from .network import Graph

        reached = Graph(rulebook, goals, givens).reach()
        reached += [x for each in rulebook.impossibilities([x.name for x in reached]) for x in each.symbols]
        homes = ((next((at for at, own in enumerate(scopes) if own.find(x.name) is x), None), x) for x in reached)
        return [(at, symbol.name) for at, symbol in homes if at is not None]

    spans = [*(goal.span for goal in goals), *((rule or x).span for x, rule in _own(scope, givens))]
    key = _key("reach", rulebook, goals, [[x.name for x in own] for own in givens], {x.source: 0 for x in spans})
    return {name: symbol for at, name in cached("graph", key, resolved) if (symbol := scopes[at].find(name))}


def _own(scope: Scope, givens: Givens) -> Iterator[tuple[Symbol, Rule | None]]:
    for each in (scope, *scope.parts.values()):
        yield from ((symbol, each.own_rule(symbol)) for symbol in each.own_symbols())
    for own in givens:
        yield from own.items()


def _key(question: str, rulebook: Rulebook, goals: Goals, *more: object) -> str:
    asked = [  # The fingerprint stands for the text of our own files.
        (source.name, (start, end) if isinstance(source, Shipped) else source.text[start:end])
        for source, start, end in (goal.span for goal in goals)
    ]
    return digest(question, rulebook.library.fingerprint, rulebook.name, repr((asked, more)))
