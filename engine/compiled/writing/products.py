"""Shortens products: constants are gathered into one, and a factor above and below the line is cancelled.

Where a formula is undefined is recorded apart from its value, so nothing done here can change it. Sums are left as
written, and so is all that goes into a difference that is tested: rounding decides whether equal terms cancel.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import prod

import networkx as nx

from ...graph.network import grown
from ..operations.nodes import NUMBER, TRUTH, Node, constant

_PRODUCTS = ("mul", "div")


def shorter_products(roots: Sequence[Node]) -> dict[Node, Node]:
    """For each product that can be worked in fewer operations, the node that does so."""
    needs = grown(roots, lambda node: node.args)
    tested = _behind(needs, [node for node in needs if node.kind == TRUTH or node.op == "floor"])
    delicate = _behind(needs, [node for node in tested if node.op in ("add", "sub") and node.low <= 0 <= node.high])
    products = [node for node in needs if node.op in _PRODUCTS and node.kind == NUMBER and node not in delicate]
    inner = {node for node in products if _is_a_factor_only(needs, node)} - set(roots)
    found = ((top, _rebuilt(_factors(top, inner))) for top in products if top not in inner)
    return {top: better for top, better in found if better and better is not top}


def _behind(needs: "nx.DiGraph[Node]", nodes: list[Node]) -> set[Node]:
    """These nodes and all that they need."""
    return {node for layer in nx.bfs_layers(needs, nodes) for node in layer}


def _is_a_factor_only(needs: "nx.DiGraph[Node]", node: Node) -> bool:
    users = list(needs.predecessors(node))
    return len(users) == 1 and users[0].op in _PRODUCTS and users[0].args.count(node) == 1


def _factors(top: Node, inner: set[Node]) -> list[tuple[Node, int]]:
    factors, pending = [], [(top, 1)]
    while pending:
        node, power = pending.pop()
        if node is top or node in inner:
            pending += [(node.args[1], power if node.op == "mul" else -power), (node.args[0], power)]
        else:
            factors.append((node, power))
    return factors


def _rebuilt(factors: Sequence[tuple[Node, int]]) -> Node | None:
    if len(factors) < 3 or not all(0 < abs(node.data) < 1e50 for node, _ in factors if node.known):
        return None
    coefficient = prod(Fraction(node.data) ** power for node, power in factors if node.known)
    powers = Counter[Node]()
    for node, power in (factor for factor in factors if not factor[0].known):
        powers[node] += power
    # What a loop does not change comes first, so that it is multiplied out before the loop.
    nodes = sorted(powers, key=lambda node: len(node.varies))
    steps = [(node, powers[node] > 0) for node in nodes for _ in range(abs(powers[node]))]
    if len(steps) + (coefficient != 1 or not steps or not steps[0][1]) >= len(factors):
        return None
    return reduce(
        lambda so_far, step: so_far * step[0] if step[1] else so_far / step[0], steps, constant(float(coefficient))
    )
