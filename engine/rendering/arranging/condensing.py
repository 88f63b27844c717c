"""Leaves each value one step and one symbol, however many names and cases the clauses reach it by."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator
from typing import Any, TypeVar

from ...base.text import Text
from ...base.values import OK
from ...trace import maths as m
from ...trace import model as t
from ...trace.printer import lowered
from ..linear import linear
from ..shapes import steps_in
from .tidying import telling_facts, tidied, tidied_check

T = TypeVar("T")
_HOLD_NO_STEP = {m.Sym, m.Num, m.Words, Text, t.ClauseUse}


def condensed(trace: t.Trace) -> t.Trace:
    """A step that is dropped is replaced, in `steps`, by the one that stands for it, but for its name.

    `uses` is what the page shows.
    """
    return _Condenser(trace).trace()


class _Condenser:
    def __init__(self, trace: t.Trace) -> None:
        self.source = trace
        self.steps = [step if step.typed else tidied(step, trace.steps) for step in trace.steps]
        self.same: dict[int, int] = {}  # a step that is dropped, and the one that stands for it
        self.wearer: dict[int, int] = {}  # a step, and the one whose symbol it has taken
        self.pinned = {result.step.id for result in trace.results}
        self.pinned.update(steps_in(tuple(each.subject for each in trace.expectations)))
        formulas = (step for step in self.steps if step.kind == "bound" or not _copied(step))
        self.compared = set(steps_in(tuple(check.formula for check in trace.checks)))
        self.named = self.compared.union(*map(_printed_in, formulas))
        self.coming_to = Counter(step.shown for step in self.steps if not step.typed)
        self.said: set[tuple[str | None, str]] = set()  # the conditions that have been stated, by part
        # A case is named by the values that it sets outright. One that it derives or copies is in its formulas.
        bound = (step for step in trace.steps if step.kind == "bound" and not step.formula)
        self.set_outright = {m.Op("=", step.symbol._replace(step=None), step.shown) for step in bound if step.shown}

    def trace(self) -> t.Trace:
        worked: dict[Hashable, int] = {}
        for item in self.source.items:
            if isinstance(item, t.Closure):
                self._close(item)
            elif isinstance(item, t.Verdict):
                self._tell_apart(item.formula)
            elif isinstance(item, t.Step) and item.status == OK and not self._is_another_name(self.steps[item.id]):
                self._keep_once(self.steps[item.id], worked)
        finished = [step if step.id in self.same else self._finished(step) for step in self.steps]
        finished = _by_combination(finished, self.same)
        steps = tuple(finished[self._standing_for(step.id)] for step in self.steps)
        steps = tuple(
            new if old.context or new.name == old.name else new._replace(name=old.name)
            for new, old in zip(steps, self.steps, strict=True)
        )
        return self.source._replace(
            steps=steps,
            items=tuple(self._items(steps)),
            results=tuple(result._replace(step=steps[result.step.id]) for result in self.source.results),
            obligations=tuple(map(self._renamed, self.source.obligations)),
        )

    def _standing_for(self, number: int) -> int:
        return self.same.get(number, number)

    def _is_another_name(self, step: t.Step) -> bool:
        """Drops `x = y`. Either y takes the name x, where it has no other use, or x is written y from here on."""
        copied = _copied(step)
        if copied is None or (step.kind == "default" and not step.context):
            return False
        target = self.steps[self._standing_for(copied)]
        unnamed = self.wearer.get(target.id, target.id) == copied and copied not in self.named | self.pinned
        if unnamed and step.kind == target.kind == "formula" and step.clause and target.clause:
            cited = target if target.clause.code or not step.clause.code else step
            self.wearer[target.id] = step.id
            self.steps[target.id] = target._replace(
                name=step.name,
                symbol=step.symbol._replace(step=target.id),
                meaning=step.meaning,
                clause=cited.clause,
                label=cited.label,
                facts=(*target.facts, *self._unsaid(step)),
                notes=(*target.notes, *step.notes),
                routine=step.routine and target.routine,
            )
        elif step.id in self.pinned or (step.kind != "bound" and self._says_something(step, target)):
            return False
        self.same[step.id] = target.id
        return True

    def _says_something(self, step: t.Step, target: t.Step) -> bool:
        """Whether the equality is itself a finding: it has a reason, is checked, or holds of another case."""
        elsewhere = isinstance(step.formula, m.Qualified) and target.id != _copied(step)
        reasoned = step.facts or (step.notes and step.kind not in ("parameter", "set"))
        checked = step.id in self.compared and step.kind == target.kind == "formula" and _copied(target) is None
        return bool(reasoned or elsewhere or checked) and step.symbol.parts != target.symbol.parts

    def _keep_once(self, step: t.Step, worked: dict[Hashable, int]) -> None:
        if self.coming_to[step.shown] == 1:  # No other step comes to this, so none has its working.
            self._keep(step)
            return
        numbers = [step.substituted, step.shown, *(c.shown for each in step.decisions for c in each.candidates)]
        numbers += [fact.substituted for fact in step.grounds]
        if isinstance(step.shown, m.Row) and not step.terse:  # The lists that it is worked from are not put in.
            numbers += [self.steps[number].shown for number in steps_in(step.substituted or step.formula)]
        working = (step.clause, *map(linear, filter(None, numbers)))
        first = self.steps[worked.setdefault((step.name, *working), step.id)]
        twin = self.steps[worked.setdefault(working, step.id)] if step.substituted else step
        if first.id != step.id and (step.id not in self.pinned or first.part == step.part):
            self.same[step.id] = first.id
            if step.terse:  # It brings along only what both stand on.
                shared = [self.steps[number].shown for number in step.uses]
                first = first._replace(uses=tuple(x for x in first.uses if self.steps[x].shown in shared))
            # Worked outside any case too, it is shown outside.
            self.steps[first.id] = first if step.context or step.equation else first._replace(context=())
            self.pinned |= {first.id} if step.id in self.pinned else set()
        elif twin.id != step.id:  # Another name has the very same numbers.
            self.steps[step.id] = step._replace(
                formula=twin.symbol, substituted=None, decisions=(), facts=(), terse=False
            )
        else:
            self._keep(step)

    def _keep(self, step: t.Step) -> None:
        if step.facts:
            self.steps[step.id] = step._replace(facts=tuple(self._unsaid(step)))
        self._tell_apart(step.formula, step)

    def _unsaid(self, step: t.Step) -> Iterator[t.Fact]:
        for fact in step.facts:
            if (key := (step.part, linear(fact.substituted or fact.formula))) not in self.said:
                self.said.add(key)
                yield fact

    def _tell_apart(self, formula: m.Math | None, own: t.Step | None = None) -> None:
        """Where one symbol would stand for two values in one line, that of the inner case gets a prime."""
        named = [self.steps[number] for number in map(self._standing_for, steps_in(formula))]
        if not named:
            return
        seen: dict[object, t.Step] = {}
        for step in sorted((*filter(None, [own]), *named), key=lambda step: len(step.context)):
            parts = step.symbol.parts
            while (other := seen.setdefault(parts, step)).id != step.id and self._may_be_primed(step, other, own):
                parts = (((parts[0][0] + "′").replace("′′", "″"), parts[0][1]), *parts[1:])
                self.steps[step.id] = self.steps[step.id]._replace(symbol=m.Sym(parts, step.id))

    def _may_be_primed(self, step: t.Step, other: t.Step, own: t.Step | None) -> bool:
        """Not if the two belong to different parts, whose titles tell them apart."""
        means_to_an_end = other is own and not step.typed and step.id not in self.pinned | self.compared
        return len({step.part, other.part} - {None}) < 2 and bool(step.context or means_to_an_end)

    def _close(self, closure: t.Closure) -> None:
        """The root is shown to be one by the step that it balances, unless the equation was rearranged for it."""
        solved = self.steps[closure.step]
        if solved.formula or closure.step in self.same:
            return
        sides = [self._standing_for(number) for number in steps_in(closure.formula)]
        self.steps[solved.id] = solved._replace(uses=tuple(sides))
        balanced = self.steps[max(sides, default=solved.id)]
        fact = t.Fact("root", closure.formula, closure.substituted, False)
        self.steps[balanced.id] = balanced._replace(facts=(*balanced.facts, fact))

    def _finished(self, step: t.Step) -> t.Step:
        if step.typed:
            return step
        hidden = step.terse or step.status != OK or (step.equation and not step.formula)
        unnamed = [number for number in step.uses if not self.steps[number].routine] if hidden else ()
        uses = self._numbers((*_printed_in(step), *unnamed, *self._findings(step.uses)))
        inner = [piece for piece in step.context if isinstance(piece, m.Words)][1:]
        context = tuple(piece for piece in step.context if piece not in inner and self._names_its_case(piece))
        fields = ("formula", "substituted", "equation", "facts", "grounds", "decisions", "table")
        renamed = {field: self._renamed(found, step.part) for field in fields if (found := getattr(step, field))}
        # The statics of a case within a case are a means to an end.
        inner_statics = bool(context) and len(step.context) > 1 and bool(step.clause and not step.clause.code)
        routine = step.routine or (inner_statics and isinstance(step.value, float) and step.id not in self.wearer)
        return step._replace(uses=uses, context=context, routine=routine, **renamed)

    def _findings(self, uses: Iterable[int]) -> Iterator[int]:
        """A yes or no that numbers decided is shown, even where all it did was to leave a term out."""
        pending, seen = list(uses), set()
        while pending:
            if (step := self.steps[pending.pop()]).id not in seen:
                seen.add(step.id)
                telling = telling_facts(step.grounds, self.source.steps) if step.grounds and not step.routine else ()
                if telling and any(fact.substituted for fact in telling):
                    yield step.id
                elif step.id in self.same and _copied(step) is not None:
                    pending += step.uses

    def _names_its_case(self, piece: m.Math) -> bool:
        return isinstance(piece, m.Words) or (piece in self.set_outright and isinstance(piece[-1], m.Num))

    def _numbers(self, numbers: Iterable[int]) -> tuple[int, ...]:
        return tuple(dict.fromkeys(map(self._standing_for, numbers)))

    def _items(self, steps: tuple[t.Step, ...]) -> Iterator[t.Item]:
        for item in self.source.items:
            if isinstance(item, t.Step):
                yield from () if item.id in self.same else (steps[item.id],)
            elif isinstance(item, t.Verdict):
                facts = telling_facts(item.facts, self.source.steps)
                uses = self._numbers(
                    item.uses
                    if item.reason
                    else (*steps_in((item.grounds or item.formula, facts)), *self._findings(item.uses))
                )
                tidy = tidied_check(item)
                formula, numbers, grounds = self._renamed((tidy.formula, tidy.substituted, tidy.grounds), item.part)
                # A conclusion that calls for the check has a line of its own.
                facts = self._renamed(tuple(fact for fact in facts if fact.substituted), item.part)
                yield item._replace(formula=formula, substituted=numbers, facts=facts, grounds=grounds, uses=uses)
            elif not isinstance(item, t.Closure):
                yield self._renamed(item) if isinstance(item, t.Obligation | t.Expectation) else item

    def _renamed(self, part: T, own: str | None = None) -> T:
        """With the symbol of the step that stands for each, and without the name of the case it was worked in."""
        found: Any = part
        if isinstance(part, m.Sym) and part.step is not None:
            found = self.steps[self._standing_for(part.step)].symbol
        elif type(part) in _HOLD_NO_STEP:
            return part
        elif isinstance(part, m.Op):
            found = m.Op(part.operator, self._renamed(part.left, own), self._renamed(part.right, own))
        elif isinstance(part, m.Qualified) and not isinstance(part.subject, m.Words):
            found = self._renamed(part.subject, own)
            foreign = {self.source.steps[number].part for number in steps_in(part.subject)} - {own, None}
            if foreign and isinstance(title := part.qualifiers[0], m.Words):
                found = m.Qualified(found, (m.Words(lowered(title.text)),))
        elif isinstance(part, tuple):
            pieces = [self._renamed(piece, own) if isinstance(piece, tuple) else piece for piece in part]
            found = type(part)(*pieces) if hasattr(part, "_fields") else tuple(pieces)
        renamed: T = found
        return renamed


def _by_combination(steps: list[t.Step], dropped: Collection[int]) -> list[t.Step]:
    """A step stands under a combination only if that makes a difference to it."""
    worked = Counter((step.part, step.name, step.context) for step in steps if step.id not in dropped)
    for step in steps:
        if step.combination and not step.typed and worked[step.part, step.name, step.context] < 2:
            steps[step.id] = step if any(steps[n].combination for n in step.uses) else step._replace(combination=None)
    return steps


def _copied(step: t.Step) -> int | None:
    """The step whose value this one merely takes."""
    formula = step.formula
    while isinstance(formula, m.Qualified):
        formula = formula.subject
    return formula.step if isinstance(formula, m.Sym) and not (step.equation or step.typed) else None


def _printed_in(step: t.Step) -> list[int]:
    """The steps whose symbols stand in what is printed of it."""
    candidates = [each.formula for decision in step.decisions for each in decision.candidates]
    return steps_in((step.formula, step.equation, *candidates, step.facts, step.grounds, step.table), qualifiers=False)
