"""The body of a report: the trace's items, grouped as a person would set them down."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import count, groupby
from typing import TypeVar

from ..base.values import OK
from ..trace import maths as m
from ..trace import model as t
from ..trace.printer import lowered
from . import document as d
from . import passing as p
from . import working as w
from .arranging.chapters import CHAPTER, in_chapters
from .arranging.condensing import condensed
from .drawings import charts_of, with_illustrations
from .expectations import expectations_block, step_of, with_expectations
from .linear import linear
from .lists import list_length, tabulated
from .obligations import ruled_out_block
from .parts import part_title
from .shapes import steps_in
from .wording import say
from .writers.runs import plain_text

Worked = t.Step | t.Closure
W = TypeVar("W", bound=Worked)

_FEWEST_LIMITS = 3  # that make a table


def is_stated(step: t.Step) -> bool:
    """Whether it has no working, and so is listed among the assumptions or parameters and not derived."""
    plain = not (step.substituted or step.equation or step.table or any(each.listed for each in step.decisions))
    listed = step.kind == "default" or (step.kind in ("parameter", "set") and not step.formula)
    return plain and listed and step.status == OK


def arranged(trace: t.Trace, detail: str) -> t.Trace:
    """Of two equal workings the one in the earlier chapter is kept, so the order is settled first."""
    ordered = in_chapters(trace, everything=True)
    return ordered if detail == w.FULL else in_chapters(condensed(ordered), everything=False)


class Derivation:
    def __init__(self, trace: t.Trace, detail: str, level: int, illustrations: Sequence[t.Drawing] = ()) -> None:
        """`trace` has been `arranged`."""
        self.trace, self.detail, self.level, self.illustrations = trace, detail, level, illustrations
        self.asked = {result.step.id for result in trace.results}
        self.compared = set(steps_in(tuple(check.formula for check in trace.checks)))
        lists = [item for item in trace.items if isinstance(item, t.Step) and list_length(item)]
        # A list that is only read off the bars stands in the table of those that are worked from it.
        self.sources = {a.id for a in lists for b in lists if a.routine and a.id in b.uses and not b.routine}
        self.figures = count(1)
        self.met: set[object] = set()  # the limits that have been tabulated, each with its numbers
        self.part: str | None = None  # whose heading stands above
        self.formulas: set[tuple[str, str]] = set()  # that have been written out
        self.shapes: dict[int, tuple[str, str] | None] = {}  # of each step's formula
        self.expected: dict[int | None, list[t.Expectation]] = {}
        for expectation in trace.expectations:
            self.expected.setdefault(step_of(expectation), []).append(expectation)
        self.pinned = self.asked | set(self.expected)

    def blocks(self) -> Iterator[d.Block]:
        items = [item for item in self.trace.items if not self._left_out(item)]
        items = with_illustrations(items, self.illustrations, self.trace.steps)
        passages: list[list[t.Item]] = []
        for item in items:
            passages += [[]] if not passages or isinstance(item, t.Heading) else []
            passages[-1].append(item)
        for first, *rest in passages:
            if not isinstance(first, t.Heading):
                yield from self._passage([first, *rest])
            elif rest or (first.level != CHAPTER and self._has_subheadings(first)):
                self.part = first.part or self.part
                yield d.Heading(first.text, self.level + 1 + bool(self.part and first.level > 1))
                yield from self._passage(rest, of_limits=first.text == say("detailing"))

    def _has_subheadings(self, heading: t.Heading) -> bool:
        after = self.trace.items[self.trace.items.index(heading) + 1 :][:1]
        return any(not isinstance(item, t.Heading) or item.level > heading.level for item in after)

    def _left_out(self, item: t.Item) -> bool:
        if isinstance(item, t.Obligation):  # One that a yes or no rules out is settled by the line of that.
            return not any(fact.substituted for fact in item.facts)
        if not isinstance(item, t.Step) or item.id in self.asked:
            return False
        titled = (
            piece.left.parts for piece in item.context if isinstance(piece, m.Op) and isinstance(piece.left, m.Sym)
        )
        in_table = item.id in self.sources or (item.terse and "mm²@" in str(item.value))  # layers of bare areas
        elsewhere = in_table or (item.kind == "bound" and item.symbol.parts in titled)
        return is_stated(item) or (self.detail != w.FULL and elsewhere)

    def _passage(self, items: list[t.Item], of_limits: bool = False) -> Iterator[d.Block]:
        """Each check closes a stretch of working. Limits of detailing that follow one another share a table."""
        stretches: list[list[t.Item]] = [[]]
        for item in items:
            stretches[-1].append(item)
            stretches += [] if isinstance(item, Worked) else [[]]
        tabled = [self._is_a_limit(stretch, of_limits) for stretch in stretches]
        for limits, run in groupby(zip(tabled, stretches, strict=True), lambda pair: pair[0]):
            group = [stretch for _, stretch in run]
            if limits and len(group) >= _FEWEST_LIMITS:
                yield p.limits_table(group, self.trace.steps, self._anew, self.met)
            else:
                yield from self._in_turn([item for stretch in group for item in stretch])

    def _is_a_limit(self, stretch: list[t.Item], of_limits: bool) -> bool:
        check = stretch[-1] if stretch else None
        if self.detail == w.FULL or not isinstance(check, t.Verdict) or not (check.routine or of_limits):
            return False
        return not any(isinstance(item, t.Step) and item.id in self.pinned for item in stretch)

    def _in_turn(self, items: list[t.Item]) -> Iterator[d.Block]:
        if self.detail != w.FULL:  # What needs no working, and none to come before it, is said first and together.
            here = {item.id for item in items if isinstance(item, t.Step)}
            first: list[t.Step] = []
            for item in items:
                if isinstance(item, t.Step) and self._is_passing(item) and here.isdisjoint(item.uses):
                    first += [] if self._context(item) else [item]
                    here -= {item.id} if item in first else set()
            yield from p.statements(first, self.trace.steps)
            items = [item for item in items if item not in first]
        for kind, run in groupby(items, lambda item: t.Step if isinstance(item, Worked) else type(item)):
            group = list(run)
            if kind is t.Step:
                yield from self._worked([item for item in group if isinstance(item, Worked)])
            elif kind is t.Drawing:
                yield from charts_of([item for item in group if isinstance(item, t.Drawing)], self.figures)
            elif kind is not t.Expectation:
                yield from map(self._other, group)
            elif apart := [i for i in group if isinstance(i, t.Expectation) and step_of(i) in self.expected]:
                yield expectations_block(apart)

    def _other(self, item: t.Item) -> d.Block:
        if isinstance(item, t.Verdict):
            return w.verdict_block(item, self.detail, self.trace.steps)
        if isinstance(item, t.Obligation):
            return ruled_out_block(item, self.trace.steps)
        assert isinstance(item, t.Paragraph)
        return d.Paragraph(item.text)

    def _worked(self, items: Sequence[Worked]) -> Iterator[d.Block]:
        contexts: dict[int, tuple[m.Math, ...]] = {}
        context: tuple[m.Math, ...] = ()
        for item in items:  # A closing sum ends the case above it.
            contexts[id(item)] = context = self._context(item) if isinstance(item, t.Step) else context

        def case_of(item: Worked) -> tuple[m.Math, ...]:
            return contexts[id(item)]

        for context, run in groupby(_gathered(items, case_of), case_of):
            rows = tuple(self._rows(list(run)))
            if context and len(rows) == 1 and isinstance(row := rows[0], d.Working) and self.detail != w.FULL:
                title = _case_title(context, within=True)
                evident = plain_text(title, "en") in plain_text(row.meaning, "en")
                yield row if evident else row._replace(meaning=(row.meaning, " ", w.quiet(("(", title, ")"))))
            else:
                yield from [d.Case(_case_title(context), rows)] if context else rows

    def _context(self, step: t.Step) -> tuple[m.Math, ...]:
        """A step of another part, needed here, stands under that part's title."""
        worked = step.formula or step.uses  # A bare number is the same in any part that takes it.
        foreign = [part_title(self.trace, step.part)] if worked and step.part and step.part != self.part else []
        row = [say("in_combination", name=step.combination)] if step.combination else []
        return (*map(m.Words, (*foreign, *row)), *step.context)

    def _rows(self, items: list[Worked]) -> Iterator[d.Working | d.Table | d.Paragraph]:
        ordered = _gathered(items, list_length)
        lengths = [0, *map(list_length, ordered), 0]
        # A list is tabulated where it has a neighbour of its own length.
        shared = (
            own * (own in (above, below)) for above, own, below in zip(lengths, lengths[1:], lengths[2:], strict=False)
        )
        for length, run in groupby(zip(shared, ordered, strict=True), lambda pair: pair[0]):
            group = [item for _, item in run]
            if length:
                steps = [item for item in group if isinstance(item, t.Step)]
                yield from tabulated(steps, self.trace.steps, self.detail, self._anew)
            else:
                yield from self._scalars(group)

    def _scalars(self, items: list[Worked]) -> Iterator[d.Working | d.Paragraph]:
        for manner, run in groupby(items, self._manner):
            group = list(run)
            steps = [item for item in group if isinstance(item, t.Step)]
            if manner == "stated":
                yield from p.statements(steps, self.trace.steps)
            elif manner == "again" and len(steps) > 1:
                bare = [p.with_rivals_in_line(step)._replace(formula=None, facts=()) for step in steps]
                yield from p.run_on(say("again"), bare, self.trace.steps)
            elif manner == "routine" and len(steps) > 2:
                yield from p.run_on(say("where"), list(map(self._anew, steps)), self.trace.steps)
            elif manner == "value":
                yield from p.values_only(steps)
            else:
                yield from map(self._row, group)

    def _manner(self, item: Worked) -> str:
        if isinstance(item, t.Closure) or self.detail == w.FULL or item.id in self.pinned or item.status != OK:
            return "row"
        if self._is_passing(item):
            return "stated"
        if self.detail == w.BRIEF:
            return "value"
        if item.id in self.compared:
            return "row"
        return "routine" if item.routine else "again" if self._shape(item) in self.formulas else "row"

    def _is_passing(self, step: t.Step) -> bool:
        return step.id not in self.pinned and p.needs_no_working(step)

    def _anew(self, step: t.Step) -> t.Step:
        """A formula is written out once. After that its numbers are enough."""
        key = self._shape(step)
        if self.detail != w.FULL and key in self.formulas:
            return p.with_rivals_in_line(step)._replace(formula=None, equation=None)
        self.formulas.update(filter(None, [key]))
        return step

    def _shape(self, step: t.Step) -> tuple[str, str] | None:
        if step.id not in self.shapes:
            self.shapes[step.id] = _formula_of(step)
        return self.shapes[step.id]

    def _row(self, item: Worked) -> d.Working:
        if isinstance(item, t.Closure):
            return w.closure_block(item)
        # At full detail, the reason for an assumption is in the table of assumptions.
        step = item._replace(notes=()) if (item.kind, item.status, self.detail) == ("default", OK, w.FULL) else item
        working = w.step_block(self._anew(step), self.detail, self.trace.steps)
        expected = self.expected.pop(step.id, ())
        return with_expectations(working, expected) if expected else working


def _formula_of(step: t.Step) -> tuple[str, str] | None:
    """Its shape, whichever symbols stand in it."""
    step = p.with_rivals_in_line(step)
    if not step.formula or not step.substituted:
        return None
    return step.name, "".join(filter("+−·/^(√".__contains__, linear(step.formula)))


def _case_title(context: tuple[m.Math, ...], within: bool = False) -> d.Line:
    """`within` a sentence, it starts with a small letter."""
    pieces = (lowered(x.text) if isinstance(x, m.Words) and (at or within) else x for at, x in enumerate(context))
    names = d.separated(", ", pieces)
    return names if isinstance(context[0], m.Words) or within else (say("with"), " ", names)


def _gathered(items: Sequence[W], key: Callable[[W], Hashable]) -> list[W]:
    """Brings items of one key together, by moving ahead of them what stands between and needs none of them."""
    ordered: list[W] = []
    place = 0
    while place < len(items):
        run, between, end = [items[place]], list[W](), place + 1
        numbers = {item.id for item in run if isinstance(item, t.Step)}
        for at in range(place + 1, len(items) if key(run[0]) else 0):
            item = items[at]
            if key(item) == key(run[0]):
                ordered += between
                run.append(item)
                numbers |= {item.id} if isinstance(item, t.Step) else set()
                between, end = [], at + 1
            elif isinstance(item, t.Step) and numbers.isdisjoint(item.uses):
                between.append(item)
            else:
                break
        ordered += run
        place = end
    return ordered
