"""Orders the nodes that the outputs need, with NetworkX, and finds under which conditions each is needed."""

from collections.abc import Sequence
from functools import cache

import networkx as nx

from ...graph.network import grown
from ..operations.nodes import NUMBER, Node
from ..operations.ranges import ANYTHING
from .products import shorter_products

LOOPS = ("solve", "integrate")
_BRANCHING = ("select", "blank", "and", "or")  # Their first operand says whether the others are read.
_MOST_PARTS = 12  # A longer condition is tested whole, or the tests would be most of the generated code.
Condition = tuple[Node, bool]


class Planner:
    def __init__(self, roots: Sequence[Node]) -> None:
        self._shorter = shorter_products(roots)
        self._bodies: dict[Node, Schedule] = {}

    def actual(self, node: Node) -> Node:
        while node.op == "within" or node in self._shorter:
            node = self._shorter.get(node) or node.args[0]
        return node

    def operands(self, node: Node) -> list[Node]:
        """A loop takes its bounds, then all that its body needs and does not itself change."""
        if node.op in LOOPS:
            return [*map(self.actual, node.args[:2]), *self.body(node).taken]
        return [self.actual(arg) for arg in node.args]

    def body(self, loop: Node) -> "Schedule":
        if loop not in self._bodies:
            self._bodies[loop] = Schedule(self, loop.args[2:], loop.data)
        return self._bodies[loop]


class Schedule:
    """The statements of one generated function: the whole job, or the body of the loop over `running`."""

    def __init__(self, planner: Planner, roots: Sequence[Node], running: Node | None = None) -> None:
        self.roots, self._running = [planner.actual(root) for root in roots], running
        outputs = Node("outputs", tuple(self.roots), NUMBER, ANYTHING)
        operands = cache(planner.operands)
        needs = grown([outputs], lambda x: operands(x) if x is outputs or self._is_worked_here(x) else ())
        # Depth first and from left to right, so that a condition comes before all that it guards.
        *reached, _ = nx.dfs_postorder_nodes(needs, outputs)
        self.operands = {node: operands(node) for node in reached if self._is_worked_here(node)}
        self.order = list(self.operands)
        self.taken = [node for node in reached if node not in self.operands and not node.known and node is not running]
        self._implications: dict[Condition, frozenset[Condition]] = {}
        self.guards = self._guards()

    def _is_worked_here(self, node: Node) -> bool:
        return bool(node.args) and (self._running is None or self._running.varies <= node.varies)

    def _guards(self) -> dict[Node, list[Condition]]:
        """For each node, the conditions that hold wherever its value is used, in the order they are worked."""
        holding: dict[Node, frozenset[Condition]] = dict.fromkeys(self.roots, frozenset())
        for node in reversed(self.order):
            for place, operand in enumerate(self.operands[node]):
                here = holding[node] | self._branch(node, place) if place and node.op in _BRANCHING else holding[node]
                holding[operand] = holding[operand] & here if operand in holding else here
        position = {node: place for place, node in enumerate((*self.taken, *self.order))}
        in_order = cache(lambda conditions: sorted(conditions, key=lambda each: (position[each[0]], each[1])))
        return {node: in_order(holding[node]) for node in self.order}

    def _branch(self, node: Node, place: int) -> frozenset[Condition]:
        if not self.operands[node][0].known:
            truth = node.op == "and" or (node.op == "select" and place == 1)
            return self._implied(self.operands[node][0], truth)
        return frozenset()

    def _implied(self, condition: Node, truth: bool) -> frozenset[Condition]:
        """Kept, since conditions share their parts: to walk every path would take exponential time."""
        if condition not in self.operands or condition.op not in ("not", "and" if truth else "or"):
            return frozenset({(condition, truth)})
        if (condition, truth) not in self._implications:
            parts = (self._implied(operand, truth != (condition.op == "not")) for operand in self.operands[condition])
            found = frozenset[Condition]().union(*parts)
            self._implications[condition, truth] = (
                found if len(found) <= _MOST_PARTS else frozenset({(condition, truth)})
            )
        return self._implications[condition, truth]
