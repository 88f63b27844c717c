"""What the hunt for false passes tries: every template under every code, read from the library.

It samples a few cases of each kind. `RHETRA_HUNT=all` tries every template under every code, with all the cases or a
sample of the size stated. `RHETRA_HUNT_SEED` draws other samples, and `RHETRA_HUNT_CODES=EC8,EC2+GR` tries a slice.
"""

import gc
import os
import random
import re
from functools import cache, lru_cache
from typing import NamedTuple

from rhetra.base.errors import ConflictError, InputError
from rhetra.base.files import source_of
from rhetra.library.library import load_library
from rhetra.library.obligations import owed
from rhetra.library.rulebook import annex_applies
from rhetra.library.templates import templates
from rhetra.problem.consistency import refuse_impossible
from rhetra.problem.givens import read_given
from rhetra.problem.job import Checklist, Problem
from rhetra.problem.prepare import input_named, prepare
from rhetra.verdict.judge import judge

LONG = os.environ.get("RHETRA_HUNT") == "all"
SEED = os.environ.get("RHETRA_HUNT_SEED", "0")
LIBRARY = load_library()
TEMPLATES = templates()
ACTIONS = [symbol for name in sorted(LIBRARY.names("symbol")) if (symbol := LIBRARY.symbol(name)) and symbol.action]
ANNEXES = [name for name, pack in LIBRARY.packs.items() if pack.kind == "annex"]
CODES = [
    code + annex
    for code, pack in LIBRARY.packs.items()
    if pack.kind == "code"
    for annex in ("", *(f"+{name}" for name in ANNEXES if annex_applies(LIBRARY, name, code)))
]
CODES = os.environ["RHETRA_HUNT_CODES"].split(",") if "RHETRA_HUNT_CODES" in os.environ else CODES
if LONG:
    gc.set_threshold(200_000)  # A fifth of the time would go on collecting.


class Sheet(NamedTuple):
    kind: str
    code: str
    text: str
    origin: "Sheet | None" = None  # of which it is an edit

    def __str__(self):
        return f"{self.kind} {self.code}"

    def job(self, given=None):
        return prepare(Problem(given=given or {}, code=self.code, sheet=source_of(self.text, "sheet.calc")), LIBRARY)

    def judged(self, given=None):
        """None where the givens are refused."""
        return _judgement(lambda: (job := self.job(given), job.evaluator()))

    def reworked(self, given):
        """As `judged`, but only what these givens touch is worked again."""

        def changed():
            job, evaluator = _worked(self)
            job = job.with_values({})
            for name, typed in given.items():
                part, symbol = input_named(job, name)
                job.set_given(part, symbol, read_given(symbol, typed))
            return job, job.evaluator(after=evaluator)

        return _judgement(changed)

    def verdict(self, given=None):
        return verdict_of(self.judged(given))

    def passes(self, given):
        """A pass is judged afresh, since a layout refuses some givens only as the sheet is read."""
        return verdict_of(self.reworked(given)) == "holds" and self.verdict(given) == "holds"

    def checklists(self):
        """The part and the topic of each `check` line."""
        return [(task.part, task.what.name) for task in self.job().tasks if isinstance(task.what, Checklist)]

    def topics(self):
        """Those that its member checks include, and that owe something."""
        rulebook = self.job().rulebook
        included = {topic for _, whole in self.checklists() for topic in rulebook.included_topics(whole)}
        return sorted(topic for topic in included if owed(rulebook, topic))

    def checking(self, topic):
        return self._replace(text=re.sub(r"(?m)^( *check) [\w, ]+$", rf"\1 {topic}", self.text), origin=self)

    def givens(self):
        """Each line that gives a name, with the name as the command line writes it, and the value."""
        part = None
        for index, line in enumerate(self.text.splitlines()):
            if opened := re.match(r"part (\w+)|\S", line):
                part = opened[1]
            if found := re.match(r" *(\w+) = ([^#]*)", line):
                yield index, f"{part}.{found[1]}" if part else found[1], found[2].strip()

    def without(self, index):
        lines = self.text.splitlines(keepends=True)
        text = "".join(lines[:index] + lines[index + 1 :])
        return self._replace(text=re.sub(r"(?m)^( *)(?:under|part) .+\n(?!(?: *#.*\n)*\1 +\w)", "", text), origin=self)


def judged(kind, code, given="", added=""):
    """A template, with some givens changed and some lines added."""
    pairs = dict(pair.strip().split("=") for pair in given.split(";") if pair)
    return Sheet(kind, code, TEMPLATES[kind].text() + added).judged(pairs)


def with_status(judgement, status):
    return {each.name for each in judgement.standings if each.status == status}


def _judgement(work):
    try:
        job, evaluator = work()
        refuse_impossible(job, evaluator)
    except (InputError, ConflictError):
        return None
    judgement = judge(job, evaluator)
    return None if judgement.lacking else judgement


def verdict_of(judgement):
    return judgement.verdict if judgement else "refused"


@lru_cache(maxsize=4)
def _worked(sheet):
    """Its job, and an evaluator that has judged it. An edit starts from what its origin has worked."""
    job, before = sheet.job(), None
    if sheet.origin:
        theirs, before = _worked(sheet.origin)
        for part, givens in job.givens.items():
            for symbol, rule in givens.items():
                same = theirs.givens.get(part, {}).get(symbol)
                if same and rule.typed and rule.typed == same.typed and rule not in job.laid_givens:
                    givens[symbol] = same
    evaluator = job.evaluator(after=before)
    judge(job, evaluator, guesses=False)
    return job, evaluator


SHEETS = [Sheet(kind, code, template.text()) for kind, template in TEMPLATES.items() for code in CODES]
SUITED = [sheet for sheet in SHEETS if sheet.code.split("+")[0] in TEMPLATES[sheet.kind].codes]


def chance(*about):
    return random.Random(f"{SEED} {' '.join(map(str, about))}")


def some(cases, count, *about, at_length=None):
    """`count` of them; in the long hunt all, or as many as `at_length`."""
    cases, count = list(cases), at_length if LONG else count
    return cases if count is None else chance(*about).sample(cases, min(count, len(cases)))


def sheets_of(kind, count, *about):
    """The sheets of one kind that are worth trying: those that it suits, and any others that hold."""
    suited = [sheet for sheet in SUITED if sheet.kind == kind]
    others = [sheet for sheet in SHEETS if sheet.kind == kind and sheet not in SUITED]
    return some(suited, count, kind, *about) + [sheet for sheet in some(others, 1, kind, *about) if holds(sheet)]


@cache
def holds(sheet):
    return sheet.verdict() == "holds"


def amount(symbol, value):
    return f"{value / symbol.unit.factor:.6e} {symbol.unit.shown}"


def within(part, name):
    return f"{part}.{name}" if part else name
