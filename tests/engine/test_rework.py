"""A job worked again after a change gives what a fresh one gives, and keeps what the change does not touch."""

import networkx as nx
import pytest

from rhetra.base.files import source_of
from rhetra.library.templates import templates
from rhetra.problem.job import Checklist, Problem
from rhetra.problem.prepare import input_named, prepare
from rhetra.verdict.judge import judge

SHEET = """
let a = 2
let b = 3
let twice = 2 * b
let both = a + twice
let again = both with (b = 10)
let present = if d is given then 1 else 0
part p "P"
  h = 500 mm
  c_nom = 30 mm
  let inner = h * a
  check inner <= 1500 mm
part q "Q"
  let outer = p.inner + b * 1 mm
  find outer
"""


def worked(job, after=None):
    evaluator = job.evaluator(after)
    names = [(None, name) for name in ("twice", "both", "again", "present")] + [("p", "inner"), ("q", "outer")]
    found = {name: evaluator.record(job.scope_of(part).find(name), evaluator.part_frame(part)) for part, name in names}
    (check,) = next(task.what.checks for task in job.tasks if isinstance(task.what, Checklist))
    return evaluator, found | {"check": evaluator.check(check, evaluator.part_frame("p"))}


@pytest.mark.parametrize(
    ("name", "value", "touched"),
    [
        ("a", 4.0, {"both": 10, "again": 24, "inner": 2000, "outer": 2003, "check": False}),
        ("b", 1.0, {"twice": 2, "both": 4, "outer": 1001}),
        ("d", 400.0, {"present": 1}),
        ("p.h", 800.0, {"inner": 1600, "outer": 1603, "check": False}),
        ("p.c_nom", 40.0, {}),  # Only the graph knows what `outer` reads inside the other part.
    ],
)
def test_only_what_a_change_touches_is_worked_again(name, value, touched):
    job = prepare(Problem(sheet=source_of(SHEET, "sheet.calc")))
    base, before = worked(job)
    changed, after = worked(job.with_values({input_named(job, name): value}), base)
    assert {name: record.value for name, record in after.items() if record is not before[name]} == touched
    _, back = worked(job, changed)
    assert [record.value for record in back.values()] == [record.value for record in before.values()]


def records(frame, path=()):
    found = {(path, vertex): record for vertex, record in (*frame.memo.items(), *frame.checks.items())}
    for key, child in frame.children.items():
        found |= records(child, (*path, key))
    return found


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("beam", {"span.V_Ed": 250e3, "b": 350.0, "support.M_Ed": 90e6}),
        ("continuous-slab", {"h": 220.0, "c_nom": 40.0}),
    ],
)
def test_a_member_reworked_is_as_if_fresh_and_keeps_all_that_the_graph_spares(kind, changes):
    job = prepare(Problem(sheet=source_of(templates()[kind].text(), "sheet.calc")))
    network, evaluator = job.graph().network, job.evaluator()
    judge(job, evaluator, guesses=False)
    for name, value in changes.items():
        before, (_, symbol) = records(evaluator.root), input_named(job, name)
        job = job.with_values({input_named(job, name): value})
        evaluator = job.evaluator(after=evaluator)
        reworked, fresh = (judge(job, each, guesses=False) for each in (evaluator, job.evaluator()))
        assert [x[:3] for x in reworked.standings] == [x[:3] for x in fresh.standings]
        assert [(x.check, x.record.value, x.utilisation) for x in reworked.findings] == [
            (x.check, x.record.value, x.utilisation) for x in fresh.findings
        ]
        after = records(evaluator.root)
        again = {vertex for (path, vertex), record in before.items() if after.get((path, vertex), record) is not record}
        assert again and again & set(network) <= {symbol, *nx.ancestors(network, symbol)}


def test_a_given_that_is_taken_away_brings_its_rule_into_the_graph():
    job = prepare(Problem(["f_cd"], {"f_ck": "20 MPa", "concrete": "C30/37"}))
    f_cd, f_ck, concrete = map(job.scope.find, ("f_cd", "f_ck", "concrete"))
    evaluator, without = job.evaluator(), job.with_values({})
    evaluator.record(f_cd)
    del without.givens[None][f_ck]
    evaluator = without.evaluator(after=evaluator)
    assert evaluator.record(f_cd).value == pytest.approx(30 / 1.5)
    stronger = without.with_values({(None, concrete): "C45/55"})
    assert stronger.evaluator(after=evaluator).record(f_cd).value == pytest.approx(45 / 1.5)
