"""What a table leaves unchecked. It keeps a row, a member or the whole table from holding."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from ...base.notation import is_bars
from ...base.text import Text
from ...base.units import Unit
from ...compiled.rows.columns import Coded, Numbers
from ...compiled.runtime.arrays import Array
from ...library.symbols import match_option
from ...problem.job import Checklist, Job
from ...tables.names import is_force, key_of, known_unit
from ...tables.reading.table import Heading, Table, headings_named
from ..exports.mapping import AS_IS, MAGNITUDE
from ..exports.sifting import Sieve, contains
from .bad_rows import Faults
from .binding import Binding
from .cells import BY_PRESET, empties, force_dimensions, signed_numbers
from .members import Join

_SLIGHT = 0.1  # a force under this share of its like raises no doubt
_MOST_TRIED = 200  # distinct cells of a column that is not read
_KEY, _TURNS, _STATIONS = "key", "shear turns", "count of stations"
_NUMBER = r"^[-+−]?[\d.,]*[1-9][\d.,]*"  # that is not zero

_UNREAD = Text(
    'The column {title} holds forces or bars, and was not read. Say what it is with --map, or add --ignore "{column}"',
    "Η στήλη {title} έχει μεγέθη ή ράβδους, και δεν διαβάστηκε. "
    'Δηλώστε τι είναι με --map, ή προσθέστε --ignore "{column}"',
)
_OTHERWISE = Text(
    "The column {column} was not read, and differs from {name} = {value}. "
    'Add --map "{name}={column}" or --ignore "{column}"',
    "Η στήλη {column} δεν διαβάστηκε, και διαφέρει από το {name} = {value}. "
    'Προσθέστε --map "{name}={column}" ή --ignore "{column}"',
)
_ENDS_ONLY = Text(
    "The shear changes sign between the member's two sections, so its moment peaks where the table has no row. "
    'Export points along it, or check those two alone with --only "{column}=*"',
    "Η τέμνουσα αλλάζει πρόσημο μεταξύ των δύο διατομών, άρα η μέγιστη ροπή δεν είναι στον πίνακα. "
    'Εξαγάγετε και ενδιάμεσα σημεία, ή ελέγξτε μόνο αυτές τις δύο με --only "{column}=*"',
)
_ONE_SIDED = Text(
    "An envelope or a spectral combination has one side only. "
    "Export both Max and Min, or the earthquake in both senses",
    "Μια περιβάλλουσα ή ένας φασματικός συνδυασμός έχει μόνο τη μία πλευρά. "
    "Εξαγάγετε Max και Min, ή τον σεισμό με τις δύο φορές",
)
_BOTH_FACES = Text(
    "{column} has both signs, but one face is described. Give top_bars and bottom_bars. "
    'If the faces are alike, add --map "{name}=abs({column})"',
    "Η {column} έχει και τα δύο πρόσημα, αλλά περιγράφεται μία παρειά. Δώστε top_bars και bottom_bars. "
    'Αν οι παρειές είναι ίδιες, προσθέστε --map "{name}=abs({column})"',
)
_BOTH_SIGNS = Text(
    "{column} has both signs, and abs() makes them one. Map {name} with its sign",
    "Η {column} έχει και τα δύο πρόσημα, και το abs() τα εξισώνει. Αντιστοιχίστε το {name} με το πρόσημό του",
)
_NO_FACE = Text(
    "The moment stretches the face of {column}, and that cell is empty",
    "Η ροπή εφελκύει την παρειά της στήλης {column}, και το κελί της είναι κενό",
)
_HEAVY_CASE = Text(
    "A load case gives a greater {column} than any combination does. "
    "Export a combination of it, or leave it out with --skip",
    "Μια φόρτιση δίνει μεγαλύτερη {column} από κάθε συνδυασμό. Εξαγάγετε συνδυασμό της, ή παραλείψτε τη με --skip",
)
_UNFACTORED = Text(
    "Every row is named like a load case or a service combination. "
    'If those are the forces to check, add --only "{column}=*"',
    'Κάθε γραμμή έχει όνομα φόρτισης ή συνδυασμού λειτουργικότητας. Αν αυτές ζητούνται, προσθέστε --only "{column}=*"',
)
_UNREAD_SHEET = Text(
    "The sheet {sheet} seems to hold forces too, and was not read. Name the sheets to read with --tab",
    "Και το φύλλο {sheet} μοιάζει να έχει εντατικά μεγέθη, και δεν διαβάστηκε. Ορίστε τα φύλλα με --tab",
)
_NAMELESS = Text(
    "Row {row} of {file} names no member, and was not read. Name its member, or remove it",
    "Η γραμμή {row} του {file} δεν ορίζει μέλος, και δεν διαβάστηκε. Ορίστε το μέλος της, ή αφαιρέστε τη",
)
_NO_FORCES = Text(
    'Members of {file} have no forces. Export them, or check the others alone with --only "{column}=*"',
    'Μέλη του {file} δεν έχουν εντατικά μεγέθη. Εξαγάγετέ τα, ή ελέγξτε μόνο τα υπόλοιπα με --only "{column}=*"',
)


class Gaps:
    def __init__(
        self,
        job: Job,
        table: Table,
        binding: Binding,
        sieve: Sieve,
        key: pl.Expr | None,
        samples: Sequence[pl.DataFrame],
    ) -> None:
        self._table, self._binding, self._sieve, self._key = table, binding, sieve, key
        preset, asked = binding.preset, [what for _, what in job.tasks if isinstance(what, Checklist)]
        self._asked = bool(asked)
        self._doubts: dict[Text, pl.Expr] = {}
        for sample in samples if any(each.lenient for each in asked) else ():
            for heading in (each for each in binding.unread if each.id in sample):
                self._doubts |= self._unread(job, heading, sample[heading.id])
        self._places = headings_named(table.headings, preset.where)
        self._ends = [
            (binding.feeds[name].source.heading, station)
            for name, topics in preset.between_ends.items()
            if key is not None and name in binding.feeds and any(each.name in topics for each in asked)
            for station in headings_named(self._places, preset.stations)[:1]
            if station not in sieve.filtered
        ][:1]
        case = headings_named(table.headings, preset.where)[:1] if asked and preset.unfactored else []
        self._unfactored = [each for each in case if each not in sieve.filtered]  # until a row shows otherwise
        unsigned = (x for name, x in binding.feeds.items() if name in preset.signed and x.source.form == MAGNITUDE)
        self._signs = {feed: set[float]() for feed in unsigned}  # those that its column has shown
        faces = (x for names in preset.one_face.values() for name in names if (x := binding.feeds.get(name)))
        self._faces = [feed for feed in faces if feed.otherwise and feed.symbol in job.givens[None]]
        # The forces, where the table may have load cases to hold against its combinations.
        forces = (x for x in binding.feeds.values() if x.symbol.action and x.numeric and x.mapping.test in ("", "!="))
        own = {feed.mapping.name: feed for feed in forces if feed.source.heading in table.headings}
        self._forces = own if key is not None and sieve.drops_load_cases else {}
        self._load_cases: list[pl.DataFrame] = []

    def _unread(self, job: Job, heading: Heading, sample: pl.Series) -> Iterator[tuple[Text, pl.Expr]]:
        """One that the calculation knows by name, and has no use for, raises no doubt."""
        preset, unit = self._binding.preset, known_unit(heading.unit)
        faces = {
            key_of(column)
            for mapping in self._binding.faces
            if mapping.term.form == AS_IS
            for column in mapping.columns
        }
        if heading.key in faces or headings_named([heading], preset.others):
            return
        title = pl.DataFrame({heading.id: [heading.title]})
        like_force = not unit and preset.force_names and title.select(contains(heading, preset.force_names)).item()
        if (symbol := job.scope.find(heading.name)) and (
            unit.dimension == symbol.unit.dimension if unit else is_force(symbol.unit) or not like_force
        ):
            return
        cells = sample.drop_nulls().unique(maintain_order=True).head(_MOST_TRIED).to_list()
        doubt = _UNREAD.fill(title=heading.title.strip(), column=heading.name)
        # D12 alone is as likely a mark or a grid line.
        bars = all(map(is_bars, cells)) and not all(re.fullmatch(r"D\d+", cell) for cell in cells)
        if bars or _of_a_force(unit):
            yield doubt, contains(heading, "[1-9]")
        elif like_force or any(_of_a_force(known_unit(re.sub(_NUMBER + " ", "", cell))) for cell in cells):
            yield doubt, contains(heading, _NUMBER)
        for symbol, rule in job.givens[None].items():
            if symbol.kind == "word" and rule.typed and symbol.name not in self._binding.feeds:
                same = (None, match_option(symbol, rule.typed))
                # A letter or two, such as a grid line, may be an option by chance.
                if others := [cell for cell in cells if len(cell) > 2 and match_option(symbol, cell) not in same]:
                    doubt = _OTHERWISE.fill(column=heading.name, name=symbol.name, value=rule.typed)
                    yield doubt, pl.col(heading.id).is_in(others).fill_null(False)

    def of_rows(self, cells: pl.DataFrame, columns: dict[str, Numbers | Coded]) -> Iterator[tuple[Text, Array]]:
        for feed, signs in self._signs.items():
            signs.update(signed_numbers(cells, feed.source.heading).sign().unique())
        for feed in self._faces:  # The sheet's bars are no stand-in for those of the other face.
            empty = empties(columns[feed.mapping.name]) & feed.chosen(cells, Faults(len(cells)))
            yield _NO_FACE.fill(column=feed.source.heading.name), empty
        pattern = self._binding.preset.unfactored
        self._unfactored = [each for each in self._unfactored if cells.select(contains(each, pattern).all()).item()]
        yield from ((doubt, cells.select(rows).to_series().to_numpy()) for doubt, rows in self._doubts.items())

    def peaks(self, cells: pl.DataFrame, columns: dict[str, Numbers | Coded]) -> dict[str, Array]:
        """Of which `of_members` needs the greatest in each member."""
        peaks = {name: np.abs(np.asarray(columns[name].values)) for name in self._forces}
        for heading, station in self._ends:
            shear, case = pl.col("shear"), (each.id for each in self._places if each != station)
            turns = pl.min_horizontal(shear.max(), -shear.min()) > _SLIGHT * shear.abs().max()
            found = cells.with_columns(shear=signed_numbers(cells, heading)).select(
                turns.over(self._key, *case).fill_null(False).alias(_TURNS),
                pl.col(station.id).str.strip_chars().n_unique().over(self._key).alias(_STATIONS),
            )
            peaks |= {each.name: each.to_numpy() for each in found}
        return peaks

    def note_load_cases(self) -> None:
        """Those that the sieve has set aside so far."""
        while self._sieve.load_cases:
            cells = self._sieve.load_cases.pop()
            if self._forces and self._key is not None:
                sizes = {name: feed.source.readable(cells).abs() for name, feed in self._forces.items()}
                self._load_cases.append(cells.select(self._key.alias(_KEY), **sizes).group_by(_KEY).max())

    def of_members(self, members: pl.DataFrame, one_sided: list[str]) -> Iterator[tuple[Text, pl.Series]]:
        yield _ONE_SIDED, members[_KEY].is_in(one_sided)
        for _, station in self._ends:
            yield _ENDS_ONLY.fill(column=station.name), members[f"peak.{_TURNS}"] & (members[f"peak.{_STATIONS}"] < 3)
        for name, feed in self._binding.feeds.items():
            if feed.origin == BY_PRESET and f"peak.+{name}" in members:
                one, other = members[f"peak.+{name}"], members[f"peak.-{name}"]
                doubt = _BOTH_FACES.fill(name=name, column=feed.source.heading.name)
                yield doubt, (one > _SLIGHT * other) & (other > _SLIGHT * one)
        if self._load_cases:
            cases = pl.concat(self._load_cases).group_by(_KEY).max()
            own = members.select(_KEY).join(cases, on=_KEY, how="left", maintain_order="left")
            for name, feed in self._forces.items():
                heavy = (own[name] > 1.01 * members[f"peak.{name}"]) & (own[name] / _SLIGHT > cases[name].max())
                # The cases of a minor force often cancel, so it must also be more than slight beside a main one.
                kind = feed.symbol.unit.dimension
                main = [
                    f"peak.{n}" for n, x in self._forces.items() if not x.tested and x.symbol.unit.dimension == kind
                ]
                if feed.tested and main:
                    heavy &= own[name] > _SLIGHT * members.select(main).max_horizontal()
                yield _HEAVY_CASE.fill(column=feed.source.heading.name), heavy

    def of_table(self, join: Join | None, one_sided: list[str]) -> Iterator[Text]:
        preset, feeds = self._binding.preset, self._binding.feeds.values()
        for feed in (feed for feed, signs in self._signs.items() if signs >= {-1, 1}):
            yield _BOTH_SIGNS.fill(column=feed.source.heading.name, name=feed.mapping.name)
        yield from [_ONE_SIDED] * (self._key is None and bool(one_sided))
        yield from (_NAMELESS.fill(file=join.table.name, row=str(row)) for row in join.nameless[:1]) if join else ()
        yield from (_UNFACTORED.fill(column=each.name) for each in self._unfactored)
        forces = {*map(key_of, preset.needed)} or {feed.source.heading.key for feed in feeds if feed.symbol.action}
        for sheet, names in self._table.unread.items():
            keys = set(map(key_of, names))
            if len(keys & forces) >= max(len(forces) - 1, 1) and keys.isdisjoint(map(key_of, preset.foreign)):
                yield _UNREAD_SHEET.fill(sheet=sheet)
        if self._asked and join and join.without_forces and not self._sieve.picks_members:
            yield _NO_FORCES.fill(file=join.table.name, column=join.ours[-1].headings[0].name)


def _of_a_force(unit: Unit | None) -> bool:
    return bool(unit and unit.dimension in force_dimensions())
