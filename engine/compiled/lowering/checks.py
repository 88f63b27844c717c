"""Lowers checks: each to its state and utilisation, or all those of one name to whether they hold."""

from functools import partial, reduce
from typing import NamedTuple

from ...base.values import NO_PROVISION, NOT_APPLICABLE
from ...library.model import Check
from ...symbolic import terms as t
from ...symbolic import translation
from ...verdict import checks
from ...verdict.actions import SIDES
from ...verdict.checks import limit_side, share_of, share_of_all
from ..layout import SILENT
from ..operations.nodes import FALSE, ZERO, Node, any_of, constant, make, select
from ..request import AUTOMATIC, NAMED, CheckGroup
from .formulas import Lowering
from .names import Names
from .values import Lowered

NO_SHARE = constant(checks.NO_SHARE)


class Tested(NamedTuple):
    outcome: Lowered  # with the fault of its condition, where that cannot be decided
    applies: Node
    utilisation: Node
    route: Node  # differs with the clause that it cites


class Summed(NamedTuple):
    holds: Node
    utilisation: Node
    doubt: Node
    lacking: Node  # an input of a check asked for by name


def tested(lowering: Lowering, check: Check) -> Tested:
    condition, value = translation.check(lowering.names.rulebook, check)
    held = lowering.value(condition)
    lowered = Lowered(None) if held.true is FALSE else lowering.value(value)
    outcome = lowered.with_fault(held.fault.beside(lowered.fault.where(held.true)))
    value = value.args[0] if isinstance(value, t.Provided) else value
    rated = FALSE if check.of_givens else held.true & ~outcome.fault.flag
    route = lowering.seen.get(value.args[1], Lowered(None)).route if limit_side(check) else ZERO
    return Tested(outcome, held.true, select(rated, _utilisation(lowering, value), NO_SHARE), route)


def summed(names: Names, group: CheckGroup) -> Summed:
    """The checks of one name hold if one is made, none fails, and none that counts is left unmade."""
    holding, failing, unmade, doubt, lacking = [], [], FALSE, FALSE, FALSE
    for check, how in group.checks.items():
        outcome, applies, share, _ = tested(names.lowering(names.part_frame(group.part)), check)
        fault = outcome.fault
        passed_over = FALSE if how == NAMED else fault.has(NOT_APPLICABLE) | fault.has(SILENT)
        passed_over |= fault.has(NO_PROVISION) | fault.lacking if how == AUTOMATIC else FALSE
        holding.append((applies & outcome.true, share))
        failing.append((applies & outcome.false, share))
        unmade, doubt = unmade | (fault.flag & ~passed_over), doubt | fault.doubt
        lacking |= fault.lacking if how == NAMED else FALSE
    fails = any_of(flag for flag, _ in failing)
    holds = any_of(flag for flag, _ in holding) & ~fails & ~unmade
    if len(holding) == 1:
        return Summed(holds, holding[0][1], doubt, lacking)
    share = select(fails & ~lacking, _highest(failing), select(holds, _highest(holding), NO_SHARE))
    return Summed(holds, share, doubt, lacking)


def _highest(shares: list[tuple[Node, Node]]) -> Node:
    return reduce(partial(make, "max"), (select(flag, share, NO_SHARE) for flag, share in shares), NO_SHARE)


def _utilisation(lowering: Lowering, condition: t.Expr) -> Node:
    """For the rows in which the condition has a value."""
    seen = lowering.seen
    if isinstance(condition, t.AndThen):
        operands = (each for each in condition.args if each in seen)
        return share_of_all(_on_nodes, ((_utilisation(lowering, x), seen[x].true, seen[x].false) for x in operands))
    if (sign := translation.SIGNS.get(type(condition))) not in SIDES:
        return NO_SHARE
    left, right = (seen.get(side, Lowered(None)).value for side in condition.args)
    return share_of(_on_nodes, sign, left, right) if isinstance(left, Node) and isinstance(right, Node) else NO_SHARE


def _on_nodes(name: str, *operands: Node) -> Node:
    return select(constant(operands[0]), *operands[1:]) if name == "select" else make(name, *operands)
