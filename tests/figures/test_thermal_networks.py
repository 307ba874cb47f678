"""The design explorer solves coarsely, to be quick. Its picture must not show that."""

import numpy as np
import pytest

from coursekit.constants import ZERO_CELSIUS
from coursekit.figures.thermal_networks import design_explorer
from coursekit.thermal import hardware
from coursekit.thermal.box import Box
from coursekit.thermal.sizing import COLD, HOT

CASES = {"cold": (COLD, 63), "hot": (HOT, 0)}


def satellite(case, beta, heater, wrap, washers):
    blankets = {"+y": 0.7, "-y": 0.7}
    box = Box(600e3, beta, 0.4, 0.77, 0.8, insulated=blankets, case=case, thickness=3e-3)
    box.add_node("battery", capacity=2700, power=0.5)
    box.conduct("battery", "-z", washers)
    box.radiate("battery", list(box.areas), (wrap or 0.85) * 0.1 / 6)
    if heater:
        hardware.heater(box, "battery", heater, 290, 291)
    return box


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(
    ("heater", "wrap", "washers"), [(0, 0, 0.4), (0, 0.03, 0.02), (12, 0, 0.1)]
)
def test_the_design_explorers_curves_lie_within_a_pixel_of_a_fine_solve(
    case, heater, wrap, washers
):
    design = {"heater": heater, "wrap": wrap, "washers": washers}
    explorer = design_explorer(satellite, CASES, {"battery": (288, 303)}, start=case).set(**design)
    (axes,) = explorer.figure.axes
    pixel = np.ptp(axes.get_ylim()) / axes.bbox.height
    wall, part = (line.get_ydata() + ZERO_CELSIUS for line in axes.lines)
    fine = satellite(*CASES[case], **design).orbit(tolerance=0.02)
    assert wall == pytest.approx(fine["-z"], abs=pixel)
    if heater:  # a thermostat's phase is arbitrary, but its swing is not
        swing = fine.lowest["battery"], fine.highest["battery"]
        assert (part.min(), part.max()) == pytest.approx(swing, abs=pixel)
    else:
        assert part == pytest.approx(fine["battery"], abs=pixel)
