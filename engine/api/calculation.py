"""`rhetra.run` and the calculation that it returns."""

import os
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from ..base.errors import InputError, RhetraError, UnknownNameError, within_the_stack
from ..base.files import Place, json_text, read_source, write_file
from ..base.text import LANGUAGES, Text, choose_from
from ..base.units import quantity
from ..base.values import OK
from ..problem.job import Job, Problem
from ..problem.prepare import prepare
from ..rendering.document import Document
from ..trace.calculate import calculate
from ..trace.model import Trace


class NoValueError(RhetraError):
    """A result was asked for its value, and has none."""


class Calculation:
    """A finished calculation. It cannot be changed."""

    __slots__ = ("_job", "_sheet", "_trace")

    def __init__(self, trace: Trace, sheet: Place | None = None, job: Job | None = None) -> None:
        self._trace, self._job = trace, job
        self._sheet = os.path.join(os.getcwd(), sheet) if sheet else None  # where its logo is looked for

    def __getitem__(self, name: str) -> Any:
        """A result as a Pint quantity; a choice or bars as text, and a yes or no as a bool."""
        steps = {result.name: result.step for result in self._trace.results}
        if name not in steps:
            raise UnknownNameError(
                Text(f"{name} was not asked for.", f"Το {name} δεν ζητήθηκε."), mend=choose_from(steps)
            )
        step = steps[name]
        if step.status != OK:
            raise NoValueError(
                Text(
                    f"{name} has no value ({step.status}): {step.reason.en if step.reason else ''}.",
                    f"Το {name} δεν έχει τιμή ({step.status}): {step.reason.say('el') if step.reason else ''}.",
                )
            )
        value = list(step.value) if isinstance(step.value, tuple) else step.value
        numeric = all(isinstance(item, float) for item in (value if isinstance(value, list) else [value]))
        return quantity(value, step.unit) if numeric else value

    def __contains__(self, name: object) -> bool:
        return any(result.name == name for result in self._trace.results)

    @property
    def ok(self) -> bool:
        """Whether everything was computed, nothing fails or is open, and every expected value agrees."""
        return self._trace.ok

    @property
    def verdict(self) -> str | None:
        """One of holds, fails and incomplete; None if nothing was checked."""
        return self._trace.verdict

    @property
    def obligations(self) -> list[dict[str, Any]]:
        """Each way in which the member can fail, and all else that is open or waived, as `to_dict` lists them."""
        return list(self.to_dict()["obligations"])

    @within_the_stack()
    def expression(self, name: str, keep: str | Iterable[str] | None = None) -> Any:
        """A result as a SymPy expression in the names kept, each in its own unit; by default, in every number given."""
        from ..formula.formula import expression_of, formula_of

        names = keep.replace(",", " ").split() if isinstance(keep, str) else keep
        if not isinstance(names, Iterable | None):
            raise InputError(
                Text("`keep` takes a list of names.", "Το `keep` δέχεται λίστα ονομάτων."),
                mend=Text('Write it like ["b", "d"].', 'Γράψτε το όπως ["b", "d"].'),
            )
        return expression_of(formula_of(self._worked(), str(name), None if names is None else list(map(str, names))))

    @within_the_stack()
    def graph(self) -> Any:
        """A NetworkX DiGraph of the names and checks. An edge runs from what is needed to what needs it."""
        from ..governing.network import network_of

        return network_of(self._worked()).graph

    def _worked(self) -> Job:
        if self._job is None:
            raise InputError(
                Text(
                    "A copy of a calculation holds only its results.",
                    "Το αντίγραφο ενός υπολογισμού έχει μόνο τα αποτελέσματά του.",
                ),
                mend=Text("Run it again.", "Εκτελέστε τον ξανά."),
            )
        return self._job

    def __reduce__(self) -> tuple[Any, ...]:
        """Without the job, and with its drawings made: either would take the whole library along."""
        drawn = partial(tuple, self._trace.illustrations())
        return Calculation, (self._trace._replace(illustrations=drawn), self._sheet)

    @within_the_stack()
    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        """What `--json` prints."""
        from ..rendering.data import trace_data

        return trace_data(self._trace, checked_language(lang))

    @within_the_stack()
    def report(
        self, format: str = "txt", lang: str = "en", *, detail: str = "normal", template: Place | None = None
    ) -> str | bytes:
        """The report as txt, md, html, tex or json (text), or as pdf or docx (bytes); its schedules as xlsx.

        `detail` is brief, normal or full. `template` names a Jinja2 template of your own.
        """
        from ..rendering.formats import check_template, checked_format, write
        from ..rendering.logo import logo_of
        from ..rendering.report import checked_detail, report
        from ..rendering.schedules import workbook_of

        ending, lang = checked_format(str(format), also=("json", "xlsx")), checked_language(lang)
        check_template(ending, template)
        if ending == "xlsx":
            return workbook_of(self._trace, lang)
        if ending == "json":
            return json_text(self.to_dict(lang))
        logo = logo_of(self._trace, self._sheet) if ending != "txt" else None
        document = report(self._trace, checked_detail(detail), logo, drawn=ending != "txt")
        if template:
            return write(document, ending, lang, read_source(template), self.to_dict(lang))
        return write(document, ending, lang)

    def save(self, path: Place, lang: str = "en", *, detail: str = "normal", template: Place | None = None) -> None:
        """Write the report; the file's ending picks the format."""
        from ..rendering.formats import format_of_file

        ending = format_of_file(path, also=("json", "xlsx"))
        write_file(path, self.report(ending, lang, detail=detail, template=template))

    @within_the_stack()
    def show(self, lang: str = "en", *, detail: str = "normal") -> "Shown":
        """The report for a notebook, in another language or detail: `calc.show("el", detail="full")`."""
        from ..rendering.report import report

        return Shown(report(self._trace, detail), checked_language(lang))

    def _repr_html_(self) -> str:
        return self.show()._repr_html_()

    def __str__(self) -> str:
        return str(self.report())

    def __repr__(self) -> str:
        names = ", ".join(result.name for result in self._trace.results)
        said = "ok" if self.ok else "not ok, incomplete" if self.verdict == "incomplete" else "not ok"
        return f"<Calculation under {self._trace.code}{names and ' of '}{names}: {said}>"


class Shown:
    """A document that is typeset in a notebook, and is plain text elsewhere."""

    def __init__(self, document: Document, lang: str) -> None:
        self._document, self._lang = document, lang

    def _repr_html_(self) -> str:
        from ..rendering.formats import notebook_html

        return notebook_html(self._document, self._lang)

    def __repr__(self) -> str:
        from ..rendering.formats import write

        return str(write(self._document, "txt", self._lang))


def run(
    find: str | Iterable[str] = (),
    given: Mapping[str, object] | None = None,
    code: str | None = None,
    annex: str | None = None,
    *,
    sheet: Place | None = None,
    clauses: Place | Iterable[Place] = (),
) -> Calculation:
    """Find results from givens, or work a calc sheet with any of its givens replaced.

    `given` takes strings ("300 mm"), Pint quantities, and plain numbers for pure ratios.
    `clauses` names folders of the user's own clause files.
    """
    problem = problem_of(find, given, code, annex, sheet, clauses)
    job = prepare(problem)
    return Calculation(calculate(job), sheet, job)


def problem_of(
    find: str | Iterable[str],
    given: Mapping[str, object] | None,
    code: str | None,
    annex: str | None,
    sheet: Place | None,
    clauses: Place | Iterable[Place] | None,
) -> Problem:
    if not isinstance(given or {}, Mapping):
        raise InputError(
            Text("`given` maps names to values.", "Το `given` αντιστοιχίζει ονόματα σε τιμές."),
            mend=Text('Write it like {"b": "300 mm"}.', 'Γράψτε το όπως {"b": "300 mm"}.'),
        )
    if not all(isinstance(name or "", str) for name in (code, annex)):
        raise InputError(Text("`code` and `annex` are each one name.", "Τα `code` και `annex` δέχονται από ένα όνομα."))
    names = (find,) if isinstance(find, str) else tuple(map(str, find or ()))
    if named := next((name for name in names if name.lower().endswith(".calc")), None):
        raise InputError(
            Text(f"{named} is a sheet, not a name to find.", f"Το {named} είναι φύλλο, όχι ζητούμενο."),
            mend=Text(f"Write sheet={named!r}.", f"Γράψτε sheet={named!r}."),
        )
    folders = (clauses,) if isinstance(clauses, str | os.PathLike) else tuple(clauses or ())
    return Problem(names, dict(given or {}), code, annex, read_source(sheet) if sheet else None, folders)


def checked_language(lang: str) -> str:
    if lang not in LANGUAGES:
        raise InputError(
            Text(f"There are no reports in the language {lang}.", f"Δεν υπάρχουν τεύχη στη γλώσσα {lang}."),
            mend=choose_from(LANGUAGES),
        )
    return lang
