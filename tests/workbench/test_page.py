"""The main paths, walked in a headless browser."""

import csv
import re
import zipfile

import pytest
from served import CHROMIUM, chromium, workbench
from support import ROOT

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on the PATH")

PATIENCE = 60_000  # ms
SHEET = """\
sheet "Web <b>check</b>"
code EC2
concrete = C30/37
b = 300 mm      # keep me
h = 500 mm
d = 450 mm
A_sl = 3Φ20
V_Ed = 60 kN
find V_Rd_c
"""
OWN_CLAUSES = """\
input own_width [mm] "Width of the pad" el "Πλάτος εφεδράνου"  plausible 10 mm to 2 m
symbol own_area [cm^2] "Area of the pad" el "Εμβαδόν εφεδράνου"
clause "Square pads" el "Τετράγωνα εφέδρανα"
  provenance unconfirmed
  own_area = own_width^2
"""


def resistance(b, d=450):
    """EC2 (6.2a) for the sheet above, in kN, as a report rounds it."""
    steel = 3 * 3.14159265 * 10**2
    return f"{0.12 * (1 + (200 / d) ** 0.5) * (100 * steel / (b * d) * 30) ** (1 / 3) * b * d / 1000:.4g}"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbench")
    (folder / "web.calc").write_text(SHEET, encoding="utf-8")
    (folder / "pads.clause").write_text(OWN_CLAUSES, encoding="utf-8")
    expect.set_options(timeout=PATIENCE)
    with workbench(folder / "web.calc", "--clauses", folder) as address, chromium() as browser:
        yield address, browser


@pytest.fixture
def page(site):
    """With the sheet named at start-up open. No test may cause a script error, or a request to anywhere else."""
    address, browser = site
    page, trouble = browser.new_page(viewport={"width": 1280, "height": 720}, locale="en-GB"), []
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("request", lambda request: request.url.startswith((address, "blob:")) or trouble.append(request.url))
    page.goto(address)
    shows(page, resistance(300))
    yield page
    page.context.close()
    assert not trouble


def shows(page, text, pane="report"):
    expect(page.locator(f"#{pane}[data-status=fresh] .paper:not(.behind)")).to_contain_text(text)


def keep(page, path):
    return page.locator(f"[data-keep='{path}']")


def downloaded(page, selector):
    with page.expect_download() as download:
        page.click(selector)
    return download.value.path()


def test_typing_updates_the_report_and_a_fault_stops_it(page):
    expect(page.locator("#report h1")).to_have_text("Web <b>check</b>")
    width = page.locator("[name=b]")
    width.select_text()
    place = width.bounding_box()
    page.keyboard.type("35")
    expect(page.locator(".field:has([name=b]) .remark")).to_contain_text("not plausible")
    expect(page.locator("#report")).to_have_attribute("data-status", "stale")
    page.click("#pdf")
    expect(page.locator("#alert")).to_contain_text("cannot be read: b")
    page.click("#alert > button")
    width.press("End")
    page.keyboard.type("0")
    shows(page, resistance(350))
    expect(width).to_be_focused()
    assert width.bounding_box() == place
    width.fill("0,4 m")
    shows(page, resistance(400))
    width.press("Enter")
    expect(page.locator("[name=h]")).to_be_focused()
    expect(page.locator(".field:has([name=b]) .unit")).to_have_text("m")
    expect(width).to_have_value("0.4")


def test_a_late_answer_to_an_earlier_value_is_never_shown(page):
    held = []
    page.route("**/api/work", lambda route: held.append(route), times=1)
    with page.expect_request("**/api/work"):
        page.fill("[name=b]", "200")
    page.fill("[name=b]", "400")
    page.evaluate("""() => {
      window.seen = "";
      const paper = document.querySelector("#report .paper");
      new MutationObserver(() => (seen += paper.textContent)).observe(paper, { subtree: true, childList: true });
    }""")
    held[0].continue_()
    shows(page, resistance(400))
    assert resistance(200) not in page.evaluate("seen")


def test_a_long_report_follows_its_summary(page):
    page.click("#start-tab")
    page.click(".template .card:has(span:text-is('Beam'))")
    shows(page, "At the support")
    page.fill("[name='support.V_Ed']", "1234")
    shows(page, "1234")
    for section in ("summary", "derivation"):
        expect(page.locator(f"#report .{section}")).to_contain_text("1234")
    expect(page.locator("#verdict")).to_have_class("bad")


def test_the_sheet_is_edited_saved_and_opened(page, tmp_path):
    page.fill("[name=b]", "350")
    page.click("#editor-tab")
    edited = SHEET.replace("300", "350")
    expect(page.locator("#text")).to_have_value(edited)
    page.fill("#text", edited.replace("450 mm", "450 kN"))
    expect(page.locator("#lines .faulty")).to_have_text("d = 450 kN")
    expect(page.locator("#editor-fault")).to_contain_text("Line 6")
    page.fill("#text", edited := edited.replace("450", "400"))
    shows(page, resistance(350, 400))
    assert downloaded(page, "#save").read_text(encoding="utf-8") == edited
    assert downloaded(page, "#pdf").read_bytes().startswith(b"%PDF")
    with zipfile.ZipFile(downloaded(page, "#docx")) as word:
        assert resistance(350, 400) in word.read("word/document.xml").decode()
    (tmp_path / "old.calc").write_text(SHEET.replace("Web", "Κορμός"), encoding="cp1253")
    page.set_input_files("#sheet-file", tmp_path / "old.calc")
    shows(page, "Κορμός")


def test_a_result_is_audited_compared_swept_and_solved(page):
    page.click(".why[value=V_Rd_c]")
    shows(page, "(6.2b)", "audit")
    page.click("#compare-tab")
    expect(keep(page, "compare.other")).to_have_value("EKOS")
    shows(page, "EKOS 11", "compare")
    page.click("#sweep-tab")
    keep(page, "sweep.input").select_option("b")
    expect(page.locator("#sweep[data-status=fresh] figure svg").first).to_be_visible()
    keep(page, "sweep.values").fill("200 mm, 400 mm")
    shows(page, resistance(400), "sweep")
    page.click("#solve-tab")
    keep(page, "solve.input").select_option("V_Ed")
    shows(page, resistance(300)[:4], "solve")


def test_a_table_is_worked_and_a_reload_loses_nothing(page, tmp_path):
    (tmp_path / "forces.csv").write_text("id,b [mm],V_Ed [kN]\nB1,200,10\nB2,400,500\n")
    page.fill("[name=d]", "400")
    page.select_option("#annex", "GR")
    shows(page, "EC2+GR")
    page.click("#batch-tab")
    page.click("#batch summary")
    keep(page, "batch.ending").select_option("csv")
    page.set_input_files("[data-upload=table] input", tmp_path / "forces.csv")
    shows(page, "B2", "batch")
    page.select_option("#lang", "el")
    page.fill("[name=h]", "ψηλό")
    page.reload()
    expect(page.locator("[name=h]")).to_have_value("ψηλό")
    expect(page.locator("#batch .notice")).to_contain_text("Διορθώστε")
    expect(page.locator("#annex")).to_have_value("GR")
    page.fill("[name=h]", "500")
    page.select_option("#lang", "en")
    shows(page, "B2", "batch")
    rows = csv.DictReader(downloaded(page, "#batch-download").read_text(encoding="utf-8-sig").splitlines())
    assert [f"{float(row['V_Rd_c [kN]']):.4g}" for row in rows] == [resistance(200, 400), resistance(400, 400)]
    if not keep(page, "batch.skip").is_visible():
        page.click("#batch summary")
    keep(page, "batch.skip").fill("id=B1")
    shows(page, "Left out: --skip id=B1", "batch")


def test_the_users_clauses_make_a_form_and_earlier_work_is_kept(page):
    page.fill("[name=b]", "350")
    page.click("#start-tab")
    page.click(".own .card:has-text('Area of the pad')")
    page.click("#report .notice >> text=Width of the pad")
    page.keyboard.type("250")
    shows(page, "625")
    page.click("#start-tab")
    page.click(".earlier .card:has-text('web')")
    shows(page, resistance(350))
    page.fill("#add-name", "f_ck")
    page.keyboard.press("Enter")
    expect(page.locator("[name=f_ck]")).to_be_focused()


def test_the_library_is_searched_in_greek_and_shows_counterparts(page):
    page.focus("#calculation-tab")
    page.keyboard.press("ArrowRight")
    page.fill("#query", "χωρις απαιτηση οπλισμου διατμησης")
    page.click("#clauses button:has-text('EC2 6.2.2(1)')")
    for place, words in enumerate(("EC2 6.2.2", "EKOS 11")):
        expect(page.locator("#reading .paper").nth(place)).to_contain_text(re.compile(f"{words}.*Provenance", re.S))
    page.click("#reading .link[value=V_Rd_c] >> nth=1")
    expect(page.locator("#code")).to_have_value("EKOS")
    expect(page.locator(".needed [name=d]")).to_be_visible()


def test_an_open_point_is_waived_and_a_combination_is_added(page):
    shear = "member = beam\nsteel = B500C\nlinks = 2Φ8/150\nT_Ed = 5 kNm\ncheck shear"
    page.click("#editor-tab")
    page.fill("#text", SHEET.replace("find V_Rd_c", shear))
    expect(page.locator("#overview .banner")).to_contain_text("INCOMPLETE")
    page.click("#overview li:has-text('Torsion') .waive")
    expect(page.locator("[name='waive:torsion']")).to_be_focused()
    page.keyboard.type("By hand")
    expect(page.locator("#overview .banner")).to_contain_text("HOLDS")
    page.click("#combinations-tab")
    page.click(".make-table")
    page.click(".add-row")
    page.fill("[data-cell='2,2']", "9 m")
    expect(page.locator("[data-cell='2,2']")).to_have_attribute("aria-invalid", "true")
    page.fill("[data-cell='2,2']", "900")
    expect(page.locator("#overview .failures")).to_contain_text("(LC2)")


def test_a_design_fills_the_form_and_is_undone(page):
    page.click("#start-tab")
    page.click(".template .card:has(span:text-is('One-way slab'))")
    bars = page.locator("[name$=main_bars]").first
    bars.fill("Φ6/400")
    expect(page.locator("#verdict")).to_have_class("bad")
    page.click("#design-now")
    shows(page, "Fixed by", "design")
    expect(page.locator("#verdict")).to_have_class("good")
    expect(page.locator(".designed").first).to_be_visible()
    page.click("#undo")
    expect(bars).to_have_value("Φ6/400")


def test_a_dropped_workbook_asks_for_its_load_cases_and_shows_its_members(page):
    home = ROOT / "examples" / "building"
    page.click("#start-tab")
    page.click(".building .card >> nth=0")
    page.set_input_files("[data-upload=bars] input", home / "bars.csv")
    dropped = page.evaluate_handle(
        """(bytes) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(bytes)], "etabs.xlsx"));
          return transfer;
        }""",
        list((home / "etabs.xlsx").read_bytes()),
    )
    page.dispatch_event("#drop", "drop", {"dataTransfer": dropped})
    for case, action in {"Dead": "G", "Live": "Q", "EX": "Ex", "EY": "Ey"}.items():
        page.select_option(f"#cases [name={case}]", action)
    page.click("#building-check")
    expect(page.locator("#progress span")).to_contain_text("EC8")
    page.click("#plan [data-member='column Story1 C7']", position={"x": 2, "y": 2}, timeout=4 * PATIENCE)
    expect(page.locator("#member .banner")).to_contain_text("FAILS")
    expect(page.locator("#plans .waive", has_text="Torsion")).to_be_visible()
    page.click(".open-member")
    expect(page.locator("#overview .failures")).to_be_visible()


def test_every_word_of_the_page_is_there_in_both_languages(page):
    wording = page.evaluate("import('./wording.js').then((module) => module.WORDING)")
    files = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "reports" / "workbench").iterdir())
    assert set(re.findall(r'(?:say\(|data-(?:say|label|hint|title)=)"(\w+)"', files)) <= set(wording)
    for english, greek in wording.values():
        assert re.search("[Α-ω]", greek), english
        assert sorted(re.findall(r"\{\w+\}", english)) == sorted(re.findall(r"\{\w+\}", greek))
