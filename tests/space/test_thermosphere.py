import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from coursekit.space import _msis, thermosphere
from coursekit.space.thermosphere import HIGH, LOW, MODERATE

# The U.S. Standard Atmosphere 1976, at second hand.
ALTITUDES = np.array([100, 150, 200, 300, 400, 500]) * 1e3
STANDARD = np.array([5.604e-7, 2.076e-9, 2.541e-10, 1.916e-11, 2.803e-12, 5.215e-13])
activities = st.tuples(st.floats(65, 250), st.floats(0, 100))


@pytest.fixture
def pymsis():
    return pytest.importorskip("pymsis", reason="pymsis has no build for this machine")


def test_the_table_is_within_half_a_per_cent_of_the_model_everywhere(pymsis):
    random = np.random.default_rng(1)
    km = np.append(np.exp(random.uniform(np.log(80), np.log(1000), 5000)), [80, 1000])
    where = km, random.uniform(50, 400, km.size), random.uniform(0, 400, km.size)
    errors = abs(_msis._from_table(*where) / _msis._from_model(*where) - 1)
    assert errors.max() < 5e-3 and np.median(errors) < 1e-4


def test_density_is_near_the_standard_atmosphere_at_its_temperature():
    # These indices give its exosphere of 1000 K. The models are 25 years of data apart.
    assert thermosphere.density(ALTITUDES, 140, 4) / STANDARD == pytest.approx(1, abs=0.3)


def test_low_and_high_activity_bracket_the_standard_atmosphere_from_150_km():
    low, high = (thermosphere.density(ALTITUDES[1:], *level) for level in (LOW, HIGH))
    assert np.all((low < STANDARD[1:]) & (STANDARD[1:] < high))


@pytest.mark.parametrize("level", [LOW, MODERATE, HIGH])
def test_density_is_near_the_full_models_mean_over_the_globe_and_the_year(
    level, monkeypatch, pymsis
):
    monkeypatch.setattr(pymsis.msis, "_MSIS_PARAMETER_PATH", "./")  # the real one may be Greek
    dates = np.arange("2021-01-15", "2022-01-01", 30, dtype="datetime64[D]")
    equal_areas = np.degrees(np.arcsin((np.arange(12) + 0.5) / 6 - 1))
    radio, index = np.full(12, level.f107), np.full((12, 7), level.ap)
    full = pymsis.calculate(
        dates, np.arange(0, 360, 45), equal_areas, ALTITUDES / 1e3, radio, radio, index, version=0
    )
    mean = full[..., 0].mean(axis=(0, 1, 2))
    assert thermosphere.density(ALTITUDES, *level) / mean == pytest.approx(1, abs=0.15)


def test_no_index_is_looked_up(monkeypatch, pymsis):
    def look_up(*args, **kwargs):
        raise AssertionError("pymsis would download")

    monkeypatch.setattr(pymsis.msis, "get_f107_ap", look_up)
    assert thermosphere.density(400e3) > 0


def test_importing_does_not_load_pymsis():
    script = "import sys, coursekit.space.launch; sys.exit('pymsis' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@given(activities)
def test_density_falls_with_altitude(level):
    assert np.all(np.diff(thermosphere.density(np.linspace(80e3, 1000e3, 200), *level)) < 0)


def test_arrays_give_what_scalars_do():
    table = thermosphere.density(ALTITUDES[:, None], [65, 250], [0, 45])
    singly = [[thermosphere.density(h, *level) for level in (LOW, HIGH)] for h in ALTITUDES]
    assert table == pytest.approx(np.array(singly), rel=1e-5, abs=0)
    assert type(singly[0][0]) is float
    assert thermosphere.density([]).shape == (0,)


def test_heating_is_the_power_of_the_drag_on_a_plate_that_stops_the_air_halved():
    rho, speed = thermosphere.density(200e3), 7784.26  # circular at 200 km
    drag = rho * speed**2
    assert thermosphere.heating(200e3) == pytest.approx(drag * speed / 2, rel=1e-5)
    doubled = thermosphere.heating(200e3, speed=2 * speed, accommodation=0.5)
    assert doubled == pytest.approx(2 * drag * speed)


@given(st.floats(90e3, 900e3), activities, st.floats(0.1, 1), st.none() | st.floats(2e3, 11e3))
def test_altitude_for_heating_undoes_heating(altitude, level, accommodation, speed):
    options = {"speed": speed, "accommodation": accommodation}
    flux = thermosphere.heating(altitude, *level, **options)
    found = thermosphere.altitude_for_heating(flux, *level, **options)
    assert found == pytest.approx(altitude, abs=20)


def test_altitude_for_heating_broadcasts():
    found = thermosphere.altitude_for_heating([[1361], [10]], [65, 140, 250])
    assert found.shape == (2, 3) and np.all(found[0] < found[1])


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (thermosphere.density, [400], "altitude 400 m .*kilometres"),
        (thermosphere.density, [400e3, 140e-22], "f107 .*solar flux units"),
        (thermosphere.density, [400e3, None], "f107 None"),
        (thermosphere.density, [400e3, 140, None], "ap None"),
        (thermosphere.density, [400e3, 140, 401], "ap 401"),
        (thermosphere.altitude_for_heating, [1e9], "flux 1e.09 W/m² is not met"),
        (thermosphere.altitude_for_heating, [1e-9], "flux 1e-09 W/m² is not met"),
    ],
)
def test_impossible_input_is_refused(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)


def test_it_works_when_installed_in_a_folder_with_a_greek_name(monkeypatch, pymsis):
    expected = thermosphere.density(400e3, 140, 4)
    monkeypatch.setattr(pymsis.msis, "_MSIS_PARAMETER_PATH", "/νέο μάθημα/pymsis/")
    monkeypatch.setattr(pymsis.msis.msis00f, "_last_used_options", None)
    assert thermosphere.density(400e3, 140, 4) == expected
