"""Exercises on Kirchhoff's law and coatings."""

from functools import cache
from math import cos, radians

import numpy as np
from scipy.optimize import brentq

from coursekit.constants import MODERN, ZERO_CELSIUS
from coursekit.i18n import N_
from coursekit.practice import _slips as slip
from coursekit.practice._exercise import Exercise
from coursekit.practice._givens import Given, Givens
from coursekit.practice._parts import Design, Function, Number, Pick, Requirement
from coursekit.radiation.blackbody import peak_wavelength, planck
from coursekit.radiation.kirchhoff import (
    COATINGS,
    band_average,
    equilibrium_temperature,
    selective_equilibrium,
)
from coursekit.radiation.stefan_boltzmann import (
    band_fraction,
    emissive_power,
    temperature_from_flux,
)

_SUN = 5772.0  # K, as in the lesson
_plate = cache(equilibrium_temperature)  # every check asks again for each slip's value


def _film_epsilon(g: Givens) -> float:
    return 1 - g.rho_infrared - g.tau_infrared


def _film_alpha(g: Givens) -> float:
    return 1 - g.rho_solar - g.tau_solar


def _film(alpha: float, epsilon: float, faces: int = 2) -> float:
    return _plate(alpha, epsilon, area_ratio=1 / faces)


_FILM = Exercise(
    name="film",
    title=N_("A film that light passes through"),
    kind="calculation",
    points=2,
    givens={
        "rho_solar": Given(N_("Reflectivity, solar band"), "", 0.1, 0.16, 0.01),
        "tau_solar": Given(N_("Transmissivity, solar band"), "", 0.56, 0.72, 0.01),
        "rho_infrared": Given(N_("Reflectivity, infrared band"), "", 0.08, 0.15, 0.01),
        "tau_infrared": Given(N_("Transmissivity, infrared band"), "", 0.2, 0.4, 0.01),
    },
    parts=[
        Number(
            "film_emissivity",
            "",
            _film_epsilon,
            within=(0.4, 0.75),
            slips={
                N_("This is the solar absorptivity. In which band does the film emit?"): (
                    _film_alpha
                ),
                N_("The film is opaque here. What passes through is not absorbed."): (
                    lambda g: 1 - g.rho_infrared
                ),
                N_("What is reflected is not absorbed either."): lambda g: 1 - g.tau_infrared,
            },
        ),
        Number(
            "film_temperature",
            "K",
            lambda g: _film(_film_alpha(g), _film_epsilon(g)),
            within=(200, 320),
            slips={
                N_("Only one face radiates here, but the film has no insulation behind it."): (
                    lambda g: _film(_film_alpha(g), _film_epsilon(g), faces=1)
                ),
                N_("The film is opaque here. What passes through is not absorbed."): (
                    lambda g: _film(1 - g.rho_solar, 1 - g.rho_infrared)
                ),
                slip.NO_EMISSIVITY: lambda g: _film(_film_alpha(g), 1),
            },
        ),
    ],
    hints=[
        N_("In each band, the three shares add up to 1."),
        N_("Kirchhoff's law turns the infrared absorptivity into the emissivity."),
        N_("One face is lit and two radiate: αS = 2εσT⁴."),
    ],
)


def _box(g: Givens, reflected: float, kelvin: float = ZERO_CELSIUS) -> float:
    """`reflected` is the share of the walls' radiation that reaches the camera by the box."""
    own = emissive_power(g.reading + kelvin) - reflected * emissive_power(g.room + kelvin)
    return temperature_from_flux(own, g.epsilon) - kelvin


_CAMERA = Exercise(
    name="camera",
    title=N_("The box that looked cool"),
    kind="calculation",
    points=2,
    givens={
        "epsilon": Given(N_("Infrared emissivity"), "", 0.08, 0.16, 0.01),
        "room": Given(N_("Temperature of the walls"), "°C", 18, 23, 1),
        "reading": Given(N_("Reading of the camera"), "°C", 28, 33, 0.5),
    },
    parts=[
        Number(
            "camera_temperature",
            "°C",
            lambda g: _box(g, 1 - g.epsilon),
            absolute=0.5,
            within=(60, 115),
            slips={
                N_("All that the camera receives is emitted here. The box is also a mirror."): (
                    lambda g: _box(g, 0)
                ),
                N_("The box reflects all of the walls' radiation here, but it absorbs some."): (
                    lambda g: _box(g, 1)
                ),
                N_("The reflected share is ε here, but that is the share absorbed."): (
                    lambda g: _box(g, g.epsilon)
                ),
                N_("Temperatures are added here. It is the fluxes, σT⁴, that add."): (
                    lambda g: g.room + (g.reading - g.room) / g.epsilon
                ),
                slip.CELSIUS: lambda g: _box(g, 1 - g.epsilon, kelvin=0),
            },
        )
    ],
    hints=[
        N_("Two streams of infrared leave the box. Where does each begin?"),
        N_("An opaque surface reflects what it does not absorb, and Kirchhoff's law gives that."),
        N_("Set σT⁴ of the reading equal to the emitted flux plus the reflected one."),
    ],
)


@cache
def _three_bands(edge: float, ultraviolet: float, middle: float, source: float) -> float:
    return band_average([0.38e-6, edge * 1e-6], [ultraviolet, middle, 0.9], source)


def _paint(g: Givens, source: float, ultraviolet: float = 0.9) -> float:
    return _three_bands(g.edge, ultraviolet, g.middle, source)


_LAMPS = Exercise(
    name="lamps",
    title=N_("Lamps in place of the Sun"),
    kind="calculation",
    points=3,
    givens={
        "edge": Given(N_("Second edge"), "µm", 2, 2.6, 0.1),
        "middle": Given(N_("Absorptivity between the edges"), "", 0.05, 0.15, 0.01),
        "temperature": Given(N_("Temperature of the filaments"), "K", 1800, 2400, 50),
    },
    parts=[
        Number(
            "lamps_alpha",
            "",
            lambda g: _paint(g, _SUN),
            within=(0.14, 0.3),
            slips={
                N_("The dark band in the ultraviolet is missing, and the Sun shines there too."): (
                    lambda g: _paint(g, _SUN, ultraviolet=g.middle)
                ),
                N_("The bands count equally here. Weight each by its share of the sunlight."): (
                    lambda g: (1.8 + g.middle) / 3
                ),
                N_("Weighted at the paint's temperature, or with the edges left in µm?"): (
                    lambda g: _paint(g, 300)
                ),
                N_("This is the absorptivity for the lamps; that for sunlight is asked for."): (
                    lambda g: _paint(g, g.temperature)
                ),
            },
        ),
        Number(
            "lamps_flux",
            "W/m²",
            lambda g: MODERN.solar_flux * _paint(g, _SUN) / _paint(g, g.temperature),
            within=(350, 1100),
            slips={
                N_(
                    "This matches the flux that arrives. It is the absorbed heat that must match."
                ): (lambda g: MODERN.solar_flux),
                N_("This is the flux absorbed. How much must arrive?"): (
                    lambda g: MODERN.solar_flux * _paint(g, _SUN)
                ),
                N_("The ratio of the two absorptivities is upside down."): (
                    lambda g: MODERN.solar_flux * _paint(g, g.temperature) / _paint(g, _SUN)
                ),
                N_("The lamps are absorbed with ε here, but they are far hotter than the paint."): (
                    lambda g: MODERN.solar_flux * _paint(g, _SUN) / _paint(g, 300)
                ),
            },
        ),
    ],
    hints=[
        N_("A total absorptivity is weighted by the spectrum of the source."),
        N_("Find each band's share of the power, once for the Sun and once for the lamps."),
        N_("Absorptivity times arriving flux must be the same for both sources."),
    ],
)


_WHITE = COATINGS["white_paint"]


def _striped(g: Givens, share: float) -> float:
    alpha = share * _WHITE.absorptivity + (1 - share) * (1 - g.rho_solar)
    epsilon = share * _WHITE.emissivity + (1 - share) * (1 - g.rho_infrared)
    return _plate(alpha, epsilon, area_ratio=cos(radians(g.angle)))


def _mean_of_parts(g: Givens, power: int) -> float:
    """The mean of a power of the temperatures that the paint and the metal would each reach."""
    mean = g.share * _striped(g, 1) ** power + (1 - g.share) * _striped(g, 0) ** power
    return float(mean ** (1 / power))


_COVER = Exercise(
    name="cover",
    title=N_("Stripes that seem to do nothing"),
    kind="fault",
    points=2,
    givens={
        "rho_solar": Given(N_("Reflectivity of the metal, solar band"), "", 0.72, 0.82, 0.01),
        "rho_infrared": Given(N_("Reflectivity of the metal, infrared"), "", 0.94, 0.97, 0.01),
        "share": Given(N_("Share painted white"), "", 0.2, 0.4, 0.01),
        "angle": Given(N_("Angle between the Sun and the normal"), "°", 25, 55, 1),
    },
    parts=[
        Pick(
            "cover_step",
            3,
            {
                1: N_("The metal is opaque, so it absorbs the sunlight that it does not reflect."),
                2: N_("Within the infrared band, Kirchhoff's law does give ε = 1 − ρ."),
                4: N_("The angle is from the normal, so the cosine is right, and it has radians."),
                5: N_("This is the balance of a plate with an insulated back, given its α/ε."),
            },
        ),
        Number(
            "cover_temperature",
            "K",
            lambda g: _striped(g, g.share),
            within=(270, 400),
            slips={
                slip.UNMENDED: lambda g: _mean_of_parts(g, 4),
                N_("Two temperatures are averaged here. Write one balance for the whole plate."): (
                    lambda g: _mean_of_parts(g, 1)
                ),
                N_("The shares of paint and metal are swapped."): (
                    lambda g: _striped(g, 1 - g.share)
                ),
            },
        ),
    ],
    hints=[
        N_("Write down the watts that the whole plate absorbs, and the watts that it emits."),
        N_("Which quantities add up over an area, and which do not?"),
    ],
)


_STEPS = np.geomspace(1, 100, 60)  # the slope as a staircase, in units of the knee


def _cold(flat: float, knee: float, temperature: float) -> float:
    middles = np.sqrt(_STEPS[1:] * _STEPS[:-1])
    return band_average(knee * _STEPS, [flat, *flat / middles, 0], temperature)


def _cold_without_widths(flat: float, knee: float, temperature: float) -> float:
    grid = np.geomspace(0.05e-6, 1000e-6, 500)
    return float(np.average(flat * np.minimum(1, knee / grid), weights=planck(grid, temperature)))


_COLD = Exercise(
    name="cold",
    title=N_("Black paint in the cold"),
    kind="function",
    points=3,
    parts=[
        Function(
            "cold_emissivity",
            [
                Given(N_("Infrared emissivity"), "", 0.86, 0.96, 0.05),
                Given(N_("Wavelength"), "m", 30e-6, 60e-6, 10e-6),
                Given(N_("Temperature"), "K", 40, 120, 10),
            ],
            _cold,
            edge_cases=[(0.9, 40e-6, 295)],
            slips={
                N_("This is ε at the peak of the spectrum. The total averages over all of it."): (
                    lambda flat, knee, kelvin: flat * min(1, knee / peak_wavelength(kelvin))
                ),
                N_("Nothing is emitted beyond the knee here, but ε only falls gradually."): (
                    lambda flat, knee, kelvin: flat * band_fraction(0, knee, kelvin)
                ),
                N_("Only 3 to 30 µm is counted here. A cold surface emits farther out."): (
                    lambda flat, knee, kelvin: flat * band_fraction(3e-6, 30e-6, kelvin)
                ),
                N_("The points are summed without their widths dλ, on an uneven grid."): (
                    _cold_without_widths
                ),
                N_("The weight is a spectrum at 300 K here, not at the surface's temperature."): (
                    lambda flat, knee, kelvin: _cold(flat, knee, 300)
                ),
            },
        )
    ],
    hints=[
        N_("Start from the integral of section 3. Whose temperature sets the weight?"),
        N_("Build the spectrum on the lesson's grid of wavelengths, with np.where."),
        N_("Multiply by Planck's curve, integrate with np.trapezoid, and divide by σT⁴."),
    ],
)


def _best_edge(concentration: float, temperature: float) -> float:
    dilution = concentration * MODERN.solar_flux / emissive_power(_SUN)

    def gain(microns: float) -> float:
        return dilution * planck(microns * 1e-6, _SUN) - planck(microns * 1e-6, temperature)

    return float(brentq(gain, 0.3, 20, xtol=1e-4))


_FURNACE = Exercise(
    name="furnace",
    title=N_("The best edge for a solar furnace"),
    kind="function",
    points=3,
    parts=[
        Function(
            "furnace_edge",
            [
                Given(N_("Concentration"), "", 100, 500, 100),
                Given(N_("Temperature"), "K", 800, 1400, 100),
            ],
            _best_edge,
            edge_cases=[(1, 400)],
            slips={
                N_("The result is in metres; µm are asked for."): (
                    lambda concentration, kelvin: _best_edge(concentration, kelvin) * 1e-6
                ),
                N_("The mirror is missing: the sunlight is not concentrated here."): (
                    lambda concentration, kelvin: _best_edge(1, kelvin)
                ),
                N_("This is the peak of the receiver's own spectrum. The sunlight counts too."): (
                    lambda concentration, kelvin: peak_wavelength(kelvin) * 1e6
                ),
            },
        )
    ],
    hints=[
        N_("Write the useful flux with two band fractions: the Sun's and the receiver's."),
        N_("Try a fine grid of edges, and take the best with np.argmax."),
        N_("Or ask of each narrow band: does it bring in more than it lets out?"),
    ],
)


def _thermostat(g: Givens, edge: float, dark: float) -> list[Requirement]:
    spectrum = [edge * 1e-6], [dark, 0.05]

    def celsius(distance: float) -> float:
        flux = MODERN.solar_flux / distance**2
        return selective_equilibrium(*spectrum, flux).temperature - ZERO_CELSIUS

    held = ZERO_CELSIUS - 20
    heater = emissive_power(held, band_average(*spectrum, held))
    return [
        Requirement(N_("Temperature nearest the Sun"), celsius(g.near), "°C", highest=60),
        Requirement(N_("Temperature farthest from the Sun"), celsius(g.far), "°C", lowest=-20),
        Requirement(N_("Heater flux in shadow"), heater, "W/m²", highest=g.heater),
    ]


_THERMOSTAT = Exercise(
    name="thermostat",
    title=N_("A coating that is its own thermostat"),
    kind="design",
    points=4,
    givens={
        "near": Given(N_("Least distance from the Sun"), "au", 2.2, 2.46, 0.02),
        "far": Given(N_("Greatest distance from the Sun"), "au", 4.7, 5.1, 0.05),
        "heater": Given(N_("Greatest heater flux"), "W/m²", 26, 31, 1),
    },
    # A range wide enough to rule out a pale coating, and narrow enough for the heater's limit.
    sensible=lambda g: 2.07 <= g.far / g.near <= 2.13,
    parts=[
        Design(
            {
                "thermostat_edge": Given(N_("Wavelength of the edge"), "µm", 1, 30),
                "thermostat_dark": Given(N_("Absorptivity below the edge"), "", 0.05, 0.95),
            },
            _thermostat,
        )
    ],
    hints=[
        N_("The emissivity must rise as the plate warms. Where must the edge lie for that?"),
        N_("At −20 °C the heater must replace about what the plate absorbs farthest from the Sun."),
        N_(
            "Take a coating nearly as dark as the heater allows, then move the edge in small steps."
        ),
    ],
)

EXERCISES = (_FILM, _CAMERA, _LAMPS, _COVER, _COLD, _FURNACE, _THERMOSTAT)
