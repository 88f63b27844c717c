"""Ways of failing that are easily overlooked, and adequate members that must hold. Comments work each case."""

import pytest
from members.hunt import SUITED, Sheet, judged, some, with_status
from support import ROOT, cli

from rhetra.trace.calculate import calculate

ALL = ("EC2", "EKOS", "EC2_2023")
TEE = "span.b=1200 mm; span.b_w=300 mm; span.h_f=150 mm"
SHORT = "region=normal; l_cl=1.5 m; l_0_col=1.8 m; perimeter_bars=12Φ20; M_02_z=300 kNm; M_01_z=-300 kNm; N_Ed=600 kN"


# fmt: off
ONCE_HELD = [
    # The struts of C12 carry at most 300 × 449 × 0.571 × 8 / 2 = 308 kN.
    ("f_ck", "beam", "EC2", "concrete=C12/15; f_ck=30 MPa; support.V_Ed=330 kN"),
    # 4Φ16 resist about 804 × 435 × 0.47 = 165 kNm.
    ("f_yd", "beam", "EKOS", "f_yd=600 MPa; support.M_Ed=175 kNm; support.M_char=105 kNm"),
    # Even at balance, 12Φ18 in 450 × 450 resist under 400 kNm.
    ("M_Rd", "column", "EC2", "M_Rd=900 kNm; M_02=500 kNm"),
    ("u_1", "flat-slab", "EC2", "u_1=20 m; V_Ed=900 kN"),
    # (165 + 125) / 1.1 m = 264 kN, for which the links of the span are too few.
    ("V_sway", "beam", "EC8", "support.V_sway=1 kN; support.V_sway_rev=1 kN; l_cl=1.1 m"),
    ("span_steel_agrees", "beam", "EC2", "A_s_span=610 mm^2"),
    ("bar_size_agrees", "beam", "EC2", "span.phi=6 mm"),
    ("capacity_shear", "wall", "EC8", "situation=persistent"),
    ("deflection", "flat-slab", "EC2", "l_eff=11 m; span_system=flat"),
    # 1.35 × 140 = 189 kNm, against about 165.
    ("service_moment_covered", "beam", "EC2", "situation=seismic; support.M_Ed=100 kNm; support.M_char=140 kNm"),
    ("service_force_covered", "column", "EC2", "N_char=5000 kN"),
    # 600 kNm / 2.1 m = 286 kN, against links for about 180 kN.
    ("end_shear_agrees_z", "column", "EC2", SHORT + "; links=4Φ6/240; M_02=20 kNm; M_01=0 kNm; V_Ed_z=0 kN"),
    ("seismic_shear_resisted", "column", "EC8", "V_E=5000 kN"),
    ("deflection", "slab", "EC2", "support.l_eff=2.4 m"),
    ("M_Rd", "flat-slab", "EC2", "m_Ed_x=220 kNm/m; M_Rd=250 kNm"),
    ("cracking", "flat-slab", "EC2", "M_qp=60 kNm"),
    # 0.375 × 160 kN / (449 × 2 × 435) = 154 mm²/m, against the 0.15% of 60 mm that is assumed.
    ("flange_shear", "beam", "EC2", TEE + "; span.h_f=60 mm; span.V_Ed=160 kN"),
]
# fmt: on


@pytest.mark.parametrize(("name", "kind", "code", "given"), ONCE_HELD)
def test_what_once_held_is_open(name, kind, code, given):
    judgement = judged(kind, code, given)
    assert judgement.verdict == "incomplete" and name in with_status(judgement, "open")


@pytest.mark.parametrize(
    ("kind", "code", "given"),
    [
        ("beam", "EC2", "d=490 mm; cot_theta=2; f_cd=17 MPa; f_yd=435 MPa; f_ck=30 MPa"),
        ("column", "EC2", "l_0_col=2.9 m; phi_ef=0"),
        ("column", "EKOS", "M_qp=50 kNm; N_qp=700 kN"),
        *(("column", code, "perimeter_bars=8Φ20 + 4Φ16") for code in ("EC2", "EC8", "EAK")),
    ],
)
def test_what_is_adequate_holds_with_no_waiver(kind, code, given):
    assert judged(kind, code, given).verdict == "holds"


@pytest.mark.parametrize("code", ALL)
def test_an_ordinary_t_beam_holds_with_its_flange_checked(code):
    judgement = judged("beam", code, TEE)
    assert judgement.verdict == "holds" and "flange_shear" in with_status(judgement, "holds")
    assert judged("beam", code, TEE + "; span.h_f=60 mm; span.V_Ed=160 kN; span.Asf_s=0.2 cm^2/m").verdict == "fails"


@pytest.mark.parametrize("code", ALL)
def test_a_cantilever_checked_as_a_support_owes_its_deflection(code):
    # 2500 / 145 = 17, against 0.4 × 25 or so.
    judgement = judged("slab", code, "support.span_system=cantilever; support.l_eff=2.5 m")
    assert with_status(judgement, "fails") == {"deflection"}


def test_the_headline_says_what_needs_another_combination():
    report = " ".join(cli("run", ROOT / "clauses/templates/flat-slab.calc", "--code", "EC8").stdout.split())
    assert "Only this combination is covered. These need another: the flat slab in an earthquake" in report


@pytest.mark.parametrize(
    "lines",
    [
        "member = wall; b = 300 mm; h = 5 m; web_vertical = Φ14/150; links = 2Φ10/150; l_cl = 3 m; phi_ef = 1.5; "
        "N_Ed = 800 kN; check wall",
        "member = beam; b = 300 mm; h = 600 mm; main_bars = 4Φ20; compression_bars = 2Φ16; links = 2Φ8/150; "
        "l_eff = 2 m; span_system = cantilever; check beam",
        "member = beam; b = 300 mm; h = 500 mm; layers = 2Φ12@50mm, 4Φ16@445mm; links = 2Φ8/200; "
        "through_bottom = 4Φ16; l_eff = 5 m; span_system = simple; check beam",
    ],
    ids=["long plain wall", "cantilever", "beam in layers"],
)
def test_an_ordinary_description_is_enough(lines):
    common = "concrete = C30/37; steel = B500C; exposure = XC1; d_g = 16 mm; c_nom = 35 mm; V_Ed = 85 kN; "
    forces = "M_Ed = 110 kNm; " + ("M_char = 78 kNm; M_qp = 60 kNm; " if "beam" in lines else "")
    assert Sheet("own", "EC2", (common + forces + lines).replace("; ", "\n") + "\n").verdict() == "holds"


def test_the_other_end_of_a_beam_is_checked_on_its_other_face():
    # 2Φ16 resist about 402 × 435 × 0.48 = 84 kNm.
    assert "bending_reversed" in with_status(judged("beam", "EC2", "span.M_01=-100 kNm"), "fails")


def test_a_mesh_in_a_rib_is_counted_over_the_rib():
    # One Φ14 in the rib resists about 154 × 435 × 0.3 = 20 kNm.
    assert judged("ribbed-slab", "EC2", "main_bars=Φ14/150; M_Ed=40 kNm").verdict == "fails"


def test_a_column_that_cracks_in_service_owes_its_crack_width():
    # 160 kNm / (0.85 × 396 mm × 1500 mm²) is about 320 MPa.
    judgement = judged("column", "EC2", "N_Ed=30 kN; M_02=230 kNm; M_02_z=0 kNm; M_01_z=0 kNm; M_qp=160 kNm")
    assert with_status(judgement, "fails") == {"cracking"}


@pytest.mark.parametrize("sheet", some([each for each in SUITED if "+" not in each.code], 6, "unused"), ids=str)
def test_a_fresh_template_uses_all_that_it_gives(sheet):
    assert {step.name for step in calculate(sheet.job()).unused} <= {"flange"}  # In a slab, only the drawing reads it.
