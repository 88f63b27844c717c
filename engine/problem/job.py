"""A problem, and the job that it becomes once its names are resolved against one rulebook."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from ..base.errors import Source, Span
from ..base.text import Text
from ..base.units import Unit
from ..base.values import Value
from ..evaluation.evaluator import Evaluator
from ..graph.kept import Order, Reach, order_of, reach_of
from ..library.model import Check, Rule, Symbol, symbols_of
from ..library.obligations import owed
from ..library.rulebook import Figure, Rulebook
from ..library.scope import Scope
from ..syntax import nodes as n
from ..syntax import statements as s
from .schedules import Schedule

if TYPE_CHECKING:
    from ..graph.network import Graph


class Problem(NamedTuple):
    """What the user asks: a sheet, names to find, or both, with inputs that add to or replace the sheet's."""

    find: Sequence[str] = ()
    given: Mapping[str, object] = {}
    code: str | None = None
    annex: str | None = None  # "none" drops the sheet's
    sheet: Source | None = None
    clauses: Sequence[str | os.PathLike[str]] = ()


class Wanted(NamedTuple):
    symbol: Symbol


class Checklist(NamedTuple):
    """Checks asked for by name, by topic, or written in the sheet."""

    name: str
    checks: tuple[Check, ...]
    lenient: bool  # a check that lacks an input is reported as not made, not refused
    unasked: tuple[Check, ...] = ()  # made too, if their inputs are at hand


class Expected(NamedTuple):
    subject: n.Expr
    name: str
    unit: Unit
    value: n.Expr | None
    status: str | None
    governed_by: str | None
    tolerance: float
    text: Text | None


class Task(NamedTuple):
    part: str | None
    what: Wanted | Checklist | Expected | Figure | s.Prose | s.Part


class Combination(NamedTuple):
    """A row of a table of combinations."""

    name: str
    key: str | None  # of its givens in the job; None where it only feeds the other rows
    cells: Mapping[Symbol, Rule]  # as written
    feeds: tuple[Symbol, ...]  # the names that gather its cells
    checked: bool  # in its own right, and not for what it feeds


@dataclass(eq=False, repr=False)
class Job:
    rulebook: Rulebook
    scope: Scope
    title: Text | None = None
    fields: dict[str, Text] = field(default_factory=dict)
    givens: dict[str | None, dict[Symbol, Rule]] = field(default_factory=lambda: {None: {}})  # by part or row
    tasks: list[Task] = field(default_factory=list)
    varied: list[tuple[str, str, Span]] = field(default_factory=list)  # name, values as written, and where
    code_assumed: bool = False
    one_of_many: bool = False  # it is a row of a table, whose other rows may be other combinations
    combinations: dict[str | None, list[Combination]] = field(default_factory=dict)  # by part, as are the next two
    waivers: dict[str | None, dict[str, Text]] = field(default_factory=dict)  # the reason, by what is waived
    lenders: dict[str | None, dict[str, Rulebook]] = field(default_factory=dict)  # by the obligation borrowed
    laid_out: frozenset[str] = frozenset()  # the parts that a layout has brought
    laid_givens: set[Rule] = field(default_factory=set)  # and the givens
    of_the_whole: Sequence[Symbol] = ()  # what it finds for all the parts
    schedules: dict[str, Schedule] = field(default_factory=dict)
    order: Order = field(default_factory=dict)  # resolved for the first evaluator, and shared with copies

    def evaluator(self, after: Evaluator | None = None, once: bool = False) -> Evaluator:
        """`after` has worked this job with some other givens: what they do not touch is not worked again.

        A change that is tried just `once` would not repay the making of the graph.
        """
        reach, givens = after.reach if after else None, list(self.givens.values())
        evaluator = Evaluator(self.rulebook, self.givens, after, reach.touched_by if reach and not once else None)
        covered = reach and reach.covers(self.rulebook, givens)
        evaluator.reach = reach if covered else Reach(self.rulebook, self.scope, self.goals, list(map(dict, givens)))
        if not after:
            evaluator.order = self.order = self.order or order_of(self.rulebook, self.scope, self.goals(), givens)
        return evaluator

    def goals(self) -> list[Symbol | Rule]:
        """The results and checks that are asked for, and all that comes along with them."""
        asked = [task.what for task in self.tasks]
        wanted = [what.symbol for what in asked if isinstance(what, Wanted)]
        expected = [symbol for what in asked if isinstance(what, Expected) for symbol in symbols_of(what.subject)]
        checks = [check for what in asked if isinstance(what, Checklist) for check in (*what.checks, *what.unasked)]
        checks += [check for symbol in wanted for check in self.rulebook.checks_on(symbol, wanted)]
        topics = (what.name for what in asked if isinstance(what, Checklist) and what.lenient)
        duties = [goal for topic in topics for each in owed(self.rulebook, topic) for goal in each.goals(self.rulebook)]
        return [*wanted, *expected, *checks, *duties]

    def reach(self) -> dict[str, Symbol]:
        """The names that could be given, and that the job can come to use."""
        return reach_of(self.rulebook, self.scope, self.goals(), list(self.givens.values()))

    def graph(self, goals: Iterable[Symbol | Rule] | None = None) -> "Graph":
        from ..graph.network import Graph  # A warm run does without NetworkX.

        return Graph(self.rulebook, self.goals() if goals is None else goals, list(self.givens.values()))

    def with_values(self, changes: Mapping[tuple[str | None, Symbol], Value]) -> "Job":
        """A copy with these values, in the engine's units, in the place of givens, by part."""
        job = replace(self, givens={part: dict(rules) for part, rules in self.givens.items()})
        for (part, symbol), value in changes.items():
            items = [n.Literal(symbol.span, item) for item in (value if isinstance(value, tuple) else (value,))]
            formula = n.ListOf(symbol.span, tuple(items)) if symbol.many else items[0]
            job.set_given(part, symbol, Rule(symbol.span, "given", formula, typed=""))
        return job

    def set_given(self, part: str | None, symbol: Symbol, rule: Rule) -> None:
        """In the place of any earlier one, and of the column of that name in the part's table of combinations."""
        self.givens[part][symbol] = rule
        cells = {row.cells[symbol] for row in self.combinations.get(part, ()) if symbol in row.cells}
        for row in (row for rows in self.combinations.values() for row in rows if row.key) if cells else ():
            if self.givens[row.key].get(symbol) in cells:
                del self.givens[row.key][symbol]

    def rulebooks(self) -> list[Rulebook]:
        """Its own, and those from which it borrows."""
        return [self.rulebook, *(lender for loans in self.lenders.values() for lender in loans.values())]

    def under(self, rulebook: Rulebook) -> "Job":
        return replace(self, rulebook=rulebook, order={})

    def checks_in(self, part: str | None) -> bool:
        return any(task.part == part and isinstance(task.what, Wanted | Checklist) for task in self.tasks)

    def waivers_in(self, part: str | None) -> dict[str, Text]:
        return self.waivers.get(None, {}) | self.waivers.get(part, {})

    def rows(self, part: str | None) -> Sequence[Combination | None]:
        """The sets of actions in which a part is worked. None stands for its givens alone."""
        table = self.combinations.get(part, [])
        rows = [row for row in table if row.key]
        return rows if any(row.checked for row in table) else [None, *rows]

    def keys_of(self, part: str | None) -> list[str | None]:
        """Of the givens of each of those sets of actions."""
        return [key_in(part, row) for row in self.rows(part)]

    def place_of(self, key: str | None) -> tuple[str | None, str | None]:
        """The part, and the combination, that a key of `givens` stands for."""
        places = (
            (part, row.name) for part, rows in self.combinations.items() for row in rows if key and row.key == key
        )
        return next(places, (key, None))

    def scope_of(self, key: str | None) -> Scope:
        part = self.place_of(key)[0]
        return self.scope.parts[part] if part else self.scope


def key_in(part: str | None, row: Combination | None) -> str | None:
    """Of the givens of one of `Job.rows`."""
    return row.key if row else part


def qualified(part: str | None, name: str) -> str:
    return f"{part}.{name}" if part else name
