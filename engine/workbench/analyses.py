"""The slower work on a sheet. Each answers with a document: set as HTML, or as the file that `ending` asks for."""

from dataclasses import replace

from ..analysis.answer import Answer
from ..analysis.api import audited, compared, derived, graphed, solved, swept
from ..analysis.subjects import subjects_of
from ..api.calculation import Calculation
from ..base.errors import InputError
from ..base.text import Text
from ..library.scope import unknown_name
from ..problem.job import Checklist, Problem, Task, Wanted
from ..problem.prepare import prepare
from ..rendering import document as d
from ..rendering.formats import html_fragment, write
from ..rendering.working import NORMAL
from ..syntax.statements import Part
from ..trace.calculate import calculate
from .documents import logo_at, report_of
from .draft import problem_of
from .messages import Data, Request, file_data

_NO_TABLE = Text("No table is chosen.", "Δεν έχει επιλεγεί πίνακας.")


def report_file(request: Request) -> Data:
    trace = calculate(prepare(problem_of(request)))
    if request.text("ending") == "xlsx":
        return {"file": file_data("xlsx", Calculation(trace).report("xlsx", request.lang))}
    return delivered(report_of(trace, request), request, "report")


def audit(request: Request) -> Data:
    """Of the whole sheet, or of one result or check.

    That is picked from the job, since a sheet's own checks have no name to ask by.
    """
    from ..analysis.audit.auditor import audit_job
    from ..analysis.audit.report import audit_report

    if not (name := request.text("subject")):
        return _answered(audited(problem_of(request)), request, "audit")
    job = prepare(problem_of(request))
    subjects = {subject.name: subject for subject in reversed(subjects_of(job))}
    if not (subject := subjects.get(name)):
        raise unknown_name(name, subjects)
    what = Wanted(subject.symbol) if subject.symbol else Checklist(name, subject.checks, lenient=False)
    heading = [task for task in job.tasks if isinstance(task.what, Part) and task.what.name == subject.part]
    job = replace(job, rulebook=subject.lender, order={}) if subject.lender else job
    found = audit_job(replace(job, tasks=[*heading, Task(subject.part, what)]))
    # What this subject does not use, the others may.
    return delivered(audit_report(found._replace(trace=found.trace._replace(unused=()))), request, "audit")


def compare(request: Request) -> Data:
    problem = problem_of(request)
    return _answered(compared(problem, _codes_of(problem, request)), request, "compare")


def sweep(request: Request) -> Data:
    problem, subject = problem_of(request), request.text("subject")
    codes = _codes_of(problem, request)
    vary = [(request.text("input"), request.text("values"))] if request.text("input") else []
    return _answered(swept(problem._replace(find=[subject] if subject else []), codes, vary), request, "sweep")


def solve(request: Request) -> Data:
    unknown = "=".join(filter(None, (request.text("input"), request.text("values").strip())))
    return _answered(solved(problem_of(request), unknown, _items(request.text("until"))), request, "solve")


def derive(request: Request) -> Data:
    codes = _codes_of(problem := problem_of(request), request)
    keep = [key.rpartition(".")[2] for key in dict.fromkeys(map(request.text, ("keep", "keep_too"))) if key]
    return _answered(derived(problem._replace(find=[request.text("subject")]), codes, keep or None), request, "derive")


def graph(request: Request) -> Data:
    return _answered(graphed(problem_of(request)), request, "graph")


def batch(request: Request) -> Data:
    from ..batch.api import batch_in_memory
    from ..batch.inputs.settings import Settings, Upload

    table, sections, ending = request.file("table"), request.file("sections"), request.text("ending") or "xlsx"
    if table is None:
        raise InputError(_NO_TABLE)
    problem = problem_of(request)
    settings = Settings(
        preset=request.text("preset") or None,
        codes=_codes_of(problem, request),
        maps=_items(request.text("maps")),
        ignore=_items(request.text("ignore")),
        key=_items(request.text("key")),
        tabs=_items(request.text("tabs")),
        only=_items(request.text("only")),
        skip=_items(request.text("skip")),
        decimal=request.text("decimal") or None,
    )
    as_report = ending in ("pdf", "docx")
    done = batch_in_memory(
        Upload(*table),
        problem,
        settings,
        sections=Upload(*sections) if sections else None,
        ending="csv" if as_report else ending,
        lang=request.lang,
    )
    if as_report:
        return delivered(done.report(), request, "batch")
    return {"html": _on_screen(done.summary, request, "batch"), "file": file_data(ending, done.content)}


def _codes_of(problem: Problem, request: Request) -> list[str]:
    """The sheet's own and the `other`, if one is chosen."""
    return [prepare(problem).rulebook.name, other] if (other := request.text("other")) else []


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split(";") if item.strip()]


def _answered(answer: Answer, request: Request, kind: str) -> Data:
    if request.text("ending") == "xlsx":
        return {"file": file_data("xlsx", answer.report("xlsx", request.lang))}
    return delivered(answer.document(request.text("detail") or NORMAL), request, kind)


def _on_screen(document: d.Document, request: Request, kind: str) -> str:
    """Without the title block, since the tab says what it is."""
    return html_fragment(d.Document(Text(""), _for_the_page(document.blocks)), request.lang, f"{kind}-")


def _for_the_page(blocks: tuple[d.Block, ...]) -> tuple[d.Block, ...]:
    """Without the advice on how the command line asks for more."""
    kept = (block for block in blocks if not (isinstance(block, d.Paragraph) and "--detail" in repr(block)))
    return tuple(x._replace(blocks=_for_the_page(x.blocks)) if isinstance(x, d.Section) else x for x in kept)


def delivered(document: d.Document, request: Request, kind: str) -> Data:
    if not (ending := request.text("ending")):
        return {"html": _on_screen(document, request, kind)}
    logo = logo_at(request.setup.logo)
    return {"file": file_data(ending, write(document._replace(logo=logo), ending, request.lang))}
