"""A caller's Pint registry may print, or define, units in its own way."""

import os
import subprocess
import sys

import pytest

from rhetra.base.units import measured_by, unit_named

PROGRAM = """
import pint, rhetra
own = pint.UnitRegistry()
own.formatter.default_format = "~P"
pint.set_application_registry(own)
given = {"concrete": "C25/30", "steel": "B500C", "d": "500 mm", "Asw_s": "10 cm^2/m", "cot_theta": 1}
print(round(rhetra.run("V_Rd_s", given | {"alpha_w": 90 * own.deg})["V_Rd_s"].to("kN").magnitude, 1))
"""


def test_a_callers_registry_does_not_reach_the_cache(tmp_path):
    environment = os.environ | {"RHETRA_CACHE": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", PROGRAM], env=environment, capture_output=True, text=True)
    assert done.stdout.strip() == "195.7", done.stderr  # 1 mm²/mm * 450 mm * 434.8 MPa


def test_every_unit_measures_as_in_pints_own_definitions():
    pints = measured_by("")
    assert len(pints) > 30
    for name, (factor, dimension) in pints.items():
        assert (unit_named(name).factor, unit_named(name).dimension) == (pytest.approx(factor, 1e-14, 0), dimension)
