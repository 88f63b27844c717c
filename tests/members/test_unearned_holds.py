"""Members that held on a given which the code, or the rest of the sheet, does not bear out."""

import re

import pytest
from members.hunt import TEMPLATES, Sheet

# 4Φ16 at d = 454 mm in C25/30: 349.7 kN × (454 − 0.416 × 103.7) mm = 143.7 kNm, and 2% more with the top bars.
# The links carry 0.503 × 409 × 435 × 2.5 = 223 kN.
BEAM = """
member = beam; concrete = C25/30; steel = B500C; d_g = 16 mm; exposure = XC1; b = 250 mm; h = 500 mm; c_nom = 30 mm
main_bars = 4Φ16; compression_bars = 2Φ12; through_bottom = 4Φ16; links = 2Φ8/200; l_eff = 5 m; l_cl = 4.7 m
span_system = simple; M_Ed = 125 kNm; V_Ed = 96 kN; M_char = 90 kNm; M_qp = 70 kNm
check beam
""".replace("; ", "\n")
PARTS = """
part gravity "G"
  situation = persistent
  {}
  check column
part earthquake "E"
  situation = seismic
  check column
"""


def judged(kind, code, given="", without="", more=""):
    text = BEAM if kind == "simple" else TEMPLATES[kind].text(code)
    for name in without.split():
        text = re.sub(rf"(?m)^ *{name}( = .*| column)\n", "", text)
    pairs = dict(pair.strip().split("=") for pair in given.split(";") if pair)
    return Sheet(kind, code, text + more).judged(pairs)


def opened(judgement):
    return {each.name: each for each in judgement.standings if each.status == "open"}


@pytest.mark.parametrize(
    ("point", "kind", "code", "given", "without"),
    [
        ("end_region_agrees", "beam", "EC8", "support.region=normal; support.links=2Φ8/200", ""),
        ("end_region_agrees", "column", "EAK", "region=normal; links=4Φ10/150", ""),
        ("end_region_agrees", "column", "EC8", "region=normal; x_section=400 mm", ""),  # l_cr = 2.8 m / 6
        ("region_agrees", "wall", "EKOS", "region=normal", ""),
        ("service_moment_covered", "simple", "EC2", "M_char=122 kNm", ""),  # 1.35 × 122 = 165 kNm
        ("service_moment_covered", "simple", "EC2", "M_char=122 kNm; situation=persistent", ""),
        ("service_shear_covered", "simple", "EC2", "V_char=180 kN; V_Ed=185 kN", ""),  # 1.35 × 180 = 243 kN
        ("service_torsion_covered", "simple", "EC2", "T_char=20 kNm", ""),
        ("service_tension_covered", "simple", "EC2", "N_char=-100 kN; M_char=70 kNm", ""),  # 135 kN takes 25 kNm
        ("service_thrust_agrees", "simple", "EC2", "N_qp=200 kN; N_char=200 kN", ""),
        ("span_shear_agrees", "simple", "EC2", "l_eff=1.6 m; l_cl=1.5 m; V_Ed=20 kN; links=2Φ6/250", ""),  # 156 > 100
        ("links_meet", "beam", "EC2", "l_span_shear=2.4 m", "l_close_prov"),
        ("behaviour_stated", "column", "EC8", "ductility=DCL", "q_0"),
        ("joint_checked", "joint", "EC8", "ductility=DCL; q=1.5", ""),
        ("capacity_shear", "column", "EC8", "situation=persistent", ""),
        ("capacity_shear", "beam", "EAK", "span.situation=persistent", ""),
        ("gamma_s", "simple", "EC2", "M_Ed=150 kNm; M_char=105 kNm; gamma_s=1.05", ""),  # 143.7 × 1.15 / 1.05
        ("cot_theta_max", "simple", "EC2", "V_Ed=235 kN; cot_theta_max=2.8; through_bottom=4Φ16", ""),
        ("factors_allowed", "simple", "EC2", "gamma_c=1.0", ""),
        ("whole_shear_magnified", "wall", "EC8", "V_E=1600 kN; V_Ed=2350 kN; links=2Φ12/100", ""),  # 3525 kN crushes
        ("base_is_this_section", "wall", "EAK", "M_R0=2400 kNm", ""),
        ("gravity_shear_agrees", "beam", "EC8", "support.V_g=7 kN", ""),  # its weight alone gives 10.3 kN
        ("capacity_covers_analysis", "column", "EAK", "q=3.5; V_E=11 kN", ""),  # 3.5 × 11 < 110 kN
        ("base_yields", "column", "EC8", "joint_ratio_1=1.4; joint_ratio_2=1.4", ""),
    ],
)
def test_the_point_is_open(point, kind, code, given, without):
    assert point in opened(judged(kind, code, given, without))


@pytest.mark.parametrize(
    ("kind", "code", "given", "without"),
    [
        ("column", "EC8", "region=normal; links=4Φ10/200; x_section=1.4 m", ""),
        ("simple", "EC2", "M_Ed=100 kNm; M_char=95 kNm; situation=persistent", ""),  # 1.35 × 95 = 128 kNm
        ("simple", "EC2", "M_Ed=115 kNm; V_char=70 kN; gamma_s=1.1; alpha_cc=0.85; w_max=0.3 mm", ""),
        ("simple", "EC2", "gamma_c=1.2; gamma_s=1.0; situation=accidental", ""),
        ("simple", "EC8", "ductility=DCL; situation=persistent", ""),
    ],
)
def test_an_adequate_member_holds(kind, code, given, without):
    assert judged(kind, code, given, without).verdict == "holds"


def test_a_national_value_is_stated_with_its_reason():
    given = "M_Ed=150 kNm; M_char=105 kNm; gamma_s=1.05"
    judgement = judged("simple", "EC2", given, more='waive gamma_s "Annex A"\n')
    assert judgement.verdict == "holds" and "gamma_s" in {x.name for x in judgement.standings if x.status == "waived"}


@pytest.mark.parametrize(("line", "verdict"), [("N_Ed = 1500 kN", "holds"), ("links = 4Φ10/90", "incomplete")])
def test_the_seismic_combination_may_be_another_part_with_the_same_bars(line, verdict):
    assert judged("column", "EC8", without="check", more=PARTS.format(line)).verdict == verdict


def test_a_described_lap_closes_the_hoops():
    # EC8 (5.51): min(450 / 4, 100) = 100 mm.
    judgement = judged("column", "EC8", "links=4Φ10/120; at_base=no; l_lap_prov=1.5 m; lapped=1; bond=good")
    assert {x.check.name: x.utilisation for x in judgement.findings}["link_spacing"] == pytest.approx(1.2)


def test_an_open_point_names_what_a_sheet_would_give():
    assert "`phi_ef`" in opened(judged("column", "EC2", "l_0_col=5 m", "phi_ef"))["buckling"].mend.en
    assert opened(judged("joint", "EC8", without="column_layers"))["strong_columns"].missing == ("column_layers",)
