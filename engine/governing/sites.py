"""Places in a finished evaluation. A record keeps nothing of its loops and equations, so those are worked again."""

from collections.abc import Iterator, Mapping
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from ..evaluation.evaluator import Evaluator
from ..evaluation.expressions import Working
from ..evaluation.records import Frame, Record
from ..library.model import Ref, Symbol
from ..syntax import nodes as n


class Setting:
    """A frame, with what a walk knows of the names bound in it.

    Frames alone will not do: two `with`s that happen to bind equal values share one.
    """

    def __init__(self, frame: Frame, parent: "Setting | None" = None, path: tuple[Any, ...] = ()) -> None:
        self.frame, self.parent = frame, parent
        self.path = path  # the same for this setting in every trial
        self.part: str | None = None
        outside = set(parent.frame.chain()) if parent else set()
        self.mask = reduce(or_, (at.mask for at in frame.chain() if at not in outside), 0)
        self.bound: dict[Symbol, Any] = {}
        self.parts: dict[str, Setting] = {}

    def chain(self) -> Iterator["Setting"]:
        setting: Setting | None = self
        while setting:
            yield setting
            setting = setting.parent

    def home(self, record: Record) -> "Setting":
        """The outermost setting in which the record holds."""
        return next(at for at in self.chain() if at.parent is None or at.mask & record.mask)

    def of_part(self, evaluator: Evaluator, part: str | None) -> "Setting":
        if part is None:
            return self
        outer = next((at.parent for at in self.chain() if at.part and at.parent), self)
        if part not in outer.parts:
            outer.parts[part] = Setting(evaluator.part_frame(part, self.frame), outer, (*outer.path, part))
            outer.parts[part].part = part
        return outer.parts[part]


class Site(NamedTuple):
    """Where an expression was evaluated."""

    evaluator: Evaluator
    record: Record
    setting: Setting
    variables: Mapping[str, Any] = {}
    notes: Mapping[str, Any] = {}  # what the walk knows of each variable
    turn: tuple[int, ...] = ()  # of each loop around it

    def value(self, expr: n.Expr) -> Any:
        return self.record.values.get(expr)

    def again(self, *exprs: n.Expr | None) -> "Site":
        """A site with a record of its own, in which these are evaluated."""
        working = Working(self.evaluator, Record(None, self.setting.frame), self.setting.frame)
        working.variables = dict(self.variables)
        for expr in filter(None, exprs):
            working.value(expr)
        working.record.symbol, working.record.rule = self.record.symbol, self.record.rule
        return self._replace(record=working.record)

    def on_turn(self, turn: int, variables: Mapping[str, Any], notes: Mapping[str, Any] = {}) -> "Site":
        return self._replace(
            variables={**self.variables, **variables}, notes={**self.notes, **notes}, turn=(*self.turn, turn)
        )

    def under(self, expr: n.With) -> tuple["Site", dict[Symbol, tuple[n.Expr, "Site"]]]:
        """The body of a `with`, and the formula of each name that it binds."""
        bindings, records = {}, []
        for binding in expr.bindings:
            assert isinstance(binding.target, Ref)
            site, record = self.again(binding.value), Record(binding.target.symbol, self.setting.frame)
            record.value = site.value(binding.value)
            bindings[binding.target.symbol] = binding.value, site
            records.append(record)
        frame = self.evaluator.case_frame(self.setting.frame, records, expr.title)
        return self._inside(frame, expr), bindings

    def guessing(self, expr: n.Solve, guess: float) -> "Site":
        """The two sides of an equation, with a value put in for its unknown."""
        assert isinstance(expr.unknown, Ref)
        frame = self.evaluator.trial_frame(self.setting.frame, expr.unknown.symbol, guess, expr.named)
        return self._inside(frame, expr).again(expr.left, expr.right)

    def in_part(self, expr: n.InPart) -> "Site":
        return self._replace(setting=self.setting.of_part(self.evaluator, expr.part))

    def _inside(self, frame: Frame, expr: n.Expr) -> "Site":
        return self._replace(setting=Setting(frame, self.setting, (*self.setting.path, expr, self.turn)))
