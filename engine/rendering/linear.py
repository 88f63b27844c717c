"""Mathematics as one line of plain text."""

from ..base.text import Text
from ..trace import maths as m

SIGNS = {"*": "·", "-": "−", "<=": "≤", ">=": "≥", "!=": "≠"}
CONNECTIVES = {"and": Text("and", "και"), "or": Text("or", "ή")}


def digits_in(lang: str, digits: str) -> str:
    return (digits.replace(".", ",") if lang == "el" else digits).replace("-", "−")


def separator_in(lang: str) -> str:
    """Between items: a comma, unless commas are decimal marks."""
    return "; " if lang == "el" else ", "


def linear(math: m.Math, lang: str = "en") -> str:
    match math:
        case m.Num():
            return digits_in(lang, math.digits) + ("" if math.unit in ("", "°") else " ") + math.unit
        case m.Op():
            around_left, around_right = m.bracketed(math)
            left, right = _inner(math.left, lang, around_left), _inner(math.right, lang, around_right)
            sign = CONNECTIVES[math.operator].say(lang) if math.operator in CONNECTIVES else math.operator
            tight = sign == "^" or (sign == "/" and all(isinstance(s, m.Num) and not s.unit for s in math[1:]))
            return f"{left}{sign}{right}" if tight else f"{left} {SIGNS.get(sign, sign)} {right}"
        case m.Sym():
            return "".join(f"{text}_{subscript}" if subscript else text for text, subscript in math.parts_in(lang))
        case m.Words():
            return math.text.say(lang)
        case m.Neg():
            return "−" + _inner(math.operand, lang, m.negated_in_brackets(math.operand))
        case m.Fn():
            return f"{ {'sqrt': '√', 'sum': 'Σ'}.get(math.name, math.name) }({_several(math.arguments, lang)})"
        case m.InUnit():
            return f"{_inner(math.operand, lang, not isinstance(math.operand, m.Sym))}[{math.unit}]"
        case m.WithUnit():
            return f"({linear(math.operand, lang)}) {math.unit}"
        case m.Row():
            return f"[{_several(math.items, lang)}]"
        case m.Phrase():
            return " ".join(linear(piece, lang) for piece in math.pieces)
        case m.Qualified():
            subject = _inner(math.subject, lang, not isinstance(math.subject, m.Sym | m.Words))
            return f"{subject}({_several(math.qualifiers, lang)})"
        case m.Integral():
            body, variable, low, high = (linear(part, lang) for part in math)
            return f"∫[{low} … {high}] ({body}) d{variable}"


def _inner(part: m.Math, lang: str, brackets: bool) -> str:
    return f"({linear(part, lang)})" if brackets else linear(part, lang)


def _several(parts: tuple[m.Math, ...], lang: str) -> str:
    return separator_in(lang).join([linear(part, lang) for part in parts])
