"""Columns that an export leaves implied: the parts of a key, a label written once for a block, the signs of ends."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from ...base.text import Text
from ...tables.names import key_of
from ...tables.reading.table import ROW, Heading, Piece, Table, headings_named
from .presets import Preset
from .sifting import contains

_UNPAIRED = Text(
    "End forces come in pairs of rows, the start and then the end. Without its pair, this row's signs are unknown.",
    "Οι δυνάμεις άκρων δίνονται σε ζεύγη γραμμών, αρχή και τέλος. Χωρίς ζεύγος, τα πρόσημα είναι άγνωστα.",
)


def is_compound(name: str, preset: Preset) -> bool:
    return key_of(re.sub(r"\([^()]*\)", "", name)) in map(key_of, preset.compound)


def unpacked(table: Table, preset: Preset) -> Table:
    """The table with those columns added. Its own stay as they are."""
    added: dict[Heading, pl.Expr] = {}
    for heading in (heading for heading in table.headings if is_compound(heading.name, preset)):
        names = [re.sub(r"\(.*\)", "", name).strip() for name in heading.name.split("/")]
        parts = pl.col(heading.id).str.splitn("/", len(names))
        for at, name in enumerate(names):
            added[Heading(f"{heading.id}/{at}", name, name, None, table.style)] = parts.struct[at].str.strip_chars()
    table = _with(table, added)
    if preset.fill_down:
        table = _filled_down(table, preset.member, preset.totals)
    if preset.reversed_at_end and headings_named(table.headings, preset.reversed_at_end[:1]):
        table = _as_section_forces(_filled_down(table, preset.where[:1], ""), preset)
    return table


def _with(table: Table, added: dict[Heading, pl.Expr]) -> Table:
    def pieces() -> Iterator[Piece]:
        for piece in table.pieces():
            yield piece._replace(cells=piece.cells.with_columns(each.alias(new.id) for new, each in added.items()))

    return replace(table, headings=[*table.headings, *added], pieces=pieces) if added else table


def _filled_down(table: Table, names: Sequence[str], not_a_label: str) -> Table:
    found = headings_named(table.headings, names)
    if not found:
        return table
    own, text = found[0], pl.col(found[0].id).str.strip_chars()
    filled = own._replace(id=f"{own.id}/filled", title=f"{own.title.strip()} (every row)")
    is_label = (text != "") & ~contains(own, not_a_label or "^$")

    def pieces() -> Iterator[Piece]:
        sheet = last = None
        for piece in table.pieces():
            carried = pl.lit(last if piece.sheet == sheet else None, pl.String)
            labels = pl.when(is_label).then(text).forward_fill().fill_null(carried)
            cells = piece.cells.with_columns(labels.alias(filled.id))
            if len(cells):
                sheet, last = piece.sheet, cells[filled.id][-1]
            yield piece._replace(cells=cells)

    # Only the full column answers to the name.
    headings = [heading._replace(name="") if heading == own else heading for heading in table.headings]
    return replace(table, headings=[*headings, filled], pieces=pieces)


def _as_section_forces(table: Table, preset: Preset) -> Table:
    """What a joint exerts on the far end of a member has the opposite sign to the force in its section."""
    owners = [*headings_named(table.headings, preset.member)[:1], *headings_named(table.headings, preset.where[:1])]
    pair = pl.struct(heading.id for heading in owners or table.headings[:1]).rle_id()
    second = pl.int_range(pl.len()).over(pair) == 1
    node = headings_named(table.headings, preset.reversed_at_end[:1])[0]
    own = headings_named(table.headings, preset.reversed_at_end[1:])
    added = [each._replace(id=f"{each.id}/section", title=f"{each.name} in the section [{each.unit}]") for each in own]

    def signed(piece: Piece) -> Piece:
        cells = piece.cells
        for old, new in zip(own, added, strict=True):
            text = pl.col(old.id).str.strip_chars().str.replace("−", "-").str.strip_prefix("+")
            negated = pl.when(text.str.starts_with("-")).then(text.str.slice(1)).otherwise("-" + text)
            cells = cells.with_columns(pl.when(second).then(negated).otherwise(text).alias(new.id))
            if old.exact in cells:
                cells = cells.with_columns((pl.col(old.exact) * pl.when(second).then(-1).otherwise(1)).alias(new.exact))
        paired = (pl.len() == 2) & (pl.col(node.id).n_unique() == 2)
        unpaired = dict.fromkeys(cells.filter(~paired.over(pair))[ROW], _UNPAIRED)
        return piece._replace(cells=cells, faults=unpaired | piece.faults)

    def pieces() -> Iterator[Piece]:
        held = None  # the last rows of a piece, whose pair may begin the next
        for piece in (piece for piece in table.pieces() if len(piece.cells)):
            if held and held.sheet == piece.sheet:
                piece = piece._replace(cells=pl.concat([held.cells, piece.cells]), faults=held.faults | piece.faults)
            elif held:
                yield signed(held)
            last = pair == pair.last()
            held = piece._replace(cells=piece.cells.filter(last))
            yield signed(piece._replace(cells=piece.cells.filter(~last)))
        yield from [signed(held)] if held else []

    headings = [heading._replace(name="") if heading in own else heading for heading in table.headings]
    return replace(table, headings=[*headings, *added], pieces=pieces)
