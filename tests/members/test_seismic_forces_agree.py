"""Slips in the seismic data of columns, walls and joints that the rest of the sheet gives away."""

import pytest
from members.hunt import judged, with_status

UPPER = "region=normal; wall_level=7 m; M_Ed=1200 kNm; V_Ed=600 kN; V_E=600 kN; V_E0=700 kN"
THIN = "beam_top_bars=4Φ12; beam_bottom_bars=3Φ12"
HEAVY = "beam_top_bars=7Φ14; beam_bottom_bars=5Φ14; N_above=250 kN; N_below=400 kN"
WEAK = "b_c=400 mm; h_c=400 mm; column_layers=3Φ16@55mm, 2Φ16@200mm, 3Φ16@345mm; h=700 mm; d=650 mm; beam_top_bars=8Φ12"


# fmt: off
SLIPS = [
    # 2750 kN / (450² × 20 MPa) = 0.68, against 0.65.
    ("lasting_axial_load", "column", "EC8", "N_qp=2750 kN"),
    ("lasting_axial_load", "column", "EAK", "N_qp=2750 kN"),
    # ν = 0.49 asks for 30 × 6.8 × 0.49 × 0.00217 × 450/372 − 0.035 = 0.23, and the hoops give about 0.11.
    ("lasting_confinement", "column", "EC8", "links=4Φ8/120; N_Ed=900 kN; N_qp=2000 kN"),
    # 6200 kN / (300 × 2500 × 20 MPa) = 0.41, against 0.40.
    ("lasting_axial_load", "wall", "EC8", "N_qp=6200 kN; M_qp=10 kNm"),
    ("storeys_fill_wall", "wall", "EC8", "h_w=36 m; storeys=1"),
    # A sixth of 12 × 2.8 m is 5.6 m, and the hoops reach 2.8 m.
    ("wall_spans_storeys", "wall", "EAK", "h_w=3.6 m; storeys=12"),
    # 1.35 × (300 − 10) = 392 kNm, against about 350.
    ("seismic_share_agrees", "column", "EAK", "M_02=300 kNm; V_Ed=160 kN; M_E=10 kNm"),
    ("base_resists", "wall", "EAK", UPPER + "; M_E=1200 kNm; M_R0=380 kNm"),
    # 700 kN × 2.8 m / 2 = 980 kNm at the least.
    ("base_shear_bends", "wall", "EC8", UPPER + "; system=walls; M_Ed=120 kNm; M_E0=500 kNm"),
    ("joint_moments_agree", "joint", "EAK", WEAK + "; sum_M_Eb=2000 kNm"),
    # 4500 kN / (500² × 20 MPa) = 0.90.
    ("joint_columns_load", "joint", "EC8", "N_below=4500 kN"),
    ("joint_columns_load", "joint", "EAK", "N_below=4500 kN"),
    # 12Φ20 in 500 × 500 resist under 600 kNm at any axial force.
    ("upper_column_bends", "joint", "EC8", "M_E_above=900 kNm"),
    ("joint_forces_descend", "joint", "EC8", THIN + "; N_above=1200 kN; N_below=250 kN"),
    ("joint_legs_meet_bars", "joint", "EC8", HEAVY + "; joint_hoops=10Φ10/100"),
    ("joint_concrete", "joint", "EAK", "concrete=C12/15"),
    ("joint_steel_grade", "joint", "EAK", "steel=S220"),
    ("joint_hooks", "joint", "EAK", "link_hook=90 deg"),
    # Two legs hold bars 390 mm apart, against 200 mm.
    ("joint_hoops_legs", "joint", "EAK", "joint_hoops=2Φ10/100"),
    # 500 + 500 / 2 = 750 mm.
    ("joint_beam_width", "joint", "EAK", "b=800 mm"),
]
# fmt: on


@pytest.mark.parametrize(("name", "kind", "code", "given"), SLIPS)
def test_a_slip_leaves_the_verdict_incomplete(name, kind, code, given):
    judgement = judged(kind, code, given)
    assert judgement.verdict == "incomplete" and name in with_status(judgement, "open")


def test_a_boundary_element_is_checked_under_the_reversed_axial_force():
    # 2/3 × (5000 / 2 + 2400 / 1.9) = 2509 kN, over 300 × 600 × 20 MPa = 3600 kN.
    judgement = judged("wall", "EAK", "N_Ed_rev=5000 kN")
    (found,) = (each for each in judgement.findings if each.check.name == "boundary_axial_load_rev")
    assert found.utilisation == pytest.approx(2509 / 3600 / 0.65, rel=1e-3)


@pytest.mark.parametrize(
    ("kind", "code", "given"),
    [
        ("column", "EC8", "N_qp=1500 kN"),
        ("column", "EAK", "N_qp=1500 kN; M_E=150 kNm; M_E_z=5 kNm; V_E=95 kN; q=3.5"),
        ("wall", "EC8", "N_qp=1400 kN; M_qp=20 kNm"),
        ("wall", "EAK", "N_qp=1400 kN; M_qp=20 kNm; storeys=5"),
        ("joint", "EAK", "sum_M_Eb=230 kNm; joint_hoops=3Φ10/100"),
        ("joint", "EC8", THIN + "; N_above=300 kN; N_below=200 kN; joint_hoops=5Φ10/100"),
    ],
)
def test_what_is_adequate_still_holds(kind, code, given):
    assert judged(kind, code, given).verdict == "holds"
