"""What a job asks of the graph on every run. The answers are kept as plain names, so a warm run needs no NetworkX."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from itertools import count
from operator import and_
from typing import TYPE_CHECKING, TypeVar

from ..base.cache import cached, digest
from ..base.errors import RhetraError
from ..library.model import Rule, Symbol
from ..library.rulebook import Rulebook
from ..library.scope import Scope
from ..library.shipped import Shipped

if TYPE_CHECKING:
    from .network import Graph

Goals = Sequence[Symbol | Rule]
Givens = Sequence[Mapping[Symbol, Rule]]  # the sheet's, then each part's
Order = dict[Symbol | Rule, list[Symbol]]

Place = tuple[str, str, int]  # of a name or a check: what it is called, its file, and where it starts
T = TypeVar("T")

_MOST_KEPT = 12  # answers to one process. One that asks many has NetworkX at hand, and would only fill the cache.
_questions = count()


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

    # The key leaves out the values that are typed, so a sheet with other numbers has the same order.
    names = _kept(resolved, lambda: _key("order", rulebook, goals, _formulas(scope, givens), len(givens)))
    found = {name: scope.find(name) for name in set().union(*names)}
    return {goal: list(filter(None, map(found.get, each))) for goal, each in zip(goals, names, strict=True)}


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


class Reach:
    """What a changed input can touch, in one job and in those of its copies that it `covers`."""

    def __init__(self, rulebook: Rulebook, scope: Scope, goals: Callable[[], Goals], givens: Givens) -> None:
        self._rulebook, self._scope, self._goals, self._givens = rulebook, scope, goals, givens
        self._spared: dict[Symbol, frozenset[Place]] = {}

    @cached_property
    def _graph(self) -> "Graph":
        from .network import Graph

        return Graph(self._rulebook, [*self._goals(), *(x for own in self._givens for x in own)], self._givens)

    def covers(self, rulebook: Rulebook, givens: Givens) -> bool:
        """A value in the place of a rule only takes edges away. A new formula, or a given less, would add some."""
        if rulebook is not self._rulebook or len(givens) != len(self._givens):
            return False
        others = (own.items() - ours.items() for own, ours in zip(givens, self._givens, strict=True))
        return givens[0].keys() >= self._givens[0].keys() and all(x.typed is not None for own in others for _, x in own)

    def touched_by(self, changed: Iterable[Symbol]) -> Callable[[Symbol | Rule], bool]:
        """Tells whether any branch of a name or a check can read one of these. One that the graph lacks may."""
        spared = reduce(and_, map(self._spared_by, changed))
        return lambda vertex: _place(vertex) not in spared

    def _spared_by(self, symbol: Symbol) -> frozenset[Place]:
        def resolved() -> frozenset[Place]:
            try:
                return frozenset(map(_place, self._graph.network)) - set(map(_place, self._graph.touched_by(symbol)))
            except RhetraError:  # A faulty clause, in a branch that may never be taken.
                return frozenset()

        if symbol not in self._spared:
            owners = [symbol in own for own in self._givens]
            self._spared[symbol] = _kept(resolved, lambda: digest(self._key, repr((_place(symbol), owners))))
        return self._spared[symbol]

    @cached_property
    def _key(self) -> str:
        """Places in the sheet move with any edit, so its whole text counts."""
        goals, own = self._goals(), list(_own(self._scope, self._givens))
        spans = [x.span for x in goals if isinstance(x, Rule) and not x.clause] + [x.span for x, _ in own if x.local]
        spans += [rule.span for _, rule in own if rule and rule.typed is None]
        texts = {span.source.text: 0 for span in spans}
        names = [[x.name for x in own] for own in self._givens]
        return _key("touch", self._rulebook, goals, names, _formulas(self._scope, self._givens), texts)


def _place(vertex: Symbol | Rule) -> Place:
    return getattr(vertex, "name", ""), vertex.span.source.name, vertex.span.start


def _kept(resolved: Callable[[], T], key: Callable[[], str]) -> T:
    at_hand = next(_questions) >= _MOST_KEPT and "networkx" in sys.modules
    return resolved() if at_hand else cached("graph", key(), resolved)


def _formulas(scope: Scope, givens: Givens) -> list[tuple[str, object]]:
    return [(x.name, rule and rule.typed is None and rule.value.span.text) for x, rule in _own(scope, givens)]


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
