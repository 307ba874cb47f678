"""Looking for values that meet a design's requirements."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import islice, product
from random import Random

import numpy as np

from coursekit.i18n import gettext as _
from coursekit.practice import Design, Given, Requirement
from coursekit.practice._givens import Givens

_STEPS = 150  # downhill, for each choice
_FIRST_STRIDE = 0.1  # about a tenth of a range
_APART = 0.2  # of a range
_FAR = 1e6  # stands in for the end of a range that has none
_HOPELESS = 1e100
Scale = Callable[[Given, float], float]


class _Found(Exception):
    """Ends the search from inside the optimiser."""

    def __init__(self, values: list[float]) -> None:
        self.values = values


def passes(design: Design, givens: Givens, values: Sequence[float]) -> bool:
    ranges = zip(design.choices.values(), values, strict=True)
    if not all(spec.lowest <= value <= spec.highest for spec, value in ranges):
        return False
    return all(item.met for item in design.requirements(givens, *values))


def example(design: Design, givens: Givens) -> list[float] | None:
    """The values that the instructor names, if there are any."""
    if design.example is None:
        return None
    values = [float(value) for value in np.ravel(design.example(givens))]
    if len(values) != len(design.choices):
        message = _("example= must return one value for each of {names}")
        raise ValueError(message.format(names=", ".join(design.choices)))
    return values


def at_random(design: Design, generator: Random) -> list[float]:
    return [_even(spec, generator.random()) for spec in design.choices.values()]


def find(design: Design, givens: Givens) -> list[float] | None:
    """Values that pass. The same givens always lead to the same result."""
    named = example(design, givens)
    if named is not None and passes(design, givens, named):
        return named
    search = _Search(design, givens)
    try:
        # A model may be slow, and most designs give way to a short search.
        search.run(_even, samples=10, starts=1)
        search.run(_even, samples=200, starts=4)
        search.run(_by_decades, samples=200, starts=2)
    except _Found as found:
        return found.values
    if search.error and not search.has_worked:
        raise search.error
    return None


class _Search:
    def __init__(self, design: Design, givens: Givens) -> None:
        self._design, self._givens = design, givens
        self.error: Exception | None = None
        self.has_worked = False

    def run(self, scale: Scale, samples: int, starts: int) -> None:
        """Sample the ranges, and then go downhill from the best samples into any narrow region."""
        specs = list(self._design.choices.values())

        def values_at(point: Iterable[float]) -> list[float]:
            return [scale(spec, float(share)) for spec, share in zip(specs, point, strict=True)]

        generator = Random(samples)
        points = [[generator.random() for _spec in specs] for _sample in range(samples)]
        corners = product((0.0, 1.0), repeat=len(specs))
        points += map(list, islice(corners, samples))
        points.sort(key=lambda point: self._miss(values_at(point)))
        for point in points:  # a count, such as of cells, may have to be whole
            values = values_at(point)
            if (whole := list(map(_whole_steps, specs, values))) != values:
                self._miss(whole)

        from scipy.optimize import minimize  # slow to import, and often not needed

        for start in _far_apart(points)[:starts]:
            # A sine keeps the optimiser in range without letting it stick to an edge.
            angles = np.arcsin(np.sqrt(start))
            simplex = [angles, *(angles + _FIRST_STRIDE * np.eye(len(specs)))]
            limits = {"maxfev": _STEPS * len(specs), "xatol": 1e-8, "fatol": 1e-10}
            minimize(
                lambda angles: self._miss(values_at(np.sin(angles) ** 2)),
                angles,
                method="Nelder-Mead",
                options={"initial_simplex": simplex, **limits},
            )

    def _miss(self, values: list[float]) -> float:
        try:
            requirements = list(self._design.requirements(self._givens, *values))
            if all(x.met for x in requirements) and passes(self._design, self._givens, values):
                raise _Found(values)
            miss = math.hypot(*map(_shortfall, requirements))
        except (ArithmeticError, ValueError, TypeError, LookupError, RuntimeError) as error:
            self.error = error  # a model may well fail in a corner of its ranges
            return _HOPELESS
        self.has_worked = True
        return miss if miss < _HOPELESS else _HOPELESS


def _far_apart(points: Sequence[list[float]]) -> list[list[float]]:
    """The points without those near an earlier one, which would lead into the same hollow."""
    kept: list[list[float]] = []
    for point in points:
        if all(math.dist(point, other) > _APART for other in kept):
            kept.append(point)
    return kept


def _shortfall(item: Requirement) -> float:
    """How far a requirement is from being met, as a share of its limit."""
    if item.met:
        return 0.0
    limit = item.lowest if item.value < item.lowest else item.highest
    # The extra draws the search across the limit, which it would otherwise only approach.
    return float(abs(item.value - limit) / (abs(limit) or 1)) + 1e-9


def _ends(spec: Given) -> tuple[float, float]:
    lowest = spec.lowest if math.isfinite(spec.lowest) else min(-_FAR, spec.highest - _FAR)
    highest = spec.highest if math.isfinite(spec.highest) else max(_FAR, spec.lowest + _FAR)
    return lowest, highest


def _in_range(spec: Given, value: float) -> float:
    return float(min(max(value, spec.lowest), spec.highest))


def _even(spec: Given, share: float) -> float:
    lowest, highest = _ends(spec)
    return _in_range(spec, lowest + share * (highest - lowest))


def _by_decades(spec: Given, share: float) -> float:
    """As many samples from 1 to 10 as from 100 to 1000."""
    lowest, highest = _ends(spec)
    largest = max(abs(lowest), abs(highest), 1e-30)
    smallest = lowest if lowest > 0 else 1e-6 * largest
    start, end = math.asinh(lowest / smallest), math.asinh(highest / smallest)
    return _in_range(spec, smallest * math.sinh(start + share * (end - start)))


def _whole_steps(spec: Given, value: float) -> float:
    if spec.step:
        lowest = _ends(spec)[0]
        steps = round((value - lowest) / spec.step)
        return _in_range(spec, float(f"{lowest + steps * spec.step:.12g}"))
    return _in_range(spec, round(value)) if spec.highest - spec.lowest > 1 else value
