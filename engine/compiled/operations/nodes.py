"""The graph of primitive operations. Building a node folds constants and finds an equal node if there is one."""

import gc
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from threading import Lock
from typing import Any, TypeAlias

from ...base.values import TOLERANCE
from ...evaluation.functions import PRIMITIVES
from .ranges import ANYTHING, TRUTHS, Range, range_of

NUMBER, TRUTH, INDEX = "number", "truth", "index"
ROW = 0  # in `Node.varies`: the inputs. Each loop adds its own mark.
_LARGEST_TAG = 67_108_859  # a prime; tags of this size can be paired within 64 bits
_MIRRORED = str.maketrans("<>", "><")

Operand: TypeAlias = "Node | float"


class Node:
    __slots__ = ("args", "data", "high", "kind", "known", "low", "op", "optional", "varies")

    def __init__(self, op: str, args: tuple["Node", ...], kind: str, bounds: Range, data: Any = None) -> None:
        self.op, self.args, self.kind, self.data = op, args, kind, data
        self.low, self.high = bounds  # hold unless a fault was recorded on the way here
        self.known = op == "constant"
        self.varies: frozenset[int] = args[0].varies if args else frozenset()
        for arg in args:
            if not arg.varies <= self.varies:
                self.varies = self.varies | arg.varies if self.varies else arg.varies
        self.optional = False  # may be NaN without a fault: a field that some bars lack

    @property
    def bounds(self) -> Range:
        return self.low, self.high

    def __add__(self, other: Operand) -> "Node":
        return make("add", self, other)

    def __sub__(self, other: Operand) -> "Node":
        return make("sub", self, other)

    def __mul__(self, other: Operand) -> "Node":
        return make("mul", self, other)

    def __truediv__(self, other: Operand) -> "Node":
        return make("div", self, other)

    def __rsub__(self, other: float) -> "Node":
        return make("sub", other, self)

    def __rmul__(self, other: float) -> "Node":
        return make("mul", other, self)

    def __pow__(self, other: float) -> "Node":
        return make("pow", self, float(other))

    def __abs__(self) -> "Node":
        return make("abs", self)

    def __lt__(self, other: Operand) -> "Node":
        return make("lt", self, other)

    def __le__(self, other: Operand) -> "Node":
        return make("le", self, other)

    def __gt__(self, other: Operand) -> "Node":
        return make("lt", other, self)

    def __ge__(self, other: Operand) -> "Node":
        return make("le", other, self)

    def __and__(self, other: Operand) -> "Node":
        return _logic("and", self, constant(other))

    def __or__(self, other: Operand) -> "Node":
        return _logic("or", self, constant(other))

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> "Node":
        return self.args[0] if self.op == "not" else make("not", self)


_NODES: dict[tuple[Any, ...], Node] = {}
_TURN = Lock()


def plain_node(op: str, args: tuple[Node, ...], kind: str, bounds: Range = (0, 1), data: Any = None) -> Node:
    """A node just as stated, with nothing folded."""
    key = op, args, None if data is None else repr(data)
    node = _NODES.get(key)
    if node is None:
        node = _NODES[key] = Node(op, args, kind, bounds, data)
    return node


@contextmanager
def compiling() -> Iterator[None]:
    """One job at a time. Its nodes are dropped afterwards; until then the garbage collector would only walk them."""
    with _TURN:
        lasting, collecting = dict(_NODES), gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            _NODES.clear()
            _NODES.update(lasting)
            if collecting:
                gc.enable()


def live_nodes() -> int:
    return len(_NODES)


def _kind_of(value: float) -> str:
    return TRUTH if isinstance(value, bool) else INDEX if isinstance(value, int) else NUMBER


def constant(value: Operand) -> Node:
    if isinstance(value, Node):
        return value
    if node := _NODES.get(("constant", (), repr(value))):
        return node
    node = plain_node("constant", (), _kind_of(value), ANYTHING if math.isnan(value) else (value, value), value)
    node.optional = math.isnan(value)
    return node


TRUE, FALSE, NAN, ZERO = constant(True), constant(False), constant(math.nan), constant(0)


def variable(op: str, mark: int, kind: str, bounds: Range, data: Any = None) -> Node:
    """An input, or the running value of a loop."""
    node = Node(op, (), kind, bounds, data)
    node.varies = frozenset({mark})
    return node


def within(node: Node, bounds: Range) -> Node:
    """The same value, where something else makes sure of its range."""
    return node if node.known else plain_node("within", (node,), node.kind, bounds, bounds)


def take(index: Node, table: Sequence[Any]) -> Node:
    """An entry of a table of constants."""
    if index.known:
        return constant(table[index.data])
    if index.op == "take":
        return take(index.args[0], [table[place] for place in index.data])
    if len(set(map(repr, table))) == 1:
        return constant(table[0])
    present = [entry for entry in table if not math.isnan(entry)]
    node = plain_node("take", (index,), _kind_of(table[0]), (min(present), max(present)), tuple(table))
    node.optional = len(present) < len(table)
    return node


def make(op: str, *operands: Operand) -> Node:
    args = tuple([each if isinstance(each, Node) else constant(each) for each in operands])
    if node := _NODES.get((op, args, None)):
        return node
    open_args = [arg for arg in args if not arg.known]
    if not open_args:
        return constant(PRIMITIVES[op](*(arg.data for arg in args)))
    if open_args[0].op == "take" and all(arg.op == "take" and arg.args == open_args[0].args for arg in open_args):
        # What depends on one choice alone is worked out for each option now.
        size = min(len(arg.data) for arg in open_args)
        columns = [(arg.data,) * size if arg.known else arg.data for arg in args]
        return take(open_args[0].args[0], list(map(PRIMITIVES[op], *columns)))
    if shortcut := _evident(op, args[0], args[-1]):
        return shortcut
    if op in TRUTHS:
        return plain_node(op, args, TRUTH)
    if op == "select":
        arms = [arg for arg in args[1:] if arg is not NAN]
        node = plain_node(op, args, INDEX if args[1].kind == args[2].kind == INDEX else NUMBER, hull(arms))
        node.optional = args[1].optional or args[2].optional
        return node
    squared = op == "mul" and args[0] is args[1]
    bounds = range_of("pow", args[0].bounds, (2, 2)) if squared else range_of(op, *(arg.bounds for arg in args))
    return plain_node(op, args, INDEX if all(arg.kind == INDEX for arg in args) else NUMBER, bounds)


def hull(nodes: Sequence[Node]) -> Range:
    return min(node.low for node in nodes), max(node.high for node in nodes)


def _is(node: Node, value: float) -> bool:
    return node.known and node.data == value


def _evident(op: str, a: Node, b: Node) -> Node | None:
    """The result, where an identity or the ranges of the operands settle it."""
    match op:
        case "add" | "sub" if _is(b, 0):
            return a
        case "add" if _is(a, 0):
            return b
        case "mul" | "div" | "pow" if _is(b, 1):
            return a
        case "mul" if _is(a, 1) or _is(b, 0):
            return b
        case "mul" | "div" if _is(a, 0):
            return a
        case "abs" if a.low >= 0:
            return a
        case "min" | "max" if a is b or a.high <= b.low or b.high <= a.low:
            return a if (a.high <= b.low) == (op == "min") else b
        case "lt" if a is b or a.high < b.low or a.low >= b.high:
            return constant(a.high < b.low)
        case "le" if a is b or a.high <= b.low or a.low > b.high:
            return constant(a.low <= b.high)
        case "eq" if a is b or a.high < b.low or a.low > b.high:
            return constant(a is b)
        case "isnan" if not a.optional:
            return FALSE
    return None


def _opposed(a: Node, b: Node) -> bool:
    return (a.op == "not" and a.args[0] is b) or (b.op == "not" and b.args[0] is a)


def _logic(op: str, a: Node, b: Node) -> Node:
    decisive, neutral = (FALSE, TRUE) if op == "and" else (TRUE, FALSE)
    if a is decisive or b is decisive or _opposed(a, b):
        return decisive
    if a is neutral or a is b:
        return b
    if b is neutral:
        return a
    for one, other in ((a, b), (b, a)):
        if one.op in ("and", "or"):
            if other in one.args:
                return one if one.op == op else other
            for inner, rest in (one.args, one.args[::-1]):
                if _opposed(inner, other):
                    return decisive if one.op == op else _logic(op, *((rest, b) if one is a else (a, rest)))
    return make(op, a, b) if a.op == b.op == "take" else plain_node(op, (a, b), TRUTH)


def any_of(flags: Iterable[Node]) -> Node:
    return reduce(Node.__or__, dict.fromkeys(flags), FALSE)


def all_of(flags: Iterable[Node]) -> Node:
    return reduce(Node.__and__, dict.fromkeys(flags), TRUE)


def select(condition: Node, if_true: Operand, if_false: Operand) -> Node:
    yes, no = constant(if_true), constant(if_false)
    if condition.known or yes is no:
        return yes if condition is TRUE else no
    if yes.kind == TRUTH:
        return (condition & yes) | (~condition & no)
    if condition.op == "not":
        return make("select", ~condition, no, yes)
    return make("select", condition, yes, no)


def compare(operator: str, left: Operand, right: Operand) -> Node:
    """As `base.values.compare`: numbers within the tolerance are equal."""
    a, b = constant(left), constant(right)
    if a.known and not b.known:  # The tolerance is then worked into the constant.
        return compare(operator.translate(_MIRRORED), b, a)
    if operator in ("=", "!="):
        close = make("eq", a, b) if _is(b, 0) else make("le", make("abs", a - b), make("abs", b) * TOLERANCE)
        close = close if not (a.high < nudged(b, -1).low or a.low > nudged(b, 1).high) else FALSE
        return close if operator == "=" else ~close
    if a is b:
        return constant(operator in ("<=", ">="))
    # One test and its negation, so that conditions that exclude each other are seen to.
    beyond = make("lt", nudged(b, 1), a) if operator in (">", "<=") else make("lt", a, nudged(b, -1))
    return beyond if operator in ("<", ">") else ~beyond


def nudged(node: Node, direction: int) -> Node:
    if node.low >= 0:
        return node * (1 + direction * TOLERANCE)
    return node + make("abs", node) * (direction * TOLERANCE)


def tag(*parts: Node) -> Node:
    """One whole number that differs wherever any of these whole numbers, or truths, differs."""
    total = ZERO
    for part in parts:
        if not part.known:
            total = total + (select(part, 1, 0) if part.kind == TRUTH else part) * (int(total.high) + 1)
            total = total if total.high <= _LARGEST_TAG else make("mod", total, _LARGEST_TAG)
    return total
