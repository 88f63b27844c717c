"""Decides what each column is: an input by mapping, an input by its name, or something only to carry along."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from ...base.errors import DimensionError, InputError, RhetraError
from ...base.spreadsheets import name_and_unit
from ...base.text import Text, choose_from, joined
from ...library.model import Symbol
from ...problem.job import Checklist, Job, Wanted, qualified
from ...problem.prepare import input_named
from ...tables.names import key_of
from ...tables.reading.table import Heading, headings_named
from ..exports.implied_columns import is_compound
from ..exports.mapping import Mapping, Term, read_mapping
from ..exports.presets import Preset, for_first_order, presets
from .bad_rows import in_full
from .cells import BY_NAME, BY_PRESET, DECLARED, Feed, Source
from .matching import Matcher, described
from .members import NO_COLUMN
from .settings import Settings

_TWO_COLUMNS = Text("Two columns give {name}: {one} and {other}.", "Δύο στήλες δίνουν το {name}: {one} και {other}.")
_IN_DOUBT = Text("{count} columns are in doubt.", "Υπάρχει αμφιβολία για {count} στήλες.")
_KEEP_ONE = Text("Rename or remove one.", "Μετονομάστε ή αφαιρέστε τη μία.")
_MAPPED_TWICE = Text("{name} is mapped twice.", "Το {name} αντιστοιχίζεται δύο φορές.")
_IS_A_RESULT = Text(
    "The column {title} would be taken as given, but {name} is to be found.",
    "Η στήλη {title} θα διαβαζόταν ως δεδομένο, ενώ το {name} είναι ζητούμενο.",
)
_IGNORE = Text(
    'To work it out afresh, add --ignore "{column}". To use the column, add --map "{name}={column}".',
    'Για να υπολογιστεί ξανά, προσθέστε --ignore "{column}". Για να ισχύσει η στήλη, --map "{name}={column}".',
)
_AN_EXPORT = Text("{file} looks like an export: {layouts}.", "Το {file} μοιάζει με εξαγωγή προγράμματος: {layouts}.")
_NAME_PRESET = Text(
    "Signs and axes are never guessed. Add {options}, or declare each force with --map.",
    "Τα πρόσημα και οι άξονες δεν εικάζονται. Προσθέστε {options}, ή δηλώστε κάθε μέγεθος με --map.",
)
_UNDECLARED = Text(
    "The preset {preset} leaves the sign of {column} to be declared.",
    "Η προεπιλογή {preset} δεν ορίζει το πρόσημο της {column}.",
)
_DECLARE = Text(
    'Add --map "{name}={column}" or --map "{name}=-{column}", whichever gives {symbol}.',
    'Προσθέστε --map "{name}={column}" ή --map "{name}=-{column}", ώστε να προκύπτει το {symbol}.',
)
_HALF_A_PAIR = Text(
    "{name} = {text} needs a column {column}, which is not there.",
    "Το {name} = {text} χρειάζεται στήλη {column}, που λείπει.",
)
_OTHER_MOMENT = Text(
    "The sign of {tested} chooses {name}, but {moment} is taken from {column}.",
    "Το πρόσημο της {tested} επιλέγει το {name}, αλλά το {moment} λαμβάνεται από την {column}.",
)
_SAME_MOMENT = Text(
    "Map the steel of both faces by the sign of {column}.",
    "Αντιστοιχίστε τον οπλισμό και των δύο παρειών κατά το πρόσημο της {column}.",
)
_ADD_COLUMN = Text("Add the column, or declare another --map.", "Προσθέστε τη στήλη, ή δηλώστε άλλο --map.")


class Binding:
    """`feeds` are the inputs that the columns give, and `unread` the columns that give none."""

    def __init__(
        self,
        jobs: Sequence[Job],
        usable: dict[str, Symbol],
        preset: Preset,
        settings: Settings,
        file: str,
        tables: Sequence[list[Heading]],
        labels: list[Heading],
    ) -> None:
        self._jobs, self._usable, self.preset, self._file = jobs, usable, preset, file
        self._headings = [heading for table in tables for heading in table if heading.name]
        self.ignored = [heading for name in settings.ignore for heading in self._all_named(name_and_unit(name)[0])]
        self.feeds: dict[str, Feed] = {}
        self.idle: list[str] = []  # mappings declared for inputs that the calculation has no use for
        self.faces: list[Mapping] = []  # every mapping that could be read, of use or not
        self._claimed = {*self.ignored, *labels, *headings_named(tables[0], [*preset.others, *preset.needed])}
        self._claimed.update(x for x in headings_named(self._headings, preset.unrelated) if x.name not in usable)
        self._doubts: list[RhetraError] = []
        self._refuse_unnamed_export(settings)
        self._map(list(map(read_mapping, settings.maps)))
        matchers = [(Matcher(jobs[0], usable, table, preset), table) for table in tables]
        free = [(matcher, heading) for matcher, table in matchers for heading in table if self._is_free(heading)]
        for matcher, heading in free:
            with self._asking(heading):
                self._match(matcher, heading)
        if self._takes_first_order():
            self.preset = for_first_order(preset)
        self._take_preset()
        self._refuse_other_moment()
        supplied = {feed.symbol.name for feed in self.feeds.values()}
        for matcher, heading in free:
            if self._is_free(heading):
                with self._asking(heading):
                    matcher.refuse_lookalike(heading, supplied)
        if self._doubts:
            raise _all_at_once(self._doubts)
        read = {source.heading for feed in self.feeds.values() for source in feed.sources}
        self.unread = [heading for heading in self._headings if heading not in (*read, *labels, *self.ignored)]

    @contextmanager
    def _asking(self, heading: Heading) -> Iterator[None]:
        """A doubt about one column waits for those about the others."""
        try:
            yield
        except (InputError, DimensionError) as doubt:
            self._doubts.append(doubt)
            self._claimed.add(heading)

    def _takes_first_order(self) -> bool:
        """An analysis gives first-order moments, unless the user maps them as final."""
        moments, mapped = self.preset.first_order, {mapping.name for mapping in self.faces} | self.feeds.keys()
        topics = {what.name for job in self._jobs for _, what in job.tasks if isinstance(what, Checklist)}
        if mapped & {*moments.values()}:
            return True
        usable = any(name in self._usable for name in moments.values())
        return usable and bool(topics & {*self.preset.first_order_for}) and not mapped & moments.keys()

    def superseded(self) -> list[str]:
        """The givens that would mix other actions with those of the table."""
        mapped = [name for name, feed in self.feeds.items() if feed.origin != BY_NAME]
        return [other for name in mapped for other in self.preset.supersedes.get(name, ()) if other not in self.feeds]

    def _is_free(self, heading: Heading) -> bool:
        return bool(heading.name) and heading not in self._claimed and not is_compound(heading.name, self.preset)

    def _all_named(self, name: str) -> list[Heading]:
        found = [heading for heading in self._headings if heading.name == name]
        if not (found := found or headings_named(self._headings, [name])):
            mend = choose_from(heading.name for heading in self._headings)
            raise InputError(NO_COLUMN.fill(file=self._file, name=name), mend=mend)
        return found

    def _named(self, name: str) -> Heading:
        first, *others = self._all_named(name)
        if others:
            raise InputError(_TWO_COLUMNS.fill(name=name, one=first.title, other=others[0].title), mend=_KEEP_ONE)
        return first

    def _has(self, columns: Iterable[str]) -> bool:
        return all(headings_named(self._headings, [name]) for name in columns)

    def _refuse_unnamed_export(self, settings: Settings) -> None:
        if self.preset.needed or settings.maps:
            return
        keys = {heading.key for heading in self._headings if heading not in self.ignored}
        if alike := [preset for preset in presets().values() if keys >= set(map(key_of, preset.needed))]:
            layouts = Text(*("; ".join(preset.title.say(lang) for preset in alike) for lang in ("en", "el")))
            options = " | ".join(f"--preset {preset.name}" for preset in alike)
            raise InputError(_AN_EXPORT.fill(file=self._file, layouts=layouts), mend=_NAME_PRESET.fill(options=options))

    def _input(self, name: str) -> tuple[str, Symbol]:
        """A sheet may have a name under one code only."""
        bare = name.rpartition(".")[2]
        knowing = (job for job in self._jobs for scope in (job.scope, *job.scope.parts.values()) if scope.find(bare))
        part, symbol = input_named(next(knowing, self._jobs[0]), name)
        return qualified(part, symbol.name), symbol

    def _add(self, mapping: Mapping, origin: str, heading: Heading | None = None) -> None:
        name, symbol = self._input(mapping.name)
        source = Source(symbol, heading or self._named(mapping.term.column), mapping.term)
        if earlier := self.feeds.get(name):
            if origin == DECLARED:
                raise InputError(_MAPPED_TWICE.fill(name=name), name=name)
            one, other = (each.heading.title.strip() for each in (earlier.source, source))
            raise InputError(_TWO_COLUMNS.fill(name=name, one=one, other=other), mend=_KEEP_ONE, name=name)
        tested = Source(None, self._named(mapping.tested), Term("")) if mapping.tested else None
        term = mapping.otherwise
        otherwise = Source(symbol, self._named(term.column), term) if term else None
        self.feeds[name] = feed = Feed(mapping._replace(name=name), symbol, origin, source, tested, otherwise)
        self._claimed.update(source.heading for source in feed.sources)

    def _map(self, declared: list[Mapping]) -> None:
        for mapping in declared:
            self._claimed.update(map(self._named, mapping.columns))
            self.faces.append(mapping)
            if self._input(mapping.name)[1].name in self._usable:
                self._add(mapping, DECLARED)
            else:
                self.idle.append(mapping.name)
        for mapping in self.preset.optional:
            self._claimed.update(headings_named(self._headings, mapping.columns) if self._has(mapping.columns) else ())

    def _take_preset(self) -> None:
        preset, ignored = self.preset, {heading.key for heading in self.ignored}
        declared = {mapping.name for mapping in self.faces}
        declared |= {name for name, others in preset.instead.items() if self.feeds.keys() & others}
        declared |= {first for final, first in preset.first_order.items() if final in declared}
        for name, column in preset.declare.items():
            if name in self._usable and name not in declared and key_of(column) not in ignored:
                mend = _DECLARE.fill(name=name, column=column, symbol=described(self._usable[name]))
                raise InputError(_UNDECLARED.fill(preset=preset.name, column=column), mend=mend, name=name)
        for mapping in (*preset.map, *preset.optional):
            if mapping.name in declared or ignored & set(map(key_of, mapping.columns)):
                continue
            present = self._has(mapping.columns)
            self.faces += [mapping] if present else []
            if mapping.name not in self._usable:
                self._input(mapping.name)  # For its error, if a preset has misspelt it.
            elif present or mapping in preset.map:
                self._add(mapping, BY_PRESET)
            elif mapping.otherwise and (self._has([mapping.term.column]) or self._has([mapping.otherwise.column])):
                column = next(name for name in mapping.columns if not self._has([name]))
                message = _HALF_A_PAIR.fill(name=mapping.name, text=mapping.text, column=column)
                raise InputError(message, mend=_ADD_COLUMN)

    def _refuse_other_moment(self) -> None:
        """The face in tension is told by the moment that is checked, and by no other."""
        for moment, names in self.preset.one_face.items():
            own = self.feeds[moment].source.heading if moment in self.feeds else None
            for name, tested in ((name, self.feeds[name].tested) for name in names if name in self.feeds):
                if own and own.unit and tested and tested.heading != own and tested.heading.unit == own.unit:
                    fields = {"name": name, "tested": tested.heading.name, "moment": moment, "column": own.name}
                    raise InputError(_OTHER_MOMENT.fill(**fields), mend=_SAME_MOMENT.fill(**fields), name=name)

    def _match(self, matcher: Matcher, heading: Heading) -> None:
        name = matcher.named(heading)
        if name is None and heading.name in self._usable:
            matcher.refuse_lookalike(heading, ())
            name = heading.name  # Its unit is of another kind, as `Source` will say.
        if name is None:
            return
        name, _ = self._input(name)
        if any(name in _to_be_found(job) for job in self._jobs):
            message = _IS_A_RESULT.fill(title=heading.title.strip(), name=name)
            raise InputError(message, mend=_IGNORE.fill(column=heading.name, name=name), name=name)
        self._add(Mapping(name, heading.name, Term(heading.name)), BY_NAME, heading)


def _all_at_once(doubts: list[RhetraError]) -> RhetraError:
    if len(doubts) == 1:
        return doubts[0]
    each = (Text("• {doubt}").fill(doubt=in_full(doubt)) for doubt in doubts)
    return InputError(joined("\n", (_IN_DOUBT.fill(count=str(len(doubts))), *each)), name=doubts[0].name)


def _to_be_found(job: Job) -> list[str]:
    """The results, but for those that the sheet gives as plain values and only repeats."""
    wanted = [(part, what.symbol) for part, what in job.tasks if isinstance(what, Wanted)]
    givens = [(part, symbol, (job.givens[None] | job.givens[part]).get(symbol)) for part, symbol in wanted]
    return [qualified(part, symbol.name) for part, symbol, given in givens if not given or given.typed is None]
