"""The link budget: from a transmitter's watts to the margin at the receiver.

Each step is a function of its own, and :func:`evaluate` takes a whole :class:`Link` through
all of them. Gains are added and losses subtracted, so a loss is a positive number of decibels.
Levels of power are in dBW: add 30 for dBm.

References
----------
.. [1] V. Lappas, M802 Fundamentals of Satellite Systems & Subsystems, lecture 11, 2023.
.. [2] G. Maral and M. Bousquet, Satellite Communications Systems.
.. [3] J. G. Proakis and M. Salehi, Digital Communications.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from coursekit import _checks as check
from coursekit._checks import Values, plain
from coursekit.constants import MODERN, Constants
from coursekit.i18n import N_
from coursekit.link import _radio_checks as radio
from coursekit.link._antennas import (
    beam_width_deg,
    dish_area,
    dish_gain_db,
    free_space_loss_db,
    pointing_loss_db,
    wavelength,
)
from coursekit.link._decibels import from_db, to_db
from coursekit.link._noise import (
    bit_error_rate,
    ebn0_db,
    g_over_t_db,
    noise_density,
    noise_power,
    required_ebn0_db,
)
from coursekit.tables import _quantity, _Result

__all__ = [
    "Budget",
    "Link",
    "beam_width_deg",
    "bit_error_rate",
    "dish_area",
    "dish_gain_db",
    "ebn0_db",
    "evaluate",
    "free_space_loss_db",
    "from_db",
    "g_over_t_db",
    "noise_density",
    "noise_power",
    "pointing_loss_db",
    "required_ebn0_db",
    "to_db",
    "wavelength",
]


def _level(label: str, unit: str = "dB") -> dict[str, str]:
    return _quantity(label, unit, ".2f")


@dataclass(frozen=True, kw_only=True)
class Link(_Result):
    r"""One direction of a radio link: the inputs of its budget [2]_.

    .. math:: C = \frac{P \, G_t \, G_r}{L_{line} \, L_{space} \, L_{point} \, L_{air} \, L_{pol}}

    Vary it with :func:`dataclasses.replace`; any field may be an array. The gains are given
    numbers: if you change the frequency of a dish, work out its :func:`dish_gain_db` again.

    Parameters
    ----------
    frequency : Hz.
    distance : m.
    transmit_power : radio power out of the amplifier, W.
    transmit_gain_db, receive_gain_db : of the two antennas, dBi.
    noise_temperature : of the whole receiving system, at the antenna's terminals, K.
    bit_rate : of the information, before any coding, bit/s.
    required_ebn0_db : what the modulation and code need, dB. The default is that of uncoded
        BPSK with one error in 100,000 bits.
    line_loss_db : between the amplifier and its antenna, dB.
    pointing_loss_db : of both antennas together, dB.
    atmosphere_loss_db : in air, cloud and rain, dB.
    polarisation_loss_db : from a mismatch between the antennas, dB.
    implementation_loss_db : signal that arrives but does not help to decide the bits, such as
        a residual carrier or what a real demodulator wastes, dB.

    Examples
    --------
    >>> from dataclasses import replace
    >>> cubesat = Link(
    ...     frequency=437e6, distance=1700e3, transmit_power=1, transmit_gain_db=0,
    ...     receive_gain_db=14, noise_temperature=500, bit_rate=9600, polarisation_loss_db=3,
    ... )
    >>> evaluate(replace(cubesat, distance=[1700e3, 500e3])).margin_db.round(1).tolist()
    [13.3, 23.9]
    """

    frequency: Values = field(metadata=_quantity(N_("Frequency"), "Hz"))
    distance: Values = field(metadata=_quantity(N_("Distance"), "m"))
    transmit_power: Values = field(metadata=_quantity(N_("Transmitter power"), "W"))
    transmit_gain_db: Values = field(metadata=_level(N_("Transmitting antenna's gain"), "dBi"))
    receive_gain_db: Values = field(metadata=_level(N_("Receiving antenna's gain"), "dBi"))
    noise_temperature: Values = field(metadata=_quantity(N_("Noise temperature"), "K"))
    bit_rate: Values = field(metadata=_quantity(N_("Bit rate"), "bit/s"))
    required_ebn0_db: Values = field(default=9.6, metadata=_level(N_("Required Eb/N0")))
    line_loss_db: Values = field(default=0.0, metadata=_level(N_("Line loss")))
    pointing_loss_db: Values = field(default=0.0, metadata=_level(N_("Pointing loss")))
    atmosphere_loss_db: Values = field(default=0.0, metadata=_level(N_("Atmospheric loss")))
    polarisation_loss_db: Values = field(default=0.0, metadata=_level(N_("Polarisation loss")))
    implementation_loss_db: Values = field(default=0.0, metadata=_level(N_("Implementation loss")))

    def __post_init__(self) -> None:
        checks = {
            "frequency": radio.frequency,
            "distance": radio.distance,
            "transmit_power": radio.power,
            "transmit_gain_db": radio.gain_db,
            "receive_gain_db": radio.gain_db,
            "noise_temperature": radio.noise_temperature,
            "bit_rate": check.positive,
            "required_ebn0_db": check.number,
            "line_loss_db": radio.loss_db,
            "pointing_loss_db": radio.loss_db,
            "atmosphere_loss_db": radio.loss_db,
            "polarisation_loss_db": radio.loss_db,
            "implementation_loss_db": radio.loss_db,
        }
        for name, checked in checks.items():
            object.__setattr__(self, name, plain(checked(name, getattr(self, name)).copy()))


@dataclass(frozen=True, kw_only=True)
class Budget(_Result):
    """A link's budget, line by line.

    ``other_losses_db`` sums pointing, atmosphere and polarisation. ``ebn0_db`` is what remains
    after the implementation loss. ``highest_bit_rate`` leaves a margin of zero: halve it to
    keep 3 dB.
    """

    eirp_db: Values = field(metadata=_level(N_("Equivalent isotropic power, EIRP"), "dBW"))
    free_space_loss_db: Values = field(metadata=_level(N_("Free-space loss")))
    other_losses_db: Values = field(metadata=_level(N_("Other losses on the way")))
    receive_gain_db: Values = field(metadata=_level(N_("Receiving antenna's gain"), "dBi"))
    received_power_db: Values = field(metadata=_level(N_("Received power"), "dBW"))
    received_power: Values = field(metadata=_quantity(N_("Received power"), "W", ".3g"))
    g_over_t_db: Values = field(metadata=_level(N_("Figure of merit, G/T"), "dB/K"))
    noise_density_db: Values = field(metadata=_level(N_("Noise density, N0"), "dBW/Hz"))
    cn0_db: Values = field(metadata=_level(N_("Signal over noise density, C/N0"), "dB-Hz"))
    ebn0_db: Values = field(metadata=_level(N_("Bit energy over noise density, Eb/N0")))
    margin_db: Values = field(metadata=_level(N_("Link margin")))
    highest_bit_rate: Values = field(metadata=_quantity(N_("Highest bit rate"), "bit/s"))


def evaluate(link: Link, *, constants: Constants = MODERN) -> Budget:
    r"""Work out a link's budget [2]_. In decibels:

    .. math::
        \text{EIRP} &= P - L_{line} + G_t \\
        C &= \text{EIRP} - L_{space} - L_{other} + G_r \\
        E_b/N_0 &= C - 10 \log_{10}(k T) - 10 \log_{10} R_b - L_{impl} \\
        M &= E_b/N_0 - (E_b/N_0)_{required}

    The link closes where the margin M is positive.

    Parameters
    ----------
    link : the inputs. If any is an array, every line of the budget is one too.

    Examples
    --------
    >>> from coursekit.link.voyager import VOYAGER_2
    >>> result = evaluate(VOYAGER_2)
    >>> round(result.received_power_db + 30, 1), round(result.cn0_db, 1)
    (-145.5, 39.9)
    """
    eirp = to_db(link.transmit_power) - link.line_loss_db + link.transmit_gain_db
    space = free_space_loss_db(link.distance, link.frequency, constants=constants)
    other = link.pointing_loss_db + link.atmosphere_loss_db + link.polarisation_loss_db
    received = eirp - space - other + link.receive_gain_db
    noise = to_db(noise_density(link.noise_temperature, constants=constants))
    ebn0 = received - noise - to_db(link.bit_rate) - link.implementation_loss_db
    margin = ebn0 - link.required_ebn0_db
    lines = {
        "eirp_db": eirp,
        "free_space_loss_db": space,
        "other_losses_db": other,
        "receive_gain_db": link.receive_gain_db,
        "received_power_db": received,
        "received_power": from_db(received),
        "g_over_t_db": g_over_t_db(link.receive_gain_db, link.noise_temperature),
        "noise_density_db": noise,
        "cn0_db": received - noise,
        "ebn0_db": ebn0,
        "margin_db": margin,
        "highest_bit_rate": link.bit_rate * from_db(margin),
    }
    # The margin depends on every input, so its shape is that of them all.
    return Budget(**{name: plain(np.full(np.shape(margin), x)) for name, x in lines.items()})
