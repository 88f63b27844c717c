"""Slips in one input of a beam, slab or footing that the rest of its sheet contradicts. Comments work each case."""

import pytest
from members.hunt import judged, with_status

# 3Φ18 work at about 270 MPa under 95 kNm. With k_t = 0.4 the cracks are a little over 0.3 mm, with 0.6 under.
CRACKED = "exposure=XC4; c_nom=40 mm; support.main_bars=3Φ18; support.M_qp=95 kNm"
SAGGING = "span.l_eff=7 m; span.deflection_method=calculation; span.phi_creep=2; span.eps_cs=0.0004"
# d = 460 mm and Φ20/150 give 0.476 MPa, so 2 m resist 438 kN. Beyond d the ground gives 1650 × 1.115 / 3.6 = 511 kN.
OBLONG = "L_x=3.6 m; L_y=2 m; N_col=1650 kN; M_col_1=0 kNm; bars_x=Φ20/150; bars_y=Φ20/150; l_upturn=400 mm; h=540 mm"
HEAVY = "support.main_bars=4Φ25; support.M_Ed=330 kNm; support.M_char=235 kNm; support.M_qp=170 kNm"
LIGHT = "support.V_Ed=39 kN; support.V_g=20 kN"

# fmt: off
ONCE_HELD = [
    # l_0 = 5.95 m, so e_2 = 0.00217 / (0.45 × 145) × 5950² / 10 = 118 mm, and e_i = 15 mm.
    # 22 + 200 × 0.133 = 49 kNm, against 428 × 0.079 + 228 × 0.055 = 46.
    ("deflected_span", "slab", "EC2", "span.l_eff=7 m; span.N_Ed=200 kN"),
    # l_0 = 3.83 m gives 58 mm: 36 + 300 × 0.058 = 53.5 kNm, against 528 × 0.074 + 228 × 0.055 = 52.
    ("deflected_span", "slab", "EKOS", "span.l_eff=4.5 m; span.N_Ed=300 kN; span.M_Ed=36 kNm; span.M_char=24 kNm"),
    ("cracks_last", "beam", "EC2", CRACKED + "; support.load_duration=short"),
    ("sag_lasts", "slab", "EC2", SAGGING + "; span.load_duration=short"),
    # C30 has f_ctm = 2.9 MPa.
    ("cracking_strength_agrees", "beam", "EC2", CRACKED + "; support.f_ct_eff=6 MPa"),
    ("cracking_strength_agrees", "slab", "EC2", "f_ct_eff=0.3 MPa"),
    ("cracking_steel", "slab", "EC2", "sigma_s_crack=600 MPa"),
    ("lasting_share_agrees", "beam", "EC2", CRACKED + "; support.M_qp=9.5 kNm"),
    # 6 × 330 / 5 = 396 kN, and 2Φ8/200 carry 0.503 × 445 × 435 × 2.5 = 243 kN.
    ("support_shear_agrees", "beam", "EC2", HEAVY + "; support.links=2Φ8/200; " + LIGHT),
    # The lever arm of 4Φ16 is about 470 mm, with which 2Φ8/150 carry 0.670 × 470 × 435 × 2.5 = 342 kN.
    ("lever_arm_agrees", "beam", "EC2", "support.links=2Φ8/150; support.V_Ed=355 kN; support.z=499 mm"),
    ("mesh_width_agrees", "footing", "EC2", OBLONG + "; b_w=3.6 m"),
    # Φ14/100 is 15.4 cm² in a metre, which resists about 125 kNm.
    ("mesh_area_agrees", "flat-slab", "EC2", "m_Ed_x=170 kNm/m; b=1 m; A_sl=24 cm^2"),
    # 4 cm² resist at most 400 × 435 × 0.211 = 37 kNm, in a whole panel.
    ("panel_steel_agrees", "flat-slab", "EC2", "A_s_hogging=4 cm^2; A_s_over_column=12 cm^2"),
    ("panel_steel_agrees", "flat-slab", "EKOS", "A_s_over_column=240 cm^2"),
]
STILL_HOLD = [
    # 100 kN × (11 + 20) mm = 3 kNm, under a tenth of 110.
    ("beam", "EC2", "span.N_Ed=100 kN"),
    ("slab", "EC2", "span.l_eff=7 m; span.N_Ed=200 kN; span.second_order_included=yes"),
    ("beam", "EC2", "load_duration=short"),
    ("beam", "EC2", "concrete=C25/30; f_ct_eff=3 MPa"),
    ("beam", "EKOS", "f_ct_eff=3.5 MPa"),
    # 6 × 30 / 2.7 = 67 kN, and the concrete resists 0.56 × 145 = 82 kN.
    ("slab", "EC2", "support.V_Ed=0 kN"),
]
# fmt: on


@pytest.mark.parametrize(("point", "kind", "code", "given"), ONCE_HELD)
def test_the_slip_alone_keeps_the_member_from_holding(point, kind, code, given):
    judgement = judged(kind, code, given)
    assert judgement.verdict == "incomplete"
    assert with_status(judgement, "open") == {point}


@pytest.mark.parametrize(("kind", "code", "given"), STILL_HOLD)
def test_a_member_that_does_not_rely_on_the_value_holds(kind, code, given):
    assert judged(kind, code, given).verdict == "holds"
