"""Exercises on Planck's law and Wien's law."""

from functools import lru_cache
from math import log, log10, pi

import numpy as np
from scipy.optimize import brentq

from coursekit._checks import Array
from coursekit.constants import MODERN, ZERO_CELSIUS
from coursekit.i18n import N_
from coursekit.practice import _slips as slip
from coursekit.practice._exercise import Exercise
from coursekit.practice._givens import Given, Givens
from coursekit.practice._parts import Design, Function, Number, Pick, Requirement
from coursekit.radiation import blackbody

_C1 = 2 * pi * MODERN.planck * MODERN.light_speed**2 * 1e24  # W µm⁴/m²
_C2 = MODERN.planck * MODERN.light_speed / MODERN.boltzmann * 1e6  # µm K

_RADIANCE = N_("A factor of π is missing. Beware: some books give Planck's law per steradian.")
_NO_MINUS_ONE = N_("The 1 beside the exponential was dropped. That is safe only when x is large.")


@lru_cache(maxsize=4096)  # every check asks again for the answer and for each slip
def _emission(microns: float, kelvin: float) -> float:
    """Planck's law in W/(m² µm)."""
    return float(blackbody.planck(microns * 1e-6, kelvin)) * 1e-6


def _peak(celsius: float) -> float:
    return float(blackbody.peak_wavelength(celsius + ZERO_CELSIUS)) * 1e6


def _height(celsius: float) -> float:
    return _emission(_peak(celsius), celsius + ZERO_CELSIUS)


def _day_over_night(g: Givens) -> float:
    return (g.day + ZERO_CELSIUS) / (g.night + ZERO_CELSIUS)


_ASTEROID = Exercise(
    name="asteroid",
    title=N_("Day and night on an asteroid"),
    kind="calculation",
    points=2,
    givens={
        "day": Given(N_("Temperature by day"), "°C", 20, 120, 2),
        "night": Given(N_("Temperature by night"), "°C", -130, -80, 2),
    },
    parts=[
        Number(
            "asteroid_peak",
            "µm",
            lambda g: _peak(g.day),
            within=(7, 10),
            slips={
                slip.CELSIUS: lambda g: MODERN.wien * 1e6 / g.day,
                N_("This is the peak of the night side."): lambda g: _peak(g.night),
            },
        ),
        Number(
            "asteroid_ratio",
            "",
            lambda g: _height(g.day) / _height(g.night),
            within=(8, 160),
            slips={
                N_("This is the ratio of the temperatures, or of the peaks' wavelengths."): (
                    _day_over_night
                ),
                N_("The fourth power compares the areas under the curves, not their heights."): (
                    lambda g: _day_over_night(g) ** 4
                ),
                N_("The ratio is upside down: the day side is the brighter."): (
                    lambda g: _height(g.night) / _height(g.day)
                ),
                N_("Both curves are read at the day side's peak. The night side has its own."): (
                    lambda g: _height(g.day) / _emission(_peak(g.day), g.night + ZERO_CELSIUS)
                ),
            },
        ),
    ],
    hints=[
        N_("Start by putting both temperatures in kelvin."),
        N_("At the peak x is the same for every temperature. What else in Planck's law changes?"),
    ],
)


def _hole(g: Givens) -> float:
    return pi * (g.diameter * 1e-3) ** 2 / 4


def _through_filter(g: Givens, kelvin: float = ZERO_CELSIUS) -> float:
    return _emission(g.centre, g.celsius + kelvin) * g.width * 1e-3 * _hole(g) * 1e3


_CAVITY = Exercise(
    name="cavity",
    title=N_("A standard of brightness"),
    kind="calculation",
    points=2,
    givens={
        "diameter": Given(N_("Diameter of the hole"), "mm", 10, 30, 1),
        "celsius": Given(N_("Temperature of the walls"), "°C", 60, 150, 5),
        "centre": Given(N_("Centre of the band"), "µm", 8, 12, 0.5),
        "width": Given(N_("Width of the band"), "nm", 100, 220, 20),
    },
    parts=[
        Number(
            "cavity_power",
            "mW",
            _through_filter,
            within=(0.3, 30),
            slips={
                slip.CELSIUS: lambda g: _through_filter(g, kelvin=0),
                slip.DIAMETER: lambda g: 4 * _through_filter(g),
                _RADIANCE: lambda g: _through_filter(g) / pi,
                N_("This is the power per µm. The width of the band is missing."): (
                    lambda g: _through_filter(g) / (g.width * 1e-3)
                ),
                N_("This is the power per square metre. The area of the hole is missing."): (
                    lambda g: _through_filter(g) / _hole(g)
                ),
            },
        )
    ],
    hints=[
        N_("Planck's law is per square metre and per metre of wavelength. Remove both."),
        N_("The band is narrow, so the area under the curve is its height times its width."),
        N_("Put every length in metres, multiply by the hole's area, and convert to mW last."),
    ],
)


def _brightness(microns: float, emission: float) -> float:
    return _C2 / (microns * log(1 + _C1 / (microns**5 * emission)))


_RADIOMETER = Exercise(
    name="radiometer",
    title=N_("A thermometer that never touches"),
    kind="function",
    points=3,
    parts=[
        Function(
            "brightness_temperature",
            [
                Given(N_("Wavelength"), "µm", 6, 14, 0.5),
                Given(N_("Spectral emissive power"), "W/(m² µm)", 4, 30, 0.5),
            ],
            _brightness,
            absolute=0.5,
            edge_cases=[(100, 0.04), (1000, 7e-6)],
            slips={
                _NO_MINUS_ONE: lambda um, e: _C2 / (um * log(_C1 / (um**5 * e))),
                _RADIANCE: lambda um, e: _brightness(um, e * pi),
                N_("The reading is per µm, but Planck's law in SI units is per metre."): (
                    lambda um, e: _brightness(um, e * 1e-6)
                ),
                N_("The logarithm is to base 10 here. The inverse of exp is np.log."): (
                    lambda um, e: _C2 / (um * log10(1 + _C1 / (um**5 * e)))
                ),
                N_("This is Wien's law, but the channel need not lie at the peak."): (
                    lambda um, e: MODERN.wien * 1e6 / um
                ),
            },
        )
    ],
    hints=[
        N_("The temperature appears in Planck's law only once, inside x."),
        N_("Convert both arguments to SI units. Solve for the exponential, then x, then T."),
        N_("Test it: compute the emission at a temperature of your choice, and feed it back."),
    ],
)


def _burning(g: Givens) -> float:
    return g.area / (g.pixel * 1e6)


def _rise(name: str, microns: float, within: tuple[float, float]) -> Number:
    def right(g: Givens) -> float:
        return 100 * _burning(g) * (_emission(microns, g.flames) / _emission(microns, g.ground) - 1)

    def at_mean_temperature(g: Givens) -> float:
        mean = g.ground + _burning(g) * (g.flames - g.ground)
        return 100 * (_emission(microns, mean) / _emission(microns, g.ground) - 1)

    slips = {
        N_("The temperatures were averaged here. It is the emissions that add."): (
            at_mean_temperature
        ),
        N_("The fire fills the whole pixel here."): lambda g: right(g) / _burning(g),
        N_("This is the new signal as a percentage of the old. The rise is asked for."): (
            lambda g: 100 + right(g)
        ),
    }
    if microns > 10:  # at 4 µm the hidden ground is too faint to change the answer
        slips[N_("The ground under the fire is counted too, but the fire takes its place.")] = (
            lambda g: right(g) + 100 * _burning(g)
        )
    return Number(name, "%", right, within=within, slips=slips)


_FIRE = Exercise(
    name="fire",
    title=N_("A fire smaller than a pixel"),
    kind="calculation",
    points=3,
    givens={
        "pixel": Given(N_("Area of a pixel"), "km²", 1),
        "area": Given(N_("Area of the fire"), "m²", 500, 2000, 100),
        "flames": Given(N_("Temperature of the fire"), "K", 700, 900, 10),
        "ground": Given(N_("Temperature of the ground"), "K", 285, 300, 1),
    },
    parts=[_rise("fire_rise_4", 4, (40, 1200)), _rise("fire_rise_11", 11, (0.5, 6))],
    hints=[
        N_("What share of the pixel is burning? Mind the units of area."),
        N_("Weight the emissions of fire and ground by their shares, and add them."),
        N_("Divide by the emission of the ground alone, and subtract 1."),
    ],
)


def _icy_temperature(g: Givens) -> float:
    return g.peak * 1e12 / float(blackbody.peak_frequency(1))


def _in_channel(g: Givens, kelvin: float) -> float:
    return float(blackbody.planck_per_hertz(g.channel * 1e12, kelvin)) * g.width * 1e9 * 1e3


_ICE = Exercise(
    name="ice",
    title=N_("A world beyond Neptune"),
    kind="fault",
    points=2,
    givens={
        "peak": Given(N_("Frequency of the peak"), "THz", 2.2, 3.2, 0.05),
        "channel": Given(N_("Centre of the band"), "THz", 1, 1.8, 0.1),
        "width": Given(N_("Width of the band"), "GHz", 10, 40, 5),
    },
    parts=[
        Pick(
            "ice_step",
            2,
            {
                1: N_("A wave of this frequency does have this wavelength."),
                3: N_("This is the photon's energy over kT, all in SI units."),
                4: N_("This is Planck's law per metre of wavelength, as in the lesson."),
                5: N_("It looks odd, but λ²/c does turn a width in hertz into one in metres."),
            },
        ),
        Number(
            "ice_flux",
            "mW/m²",
            lambda g: _in_channel(g, _icy_temperature(g)),
            within=(0.1, 3),
            slips={
                slip.UNMENDED: lambda g: _in_channel(
                    g, MODERN.wien * g.peak * 1e12 / MODERN.light_speed
                ),
                N_("x = 3 is only the first guess at the root. Solve the equation."): (
                    lambda g: _in_channel(g, MODERN.planck * g.peak * 1e12 / (3 * MODERN.boltzmann))
                ),
            },
        ),
    ],
    hints=[
        N_("The powers of ten are all right. Ask of each formula which spectrum it is about."),
        N_("A frequency, a band and a peak: which of them does λ = c/ν fail to convert?"),
    ],
)


@lru_cache(maxsize=1024)
def _colour_temperature(ratio: float) -> float:
    def mismatch(kelvin: float) -> float:
        return _emission(2.2, kelvin) / _emission(4.8, kelvin) - ratio

    return float(brentq(mismatch, 1000, 2000, xtol=0.01))


def _lava_temperature(g: Givens) -> float:
    return _colour_temperature(g.short / g.long)


_LAVA = Exercise(
    name="lava",
    title=N_("The lava of Io, from two colours"),
    kind="calculation",
    points=3,
    givens={
        "short": Given(N_("Reading at 2.2 µm"), "W/(m² µm)", 96, 140, 2),
        "long": Given(N_("Reading at 4.8 µm"), "W/(m² µm)", 32, 38, 0.5),
        "pixel": Given(N_("Area of a pixel"), "km²", 200, 900, 50),
    },
    parts=[
        Number(
            "lava_temperature",
            "K",
            _lava_temperature,
            within=(1200, 1600),
            slips={
                _NO_MINUS_ONE: lambda g: (
                    _C2 * (1 / 2.2 - 1 / 4.8) / log((4.8 / 2.2) ** 5 * g.long / g.short)
                ),
                N_("This uses the 2.2 µm reading alone, as if lava filled the pixel."): (
                    lambda g: _brightness(2.2, g.short)
                ),
                N_("This uses the 4.8 µm reading alone, as if lava filled the pixel."): (
                    lambda g: _brightness(4.8, g.long)
                ),
                N_("This is Wien's law, but the channel need not lie at the peak."): (
                    lambda _g: MODERN.wien * 1e6 / 2.2
                ),
            },
        ),
        Number(
            "lava_area",
            "km²",
            lambda g: g.pixel * g.long / _emission(4.8, _lava_temperature(g)),
            relative=0.03,  # the area magnifies an error in the temperature
            within=(0.2, 3),
            slips={
                N_("This is the share of the pixel. An area is asked for."): (
                    lambda g: g.long / _emission(4.8, _lava_temperature(g))
                ),
            },
        ),
    ],
    hints=[
        N_("Each reading is the lava's share of the pixel times Planck's law. Cancel the share."),
        N_("Compute the ratio of the two emissions for many temperatures, and pick the nearest."),
        N_("With the temperature known, either reading gives the share."),
    ],
)


def _contrast(g: Givens, metres: float | Array) -> Array:
    """The planet's light over its star's, in parts per million."""
    ratio = np.divide(blackbody.planck(metres, g.planet), blackbody.planck(metres, g.star))
    return np.asarray(1e6 * g.size**2 * ratio)


def _glare(metres: float | Array, kelvin: float) -> Array:
    """The mirror's glow over the sky's."""
    ratio = np.divide(blackbody.planck(metres, kelvin), blackbody.planck(metres, 265))
    return np.asarray(0.05 / 1e-7 * ratio)


def _imager(g: Givens, microns: float, kelvin: float) -> list[Requirement]:
    contrast, glare = float(_contrast(g, microns * 1e-6)), float(_glare(microns * 1e-6, kelvin))
    power = 10 * g.leak * (300 / kelvin - 1)
    return [
        Requirement(N_("Planet's light over the star's"), contrast, "ppm", lowest=0.2),
        Requirement(N_("Mirror's glow over the sky's"), glare, "", highest=1),
        Requirement(N_("Power of the cooler"), power, "W", highest=g.budget),
    ]


def _window_is_narrow(g: Givens) -> bool:
    """Whether 1 to 3 µm of wavelengths can pass: enough to find, too few to guess."""
    metres = np.arange(3, 30, 0.1) * 1e-6
    coldest = 300 / (1 + g.budget / (10 * g.leak))
    passing = (_contrast(g, metres) >= 0.2) & (_glare(metres, coldest) <= 1)
    return bool(10 <= passing.sum() <= 30)


_IMAGER = Exercise(
    name="imager",
    title=N_("A telescope to see another Earth"),
    kind="design",
    points=4,
    givens={
        "planet": Given(N_("Temperature of the planet"), "K", 250, 320, 5),
        "star": Given(N_("Temperature of the star"), "K", 4800, 6000, 100),
        "size": Given(N_("Planet's radius over the star's"), "", 0.008, 0.013, 0.001),
        "leak": Given(N_("Heat leaking into the mirror"), "W", 2, 3, 0.1),
        "budget": Given(N_("Power available to the cooler"), "W", 60, 110, 5),
    },
    sensible=_window_is_narrow,
    parts=[
        Design(
            {
                "imager_wavelength": Given(N_("Wavelength"), "µm", 3, 30),
                "imager_temperature": Given(N_("Temperature of the mirror"), "K", 20, 150),
            },
            _imager,
        )
    ],
    hints=[
        N_("Two of the requirements depend on one choice each. Start with those."),
        N_("The planet's light sets a shortest wavelength, and the cooler a lowest temperature."),
        N_("Near that corner the mirror is darkest against the sky. Step a little inside it."),
    ],
)

EXERCISES = (_ASTEROID, _CAVITY, _RADIOMETER, _FIRE, _ICE, _LAVA, _IMAGER)
