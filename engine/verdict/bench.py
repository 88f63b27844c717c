"""One set of actions under one code: the place where checks and conditions are worked."""

from ..base.values import Outcome
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Record
from ..library.model import Check
from ..problem.job import Combination, Job, key_in
from ..syntax import nodes as n
from .checks import concerns, status_of, utilisation
from .model import Finding


class Bench:
    def __init__(self, job: Job, evaluator: Evaluator, part: str | None, row: Combination | None) -> None:
        self.evaluator, self.rulebook, self.part, self.row = evaluator, evaluator.rulebook, part, row
        self.frame = evaluator.part_frame(key_in(part, row))
        self.mask = 0  # of all that has been read
        self._findings: dict[Check, Finding | None] = {}
        self._table = job.combinations.get(part, [])
        self._columns = sum({evaluator.bit(symbol) for each in self._table for symbol in (*each.cells, *each.feeds)})

    def finding(self, check: Check, named: bool = False) -> Finding | None:
        """None if the check does not apply; or if it is beside the point, unless it was `named`."""
        if check not in self._findings:
            self._findings[check] = None
            if record := self.evaluator.check(check, self.frame):
                self.mask |= record.mask
                rating = status_of(record), None if check.of_givens else utilisation(check.value, record)
                self._findings[check] = Finding(check, record, self.evaluator, *rating, self.part, self.row_of(record))
        found = self._findings[check]
        return found if found and (named or concerns(found.record)) else None

    def condition(self, expr: n.Expr) -> Record:
        record = self.evaluator.expression(expr, self.frame)
        self.mask |= record.mask
        return record

    def truth(self, expr: n.Expr | None) -> Outcome:
        return self.condition(expr).value if expr else True

    def varies(self, record: Record) -> bool:
        """Whether the record reads the table of combinations."""
        return bool(record.mask & self._columns)

    def feeder_of(self, record: Record) -> Combination | None:
        """The row, not itself checked, that fed a name which the record reads."""
        rows = (self.row, *(each for each in self._table if not each.key))
        reads = (row for row in rows if row and any(record.mask & self.evaluator.bit(each) for each in row.feeds))
        return next(reads, None)

    def row_of(self, record: Record) -> str | None:
        row = self.feeder_of(record) or (self.row if self.varies(record) else None)
        return row.name if row else None
