"""What the page shows first: the verdict, what fails, what is open and what would close it, and every obligation."""

from collections.abc import Iterator
from itertools import product

from ..base.text import Text
from ..library.obligations import ELSEWHERE, obligation
from ..problem.job import Job, qualified
from ..rendering import document as d
from ..rendering import working as w
from ..rendering.obligations import in_combination
from ..rendering.parts import part_title
from ..rendering.summary import banner, compared_values, governing_check
from ..rendering.writers.html import HtmlWriter
from ..trace import model as t
from ..verdict.model import OPEN, WAIVED
from ..verdict.ranking import governing, severity
from .exemptions import BORROW, WAIVE
from .messages import Data
from .naming import code_label, html_in_words
from .rivals import lenders

_FEW_POINTS = 2


class Overview:
    """Whatever is named `html` is set, and escaped, by the report's own writer."""

    def __init__(self, job: Job, trace: t.Trace, lang: str) -> None:
        self.job, self.trace, self.lang = job, trace, lang
        self._html = HtmlWriter(lang).line

    def data(self) -> Data | None:
        trace = self.trace
        if not trace.verdict:
            return None
        headline = banner(trace)
        failing = sorted((x for x in trace.checks if x.status == t.FAILS), key=lambda x: x.severity, reverse=True)
        return {
            "verdict": trace.verdict,
            "style": headline.style,
            "html": self._html(d.Mark(headline.content, headline.style)),
            "governing_html": "" if failing else self._html(governing_check(trace)),
            "failures": list(map(self._failure, failing)),
            "open": list(self._open_points()),
            "excused": self._excused(),
            "ways": list(self._ways()),
        }

    def _entry(self, of: t.Verdict | t.Obligation, html: d.Line, as_typed: bool = False) -> Data:
        """What the user wrote stays `as_typed`."""
        said = self._html(html)
        return {
            "title": self._html(in_combination(w.prose(of.title), of.combination)),
            "part": part_title(self.trace, of.part).say(self.lang) if of.part else "",
            "html": said if as_typed else html_in_words(said, self.job.rulebook, self.lang),
        }

    def _failure(self, check: t.Verdict) -> Data:
        found = compared_values(check.substituted) if check.substituted else ()
        said = d.separated(" ", (found, w.quiet(w.cited(check.clause)) if check.clause and check.clause.code else ()))
        advice = w.verdict_advice(check)
        return self._entry(check, d.Stack((said, advice)) if said and advice else said or advice) | self._rated(check)

    def _rated(self, check: t.Verdict) -> Data:
        meter = () if check.utilisation is None else d.Meter(check.utilisation)
        return {"subject": qualified(check.part, check.name), "meter": self._html(meter or w.status_mark(check.status))}

    def _open_points(self) -> Iterator[Data]:
        """A cause that leaves many things open is told once. It is for mending, and not for waiving."""
        causes: dict[object, list[t.Obligation]] = {}
        for each in (each for each in self.trace.obligations if each.status == OPEN):
            causes.setdefault((each.reason, each.missing, each.mend), []).append(each)
        for group in causes.values():
            points, titles = list(map(self._open, group)), dict.fromkeys(w.prose(each.title) for each in group)
            if len(titles) > _FEW_POINTS:
                give = list(dict.fromkeys(pair for point in points for pair in point["give"]))
                listed, cause = self._html(d.separated(" · ", titles)), points[0]["html"]
                told = {"title": cause, "html": listed} if cause else {"title": listed}
                points = [points[0] | told | {"part": "", "give": give, "waive": "", "field": ""}]
            yield from points

    def _open(self, each: t.Obligation) -> Data:
        """The page words the mends as buttons. Only advice on what else to write has none."""
        owed = obligation(self.job.rulebook, each.name) if each.kind == "obligation" else None
        lacks_row = bool(owed and any(x.kind == ELSEWHERE and x.text == each.reason for x in owed.excuses))
        key, meanings = qualified(each.part, each.name), dict(self.trace.wanted)
        advice = each.mend if each.kind == "guess" or each.missing else None
        waivable = each.kind in ("obligation", "action") or (
            each.kind == "check" and self.job.rulebook.library.files("check", each.name)
        )
        lending = (
            lenders(self.job.rulebook, each.name) if owed and each.mend and not (lacks_row or each.missing) else ()
        )
        entry = self._entry(each, d.separated(". ", (w.prose(each.reason), advice or ())))
        wanted = [
            (qualified(each.part, x), meanings.get(x, Text(x)).say(self.lang), entry["part"]) for x in each.missing
        ]
        return entry | {
            "give": wanted,
            "field": key if each.kind in ("action", "guess") and not each.missing else "",
            "row": lacks_row,
            "waive": f"{WAIVE}:{key}" if waivable else "",
            "borrow": f"{BORROW}:{key}",
            "lenders": [(code, code_label(code, self.lang)) for code in lending if code != each.lender],
        }

    def _excused(self) -> list[Data]:
        """Each with the field that says so. What the whole sheet waives or borrows is told once."""
        found: dict[tuple[str, str], Data] = {}
        for each in (each for each in self.trace.obligations if each.status == WAIVED or each.lender):
            waived = each.status == WAIVED
            stated = self.job.waivers if waived else self.job.lenders
            places = product((each.part, None), (each.name, *each.checks))
            part, name = next((x for x in places if x[1] in stated.get(x[0], ())), (each.part, each.name))
            key = f"{WAIVE if waived else BORROW}:{qualified(part, name)}"
            entry = self._entry(each._replace(part=part, combination=None), (each.reason or ()) if waived else (), True)
            lender = "" if waived else code_label(each.lender or "", self.lang)
            found[key, each.name] = entry | {"key": key, "lender": lender}
        return list(found.values())

    def _ways(self) -> Iterator[Data]:
        """For each part, the check that governs each obligation."""
        made = [check for check in self.trace.checks if check.status in (t.HOLDS, t.FAILS)]
        for part in dict.fromkeys(check.part for check in made):
            rows = []
            for each in (each for each in self.trace.obligations if each.part == part and each.kind == "obligation"):
                own = [check for check in made if check.part == part and check.name in each.checks]
                if each.status == OPEN:
                    rows.append({"title": each.title.say(self.lang), "meter": self._html(w.status_mark(OPEN))})
                elif own and each.status in (t.HOLDS, t.FAILS):
                    check = governing(own) or max(own, key=severity)
                    titles = {"title": each.title.say(self.lang), "check": check.title.say(self.lang)}
                    rows.append(titles | self._rated(check))
            yield {"part": part_title(self.trace, part).say(self.lang) if part else "", "rows": rows}
