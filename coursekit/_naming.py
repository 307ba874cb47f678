"""Standard values go by their names in ``repr``, which is how ``help`` shows a default.

Printing such a value, or showing it in a notebook, still gives all that it holds.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, TypeVar

_Value = TypeVar("_Value")
_names: dict[int, str] = {}  # by identity, so that a changed copy is not taken for the original


def give_name(name: str, value: object) -> None:
    """Name a dataclass's instance that a module keeps for good."""
    _names[id(value)] = name
    cls: Any = type(value)
    if "__str__" in vars(cls):
        return  # another of its instances has a name already
    in_full = cls.__str__ = cls.__repr__
    cls.__repr__ = lambda self: _names.get(id(self)) or in_full(self)
    if not hasattr(cls, "_repr_pretty_"):
        cls._repr_pretty_ = lambda self, printer, cycle: printer.text(in_full(self))


def named_mapping(name: str, items: Mapping[str, _Value]) -> Mapping[str, _Value]:
    """A mapping that cannot be changed."""

    class Named(dict[str, _Value]):
        def __repr__(self) -> str:
            return name

        def __str__(self) -> str:
            return str(dict(self))

    return MappingProxyType(Named(items))
