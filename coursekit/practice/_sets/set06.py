"""Exercises on a sphere's heat balance."""

from dataclasses import replace
from math import exp, pi

from scipy.integrate import solve_ivp

from coursekit._checks import Array
from coursekit.constants import MODERN, ZERO_CELSIUS
from coursekit.i18n import N_
from coursekit.practice import _slips as slip
from coursekit.practice._exercise import Exercise
from coursekit.practice._givens import Given, Givens
from coursekit.practice._parts import Design, Function, Number, Pick, Requirement
from coursekit.radiation.stefan_boltzmann import emissive_power, temperature_from_flux
from coursekit.radiation.view_factors import sphere_to_planet
from coursekit.thermal import sputnik

_ALPHA = Given(N_("Solar absorptivity"), "", 0.15, 0.35, 0.01)
_EPSILON = Given(N_("Infrared emissivity"), "", 0.03, 0.08, 0.01)
_PAINT = Given(N_("Infrared emissivity"), "", 0.7, 0.9, 0.01)
_RADIUS = Given(N_("Radius"), "m", 0.2, 0.5, 0.01)
_ALTITUDE = Given(N_("Altitude"), "km", 400, 900, 10)
_POWER = Given(N_("Internal heat"), "W", 5, 20, 1)


def _sphere(radius: float, alpha: float, epsilon: float, power: float = 0) -> sputnik.Sphere:
    return replace(
        sputnik.SPUTNIK, radius=radius, absorptivity=alpha, emissivity=epsilon, power=power
    )


def _balloon_power(g: Givens) -> float:
    return g.alpha * MODERN.solar_flux * pi * g.diameter**2 / 4


def _balloon_temperature(g: Givens, epsilon: float) -> float:
    return temperature_from_flux(g.alpha * MODERN.solar_flux / (4 * epsilon))


_BALLOON = Exercise(
    name="balloon",
    title=N_("A mirror the size of a house"),
    kind="calculation",
    points=2,
    givens={
        "diameter": Given(N_("Diameter"), "m", 20, 42, 1),
        "alpha": _ALPHA,
        "epsilon": _EPSILON,
    },
    parts=[
        Number(
            "balloon_power",
            "W",
            _balloon_power,
            within=(1e4, 1e6),
            slips={
                # The two slips multiply the power by the same factor.
                N_("Too large an area: the diameter for the radius, or 4πr² for πr²?"): (
                    lambda g: 4 * _balloon_power(g)
                ),
                N_("The lit half has an area of 2πr², but most of it is lit at a slant."): (
                    lambda g: 2 * _balloon_power(g)
                ),
                N_("All the sunlight is absorbed here, but a mirror reflects most of it."): (
                    lambda g: _balloon_power(g) / g.alpha
                ),
            },
        ),
        Number(
            "balloon_temperature",
            "K",
            lambda g: _balloon_temperature(g, g.epsilon),
            within=(320, 520),
            slips={
                slip.SAME_AREA: lambda g: _balloon_temperature(g, g.epsilon / 4),
                slip.ALPHA_FOR_EPSILON: lambda g: _balloon_temperature(g, g.alpha),
                slip.NO_EMISSIVITY: lambda g: _balloon_temperature(g, 1),
            },
        ),
    ],
    hints=[
        N_("Sunlight is a parallel beam. What is the area of the balloon's shadow?"),
        N_("At equilibrium the whole surface radiates what the shadow's area absorbs."),
        N_("Set αSπr² equal to ε·4πr²·σT⁴, and solve for T."),
    ],
)


def _heater(g: Givens, *, kelvin: float = ZERO_CELSIUS, earth: float = 1, km: float = 1e3) -> float:
    """`earth` scales the infrared absorbed, and the other two are the conversions."""
    share = (1 - (1 - (1 + g.altitude * km / MODERN.earth_radius) ** -2) ** 0.5) / 2
    net_flux = emissive_power(g.celsius + kelvin) - earth * MODERN.earth_infrared * share
    return g.epsilon * 4 * pi * g.radius**2 * net_flux - g.power


_NIGHT = Exercise(
    name="night",
    title=N_("Keeping warm at night"),
    kind="calculation",
    points=2,
    givens={
        "radius": _RADIUS,
        "altitude": _ALTITUDE,
        # Aged paint: with α/ε near 1/4, the slips of α for ε and πr² for 4πr² would look alike.
        "alpha": Given(N_("Solar absorptivity"), "", 0.32, 0.45, 0.01),
        "epsilon": _PAINT,
        "power": _POWER,
        "celsius": Given(N_("Temperature to hold"), "°C", 5, 20, 1),
    },
    parts=[
        Number(
            "night_heater",
            "W",
            _heater,
            within=(50, 1000),
            slips={
                slip.CELSIUS: lambda g: _heater(g, kelvin=0),
                slip.KILOMETRES: lambda g: _heater(g, km=1),
                slip.ALPHA_FOR_EPSILON: lambda g: _heater(g, earth=g.alpha / g.epsilon),
                N_("The Earth's infrared is missing. The Earth glows at night too."): (
                    lambda g: _heater(g, earth=0)
                ),
                N_("The Earth's infrared acts on πr² here. A view factor goes with all of 4πr²."): (
                    lambda g: _heater(g, earth=1 / 4)
                ),
                N_("The Earth's load is doubled, as in the lecture. Is there albedo at night?"): (
                    lambda g: _heater(g, earth=2)
                ),
                N_("The electronics already supply some of the heat."): (
                    lambda g: _heater(g) + g.power
                ),
            },
        )
    ],
    hints=[
        N_("Which of the four loads are left in eclipse?"),
        N_("The heater makes up the difference between what is radiated and those loads."),
        N_("Find F, with h in metres. Then Q = εAσT⁴ − εφ_E·FA − Q_int, with T in kelvin."),
    ],
)


def _mean(
    radius: float,
    alpha: float,
    epsilon: float,
    altitude: float,
    *,
    sun: float | None = None,
    albedo: float = 1,
    infrared: float = 1,
) -> float:
    """`sun` replaces the lit share of the orbit, and the other two scale their mean loads."""
    sphere = _sphere(radius, alpha, epsilon)
    mean = sputnik.mean_balance(sphere, altitude)
    solar = mean.solar if sun is None else sun * sputnik.orbit_balance(sphere, altitude).solar
    return solar + albedo * mean.albedo + infrared * mean.infrared


_MEAN = Exercise(
    name="mean",
    title=N_("The mean load, for any sphere"),
    kind="function",
    points=3,
    parts=[
        Function(
            "mean_heat",
            [_RADIUS, _ALPHA, _PAINT, Given(N_("Altitude"), "m", 300e3, 1500e3, 50e3)],
            _mean,
            edge_cases=[(0.3, 0.9, 0.05, 250e3)],
            slips={
                N_("The Sun shines all the way round here: the eclipse is missing."): (
                    lambda *args: _mean(*args, sun=1)
                ),
                N_("The shadow covers half the orbit here. Above the ground it covers less."): (
                    lambda *args: _mean(*args, sun=0.5)
                ),
                N_("The sunlight is multiplied by the share of the orbit spent in shadow."): (
                    lambda *args: _mean(*args, sun=1 - sputnik.shadow_entry_deg(args[3]) / 180)
                ),
                slip.ALPHA_FOR_EPSILON: lambda *args: _mean(*args, infrared=args[1] / args[2]),
                N_("The mean of the cosine is taken as 1/2 here. Integrate it to find out."): (
                    lambda *args: _mean(*args, albedo=pi / 2)
                ),
                N_("The albedo keeps its noon value all the way round here."): (
                    lambda *args: _mean(*args, albedo=pi)
                ),
                N_("The albedo is averaged over the day side only; the night counts too."): (
                    lambda *args: _mean(*args, albedo=2)
                ),
            },
        )
    ],
    hints=[
        N_("Average each of the three loads by itself. One of them is constant."),
        N_("The satellite is lit from −θs to θs, out of a full turn."),
        N_("The integral of cos θ over the day side is 2, and a full turn is 2π."),
    ],
)


def _noon(g: Givens, albedo: float = 1, infrared: float = 1) -> float:
    sphere = _sphere(g.radius, g.alpha, g.epsilon, g.power)
    noon = sputnik.orbit_balance(sphere, g.altitude * 1e3)
    total = noon.solar + albedo * noon.albedo + infrared * noon.infrared + noon.internal
    return temperature_from_flux(total / (sphere.area * g.epsilon))


_REVIEW = Exercise(
    name="review",
    title=N_("A colleague's hot case"),
    kind="fault",
    points=2,
    givens={
        "radius": _RADIUS,
        "altitude": _ALTITUDE,
        "alpha": _ALPHA,
        "epsilon": _EPSILON,
        "power": _POWER,
    },
    parts=[
        Pick(
            "review_step",
            3,
            {
                1: N_("This is the view factor of a sphere, with both lengths in metres."),
                2: N_("A parallel beam does meet πr², and sunlight is absorbed with α."),
                4: N_("It looks odd, but Kirchhoff's law does put ε in an absorbed infrared load."),
                5: N_("Every load is in the sum, and the whole surface radiates."),
            },
        ),
        Number(
            "review_temperature",
            "K",
            _noon,
            within=(350, 580),
            slips={
                slip.UNMENDED: lambda g: _noon(g, albedo=g.epsilon / g.alpha),
                slip.ALPHA_FOR_EPSILON: lambda g: _noon(g, infrared=g.alpha / g.epsilon),
            },
        ),
    ],
    hints=[
        N_("The geometry is right throughout. Look at the surface properties."),
        N_("For each load, ask at which wavelengths it arrives."),
    ],
)


def _emissivity(g: Givens, kelvin: float = ZERO_CELSIUS) -> float:
    start, end = g.start + kelvin, g.end + kelvin
    radiator = 4 * pi * g.radius**2 * MODERN.sigma
    return g.mass * g.specific_heat * (end**-3 - start**-3) / (3 * radiator * g.hours * 3600)


def _emissivity_at_steady_rate(g: Givens, celsius: float) -> float:
    watts = g.mass * g.specific_heat * (g.start - g.end) / (g.hours * 3600)
    return watts / (4 * pi * g.radius**2 * emissive_power(celsius + ZERO_CELSIUS))


_CHAMBER = Exercise(
    name="chamber",
    title=N_("Measuring an emissivity with a clock"),
    kind="calculation",
    points=3,
    givens={
        "radius": Given(N_("Radius"), "m", 0.1, 0.15, 0.01),
        "mass": Given(N_("Mass"), "kg", 0.8, 1.6, 0.1),
        "specific_heat": Given(N_("Specific heat"), "J/(kg K)", 900),
        "start": Given(N_("Temperature at the start"), "°C", 90, 120, 5),
        "end": Given(N_("Temperature at the end"), "°C", 10, 30, 1),
        "hours": Given(N_("Time taken"), "h", 2, 6, 0.1),
    },
    parts=[
        Number(
            "chamber_emissivity",
            "",
            _emissivity,
            within=(0.03, 0.15),
            slips={
                slip.CELSIUS: lambda g: _emissivity(g, kelvin=0),
                slip.DISC_RADIATES: lambda g: 4 * _emissivity(g),
                N_("The time seems to have stayed in hours."): lambda g: 3600 * _emissivity(g),
                N_("A factor was lost in integrating T⁻⁴."): lambda g: 3 * _emissivity(g),
                N_("The ball radiates at its starting rate throughout here, but it cools."): (
                    lambda g: _emissivity_at_steady_rate(g, g.start)
                ),
                N_("A fair estimate, from the middle temperature. An integral does better."): (
                    lambda g: _emissivity_at_steady_rate(g, (g.start + g.end) / 2)
                ),
            },
        )
    ],
    hints=[
        N_("With no heat coming in, the balance has two terms."),
        N_("The drop is too large for the time constant. Separate the variables instead."),
        N_("Integrate dT/T⁴ = −εAσ dt/(mc) from the start to the end."),
    ],
)


_DAWN_INFRARED = MODERN.earth_infrared * sphere_to_planet(500e3)  # W/m² arriving


def _dawn(
    start: float, capacity: float, epsilon: float, seconds: float, *, earth: float = 1
) -> float:
    arriving = earth * _DAWN_INFRARED
    path = solve_ivp(
        lambda _time, kelvin: epsilon * (arriving - MODERN.sigma * kelvin**4) / capacity,
        (0, seconds),
        [start],
        rtol=1e-6,
    )
    return float(path.y[0, -1])


def _dawn_by_euler(
    start: float, capacity: float, epsilon: float, seconds: float, *, step: float | None = None
) -> float:
    """With no `step`, the whole time is one step."""
    step = step or seconds
    kelvin = start
    for _index in range(round(seconds / step)):
        kelvin += epsilon * (_DAWN_INFRARED - MODERN.sigma * kelvin**4) * step / capacity
    return kelvin


def _dawn_linearised(start: float, capacity: float, epsilon: float, seconds: float) -> float:
    equilibrium = temperature_from_flux(_DAWN_INFRARED)
    tau = capacity / (4 * epsilon * MODERN.sigma * equilibrium**3)
    return equilibrium + (start - equilibrium) * exp(-seconds / tau)


_DAWN = Exercise(
    name="dawn",
    title=N_("How cold by dawn?"),
    kind="function",
    points=3,
    parts=[
        Function(
            "dawn_temperature",
            [
                Given(N_("Temperature"), "K", 280, 340, 5),
                Given(N_("Heat capacity"), "J/(m² K)", 2000, 12000, 500),
                _PAINT,
                Given(N_("Time"), "s", 1200, 2100, 60),
            ],
            _dawn,
            absolute=0.5,
            edge_cases=[(340, 1500, 0.9, 300)],  # too quick for the lesson's step, on every seed
            slips={
                N_("The Earth's infrared is missing. The Earth glows at night too."): (
                    lambda *args: _dawn(*args, earth=0)
                ),
                N_("The whole eclipse is one step here. The rate falls as the sphere cools."): (
                    _dawn_by_euler
                ),
                N_("Nearly: the time step is too long for the lightest sphere."): (
                    lambda *args: _dawn_by_euler(*args, step=20)
                ),
                N_("The exponential holds only near the equilibrium, and this is far from it."): (
                    _dawn_linearised
                ),
            },
        )
    ],
    hints=[
        N_("Divide the heat balance by the area A. Two terms are left on the right."),
        N_("Repeat Euler's step, as in the lesson, with steps of about a second."),
    ],
)


def _stripes(g: Givens, white: float, black: float) -> list[Requirement]:
    painted = Requirement(N_("Painted share of the surface"), white + black, "", highest=1)
    if not painted.met:
        return [painted]

    def celsius(white_alpha: float) -> Array:
        gold = 1 - white - black
        alpha = 0.25 * gold + white_alpha * white + 0.95 * black
        epsilon = 0.04 * gold + 0.90 * white + 0.85 * black
        sphere = replace(_sphere(g.radius, alpha, epsilon, g.power), mass=g.mass)
        return sputnik.periodic_state(sphere, g.altitude * 1e3).temperature - ZERO_CELSIUS

    return [
        painted,
        Requirement(N_("Coldest, with new paint"), celsius(0.12).min(), "°C", lowest=5),
        Requirement(N_("Hottest, with aged paint"), celsius(g.aged_alpha).max(), "°C", highest=35),
    ]


_STRIPES = Exercise(
    name="stripes",
    title=N_("Paint your own satellite"),
    kind="design",
    points=4,
    givens={
        "radius": Given(N_("Radius"), "m", 0.17, 0.2, 0.01),
        "mass": Given(N_("Mass"), "kg", 3.2, 5, 0.1),
        "altitude": _ALTITUDE,
        "power": Given(N_("Internal heat"), "W", 1, 4, 0.5),
        "aged_alpha": Given(N_("Absorptivity of aged white paint"), "", 0.25, 0.35, 0.01),
    },
    # Light enough for the swing to rule out black alone, and heavy enough for white to pass.
    sensible=lambda g: 105 <= g.mass / g.radius**2 <= 125,
    parts=[
        Design(
            {
                "stripes_white": Given(N_("Share painted white"), "", 0, 1),
                "stripes_black": Given(N_("Share painted black"), "", 0, 1),
            },
            _stripes,
        )
    ],
    hints=[
        N_("Get the mean temperature right first, with sputnik.mean_balance, and the swing after."),
        N_("The swing grows with the sunlight absorbed. Which paint cools while absorbing least?"),
        N_("Try one paint alone, and put the mean of the new and aged cases at 20 °C."),
    ],
)

EXERCISES = (_BALLOON, _NIGHT, _MEAN, _REVIEW, _CHAMBER, _DAWN, _STRIPES)
