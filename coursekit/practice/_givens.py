"""The numbers that an exercise gives the student."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from random import Random

from coursekit.i18n import gettext as _
from coursekit.tables import Table


@dataclass(frozen=True)
class Given:
    """A quantity drawn from `lowest` to `highest` in whole steps; with no step, a fixed one."""

    label: str
    unit: str
    lowest: float
    highest: float = 0.0
    step: float = 0.0

    def draw(self, generator: Random) -> float:
        if not self.step:
            return float(self.lowest)
        # Python keeps the sequence of random(), and of no other method, from version to version.
        steps = int(generator.random() * (round((self.highest - self.lowest) / self.step) + 1))
        return float(f"{self.lowest + steps * self.step:.12g}")


class Givens:
    """One draw of an exercise's givens: attributes in code, a table on the screen."""

    _exercise: str
    _specs: Mapping[str, Given]
    _values: dict[str, float]

    def __init__(self, exercise: str, specs: Mapping[str, Given], values: dict[str, float]) -> None:
        vars(self).update(values, _exercise=exercise, _specs=specs, _values=values)

    def __getattr__(self, name: str) -> float:
        if name.startswith("_"):
            raise AttributeError(name)
        message = _("{exercise} has no given {name!r}; it has {choices}")
        choices = ", ".join(self._values)
        raise AttributeError(message.format(exercise=self._exercise, name=name, choices=choices))

    def __setattr__(self, name: str, value: object) -> None:
        message = _("the givens cannot be changed: keep your own {name} in a variable of its own")
        raise AttributeError(message.format(name=name))

    def _table(self) -> Table:
        rows = [
            (_(spec.label), f"{self._exercise}.{name}", self._values[name], spec.unit)
            for name, spec in self._specs.items()
        ]
        header = [_("Given"), _("In code"), _("Value"), _("Unit")]
        return Table(header, rows, ["", "", ".10g", ""])

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()
