from io import BytesIO

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from coursekit.figures import Choice, Explorer, Slider, sputnik


def line_explorer(slow=False):
    figure = Figure(figsize=(3, 2))
    axes = figure.subplots()
    (line,) = axes.plot([0, 1], [0, 1])

    def update(slope, top):
        if slope == 0.3:
            raise ArithmeticError("no such slope")
        line.set_ydata([0, slope])
        axes.set_ylim(0, top)

    controls = {
        "slope": Slider("Slope", 0, 1, value=0.5, step=0.1),
        "top": Choice("Top", {1: "one", 2: "two"}, value=1),
    }
    return Explorer(figure, "A line.", update, controls, slow=slow)


def shown(explorer):
    explorer._bundle()
    return explorer._view


def test_the_bundle_has_a_live_view_a_still_picture_and_fixed_text():
    bundle = line_explorer()._bundle()
    assert bundle.pop("image/png").startswith(b"\x89PNG")
    assert bundle.pop("text/plain") == "<Explorer>"
    assert list(bundle) == ["application/vnd.jupyter.widget-view+json"]


def test_a_slider_redraws_the_line_and_new_limits_redraw_everything():
    explorer = line_explorer()
    view, drawings = shown(explorer), []
    explorer.figure.canvas.mpl_connect("draw_event", drawings.append)
    before = bytes(view.image.value)
    view.inputs["slope"].value = 0.9
    assert bytes(view.image.value) != before and drawings == []
    view.inputs["top"].value = 2
    assert len(drawings) == 1


def test_a_quick_redraw_equals_a_full_one():
    explorer = line_explorer()
    shown(explorer)
    quick = np.asarray(explorer.set(slope=0.1).set(slope=0.8)._pixels())
    explorer.figure.canvas.draw()
    # They differ only where the line crosses the frame.
    assert np.mean((quick != np.asarray(explorer._pixels())).any(axis=2)) < 0.001


def test_two_explorers_share_nothing():
    first, second = sputnik.coating_explorer(), sputnik.coating_explorer()
    before = second.png()
    shown(first).inputs["power"].value = 80
    assert first.png() != before == second.png()


def test_code_moves_the_sliders_too():
    explorer = line_explorer()
    view = shown(explorer)
    explorer.set(slope=0.2, top=2)
    assert (view.inputs["slope"].value, view.inputs["top"].value) == (0.2, 2)


def test_an_error_in_a_redraw_is_shown_and_then_cleared():
    view = shown(line_explorer())
    with pytest.raises(ArithmeticError):
        view.inputs["slope"].value = 0.3
    assert "no such slope" in view.error.value and view.error.layout.display is None
    view.inputs["slope"].value = 0.4
    assert view.error.layout.display == "none"


def test_an_errors_text_stays_text():
    def update(slope):
        if slope:
            raise ValueError("<b>steep</b>")

    controls = {"slope": Slider("Slope", 0, 1, value=0, step=1)}
    view = shown(Explorer(Figure((1, 1)), "Nothing.", update, controls))
    with pytest.raises(ValueError):
        view.inputs["slope"].value = 1
    assert "&lt;b&gt;steep" in view.error.value


def test_a_slow_explorer_waits_for_the_release():
    assert shown(line_explorer()).inputs["slope"].continuous_update
    assert not shown(line_explorer(slow=True)).inputs["slope"].continuous_update


@pytest.mark.parametrize(
    ("values", "message"),
    [({"slope": 2}, "off its slider"), ({"top": 3}, "not one of 1, 2"), ({"x": 1}, "slope, top")],
)
def test_a_bad_setting_is_refused_with_the_choices(values, message):
    with pytest.raises(ValueError, match=message):
        line_explorer().set(**values)


def test_a_students_own_plots_keep_their_style():
    with matplotlib.rc_context({"lines.linewidth": 7}):
        sputnik.heat_flows().png()
        assert matplotlib.rcParams["lines.linewidth"] == 7


def test_a_logarithmic_slider_has_a_step_where_it_starts():
    slider = Slider("Altitude (km)", 200, 36000, value=408, step=0.01, log=True)
    widget = slider._widget(408, continuous=True)
    steps = (np.log10(408) - widget.min) / widget.step
    assert steps == pytest.approx(31)


@pytest.mark.parametrize("start", [None, 0.03])
def test_a_menu_shows_an_option_whose_value_is_none(start):
    seen, options = [], {0.03: "Wrapped", None: "Bare"}
    controls = {"wrap": Choice("Wrapping", options, value=start)}
    explorer = Explorer(Figure((1, 1)), "Nothing.", lambda wrap: seen.append(wrap), controls)
    menu = shown(explorer).inputs["wrap"]
    assert menu.get_state()["index"] == list(options).index(start)
    for index in (0, 1, 0, 1):
        menu.set_state({"index": index})  # as the browser does
        assert menu.index == index
        assert seen[-1] == explorer.values["wrap"] == list(options)[index]
    for value in options:
        explorer.set(wrap=value)
        assert menu.label == options[value]


@pytest.mark.parametrize("size", [(3, 2), (1.01, 0.37)])
def test_a_frame_is_a_sound_png_of_exactly_the_canvas(size):
    figure = Figure(size)
    figure.subplots().imshow(np.random.default_rng(0).random((20, 30, 3)))
    explorer = Explorer(figure, "Noise.", lambda: None, {})
    frame = explorer._frame()
    Image.open(BytesIO(frame)).verify()  # the checksums
    assert np.array_equal(
        Image.open(BytesIO(frame)), np.asarray(figure.canvas.buffer_rgba())[..., :3]
    )
