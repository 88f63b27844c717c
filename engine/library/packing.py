"""Pickling, tuned for what the library keeps: very many small objects that refer to one thing which is at hand."""

import io
import pickle
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

from ..base.errors import Span
from ..base.text import Text
from ..base.units import Unit
from ..syntax.nodes import Binding, Key, Term
from .model import Check, Definition, Guard, Rule, Symbol

Reduction = tuple[Callable[..., Any], tuple[Any, ...]]


def packed(value: object, at_hand: object) -> bytes:
    """`at_hand` is left out."""
    packer = pickle.Pickler(data := io.BytesIO())
    packer.dispatch_table = {
        **dict.fromkeys((Span, Text, Unit), _as_tuple),
        **dict.fromkeys((Term, Binding, Key, Guard, Rule, Check, Definition, Symbol), _as_call),
        type(at_hand): lambda obj: (_at_hand, ()) if obj is at_hand else obj.__reduce_ex__(pickle.DEFAULT_PROTOCOL),
    }
    packer.dump(value)
    return data.getvalue()


def _as_tuple(obj: tuple[Any, ...]) -> Reduction:
    """A named tuple's own `__new__` is Python, and would take most of the time."""
    return tuple.__new__, (type(obj), tuple(obj))


def _as_call(obj: Any) -> Any:
    """Calling the class is quicker than filling in its fields. A `let` is not made so, as its formula may name it."""
    return obj.__reduce_ex__(2) if getattr(obj, "local", None) else (type(obj), tuple(vars(obj).values()))


def unpacked(data: bytes, at_hand: object) -> Any:
    unpacker = _Unpacker(io.BytesIO(data))
    unpacker.at_hand = lambda: at_hand
    return unpacker.load()


def _at_hand() -> None:
    """Stands for what was left out."""


class _Unpacker(pickle.Unpickler):
    at_hand: Callable[[], object]

    def find_class(self, module: str, name: str) -> Any:
        return self.at_hand if name == _at_hand.__name__ else _named(module, name)


@cache
def _named(module: str, name: str) -> Any:
    return getattr(import_module(module), name)
