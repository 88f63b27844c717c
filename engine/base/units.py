"""Units. Pint measures each one once; from then on values are floats in mm, tonnes, seconds and radians.

That system is coherent (forces come out in N, stresses in MPa), and most typed values are exact in it.
"""

import math
import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from .cache import cached
from .errors import InputError
from .text import Text, did_you_mean, folded

# Powers of length, mass, time, temperature and angle. Pint counts an angle as a pure number, which would let
# sin(45) through.
Dimension = tuple[float, ...]
PURE: Dimension = (0, 0, 0, 0, 0)
LENGTH: Dimension = (1, 0, 0, 0, 0)
AREA: Dimension = (2, 0, 0, 0, 0)
ANGLE: Dimension = (0, 0, 0, 0, 1)
_BASE = ("mm", "t", "s", "delta_degC", "rad")

# A closed list: in Pint at large, "kn" is a knot and "Nm" a yarn count.
_PINT_NAMES = {
    **{name: name for name in ("mm", "cm", "m", "km", "N", "kN", "MN", "kgf", "Pa", "kPa", "MPa", "GPa")},
    **{name: name for name in ("kg", "t", "s", "hour", "day", "year", "Hz", "rad")},
    **{"Nm": "N*m", "Nmm": "N*mm", "kNm": "kN*m", "kNcm": "kN*cm", "MNm": "MN*m", "tonf": "tf", "μm": "um"},
    **{"in": "inch", "ft": "ft", "lbf": "lbf", "kip": "kip", "psi": "psi", "ksi": "ksi"},  # for exports
    "g": "9.81*m/s^2",  # as design codes round it; there is no gram here
    **{"°": "deg", "°C": "delta_degC", "%": "percent", "‰": "permille"},
}
# Pint is slow to read its thousand definitions. These are all that the list needs; a test holds them to Pint's.
_DEFINITIONS = (
    *("u- = 1e-6", "m- = 1e-3", "c- = 1e-2", "k- = 1e3", "M- = 1e6", "G- = 1e9"),
    *("m = [length]", "kg = [mass]", "s = [time]", "delta_degC = [temperature]", "radian = [] = rad"),
    *("t = 1000 * kg", "hour = 3600 * s", "day = 24 * hour", "year = 365.25 * day", "Hz = 1 / s"),
    *("N = kg * m / s^2", "Pa = N / m^2", "kgf = 9.80665 * N", "tf = 1000 * kgf"),
    *("inch = 25.4 * mm", "ft = 12 * inch", "lbf = 0.45359237 * kgf", "kip = 1000 * lbf"),
    *("psi = lbf / inch^2", "ksi = kip / inch^2"),
    *(f"deg = {math.pi} / 180 * rad", "percent = 0.01", "permille = 0.001"),
)
_OTHER_SPELLINGS = {
    **{"deg": "°", "degree": "°", "degrees": "°", "degC": "°C", "percent": "%", "permille": "‰", "tf": "tonf"},
    **{"inch": "in", "lb": "lbf", "kips": "kip"},
    **{"sec": "s", "hours": "hour", "days": "day", "years": "year", "um": "μm", "µm": "μm", "tonne": "t"},
}
_SPELLINGS = {name: name for name in _PINT_NAMES} | _OTHER_SPELLINGS
# In capitals μm would be taken for mm.
_BY_FOLDED = {folded(spelling): name for spelling, name in _SPELLINGS.items() if name != "μm"}
_MILLI_OR_MEGA = ("mN", "mNm", "mPa", "Mm")  # Letter case is forgiven, but for these real and different units.
_FACTOR = re.compile(r"([*·⋅./ -]?) *([^\W\d_²³⁴]+|°C?|[%‰])(?:(?:\^|\*\*)(-?\d)|([2-4²³⁴]))? *?(?= ?[*·⋅./ -]|$)")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("²³⁴", "234")

# What each dimension is called, and the unit it is shown in when nothing says otherwise.
_COMMON = {
    "mm": Text("a length", "μήκος"),
    "mm^2": Text("an area", "εμβαδόν"),
    "mm^3": Text("a volume", "όγκος"),
    "mm^4": Text("a second moment of area", "ροπή αδράνειας"),
    "kN": Text("a force", "δύναμη"),
    "kNm": Text("a moment", "ροπή"),
    "MPa": Text("a stress", "τάση"),
    "kN/m": Text("a force per length", "δύναμη ανά μήκος"),
    "kN/m^3": Text("a weight per volume", "ειδικό βάρος"),
    "kN*m^2": Text("a bending stiffness", "δυσκαμψία"),
    "1/m": Text("a curvature", "καμπυλότητα"),
    "t": Text("a mass", "μάζα"),
    "t*m": Text("a mass times a length", "μάζα επί μήκος"),
    "s": Text("a time", "χρόνος"),
    "m/s": Text("a velocity", "ταχύτητα"),
    "m/s^2": Text("an acceleration", "επιτάχυνση"),
    "deg": Text("an angle", "γωνία"),
    "°C": Text("a temperature", "θερμοκρασία"),
    "": Text("a pure number", "καθαρός αριθμός"),
}


class Unit(NamedTuple):
    shown: str
    pint: str  # as a plain Pint registry reads it
    factor: float  # this unit in the engine's own
    dimension: Dimension


ONE = Unit("", "", 1.0, PURE)


@lru_cache(maxsize=1024)
def combined(left: Dimension, right: Dimension, power: float = 1) -> Dimension:
    """The dimension of left * right^power."""
    return tuple(round(a + b * power, 9) + 0 for a, b in zip(left, right, strict=True))


@lru_cache(maxsize=1024)
def unit_named(text: str) -> Unit:
    rest = re.sub(r" *([*·⋅/^]) *", r"\1", text.strip())
    if rest in ("", "-"):
        return ONE
    rest = rest.removeprefix("1") if rest.startswith("1/") else rest
    shown = pint = ""
    factor, dimension, position, divided = 1.0, PURE, 0, False
    while position < len(rest):
        match = _FACTOR.match(rest, position)
        name = match and len(rest) < 40 and (_SPELLINGS.get(match[2]) or _BY_FOLDED.get(folded(match[2])))
        if not match or not name:
            raise _unknown(text, match[2] if match else text)
        if match[2] in _MILLI_OR_MEGA:
            meant = _BY_FOLDED[folded(match[2])]
            message = Text(f"In {text}, m means milli and M mega.", f"Στο {text}, το m σημαίνει milli και το M mega.")
            raise InputError(message, mend=Text(f"Did you mean {meant}?", f"Μήπως εννοείτε {meant};"))
        if divided and match[1] != "/":
            raise InputError(
                Text(f"The unit {text} can be read in two ways.", f"Η μονάδα {text} διαβάζεται με δύο τρόπους."),
                mend=Text("Put everything that divides last.", "Γράψτε στο τέλος ό,τι διαιρεί."),
            )
        divided = match[1] == "/"
        power = int(match[3] or (match[4] or "1").translate(_LOWERED))
        size, kind = _measured()[name]
        factor *= size ** (-power if divided else power)
        dimension = combined(dimension, kind, -power if divided else power)
        spelt = _PINT_NAMES[name]
        spelt = f"({spelt})" if "*" in spelt and (divided or power != 1) else spelt
        shown += ("/" if divided else "·") + name + (str(power).translate(_RAISED) if power != 1 else "")
        pint += ("/" if divided else "*") + spelt + (f"^{power}" if power != 1 else "")
        position = match.end()
    shown, pint = (f"1{form}" if form[0] == "/" else form[1:] for form in (shown, pint))
    return Unit(shown, pint, float(f"{factor:.15g}"), dimension)


def _unknown(text: str, part: str) -> InputError:
    mend = did_you_mean(part, _PINT_NAMES) or Text(
        "Units are written like mm, kN, kNm, MPa, cm^2/m or day.",
        "Οι μονάδες γράφονται όπως mm, kN, kNm, MPa, cm^2/m ή day.",
    )
    return InputError(Text(f"{text} is not a known unit.", f"Η μονάδα {text} δεν είναι γνωστή."), mend=mend)


@lru_cache(maxsize=1024)
def usual_unit(dimension: Dimension) -> Unit:
    for text in _COMMON:
        if unit_named(text).dimension == dimension:
            return unit_named(text)
    spelt = "*".join(f"{name}^{power:g}" for name, power in zip(_BASE, dimension, strict=True) if power)
    return Unit(spelt.replace("*", "·").replace("delta_degC", "°C"), spelt, 1.0, dimension)


@lru_cache(maxsize=1024)
def plain(unit: Unit) -> Unit:
    """The unit of JSON and of Python: per cent, per mille and g are for the eye only."""
    return usual_unit(unit.dimension) if unit.dimension == PURE or _PINT_NAMES["g"] in unit.pint else unit


def describe(dimension: Dimension) -> Text:
    unit = usual_unit(dimension)
    name = next((name for text, name in _COMMON.items() if unit_named(text) == unit), Text("a quantity", "μέγεθος"))
    return Text("{name} ({unit})").fill(name=name, unit=unit.shown) if unit.shown else name


def quantity(value: Any, unit: str) -> Any:
    """A Pint quantity of the application registry, so that it mixes with the caller's own."""
    import pint

    return pint.get_application_registry().Quantity(value, unit)  # type: ignore[no-untyped-call]


def is_angle(amount: Any) -> bool:
    """Of a Pint quantity of any registry, however that prints its units."""
    return "radian" in dict(amount.to_root_units().unit_items())


@cache
def _measured() -> dict[str, tuple[float, Dimension]]:
    return cached("base", "units", lambda: measured_by(_DEFINITIONS))


def measured_by(definitions: Any) -> dict[str, tuple[float, Dimension]]:
    """In a registry of our own, since the caller may have redefined a unit and what is measured is kept on disk."""
    import pint

    registry: Any = pint.UnitRegistry(definitions)
    return {name: _measure(1.0 * registry.parse_expression(spelt)) for name, spelt in _PINT_NAMES.items()}


def _measure(one: Any) -> tuple[float, Dimension]:
    powers = [one.dimensionality[f"[{name}]"] for name in ("length", "mass", "time", "temperature")]
    powers.append(int(is_angle(one)))
    base = "*".join(f"{name}**{power}" for name, power in zip(_BASE, powers, strict=True) if power)
    return float(f"{one.to(base).magnitude:.15g}"), tuple(powers)
