"""Designs are held against `run`, against exhaustive search, and against sums done apart from the engine."""

import json
import random
import re
from itertools import product
from math import pi

import pytest
from support import ROOT, cli

import rhetra
from rhetra.designing.lightest import Search

CODES = ("EC2", "EC8", "EKOS", "EAK")
STEEL = (
    "main_bars compression_bars links through_top through_bottom l_close_prov perimeter_bars bars_b legs_b "
    "distribution_bars bars_x bars_y web_vertical n_ties l_c end_bars end_hoops joint_hoops"
)
SECTION = {
    "member": "beam",
    "concrete": "C25/30",
    "steel": "B500C",
    "b": "300 mm",
    "h": "550 mm",
    "c_nom": "30 mm",
    "d_g": "16 mm",
}


def bare(template, folder, also="", scale=1.0):
    """A template without its steel, and with its forces scaled."""
    text = (ROOT / "clauses/templates" / f"{template}.calc").read_text(encoding="utf-8")
    text = re.sub(rf"(?m)^ *({'|'.join(f'{STEEL} {also}'.split())}) =.*\n", "", text)
    text = re.sub(
        r"(?m)^( *[MVNm]_\w+ = )(-?\d+)(?= kN)", lambda found: f"{found[1]}{float(found[2]) * scale:.1f}", text
    )
    (path := folder / f"{template}.calc").write_text(text, encoding="utf-8")
    return path


def rerun(design, folder):
    (path := folder / "designed.calc").write_text(design.sheet, encoding="utf-8")
    return rhetra.run(sheet=path).verdict


@pytest.mark.parametrize(("template", "code"), list(product(("beam", "column", "slab", "wall"), CODES)))
def test_every_design_passes_its_own_check(template, code, tmp_path):
    scale = random.Random(template + code).uniform(0.6, 1.15)
    design = rhetra.design(sheet=bare(template, tmp_path, scale=scale), code=code)
    assert (design.verdict, rerun(design, tmp_path)) == ("holds", "holds")


@pytest.mark.parametrize(("template", "size"), [("footing", "h"), ("ribbed-slab", ""), ("joint", ""), ("slab", "h")])
def test_other_members_and_sizes(template, size, tmp_path):
    design = rhetra.design(sheet=bare(template, tmp_path, also=size))
    assert (rerun(design, tmp_path), set(size.split()) <= set(design.chosen)) == ("holds", True)


def test_the_links_of_a_support_reach_the_place_where_the_shear_of_the_span_is_read(tmp_path):
    read = rhetra.design(sheet=bare("beam", tmp_path), code="EC8", given={"l_span_shear": "1.4 m"})
    unsaid = rhetra.design(sheet=bare("beam", tmp_path, also="l_span_shear"))
    assert [each.chosen["support.l_close_prov"] for each in (read, unsaid)] == ["1400 mm", "2500 mm"]
    short = rhetra.run(sheet=ROOT / "clauses/templates/beam.calc", given={"support.l_close_prov": "300 mm"})
    assert short.verdict == "fails"


def test_the_longitudinal_steel_for_torsion_is_chosen_for_the_row_that_needs_it(tmp_path):
    givens = "".join(f"{name} = {value}\n" for name, value in SECTION.items())
    table = "combinations\n  | name | V_Ed | T_Ed |\n  | A | 90 kN | |\n  | B | 60 kN | 30 kNm |\n"
    more = "main_bars = 4Φ16\nt_ef = 100 mm\ncot_theta = 1.5\n"
    (sheet := tmp_path / "a.calc").write_text(f"{givens}{more}{table}check shear, torsion\n", encoding="utf-8")
    design, needed = rhetra.design(sheet=sheet), 30e6 * 1.5 * 2 * (200 + 450) / (2 * 200 * 450 * 500 / 1.15)
    assert (design.verdict, design.chosen["A_sl_torsion_prov"]) == ("holds", f"{round(needed + 5, -1):g} mm²")


@pytest.mark.parametrize("code", ["EC8", "EKOS"])
def test_the_links_chosen_for_a_column_confine_it(code):
    sheet, given = ROOT / "clauses/templates/column.calc", {"N_Ed": "1800 kN", "legs": 4}
    chosen = rhetra.run("links_chosen", given, code, sheet=sheet)["links_chosen"]
    checks = rhetra.run("confinement", given | {"links": chosen}, code, sheet=sheet).to_dict()["checks"]
    assert {each["name"]: each["status"] for each in checks}["confinement"] == "holds"


def test_a_beam_against_a_calculation_by_hand():
    # d = 503 mm. 160 kNm: mu = 0.126, omega = 0.136, A_s = 785 mm². 3Φ18 (763) is too little; 4Φ16 has 804.
    # 180 kN at cot θ = 2.5: 180e3 / (0.9 * 503 * 434.8 * 2.5) = 0.366 mm²/mm, so 2Φ8 at no more than 275 mm.
    design = rhetra.design(["bending", "shear"], SECTION | {"M_Ed": "160 kNm", "V_Ed": "180 kN"}, "EC2")
    assert design.chosen == {"main_bars": "4Φ16", "compression_bars": "2Φ12", "links": "2Φ8/250"}
    bars = design.to_dict()["design"]["choices"][0]
    assert (bars["fixed_by"]["clause"], bars["stopped_by"]["status"]) == ("EC2 6.1", "fails")
    assert bars["weight"] == pytest.approx(4 * pi * 0.008**2 * 7850)


def weight(main, other, link, spacing):
    """In mm³ a millimetre, as clauses/design/beams.clause weighs them."""
    hoop = 2 * (550 - 60) + 2 * (300 - 60) + 20 * link
    return pi / 4 * (main[0] * main[1] ** 2 + other[0] * other[1] ** 2 + link**2 * hoop / spacing)


@pytest.mark.parametrize("code", CODES)
def test_exhaustive_search_finds_none_lighter(code):
    chance = random.Random(code)
    given = SECTION | {
        "M_Ed": f"{chance.randint(90, 200)} kNm",
        "V_Ed": f"{chance.randint(120, 200)} kN",
        "region": "normal",
    }
    given |= {"EC8": {"ductility": "DCL"}, "EC2": {}}.get(code, {"ductile": "no"})
    lists = {
        "beam_bar_sizes": "14 mm, 20 mm",
        "link_bar_sizes": "8 mm, 10 mm",
        "link_spacings": "100 mm, 175 mm, 250 mm",
    }
    chosen = rhetra.design(["bending", "shear"], given | lists, code).chosen
    main, other, (_, link, spacing) = (tuple(map(int, re.findall(r"\d+", text))) for text in chosen.values())
    layers = list(product((2, 3, 4), (14, 20)))
    lighter = [
        mix for mix in product(layers, layers, (8, 10), (100, 175, 250))
        if weight(*mix) < weight(main, other, link, spacing) - 1e-6
        and mix[1][1] <= mix[0][1] and mix[1][0] * mix[1][1] ** 2 <= mix[0][0] * mix[0][1] ** 2
    ]  # fmt: skip
    assert lighter
    for first, second, link, spacing in lighter:
        steel = {
            "main_bars": "{}Φ{}".format(*first),
            "compression_bars": "{}Φ{}".format(*second),
            "links": f"2Φ{link}/{spacing}",
        }
        assert rhetra.run(["bending", "shear"], given | steel, code).verdict != "holds", steel


@pytest.mark.parametrize("seed", range(30))
def test_the_search_agrees_with_trying_every_point(seed):
    chance = random.Random(seed)
    weights = [sorted(chance.random() for _ in range(4)) for _ in range(4)]
    conflicts = [tuple(chance.choice((15, chance.randint(1, 14))) for _ in range(4)) for _ in range(9)]
    search = Search(weights, "aabb")
    for conflict in conflicts:
        search.rule_out(conflict)
    left = [
        p for p in product(range(4), repeat=4) if not any(all(c[v] >> p[v] & 1 for v in range(4)) for c in conflicts)
    ]
    assert search.lightest(10_000) == min(left, key=lambda p: sum(weights[v][p[v]] for v in range(4)), default=None)


def test_the_links_answer_to_the_flexural_steel(tmp_path):
    sheet = bare("beam", tmp_path)
    light, heavy = (
        rhetra.design(
            given={"support.main_bars": top, "support.compression_bars": bottom, "l_cl": "2.4 m"},
            sheet=sheet,
            code="EC8",
        )
        for top, bottom in (("4Φ16", "3Φ16"), ("4Φ20", "4Φ20"))
    )
    demand = [
        next(c for c in each.to_dict()["steps"] if c["name"] == "support.V_cap")["value"] for each in (light, heavy)
    ]
    spacing = [int(each["span.links"].split("/")[1]) for each in (light, heavy)]
    assert (demand[0] < demand[1], spacing[0] > spacing[1], heavy.verdict) == (True, True, "holds")


def test_the_combination_that_needs_most_steel_governs(tmp_path):
    sheet = bare("column", tmp_path, also="N_Ed M_02 M_01")
    text = sheet.read_text(encoding="utf-8")
    weights = []
    for rows in ("  | A | 1200 | 100 |\n", "  | A | 1200 | 100 |\n  | B | 100 | 260 |\n"):
        sheet.write_text(f"{text}combinations\n  | name | N_Ed [kN] | M_02 [kNm] |\n{rows}", encoding="utf-8")
        design = rhetra.design(sheet=sheet)
        weights.append(design.to_dict()["design"]["weight"])
    assert (weights[0] < weights[1], rerun(design, tmp_path)) == (True, "holds")
    assert design.to_dict()["design"]["choices"][0]["fixed_by"]["combination"] == "B"


def test_with_no_design_it_names_the_check_and_a_size_and_writes_nothing(tmp_path):
    given = SECTION | {"b": "250 mm", "h": "300 mm", "M_Ed": "40 kNm", "V_Ed": "280 kN"}
    words = ["bending", "shear", *(f"{name}={value}" for name, value in given.items())]
    done = cli("design", *words, "beam_bar_sizes=16mm", "--json", "-o", tmp_path / "out.calc")
    found = json.loads(done.stdout)["design"]
    assert (done.exit_code, found["in_the_way"][0]["name"], list(tmp_path.iterdir())) == (1, "web_crushing", [])
    assert rhetra.run(["bending", "shear"], given | found["would_do"]).verdict == "holds"


def test_what_no_steel_can_close_stays_open(tmp_path):
    design = rhetra.design(sheet=bare("column", tmp_path, also="exposure"))
    assert (design.verdict, design.ok, "perimeter_bars" in design.chosen) == ("incomplete", False, True)


def test_the_written_sheet_keeps_the_users_text_and_takes_the_command_line(tmp_path):
    sheet, out = bare("column", tmp_path), tmp_path / "out.calc"
    assert cli("design", sheet, "N_Ed=900kN", "--code", "EC8", "-o", out).exit_code == 0
    before, after = (path.read_text(encoding="utf-8").splitlines() for path in (sheet, out))
    assert {line.split()[0] for line in set(before) - set(after)} == {"code", "N_Ed"}
    assert cli("run", out).exit_code == 0
    assert (cli("design", out).exit_code, cli("design", sheet, "-o", sheet).exit_code) == (2, 2)


def test_two_codes_are_compared_by_weight(tmp_path):
    design = rhetra.design(sheet=bare("column", tmp_path), code=["EC2", "EC8"])
    weights = {code: each["design"]["weight"] for code, each in design.to_dict()["by_code"].items()}
    assert weights["EC8"] > weights["EC2"]
    assert "more steel than EC2" in " ".join(design.report().split())
    assert "περισσότερο οπλισμό" in design.report("html", "el")


def test_an_office_replaces_a_choice(tmp_path):
    (tmp_path / "office.clause").write_text(
        'choice beam_bars "Ours"\n  topic bending\n  try n in range(2, 5)\n  main_bars = bars(n, 22 mm)\n'
        "  weighs steel_density * area(bars(n, 22 mm))\n",
        encoding="utf-8",
    )
    assert rhetra.design("bending", SECTION | {"M_Ed": "200 kNm"}, clauses=tmp_path)["main_bars"] == "3Φ22"


def test_the_new_words_are_still_free_as_names(tmp_path):
    (tmp_path / "own.clause").write_text(
        'symbol choice "C"\nsymbol try "T"\nsymbol weighs "W"\n'
        'clause "Own"\n  choice = 2\n  try = choice + 1\n  weighs = try * 2\n',
        encoding="utf-8",
    )
    assert rhetra.run("weighs", clauses=tmp_path)["weighs"] == 6


def test_the_written_sheet_keeps_a_number_that_reads_two_ways():
    beam = {"member": "beam", "concrete": "C30/37", "steel": "B500C", "b": "300 mm", "h": "550 mm", "c_nom": "35 mm"}
    design = rhetra.design(["bending", "shear"], {**beam, "d_g": "16 mm", "M_Ed": "200 kNm", "V_Ed": "6.500kN"})
    assert design.verdict == "incomplete" and "V_Ed = 6.500 kN" in design.sheet
