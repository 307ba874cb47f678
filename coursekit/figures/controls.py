"""The sliders and menus of an explorer."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import ipywidgets

from coursekit import _checks as check
from coursekit.i18n import gettext as _

__all__ = ["Choice", "Slider"]

_LABEL_WIDTH = "250px"  # Greek labels are long
_NONE = object()  # stands in for None, which a drop-down takes to mean that nothing is chosen


def _to_widget(value: Any) -> Any:
    return _NONE if value is None else value


def _from_widget(value: Any) -> Any:
    return None if value is _NONE else value


def _look() -> dict[str, Any]:
    return {"style": {"description_width": _LABEL_WIDTH}, "layout": {"width": "min(640px, 98%)"}}


@dataclass(frozen=True)
class Slider:
    """A number between two ends.

    Parameters
    ----------
    label : the quantity, with its unit in brackets.
    lowest, highest : the ends.
    value : where the slider starts.
    step : the smallest move; in decades where `log` is set.
    log : whether equal moves multiply the value by equal factors.
    readout : the format of the value shown, if the step does not suggest one.
    """

    label: str
    lowest: float
    highest: float
    _: KW_ONLY
    value: float
    step: float
    log: bool = False
    readout: str = ""

    @property
    def extremes(self) -> tuple[Any, ...]:
        """The values at both ends."""
        return (self.lowest, self.highest)

    def _checked(self, name: str, value: Any) -> float:
        number = check.single(name, check.number(name, value))
        if not self.lowest <= number <= self.highest:
            message = _("{name} {value:g} is off its slider, “{label}”: {low:g} to {high:g}")
            ends = {"low": self.lowest, "high": self.highest}
            raise ValueError(message.format(name=name, value=number, label=self.label, **ends))
        return number

    def _widget(self, value: Any, *, continuous: bool) -> ipywidgets.ValueWidget:
        options = {"value": value, "step": self.step, "description": self.label, **_look()}
        options["continuous_update"] = continuous
        if self.log:
            low, high = math.log10(self.lowest), math.log10(self.highest)
            # The browser moves a slider to its nearest step, so one must fall where it starts.
            if steps := round((math.log10(value) - low) / self.step):
                options["step"] = (math.log10(value) - low) / steps
            readout = self.readout or ".3g"
            return ipywidgets.FloatLogSlider(min=low, max=high, readout_format=readout, **options)
        decimals = len(f"{self.step:f}".rstrip("0").partition(".")[2])
        options["readout_format"] = self.readout or f".{decimals}f"
        return ipywidgets.FloatSlider(min=self.lowest, max=self.highest, **options)


@dataclass(frozen=True)
class Choice:
    """One of a few named options.

    Parameters
    ----------
    label : what is chosen.
    options : the text shown for each value.
    value : the option at the start.
    """

    label: str
    options: Mapping[Any, str]
    _: KW_ONLY
    value: Any

    @property
    def extremes(self) -> tuple[Any, ...]:
        """Every option."""
        return tuple(self.options)

    def _checked(self, name: str, value: Any) -> Any:
        if value not in self.extremes:
            message = _("{name} {value!r} is not one of {choices}")
            choices = ", ".join(map(repr, self.options))
            raise ValueError(message.format(name=name, value=value, choices=choices))
        return value

    def _widget(self, value: Any, *, continuous: bool) -> ipywidgets.ValueWidget:
        options = [(text, _to_widget(key)) for key, text in self.options.items()]
        start = _to_widget(value)
        return ipywidgets.Dropdown(options=options, value=start, description=self.label, **_look())
