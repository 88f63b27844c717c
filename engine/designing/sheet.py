"""Writes a design into the user's own sheet, and leaves all else in it as it was."""

from collections.abc import Mapping

from ..base.errors import Source
from ..library.model import Symbol
from ..problem.editing import Editor, stated
from ..problem.givens import unit_in, value_in
from ..problem.job import Checklist, Job, Problem
from ..problem.prepare import input_named
from ..syntax.parser import parse_sheet
from ..verdict.guesses import reads_two_ways
from .candidates import written


def designed_sheet(problem: Problem, job: Job, chosen: Mapping[tuple[str | None, Symbol], str]) -> Source:
    """With the code and the givens of the command line too, so that the sheet stands alone."""
    source = problem.sheet or Source("design", _blank(problem, job))
    source = Source(source.name, source.text.removesuffix("\n") + "\n")
    lines = parse_sheet(source)
    editor, lines_stated = Editor(source, lines), list(stated(lines, job.rulebook))
    if problem.sheet and (problem.code or problem.annex):
        editor.choose(job.rulebook.name, "")
    given = {input_named(job, name): typed for name, typed in problem.given.items()}
    texts = {(key, symbol): _text(job, key, symbol) for key, symbol in given}
    for (key, symbol), text in (texts | dict(chosen)).items():
        part, name = job.place_of(key)
        rows = [row for row in job.combinations.get(part, ()) if row.checked and name in (None, row.name)]
        own = [each for each in lines_stated if (each.part, each.line.target.name) == (part, symbol.name)]
        if cells := [row.cells[symbol] for row in rows if symbol in row.cells]:
            for cell in cells:
                editor.rewrite(cell.span, text)
        elif line := next((each.line for each in own if each.in_force), None):
            editor.replace(line, text)
        else:  # Where another code has its own value, this one is for this code alone.
            editor.add(part, symbol.name, text, job.rulebook.packs[0].name if own else None, job.scope_of(part).title)
    return Source(source.name, editor.text())


def _blank(problem: Problem, job: Job) -> str:
    verbs = ("check" if isinstance(task.what, Checklist) else "find" for task in job.tasks)
    asked = (f"{verb} {name}\n" for verb, name in zip(verbs, dict.fromkeys(problem.find), strict=True))
    return f"code {job.rulebook.name}\n\n" + "".join(asked)


def _text(job: Job, key: str | None, symbol: Symbol) -> str:
    """The value as it was read, since a sheet takes fewer spellings than a command line does."""
    value = value_in(rule := job.givens[key][symbol])
    if isinstance(value, float) and (found := reads_two_ways(symbol, rule.typed or "", value)):
        return f"{found[1]}.{found[2]} {unit_in(rule, symbol).shown}"  # The sheet keeps the doubt.
    return ", ".join(written(symbol, item) for item in (value if isinstance(value, tuple) else (value,)))
