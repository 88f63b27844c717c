"""Writes a graph as Python: for one row with plain floats, or for arrays with NumPy.

The source holds only names made here, numbers, and the templates below: nothing that a user wrote.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, count, groupby
from typing import Any

from ..operations.nodes import INDEX, NUMBER, TRUTH, Node
from ..runtime.loading import bytecode, loaded
from .schedule import LOOPS, Condition, Planner, Schedule

_INFIX = {"add": "+", "sub": "-", "mul": "*", "div": "/", "mod": "%", "lt": "<", "le": "<=", "eq": "=="}
_SHARED = {op: f"{{0}} {sign} {{1}}" for op, sign in _INFIX.items()} | {"isnan": "{0} != {0}"}
_SCALAR = _SHARED | {
    "and": "{0} and {1}",
    "or": "{0} or {1}",
    "either": "{0} or {1}",
    "outside": "not {1} <= {0} <= {2}",
    "not": "not {0}",
    "select": "{1} if {0} else {2}",
    "blank": "nan if {0} else {1} + 0.0",
    "min": "{0} if {0} < {1} else {1}",
    "max": "{0} if {0} > {1} else {1}",
    "floor": "{0} // 1.0",
    "abs": "abs({0})",
}
_ARRAY = _SHARED | {"and": "{0} & {1}", "or": "{0} | {1}", "not": "~{0}"}
_ARRAY |= {"either": "{0} | {1}", "outside": "~(({0} >= {1}) & ({0} <= {2}))"}
_POWERS = {2.0: "{0} * {0}", 3.0: "{0} * {0} * {0}", 0.5: "sqrt({0})", 1.5: "{0} * sqrt({0})", 1 / 3: "cbrt({0})"}
_STAND_INS = {TRUTH: "False", INDEX: "0"}
_IN_PLACE = ("add", "sub", "mul", "div", "min", "max", "abs", "sqrt")
_DEEPEST = 12  # operations written inside one another, and tests likewise
_LEAST_SAVING = 6  # operations that a test must skip


def scalar_source(inputs: Sequence[Node], outputs: Sequence[Node]) -> str:
    return _ScalarWriter(outputs).module(inputs, outputs)


def array_source(inputs: Sequence[Node], outputs: Sequence[Node]) -> str:
    return _ArrayWriter(outputs).module(inputs, outputs)


def evaluated(node: Node) -> Any:
    """The value of a node that depends on no input."""
    return loaded(bytecode(scalar_source([], [node])), arrays=False)()[0]


def _number(value: float) -> str:
    text = repr(value) if math.isfinite(value) else "nan" if math.isnan(value) else "inf" if value > 0 else "-inf"
    return f"({text})" if text[0] == "-" else text


class _Writer:
    table = "({})"

    def __init__(self, outputs: Sequence[Node]) -> None:
        self.planner, self.definitions, self._serial = Planner(outputs), list[str](), count()
        self._tables: dict[str, str] = {}

    def module(self, inputs: Sequence[Node], outputs: Sequence[Node]) -> str:
        self._define("main", inputs, Schedule(self.planner, outputs))
        return "\n".join(self.definitions)

    def _define(self, name: str, parameters: Sequence[Node], schedule: Schedule) -> str:
        names = {node: f"a{place}" for place, node in enumerate(parameters)}
        lines = [f"def {name}({', '.join(names.values())}):", *self.statements(schedule, names)]
        lines.append(f"return ({''.join(f'{self.text(root, names)}, ' for root in schedule.roots)})")
        self.definitions.append("\n    ".join(lines))
        return name

    def statements(self, schedule: Schedule, names: dict[Node, str]) -> Iterator[str]:
        raise NotImplementedError

    @staticmethod
    def text(node: Node, names: dict[Node, str]) -> str:
        return _number(node.data) if node.known else names[node]

    def table_name(self, node: Node) -> str:
        entries = self.table.format("".join(f"{_number(entry)}, " for entry in node.data))
        if entries not in self._tables:
            self._tables[entries] = f"table{len(self._tables)}"
            self.definitions.append(f"{self._tables[entries]} = {entries}")
        return self._tables[entries]

    def loop(self, node: Node, operands: Sequence[str], *more: str) -> str:
        body = self.planner.body(node)
        name = self._define(f"body{next(self._serial)}", [*body.taken, node.data], body)
        taken = "".join(f"{operand}, " for operand in operands[2:])
        return f"{node.op}({', '.join((name, *operands[:2], f'({taken})', *more))})"


def _call(op: str, size: int) -> str:
    return f"{op}({', '.join(f'{{{place}}}' for place in range(size))})"


def _worth_testing(schedule: Schedule) -> dict[Node, list[Condition]]:
    loops = [guards for node, guards in schedule.guards.items() if node.op in LOOPS]
    saved = Counter(chain(*schedule.guards.values(), *loops * _LEAST_SAVING))
    return {node: [each for each in guards if saved[each] >= _LEAST_SAVING] for node, guards in schedule.guards.items()}


def _all_of(tests: tuple[str, ...], joint: dict[tuple[str, ...], str]) -> str:
    """Long runs of tests come again and again, and would be half of the code. `joint` has the names of those so far."""
    if len(tests) == 1 or tests in joint:
        return joint.get(tests, tests[0])
    known = next((size for size in range(len(tests), 1, -1) if tests[:size] in joint), 1)
    joint[tests] = f"j{len(joint)}"
    return f"{joint[tests]} := {' and '.join((_all_of(tests[:known], joint), *tests[known:]))}"


class _ScalarWriter(_Writer):
    """A value used once is written where it is used, and any other under the conditions in which it is needed."""

    def statements(self, schedule: Schedule, names: dict[Node, str]) -> Iterator[str]:
        uses, depths = Counter(schedule.roots), Counter[Node]()
        templates = {node: self._template(node) for node in schedule.order}
        for node in schedule.order:
            for place, operand in enumerate(schedule.operands[node]):
                uses[operand] += templates[node].count(f"{{{place}}}") or 1
        guards, named = _worth_testing(schedule), set()
        for node in schedule.order:
            depth = 1 + max(depths[operand] for operand in schedule.operands[node])
            if uses[node] > 1 or depth > _DEEPEST:
                named |= {node, *(condition for condition, _ in guards[node])}
            else:
                depths[node] = depth
        open_tests: list[str] = []
        for place, node in enumerate(schedule.order):
            operands = [self.text(operand, names) for operand in schedule.operands[node]]
            text = self.loop(node, operands) if node.op in LOOPS else templates[node].format(*operands)
            if node.op in ("either", "and", "or") and node in schedule.roots:
                text = f"True if {text} else False"  # Python makes a test's comparisons far faster than a value's.
            names[node] = f"v{place}" if node in named else f"({text})"
            if node in named:
                tests = [("" if truth else "not ") + names[condition] for condition, truth in guards[node]]
                tests[_DEEPEST:] = [" and ".join(tests[_DEEPEST:])] if tests[_DEEPEST:] else []
                for level, test in enumerate(tests):
                    if tests[: level + 1] != open_tests[: level + 1]:
                        yield f"{'    ' * level}if {test}:"
                open_tests = tests
                yield f"{'    ' * len(tests)}{names[node]} = {text}"

    def _template(self, node: Node) -> str:
        """Where the range of an operand does not rule out an exception, the form that gives NaN instead."""
        a, b = node.args[0], node.args[-1]
        match node.op:
            case "take":
                return f"{self.table_name(node)}[{{0}}]"
            case "part":
                return f"{{0}}[{node.data}]"
            case "div" if b.low <= 0 <= b.high:
                return "{0} / {1} if {1} else nan"
            case "sqrt":
                return "root({0})" if a.low >= 0 else "root({0}) if {0} >= 0.0 else nan"
            case "pow" if b.known and 0 < b.data <= 3 and (a.low >= 0 or b.data % 1 == 0):
                return "{0} * {0}" if b.data == 2 else "{0} ** {1}"
            case "blank" if a.known:
                return "{1} + 0.0"
        return _SCALAR.get(node.op) or _call(node.op, len(node.args))


class _ArrayWriter(_Writer):
    """A branch is worked for all rows if any takes it, and a loop only for those that do.

    An array that is no longer needed is written over.
    """

    table = "array([{}])"

    def statements(self, schedule: Schedule, names: dict[Node, str]) -> Iterator[str]:
        needed = {node: list(schedule.operands[node]) for node in schedule.order}
        for loop in (node for node in schedule.order if node.op in LOOPS):
            needed[loop] += [condition for condition, _ in schedule.guards[loop]]
        shared = {*schedule.roots, *(needed[node][1] for node in schedule.order if node.op == "blank")}
        reusable = needed.keys() - shared
        last_user = {each: node for node in schedule.order for each in needed[node] if each in reusable}
        guards = _worth_testing(schedule)
        tested = dict.fromkeys(each for conditions in guards.values() for each in conditions)
        tests = {each: f"t{place}" for place, each in enumerate(tested)}

        met = {node: set(conditions) for node, conditions in guards.items()}
        # What is read even though its own branch was skipped
        offered = {each for node in needed for each in needed[node] if each in met and not met[each] <= met[node]}
        offered.update(schedule.roots)

        def counts(node: Node) -> Iterator[str]:
            if (node, True) in tests:
                yield f"{tests[node, True]} = count({names[node]})"
            if (node, False) in tests:
                yield f"{tests[node, False]} = count({names[node]}) < {names[node]}.size"

        spare, joint = list[str](), dict[tuple[str, ...], str]()
        yield from (line for node in schedule.taken for line in counts(node))
        for conditions, run in groupby(schedule.order, guards.get):
            lines, stand_ins = [], []
            for node in run:
                done = [each for each in dict.fromkeys(needed[node]) if last_user.get(each) is node]
                text = self._expression(node, schedule, names, [each for each in done if each.kind == NUMBER])
                spare += [names[each] for each in done]
                names[node] = spare.pop() if spare else f"v{next(self._serial)}"
                lines += [f"{names[node]} = {text}", *counts(node)]
                if node in offered:
                    stand_ins.append(f"{names[node]} = {_STAND_INS.get(node.kind, 'nan')}")
            if conditions:
                yield f"if {_all_of(tuple(tests[each] for each in conditions), joint)}:"
                yield from (f"    {line}" for line in lines)
                # What a skipped branch leaves behind is only ever offered to rows that do not take it.
                yield from [f"else: {'; '.join(stand_ins)}"] if stand_ins else []
            else:
                yield from lines

    def _expression(self, node: Node, schedule: Schedule, names: dict[Node, str], done: Sequence[Node]) -> str:
        operands = [self.text(operand, names) for operand in schedule.operands[node]]
        if node.op in LOOPS:
            wanted = " & ".join(("" if truth else "~") + names[flag] for flag, truth in schedule.guards[node])
            return self.loop(node, operands, wanted or "None")
        if node.op == "take":
            return f"{self.table_name(node)}.take({operands[0]}, mode='clip')"
        if node.op == "part":
            return f"{operands[0]}[{node.data}]"
        if node.op == "pow" and node.args[1].known and node.args[1].data in _POWERS:
            return _POWERS[node.args[1].data].format(*operands)
        if node.op in _IN_PLACE and done:
            return f"{node.op}({', '.join(operands)}, out={names[done[0]]})"
        return (_ARRAY.get(node.op) or _call(node.op, len(operands))).format(*operands)
