"""The graph, and every question of order and reach that it answers."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeVar

import networkx as nx

from ..library.model import Definition, Rule, Symbol
from ..library.rulebook import Rulebook
from ..library.selection import Line, line_of_check, tiers
from . import needs
from .needs import Need, Settled

T = TypeVar("T")
Vertex = Symbol | Rule  # a name, or a check
Edges = dict[Symbol, dict[str, list[Need]]]  # from one vertex, as NetworkX takes them


class Graph:
    """All that some results and checks can come to read, in any branch.

    An edge of `network` runs from a name or a check to a name that it needs. Its `needs` have the clause and the
    conditions of each place that reads it. `givens` are those of the sheet, then of each part. A name that the sheet
    gives needs only what its given formula reads. With `always`, the graph has only the edges that no value can avoid.
    """

    def __init__(
        self,
        rulebook: Rulebook,
        goals: Iterable[Vertex],
        givens: Sequence[Mapping[Symbol, Rule]] = ({},),
        always: bool = False,
    ) -> None:
        self.rulebook, self.goals, self._givens, self._always = rulebook, list(dict.fromkeys(goals)), givens, always
        self.network = grown(self.goals, self._edges)

    def _edges(self, vertex: Vertex) -> Edges:
        if isinstance(vertex, Rule):
            return _edges_of(line_of_check(self.rulebook, vertex), self._always)
        lines = [Line(own[vertex]) for own in self._givens if vertex in own]
        if not lines:
            return _edges_of(self.rulebook.definition(vertex), self._always)
        found = [need for line in lines for need in needs.of_line(line, certain=len(self._givens) == 1)]
        if vertex in self._givens[0]:
            found += needs.of_guards(self.rulebook.validity(vertex), Need(direct=False))
        else:
            found += needs.of_definition(self.rulebook.definition(vertex))
        return _gathered(found, self._always)

    def order(self, goal: Vertex | None = None) -> list[Vertex]:
        """Each after all that it needs, and otherwise as the formulas name them. A circle is cut where it closes."""
        return list(nx.dfs_postorder_nodes(self.network, goal))

    def cycles(self) -> list[list[tuple[Symbol, Rule | None]]]:
        """One circle from each knot of names that need each other whatever is given: each name, with its rule."""
        certain: nx.DiGraph[Symbol] = nx.DiGraph()
        for user, symbol, edge in self.network.edges(data=True):
            if isinstance(user, Symbol) and isinstance(symbol, Symbol):
                certain.add_edges_from(
                    (user, symbol, {"rule": need.rule}) for need in edge["needs"] if need.is_certain({})
                )
        knots = [certain.subgraph(knot) for knot in nx.strongly_connected_components(certain)]
        circles = [nx.find_cycle(knot, min(knot, key=lambda symbol: symbol.name)) for knot in knots if knot.size()]
        return [[(edge[0], certain.edges[edge[:2]]["rule"]) for edge in circle] for circle in circles]

    def reach(self) -> list[Symbol]:
        """The names among the goals, and all that they can read, nearest first."""
        return [each for each in _reached(self.network, self.goals) if isinstance(each, Symbol)]

    def to_ask(self, settled: Callable[[Vertex], Settled | None] = lambda vertex: {}) -> dict[Symbol, bool]:
        """The inputs that the goals wait for, in order of use, each with whether they cannot do without it.

        `settled` gives what the givens make of the conditions in a name's formulas, or None if it has its value.
        """

        def along(is_open: Callable[[Need, Settled], bool]) -> "nx.DiGraph[Vertex]":
            def onward(user: Vertex) -> list[Vertex]:
                if (truths := settled(user)) is None:
                    return []
                ways = self.network[user].items()
                return [symbol for symbol, edge in ways if any(is_open(need, truths) for need in edge["needs"])]

            return grown(self.goals, onward)

        certain = along(Need.is_certain)
        return {
            each: each in certain and not tiers(self.rulebook.definition(each))
            for each in nx.dfs_postorder_nodes(along(Need.is_possible))
            if isinstance(each, Symbol) and each.asked and each not in self._givens[0]
        }

    def touched_by(self, symbol: Symbol) -> set[Vertex]:
        """Itself, and every name and check that can read it."""
        return {symbol, *(nx.ancestors(self.network, symbol) if symbol in self.network else ())}


def reach_by(rules: Sequence[Rule], rules_of: Callable[[Symbol], Iterable[Rule]]) -> list[Symbol]:
    """The names that some rules can come to read, nearest first, if each name has only the rules that it is said to."""

    def read_by(user: Vertex) -> list[Symbol]:
        own = [user] if isinstance(user, Rule) else rules_of(user)
        return [symbol for rule in own for symbol, _ in needs.of_line(Line(rule))]

    starts: list[Vertex] = [*rules]
    return [each for each in _reached(grown(starts, read_by), starts) if isinstance(each, Symbol)]


def grown(starts: Iterable[T], onward: Callable[[T], Collection[T]]) -> "nx.DiGraph[T]":
    """The graph of all that these lead to. `onward` gives a list, or a mapping to the data of each edge."""
    found, pending = dict[T, Any](), list(starts)[::-1]
    while pending:
        if (each := pending.pop()) not in found:
            found[each] = onward(each)
            pending += found[each]
    return nx.DiGraph(found)


def _reached(network: "nx.DiGraph[T]", starts: Sequence[T]) -> list[T]:
    """Nearest first."""
    return [*starts, *(each for layer in list(nx.bfs_layers(network, starts))[1:] for each in layer)]


@lru_cache(maxsize=8192)  # The workbench makes a graph of the same clauses after each edit.
def _edges_of(said: Definition | Line, always: bool) -> Edges:
    return _gathered(needs.of_line(said) if isinstance(said, Line) else needs.of_definition(said), always)


def _gathered(found: Iterable[tuple[Symbol, Need]], always: bool) -> Edges:
    edges: Edges = {}
    for symbol, need in found:
        if not always or need.is_certain({}):
            edges.setdefault(symbol, {"needs": []})["needs"].append(need)
    return edges
