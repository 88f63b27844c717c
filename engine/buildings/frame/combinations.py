"""The combinations: the export's own, each with its situation, or those of the code, formed from load cases."""

import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from itertools import product
from typing import NamedTuple

import numpy as np

from ...base.errors import InputError
from ...base.text import Text, choose_from, did_you_mean, folded
from ...rendering.wording import say
from ..model import Array, Case, Model
from ..settings import configuration

PERSISTENT, SEISMIC, NONE = "persistent", "seismic", "none"

_NO_CASE = Text("{file} has no forces for {name}.", "Το {file} δεν έχει εντατικά μεγέθη για {name}.")
_NO_ROLE = Text("{role} is no action and no situation.", "Το {role} δεν είναι δράση ούτε κατάσταση σχεδιασμού.")
_NO_COMBINATION = Text(
    "{file} has no ultimate combination. Its load cases are: {cases}.",
    "Το {file} δεν έχει συνδυασμό αστοχίας. Οι φορτίσεις του είναι: {cases}.",
)
_NAME_THEM = Text(
    "Say what each is, as in --case Dead=G --case Live=Q --case EX=Ex --case EY=Ey.",
    "Δηλώστε τι είναι η καθεμία, π.χ. --case Dead=G --case Live=Q --case EX=Ex --case EY=Ey.",
)
_NO_PERMANENT = Text("No load case is named as {action}.", "Καμία φόρτιση δεν ορίζεται ως {action}.")
FORMED = Text("formed by the code", "κατά τον κανονισμό")
DECLARED, _STATED = Text("as you said", "όπως δηλώθηκε"), Text("as the export says", "κατά την εξαγωγή")


class UnnamedCasesError(InputError):
    """The export has load cases alone, and the user has yet to say which of the `actions` each is."""

    def __init__(self, file: str, cases: list[str]) -> None:
        super().__init__(_NO_COMBINATION.fill(file=file, cases=", ".join(cases) or "—"), mend=_NAME_THEM)
        self.cases, self.actions = cases, [*configuration("combinations")["actions"], NONE]


class Combination(NamedTuple):
    name: str
    situation: str
    weights: Array  # of the model's cases
    why: Text  # how its situation is known


class Loading:
    def __init__(self, combinations: Sequence[Combination], doubts: list[Text], outside: list[Text]) -> None:
        self.combinations, self.doubts, self.outside = combinations, doubts, outside
        self.idle: list[int] = []  # the load cases that the export's own combinations are trusted to hold
        self.weights = np.array([each.weights for each in combinations])
        self.situations = np.array([each.situation for each in combinations])
        self.formed = any(each.why == FORMED for each in combinations)
        self.seismic = self.situations == SEISMIC
        self.ultimate = np.isin(self.situations, configuration("combinations")["ultimate"])
        # Where each earthquake comes in both senses, their mean is the gravity load beneath them.
        self.steady = self.weights[self.seismic].mean(axis=0) if self.seismic.any() else self.weights[0] * 0
        calm = self.situations == PERSISTENT
        self.gravity = self.weights[calm if calm.any() else self.ultimate].mean(axis=0)
        if not calm.any():
            self.doubts.append(say("building.no_persistent"))


def roles_of(model: Model, said: Mapping[str, str]) -> dict[str, str]:
    """By the export's own spelling of each case, the action or the situation that the user says it is."""
    rules, roles = configuration("combinations"), dict[str, str]()
    known = [*rules["actions"], *rules["ultimate"], *rules["service"], NONE]
    for name, role in said.items():
        names = {folded(case.name): case.name for case in model.cases}
        idle = [case.name for case in model.defined if fnmatchcase(folded(case.name), folded(name))]
        if idle and folded(name) not in names and folded(role) == folded(NONE):
            roles |= {each: NONE for each in idle if each not in names.values()}
            continue
        if folded(name) not in names:
            mend = did_you_mean(name, names.values()) or choose_from(names.values())
            raise InputError(_NO_CASE.fill(file=model.file, name=name), mend=mend)
        if not (found := [each for each in known if folded(each) == folded(role).replace("-", "_")]):
            raise InputError(_NO_ROLE.fill(role=role or '""'), mend=choose_from(known))
        roles[names[folded(name)]] = found[0]
    return roles


def _without_forces(model: Model, roles: Mapping[str, str], combinations: bool) -> list[Text]:
    """The ultimate combinations, or else the load cases, that the model defines and the export lacks."""
    known = {*roles, *(case.name for case in model.cases)}
    names = [case.name for case in model.defined if case.is_combination == combinations and case.name not in known]
    service = configuration("combinations")["service"] if combinations else ()
    names = [name for name in names if is_named(name, PERSISTENT) or not any(is_named(name, x) for x in service)]
    return [say("building.not_exported", names=", ".join(names[:8]))] * bool(names)


def is_formed(roles: Mapping[str, str]) -> bool:
    return any(role in configuration("combinations")["actions"] for role in roles.values())


def exported(model: Model, roles: Mapping[str, str], swayed: Array, shaken: bool) -> Loading:
    """`swayed` marks the cases whose base shear may be an earthquake's. `shaken`: the code has seismic rules."""
    said = (roles.get(case.name, NONE if case.is_combination is False else "") for case in model.cases)
    known = {at: _situation(model.cases[at], roles) for at, role in enumerate(said) if role != NONE}
    told_apart = any(found and found[0] == SEISMIC for found in known.values())
    combinations = []
    for at, found in known.items():
        case = model.cases[at]
        if not found and (is_named(case.name, "calm") or (told_apart and is_named(case.name, PERSISTENT))):
            found = PERSISTENT, say("building.by_name")
        # A sideways load of unknown cause may be an earthquake.
        situation, why = found or (SEISMIC if swayed[at] and shaken else PERSISTENT, say("building.by_shear"))
        combinations.append(Combination(case.title, situation, np.eye(len(model.cases))[at], why))
    if not any(each.situation in configuration("combinations")["ultimate"] for each in combinations):
        raise UnnamedCasesError(
            model.file, list(dict.fromkeys(each.name for each in model.cases if not each.is_combination))
        )
    calm = [model.cases[at] for at, each in zip(known, combinations, strict=True) if each.situation == PERSISTENT]
    factored = any(case.name in roles or (case.is_combination and not case.unfactored) for case in calm)
    names = ", ".join(case.title for case in calm[:8])
    doubts = [say("building.unfactored", names=names)] if calm and not factored else []
    doubts += [say("building.one_sided", name=model.cases[at].name) for at in known if model.cases[at].one_sided][:1]
    quakes = [each.name for each in combinations if each.situation == SEISMIC and each.why != DECLARED and not shaken]
    doubts += [say("building.no_seismic_rules", name=name) for name in quakes[:1]]
    doubts += _without_forces(model, roles, combinations=True)
    loading = Loading(combinations, doubts, [say("building.their_own")])
    loading.idle = [at for at, case in enumerate(model.cases) if at not in known and case.name not in roles]
    return loading


def is_named(name: str, situation: str) -> bool:
    return bool(re.search(configuration("combinations")["names"][situation], name, re.IGNORECASE))


def _situation(case: Case, roles: Mapping[str, str]) -> tuple[str, Text] | None:
    service = configuration("combinations")["service"]
    if case.name in roles:
        return roles[case.name], DECLARED
    if case.situation or (case.shaken and not case.in_service):
        return case.situation or SEISMIC, _STATED
    if case.shaken is None and not case.in_service and is_named(case.name, SEISMIC):
        return SEISMIC, say("building.by_name")
    ultimate = is_named(case.name, PERSISTENT) if case.in_service is None else not case.in_service
    if not ultimate and (named := [each for each in service if is_named(case.name, each)]):
        return named[0], say("building.by_name")
    if case.in_service:
        return service[-1], _STATED
    return (PERSISTENT, _STATED) if case.shaken is False else None


def formed(
    model: Model, roles: Mapping[str, str], factor: Callable[[str], float | None], waived: Container[str]
) -> Loading:
    """`factor` gives the value of a name under the code; None if the code has none."""
    rules, unit = configuration("combinations"), np.eye(len(model.cases))
    ways = {action: _ways(model, roles, action, how) for action, how in rules["actions"].items()}
    permanent = next(iter(ways))
    if not ways[permanent]:
        raise InputError(_NO_PERMANENT.fill(action=permanent), mend=_NAME_THEM)
    found: dict[tuple[str, bytes], Combination] = {}
    for rule in rules["combination"]:
        if not all(ways[action] for action in rule.get("needs", ())):
            continue
        factors = {action: _product(text, factor) for action, text in rule["factors"].items() if ways[action]}
        if None not in factors.values():
            for name, weights in _mixes(factors, ways, rules["actions"]):
                combination = Combination(name, rule["situation"], weights, FORMED)
                found.setdefault((rule["situation"], weights.round(9).tobytes()), combination)
    combinations, doubts = list(found.values()), {}
    for at, case in enumerate(model.cases):
        role = roles.get(case.name)
        if role in (*rules["ultimate"], *rules["service"]):
            combinations.append(Combination(case.title, str(role), unit[at], DECLARED))
        elif role in ways and not any(each.weights[at] for each in combinations):
            doubts[case.name] = say("building.not_combined", name=case.name)
        elif not role and not case.is_combination and not case.name.startswith("~"):
            doubts[case.name] = say("building.unnamed", name=case.name)
    acting = {roles.get(case.name) for at, case in enumerate(model.cases) if _acts(model, at)}
    for action, name in rules["expected"].items():
        if action not in acting and name not in waived:
            doubts[action] = say("building.no_action", action=action, name=name)
    absent = ", ".join(action for action in ways if action not in acting and action not in doubts)
    outside = [say("building.as_analysed"), *[say("building.absent", actions=absent)] * bool(absent)]
    lacking = _without_forces(model, roles, combinations=False)
    return Loading(_distinctly_named(combinations), [*doubts.values(), *lacking], outside)


def _acts(model: Model, case: int) -> bool:
    return any(each.forces.mean[case].any() or each.forces.spread[case].any() for each in model.members if each.forces)


def _product(text: str, factor: Callable[[str], float | None]) -> float | None:
    values = [1.0 if name.strip() == "1" else factor(name.strip()) for name in text.split("*")]
    return None if None in values else float(np.prod(np.array(values, float)))


def _ways(model: Model, roles: Mapping[str, str], action: str, how: str) -> list[tuple[str, Array]]:
    """The ways in which an action may act, each with its name."""
    unit = np.eye(len(model.cases))
    own = [(case.title, unit[at]) for at, case in enumerate(model.cases) if roles.get(case.name) == action]
    if len(own) <= 1:
        return [(action, weights) for _, weights in own]
    together = [(action, np.sum([weights for _, weights in own], axis=0))]
    return together if how == "together" else together + own if how == "together or alone" else own


def _mixes(
    factors: Mapping[str, float | None], ways: Mapping[str, list[tuple[str, Array]]], how: Mapping[str, str]
) -> Iterator[tuple[str, Array]]:
    terms = [
        [(sign * size, *way) for way in ways[action] for sign in ((1, -1) if how[action] == "either way" else (1,))]
        for action, size in factors.items()
        if size
    ]
    for mix in product(*terms):
        words = (
            f"{'-' if size < 0 else '+'}{'' if abs(size) == 1 else f'{abs(size):.3g}'}{name}" for size, name, _ in mix
        )
        yield "".join(words).removeprefix("+"), np.sum([size * weights for size, _, weights in mix], axis=0)


def _distinctly_named(combinations: list[Combination]) -> list[Combination]:
    names = [each.name for each in combinations]
    return [
        each._replace(name=f"{each.name} ({each.situation})") if names.index(each.name) < at else each
        for at, each in enumerate(combinations)
    ]
