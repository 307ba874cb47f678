"""The figures of lesson 08, part B: the signal, the noise and the margin."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Wedge

from coursekit._checks import Array
from coursekit.figures import Explorer, Picture, Slider
from coursekit.figures import _style as look
from coursekit.figures._style import arrow, legend_below, plot, sketch, styled
from coursekit.i18n import gettext as _
from coursekit.link import budget, voyager
from coursekit.link.geometry import Pass
from coursekit.link.voyager import VOYAGER_1

__all__ = ["frequency_explorer", "noise_explorer", "pass_explorer", "spreading", "waterfall"]

_BITS_SHOWN = 2000


@styled
def spreading() -> Picture:
    """A transmitter's power spread over a sphere, and gathered into a beam."""
    figure, panels = plot(3.3, columns=2)
    titles = [_("Isotropic antenna"), _("Dish")]
    fluxes = [r"$\dfrac{P_t}{4\pi d^2}$", r"$\dfrac{P_t\,G_t}{4\pi d^2}$"]
    for axes, title, flux in zip(panels, titles, fluxes, strict=True):
        sketch(axes, (-1.1, 1.9), (-1.05, 1.05))
        axes.set_title(title, x=1.1 / 3)
        axes.add_patch(Circle((0, 0), 1, fill=False, edgecolor=look.GREY, linestyle="--"))
        axes.plot(0, 0, "o", color=look.INK)
        axes.text(-0.1, 0, "$P_t$", ha="right", va="center", fontsize=12)
        axes.add_patch(Arc((0.85, 0), 0.4, 0.4, theta1=-45, theta2=45, linewidth=3))
        axes.text(1.1, -0.2, r"$\eta A$", va="center", fontsize=12)
        axes.text(1.1, 0.3, flux + " W/m²", va="center", fontsize=11)
    isotropic, dish = panels
    isotropic.add_patch(Circle((0, 0), 1, color=look.ORANGE, alpha=0.12, linewidth=0))
    for angle in np.radians(np.arange(0, 360, 30)):
        direction = np.array([np.cos(angle), np.sin(angle)])
        arrow(isotropic, 0.38 * direction, 0.95 * direction, look.ORANGE, 1.2)
    dish.add_patch(Wedge((0, 0), 1, -16, 16, color=look.ORANGE, alpha=0.75, linewidth=0))
    arrow(dish, (0, 0), (0, 1), width=1)
    dish.text(-0.06, 0.55, "$d$", ha="right", fontsize=12)
    return Picture(
        figure,
        _(
            "An isotropic antenna spreads its power over a whole sphere. A dish sends the same "
            "power into a narrow beam, so the receiving antenna catches more of it."
        ),
    )


@styled
def waterfall(steps_db: Mapping[str, float]) -> Picture:
    """A budget as a staircase: a power in dBW, then each gain (positive) or loss in dB."""
    figure, axes = plot(3.7)
    _staircase(axes, steps_db)(steps_db.values())
    axes.use_sticky_edges = False
    axes.margins(y=0.12)
    axes.autoscale(axis="y")
    return Picture(
        figure,
        _(
            "The level of the signal from transmitter to receiver. Each antenna raises it, and "
            "free space lowers it by far more than both together."
        ),
    )


@styled
def frequency_explorer() -> Explorer:
    """Voyager 1's downlink at any frequency, with the spacecraft's aim astray."""
    figure, (left, right) = plot(3.7, columns=2, width_ratios=[2.1, 1])
    show_steps = _staircase(left, ["$P_t$", "$G_t$", _("Pointing"), "$L$", "$G_r$"])
    left.set_ylim(-310, 110)
    angles_deg = np.linspace(-1, 1, 401)
    (beam,) = right.plot(angles_deg, np.zeros_like(angles_deg))
    (earth,) = right.plot([], [], "o", color=look.INK)
    tag = right.text(0, 0, _("Earth"))
    right.set(xlim=(-1, 1), ylim=(25, 68), xlabel=_("Angle off the axis (°)"))
    right.set_ylabel(_("Voyager's gain (dBi)"))

    def update(frequency_ghz: float, error_deg: float, diameter: float) -> None:
        frequency, dish = frequency_ghz * 1e9, voyager.SPACECRAFT_DIAMETER
        gain = budget.dish_gain_db(dish, frequency, voyager.SPACECRAFT_EFFICIENCY)
        width_deg = budget.beam_width_deg(dish, frequency)
        pointing = budget.pointing_loss_db(error_deg, width_deg)
        steps = [
            budget.to_db(VOYAGER_1.transmit_power),
            gain,
            -pointing,
            -budget.free_space_loss_db(VOYAGER_1.distance, frequency),
            budget.dish_gain_db(diameter, frequency, voyager.GROUND_EFFICIENCY),
        ]
        show_steps(steps)
        # The parabola describes the main lobe only.
        lobe = gain - budget.pointing_loss_db(angles_deg, width_deg)
        beam.set_ydata(np.where(abs(angles_deg) <= width_deg, lobe, np.nan))
        earth.set_data([error_deg], [gain - pointing])
        tag.set_position((error_deg + 0.07, gain - pointing + 1))
        right.set_title(_("Beam width {width:.2f}°").format(width=width_deg))

    return Explorer(
        figure,
        _(
            "Left: Voyager's budget as a staircase. Right: the main lobe of its beam, which grows "
            "taller and narrower with frequency, and the Earth's place in it."
        ),
        update,
        {
            "frequency_ghz": Slider(_("Frequency (GHz)"), 2, 32, value=8.4, step=0.1),
            "error_deg": Slider(_("Voyager's pointing error (°)"), 0, 0.15, value=0, step=0.01),
            "diameter": Slider(_("Ground dish (m)"), 10, 70, value=70, step=1),
        },
    )


@styled
def noise_explorer() -> Explorer:
    """Bits as a BPSK receiver measures them, and the share that it misreads."""
    figure, (left, right) = plot(3.7, columns=2, width_ratios=[1.2, 1])
    random = np.random.default_rng(3)  # a sample with a typical number of errors
    sent, noise = random.choice([-1, 1], _BITS_SHOWN), random.normal(size=_BITS_SHOWN)
    (correct,) = left.plot([], [], ".", color=look.BLUE, markersize=2.5, label=_("Read correctly"))
    (misread,) = left.plot([], [], "x", color=look.RED, markersize=6, label=_("Misread"))
    left.axhline(0, color=look.INK, linewidth=1)
    left.set(xlim=(0, _BITS_SHOWN), ylim=(-3.6, 3.6))
    left.set(xlabel=_("Number of the bit"), ylabel=_("Measured value (sent: ±1)"))
    (curve,) = right.semilogy([], [], color=look.GREY)
    (point,) = right.plot([], [], "o", color=look.INK)
    right.set(xlim=(-0.4, 12.4), ylim=(3e-9, 0.5), xlabel="$E_b/N_0$ (dB)")
    right.set_ylabel(_("Bit error rate"))
    legend_below(figure)

    def update(ebn0_db: float) -> None:
        measured = sent + noise / np.sqrt(2 * budget.from_db(ebn0_db))
        wrong = measured * sent < 0
        correct.set_data(np.flatnonzero(~wrong), measured[~wrong])
        misread.set_data(np.flatnonzero(wrong), measured[wrong])
        left.set_title(_("Errors in this sample: {count}").format(count=wrong.sum()))
        # The curve stops at the slider, so that it does not answer the lesson's prediction.
        levels_db = np.linspace(ebn0_db, 12, 61)
        curve.set_data(levels_db, budget.bit_error_rate(levels_db))
        rate = budget.bit_error_rate(ebn0_db)
        point.set_data([ebn0_db], [rate])
        bits = f"{float(f'{1 / rate:.2g}'):,.0f}".replace(",", " ")
        right.set_title(_("One bit in {bits}").format(bits=bits))

    return Explorer(
        figure,
        _(
            "Left: the measured bits form two clouds, and those that cross zero are misread. "
            "Right: the bit error rate falls ever more steeply as Eb/N0 rises. "
            "Move the slider left to draw the rest of the curve."
        ),
        update,
        {"ebn0_db": Slider("Eb/N0 (dB)", 0, 12, value=9.6, step=0.1)},
    )


@styled
def pass_explorer(
    downlink: Callable[[float, float, float, float], tuple[Pass, Array]], reserve_db: float
) -> Explorer:
    """The data that one pass brings down while the margin is at least `reserve_db`.

    `downlink` takes the bit rate (bit/s), the power (W), the ground dish's diameter (m) and the
    highest elevation (degrees), and returns the pass and the margin along it (dB).
    """
    figure, (left, right) = plot(3.6, columns=2, width_ratios=[1, 1.3])
    (distance,) = left.plot([], [], color=look.INK)
    left.set(ylim=(0, 2000), ylabel=_("Slant range (km)"))
    (idle,) = right.plot([], [], color=look.GREY, linewidth=1.2, label=_("Too weak"))
    (sending,) = right.plot([], [], color=look.GREEN, linewidth=3.5, label=_("Sending data"))
    right.axhline(reserve_db, color=look.INK, linestyle="--", linewidth=1.2, label=_("Reserve"))
    right.set(ylim=(-20, 25), ylabel=_("Link margin (dB)"))
    for axes in (left, right):
        axes.set(xlim=(-4, 4), xlabel=_("Time from the top of the pass (min)"))
    legend_below(figure)

    def update(rate_mbit: float, power: float, diameter: float, top_deg: float) -> None:
        contact, margin_db = downlink(rate_mbit * 1e6, power, diameter, top_deg)
        minutes = (contact.time - contact.duration / 2) / 60
        usable = margin_db >= reserve_db
        distance.set_data(minutes, contact.slant_range / 1e3)
        idle.set_data(minutes, margin_db)
        sending.set_data(minutes[usable], margin_db[usable])
        seconds = usable.mean() * contact.duration
        left.set_title(_("In view for {:.1f} min").format(contact.duration / 60))
        title = _("{data:.0f} MB in {minutes:.1f} min")
        right.set_title(title.format(data=rate_mbit * seconds / 8, minutes=seconds / 60))

    return Explorer(
        figure,
        _(
            "Left: the slant range falls and rises during a pass. Right: the margin does the "
            "opposite, and data flow only while it is above the dashed line."
        ),
        update,
        {
            "rate_mbit": Slider(_("Bit rate (Mbit/s)"), 0.1, 10, value=0.3, step=0.05),
            "power": Slider(_("Transmitter power (W)"), 0.5, 2, value=1, step=0.1),
            "diameter": Slider(_("Ground dish (m)"), 0.8, 1.5, value=1.2, step=0.1),
            "top_deg": Slider(_("Highest elevation (°)"), 15, 90, value=40, step=1),
        },
    )


def _staircase(axes: Axes, names: Iterable[str]) -> Callable[[Iterable[float]], None]:
    """Draw a bar for each step and one for their sum, and return the function that sets them."""
    columns = [*names, "$C$"]
    bars = axes.bar(columns, 0, width=0.7)
    labels = [axes.text(place, 0, "", ha="center") for place in range(len(columns))]
    (landings,) = axes.plot([], [], color=look.INK, linewidth=0.8)
    axes.set_ylabel(_("Signal level (dBW)"))
    axes.xaxis.grid(False)

    def show(steps_db: Iterable[float]) -> None:
        steps = list(steps_db)
        levels = np.cumsum(steps)
        starts, ends = [0, *levels[:-1], 0], [*levels, levels[-1]]
        for bar, label, start, end in zip(bars, labels, starts, ends, strict=True):
            colour = look.GREEN if end > start else look.RED
            bar.set(y=start, height=end - start, facecolor=colour)
            text = f"{end - start:+z.1f}".replace("-", "−")
            label.set(y=max(start, end) + 3, va="bottom", text=text)
        for bar in (bars[0], bars[-1]):  # these two are powers, not ratios
            bar.set_facecolor(look.BLUE)
        x = np.arange(len(steps))[:, None] + [-0.35, 1.35, np.nan]
        landings.set_data(x.ravel(), np.repeat(levels, 3))
        axes.relim()
        axes.set_title(_("Received: {level:.1f} dBW").format(level=levels[-1]).replace("-", "−"))

    axes.set_xlim(-0.6, len(columns) - 0.4)
    return show
