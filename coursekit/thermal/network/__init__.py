r"""Thermal networks: nodes that store heat, and links that carry it.

Each node obeys [1]_

.. math::
    C_i \frac{dT_i}{dt} = Q_i(t) + \sum_j G_{ij} (T_j - T_i)
        + \sigma \sum_j R_{ij} (T_j^4 - T_i^4) + \sum_j (\dot m c)_{ji} (T_j - T_i)

A box of electronics bolted to a radiator, switched on at 20 °C:

>>> n = Network()
>>> n.add_node("box", capacity=900, temperature=293.15, power=30)
>>> n.add_node("radiator", capacity=300, temperature=293.15)
>>> n.add_boundary("space", temperature=3)
>>> n.conduct("box", "radiator", 2)
>>> n.radiate("radiator", "space", 0.08)
>>> round(n.steady()["box"], 1)
300.2
>>> n.transient([0, 600, 3600])["box"].round().tolist()
[293.0, 297.0, 299.0]

:mod:`coursekit.thermal.hardware` adds insulation, heaters and the like,
:mod:`coursekit.thermal.box` makes a satellite in orbit, and :mod:`coursekit.figures.network`
draws networks and their results.

References
----------
.. [1] "Thermal design", lecture slides in Persian: the nodal equation.
.. [2] Anvari, Shahriyari and Farhani, "Determination of Deployment Angle for the Optimum
   Operation of Solar Panels Used in a LEO Satellite", equations 1 to 4.
"""

from coursekit.thermal.network._accounts import EnergyBalance, HeaterUse
from coursekit.thermal.network._network import Network
from coursekit.thermal.network._parts import ConvergenceError
from coursekit.thermal.network._results import History, Steady
from coursekit.thermal.network._schedule import Schedule, pulse

__all__ = [
    "ConvergenceError",
    "EnergyBalance",
    "HeaterUse",
    "History",
    "Network",
    "Schedule",
    "Steady",
    "pulse",
]
