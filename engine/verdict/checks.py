"""What one evaluated check comes to: its status, its utilisation, and the clause behind it."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from ..base.text import Text
from ..base.values import NO_PROVISION, NOT_APPLICABLE, NoValue
from ..evaluation.functions import PRIMITIVES
from ..evaluation.records import Record
from ..library.model import Check, Clause
from ..syntax import nodes as n
from .actions import SIDES, SMALLER
from .model import FAILS, HOLDS, NOT_CHECKED

N = TypeVar("N")  # a float, or a node of the array code

NO_SHARE = -1.0
NO_CHECK = {
    NO_PROVISION: Text("{code} has no such check", "Ο κανονισμός {code} δεν έχει τέτοιο έλεγχο"),
    NOT_APPLICABLE: Text("No such check of {code} applies here", "Κανένας τέτοιος έλεγχος του {code} δεν ισχύει εδώ"),
}


def status_of(record: Record) -> str:
    """What cannot be worked is not checked. So is a member whose givens contradict each other."""
    if isinstance(record.value, NoValue):
        return record.value.status if record.value.status in NO_CHECK else NOT_CHECKED
    of_givens = isinstance(record.rule, Check) and record.rule.of_givens
    return HOLDS if record.value else NOT_CHECKED if of_givens else FAILS


def concerns(record: Record) -> bool:
    """Whether a topic reports this check: not if it is beside the point, or the code is simply silent on it."""
    status, value = status_of(record), record.value
    refused = isinstance(value, NoValue) and value.clause is not None  # a clause says that it has no provision
    return status != NOT_APPLICABLE and (status != NO_PROVISION or refused)


def share_of(on: Callable[..., N], operator: str, left: Any, right: Any) -> N:
    """Demand over capacity, in a comparison of two numbers. `on` applies one of `PRIMITIVES`, by its name."""
    demand, capacity = (left, right) if SIDES[operator][0] == SMALLER else (right, left)
    return on("select", (capacity > 0.0) & (demand >= 0.0), on("div", demand, capacity), NO_SHARE)


def share_of_all(on: Callable[..., N], operands: Iterable[tuple[Any, Any, Any]]) -> N:
    """The greatest in an `and`, up to the operand that fails. Each is its share, and whether it holds or fails."""
    share: Any = NO_SHARE
    reached, failed_without_one = True, False
    for own, holds, fails in operands:
        share = on("max", share, on("select", reached, own, NO_SHARE))
        failed_without_one, reached = failed_without_one | (reached & fails & (own < 0.0)), reached & holds
    return on("select", failed_without_one, NO_SHARE, share)


def utilisation(condition: n.Expr, record: Record) -> float | None:
    def share(test: n.Expr) -> Any:
        if isinstance(test, n.Logic) and test.operator == "and":
            truths = ((each, values[each]) for each in test.operands if each in values)
            return share_of_all(_on_floats, ((share(each), held is True, held is False) for each, held in truths))
        if not (isinstance(test, n.Compare) and test.operator in SIDES):
            return NO_SHARE
        left, right = values.get(test.left), values.get(test.right)
        return share_of(_on_floats, test.operator, left, right) if type(left) is float is type(right) else NO_SHARE

    values = record.values
    found: float = share(condition) if isinstance(values.get(condition), bool) else NO_SHARE
    return None if found < 0.0 else found


def _on_floats(name: str, *operands: Any) -> Any:
    return PRIMITIVES[name](*operands)


def limit_side(check: Check) -> n.Expr | None:
    """What a check of no code, or of a sheet, compares with: the name on its right, in whatever case."""
    own = (check.clause is None or not check.clause.code) and not check.of_givens
    side = check.value.right if own and isinstance(check.value, n.Compare) else None
    while isinstance(side, n.With):
        side = side.body
    return side


def clause_behind(check: Check, record: Record) -> Clause | None:
    """A check that belongs to no code cites the clause that set its limit, or else the one that demands it."""
    side = limit_side(check)
    rule = record.reads[side].rule if side in record.reads and isinstance(record.value, bool) else None
    return rule.clause if rule and rule.clause and rule.clause.code else check.demanded_by or check.clause
