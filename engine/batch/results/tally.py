"""What is kept of a table as it goes by: counts, and the few rows and members that a report names."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from ...base.text import Text
from ...base.values import OK
from ...compiled.rows.answers import Answer, Answers
from ...compiled.rows.findings import Finding
from ...compiled.runtime.arrays import Array
from ...library.model import Check
from ...problem.job import Expected, Job, qualified
from ...tables.reading.table import ROW
from ...trace.calculate import calculate
from ...trace.model import FAILS, HOLDS, Trace
from ...verdict.model import INCOMPLETE, NOT_CHECKED, OPEN, WAIVED, Standing
from ...verdict.ranking import BAD_INPUT, gravity
from ..inputs.intake import Batch
from .envelope import KEY, ORDER, ROW_COUNT
from .verdicts import BAD, GOOD, UNWORKED, Verdicts, governed_by, open_points

MOST_LISTED = 300
_MOST_REASONS = 50
_TABLE = Text("The table", "Ο πίνακας")
_NO_SUCH_ROW = Text("{why}, and the member has no such row", "{why}, και το μέλος δεν έχει τέτοια γραμμή")
_ADD_A_ROW = Text(
    'Add such a row to the table, or put `waive {name} "your reason"` in the sheet.',
    'Προσθέστε τέτοια γραμμή στον πίνακα, ή γράψτε `waive {name} "αιτιολογία"` στο φύλλο.',
)

Record = dict[str, Any]


@dataclass
class CheckCount:
    """Of one check, by one clause."""

    check: Check | None
    made: int = 0
    fails: int = 0
    governs: int = 0
    utilisation: float | None = None


class BadRow(NamedTuple):
    sheet: str
    row: int
    label: str
    reason: str


@dataclass
class WorstRow:
    record: Record  # as in a frame of rows
    cells: Record
    flags: list[Text]
    job: Job

    @cached_property
    def trace(self) -> Trace:
        """Without the sheet's `expect` lines, which are about its own givens."""
        tasks = [task for task in self.job.tasks if not isinstance(task.what, Expected)]
        return calculate(replace(self.job, tasks=tasks))


@dataclass
class CodeTally:
    job: Job
    rows: Counter[str] = field(default_factory=Counter)  # by status
    members: Counter[str] = field(default_factory=Counter)
    checks: dict[tuple[str, str | None], CheckCount] = field(default_factory=dict)
    governing: Counter[tuple[str, str | None]] = field(default_factory=Counter)  # by result, and what governs it
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)
    unmade: Counter[tuple[str, str, Text | None]] = field(default_factory=Counter)  # by name, status and reason
    standings: Counter[Standing] = field(default_factory=Counter)  # what is open or waived, by its rows
    elsewhere: dict[str, Standing] = field(default_factory=dict)  # obligations that some row has left to another
    verdicts: set[str | None] = field(default_factory=set)
    worst: list[WorstRow] = field(default_factory=list)

    @property
    def verdict(self) -> str | None:
        return max(self.verdicts, key=gravity, default=None)

    def count(self, answers: Answers, verdicts: Verdicts) -> None:
        self.rows.update(dict(verdicts.overall["status"].value_counts().iter_rows()))
        self.verdicts.update(verdicts.overall["verdict"].unique())
        for ruling, count in zip(answers.rulings, np.bincount(answers.ruled).tolist(), strict=False):
            named = ((qualified(each.part, each.name), each) for each in ruling.standings if ruling.elsewhere)
            self.elsewhere |= {name: each for name, each in named if name in ruling.elsewhere}
            waived = (each for each in ruling.standings if each.status == WAIVED)
            for point in (each._replace(checks=()) for each in (*open_points(ruling), *waived) if count):
                self.standings[point if len(self.standings) < _MOST_REASONS else point._replace(reason=None)] += count
        for name, answer in answers.results.items():
            for finding, count in self._counted(name, answer):
                self.governing[name, governed_by(finding)] += count
            values = verdicts.values[name]
            if values.dtype == pl.Float64 and values.count():
                ends: list[Any] = [values.min(), values.max(), *self.ranges.get(name, ())]
                self.ranges[name] = min(ends), max(ends)
        for name, answer in answers.checks.items():
            for finding, count in self._counted(name, answer):
                each = self.checks.setdefault((name, finding.clause), CheckCount(finding.check))
                each.made += count
                each.fails += count if finding.status == FAILS else 0
                greatest = np.fmax.reduce(answer.values[answer.codes == answer.findings.index(finding)])
                if np.isfinite(greatest):
                    each.utilisation = max(float(greatest), each.utilisation or 0)
        worked = verdicts.overall.filter(pl.col("check").is_not_null())
        for name, clause, count in worked.group_by("check", "clause").len().iter_rows():
            self.checks[name, clause].governs += count

    def _counted(self, name: str, answer: Answer) -> list[tuple[Finding, int]]:
        """The findings that have a value or a verdict, with their rows. The others are counted as not made."""
        counts, made = np.bincount(answer.codes, minlength=len(answer.findings)).tolist(), []
        for finding, count in zip(answer.findings, counts, strict=True):
            if not count or not finding.reported or finding.status == BAD_INPUT:
                continue
            if finding.status in (OK, HOLDS, FAILS):
                made.append((finding, count))
            else:
                # Reasons may quote a row's own numbers, and so be without end.
                key = name, finding.status, finding.reason
                self.unmade[key if key in self.unmade or len(self.unmade) < _MOST_REASONS else (*key[:2], None)] += (
                    count
                )
        return made

    def keep_worst(self, code: int, most: int, frame: pl.DataFrame, batch: Batch, job_at: Callable[[int], Job]) -> None:
        """One row to a member, and at least one in all: the summary takes its assumptions from these."""
        most = max(most, 1)
        severity, key = f"{code}.severity", KEY if KEY in frame else ORDER
        floor = self.worst[-1].record[severity] if len(self.worst) == most else UNWORKED
        rows = frame.select(severity, key).with_row_index().filter(pl.col(severity) > floor)
        rows = rows.sort(severity, descending=True, maintain_order=True).unique(key, keep="first", maintain_order=True)
        for at in rows["index"].head(most):
            flags = [text for text, flagged in batch.flags if flagged[at]]
            self.worst.append(WorstRow(frame.row(at, named=True), batch.cells.row(at, named=True), flags, job_at(at)))
        by_member: dict[object, WorstRow] = {}
        for row in sorted(self.worst, key=lambda row: -row.record[severity]):
            by_member.setdefault(row.record[key], row)
        self.worst = list(by_member.values())[:most]


class Tally:
    def __init__(self, jobs: dict[str, Job], worst: int) -> None:
        self.worst = worst  # rows to be shown in full
        self.codes = {name: CodeTally(job) for name, job in jobs.items()}
        self.rows = self.members = self.bad = self.differing = 0
        self.ok = True
        self.flags = Counter[Text]()
        self.bad_rows: list[BadRow] = []
        self.worst_members: list[Record] = []
        self.differing_members: list[Record] = []

    @property
    def exit_status(self) -> int:
        return 2 if self.bad else 0 if self.ok else 1

    def count_rows(self, batch: Batch, verdicts: Sequence[Verdicts], frame: pl.DataFrame) -> None:
        self.rows += len(frame)
        self.ok &= all((each.overall["rank"] == GOOD).all() for each in verdicts)
        self.flags.update({text: int(rows.sum()) for text, rows in batch.flags})
        bad = np.array([each.overall["rank"].to_numpy() == BAD for each in verdicts])
        places = np.flatnonzero(bad.any(axis=0))
        self.bad += len(places)
        for at in places[: MOST_LISTED - len(self.bad_rows)].tolist():
            reason = verdicts[int(bad[:, at].argmax())].overall["reason"][at]
            self.bad_rows.append(BadRow(batch.sheet, batch.cells[ROW][at], label_of(frame.row(at, named=True)), reason))

    def doubted(
        self, code: CodeTally, frame: pl.DataFrame, doubts: Iterable[tuple[Text, Array]], lang: str
    ) -> pl.DataFrame:
        """`frame` has the verdicts of some rows."""
        for why, rows in doubts:
            if (marked := pl.Series(rows) & frame["verdict"].is_not_null()).any():
                self._open(code, _of_table(why), int(marked.sum()))
                reasons = pl.concat_str("reason", pl.lit(why.say(lang)), separator=" | ", ignore_nulls=True)
                frame = _lowered(frame, "", marked).with_columns(
                    reason=pl.when(marked).then(reasons).otherwise("reason")
                )
        return frame

    def doubt_the_table(self, doubts: Iterable[Text]) -> None:
        for why, code in product(doubts, self.codes.values()):
            if code.verdict:
                self._open(code, _of_table(why), 0)

    def _open(self, code: CodeTally, point: Standing, rows: int) -> None:
        code.standings[point] += rows
        code.verdicts.add(INCOMPLETE)
        self.ok = False

    def open_for_want_of_rows(self, members: pl.DataFrame, doubts: Sequence[tuple[Text, pl.Series]]) -> pl.DataFrame:
        """As in a sheet's table, an obligation is open if every row of a member has left it to another."""
        for at, code in enumerate(self.codes.values()):
            points = {_of_table(why): marked & members[f"{at}.verdict"].is_not_null() for why, marked in doubts}
            for name, standing in code.elsewhere.items():
                reason, mend = _NO_SUCH_ROW.fill(why=standing.reason or ""), _ADD_A_ROW.fill(name=standing.name)
                point = standing._replace(status=OPEN, reason=reason, mend=mend, checks=())
                points[point] = ~members[f"{at}.owed.{name}"].fill_null(True)
            for point, marked in points.items():
                if marked.any():
                    self._open(code, point, int(members[ROW_COUNT].filter(marked).sum()))
                    members = _lowered(members, f"{at}.", marked)
        return members

    def count_members(self, frame: pl.DataFrame) -> None:
        """Where nothing names the members, each row is one."""
        self.members += len(frame)
        codes = range(len(self.codes))
        for at, code in enumerate(self.codes.values()):
            code.members.update(dict(frame[f"{at}.status"].value_counts().iter_rows()))
        frame = frame.with_columns(
            rank=pl.max_horizontal(f"{at}.rank" for at in codes),
            severity=pl.max_horizontal(f"{at}.severity" for at in codes),
        )
        self.worst_members = _worst(self.worst_members, frame)
        if len(codes) > 1:
            frame = frame.filter(differs(len(codes)))
            self.differing += len(frame)
            self.differing_members = _worst(self.differing_members, frame)


def _of_table(why: Text) -> Standing:
    return Standing("table", _TABLE, OPEN, kind="givens", reason=why)


def _lowered(frame: pl.DataFrame, prefix: str, marked: pl.Series) -> pl.DataFrame:
    """Those marked no longer hold."""
    passed = pl.when(marked & (frame[f"{prefix}rank"] == GOOD))
    lowered = {"rank": gravity(INCOMPLETE), "status": NOT_CHECKED, "verdict": INCOMPLETE}
    return frame.with_columns(
        passed.then(pl.lit(value)).otherwise(prefix + name).alias(prefix + name) for name, value in lowered.items()
    )


def differs(codes: int) -> pl.Expr:
    return pl.any_horizontal(pl.col(f"{at}.status") != pl.col("0.status") for at in range(1, codes))


def _worst(known: list[Record], frame: pl.DataFrame) -> list[Record]:
    found = frame.top_k(MOST_LISTED, by=["rank", "severity", ORDER], reverse=[False, False, True]).to_dicts()
    return sorted([*known, *found], key=lambda each: (-each["rank"], -each["severity"], each[ORDER]))[:MOST_LISTED]


def label_of(record: Record) -> str:
    return " ".join(value for name, value in record.items() if name.startswith("label.") and value)
