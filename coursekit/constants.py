"""Physical constants: today's, and the rounded ones that the lecture works with.

Functions that depend on a constant take ``constants=MODERN``. Pass ``LECTURE`` to get the
slides' figures, or make a set of your own with :func:`dataclasses.replace`.

>>> from dataclasses import replace
>>> replace(MODERN, earth_radius=6371e3).earth_radius
6371000.0
"""

from dataclasses import dataclass, replace

from coursekit._naming import give_name

__all__ = ["LECTURE", "MODERN", "ZERO_CELSIUS", "Constants"]

ZERO_CELSIUS = 273.15
"""0 °C in kelvin."""


@dataclass(frozen=True, kw_only=True)
class Constants:
    """One set of constants, in SI units.

    Attributes
    ----------
    planck : Planck's constant h, J s.
    light_speed : speed of light c, m/s.
    boltzmann : Boltzmann's constant k, J/K.
    sigma : Stefan-Boltzmann constant, W/m2/K4.
    wien : Wien's displacement constant, m K.
    solar_flux : sunlight at one astronomical unit, W/m2.
    astronomical_unit : m.
    sun_radius : m.
    earth_radius : equatorial radius, m.
    earth_mu : the Earth's gravitational parameter GM, m3/s2.
    earth_j2 : the Earth's oblateness coefficient.
    earth_albedo : share of sunlight that the Earth reflects, global and annual mean.
    earth_infrared : flux that the Earth emits, global and annual mean, W/m2.
    """

    planck: float
    light_speed: float
    boltzmann: float
    sigma: float
    wien: float
    solar_flux: float
    astronomical_unit: float
    sun_radius: float
    earth_radius: float
    earth_mu: float
    earth_j2: float
    earth_albedo: float
    earth_infrared: float


MODERN = Constants(
    # The SI of 2019 fixes h, c and k, and with them sigma and Wien's constant.
    planck=6.62607015e-34,
    light_speed=299_792_458.0,
    boltzmann=1.380649e-23,
    sigma=5.670374419e-8,
    wien=2.897771955e-3,
    # IAU 2012 resolution B2 and IAU 2015 resolution B3.
    solar_flux=1361.0,
    astronomical_unit=149_597_870_700.0,
    sun_radius=6.957e8,
    # WGS 84 and EGM96.
    earth_radius=6_378_137.0,
    earth_mu=3.986004418e14,
    earth_j2=1.08262668e-3,
    # The customary albedo, and the emission that balances it: 1361 x 0.7 / 4.
    earth_albedo=0.30,
    earth_infrared=238.0,
)
"""Today's values: the default everywhere."""
give_name("MODERN", MODERN)

LECTURE = replace(
    MODERN,
    light_speed=3e8,
    boltzmann=1.38e-23,
    sigma=5.67e-8,
    wien=2890e-6,
    solar_flux=1353.0,
    astronomical_unit=1.496e11,  # printed as 1.469e11, with two digits swapped
    sun_radius=6.9598e8,
    earth_radius=6378e3,
    earth_albedo=0.3,
    earth_infrared=240.0,
)
"""The slides' rounded values, and today's for those that the slides do not give."""
give_name("LECTURE", LECTURE)
