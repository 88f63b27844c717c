"""The governing path: from a result, through the rule, branch, term and table row that won at each step.

Each formula is read once, for the names that its winning terms need. NetworkX says where those lead.
"""

from collections.abc import Hashable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import networkx as nx

from ..base.values import NoValue
from ..evaluation.evaluator import Evaluator
from ..evaluation.functions import governing
from ..evaluation.records import Record
from ..evaluation.tables import key_value, locate
from ..library.model import Check, Ref, Rule
from ..syntax import nodes as n
from ..trace.printer import included, taken
from .sites import Setting, Site

LONGEST_LIST = 16  # Longer lists sample a curve: which of their items is on which branch is no decision.


class Choice(NamedTuple):
    kind: str  # rule, branch, term, item, row, option
    taken: Hashable
    site: Site
    rule: Rule | None
    expr: n.Expr | None = None


class Place:
    """One formula as it was worked: a record's own, or one that a `with` binds.

    The keys of its choices and margins name the same decision in every trial of one job.
    """

    def __init__(self, site: Site, binding: n.Expr | None = None) -> None:
        self.site, self.binding = site, binding
        self.choices: dict[Hashable, Choice] = {}
        self.margins: dict[Hashable, float] = {}  # Each changes sign where a decision may change.


class Path:
    """All that governs one result or check, the outermost first."""

    def __init__(self, graph: "nx.DiGraph[Place]", start: Place) -> None:
        self._needed_by = nx.dfs_predecessors(graph, start)
        self.places = [start, *self._needed_by]
        self.choices: dict[Hashable, Choice] = {}
        self.margins: dict[Hashable, float] = {}
        for place in self.places:
            self.choices |= place.choices
            self.margins |= place.margins

    def routes(self) -> dict[Record, tuple[Record, ...]]:
        """Each record, with those that lead to it from the start."""
        leading: dict[Place, tuple[Record, ...]] = {self.places[0]: ()}
        for place, user in self._needed_by.items():
            leading[place] = leading[user] if user.binding else (*leading[user], user.site.record)
        routes: dict[Record, tuple[Record, ...]] = {}
        for place in (place for place in self.places if not place.binding):
            routes.setdefault(place.site.record, leading[place])
        return routes


class Paths:
    """The graph of what governs what in one evaluation. Only records that depend on a name in `mask` are in it."""

    def __init__(self, evaluator: Evaluator, mask: int = -1) -> None:
        self._evaluator, self._mask, self._top = evaluator, mask, Setting(evaluator.root)
        self._graph: nx.DiGraph[Place] = nx.DiGraph()
        self._places: dict[tuple[Record, Setting], Place] = {}
        self._unread: list[Place] = []

    def of(self, record: Record, part: str | None) -> Path:
        setting = self._top.of_part(self._evaluator, part)
        start = self._place(record, setting.home(record) if record.symbol else setting)
        self._unread += [] if start in self._graph else [start]
        self._graph.add_node(start)
        while self._unread:
            self._here = place = self._unread.pop()
            if place.binding:
                self._follow(place.binding, place.site)
            else:
                self._rule(place.site)
        return Path(self._graph, start)

    def _place(self, record: Record, home: Setting) -> Place:
        if (record, home) not in self._places:
            self._places[record, home] = Place(Site(self._evaluator, record, home))
        return self._places[record, home]

    def _need(self, record: Record, setting: Setting) -> None:
        home = setting.home(record)
        if record.symbol in home.bound:
            place = home.bound[record.symbol]
        else:  # Under a `with`, a record may depend on a name only through a value that is bound there.
            place = self._place(record, home) if record.mask & self._mask or home.bound else None
        if place:
            self._unread += [] if place in self._graph else [place]
            self._graph.add_edge(self._here, place)

    def _rule(self, site: Site) -> None:
        record, rule = site.record, site.record.rule
        for other in (rule, *record.candidates, *(other for pair in record.set_aside for other in pair)):
            self._condition(other.when if other else None, site)
        for guard in record.guards:
            self._condition(guard.condition, site)
        if rule is None or rule.typed is not None:
            return
        if not isinstance(record.value, NoValue):
            self._here.choices[site.setting.path, record.symbol] = Choice("rule", rule, site, rule)
            self._rivals([other.value for other in record.candidates], rule.value, site)
        if isinstance(rule, Check):
            self._condition(rule.value, site)
        self._follow(rule.value, site)

    def _choose(self, kind: str, chosen: Hashable, expr: n.Expr, site: Site) -> None:
        self._here.choices[site.setting.path, site.turn, expr] = Choice(kind, chosen, site, site.record.rule, expr)

    def _margin(self, key: Hashable, a: Any, b: Any, site: Site) -> None:
        if type(a) is float and type(b) is float:
            self._here.margins[site.setting.path, site.turn, key] = a - b

    def _rivals(self, exprs: Sequence[n.Expr], winner: n.Expr, site: Site) -> None:
        """Each pair is keyed in the order written, so that it is the same pair whichever of the two wins."""
        for pair in (pair for pair in combinations(exprs, 2) if winner in pair):
            self._margin(pair, site.value(pair[0]), site.value(pair[1]), site)

    def _condition(self, expr: n.Expr | None, site: Site) -> None:
        if isinstance(expr, n.Compare):
            self._margin(expr, site.value(expr.left), site.value(expr.right), site)
        elif isinstance(expr, n.Logic | n.Not):
            for operand in expr.operands if isinstance(expr, n.Logic) else (expr.operand,):
                self._condition(operand, site)
        elif isinstance(expr, Ref) and (read := site.record.reads.get(expr)) and read.rule:
            self._condition(read.rule.value, site._replace(record=read))

    def _follow(self, expr: n.Expr, site: Site) -> None:
        value = site.value(expr)
        if value is None or isinstance(expr, n.Literal):
            return
        if isinstance(expr, Ref):
            self._need(site.record.reads[expr], site.setting)
        elif isinstance(expr, n.Binary):
            self._follow(expr.left, site)
            self._follow(expr.right, site)
        elif isinstance(expr, n.With):
            inner, bindings = site.under(expr)
            inner.setting.bound = {symbol: Place(at, value) for symbol, (value, at) in bindings.items()}
            self._follow(expr.body, inner)
        elif isinstance(expr, n.InPart):
            self._follow(expr.body, site.in_part(expr))
        elif not isinstance(value, NoValue) and (method := getattr(self, f"_{type(expr).__name__}", None)):
            method(expr, site)
        else:
            for child in n.children(expr):
                self._condition(child, site)
                self._follow(child, site)

    # One method for each kind of node that decides or loops

    def _Cases(self, expr: n.Cases, site: Site) -> None:
        for term in expr.terms:
            self._condition(term.condition, site)
        if chosen := taken(expr, site.record):
            self._choose("branch", chosen, expr, site)
            self._follow(chosen.value, site)

    def _Extreme(self, expr: n.Extreme, site: Site) -> None:
        for term in expr.terms:
            self._condition(term.condition, site)
        terms = included(expr, site.record)
        values, whole = [site.value(term.value) for term in terms], site.value(expr)
        if type(whole) is not tuple:
            won = [terms[governing(expr.function, values)]]
            self._choose("term", won[0], expr, site)
            self._rivals([term.value for term in terms], won[0].value, site)
        else:
            columns = [[v[at] if type(v) is tuple else v for v in values] for at in range(len(whole))]
            won = [terms[governing(expr.function, column)] for column in columns]
            for at, column in enumerate(columns if len(columns) <= LONGEST_LIST else ()):
                self._choose("term", won[at], expr, turn := site.on_turn(at, {}))
                self._margin(expr, column[0], column[-1], turn)
        for term in dict.fromkeys(won):
            self._follow(term.value, site)

    def _Call(self, expr: n.Call, site: Site) -> None:
        items = site.value(expr.arguments[0])
        if expr.function in ("min", "max") and type(items) is tuple and len(items) <= LONGEST_LIST:
            self._choose("item", governing(expr.function, items), expr, site)
        for argument in expr.arguments:
            self._follow(argument, site)

    def _Table(self, expr: n.Table, site: Site) -> None:
        rows = []
        for keys, by in zip(expr.keys, expr.by, strict=True):
            rows.append(tuple(place for place, _ in locate(keys, site.value(by), expr.interpolated)))
            for key in keys if type(site.value(by)) is float else ():
                for place in range(len(key.tests)):
                    self._margin((key, place), site.value(by), key_value(key, place), site)
        self._choose("row", tuple(rows), expr, site)
        for inner in (*expr.by, *(cell for row in expr.cells for cell in row if cell)):
            self._follow(inner, site)

    def _Each(self, expr: n.Each, site: Site) -> None:
        for items in expr.lists:
            self._follow(items, site)
        if len(site.value(expr.lists[0])) > LONGEST_LIST:
            return self._outside_loop(site)
        for place, row in enumerate(zip(*map(site.value, expr.lists), strict=True)):
            turn = site.on_turn(place, dict(zip(expr.variables, row, strict=True)))
            if not expr.condition or turn.again(expr.condition).value(expr.condition) is True:
                self._follow(expr.body, turn.again(expr.body))
        return None

    def _Integral(self, expr: n.Integral, site: Site) -> None:
        self._follow(expr.low, site)
        self._follow(expr.high, site)
        self._outside_loop(site)

    def _outside_loop(self, site: Site) -> None:
        visible = set(site.setting.frame.chain())
        for read in site.record.quiet:
            if read.frame in visible:
                self._need(read, site.setting)

    def _Solve(self, expr: n.Solve, site: Site) -> None:
        assert isinstance(expr.unknown, Ref)
        inner = site.guessing(expr, site.value(expr))
        inner.setting.bound[expr.unknown.symbol] = None
        self._follow(expr.left, inner)
        self._follow(expr.right, inner)

    def _First(self, expr: n.First, site: Site) -> None:
        self._choose("option", site.value(expr.options).index(site.value(expr)), expr, site)
        self._condition(expr.condition, site)
        self._follow(expr.options, site)
