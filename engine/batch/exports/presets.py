"""The layouts of analysis programs' exports, from clauses/presets/ or from a file of the user's."""

import re
import tomllib
from collections import abc
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ...base.errors import InputError, Source, UnknownNameError
from ...base.resources import folder, own_text
from ...base.text import Text, choose_from, did_you_mean
from ...tables.reading.table import Table
from .mapping import Mapping, read_mapping

_PLAIN = "plain"
_OF_LISTS = ("one_face", "instead", "likelier", "supersedes", "between_ends")
_UNKNOWN = Text("There is no preset called {name}.", "Δεν υπάρχει προεπιλογή με το όνομα {name}.")
_TURNED = Text(
    "{note} Here {name} is {value}, so these change places: {columns}.",
    "{note} Εδώ το {name} είναι {value}, άρα εναλλάσσονται: {columns}.",
)
_FAULTY = Text("The preset {name} cannot be read: {why}.", "Η προεπιλογή {name} δεν διαβάζεται: {why}.")


class Preset(NamedTuple):
    name: str
    title: Text
    note: Text | None = None  # its signs and axes, in words
    also: tuple[str, ...] = ()  # other names for it
    map: tuple[Mapping, ...] = ()
    optional: tuple[Mapping, ...] = ()  # taken where the tables have their columns
    declare: abc.Mapping[str, str] = {}  # inputs whose sign the user must declare, each with its column
    storey: tuple[str, ...] = ()
    member: tuple[str, ...] = ()
    where: tuple[str, ...] = ()  # columns that tell the rows of one member apart
    others: tuple[str, ...] = ()  # columns of the export that are no input, whatever their names
    unrelated: tuple[str, ...] = ()  # the same, in any table
    hints: abc.Mapping[str, str] = {}  # by column, the input that it usually is
    foreign: tuple[str, ...] = ()  # columns that show a sheet to hold the forces of something other than members
    compound: tuple[str, ...] = ()  # columns that hold several, separated by /
    envelope: abc.Mapping[str, str] = {}  # by column, a pattern that marks Max and Min rows
    load_cases: abc.Mapping[str, str] = {}  # the same, for rows that are not combinations
    modes: abc.Mapping[str, str] = {}  # and for mode shapes
    stations: tuple[str, ...] = ()  # those of `where` that give the place along a member
    between_ends: abc.Mapping[str, list[str]] = {}  # by shear, the topics that need a row where it changes sign
    unfactored: str = ""  # a pattern for the name of a case that is no ultimate combination
    force_names: str = ""  # a pattern for the title of a column of forces that states no unit
    totals: str = ""  # a pattern for the label of a row that sums up others
    turned_when: tuple[str, ...] = ()  # a sheet, a setting in it, and a pattern for its value
    turned: abc.Mapping[str, str] = {}  # pairs of columns that then change places
    reversed_at_end: tuple[str, ...] = ()  # end forces: the column of the node, then those whose sign it reverses
    first_order: abc.Mapping[str, str] = {}  # by design moment, the input that takes its column instead
    first_order_for: tuple[str, ...] = ()  # the topics under which it does
    supersedes: abc.Mapping[str, list[str]] = {}  # by mapped input, the givens that belong to other actions
    signed: tuple[str, ...] = ()  # inputs whose sign must not be dropped
    one_face: abc.Mapping[str, list[str]] = {}
    instead: abc.Mapping[str, list[str]] = {}  # by input, others whose mapping takes the place of its own
    likelier: abc.Mapping[str, list[str]] = {}
    every_tab: bool = False
    grouped_header: bool = False
    fill_down: bool = False
    bare_units: bool = False

    @property
    def needed(self) -> list[str]:
        """The columns without which a table is not of this layout."""
        return [*self.declare.values(), *(column for mapping in self.map for column in mapping.columns)]


@cache
def plain_preset() -> Preset:
    return _read(_PLAIN, own_text("clauses", "presets", f"{_PLAIN}.toml"), None)


@cache
def presets() -> dict[str, Preset]:
    paths = sorted(path for path in Path(folder("clauses"), "presets").glob("*.toml") if path.stem != _PLAIN)
    return {path.stem: _read(path.stem, path.read_text(encoding="utf-8"), plain_preset()) for path in paths}


def preset_named(name: str | None) -> Preset:
    if not name:
        return plain_preset()
    known = {each: preset for preset in presets().values() for each in (preset.name, *preset.also)}
    if name.strip().lower() not in known:
        raise UnknownNameError(_UNKNOWN.fill(name=name), mend=choose_from(known))
    return known[name.strip().lower()]


def oriented(preset: Preset, table: Table) -> Preset:
    """With its axes exchanged, if the workbook says that its sections stand the other way up."""
    if len(preset.turned_when) != 3:
        return preset
    sheet, name, pattern = preset.turned_when
    value = table.setting(sheet, name)
    if not value or not re.match(pattern, value.strip(), re.IGNORECASE):
        return preset
    pairs = {**preset.turned, **{other: one for one, other in preset.turned.items()}}

    def turned(mapping: Mapping) -> Mapping:
        text = re.sub(r"\w+", lambda word: pairs.get(word[0], word[0]), mapping.text)
        return read_mapping(f"{mapping.name} = {text}")

    columns = ", ".join(f"{one} ↔ {other}" for one, other in preset.turned.items())
    note = _TURNED.fill(note=preset.note or "", name=name, value=value, columns=columns)
    return preset._replace(map=tuple(map(turned, preset.map)), optional=tuple(map(turned, preset.optional)), note=note)


def for_first_order(preset: Preset) -> Preset:
    """With the export's moments taken as first-order ones."""

    def renamed(mappings: tuple[Mapping, ...]) -> tuple[Mapping, ...]:
        return tuple(each._replace(name=preset.first_order.get(each.name, each.name)) for each in mappings)

    return preset._replace(map=renamed(preset.map), optional=renamed(preset.optional))


def own_preset(source: Source) -> Preset:
    return _read(source.name, source.text, plain_preset())


def _read(name: str, text: str, base: Preset | None) -> Preset:
    try:
        written = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(_FAULTY.fill(name=name, why=str(error))) from None
    preset = (base or Preset(name, Text(name)))._replace(name=name, title=Text(name))
    return preset._replace(**{key: _value(name, key, value) for key, value in written.items()})


def _value(name: str, key: str, value: Any) -> Any:
    def texts(items: Any) -> bool:
        return isinstance(items, list) and all(isinstance(item, str) and item.strip() for item in items)

    keys = Preset._fields[1:]
    if key not in keys:
        why = Text(f"it can have no {key}", f"δεν μπορεί να έχει {key}")
        raise InputError(_FAULTY.fill(name=name, why=why), mend=did_you_mean(key, keys) or choose_from(keys))
    default = Preset._field_defaults.get(key)
    if key in ("title", "note"):
        value = [value] if isinstance(value, str) else value
        if texts(value) and len(value) in (1, 2):
            return Text(*value)
    elif isinstance(default, tuple):
        if texts(value):
            return tuple(map(read_mapping, value) if key in ("map", "optional") else value)
    elif isinstance(value, dict) and isinstance(default, dict):
        if all(texts([item] if key not in _OF_LISTS else item) for item in value.values()):
            return value
    elif isinstance(value, bool | str) and isinstance(default, type(value)):
        return value
    why = Text(f"{key} holds a value of the wrong kind", f"το {key} έχει τιμή λάθος είδους")
    raise InputError(_FAULTY.fill(name=name, why=why))
