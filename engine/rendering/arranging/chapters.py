"""Puts the items of a trace in reading order: each check after the steps that it is the first to need."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ...base.text import Text
from ...trace import model as t
from ...verdict.model import RULED_OUT
from ..shapes import steps_in
from ..wording import say

CHAPTER = 3  # the level of a heading that the report adds to the sheet's own

Passage = list[t.Item]  # what stands between two of the sheet's headings


def in_chapters(trace: t.Trace, everything: bool) -> t.Trace:
    """Without `everything`, a step that nothing on the page needs is left out."""
    return trace._replace(items=tuple(_Order(trace, everything).items()))


class _Order:
    def __init__(self, trace: t.Trace, everything: bool) -> None:
        self.trace, self.everything = trace, everything
        self.asked = {result.step.id for result in trace.results}
        self.own = [item for item in trace.items if not (isinstance(item, t.Heading) and item.level == CHAPTER)]
        self.places = {item.id: at for at, item in enumerate(self.own) if isinstance(item, t.Step)}
        self.closures = {item.step: at for at, item in enumerate(self.own) if isinstance(item, t.Closure)}
        self.placed: set[int] = set()

    def items(self) -> Iterator[t.Item]:
        passages = self._passages()
        members = [passage for passage in passages if is_of_a_member(passage)]
        for passage in passages:
            if members and passage is members[0] and isinstance(passage[0], t.Heading) and passage[0].part:
                yield from self._opening([item for member in members for item in member], shared=True)
            yield from self._member(passage) if passage in members else self._after_their_steps(passage)
        if self.everything:
            yield from self._steps(self.places)

    def _passages(self) -> list[Passage]:
        passages: list[Passage] = []
        for item in self.own:
            passages += [[]] if not passages or isinstance(item, t.Heading) else []
            passages[-1].append(item)
        for each in self.trace.obligations:  # What rules one out is worked after the checks of its part.
            if each.status == RULED_OUT and each not in self.own and self._needs_working(each):
                checked = [p for p in passages if any(isinstance(i, t.Verdict) and i.part == each.part for i in p)]
                (checked or passages)[-1].append(each)
        return passages

    def _needs_working(self, obligation: t.Obligation) -> bool:
        steps = (self.trace.steps[number] for fact in obligation.facts for number in steps_in(fact.formula))
        return any(step.kind == "formula" and not step.routine for step in steps)

    def _member(self, passage: Passage) -> Iterator[t.Item]:
        checks = [item for item in passage if isinstance(item, t.Verdict | t.Obligation)]
        start = passage.index(checks[0])
        before, after = (
            [item for item in items if item not in checks and self._is_goal(item)]
            for items in (passage[:start], passage[start:])
        )
        words = [item for item in before if isinstance(item, t.Heading | t.Paragraph)]
        yield from words
        yield from self._opening(passage)
        yield from self._chapter(say("results"), [item for item in before if item not in words])
        for title, group in self._by_obligation(checks):
            yield from self._chapter(title, group)
        yield from self._chapter(say("further_results"), after)

    def _opening(self, items: Sequence[t.Item], shared: bool = False) -> Iterator[t.Item]:
        """The materials, the section and the actions. With `shared`, only what is the same in every part."""
        reached = set(self._reach(number for item in items if self._is_goal(item) for number in _needs(item)))
        steps = [step for step in self.trace.steps if step.id in reached and step.id in self.places]
        own = {None} if shared else {None, *(item.part for item in items if isinstance(item, t.Verdict))}
        steps = [step for step in steps if step.part in own and not step.context and not (shared and step.combination)]
        by_name: dict[str, list[t.Step]] = {}
        for step in steps:
            by_name.setdefault(step.name, []).append(step)
        for chapter in self.trace.chapters:
            named = [step for name in chapter.names for step in by_name.get(name, ())]
            if worked := [item for step in named for item in self._steps([step.id])]:
                yield from (t.Heading(chapter.title, CHAPTER), *worked)

    def _by_obligation(self, checks: Sequence[t.Verdict | t.Obligation]) -> Iterator[tuple[Text, Passage]]:
        """Each way of failing, and last the limits of detailing."""
        owed = {each.name: each.title for each in self.trace.obligations if each.part == checks[0].part}
        groups: dict[str | None, Passage] = {name: [] for name in (*owed, None)}
        for check in checks:
            groups[check.name if isinstance(check, t.Obligation) else check.obligation].append(check)
        limits: Passage = []
        for name, group in groups.items():
            routine: Passage = [check for check in group if _is_limit(check)]
            if is_detailing(name, [(x.name, x.routine) if isinstance(x, t.Verdict) else ("", False) for x in group]):
                routine = [check for check in group if isinstance(check, t.Verdict)]
            limits += routine
            yield owed[name] if name else say("other_checks"), [check for check in group if check not in routine]
        yield say("detailing"), limits

    def _chapter(self, title: Text, goals: Passage) -> Iterator[t.Item]:
        if items := list(self._after_their_steps(goals)):
            yield from (t.Heading(title, CHAPTER), *items)

    def _is_goal(self, item: t.Item) -> bool:
        return item.id in self.asked if isinstance(item, t.Step) else not isinstance(item, t.Closure)

    def _after_their_steps(self, items: Passage) -> Iterator[t.Item]:
        # Results that are asked for together are worked together, so that a case is not taken up twice.
        for are_steps, run in groupby(filter(self._is_goal, items), lambda item: isinstance(item, t.Step)):
            for goals in [list(run)] if are_steps else ([item] for item in run):
                yield from self._steps(number for goal in goals for number in _needs(goal))
                yield from () if are_steps else goals

    def _steps(self, wanted: Iterable[int]) -> list[t.Item]:
        new = self._reach(wanted)
        self.placed.update(new)
        places = (known[number] for number in new for known in (self.places, self.closures) if number in known)
        return [self.own[at] for at in sorted(places)]

    def _reach(self, wanted: Iterable[int]) -> list[int]:
        found, pending = set[int](), set(wanted)
        while pending:
            step = self.trace.steps[pending.pop()]
            if step.id not in found and step.id not in self.placed:
                found.add(step.id)
                pending |= set(step.uses) - found
                if step.id in self.closures:
                    pending.update(steps_in(self.own[self.closures[step.id]]))
        return sorted(found)


def is_of_a_member(passage: Sequence[t.Item]) -> bool:
    """Whether it checks several ways of failing, with no heading of the sheet's to say how it reads."""
    headed = isinstance(passage[0], t.Heading) and passage[0].level > 1
    return not headed and len({i.obligation for i in passage if isinstance(i, t.Verdict) and i.obligation}) > 2


def is_detailing(obligation: str | None, checks: Sequence[tuple[str, bool]]) -> bool:
    """Whether an obligation has no chapter of its own. `checks` are its checks' names, each with whether it is a limit.

    An odd check among limits goes with them, unless it is the one that the obligation is named for.
    """
    return 2 * sum(limit for _, limit in checks) > len(checks) and all(name != obligation for name, _ in checks)


def _is_limit(check: t.Item) -> bool:
    return isinstance(check, t.Verdict) and check.routine


def _needs(item: t.Item) -> Iterable[int]:
    if isinstance(item, t.Step):
        return (item.id,)
    if isinstance(item, t.Expectation):
        return steps_in(item.subject)
    return item.uses if isinstance(item, t.Verdict | t.Obligation) else ()
