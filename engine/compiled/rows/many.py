"""Works a job for many rows: by generated code where it can, and by the traced evaluator where it must."""

from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.errors import RhetraError
from ...base.units import plain
from ...evaluation.records import OTHER_PART
from ...library.model import Symbol
from ...problem.job import Job
from ...verdict.guesses import choices
from ...verdict.model import HOLDS
from ...verdict.stated import claims_in, has_rule, stated_in, unstated
from ..layout import EXPLAINED, VALUES
from ..program import UNROLLED
from ..request import Input, Request
from ..runtime.arrays import Array
from .answers import Answer, Answers
from .columns import EMPTY, UNREADABLE, Coded, Column, Numbers, groups
from .gathering import Work
from .judging import Judging
from .kernel import Kernel
from .patterns import patterns
from .traced import TracedRow, job_with

WORTH_COMPILING = 50  # rows of one shape; fewer are traced sooner than compiled


class Stated(NamedTuple):
    """The values that some rows state."""

    workable: frozenset[Symbol]
    unsure: tuple[Symbol, ...]  # may be workable with other numbers, or within a case that a check enters


class Rows:
    def __init__(
        self,
        job: Job,
        inputs: Sequence[tuple[str | None, Symbol] | Input],
        automatic_checks: bool = False,
        compile_from: int = WORTH_COMPILING,
        trusting: bool = False,  # takes stated values as they are
    ) -> None:
        self.request = Request(job, [Input(*each) for each in inputs], automatic_checks)
        self.traced_rows = 0  # those whose values the generated code did not give
        self._compile_from, self._seen = compile_from, Counter[object]()
        self._compiled: dict[object, Judging] = {}
        self._automatic_checks, self._unstated = automatic_checks, dict[frozenset[Symbol], Rows]()
        self._stated: dict[object, Stated] = {}  # by the kind of row
        self._trusting = trusting

    def answer(self, columns: Sequence[Column], length: int = 1) -> Answers:
        """Everything about each row. `length` counts only if there are no columns."""
        work, request = self.work(columns, EXPLAINED, length), self.request
        units = [plain(symbol.unit).pint for _, symbol in request.results.values()] + [""] * len(request.shown)
        answers = [
            Answer(sheet.values, unit, sheet.codes, list(sheet.findings))
            for sheet, unit in zip(work.gathered, units, strict=True)
        ]
        results = dict(zip(request.results, answers, strict=False))
        checks = dict(zip(request.shown, answers[len(results) :], strict=True))
        return Answers(results, checks, list(work.rulings), work.ruled)

    def values(self, columns: Sequence[Column], length: int = 1) -> dict[str, Array]:
        """The results alone."""
        gathered = self.work(columns, VALUES, length).gathered
        return {name: each.values for name, each in zip(self.request.results, gathered, strict=False)}

    def job_at(self, columns: Sequence[Column], row: int) -> Job:
        return job_with(self.request, [column.cell(row) for column in _typed(columns)])

    def work(self, columns: Sequence[Column], mode: str, length: int = 1) -> Work:
        typed = _typed(columns)
        work = Work(self.request, typed, typed[0].length if typed else length, mode == EXPLAINED)
        for sizes, rows in groups(typed, work.length) if work.length else ():
            group = rows
            for unrolled in UNROLLED if UNREADABLE not in sizes else ():
                judging = self._judging(sizes, mode, unrolled, work.count(rows))
                if not (judging and judging.kernel.program.code):
                    break
                rows = work.run(judging, sizes, rows)
                if not (len(rows) and judging.kernel.program.cut_short):
                    break
            work.trace(work.numbers(rows))
            if work.explained and work.count(rows) < work.count(group) and self._may_state_values(sizes):
                holds = np.array([ruling.verdict == HOLDS for ruling in work.rulings])[work.ruled]
                holds[rows] = False  # Those that were traced have been tried already.
                work.trace(self._held_by_stated_values(work, sizes, work.numbers(group)[holds[group]]))
        self.traced_rows += work.traced_rows
        return work

    def _may_state_values(self, sizes: tuple[int, ...]) -> bool:
        job, inputs = self.request.job, zip(self.request.inputs, sizes, strict=True)
        in_cells = (size != EMPTY and has_rule(job, each.symbol) for each, size in inputs)
        return not self._trusting and (bool(stated_in(job)) or any(in_cells))

    def _held_by_stated_values(self, work: Work, sizes: tuple[int, ...], rows: Array) -> Array:
        """Of rows of one shape that hold, those that may not once all that they state and can work is left out."""
        if not len(rows):
            return rows
        columns = list(zip(self.request.inputs, work.columns, strict=True))
        words = [column for each, column in columns if isinstance(column, Coded) and choices(each.symbol)]
        numbers = [each.symbol for each, column in columns if not any(column is word for word in words)]
        # What can be worked depends mostly on what is given, and on the choices, so one row speaks for those like it.
        firsts, places = patterns([work.ruled[rows], *(column.codes[rows] for column in words)], len(rows))
        alike: dict[Stated, list[int]] = {}
        for place, row in enumerate(rows[firsts].tolist()):
            key = sizes, list(work.rulings)[work.ruled[row]], *(column.cell(row) for column in words)
            if key not in self._stated:
                self._stated[key] = _stated_by(work.row(row), numbers)
            alike.setdefault(self._stated[key], []).append(place)

        def doubted(tried: Array, left_out: frozenset[Symbol]) -> tuple[Array, Array]:
            kept = [column.of_rows(tried) for each, column in columns if each.symbol not in left_out]
            answers = self._without(left_out).answer(kept, len(tried))
            return tried[answers.verdict != HOLDS], answers.ruled[answers.verdict != HOLDS]

        suspects = [rows[:0]]
        for (workable, unsure), own in alike.items():
            tried = rows[np.isin(places, own)]
            suspects += [doubted(tried, workable)[0]] if workable else []
            for symbol in unsure:  # Rows that cannot work it lack the same things, and one of them shows that.
                found, ruled = doubted(tried, workable | {symbol})
                same = (found[ruled == ruling] for ruling in np.unique(ruled))
                suspects += [each for each in same if work.row(int(each[0])).ruling.verdict != HOLDS]
        return np.unique(np.concatenate(suspects))

    def _without(self, symbols: frozenset[Symbol]) -> "Rows":
        if symbols not in self._unstated:
            job, inputs = self.request.job, [each for each in self.request.inputs if each.symbol not in symbols]
            self._unstated[symbols] = Rows(
                _less(job, symbols), inputs, self._automatic_checks, self._compile_from, True
            )
        return self._unstated[symbols]

    def _judging(self, sizes: tuple[int, ...], mode: str, unrolled: int, more_rows: int) -> Judging | None:
        key = sizes, mode, unrolled
        self._seen[key] += more_rows
        if key not in self._compiled and self._seen[key] >= self._compile_from:
            shape = tuple(None if size == EMPTY else size for size in sizes)
            self._compiled[key] = Judging(self.request, Kernel(self.request, shape, mode, unrolled))
        return self._compiled.get(key)


def _stated_by(row: TracedRow, numbers: Sequence[Symbol]) -> Stated:
    other = unstated(row.job, row.evaluator)
    job, evaluator = (other.job, other.evaluator) if other else (row.job, row.evaluator)

    def is_unsure(symbol: Symbol, keys: list[str | None]) -> bool:
        bare = _less(job, {symbol}).evaluator(after=evaluator, once=True)
        varying = sum({bare.bit(each) for each in numbers if each is not symbol}) | OTHER_PART
        with suppress(RhetraError):
            read = (bare.record(symbol, bare.part_frame(key)).mask for key in keys)
            return not symbol.asked or any(job.lenders.values()) or any(mask & varying for mask in read)
        return True

    unsure = tuple(symbol for symbol, keys in claims_in(job).items() if is_unsure(symbol, keys))
    return Stated(frozenset(symbol for _, symbol in other.worked) if other else frozenset(), unsure)


def _less(job: Job, symbols: Collection[Symbol]) -> Job:
    givens = {key: {x: own[x] for x in own if x not in symbols} for key, own in job.givens.items()}
    return replace(job, givens=givens, order={})


def _typed(columns: Sequence[Column]) -> list[Numbers | Coded]:
    return [column if isinstance(column, Numbers | Coded) else Numbers(np.asarray(column)) for column in columns]
