"""The radiator from the hot case, and the heater from the cold one.

Fluxes are incident means over an orbit, as :func:`coursekit.space.loads.orbit_average` gives
them, so the satellite must be heavy enough to feel only the mean.

References
----------
.. [1] "Thermal design", lecture slides in Persian: radiator and heater; hot and cold cases.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from coursekit import _checks as check
from coursekit._checks import Array, Values, plain
from coursekit._naming import give_name
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.i18n import gettext as _
from coursekit.radiation.kirchhoff import Coating
from coursekit.radiation.stefan_boltzmann import emissive_power
from coursekit.space._arguments import one_of
from coursekit.space.loads import FACES, Loads, orbit_average
from coursekit.tables import _quantity, _Result

__all__ = [
    "COLD",
    "HOT",
    "BlanketedCube",
    "Case",
    "Design",
    "blanket",
    "heater_power",
    "net_flux",
    "radiator_area",
]


@dataclass(frozen=True)
class Case(_Result):
    """One consistent set of worst values for the environment and the insulation [1]_.

    Parameters
    ----------
    solar_flux : W/m2.
    albedo : the share of sunlight that the Earth reflects, 0 to 1.
    planet_ir : the flux that leaves the Earth, W/m2.
    mli_absorptivity, mli_emissivity : of the outer sheet of the multi-layer insulation.
    mli_effective_emissivity : from the wall to that sheet, where the blanket lets heat out.
        Where the Sun drives heat in, the worst value is that of the opposite case.

    Examples
    --------
    >>> HOT.sources, COLD.mli_effective_emissivity
    ((1420.0, 0.3, 244.0), 0.03)
    """

    solar_flux: float = field(metadata=_quantity(N_("Solar flux"), "W/m²"))
    albedo: float = field(metadata=_quantity(N_("Albedo")))
    planet_ir: float = field(metadata=_quantity(N_("Earth's infrared"), "W/m²"))
    mli_absorptivity: float = field(metadata=_quantity(N_("Blanket: outer absorptivity")))
    mli_emissivity: float = field(metadata=_quantity(N_("Blanket: outer emissivity")))
    mli_effective_emissivity: float = field(metadata=_quantity(N_("Blanket: effective emissivity")))

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name in ("solar_flux", "planet_ir"):
                checked = check.non_negative(name, value)
            else:
                checked = check.fraction(name, value, allow_zero="emissivity" not in name)
            object.__setattr__(self, name, check.single(name, checked))

    @property
    def sources(self) -> tuple[float, float, float]:
        """Solar flux, albedo and infrared, in the order that :mod:`coursekit.space.loads` takes."""
        return self.solar_flux, self.albedo, self.planet_ir


HOT = Case(1420, 0.30, 244, 0.55, 0.67, 0.01)
"""The slides' hot case, with Kapton at the end of its life."""
give_name("sizing.HOT", HOT)

COLD = Case(1360, 0.23, 218, 0.35, 0.75, 0.03)
"""The slides' cold case, with new Kapton. July's sunlight is 3 % weaker than this."""
give_name("sizing.COLD", COLD)


def blanket(case: Case, effective_emissivity: float | None = None) -> Coating:
    r"""The bare coating that would pass the same heat as multi-layer insulation [1]_.

    .. math::
        \alpha_b = \frac{\varepsilon^*}{\varepsilon + \varepsilon^*} \, \alpha, \qquad
        \varepsilon_b = \frac{\varepsilon^*}{\varepsilon + \varepsilon^*} \, \varepsilon

    The outer sheet stores no heat, so its temperature can be eliminated from the balance.

    Parameters
    ----------
    case : gives the outer sheet's absorptivity and emissivity.
    effective_emissivity : from the wall to the outer sheet; by default the case's.

    Examples
    --------
    >>> round(blanket(COLD).absorptivity, 4), round(blanket(COLD).emissivity, 4)
    (0.0135, 0.0288)
    """
    name = "effective_emissivity"
    given = case.mli_effective_emissivity if effective_emissivity is None else effective_emissivity
    through = check.single(name, check.fraction(name, given))
    share = through / (case.mli_emissivity + through)
    return Coating(
        N_("Multi-layer insulation"), share * case.mli_absorptivity, share * case.mli_emissivity
    )


def net_flux(
    temperature: ArrayLike,
    fluxes: Loads,
    absorptivity: ArrayLike,
    emissivity: ArrayLike,
    *,
    constants: Constants = MODERN,
) -> Values:
    r"""What a surface emits less what it absorbs, in W/m2; negative where it gains heat [1]_.

    .. math:: q = \varepsilon \sigma T^4 - \alpha (q_{sun} + q_{alb}) - \varepsilon q_{IR}

    Parameters
    ----------
    temperature : of the surface, K.
    fluxes : those that fall on it.
    absorptivity, emissivity : for sunlight and in the infrared, 0 to 1.

    Examples
    --------
    >>> round(net_flux(300, Loads(solar=300, albedo=40, infrared=70), 0.2, 0.9), 1)
    282.4
    """
    if not isinstance(fluxes, Loads):
        message = _("fluxes {value!r} is not a Loads: write Loads(solar, albedo, infrared)")
        raise ValueError(message.format(value=fluxes))
    for name, flux in vars(fluxes).items():
        check.non_negative(f"fluxes.{name}", flux)
    emitted = emissive_power(temperature, emissivity, constants=constants)
    return plain(emitted - fluxes.absorbed(absorptivity, emissivity))


def radiator_area(
    power: ArrayLike,
    temperature: ArrayLike,
    fluxes: Loads,
    absorptivity: ArrayLike,
    emissivity: ArrayLike,
    *,
    loss: ArrayLike = 0.0,
    constants: Constants = MODERN,
) -> Values:
    r"""The least radiator that holds the hot case at a temperature, in m2 [1]_.

    .. math::
        A_r = \frac{Q_{int} - Q_{loss}}
        {\varepsilon \sigma T^4 - \alpha (q_{sun} + q_{alb}) - \varepsilon q_{IR}}

    The slides print the last term with a plus sign. The area is 0 where the loss alone suffices.

    Parameters
    ----------
    power : heat released inside, W.
    temperature : the highest allowed, K.
    fluxes, absorptivity, emissivity : as in :func:`net_flux`, for the hot case.
    loss : heat that leaves by other ways, W; negative if it comes in.

    Examples
    --------
    >>> round(radiator_area(100, 300, Loads(solar=300, albedo=40, infrared=70), 0.2, 0.9), 3)
    0.354
    """
    surplus = check.non_negative("power", power) - check.number("loss", loss)
    net = net_flux(temperature, fluxes, absorptivity, emissivity, constants=constants)
    return plain(_area(surplus, net, temperature))


def heater_power(
    power: ArrayLike,
    temperature: ArrayLike,
    fluxes: Loads,
    absorptivity: ArrayLike,
    emissivity: ArrayLike,
    *,
    area: ArrayLike,
    loss: ArrayLike = 0.0,
    constants: Constants = MODERN,
) -> Values:
    r"""The mean heating that holds the cold case at a temperature, in W; 0 if none is needed [1]_.

    .. math::
        Q_h = Q_{loss} + A_r \left[ \varepsilon \sigma T^4 - \alpha (q_{sun} + q_{alb})
        - \varepsilon q_{IR} \right] - Q_{int}

    Parameters
    ----------
    power : heat released inside, W.
    temperature : the lowest allowed, K.
    fluxes, absorptivity, emissivity : as in :func:`net_flux`, for the cold case.
    area : of the radiator, m2.
    loss : heat that leaves by other ways, W; negative if it comes in.

    Examples
    --------
    >>> round(heater_power(20, 273.15, Loads(100, 10, 60), 0.1, 0.9, area=0.354), 1)
    57.6
    """
    net = net_flux(temperature, fluxes, absorptivity, emissivity, constants=constants)
    shed = check.number("loss", loss) + check.non_negative("area", area) * net
    return plain(np.maximum(shed - check.non_negative("power", power), 0))


@dataclass(frozen=True)
class Design(_Result):
    """A radiator and a heater. One that does not fit is sized as if its face were larger."""

    radiator_area: float = field(metadata=_quantity(N_("Radiator area"), "m²", ".3f"))
    fits: bool = field(metadata=_quantity(N_("Fits on its face")))
    unheated: float = field(metadata=_quantity(N_("Cold case without a heater"), "K", ".1f"))
    heater_power: float = field(metadata=_quantity(N_("Heater power"), "W", ".1f"))


@dataclass(frozen=True, kw_only=True)
class BlanketedCube:
    """A nadir-pointing cube at one temperature, insulated but for a radiator on one face [1]_.

    Each case is taken at its worst beta angle. Each face's blanket takes whichever of the two
    cases' effective emissivities is worse there, as the slides prescribe.

    Parameters
    ----------
    side : m.
    face : the radiator's, a key of :data:`coursekit.space.loads.FACES`.
    altitude : of the circular orbit, m.
    betas_deg : the beta angles that the mission meets.
    new_absorptivity, aged_absorptivity : the radiator's, at the beginning and the end of life.
    emissivity : the radiator's.
    hot_power, cold_power : heat released inside, mean over an orbit, W.
    hot, cold : the two cases.

    Examples
    --------
    >>> cube = BlanketedCube(
    ...     side=0.4, face="+z", altitude=500e3, betas_deg=[0, 30, 60], hot_power=20, cold_power=5,
    ...     new_absorptivity=0.12, aged_absorptivity=0.3, emissivity=0.9,
    ... )
    >>> design = cube.size(lowest=273.15, highest=288.15)
    >>> round(design.radiator_area, 3), round(design.heater_power, 1)
    (0.087, 20.7)
    >>> round(cube.hot_temperature(design.radiator_area), 2)
    288.15
    """

    side: float
    face: str
    altitude: float
    betas_deg: ArrayLike
    new_absorptivity: float
    aged_absorptivity: float
    emissivity: float
    hot_power: float
    cold_power: float
    hot: Case = HOT
    cold: Case = COLD
    constants: Constants = field(default=MODERN, repr=False)

    def __post_init__(self) -> None:
        one_of("face", self.face, FACES)
        checked = {
            "side": check.positive("side", self.side),
            "altitude": check.altitude("altitude", self.altitude),
            "new_absorptivity": check.fraction("new_absorptivity", self.new_absorptivity),
            "aged_absorptivity": check.fraction("aged_absorptivity", self.aged_absorptivity),
            "emissivity": check.fraction("emissivity", self.emissivity, allow_zero=False),
            "hot_power": check.non_negative("hot_power", self.hot_power),
            "cold_power": check.non_negative("cold_power", self.cold_power),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, check.single(name, value))
        message = _("{name} {value} m is larger than any satellite of this kind: centimetres?")
        check.doubt(self.side >= 10, "side", self.side, message)
        betas = check.angle_deg("betas_deg", self.betas_deg, -90, 90)
        if not betas.size:
            raise ValueError(_("betas_deg is empty: give at least one beta angle"))
        object.__setattr__(self, "betas_deg", tuple(betas.ravel().tolist()))

    def least_shed(self, area: ArrayLike, temperature: float) -> Values:
        """The net heat out in the hot case, W, for radiator areas in m2 and a temperature in K."""
        loss, window = self._paths(temperature, hot=True)
        return plain((loss + check.non_negative("area", area)[..., None] * window).min(axis=-1))

    def most_shed(self, area: ArrayLike, temperature: float) -> Values:
        """The net heat out in the cold case, W, for radiator areas in m2 and a temperature in K."""
        loss, window = self._paths(temperature, hot=False)
        return plain((loss + check.non_negative("area", area)[..., None] * window).max(axis=-1))

    def hot_temperature(self, area: float) -> float:
        """The hot case's temperature in K, with a radiator of this many m2."""
        one = check.single("area", check.non_negative("area", area))
        return _balance(lambda at: self.least_shed(one, at) - self.hot_power)

    def cold_temperature(self, area: float) -> float:
        """The cold case's temperature in K, with a radiator of this many m2 and no heater."""
        one = check.single("area", check.non_negative("area", area))
        return _balance(lambda at: self.most_shed(one, at) - self.cold_power)

    def size(self, lowest: float, highest: float) -> Design:
        """The least radiator and heater that keep the cube between two temperatures, in K."""
        low = check.single("lowest", check.temperature("lowest", lowest, allow_zero=False))
        high = check.single("highest", check.temperature("highest", highest, allow_zero=False))
        check.refuse(low > high, "lowest", low, _("{name} {value} is above highest: swapped?"))
        loss, window = self._paths(high, hot=True)
        # One radiator serves every beta: if any needs it, it must work at all of them.
        surplus = self.hot_power - loss
        _area(surplus.max(), window, high)
        area = float(_area(surplus, window, high).max())
        heater = max(self.most_shed(area, low) - self.cold_power, 0.0)
        return Design(area, area <= self.side**2, self.cold_temperature(area), heater)

    def _paths(self, temperature: float, *, hot: bool) -> tuple[Array, Array]:
        """At each beta, the watts that a whole blanket sheds, and what each m2 of radiator adds."""
        kelvin = check.single("temperature", check.temperature("temperature", temperature))
        case = self.hot if hot else self.cold
        betas = tuple(np.ravel(self.betas_deg))
        fluxes = _box_fluxes(self.altitude, betas, case.sources, self.constants)

        def net(absorptivity: float, emissivity: float) -> Values:
            return net_flux(kelvin, fluxes, absorptivity, emissivity, constants=self.constants)

        blankets = [blanket(case, each.mli_effective_emissivity) for each in (self.hot, self.cold)]
        worse = np.minimum if hot else np.maximum
        leak = worse(*(net(each.absorptivity, each.emissivity) for each in blankets))
        painted = net(self.aged_absorptivity if hot else self.new_absorptivity, self.emissivity)
        return self.side**2 * leak.sum(axis=-1), (painted - leak)[:, list(FACES).index(self.face)]


@lru_cache(maxsize=32)
def _box_fluxes(
    altitude: float,
    betas_deg: tuple[float, ...],
    sources: tuple[float, float, float],
    constants: Constants,
) -> Loads:
    """A row for each beta and a column for each face."""
    betas = np.reshape(betas_deg, (-1, 1))
    return orbit_average(altitude, betas, list(FACES.values()), *sources, constants=constants)


def _balance(net_loss: Callable[[float], Values]) -> float:
    """The temperature of no net loss. The loss is piecewise linear in T^4, so search in that."""
    return float(brentq(lambda fourth: net_loss(fourth**0.25), 0, 1e16, rtol=1e-12) ** 0.25)


def _area(surplus: Values, net: Values, temperature: ArrayLike) -> Array:
    message = _(
        "at {name} {value} K the radiator absorbs more than it emits, so no area is enough: "
        "Celsius? If not, choose a shadier face or a lower absorptivity"
    )
    check.refuse((surplus > 0) & (net <= 0), "temperature", temperature, message)
    return np.asarray(np.maximum(surplus, 0) / np.where(net > 0, net, 1))
