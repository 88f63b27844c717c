"""The operations of a finished evaluation, and their replay with another value of one input.

A replay stays on the branches that were taken, and so needs none of the evaluator's selection, frames or records.
As soon as a comparison goes another way it raises `Turned`. So its truths, words and refusals never change.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from ..base import limits
from ..base.errors import LimitError
from ..base.values import compare
from ..evaluation.functions import ITEM_BY_ITEM, OF_LISTS, OPERATORS, PRIMITIVES, Undefined, apply, governing

_MEANINGS = OPERATORS | ITEM_BY_ITEM | OF_LISTS
_FAILURES = (Undefined, LimitError, IndexError)  # the last, where a list has become shorter
_MOST_SECANTS, _FIRST_SECANT, _PRECISION = 20, 1e-4, 1e-9  # The error of a secant step is far below its length.


class Turned(Exception):
    """The evaluator may take another course here. `margin`, if there is one, is zero where that begins."""

    def __init__(self, margin: Callable[["Replay"], float] | None = None) -> None:
        self.margin = margin


class Node:
    """A constant or an input. `mask` has a bit for each input, and each unknown, that a node depends on."""

    __slots__ = ("mask", "operands", "value")
    mask: int

    def __init__(self, value: Any, operands: Sequence["Node"] = (), mask: int = 0) -> None:
        for operand in operands:
            mask |= operand.mask
        self.value, self.operands, self.mask = value, operands, mask

    def again(self, replay: "Replay") -> Any:
        """With no operation of its own, it keeps its value only while its operands keep theirs."""
        if any(replay.value(operand) != operand.value for operand in self.operands):
            raise Turned
        return self.value


class Opaque(Node):
    """A loop that is left to the evaluator. `unrolled` writes it out, if its slope is wanted."""

    def __init__(self, value: Any, mask: int, unrolled: Callable[[], Node]) -> None:
        super().__init__(value, mask=mask)
        self.unrolled = unrolled

    def again(self, replay: "Replay") -> Any:
        raise Turned


class Applied(Node):
    """A row of the table of functions."""

    __slots__ = ("function",)

    def __init__(self, value: Any, function: str, operands: Sequence[Node]) -> None:
        super().__init__(value, operands)
        self.function = function

    def again(self, replay: "Replay") -> Any:
        values = [replay.value(operand) for operand in self.operands]
        return apply(_MEANINGS[self.function], values, self.function not in OF_LISTS)


class Binary(Applied):
    """An operator on two numbers: the commonest case, without the general way's cost."""

    def again(self, replay: "Replay") -> Any:
        left, right = self.operands
        result = OPERATORS[self.function](replay.value(left), replay.value(right))
        if abs(result) <= limits.MAGNITUDE:
            return result
        raise Turned


class Refused(Applied):
    """A function that had no value there. Turns when it has one."""

    def again(self, replay: "Replay") -> Any:
        for operand in self.operands:  # An operand that loses its value is a turn of its own.
            replay.value(operand)
        with suppress(Undefined):
            super().again(replay)
            raise Turned
        return self.value


class Listed(Node):
    def again(self, replay: "Replay") -> Any:
        return tuple([replay.value(operand) for operand in self.operands])


class Extreme(Applied):
    """The least or greatest of several terms. All were worked, so it is right whichever wins."""

    def again(self, replay: "Replay") -> Any:
        return apply(PRIMITIVES[self.function], [replay.value(operand) for operand in self.operands])


class Contest(Node):
    """Turns when another term wins an extreme, or another item the `min` or `max` of a list."""

    def __init__(self, extreme: Applied) -> None:
        super().__init__(None, extreme.operands)
        self._extreme = extreme

    def again(self, replay: "Replay") -> None:
        terms, winner = self.operands, partial(governing, self._extreme.function)
        both = [term.value for term in terms], [replay.value(term) for term in terms]
        if not isinstance(self._extreme, Extreme):
            if winner(*both[0]) != winner(*both[1]):
                raise Turned
            return
        for place in range(len(self._extreme.value) if type(self._extreme.value) is tuple else 1):
            old, new = (terms[winner([item_of(value, place) for value in values])] for values in both)
            if old is not new:
                raise Turned(partial(_gap, old, new, place))


class Comparison(Applied):
    def again(self, replay: "Replay") -> Any:
        left, right = self.operands
        a, b = replay.value(left), replay.value(right)
        if type(self.value) is bool:
            if compare(self.function, a, b) != self.value:
                raise Turned(partial(_gap, left, right, 0))
        elif apply(partial(compare, self.function), [a, b]) != self.value:
            raise Turned
        return self.value


def _gap(a: Node, b: Node, place: int, replay: "Replay") -> Any:
    return item_of(replay.value(a), place) - item_of(replay.value(b), place)


def item_of(value: Any, place: int) -> Any:
    """Beside a list, a single value stands for every item."""
    return value[place] if type(value) is tuple else value


class Guarded(Node):
    """Has the value of its result for as long as none of its tests turns."""

    __slots__ = ("result", "tests")

    def __init__(self, result: Node, tests: Sequence[Node]) -> None:
        super().__init__(result.value, (*tests, result))
        self.result, self.tests = result, tests

    def again(self, replay: "Replay") -> Any:
        for test in () if replay.outer else self.tests:
            replay.value(test)
        return replay.value(self.result)


class Branch(Guarded):
    """Its tests are the conditions that chose it."""


class Row(Guarded):
    """Its tests are what a table was looked up by."""


class Unknown(Node):
    """The root of an equation, found by secants from where it was. Its operands are the bounds."""

    sides: Sequence[Node]

    def __init__(self, value: float, bounds: Sequence[Node], bit: int) -> None:
        super().__init__(value, bounds, bit)
        self.bit = bit

    def again(self, replay: "Replay") -> Any:
        def gap(x: float) -> Any:
            guess = Replay(self, x, replay)
            return guess.value(self.sides[0]) - guess.value(self.sides[1])

        bounds = {bound.value: replay.value(bound) for bound in self.operands}
        if self.value in bounds:
            return bounds[self.value]
        low, high = min(bounds.values()), max(bounds.values())
        a, b = self.value, self.value + _FIRST_SECANT * (self.value or high - low)
        at_a = gap(a)
        for _ in range(_MOST_SECANTS):
            if (at_b := gap(b)) == at_a:
                break
            a, at_a, b = b, at_b, b - at_b * (b - a) / (at_b - at_a)
            if not low <= b <= high:
                break
            if abs(b - a) <= _PRECISION * abs(b):
                return b
        raise Turned


class Root(Guarded):
    """Its result is an `Unknown`. Its tests see that the sides keep their branches, there and at the bounds."""


class Replay:
    """Works only what is asked for, and of that only what depends on the changed node.

    Inside an `outer` replay, that is a guess at an unknown, which may stray from the branches: only a root may not.
    """

    def __init__(self, changed: Node, value: Any, outer: "Replay | None" = None) -> None:
        self._mask = changed.bit if isinstance(changed, Unknown) else changed.mask
        self._values, self.outer = {changed: value}, outer

    @property
    def operations(self) -> int:
        return len(self._values)

    def value(self, node: Node) -> Any:
        if not node.mask & self._mask:
            return self.outer.value(node) if self.outer else node.value
        if node in self._values:
            return self._values[node]
        value = self._values[node] = node.again(self)
        return value

    def turn(self, nodes: Sequence[Node]) -> Turned | None:
        """The first thing behind these that goes another way."""
        try:
            for node in nodes:
                self.value(node)
        except Turned as turned:
            return turned.with_traceback(None)
        except _FAILURES:
            return Turned()
        return None

    def margin(self, turned: Turned) -> float | None:
        try:
            return turned.margin(self) if turned.margin else None
        except (Turned, *_FAILURES):  # Something before it has turned.
            return None
