"""The form is in the report's chapters, and neither it nor any menu shows a name as a sheet has it typed."""

import html
import re

import pytest

from rhetra.base.text import LANGUAGES
from rhetra.library.templates import templates
from rhetra.workbench.actions import answer
from rhetra.workbench.messages import Setup

SHOWN = {"title", "meaning", "note", "standing", "doubt", "about", "reference", "check", "html", "governing_html"}
LISTS = {"choices", "give", "lenders", "names", "packs", "presets"}  # of a name, and then what is shown for it
BEAM = templates()["beam"].text("EC2")


def ask(action, **data):
    return answer(Setup(), action, data)


def texts(data, key=""):
    if isinstance(data, dict):
        return [text for name, item in data.items() for text in texts(item, name)]
    if key in LISTS:
        return [text for _, *shown in data for text in shown if isinstance(text, str)]
    if isinstance(data, list | tuple):
        return [text for item in data for text in texts(item, key)]
    return [data] if key in (*SHOWN, "worded") and isinstance(data, str) else []


def typed_names(data):
    """Subscripts are set by the page, and so is what stands in backticks, which is for typing."""
    shown = [html.unescape(re.sub(r"<[^>]*>|_\{.*?\}|`.*?`", " ", text)) for text in texts(data)]
    assert shown
    return {name for text in shown for name in re.findall(r"\w+_\w+", text)}


def chapters(found):
    return {field["key"]: field["chapter"][1] for field in found["fields"] if field.get("chapter")}


@pytest.mark.parametrize("kind", sorted(templates()))
def test_a_templates_form_is_in_the_chapters_of_its_report_and_in_words(kind):
    template = templates()[kind]
    sheet = template.text(template.codes[len(kind) % len(template.codes)])  # so that every code comes up
    english, greek = ask("work", sheet=sheet), ask("work", sheet=sheet, lang="el", only="summary")
    headings = [html.unescape(re.sub("<.*?>", "", x)) for x in re.findall(r"<h[34].*?>(.*?)</h", english["html"])]
    given = (x for x in english["fields"] if x["role"] == "given" and not (x["unused"] or x.get("fold")))
    # The report has a chapter on the section or the actions only if it works something there.
    always = {"General data", "Section", "Design actions", "Other data"}
    assert {field["chapter"][1] for field in given} <= {*headings, *always} or (kind, headings) == ("joint", [])
    assert [typed_names(found | {"html": ""}) for found in (english, greek)] == [set(), set()]


def test_an_input_stands_under_the_chapter_that_needs_it_even_while_it_is_empty():
    expected = {
        "member": "General data",
        "steel": "Materials",
        "h": "Section",
        "span.links": "Section",
        "span.M_qp": "Design actions",
        "span.l_eff": "Bending with axial force",  # which asks whether the beam is deep
        "d_g": "Detailing",
    }
    for edits in ({}, {"span.l_eff": "", "d_g": ""}):
        assert expected.items() <= chapters(ask("work", sheet=BEAM, edits=edits, only="summary")).items()


@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_start_page_and_the_library_are_in_words(lang):
    listed = ask("clauses", lang=lang)["clauses"]
    pages = [ask("clause", key=each["key"], lang=lang) for each in listed[::40]]
    assert typed_names([ask("catalogue", lang=lang), listed, pages]) == set()


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize(
    "edits",
    [{"span.main_bars": "many", "c_nom": "3 m"}, {"span.d": "900 mm"}, {"span.main_bars": "20Φ32"}],
    ids=["unreadable", "impossible", "out of range"],
)
def test_what_is_wrong_is_said_in_words(edits, lang):
    found = ask("work", sheet=BEAM, edits=edits, lang=lang, only="summary")
    wrong = [*found["faults"].values(), found.get("error"), found.get("overview", {}).get("open")]
    assert typed_names(wrong) == set()
    assert "span." not in " ".join(texts(wrong))


def test_a_misspelt_name_is_corrected_as_it_must_be_typed():
    fault = ask("work", sheet=BEAM, edits={"span.M_qp": "0.5 * M_Edd"})["faults"]["span.M_qp"]
    assert "M_Ed" in fault["mend"] and "worded" not in fault
