"""Writes a finished evaluation down as the plain operations of replay.py, from which slopes are taken too."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial, reduce
from itertools import count, product
from operator import or_
from typing import Any

from ..base.values import NoValue, Value, compare, equal
from ..evaluation.evaluator import Evaluator
from ..evaluation.functions import OPERATORS, PRIMITIVES, apply
from ..evaluation.numerics import gauss_legendre
from ..evaluation.records import OTHER_PART, Record
from ..evaluation.tables import key_value, locate
from ..library.model import Ref, Rule, Symbol
from ..syntax import nodes as n
from ..trace.printer import included, taken
from . import replay as r
from .path import LONGEST_LIST
from .replay import Node
from .sites import Setting, Site

_INTEGRAL_PIECES, _INTEGRAL_POINTS = 6, 10


class Tape:
    """Grows as it is asked for records. All that does not depend on one of its inputs is a constant."""

    def __init__(self, evaluator: Evaluator, inputs: Mapping[Rule, tuple[Symbol, Value]]) -> None:
        self._bits = (1 << place for place in count())
        self.inputs = {rule: Node(value, mask=next(self._bits)) for rule, (_, value) in inputs.items()}
        self.contests: dict[tuple[Evaluator, Hashable], r.Applied] = {}  # by the keys of a path's choices
        # A record may depend on an input if its mask has one of these bits.
        self._names = {self.inputs[rule]: OTHER_PART | evaluator.bit(symbol) for rule, (symbol, _) in inputs.items()}
        self._mask = reduce(or_, self._names.values(), 0)
        self._tops: dict[Evaluator, Setting] = {}
        self._known: dict[tuple[Record, Setting], Node] = {}

    def of(self, evaluator: Evaluator, record: Record, part: str | None, expr: n.Expr | None = None) -> Node:
        """A record, or one expression in it."""
        top = self._tops.get(evaluator) or self._tops.setdefault(evaluator, Setting(evaluator.root))
        site = Site(evaluator, record, top.of_part(evaluator, part))
        return self._node(expr, site) if expr else self._record(record, site)

    def _record(self, record: Record, user: Site) -> Node:
        home = user.setting.home(record) if record.symbol else user.setting
        if (record, home) not in self._known:
            constant = not record.mask & self._mask and not any(at.bound for at in home.chain())
            node = Node(record.value) if constant else self._worked(Site(user.evaluator, record, home))
            self._known[record, home] = node
        return self._known[record, home]

    def _worked(self, site: Site) -> Node:
        record, symbol = site.record, site.record.symbol
        rules = [rule for rule in record.candidates or [record.rule] if rule and rule.value in record.values]
        result = site.setting.bound.get(symbol) if symbol else None
        result = result or (record.rule and self.inputs.get(record.rule))
        terms = [result] if result else [self._node(rule.value, site) for rule in rules]
        if len(terms) > 1 and not any(isinstance(term.value, NoValue) for term in terms):
            function = "min" if rules[-1].operator == "<=" else "max"
            tightest = r.Extreme(PRIMITIVES[function](term.value for term in terms), function, terms)
            terms = [self._contest(tightest, site, (site.setting.path, symbol))]
        if symbol and terms:  # A range of validity reads the value under the name's own word.
            site = site._replace(variables={symbol.name: terms[0].value}, notes={symbol.name: terms[0]})
        whens = {rule.when for rule in (*rules, *(rule for rule, _ in record.set_aside))}
        tests = {expr: self._node(expr, site) for expr in _beside(record, [rule.value for rule in rules])}
        guards = [test for expr, test in tests.items() if expr not in whens]
        if symbol and symbol.plausible and terms and not result and _is_number(terms[0].value):
            guards += map(_comparison, "<>", terms[:1] * 2, map(Node, symbol.plausible))
        if isinstance(record.value, NoValue) or not terms:
            return _guarded(Node(record.value), [*tests.values(), *terms, *guards])
        return _guarded(_guarded(terms[0], (tests[expr] for expr in tests if expr in whens), r.Branch), guards)

    def _contest(self, node: r.Applied, site: Site, key: Hashable) -> Node:
        self.contests[site.evaluator, key] = node
        return node

    def _node(self, expr: n.Expr, site: Site) -> Node:
        value = site.record.values[expr]
        node: Node
        if type(value) is not NoValue or isinstance(expr, Ref | n.Var | n.With | n.InPart):
            node = getattr(self, f"_{type(expr).__name__}")(expr, site, value)
        else:
            operands = self._nodes(n.children(expr), site)
            if not isinstance(expr, n.Table) and any(isinstance(operand.value, NoValue) for operand in operands):
                node = _guarded(Node(value), operands)
            elif isinstance(expr, n.Call):
                node = r.Refused(value, expr.function, operands)
            else:
                loops = isinstance(expr, n.Each | n.First | n.Integral | n.Solve)
                node = self._opaque(value, site, partial(Node, value)) if loops else Node(value, operands)
        return node if node.mask else Node(value)

    def _opaque(self, value: Any, site: Site, unrolled: Callable[[], Node]) -> Node:
        """It is taken to depend on every input that its record does, and on all that is bound around it."""
        read = [node for node, names in self._names.items() if site.record.mask & names]
        bound = [node for setting in site.setting.chain() for node in setting.bound.values()]
        return r.Opaque(value, Node(None, [*read, *bound, *site.notes.values()]).mask, unrolled)

    def _nodes(self, exprs: Iterable[n.Expr | None], site: Site) -> list[Node]:
        """Of those that were worked."""
        return [self._node(expr, site) for expr in exprs if expr and expr in site.record.values]

    def _again(self, expr: n.Expr, site: Site) -> Node:
        return self._node(expr, site.again(expr))

    # One method for each kind of node

    def _Literal(self, expr: n.Literal, site: Site, value: Any) -> Node:
        return Node(value)

    def _Var(self, expr: n.Var, site: Site, value: Any) -> Any:
        return site.notes[expr.name]

    def _Ref(self, expr: Ref, site: Site, value: Any) -> Node:
        return self._record(site.record.reads[expr], site)

    def _Binary(self, expr: n.Binary, site: Site, value: Any) -> Node:
        return _operator(expr.operator, self._node(expr.left, site), self._node(expr.right, site), value)

    def _Negate(self, expr: n.Negate, site: Site, value: Any) -> Node:
        return _operator("-", Node(0.0), self._node(expr.operand, site), value)

    def _InUnit(self, expr: n.InUnit, site: Site, value: Any) -> Node:
        return _operator("/", self._node(expr.operand, site), Node(expr.unit.factor), value)

    def _WithUnit(self, expr: n.WithUnit, site: Site, value: Any) -> Node:
        return _operator("*", self._node(expr.operand, site), Node(expr.unit.factor), value)

    def _Compare(self, expr: n.Compare, site: Site, value: Any) -> Node:
        return r.Comparison(value, expr.operator, self._nodes((expr.left, expr.right), site))

    def _Logic(self, expr: n.Logic, site: Site, value: Any) -> Node:
        return _guarded(Node(value), self._nodes(expr.operands, site), r.Branch)

    def _Not(self, expr: n.Not, site: Site, value: Any) -> Node:
        return _guarded(Node(value), [self._node(expr.operand, site)], r.Branch)

    def _IsOneOf(self, expr: n.IsOneOf, site: Site, value: Any) -> Node:
        return _guarded(Node(value), [self._node(expr.subject, site)])

    def _Available(self, expr: n.Available, site: Site, value: Any) -> Node:
        return _guarded(Node(value), [] if expr.test == "given" else [self._again(expr.subject, site)])

    def _ListOf(self, expr: n.ListOf, site: Site, value: Any) -> Node:
        return r.Listed(value, self._nodes(expr.items, site))

    def _Call(self, expr: n.Call, site: Site, value: Any) -> Node:
        node = r.Applied(value, expr.function, self._nodes(expr.arguments, site))
        if expr.function in ("min", "max"):
            self._contest(node, site, (site.setting.path, site.turn, expr))
        return _steady(node)

    def _Cases(self, expr: n.Cases, site: Site, value: Any) -> Node:
        conditions, chosen = self._nodes((term.condition for term in expr.terms), site), taken(expr, site.record)
        assert chosen is not None
        return _guarded(self._node(chosen.value, site), conditions, r.Branch)

    def _Extreme(self, expr: n.Extreme, site: Site, value: Any) -> Node:
        conditions = self._nodes((term.condition for term in expr.terms), site)
        node, *others = terms = [self._node(term.value, site) for term in included(expr, site.record)]
        if others:
            turn = (*site.turn, 0) if type(value) is tuple else site.turn
            node = self._contest(r.Extreme(value, expr.function, terms), site, (site.setting.path, turn, expr))
        return _guarded(node, conditions, r.Branch)

    def _Table(self, expr: n.Table, site: Site, value: Any) -> Node:
        subjects, tests, ways = self._nodes(expr.by, site), list[Node](), []
        for keys, by in zip(expr.keys, subjects, strict=True):
            for key in keys if by.mask and type(by.value) is float else ():
                for place, (operator, _) in enumerate(key.tests):
                    edge = Node(key_value(key, place))
                    tests.append(_order(by, edge) if operator == "=" else _comparison(operator, by, edge))
            rows, shares = [row for row, _ in locate(keys, by.value, expr.interpolated)], [Node(1.0)]
            if len(rows) > 1:
                low, high = (key_value(keys[row]) for row in rows)
                share = _operator("/", _operator("-", by, Node(low)), Node(high - low))
                shares = [_operator("-", Node(1.0), share), share]
            ways.append(list(zip(rows, shares, strict=True)))
        corners = list(product(*ways))
        cells = self._nodes((expr.cells[at[0][0]][at[-1][0] if len(at) > 1 else 0] for at in corners), site)
        weighted = (_product(cell, *(share for _, share in at)) for cell, at in zip(cells, corners, strict=True))
        node = reduce(partial(_operator, "+"), weighted) if len(cells) > 1 else cells[0]
        if expr.interpolated:
            return _guarded(node, [*subjects, *tests], r.Branch)
        return _guarded(_guarded(node, subjects, r.Row), tests)

    def _Each(self, expr: n.Each, site: Site, value: Any) -> Node:
        unrolled = partial(self._unrolled, expr, site, value)
        long = len(site.value(expr.lists[0])) > LONGEST_LIST  # Some item of a curve is always changing its branch.
        return self._opaque(value, site, unrolled) if long else unrolled()

    def _unrolled(self, expr: n.Each, site: Site, value: Any) -> Node:
        lists, items = self._nodes(expr.lists, site), []
        tests = [Node(None, [r.Applied(float(len(each.value)), "size", [each])]) for each in lists]
        for place in range(len(lists[0].value)):
            turn = _on_turn(site, place, expr.variables, [_item(each, place) for each in lists])
            tests += [self._again(expr.condition, turn)] if expr.condition else []
            if not expr.condition or tests[-1].value:
                items.append(self._again(expr.body, turn))
        return _guarded(r.Listed(value, items), tests)

    def _First(self, expr: n.First, site: Site, value: Any) -> Node:
        options = self._node(expr.options, site)
        tried = [_item(options, place) for place in range(options.value.index(value) + 1)]
        turns = (_on_turn(site, place, [expr.variable], [option]) for place, option in enumerate(tried))
        return _guarded(tried[-1], [self._again(expr.condition, turn) for turn in turns])

    def _Integral(self, expr: n.Integral, site: Site, value: Any) -> Node:
        return self._opaque(value, site, partial(self._quadrature, expr, site, value))

    def _quadrature(self, expr: n.Integral, site: Site, value: Any) -> Node:
        """Its points move with its ends."""
        low, high = self._nodes((expr.low, expr.high), site)
        length, terms = _operator("-", high, low), []
        for piece, (point, weight) in product(range(_INTEGRAL_PIECES), gauss_legendre(_INTEGRAL_POINTS)):
            angle = math.pi * (piece + (point + 1) / 2) / _INTEGRAL_PIECES
            share, weight = (1 - math.cos(angle)) / 2, weight * math.sin(angle) * math.pi / (4 * _INTEGRAL_PIECES)
            x = _operator("+", low, _product(length, Node(share)))
            height = self._again(expr.body, _on_turn(site, 0, [expr.variable], [x]))
            height = height if isinstance(height.value, float) else Node(math.nan)
            terms.append(r.Binary(weight * height.value, "*", (Node(weight), height)))
        mean = r.Applied(sum(term.value for term in terms), "sum", [r.Listed((0.0,) * len(terms), terms)])
        return r.Binary(value, "*", (mean, length))

    def _Solve(self, expr: n.Solve, site: Site, value: Any) -> Node:
        def sides(at: Node) -> list[Node]:
            assert isinstance(expr.unknown, Ref)
            inner = site.guessing(expr, at.value)
            inner.setting.bound[expr.unknown.symbol] = at
            return self._nodes((expr.left, expr.right), inner)

        bounds = [self._again(bound, site) for bound in expr.bounds]
        ends = [_order(*sides(bound)) for bound in bounds[: 1 if value == bounds[0].value else 2]]
        unknown = r.Unknown(value, bounds, next(self._bits))
        unknown.sides = sides(unknown)
        root = r.Root(unknown, [*ends, *unknown.sides])
        pending, seen = list(unknown.sides), set()
        while pending:  # Only now is it known on what the unknown depends, and with it all that reads it.
            if (node := pending.pop()).mask & unknown.bit and node not in seen:
                seen.add(node)
                node.mask |= root.mask
                pending += node.operands
        return root

    def _With(self, expr: n.With, site: Site, value: Any) -> Node:
        inner, bindings = site.under(expr)
        inner.setting.bound = {symbol: self._node(*binding) for symbol, binding in bindings.items()}
        return self._node(expr.body, inner)

    def _InPart(self, expr: n.InPart, site: Site, value: Any) -> Node:
        return self._node(expr.body, site.in_part(expr))


def _beside(record: Record, formulas: Sequence[n.Expr]) -> list[n.Expr]:
    """All else that was worked for a record: the conditions of its rules, and their ranges of validity."""
    inside, found = {inner for formula in formulas for inner in n.walk(formula)}, []
    for expr in reversed(record.values):  # Each comes after its own pieces.
        if expr not in inside:
            found.append(expr)
            inside.update(n.walk(expr))
    return found[::-1]


def _guarded(result: Node, tests: Iterable[Node], kind: type[r.Guarded] = r.Guarded) -> Node:
    live = [test for test in tests if test.mask]
    return kind(result, live) if live else result


def _operator(operator: str, a: Node, b: Node, value: Any = None) -> Node:
    value = OPERATORS[operator](a.value, b.value) if value is None else value
    return (r.Binary if type(value) is float else r.Applied)(value, operator, (a, b))


def _product(*factors: Node) -> Node:
    return reduce(partial(_operator, "*"), factors)


def _comparison(operator: str, a: Node, b: Node) -> Node:
    return r.Comparison(apply(partial(compare, operator), [a.value, b.value]), operator, (a, b))


def _order(a: Node, b: Node) -> Node:
    """Turns when two numbers meet, or part."""
    return _comparison("=" if equal(a.value, b.value) else "<" if a.value < b.value else ">", a, b)


def _is_number(value: Any) -> bool:
    return all(type(item) is float for item in (value if type(value) is tuple else (value,)))


def _steady(node: Node) -> Node:
    """A truth or a word that is picked from a list could change with no comparison."""
    first = node.value[0] if type(node.value) is tuple and node.value else node.value
    return Node(node.value, [node]) if isinstance(first, bool | str) else node


def _item(items: Node, place: int) -> Node:
    return _steady(r.Applied(items.value[place], "item", (items, Node(place + 1.0))))


def _on_turn(site: Site, turn: int, names: Sequence[str], nodes: Sequence[Node]) -> Site:
    notes = dict(zip(names, nodes, strict=True))
    return site.on_turn(turn, {name: node.value for name, node in notes.items()}, notes)
