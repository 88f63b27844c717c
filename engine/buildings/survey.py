"""Reads a model once, and checks it under each code."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from ..base.text import Text, joined
from ..base.values import MISSING, NoValue
from ..problem.codes import jobs_under
from ..problem.consistency import missing_inputs, refuse_impossible
from ..problem.job import Job, Problem
from ..rendering.wording import say
from ..tables.reading.opening import Choices
from ..verdict.model import FAILS, HOLDS, INCOMPLETE
from ..verdict.ranking import gravity
from .checking.designs import Designer
from .checking.desk import Desk
from .checking.outcomes import Outcome, Point, checked
from .frame.combinations import Loading, exported, formed, is_formed, roles_of
from .frame.doubts import doubt_the_load_cases, doubt_the_situations, doubt_the_supports
from .frame.frame import Frame
from .frame.standing import classify, drop_signs, settle_signs, swayed_cases
from .model import JOINT, OTHER, SHEAR, SIDE_SHEAR, STOREYS, Model
from .parts.beams import beam_item
from .parts.joints import Joints
from .parts.part import Item, Site
from .parts.storeys import doubt_the_earthquake, storey_items
from .parts.uprights import column_items, wall_items
from .reading.bars import attach_bars
from .reading.grid import Sheets
from .reading.opening import read_model
from .settings import Files, Settings, configuration

# Takes what is being done, and the share of the whole that is done. It may raise, to stop the work.
Progress = Callable[[Text, float], None]


@dataclass(eq=False, repr=False)
class Checked:
    """The building under one code."""

    desk: Desk
    site: Site
    outcomes: list[Outcome]

    @property
    def doubts(self) -> list[Text]:
        """What is open for the building as a whole."""
        points = (point for each in self.outcomes if each.item.kind == STOREYS for point in each.open)
        shared = {joined(": ", (x.title, x.reason)): 0 for x in points if x.name in configuration()["of_every_member"]}
        return [*self.site.frame.model.doubts, *self.site.loading.doubts, *shared]

    @property
    def verdict(self) -> str:
        verdicts = [each.verdict for each in self.outcomes] + [INCOMPLETE] * len(self.doubts)
        return max(verdicts, key=gravity, default=INCOMPLETE)


@dataclass(eq=False, repr=False)
class Survey:
    frame: Frame
    codes: dict[str, Checked]

    @property
    def verdict(self) -> str:
        return max((each.verdict for each in self.codes.values()), key=gravity)

    @property
    def notices(self) -> list[Text]:
        assumed = [say("code_assumed", code=name) for name, each in self.codes.items() if each.desk.job.code_assumed]
        common = next(iter(self.codes.values())).desk
        overruled = [
            say("building.overruled", names=", ".join(names), part=part)
            for part, names in common.overruled().items()
            if names
        ]
        return list(dict.fromkeys([*self.frame.model.notices, *overruled, *assumed]))

    @property
    def exit_status(self) -> int:
        return 0 if self.verdict == HOLDS else 1


def survey(files: Files, problem: Problem, settings: Settings, progress: Progress | None = None) -> Survey:
    tell = progress or (lambda what, share: None)
    tell(say("building.reading"), 0)
    jobs = jobs_under(problem._replace(find=()), settings.codes)
    desks = {name: Desk(problem, job) for name, job in jobs.items()}
    for job in jobs.values():
        refuse_impossible(job, job.evaluator())
    model = read_model(files, settings)
    classify(model)
    roles = roles_of(model, settings.cases)
    ways = configuration("combinations")["actions"]
    drop_signs(model, [name for name, role in roles.items() if ways.get(role) == "either way"])
    loadings = {name: _loading(model, roles, job) for name, job in jobs.items()}
    gravity_load = next(iter(loadings.values())).gravity
    settle_signs(model, gravity_load)
    frame = Frame(model, gravity_load)
    if files.bars:
        table = Sheets(files.bars, Choices(settings.decimal, settings.encoding))
        attach_bars(model, frame.members, table, next(iter(jobs.values())).scope)
    doubt_the_supports(frame)
    codes = {}
    for at, (name, desk) in enumerate(desks.items()):

        def advance(what: Text, share: float, at: int = at, name: str = name) -> None:
            tell(what.fill(code=name), 0.1 + 0.9 * (at + share) / len(desks))

        codes[name] = _checked(Site(frame, loadings[name], desk.find), desk, settings.design and not at, advance)
    tell(say("building.done"), 1)
    return Survey(frame, codes)


def _checked(site: Site, desk: Desk, design: bool, advance: Progress) -> Checked:
    """The storeys come first, since their sway adds to the forces."""
    advance(say("building.meeting"), 0)
    waived, rules = desk.job.waivers_in(None), configuration("combinations")
    for name in (name for name in (*rules["expected"].values(), rules["across"]) if name in waived):
        site.frame.model.notices.append(say("building.waived_load", name=name, reason=waived[name]))
    doubt_the_earthquake(site, waived)
    doubt_the_situations(site.frame, site.loading)
    doubt_the_load_cases(site.frame, site.loading)
    for name, values in desk.disagreements(site.frame.members).items():
        if name in configuration()["must_agree"]:
            site.loading.doubts.append(say("building.disagree", name=name, values=values))
        else:
            notice = (
                say("building.sheet_first") if name in configuration()["sheet_first"] else say("building.model_first")
            )
            site.frame.model.notices.append(notice.fill(name=name, values=values))
    storeys = storey_items(site, desk.job.rulebook.name) if desk.has_checks("storeys") and site.frame.floors else []
    items = _items(site, desk)

    def check() -> list[Outcome]:
        return checked(desk, _items(site, desk) + storeys, lambda share: None)

    if design and (designer := Designer(desk, items)):
        outcomes = designer.settled(items, check, lambda share: advance(say("building.designing"), share))
        site.frame.model.notices += designer.notices(outcomes)
    else:
        advance(say("building.checking"), 0.1)
        outcomes = checked(desk, items + storeys, lambda share: advance(say("building.checking"), 0.1 + 0.9 * share))
    if unsure := {each.item.member for each in outcomes if each.verdict == FAILS and _lacks_stations(each.item)}:
        site.spread_out = True  # What fails only under a point load that nobody described is open.
        for at, other in enumerate(check()):
            if other.item.member in unsure and outcomes[at].verdict == FAILS:
                if other.verdict != FAILS:  # Its sheet keeps the point load, so that it does not hold either.
                    other.item = outcomes[at].item
                    other.points[Point("stations", say("building.stations"), say("building.export_stations"))] = None
                outcomes[at] = other
    return Checked(desk, site, outcomes)


def _lacks_stations(item: Item) -> bool:
    """Whether it has forces at its ends alone, and a load between them."""
    forces = item.member.forces if item.member and item.kind != JOINT else None
    ends = forces.mean[..., [SHEAR, SIDE_SHEAR]] if forces and len(forces.stations) == 2 else None
    return ends is not None and bool(abs(ends[:, 0] - ends[:, 1]).max() > 100)


def _items(site: Site, desk: Desk) -> list[Item]:
    """The joints come before the members, whose shears they limit."""
    frame = site.frame
    joints = Joints(site, desk.has_checks("joint"))
    members = [
        *column_items(site, joints.column_ratios),
        *wall_items(site),
        *(beam_item(site, beam, joints.beam_ends, joints.beam_ratios) for beam in frame.beams),
        *(
            Item(OTHER, each.storey, each.label, [], each, each.unchecked)
            for each in frame.members
            if each.kind == OTHER
        ),
    ]
    return [*members, *joints.items()]


def _loading(model: Model, roles: dict[str, str], job: Job) -> Loading:
    evaluator = job.evaluator()
    if not is_formed(roles):
        signs = filter(None, map(job.scope.find, configuration("combinations")["earthquake_expected"]))
        shaken = any(evaluator.record(each, evaluator.part_frame(None)).value is not False for each in signs)
        return exported(model, roles, swayed_cases(model), shaken)

    @cache
    def factor(name: str) -> float | None:
        symbol = job.scope.find(name)
        assert symbol
        value = evaluator.record(symbol, evaluator.part_frame(None)).value
        if isinstance(value, NoValue) and value.status == MISSING:
            raise missing_inputs(job, [(None, value)])
        return value if isinstance(value, float) else None

    return formed(model, roles, factor, job.waivers_in(None))
