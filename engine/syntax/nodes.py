"""Expressions, as written. Resolving (library/resolver.py) returns a copy with `Ref` and `Var` for each `Name`.

Nodes compare by identity, so a record can note the value that each one took. A `unit` field, filled in by
resolving, is the unit in which to show that value.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..base.errors import Span
from ..base.text import Text
from ..base.units import ONE, Unit
from ..base.values import Item


@dataclass(eq=False, repr=False)
class Expr:
    """Any formula, or a piece of one."""

    __slots__ = ("__dict__", "_walked")  # kept apart from the fields; see `walk`
    span: Span

    def __reduce__(self) -> tuple[Any, ...]:
        """Calling the class is a quarter quicker than pickle's own way, and a warm run unpacks many thousands."""
        walked = (None, {"_walked": walk(self)}) if hasattr(self, "_walked") else None
        return type(self), tuple(vars(self).values()), walked


@dataclass(eq=False, repr=False)
class Literal(Expr):
    """`30 MPa`, `4Φ20`"""

    value: Item  # a number is in the engine's units
    digits: str = ""  # a number as typed, with a decimal point
    unit: Unit = ONE


@dataclass(eq=False, repr=False)
class Name(Expr):
    """`f_ck`, `beam.M_Rd`"""

    name: str
    part: str | None = None


@dataclass(eq=False, repr=False)
class Var(Expr):
    """The running name of a list, an integral or a choice."""

    name: str
    unit: Unit = ONE


@dataclass(eq=False, repr=False)
class Binary(Expr):
    """`a + b`"""

    operator: str
    left: Expr
    right: Expr


@dataclass(eq=False, repr=False)
class Negate(Expr):
    """`-a`"""

    operand: Expr


@dataclass(eq=False, repr=False)
class Compare(Expr):
    """`a <= b`"""

    operator: str
    left: Expr
    right: Expr
    unit: Unit = ONE


@dataclass(eq=False, repr=False)
class Logic(Expr):
    """`a and b`"""

    operator: str  # and, or
    operands: tuple[Expr, ...]


@dataclass(eq=False, repr=False)
class Not(Expr):
    """`not a`"""

    operand: Expr


@dataclass(eq=False, repr=False)
class IsOneOf(Expr):
    """`member in (beam, slab)`"""

    subject: Expr
    words: tuple[str, ...]


@dataclass(eq=False, repr=False)
class Available(Expr):
    """`links is given`"""

    subject: Expr
    test: str  # given, known, or PRESENT


PRESENT = "present"  # Given or known. A given whose formula has no value is present: its lack must not hide a rule.


@dataclass(eq=False, repr=False)
class Call(Expr):
    """`sqrt(a)`"""

    function: str
    arguments: tuple[Expr, ...]
    unit: Unit = ONE


@dataclass(eq=False, repr=False)
class Term:
    """A line of `cases`, `greatest of` or `least of`."""

    value: Expr
    condition: Expr | None = None
    label: str | None = None
    text: Text | None = None


@dataclass(eq=False, repr=False)
class Cases(Expr):
    """`cases`: the first line whose condition holds."""

    terms: tuple[Term, ...]


@dataclass(eq=False, repr=False)
class Extreme(Expr):
    """`max(a, b)`, `least of`"""

    function: str  # min, max
    terms: tuple[Term, ...]
    listed: bool  # written as a block
    unit: Unit = ONE


@dataclass(eq=False, repr=False)
class Key:
    """What a row or column of a table answers to. With no tests it answers to anything."""

    span: Span
    tests: tuple[tuple[str, Expr], ...]  # (operator, constant); `=` tests are alternatives, others must all hold


@dataclass(eq=False, repr=False)
class Table(Expr):
    """`table`: a value that is looked up."""

    by: tuple[Expr, ...]
    keys: tuple[tuple[Key, ...], ...]  # of the rows, then of the columns if there are two ways
    cells: tuple[tuple[Expr | None, ...], ...]
    interpolated: bool
    units: tuple[Unit, ...] = ()  # of each of `by`, then of the cells


@dataclass(eq=False, repr=False)
class Refusal(Expr):
    """Stands where a value would, and says why there is none."""

    status: str
    reason: Text


@dataclass(eq=False, repr=False)
class InUnit(Expr):
    """`f_ck[MPa]`"""

    operand: Expr
    unit: Unit


@dataclass(eq=False, repr=False)
class WithUnit(Expr):
    """`(...) MPa`"""

    operand: Expr
    unit: Unit


@dataclass(eq=False, repr=False)
class ListOf(Expr):
    """`[a, b]`"""

    items: tuple[Expr, ...]


@dataclass(eq=False, repr=False)
class Each(Expr):
    """`[2 * x for x in xs]`"""

    body: Expr
    variables: tuple[str, ...]
    lists: tuple[Expr, ...]
    condition: Expr | None
    unit: Unit = ONE


@dataclass(eq=False, repr=False)
class Integral(Expr):
    """`integral`, along one running name."""

    body: Expr
    variable: str
    low: Expr
    high: Expr


@dataclass(eq=False, repr=False)
class Solve(Expr):
    """`solve`: the root of an equation."""

    left: Expr
    right: Expr
    unknown: Expr | None  # once resolved, always a Ref
    bounds: tuple[Expr, ...]
    failure: Text | None
    unit: Unit = ONE  # of the two sides
    named: bool = False  # written with `for`, which makes the unknown count as given


@dataclass(eq=False, repr=False)
class First(Expr):
    """`first`: the first item of a list that meets a condition."""

    variable: str
    options: Expr
    condition: Expr
    failure: Text | None
    unit: Unit = ONE


@dataclass(eq=False, repr=False)
class Binding:
    """One `name = value` of a `with` or a case."""

    target: Expr
    value: Expr


@dataclass(eq=False, repr=False)
class With(Expr):
    """`M_Rd with N_Ed = 0`"""

    body: Expr
    bindings: tuple[Binding, ...]
    title: Text | None = None  # of a named case


@dataclass(eq=False, repr=False)
class AtCase(Expr):
    """`M at failure`"""

    body: Expr
    case: str


@dataclass(eq=False, repr=False)
class InPart(Expr):
    """`beam.M_Rd`, once resolved."""

    body: Expr
    part: str
    title: Text | None = None


_HOLDERS = {Term, Key, Binding}  # no expressions, but with some in their fields


def children(expr: Expr) -> list[Expr]:
    return expressions_in(vars(expr).values())


def expressions_in(values: Iterable[Any]) -> list[Expr]:
    found: list[Expr] = []
    for value in values:
        if isinstance(value, Expr):
            found.append(value)
        elif type(value) is tuple:
            found += expressions_in(value)
        elif type(value) in _HOLDERS:
            found += expressions_in(vars(value).values())
    return found


def walk(expr: Expr) -> tuple[Expr, ...]:
    """`expr` and everything in it, from left to right. Found once for each formula: a trace asks many times."""
    found: tuple[Expr, ...] | None = getattr(expr, "_walked", None)
    if found is None:
        pending, seen = [expr], dict[Expr, None]()
        while pending:
            if (current := pending.pop()) not in seen:  # A case's formulas are shared by all that use it.
                seen[current] = None
                pending += children(current)[::-1]
        object.__setattr__(expr, "_walked", found := tuple(seen))
    return found
