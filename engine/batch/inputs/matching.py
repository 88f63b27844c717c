"""Which input a column's name means. Where there is doubt, the user is asked."""

import re
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher

from ...base.errors import InputError
from ...base.text import Text
from ...library.model import Symbol
from ...problem.job import Job
from ...tables.names import is_force, key_of, known_unit
from ...tables.reading.table import Heading
from ..exports.presets import Preset

_ALIKE, _ALIKE_IN_UNIT_TOO = 0.75, 0.6

_DOUBT = Text("The column {title} could be {names}.", "Η στήλη {title} μπορεί να είναι {names}.")
_LOOKS_LIKE = Text(
    "The column {title} is no input, but looks like {names}.",
    "Η στήλη {title} δεν είναι δεδομένο, αλλά μοιάζει με {names}.",
)
_SAY_WHICH = Text(
    'If it is, rename it or add --map "{name}={column}". To keep it without reading it, add --ignore "{column}".',
    'Αν είναι, μετονομάστε την ή προσθέστε --map "{name}={column}". Για να μη διαβαστεί, --ignore "{column}".',
)
_SIGN = Text(
    ' Mind its sign: "{name}=-{column}" reverses it, and "{name}=abs({column})" takes its size.',
    ' Προσοχή στο πρόσημο: το "{name}=-{column}" το αντιστρέφει, και το "{name}=abs({column})" δίνει την απόλυτη τιμή.',
)
_OR = Text(" or ", " ή ")


def described(symbol: Symbol) -> Text:
    return (
        Text("{name} ({meaning})").fill(name=symbol.name, meaning=symbol.meaning)
        if symbol.meaning
        else Text(symbol.name)
    )


class Matcher:
    def __init__(self, job: Job, usable: dict[str, Symbol], headings: Iterable[Heading], preset: Preset) -> None:
        self._job, self._usable = job, usable
        self._by_key: dict[str, list[Symbol]] = {}
        for name in sorted(usable):
            self._by_key.setdefault(key_of(name), []).append(usable[name])
        names = [heading.name for heading in headings if heading.name]
        recased = any(name not in usable and key_of(name) in self._by_key and name[0].isupper() for name in names)
        # Then a capital letter in a name says nothing.
        self._capitals = recased and not any(name[0].islower() for name in names)
        keys = set(map(key_of, names))
        self._hints = {key_of(column): name for column, name in preset.hints.items()}
        self._likelier = [name for name, beside in preset.likelier.items() if keys >= set(map(key_of, beside))]

    def _split(self, name: str) -> tuple[str, str]:
        part, _, bare = name.partition(".")
        return (f"{part}.", bare) if bare and part in self._job.scope.parts else ("", name)

    def named(self, heading: Heading) -> str | None:
        """The input that has the column's name, but for case, spaces and underscores."""
        part, name = self._split(heading.name)
        fitting = [symbol for symbol in self._by_key.get(key_of(name), ()) if _fits(heading, symbol)]
        exact = self._job.scope_of(part[:-1] or None).find(name) or self._usable.get(name)
        exact = exact if exact and _fits(heading, exact) else None
        if not fitting:
            return None
        if exact and not self._capitals:
            if name in self._usable:
                return part + name
            raise _ask(_DOUBT, heading, [*fitting, exact])
        fitting = [symbol for symbol in fitting if symbol.name in self._likelier] or fitting
        if len(fitting) > 1 or (len(name) == 1 and name != fitting[0].name and name.isupper() and not self._capitals):
            raise _ask(_DOUBT, heading, sorted(fitting, key=lambda symbol: symbol.name == name))
        return part + fitting[0].name

    def refuse_lookalike(self, heading: Heading, supplied: Collection[str]) -> None:
        """`supplied` are the inputs that other columns give."""
        free = [symbol for name, symbol in self._usable.items() if name not in supplied]
        scored = [(self._likeness(heading, symbol), symbol) for symbol in free]
        best = max((score for score, _ in scored), default=0)
        if best:
            alike = [symbol for score, symbol in scored if score == best]
            raise _ask(_LOOKS_LIKE, heading, sorted(alike, key=lambda symbol: (not symbol.asked, len(symbol.name)))[:3])

    def _likeness(self, heading: Heading, symbol: Symbol) -> float:
        """From 0, for none worth a question, to 1."""
        key, own, unit = heading.key, key_of(symbol.name), known_unit(heading.unit)
        if not key or len(key) > 100 or not _fits(heading, symbol):
            return 0
        if key in self._hints:
            return self._hints[key] == symbol.name
        if key in map(key_of, (*symbol.printed.values(), *(symbol.meaning or ()))):
            return 1
        given = any(symbol in givens for givens in self._job.givens.values())
        measured = bool(unit and unit.shown)
        ratio = SequenceMatcher(None, key, own).ratio()
        words, own_words = (list(map(key_of, re.split(r"[\s_,/-]+", name))) for name in (heading.name, symbol.name))
        # Among so many inputs, an ordinary word is a little like some: Notes is not n_ties, nor Section x_section.
        is_word = heading.name.isalpha() and (len(key) > 3 or (len(key) == 3 and key in own_words[1:]))
        if is_word and not (given or symbol.action) and (ratio < 0.9 or (key in own and symbol.kind == "number")):
            return 0
        if not (given or symbol.asked):
            return ratio * 0.9 if ratio >= 0.8 and len(own) > 3 else 0
        if words[: len(own_words)] == own_words or (len(own) > 3 and own in words):
            return max(ratio, _ALIKE)  # d_mm, d eff
        if len(key) == 1:
            return _ALIKE if key == own_words[0] and is_force(symbol.unit) else 0  # N for N_Ed
        return ratio if ratio >= (_ALIKE_IN_UNIT_TOO if measured else _ALIKE) else 0


def _fits(heading: Heading, symbol: Symbol) -> bool:
    unit = known_unit(heading.unit)
    return not unit or not unit.shown or symbol.kind == "bars" or unit.dimension == symbol.unit.dimension


def _ask(question: Text, heading: Heading, symbols: list[Symbol]) -> InputError:
    names = Text(*(_OR.say(lang).join(described(each).say(lang) for each in symbols) for lang in ("en", "el")))
    mend = say_which(symbols[0], heading)
    return InputError(question.fill(title=heading.title.strip(), names=names), mend=mend, name=symbols[0].name)


def say_which(symbol: Symbol, heading: Heading) -> Text:
    signed = symbol.kind == "number" and symbol.plausible and symbol.plausible[0] <= 0 and is_force(symbol.unit)
    mend = Text(_SAY_WHICH.en + _SIGN.en, _SAY_WHICH.el + _SIGN.el) if signed else _SAY_WHICH
    return mend.fill(name=symbol.name, column=heading.name)
