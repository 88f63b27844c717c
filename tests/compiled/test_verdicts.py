"""A row's verdict, and what is open in it, are those of `run`."""

import os
import random
from collections import Counter
from itertools import product

import numpy as np
import pytest
from compiled.agreement import perturbed, typed_givens
from support import ROOT

import rhetra
from rhetra.base.errors import InputError
from rhetra.base.files import read_source, source_of
from rhetra.compiled.rows.columns import Coded
from rhetra.compiled.rows.many import Rows
from rhetra.library.library import Library
from rhetra.problem.job import Problem, qualified
from rhetra.problem.prepare import input_named, prepare
from rhetra.trace.calculate import calculate

CLAUSES = """code T "Test"
input push "Push" action
input twist "Twist" action  default 0
input sway "Sway" action  default 0
input size "Size"
input brittle yes or no "Brittle"  default no  doubtful
input zone "Zone" one of calm, rough, wild  default calm  doubtful
symbol effect "Effect"
symbol strength "Strength"
impossible zone is wild and size > 50 "No such member"
topic member "Member" whole
obligation crushing "Crushing"
  topic member
  met by crushing
obligation twisting "Twisting"
  topic member
  ruled out when twist < 1 "Slight"
  takes twist
obligation wobbling "Wobbling"
  topic member
  applies when size > 100
clause 1 "Crushing"
  topic member
  effect = if size > 10 then push + sway else push when sway < 99
  strength = if brittle and zone is rough then size / 4 else if zone is wild then size / 2 else sqrt(size^2 - 4)
  check crushing: not (effect with (push = 1.0 * push)) > strength "Crushing"
clause 2 "Twisting"
  meets twisting
  gap for twisting when twist > 8 "Not encoded"
  check twisted: twist <= 5 when size > 10 or twist > 3 "Twisted"
"""
GRID = {
    "push": [0.0, 1.0, 6.0, 12.0, 30.0, None],
    "twist": [0.0, 0.5, 2.0, 4.0, 6.0],
    "sway": [0.0, 0.1],
    "size": [1.0, 5.0, 20.0, 60.0, 200.0],
}


def said(points):
    return [(each.name, each.status, each.kind, each.reason) for each in points]


def assert_as_run(job, inputs, table):
    """Returns how often each verdict and each kind of open point came up, and the share of rows that were traced."""
    rows, seen = Rows(job, inputs, automatic_checks=True, compile_from=0), Counter()
    columns = [Coded(np.arange(len(table)), cells) for cells in zip(*table, strict=True)]
    answers = rows.answer(columns)
    for place, cells in enumerate(table):
        ruling = answers.rulings[answers.ruled[place]]
        try:
            trace = calculate(rows.job_at(columns, place))
        except InputError:
            assert ruling.refused and ruling.verdict != "holds", cells
            continue
        assert (ruling.verdict, ruling.ok, ruling.refused) == (trace.verdict, trace.ok, False), cells
        assert said(ruling.standings) == said(trace.obligations), cells
        found = {name: answer.findings[answer.codes[place]] for name, answer in answers.checks.items()}
        failing = {name for name, finding in found.items() if finding.reported and finding.status == "fails"}
        assert failing == {qualified(x.part, x.name) for x in trace.checks if x.status == "fails"}, cells
        seen.update([ruling.verdict, *(each.kind for each in ruling.open)])
    return seen, rows.traced_rows / len(table)


LENDER = """code U "Lender"
clause 1 "Wobbling"
  meets wobbling
  rules out wobbling when push = 0 "Nothing pushes"
  check steady: push + sway <= (if zone is rough then 10 else 20) "Steady"
"""


def grid_job(sheet):
    shared, own = CLAUSES.split("clause 1")
    texts = shared.removeprefix('code T "Test"'), f'code T "Test"\nclause 1{own}', LENDER
    library = Library(tuple(source_of(text, f"{at}.clause") for at, text in enumerate(texts)))
    return prepare(Problem(sheet=source_of(f"code T\n{sheet}\ncheck member", "sheet.calc")), library)


@pytest.mark.parametrize("sheet", ["", 'waive twisting, sway "By hand"', "brittle = no", "borrow wobbling from U"])
def test_obligations_forces_and_guesses(sheet):
    job = grid_job(sheet)
    seen, traced = assert_as_run(job, [input_named(job, name) for name in GRID], list(product(*GRID.values())))
    assert set(seen) >= {
        "holds",
        "fails",
        "incomplete",
        "obligation",
        "guess",
        *([] if "waive" in sheet else ["action"]),
    }
    assert traced == 0


def test_a_sheet_with_combinations_is_judged_in_each_of_them():
    job = grid_job("brittle = no\ncombinations\n  | name | push |\n  | light | 1 |\n  | heavy | 30 |")
    seen, _ = assert_as_run(job, [input_named(job, "size")], [[20.0], [90.0]])
    assert (seen["fails"], seen["holds"]) == (1, 1)


STATED = """
input load "Load" action
input size "Size"
input extra "Extra"
input side "Side"
input grade "Grade"
symbol strength "Strength"
clause 1 "Carrying"
  grade = if size > 10 then extra else size
  strength = side * size
  check graded: load <= grade "Graded"
  check carried: load <= (strength with (side = 1)) "Carried"
"""


@pytest.mark.parametrize(
    ("sheet", "verdicts"),
    [
        ("strength = 9\ncheck carried", {"holds": 2, "incomplete": 1}),  # It can be worked only within the `with`.
        ("grade = 9\ncheck graded", {"holds": 2, "incomplete": 1}),  # The first row cannot work it, and the others can.
    ],
)
def test_a_stated_value_is_doubted_in_each_row_that_can_work_it(sheet, verdicts):
    library = Library((source_of(f'code T "Test"{STATED}', "test.clause"),))
    job = prepare(Problem(sheet=source_of(f"code T\nload = 5\n{sheet}", "sheet.calc")), library)
    seen, _ = assert_as_run(job, [input_named(job, "size")], [[20.0], [8.0], [2.0]])
    assert {name: seen[name] for name in verdicts} == verdicts


def test_a_function_doubts_the_stated_resistance_of_a_mesh():
    sheet = ROOT / "clauses/templates/flat-slab.calc"
    f = rhetra.function(inputs={"m_Ed_x": "kNm/m"}, given={"M_Rd": "250 kNm"}, code="EC2", sheet=sheet)
    assert f(m_Ed_x=[60.0, 220.0]).verdict.tolist() == ["holds", "incomplete"]


def templates():
    for path in sorted((ROOT / "clauses/templates").glob("*.calc")):
        codes = path.read_text(encoding="utf-8").splitlines()[0].split()[2:]
        for code in codes:
            if os.environ.get("RHETRA_TEST_ALL") or (path.stem, code) in (("column", "EC2"), ("slab", "EKOS")):
                yield pytest.param(path, code, id=f"{path.stem}-{code}")


@pytest.mark.parametrize(("path", "code"), list(templates()))
def test_a_template_under_other_forces(path, code):
    job, rng = prepare(Problem(sheet=read_source(path), code=code)), random.Random(code)
    job.combinations, job.givens = {}, {key: job.givens[key] for key in job.givens if job.place_of(key)[1] is None}
    whole = {part: dict(own) for part, own in job.givens.items()}
    givens = {key: value for key, value in typed_givens(job).items() if key[1].action or key[1].name == "concrete"}
    job.givens = {part: {x: own[x] for x in own if (part, x) not in givens} for part, own in whole.items()}
    others = [[perturbed(symbol, value, 0.6, rng) for (_, symbol), value in givens.items()] for _ in range(11)]
    seen, _ = assert_as_run(job, list(givens), [list(givens.values()), *others])
    assert seen


def test_a_function_tells_its_verdict(tmp_path):
    (tmp_path / "own.clause").write_text(
        'input load_own "Load" action\ntopic own "Own"\nobligation tipping "Tipping"\n  topic own\n'
        '  applies when load_own > 1\nclause 1 "First"\n  topic own\n  check carries: load_own <= 3 "Carries"\n',
        encoding="utf-8",
    )
    f, loads = rhetra.function("own", {"load_own": ""}, clauses=tmp_path), [0.5, 2.0, 4.0]
    many = f(load_own=loads)
    assert many.verdict.tolist() == [f(load_own=load).verdict for load in loads] == ["holds", "incomplete", "fails"]
    assert (many["carries"].tolist(), many.ok.tolist()) == ([True, True, False], [True, False, False])
    assert many.open.tolist() == [(), ("tipping",), ("tipping",)]
