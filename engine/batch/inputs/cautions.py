"""Cautions on rows that are worked all the same."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from ...base.text import Text
from ...compiled.rows.columns import Coded, Numbers
from ...compiled.runtime.arrays import Array
from ...problem.job import Job
from ...tables.names import is_force
from ...tables.reading.table import Heading, headings_named
from ..exports.mapping import MAGNITUDE
from ..exports.presets import Preset
from ..exports.sifting import matching
from .binding import Binding
from .cells import Feed, empties, signed_numbers

_ENVELOPE = Text(
    "A Max or Min row of an envelope: its forces need not act together.",
    "Γραμμή Max ή Min περιβάλλουσας: τα μεγέθη της μπορεί να μη δρουν ταυτόχρονα.",
)
_MIXED = Text(
    "A row added to the table: it mixes the forces of a Max row and its Min row at their worst.",
    "Γραμμή που προστέθηκε στον πίνακα: συνδυάζει δυσμενώς τα μεγέθη μιας γραμμής Max και της αντίστοιχης Min.",
)
_ONE_FACE = Text(
    "{column} is negative, but {name} is the same for either sign: it must describe the face that is in tension.",
    "Η {column} είναι αρνητική, αλλά το {name} δεν αλλάζει με το πρόσημο: πρέπει να περιγράφει την εφελκυόμενη παρειά.",
)
_GIVEN_HOLDS = Text(
    "The cell of {column} is empty, so the given {name} holds.",
    "Το κελί της {column} είναι κενό, άρα ισχύει το δοσμένο {name}.",
)
_DEFAULT_HOLDS = Text(
    "The cell of {column} is empty, so the default of {name} may hold.",
    "Το κελί της {column} είναι κενό, άρα μπορεί να ισχύει η προεπιλεγμένη τιμή του {name}.",
)
_LEFT_OUT = Text(
    "The cell of {column} is empty, so {name} is not given, and checks of it may be left out.",
    "Το κελί της {column} είναι κενό, άρα το {name} δεν δίνεται και οι έλεγχοί του μπορεί να παραλείπονται.",
)


class Flags:
    def __init__(
        self, job: Job, preset: Preset, binding: Binding, headings: list[Heading], usable: Sequence[str]
    ) -> None:
        self._feeds = binding.feeds
        self._envelopes = matching(headings, preset.envelope)
        self._fallbacks = {name: text for name, feed in binding.feeds.items() if (text := _fallback(job, feed))}
        self._plainly_given = {
            symbol.name for givens in job.givens.values() for symbol, rule in givens.items() if rule.typed is not None
        }
        # The moments whose signs are dropped, each with the inputs that depend on that sign.
        self._moments = [
            (mapping.name, heading, [name for name in preset.one_face[mapping.name] if name in usable])
            for mapping in binding.faces
            if mapping.name in preset.one_face and mapping.term.form == MAGNITUDE
            for heading in headings_named(headings, [mapping.term.column])[:1]
        ]

    def of(
        self, cells: pl.DataFrame, columns: dict[str, Numbers | Coded], mixed: bool
    ) -> tuple[dict[Text, Array], dict[str, Array]]:
        """The cautions; and by sign, the moments that meet the steel of one face."""
        flags, moments = {text: empties(columns[name]) for name, text in self._fallbacks.items()}, dict[str, Array]()
        if mixed:
            flags = {_MIXED: np.ones(len(cells), bool), **flags}
        elif self._envelopes is not None:
            flags = {_ENVELOPE: cells.select(self._envelopes).to_series().to_numpy(), **flags}
        for moment, heading, names in self._moments:
            fixed = {name: rows for name in names if (rows := self._fixed(name, columns, len(cells))).any()}
            signed = signed_numbers(cells, heading).fill_null(0).to_numpy() if fixed else np.zeros(len(cells))
            flags |= {
                _ONE_FACE.fill(column=heading.name, name=name): rows & (signed < 0) for name, rows in fixed.items()
            }
            signed = signed * np.any([*fixed.values()], axis=0)
            moments |= {f"+{moment}": signed, f"-{moment}": -signed}
        return flags, moments

    def _fixed(self, name: str, columns: dict[str, Numbers | Coded], length: int) -> Array:
        """The rows in which an input has a value that no sign chose."""
        given = np.full(length, name in self._plainly_given)
        if name not in columns:
            return given
        return np.where(empties(columns[name]), given, self._feeds[name].tested is None)


def _fallback(job: Job, feed: Feed) -> Text | None:
    symbol, fields = feed.symbol, {"column": feed.source.heading.name, "name": feed.mapping.name}
    if feed.tested and not feed.otherwise:
        return None
    if any(symbol in givens for givens in job.givens.values()):
        return _GIVEN_HOLDS.fill(**fields)
    definition = symbol.local or job.rulebook.definition(symbol)
    if definition.defaults or definition.fallback:
        return _DEFAULT_HOLDS.fill(**fields)
    return _LEFT_OUT.fill(**fields) if is_force(symbol.unit) else None
