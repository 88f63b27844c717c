"""Mathematics in plain characters."""

from . import boxes as b
from .boxes import Box, Boxes

_RAISED = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def plain(boxes: Boxes) -> str:
    # Most boxes are atoms, and lines are measured many times as they are broken.
    text = ""
    for box in boxes:
        text += _plain(box) if type(box) is not b.Atom else f" {box.text} " if box.kind == b.SIGN else box.text
    return text


@b.remembered
def _plain(box: Box) -> str:
    match box:
        case b.Atom():
            return plain((box,))
        case b.Sub():
            return f"{plain(box.base)}_{box.text}"
        case b.Sup():
            exponent = plain(box.exponent)
            if exponent.removeprefix("−").isdecimal():
                return plain(box.base) + exponent.translate(_RAISED)
            return f"{plain(box.base)}^{exponent if len(box.exponent) == 1 else f'({exponent})'}"
        case b.Fraction():
            return f"({plain(box.top)}) / ({plain(box.bottom)})"
        case b.Root():
            return f"√({plain(box.body)})"
        case b.Fence():
            return box.pair[0] + plain(box.body) + box.pair[1]
        case b.Governing():
            return "▸" + plain(box.body)
        case b.Linked():
            return plain(box.body)
        case b.IntegralSign():
            return f"∫[{plain(box.low)} … {plain(box.high)}]"
