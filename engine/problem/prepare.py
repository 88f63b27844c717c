"""Makes a problem into a job: chooses the rulebook, resolves the sheet, and reads the givens."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from ..base.errors import ConflictError, InputError, LanguageError, Span, UnknownNameError, within_the_stack
from ..base.notation import is_value
from ..base.text import Text, choose_from, did_you_mean, folded, in_latin
from ..base.units import AREA
from ..library.library import Library, both_places, declared_twice, load_library
from ..library.model import Check, Ref, Symbol
from ..library.obligations import check_obligations, declared, is_whole, unfiled_checks
from ..library.resolver import CONSTANTS, Resolver, constant, is_bar_sum
from ..library.rulebook import Figure, Rulebook, annex_applies, choose_rulebook
from ..library.scope import NO_PART, Scope, unknown_name
from ..library.symbols import match_option
from ..library.types import NUMBER
from ..syntax import nodes as n
from ..syntax import statements as s
from ..syntax.parser import parse_sheet
from .combinations import refuse_unused_table, share_table, take_table
from .givens import read_given, value_in
from .job import Checklist, Expected, Job, Problem, Task, Wanted, qualified
from .layouts import LaidOut, layouts_of, refuse_in_one_part, worked_out
from .schedules import add_row, open_schedule

TITLE_FIELDS = ("job", "member", "author", "checker", "date", "logo")
EXPECT_TOLERANCE = 0.01


@within_the_stack()
def prepare(problem: Problem, library: Library | None = None) -> Job:
    library = library or load_library(problem.clauses)
    for file in library.user_files:
        library.statements(file)  # A fault in the user's files is reported whether or not it is reached.
    written = parse_sheet(problem.sheet) if problem.sheet else ()
    rulebook, assumed = _rulebook(library, problem, written)
    for file in library.user_files:
        from ..library.choices import check_choices

        rulebook.check_file(file)
        check_obligations(rulebook, file)
        check_choices(rulebook, file)
    statements = list(rulebook.in_force(written))
    job = Job(rulebook, Scope(library, statements), code_assumed=assumed)
    parts = {line.name: line for line in _once(line for line in statements if isinstance(line, s.Part))}
    bodies = {name: list(rulebook.in_force(part.statements)) for name, part in parts.items()}
    for name, body in bodies.items():
        job.scope.parts[name], job.givens[name] = Scope(library, body, outer=job.scope), {}
        job.scope.parts[name].title = parts[name].title
    for scope in (job.scope, *job.scope.parts.values()):
        scope.check_all()
    for line in statements:
        _take(job, None, line)
        if isinstance(line, s.Part):
            for inner in bodies[line.name]:
                _take(job, line.name, inner)
    _take_tables(job, statements, bodies)
    # The sheet's own givens say what parts a layout has, and only then can those of its parts be read.
    _take_givens(job, {name: typed for name, typed in problem.given.items() if "." not in str(name)})
    laid_out = _take_layout(job, problem.find)
    _take_givens(job, {name: typed for name, typed in problem.given.items() if "." in str(name)})
    if problem.find:
        asked = [laid_out.get(name) or [_asked(job, name)] for name in dict.fromkeys(problem.find)]
        job.tasks = [task for tasks in asked for task in tasks]
        job.schedules = job.schedules if laid_out.keys() & {*problem.find} else {}
    return job


def _take_givens(job: Job, given: Mapping[str, object]) -> None:
    for name, typed in given.items():
        part, symbol = input_named(job, name)
        job.set_given(part, symbol, read_given(symbol, typed))


def _take_layout(job: Job, find: Sequence[str]) -> dict[str, list[Task]]:
    """The tasks of the topic that has a layout, if one is checked. They take the place of its `check`."""
    checked = [(task.part, task.what.name) for task in job.tasks if isinstance(task.what, Checklist)]
    checked += [(part or None, name) for part, _, name in (str(each).rpartition(".") for each in find)]
    found = {(part, topic): layouts for part, topic in checked if (layouts := layouts_of(job.rulebook, topic))}
    if not found:
        return {}
    ((part, topic), layouts), *others = found.items()
    if part or others or job.combinations:
        message = Text(
            f"{topic} lays out its own parts and works out its own actions, so it needs a sheet to itself.",
            f"Το {topic} ορίζει μόνο του τα τμήματα και τα εντατικά μεγέθη του, άρα χρειάζεται δικό του φύλλο.",
        )
        mend = Text(
            "Check it outside any `part`, with no `combinations` and no other such topic.",
            "Ελέγξτε το έξω από κάθε `part`, χωρίς `combinations` και χωρίς άλλο τέτοιο θέμα.",
        )
        raise InputError(message, mend=mend)
    layout = LaidOut(job, layouts)
    layout.refuse_strays(job.tasks)
    written, job.tasks = job.tasks, []
    tasks = lay_out(job, topic, layout, written)
    job.laid_out = laid = frozenset(task.part for task in tasks if task.part)
    layout.share([task for task in tasks if all(task is not theirs for theirs in written)])
    rest = [task for task in written if (task.what.name if isinstance(task.what, s.Part) else task.part) not in laid]
    places = (at for at, task in enumerate(rest) if isinstance(task.what, Checklist) and task.what.name == topic)
    place = next(places, len(rest))
    job.tasks = [*rest[:place], *tasks, *rest[place + 1 :]]
    return {topic: tasks}


def lay_out(job: Job, topic: str, layout: LaidOut, written: Sequence[Task] = ()) -> list[Task]:
    """What the sheet has `written` in a part of the same name follows that part's own tasks."""
    for part, lines in groupby(layout.lines(), lambda line: line.part):
        for _, statement, scope in lines:
            scope.check_all()
            if isinstance(statement, s.RuleLine) and statement.kind == "given":
                _give_for_layout(job, part, statement, scope)
            elif not isinstance(statement, s.RuleLine):
                _take(job, part, statement, scope)
        job.tasks += [task for task in written if part and task.part == part]
    own = Task(None, Checklist(topic, (*job.rulebook.topic_checks(topic), *layout.guards), lenient=True))
    return sorted([*job.tasks, own], key=lambda task: task.part is not None)


def _give_for_layout(job: Job, part: str | None, line: s.RuleLine, scope: Scope) -> None:
    symbol = scope.symbol(line.target)
    rule = scope.given(line, symbol)
    rule.text = line.text
    job.laid_givens.add(rule)
    theirs = job.givens[part].setdefault(symbol, rule)
    plain = isinstance(rule.value, n.Literal) and isinstance(theirs.value, n.Literal)
    if theirs is not rule and not (plain and value_in(theirs) == value_in(rule)):
        raise worked_out(part, symbol, theirs)


def _take_tables(job: Job, statements: list[s.Statement], bodies: dict[str, list[s.Statement]]) -> None:
    if shared := _table_in(statements):
        take_table(job, None, shared)
    for part, body in bodies.items():
        if own := _table_in(body):
            take_table(job, part, own)
        elif shared:
            share_table(job, part, shared)
    if shared and bodies and not any(task.part is None and isinstance(task.what, Checklist) for task in job.tasks):
        refuse_unused_table(job, [part for part, body in bodies.items() if not _table_in(body)])


def _table_in(lines: list[s.Statement]) -> s.Combinations | None:
    tables = [line for line in lines if isinstance(line, s.Combinations)]
    if len(tables) > 1:
        raise declared_twice("`combinations`", tables[0].span, tables[1].span)
    return tables[0] if tables else None


def _rulebook(library: Library, problem: Problem, lines: Sequence[s.Statement]) -> tuple[Rulebook, bool]:
    choices: dict[str, s.Choice] = {}
    for line in lines:
        if isinstance(line, s.Choice) and choices.setdefault(line.kind, line) is not line:
            raise declared_twice(Text(f"The {line.kind}", f"`{line.kind}`"), choices[line.kind].span, line.span)
    own = None if problem.code else choices.get("code")
    chosen = problem.code or (own.name if own else None)
    code = chosen or next((pack.name for pack in library.packs.values() if pack.default), "")
    annex = None if folded(problem.annex or "") == "NONE" else problem.annex
    if not problem.annex and (stated := choices.get("annex")):
        annex = library.pack(stated.name, ("annex",), stated.span).name
        # Under another code than the sheet's own, its annex may have no bearing.
        annex = annex if not problem.code or annex_applies(library, annex, code) else None
    return choose_rulebook(library, code, annex, own.span if own else None), not chosen


def _once(parts: Iterable[s.Part]) -> Iterator[s.Part]:
    seen: dict[str, s.Part] = {}
    for part in parts:
        if seen.setdefault(part.name, part) is not part:
            raise declared_twice(part.name, seen[part.name].span, part.span)
        yield part


def _take(job: Job, part: str | None, line: s.Statement, layout: Scope | None = None) -> None:
    scope = layout or job.scope_of(part)
    match line:
        case s.TitleBlock():
            _take_title(job, line)
        case s.RuleLine(kind="given"):
            give(job, part, line)
        case s.RuleLine(kind="let"):
            _take_let(job, part, line)
        case s.Prose() | s.Part():
            job.tasks.append(Task(part, line))
        case s.Waive():
            _take_waiver(job, part, line)
        case s.Borrow():
            _take_loan(job, part, line)
        case s.Vary():
            job.varied.append((line.name, line.values.text, line.values))
        case s.Find():
            job.tasks += [_task(job, part, name.name, name.span, line.checks, scope) for name in line.names]
        case s.CheckLine():
            job.tasks.append(Task(part, Checklist(line.name, (scope.check(line),), lenient=False)))
        case s.Expect():
            job.tasks.append(Task(part, expected(scope, line, EXPECT_TOLERANCE)))
        case s.ScheduleLine():
            open_schedule(job.schedules, line, scope)
        case s.RowLine():
            add_row(job.schedules, part, line, scope)
        case s.FigureLine():
            job.tasks.append(Task(part, Figure(line.name, line.title, scope.panels(line))))


def _take_waiver(job: Job, part: str | None, line: s.Waive) -> None:
    library, scope = job.rulebook.library, job.scope_of(part)
    if not line.reason.en.strip():
        message = Text("A waiver needs its reason.", "Η εξαίρεση χρειάζεται αιτιολογία.")
        raise LanguageError(message, line.span, Text("Write it between the quotes.", "Γράψτε τη μέσα στα εισαγωγικά."))
    known = library.names("obligation", "check")
    for name in line.names:
        symbol = scope.find(name.name)
        if name.name not in known and not (symbol and (symbol.action or library.files("rule", name.name))):
            message = Text(
                f"{name.name} is not an obligation, a check, a force or a derived value, so it cannot be waived.",
                f"Το {name.name} δεν είναι απαίτηση, έλεγχος, εντατικό ή παράγωγο μέγεθος, άρα δεν εξαιρείται.",
            )
            mend = Text("Use the name that the report gives.", "Χρησιμοποιήστε το όνομα που δίνει το τεύχος.")
            raise UnknownNameError(message, name.span, did_you_mean(name.name, known) or mend)
        job.waivers.setdefault(part, {})[name.name] = line.reason


def _take_loan(job: Job, part: str | None, line: s.Borrow) -> None:
    lender = choose_rulebook(job.rulebook.library, line.code, at=line.span)
    for name in line.obligations:
        declared(lender.library, name.name, name.span)
        if lender.packs[0] not in job.rulebook.packs:  # A code need not borrow from itself.
            job.lenders.setdefault(part, {})[name.name] = lender


def _take_title(job: Job, block: s.TitleBlock) -> None:
    if job.title:
        raise LanguageError(
            Text("A sheet has one title block.", "Ένα φύλλο έχει μία μόνο πινακίδα τίτλου."),
            block.span,
            Text(
                "Use `heading` or `part` for its sections.", "Για τις ενότητές του χρησιμοποιήστε `heading` ή `part`."
            ),
        )
    job.title = block.title
    for name, text in block.fields:
        if name.name not in TITLE_FIELDS:
            mend = did_you_mean(name.name, TITLE_FIELDS) or choose_from(TITLE_FIELDS)
            raise UnknownNameError(
                Text(f"A title block has no {name.name}.", f"Η πινακίδα τίτλου δεν έχει πεδίο {name.name}."),
                name.span,
                mend,
            )
        if name.name in job.fields:
            raise LanguageError(
                Text(f"The title block already has its {name.name}.", f"Η πινακίδα τίτλου έχει ήδη πεδίο {name.name}."),
                name.span,
                Text("Remove one.", "Αφαιρέστε το ένα."),
            )
        job.fields[name.name] = text


def give(job: Job, part: str | None, line: s.RuleLine) -> None:
    scope = job.scope_of(part)
    symbol = scope.symbol(line.target)
    earlier = job.givens[part].get(symbol) or (scope.own_rule(symbol) if not scope.clause else None)
    if earlier:
        places = both_places(earlier.span, line.value.span)
        raise ConflictError(
            Text(f"{symbol.name} is given twice.", f"Το {symbol.name} δίνεται δύο φορές."),
            places,
            Text(
                "Remove one, or put each in its own `part`.", "Αφαιρέστε το ένα, ή βάλτε το καθένα σε δικό του `part`."
            ),
        )
    if _is_plain(line.value, symbol, scope):
        rule = read_given(symbol, line.value.span.text, line.value.span)
    else:
        rule = scope.given(line, symbol)
    rule.text = line.text or rule.text
    job.givens[part][symbol] = rule


def _take_let(job: Job, part: str | None, line: s.RuleLine) -> None:
    """A `let` of a plain value is one of the sheet's givens."""
    scope = job.scope_of(part)
    symbol = scope.symbol(line.target)
    if not line.when and _is_plain(line.value, symbol, scope):
        job.givens[part].setdefault(symbol, read_given(symbol, line.value.span.text, line.value.span))


def _is_plain(expr: n.Expr, symbol: Symbol, scope: Scope) -> bool:
    """Whether this is a value as it could be typed on the command line, and not a formula."""
    if "(" in expr.span.text:
        return False
    if isinstance(expr, n.Name | n.Binary | n.ListOf) and is_value(expr.span.text):
        # H8-200 is bars, unless the sheet has a name H8. Where an area is wanted, 4Φ20 / 2 is a division.
        names = [inner for inner in n.walk(expr) if isinstance(inner, n.Name)]
        if not any(scope.find(each.name) for each in names) and (names or symbol.unit.dimension != AREA):
            return True
    if isinstance(expr, n.ListOf):
        return symbol.many and all(_is_plain(item, symbol, scope) for item in expr.items)
    if isinstance(expr, n.Binary):
        return is_bar_sum(expr)
    if isinstance(expr, n.Name) and not expr.part:
        if symbol.kind == "word":
            return bool(match_option(symbol, expr.name)) or not scope.find(expr.name)
        return symbol.kind == "truth" and (expr.name in CONSTANTS or not scope.find(expr.name))
    return isinstance(expr, n.Literal)


def expected(scope: Scope, line: s.Expect, tolerance: float) -> Expected:
    resolver = Resolver(scope)
    subject, kind = resolver.typed(line.subject)
    value = line.value and resolver.expect(line.value, kind, Text("The expected value", "Η αναμενόμενη τιμή"))
    if line.within:
        within = constant(resolver.expect(line.within, NUMBER, Text("A tolerance", "Η ανοχή")))
        if within is None or not 0 <= within < 1:
            raise LanguageError(
                Text("A tolerance is a plain share, such as 1%.", "Η ανοχή γράφεται ως απλό ποσοστό, όπως 1%."),
                line.within.span,
            )
        tolerance = within
    name = subject.symbol.name if isinstance(subject, Ref) else line.subject.span.text
    return Expected(subject, name, kind.shown_in, value, line.status, line.governed_by, tolerance, line.text)


def _split(job: Job, name: str) -> tuple[str | None, str]:
    part, _, bare = str(name).strip().rpartition(".")
    rows = {qualified(owner, row.name): row.key for owner, table in job.combinations.items() for row in table}
    if (part := rows.get(part) or part) and part not in job.givens:
        raise UnknownNameError(NO_PART.fill(part=part), mend=did_you_mean(part, filter(None, job.givens)), name=name)
    return part or None, bare if bare.isascii() or job.scope_of(part or None).find(bare) else in_latin(bare)


def _only_part(name: str, parts: Sequence[str]) -> str | None:
    if len(parts) > 1:
        mend = choose_from(f"{part}.{name}" for part in parts)
        raise InputError(
            Text(
                f"Several parts of the sheet have their own {name}.",
                f"Πολλά τμήματα του φύλλου έχουν δικό τους {name}.",
            ),
            mend=mend,
            name=name,
        )
    return parts[0] if parts else None


def input_named(job: Job, name: str) -> tuple[str | None, Symbol]:
    """The given that `b` or `beam.b` means: the sheet's own, or else that of the one part that has it."""
    part, bare = _split(job, name)
    if not part and not _gives(job, None, bare):
        part = _only_part(bare, [owner for owner in job.scope.parts if _gives(job, owner, bare)])
    scope = job.scope_of(part)
    if not (symbol := scope.find(bare)):
        raise unknown_name(bare, scope.names())
    if part and job.givens[part].get(symbol) in job.laid_givens:
        raise worked_out(part, symbol)
    refuse_in_one_part(job, part, [symbol])
    return part, symbol


def _gives(job: Job, part: str | None, name: str) -> bool:
    columns = (symbol for row in job.combinations.get(part, ()) for symbol in row.cells)
    return any(symbol.name == name for symbol in (*job.givens[part], *job.scope_of(part).own_symbols(), *columns))


def _asked(job: Job, name: str) -> Task:
    key, bare = _split(job, name)
    if not (part := job.place_of(key)[0]):
        asking = [task.part for task in job.tasks if isinstance(task.what, Wanted) and task.what.symbol.name == bare]
        part = None if None in asking else _only_part(bare, [owner for owner in dict.fromkeys(asking) if owner])
    return _task(job, part, bare, None, checks_first=False)


def _task(
    job: Job, part: str | None, name: str, at: Span | None, checks_first: bool, scope: Scope | None = None
) -> Task:
    rulebook, scope = job.rulebook, scope or job.scope_of(part)
    library, symbol = rulebook.library, scope.find(name)
    if library.files("topic", name) and (checks_first or not symbol):
        unasked = unfiled_checks(rulebook) if library.user_files and is_whole(rulebook, name) else ()
        return Task(part, Checklist(name, tuple(rulebook.topic_checks(name)), True, unasked))
    if library.files("check", name) and (checks_first or not symbol):
        checks = tuple(check for check in rulebook.checks(name).rules if isinstance(check, Check))
        return Task(part, Checklist(name, checks, lenient=False))
    if symbol and checks_first and at:
        check = scope.check(s.CheckLine(at, name, n.Name(at, name), symbol.meaning))
        return Task(part, Checklist(name, (check,), lenient=False))
    if symbol:
        return Task(part, Wanted(symbol))
    if figure := rulebook.figure(name):
        return Task(part, figure)
    if library.files("figure", name):
        raise UnknownNameError(
            Text(
                f"{rulebook.name} has no figure called {name}.", f"Ο κανονισμός {rulebook.name} δεν έχει σχήμα {name}."
            ),
            at,
            Text("Put it `under` its code.", "Βάλτε το σε ενότητα `under` με τον κανονισμό του."),
        )
    raise unknown_name(name, [*scope.names(), *library.names("topic", "check", "figure")], at)
