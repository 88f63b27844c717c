"""Works a table, piece by piece, into its writers and its tally."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import BinaryIO, NamedTuple

import numpy as np
import polars as pl

from ..base.errors import InputError, MissingInputError
from ..base.text import Text
from ..compiled.rows.answers import Answers
from ..compiled.rows.columns import Coded, Numbers
from ..compiled.rows.many import Rows
from ..compiled.runtime.arrays import Array
from ..problem.codes import all_missing, jobs_under
from ..problem.job import Job, Problem
from ..problem.prepare import input_named
from ..tables.reading.opening import File
from ..trace.calculate import calculate
from .exports.presets import Preset
from .inputs.intake import Batch, Intake
from .inputs.members import NAME_IT, NO_KEY
from .inputs.settings import MOST_WORST, Settings
from .output.columns import MEMBERS, ROWS, Layout
from .output.data import summary_data
from .output.summary import summary_document
from .output.writers import Writer, open_writer
from .results.envelope import Envelope, rows_frame
from .results.tally import Tally
from .results.verdicts import verdicts_of

Progress = Callable[[int, float], None]  # takes the rows worked, and the share of the table that they are

_GIVE = Text(
    "Give each as a column, or for all rows as name=value, with its unit.",
    "Δώστε καθένα ως στήλη, ή για όλες τις γραμμές ως όνομα=τιμή, με τη μονάδα του.",
)


class Output(NamedTuple):
    file: BinaryIO
    ending: str
    table: str = ROWS


class _Code:
    """The array engine for one code, with the inputs that this code can use."""

    def __init__(self, job: Job, intake: Intake, usable: Sequence[str]) -> None:
        self._names = [name for name, feed in intake.binding.feeds.items() if feed.symbol.name in usable]
        self._rows = Rows(job, [input_named(job, name) for name in self._names], automatic_checks=True)
        self.owed = self._rows.request.of_certain_combinations() if intake.key else []

    def _columns(self, batch: Batch) -> list[Numbers | Coded]:
        return [batch.columns[name] for name in self._names]

    def answer(self, batch: Batch, sound: Array) -> Answers:
        columns = self._columns(batch)
        if len(sound) < len(batch.cells):
            columns = [column.of_rows(sound) for column in columns]
        return self._rows.answer(columns, len(sound))

    def job_at(self, batch: Batch, row: int) -> Job:
        return self._rows.job_at(self._columns(batch), row)


class Run:
    """Making one opens the tables and refuses what is ambiguous, before anything is written."""

    def __init__(
        self, forces: File, sections: File | None, problem: Problem, preset: Preset, settings: Settings, lang: str
    ) -> None:
        if not 0 <= settings.worst <= MOST_WORST:
            raise InputError(
                Text(
                    f"A report shows from 0 to {MOST_WORST} rows in full.",
                    f"Το τεύχος αναπτύσσει από 0 έως {MOST_WORST} γραμμές.",
                )
            )
        jobs = jobs_under(problem, settings.codes)
        self.intake = Intake(forces, sections, list(jobs.values()), preset, settings)
        jobs = {name: self.intake.without_superseded(job) for name, job in jobs.items()}
        self.tally = Tally(jobs, settings.worst)
        usable = zip(jobs.values(), self.intake.usable_by_job, strict=True)
        self._codes = [_Code(job, self.intake, list(names)) for job, names in usable]
        self._layout, self._lang = Layout(self.intake, list(jobs)), lang

    def work(self, outputs: Sequence[Output], progress: Progress | None = None) -> None:
        intake, tally = self.intake, self.tally
        if not intake.key and any(output.table == MEMBERS for output in outputs):
            raise InputError(NO_KEY.fill(file=intake.table.name), mend=NAME_IT)
        with ExitStack() as stack:
            writers = [open_writer(*output, intake.table, self._lang, stack) for output in outputs]
            envelope = Envelope(stack)
            for batch in intake.batches(self._holds):
                rows = self._work(batch, [writer for writer in writers if ROWS in writer.tables])
                (envelope.add if intake.key else tally.count_members)(rows)
                if progress:
                    progress(tally.rows, batch.done)
            tally.doubt_the_table(intake.gaps.of_table(intake.join, intake.extremes.one_sided))
            for members in envelope.members():
                doubts = list(intake.gaps.of_members(members, intake.extremes.one_sided))
                members = tally.open_for_want_of_rows(members, doubts)
                tally.count_members(members)
                for writer in (writer for writer in writers if MEMBERS in writer.tables):
                    writer.add(MEMBERS, self._layout.members(members, writer.form))
            summary, data = summary_document(intake, tally, in_full=True), summary_data(intake, tally, self._lang)
            for writer in writers:
                writer.finish(summary, data)

    def _holds(self, batch: Batch) -> Array:
        sound, holds = np.flatnonzero(batch.faults.codes == 0), np.zeros(len(batch.cells), bool)
        holds[sound] = np.all([code.answer(batch, sound).ok for code in self._codes], axis=0)
        return holds

    def _work(self, batch: Batch, writers: Sequence[Writer]) -> pl.DataFrame:
        sound, tally = np.flatnonzero(batch.faults.codes == 0), self.tally
        answers = [code.answer(batch, sound) for code in self._codes]
        if not tally.rows and len(sound):
            self._refuse_if_none_can_be_worked(batch, answers, int(sound[0]))
        found = zip(answers, self._codes, strict=True)
        verdicts = [verdicts_of(each, code.owed, batch.faults, self._lang) for each, code in found]
        for at, counts in enumerate(tally.codes.values()):
            overall = tally.doubted(counts, verdicts[at].overall, batch.doubts, self._lang)
            verdicts[at] = verdicts[at]._replace(overall=overall)
        self._layout.units = {name: answer.unit for each in answers for name, answer in each.results.items()}
        notes = self._notes(batch)
        for writer in writers:
            writer.add(ROWS, self._layout.rows(batch, verdicts, notes, writer.form))
        rows = rows_frame(self.intake, batch, verdicts, notes, tally.rows)
        tally.count_rows(batch, verdicts, rows)
        for at, (code, counts) in enumerate(zip(self._codes, tally.codes.values(), strict=True)):
            counts.count(answers[at], verdicts[at])
            counts.keep_worst(at, tally.worst, rows, batch, partial(code.job_at, batch))
        return rows

    def _notes(self, batch: Batch) -> pl.Series:
        if not batch.flags:
            return pl.repeat(None, len(batch.cells), dtype=pl.String, eager=True)
        texts = [pl.when(pl.Series(rows)).then(pl.lit(text.say(self._lang))) for text, rows in batch.flags]
        notes = pl.concat_str(texts, separator=" | ", ignore_nulls=True)
        return pl.select(pl.when(notes != "").then(notes)).to_series()

    def _refuse_if_none_can_be_worked(self, batch: Batch, answers: Sequence[Answers], row: int) -> None:
        """An input that no column gives is a fault of the command, not of each row."""
        errors = {}
        for name, code, each in zip(self.tally.codes, self._codes, answers, strict=True):
            try:
                if each.bad.all():
                    calculate(code.job_at(batch, row))
            except MissingInputError as error:
                if not set(error.names) & set(self.intake.binding.feeds):
                    errors[name] = error
            except InputError:
                continue  # That row's own fault, which goes out with it.
        if errors:
            lacking = all_missing(errors, len(answers))
            lacking.mend = _GIVE
            raise lacking
