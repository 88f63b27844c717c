"""Turns records into steps, each once, and each after those it needs."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import partial

from ..base.cache import digest
from ..base.text import Text
from ..base.units import plain
from ..base.values import OK, NoValue, equal
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Frame, Record
from ..library.model import Clause, Ref, Rule
from ..library.provenance import level_of, sources_of
from ..problem.job import Job
from ..syntax import nodes as n
from . import maths as m
from .model import ClauseUse, Closure, Fact, Item, SetAside, Step
from .printer import Printer, plain_value, shown
from .reasons import (
    Decisions,
    cancels,
    comparison,
    evaluated,
    facts,
    facts_of,
    governed_by,
    is_bookkeeping,
    spine,
    table_use,
    without_repeats,
)

_KINDS = {"rule": "formula", "let": "formula", "limit": "formula"}
_STATED = ("given", "default", "parameter", "set")  # what a report lists even if only a figure needed it

Whereabouts = tuple[str | None, str | None, tuple[m.Math, ...]]  # a part, a combination, and cases from the outermost


class Derivation:
    def __init__(self, evaluator: Evaluator, job: Job | None = None) -> None:
        """`job` tells the rows of its tables from its parts."""
        self.evaluator, self.rulebook, self._job = evaluator, evaluator.rulebook, job
        self.steps: list[Step] = []
        self.items: list[Item] = []
        self.step_ids: dict[Record, int] = {}
        self.workers: list[Evaluator] = []  # of each step
        self._by_name: dict[Hashable, list[tuple[int, Step]]] = {}  # before they were numbered
        self._stated: set[tuple[str | None, tuple[m.Math, ...], Fact]] = set()
        self._uses: dict[Clause, ClauseUse] = {}
        self._cited: dict[Clause, None] = {}
        self._frames: dict[Frame, Whereabouts] = {}
        self._skimmed: set[tuple[Record, bool]] = set()

    @contextmanager
    def worked_by(self, evaluator: Evaluator) -> Iterator[None]:
        """For the records of another code, whose checks are borrowed."""
        own = self.evaluator
        self.evaluator, self.rulebook = evaluator, evaluator.rulebook
        try:
            yield
        finally:
            self.evaluator, self.rulebook = own, own.rulebook

    def printer(self, record: Record) -> Printer:
        return Printer(self.rulebook, record, self.step_ids.get)

    def step(self, record: Record, asked: bool = False) -> Step:
        """The step of a record, derived now if it has not been. One that was `asked` for is always its own."""
        if record not in self.step_ids:
            self.derive_reads(record)
        known = self.step_ids.get(record)  # Closing an equation among its reads may have needed this very record.
        if known is None or (asked and record.symbol and self.steps[known].name != record.symbol.name):
            self._derive(record, asked)
        return self.steps[self.step_ids[record]]

    def derive_reads(self, record: Record) -> None:
        for read in list(record.reads.values()):
            self.step(read)
        for read in record.quiet:
            self.skim(read, set(record.frame.chain()))
        for read in record.behind:
            self.skim(read, set())

    def skim(self, record: Record, visible: set[Frame]) -> None:
        """For what was worked inside a loop: cite its clauses, and derive only what it shares with the outside."""
        stated = record.rule and record.rule.kind in _STATED and not any(at.bound for at in record.frame.chain())
        if record.symbol and (stated or record.frame in visible):
            self.step(record)
        elif (record, bool(visible)) not in self._skimmed:
            self._skimmed.add((record, bool(visible)))
            self.cite(record)
            for read in record.all_read():
                self.skim(read, visible)

    def cite(self, record: Record) -> None:
        for source in (record.rule, *record.candidates, *record.guards):
            if source and source.clause:
                self.cite_clause(source.clause)

    def cite_clause(self, clause: Clause) -> None:
        self._cited[clause] = None

    def uses(self, record: Record) -> tuple[int, ...]:
        reads = (*record.reads.values(), *record.quiet)
        return tuple({self.step_ids[read]: None for read in reads if read in self.step_ids})

    def use_of(self, clause: Clause) -> ClauseUse:
        if clause not in self._uses:
            library = self.rulebook.library
            self._uses[clause] = ClauseUse(
                clause.reference,
                clause.code,
                clause.title,
                level_of(clause),
                sources_of(library, clause),
                tuple(note.text for note in clause.notes if not note.gap),
                tuple(note.text for note in clause.notes if note.gap),
                bool(clause.pack) and library.packs[clause.pack].kind == "method",
            )
        return self._uses[clause]

    def clauses(self) -> tuple[ClauseUse, ...]:
        return tuple(self.use_of(clause) for clause in sorted(self._cited, key=lambda clause: clause.order))

    def fingerprint(self) -> str:
        return digest(*sorted(clause.fingerprint for clause in self._cited))[:16]

    def _derive(self, record: Record, asked: bool) -> None:
        self.cite(record)
        step = self.described(record)
        rules = record.candidates or ([record.rule] if record.rule else [])
        solves = [expr for rule in rules for expr in evaluated(rule.value, record) if type(expr) is n.Solve]
        closings = [(solve, closing) for solve in solves if (closing := self._closing(record, solve))]
        for solve, closing in closings:
            self._derive_independent(closing, solve)
            step = self._solved(step, record, solve, closing)
        alias = step.formula if isinstance(step.formula, m.Sym) and step.kind == "formula" and not asked else None
        if alias and alias.parts == step.symbol.parts and alias.step is not None:
            self.step_ids[record] = alias.step  # It would read V_Sd = V_Sd.
            return
        alike = self._by_name.setdefault((step.name, step.part, step.combination, step.value), [])
        self.step_ids[record] = number = next((at for at, other in alike if other == step), len(self.steps))
        if number == len(self.steps):
            alike.append((number, step))
            symbol, routine = step.symbol._replace(step=number), not asked and _is_routine(record)
            self.steps.append(step._replace(id=number, symbol=symbol, facts=self._once(step), routine=routine))
            self.workers.append(self.evaluator)
            self.items += [] if step.typed or not record.rule else [self.steps[-1]]
            for _, closing in closings:
                self._close(number, closing)

    def _once(self, step: Step) -> tuple[Fact, ...]:
        """A step's facts, of which those already stated under the same case have become routine."""
        if not (keys := [(step.part, step.context, fact) for fact in step.facts if not fact.routine]):
            return step.facts
        repeated = [key[2] for key in self._stated.intersection(keys)]
        self._stated.update(keys)
        return tuple(fact._replace(routine=True) if fact in repeated else fact for fact in step.facts)

    def described(self, record: Record) -> Step:
        """A step, not yet numbered."""
        symbol, rule, value, printer = record.symbol, record.rule, record.value, self.printer(record)
        assert symbol is not None
        part, combination, context = self._whereabouts(record.frame)
        step = Step(
            -1,
            symbol.name,
            _KINDS.get(rule.kind, rule.kind) if rule else "formula" if isinstance(value, NoValue) else "bound",
            printer.symbol(symbol),
            symbol.meaning,
            part,
            context,
            value=plain_value(value, symbol.unit),
            unit=plain(symbol.unit).pint,
            status=value.status if isinstance(value, NoValue) else OK,
            reason=value.reason if isinstance(value, NoValue) else None,
            shown=None if isinstance(value, NoValue) else shown(0.0 if cancels(record) else value, symbol.unit, symbol),
            facts=facts(printer, record.candidates or ([rule] if rule else [])),
            decisions=tuple(Decisions(printer, symbol.unit, self.use_of).all()),
            set_aside=tuple(self._set_aside(printer, *entry) for entry in record.set_aside if entry[0].clause),
            governed_by=governed_by(record),
            uses=self.uses(record),
            terse=symbol.detail == "result only",
            combination=combination,
        )
        if rule is None or (isinstance(value, NoValue) and rule.value not in record.values):
            guard = record.guards[-1] if record.guards else None
            return step._replace(clause=self.use_of(guard.clause), label=guard.label) if guard else step
        step = self._as_given(step, rule, printer) if rule.typed is not None else self._by_rule(step, rule, printer)
        if isinstance(value, NoValue) and record.guards and record.values.get(record.guards[-1].condition) is False:
            step = step._replace(clause=self.use_of(record.guards[-1].clause), label=record.guards[-1].label)
        if rule.kind != "given" or symbol.local or symbol.asked:
            return step
        definition = self.rulebook.definition(symbol)
        return step._replace(overrides=bool(definition.rules or definition.limits))

    def _as_given(self, step: Step, rule: Rule, printer: Printer) -> Step:
        places = self.evaluator.given_rules()
        step = step._replace(
            typed=True, place=places.index(rule) if rule in places else 0, notes=(rule.text,) if rule.text else ()
        )
        items = rule.value.items if isinstance(rule.value, n.ListOf) else (rule.value,)
        if any(isinstance(item, n.Literal) and isinstance(item.value, float) and not item.digits for item in items):
            return step._replace(formula=m.Words(Text(rule.typed)) if rule.typed else None)  # bars, for an area
        return step._replace(shown=printer.formula(rule.value))

    def _by_rule(self, step: Step, rule: Rule, printer: Printer) -> Step:
        record = printer.record
        path = spine(rule.value, record)
        listed = any(decision.listed for decision in step.decisions) if step.decisions else False
        label, branched = rule.label, False
        texts = [None if rule.kind == "let" or (listed and rule.kind == "limit") else rule.text]
        for expr, term in path:  # The innermost label stands.
            label = term.label if term and term.label and not listed else label
            if term and isinstance(expr, n.Cases):
                branched = True
                texts += [term.text] if len(record.candidates) < 2 else []
        cited = partial(
            step._replace,
            clause=self.use_of(rule.clause) if rule.clause else None,
            label=label,
            notes=tuple(filter(None, texts)),
        )
        if isinstance(rule.value, n.Table) and len(record.candidates) < 2:
            return cited(table=table_use(printer, rule.value))
        if listed or isinstance(path[-1][0], n.Refusal):
            return cited()
        if step.shown is None:
            undecided = isinstance(rule.value, n.Cases) and not branched
            return cited(formula=None if undecided else printer.formula(rule.value))
        formula, substituted = without_repeats(printer, rule.value, step.shown)
        grounds = tuple(facts_of(printer, path[-1][0])) if not isinstance(path[-1][0], n.Literal) else ()
        return cited(formula=formula, substituted=substituted, grounds=grounds)

    def _set_aside(self, printer: Printer, rule: Rule, replacement: Rule | None) -> SetAside:
        assert rule.clause is not None
        condition = replacement.when if replacement else rule.when
        by = self.use_of(replacement.clause) if replacement and replacement.clause else None
        return SetAside(
            self.use_of(rule.clause), rule.label, by, tuple(facts_of(printer, condition)) if condition else ()
        )

    def _whereabouts(self, frame: Frame) -> Whereabouts:
        if frame not in self._frames:
            part, combination = self._job.place_of(frame.key) if self._job else (frame.key, None)
            cases = tuple(piece for at in [*frame.chain()][::-1] for piece in self._context(at))
            self._frames[frame] = part, combination, cases
        return self._frames[frame]

    def _context(self, frame: Frame) -> list[m.Math]:
        if frame.title:
            return [m.Words(frame.title)]
        return [
            m.Op("=", Printer(self.rulebook).symbol(symbol), shown(bound.value, symbol.unit, symbol))
            for symbol, bound in frame.bound.items()
            if not isinstance(bound.value, NoValue)
        ]

    # Solved equations

    def _closing(self, record: Record, solve: n.Solve) -> Record | None:
        """The equation evaluated at its root: among the record's own neighbours if it closes there."""
        root = record.values[solve]
        if not isinstance(root, float) or not isinstance(solve.unknown, Ref) or _sees_variables(solve):
            return None
        equation = n.Compare(solve.span, "=", solve.left, solve.right, solve.unit)
        trial = self.evaluator.trial_frame(record.frame, solve.unknown.symbol, root, solve.named)
        closing = self.evaluator.expression(equation, trial)
        if solve.unknown.symbol is record.symbol and record.value == root:
            own = self.evaluator.expression(equation, record.frame)
            if all(own.values[side] == closing.values[side] for side in (solve.left, solve.right)):
                closing = own
        closing.rule = Rule(solve.span, "check", equation)
        return closing

    def _derive_independent(self, record: Record, solve: n.Solve) -> None:
        """What an equation needs, other than its unknown, comes before it."""
        assert isinstance(solve.unknown, Ref)
        bit, pending, seen = self.evaluator.bit(solve.unknown.symbol), [record], set()
        outside = {frame for frame in record.frame.chain() if solve.unknown.symbol not in frame.bound}
        while pending:
            current = pending.pop()
            if current in seen or current.symbol is solve.unknown.symbol:
                continue
            seen.add(current)
            if current is not record and not current.mask & bit and current.frame in outside:
                self.step(current)
            else:
                pending += reversed([*current.reads.values(), *current.quiet])

    def _solved(self, step: Step, record: Record, solve: n.Solve, closing: Record) -> Step:
        assert isinstance(solve.unknown, Ref) and record.rule is not None
        printer, unknown, root = self.printer(closing), solve.unknown.symbol, record.values[solve]
        step = step._replace(uses=tuple(dict.fromkeys((*step.uses, *self._independent_steps(closing)))))
        if spine(record.rule.value, record)[-1][0] is not solve or not isinstance(root, float):
            return step
        from .equations import Rearrangement

        found = Rearrangement(unknown, self.evaluator.bit(unknown), self.printer).find(solve, closing, root)
        formula, substituted = found or (None, None)
        equation = m.Op("=", printer.formula(solve.left), printer.formula(solve.right))
        return step._replace(equation=equation, formula=formula, substituted=substituted)

    def _independent_steps(self, closing: Record) -> list[int]:
        found, pending, seen = [], [closing], set()
        while pending:
            if (current := pending.pop()) in self.step_ids:
                found.append(self.step_ids[current])
            elif current not in seen:
                seen.add(current)
                pending += [*current.reads.values(), *current.quiet]
        return sorted(found)

    def _close(self, step: int, closing: Record) -> None:
        equation = closing.rule and closing.rule.value
        assert isinstance(equation, n.Compare)
        self.derive_reads(closing)
        printer = self.printer(closing)
        left, right = (closing.values[side] for side in (equation.left, equation.right))
        if isinstance(left, float) and isinstance(right, float) and not equal(left, right):
            closing.values[equation.left], closing.values[equation] = right, True  # The root was tested when found.
        self.items.append(Closure(step, printer.formula(equation), comparison(printer, equation) or m.Words(Text(""))))


def _is_routine(record: Record) -> bool:
    if isinstance(record.value, NoValue) or not record.rule:
        return False
    if record.rule.kind in _STATED:  # A layout's own givens, such as the number of a span, are not listed.
        return record.rule.kind == "given" and record.rule.typed is None and is_bookkeeping(record)
    renames = record.rule.kind == "bound" and isinstance(record.rule.value, Ref | n.Var | n.Literal)
    return renames or is_bookkeeping(record)


def _sees_variables(solve: n.Solve) -> bool:
    """Whether the equation holds the running name of a choice around it, and so cannot stand alone."""
    inner = list(n.walk(solve))
    own = {name for e in inner if isinstance(e, n.Each) for name in e.variables}
    own |= {e.variable for e in inner if isinstance(e, n.Integral | n.First)}
    return any(isinstance(e, n.Var) and e.name not in own for e in inner)
