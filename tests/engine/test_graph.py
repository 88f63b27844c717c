"""The graph of a job: its order, its reach, and what it says of inputs."""

import subprocess
import sys

import networkx as nx
import pytest

from rhetra.base.files import source_of
from rhetra.problem.job import Problem
from rhetra.problem.prepare import prepare

SHEET = """
input p [mm] "P"
input q [mm] "Q"
input r [mm] "R"
input wide yes or no "Wide"  default no
let double = 2 * p
let chosen = if wide then q else double
let total = chosen + double
let apart = r
find total
check double <= 5 mm
"""


def job_of(sheet=SHEET, **problem):
    return prepare(Problem(sheet=source_of(sheet, "sheet.calc"), **problem))


def names(vertices):
    return [each.name if each.kind != "check" else "check" for each in vertices]


def test_each_name_comes_after_those_it_needs():
    assert names(job_of().graph().order()) == ["wide", "q", "p", "double", "chosen", "total", "check"]


def test_a_form_must_ask_only_for_what_no_branch_avoids():
    assert {each.name: must for each, must in job_of().graph().to_ask().items()} == {
        "wide": False,
        "q": False,
        "p": True,
    }


@pytest.mark.parametrize(("wide", "asked"), [("yes", {"q": True, "p": True}), ("no", {"p": True})])
def test_a_condition_that_the_givens_settle_opens_one_branch_and_shuts_the_other(wide, asked):
    job = job_of(given={"wide": wide})
    evaluator = job.evaluator()
    to_ask = job.graph([job.scope.find("total")]).to_ask(lambda symbol: evaluator.record(symbol).values)
    assert {each.name: must for each, must in to_ask.items()} == asked


def test_an_edge_holds_its_condition():
    job = job_of()
    (need,) = job.graph().network[job.scope.find("chosen")][job.scope.find("double")]["needs"]
    assert [(condition.span.text, truth) for condition, truth in need.conditions] == [("wide", False)]


def test_an_edge_holds_its_clause_and_a_given_cuts_off_its_rule():
    job = job_of("find f_cd")
    edges = job.graph().network.out_edges(job.scope.find("f_cd"), data="needs")
    assert {need.clause.code for _, needed, needs in edges if needed.name == "f_ck" for need in needs} == {"EC2"}
    assert "f_ck" not in names(job_of("f_cd = 20 MPa\nfind f_cd").graph().reach())


def test_the_evaluator_follows_the_order_and_leaves_a_branch_that_is_not_taken():
    job = job_of(given={"p": "1 mm"})
    evaluator, total = job.evaluator(), job.scope.find("total")
    assert names(evaluator.order[total]) == ["wide", "chosen", "p", "double"]
    assert evaluator.record(total).value == 4
    assert set(names(evaluator.root.memo)) == {"wide", "p", "double", "chosen", "total"}


def test_in_order_a_long_chain_of_deep_formulas_needs_no_deep_stack():
    lines = (f"let a{at + 1} = {'max(' * 25}a{at} + 1{', 0)' * 25}" for at in range(189))
    job = job_of("\n".join(["let a0 = 1", *lines, "find a189"]))
    assert sys.getrecursionlimit() < 190 * 25
    assert job.evaluator().record(job.scope.find("a189")).value == 190


def test_rhetra_leaves_the_recursion_limit_as_it_was():
    program = "import sys; n = sys.getrecursionlimit(); import rhetra; rhetra.run('f_cd', {'concrete': 'C30/37'})"
    subprocess.run([sys.executable, "-c", f"{program}; assert sys.getrecursionlimit() == n"], check=True)


def test_what_a_change_touches_is_within_what_the_graph_says_it_can():
    job = job_of(given={"p": "1 mm", "q": "2 mm"})
    evaluator, network = job.evaluator(), job.graph().network
    total, q = job.scope.find("total"), job.scope.find("q")
    read = set(evaluator.symbols_in(evaluator.record(total).mask))
    assert read == {total, *nx.descendants(network, total)} - {q}
