"""No-break spaces go between a number and its unit, and nowhere else."""

from pathlib import Path

import pytest

from coursekit.authoring._typography import bind_units

SOURCES = sorted(Path(__file__).parents[2].glob("*/src/*.md"))


@pytest.mark.parametrize(
    "expected",
    [
        "at 36~000~km, 5~% of 240~W/m² and −18~°C",
        "στους 300~K, με 0,5~µm και 2,7~Mbit/s",
        "40~J/(m²~K), 2898~µm~K, 16.6~dB and 13~dBW",
        r"$66.7 \times 10^{-20}$~W",
        "4 sides, 5 more, 13 sigma points and 2 hours",
        "$T$ K is no number, nor is `x = 5 K` or $$ 2 K V $$",
        "```python\nprint('5 K')\n```\n\n[3~K](a 3 K.ipynb)",
        "from 1800 to 2025 and 12 3456",
    ],
)
def test_units_are_bound_and_nothing_else(expected):
    assert bind_units(expected.replace("~", " ")) == expected.replace("~", "\u00a0")


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: f"{path.parts[-3]}-{path.stem}")
def test_only_spaces_change(path):
    text = path.read_text(encoding="utf-8")
    assert bind_units(text).replace("\u00a0", " ") == text.replace("\u00a0", " ")
