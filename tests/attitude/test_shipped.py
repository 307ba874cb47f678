from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from coursekit.attitude import paper, study
from coursekit.attitude._shipped import PLANS, Plan
from coursekit.attitude.mesh import Cube
from coursekit.attitude.orbit import Flight

STALE = "renew the stored studies with study.renew()"


def test_every_stored_file_has_a_plan_and_is_recalled_by_it():
    assert {path.name for path in study.STORED.parent.glob("*.json")} == set(PLANS)
    for name, plan in PLANS.items():
        assert repr(study.recall(*plan)) == repr(study.stored(study.STORED.with_name(name))), STALE
    assert study.recall().settings == study.stored().settings


@pytest.mark.parametrize("name", [name for name in PLANS if name != study.STORED.name])
def test_the_first_half_minute_of_every_run_is_not_stale(name):
    # A lost filter is chaotic, so its whole run would differ from one machine to the next.
    runs, cases, scenario = PLANS[name]
    short = replace(scenario, flight=replace(scenario.flight, orbits=31 / scenario.flight.period))
    then = study.recall(runs, cases, scenario)["modelled"].curves
    now = study.run(runs, "modelled", short, workers=1, progress=False)["modelled"].curves
    for curve in ("angle_deg", "rate_deg", "angle_band_deg", "rate_band_deg"):
        assert_allclose(getattr(then, curve)[:2], getattr(now, curve), rtol=2e-4, err_msg=STALE)


def test_a_whole_run_under_torques_is_not_stale():
    # The torques take longer than half a minute to show.
    plan = PLANS["torques.json"]
    live = study.run(1, "modelled", plan.scenario, seed=49, workers=1, progress=False)
    then, now = study.recall(*plan)["modelled"].each_run_deg[49], live["modelled"].each_run_deg[0]
    assert then == pytest.approx(now, rel=2e-4), STALE
    assert then != pytest.approx(study.stored()["modelled"].each_run_deg[49], rel=2e-4)


def test_the_variations_show_what_the_lesson_says_in_words():
    torques, equal, alone, printed, noisy = (
        study.recall(*PLANS[f"{name}.json"])
        for name in ("torques", "equal_inertia", "one_filter", "paper_tuning", "noisy_rate")
    )
    for case in torques:
        free = study.stored()[case].angle_rmse_deg
        assert torques[case].angle_rmse_deg == pytest.approx(free, rel=0.05)
        assert np.mean(alone[case].each_run_deg > 20) == pytest.approx(1 / 5, abs=0.05)
        assert printed[case].each_run_deg.min() > 20
    assert round(equal["ignored"].angle_rmse_deg / equal["modelled"].angle_rmse_deg) == 3
    blind = np.degrees(np.sqrt(np.mean(Rotation.random(20_000, 0).magnitude() ** 2)))
    assert noisy["modelled"].angle_rmse_deg == pytest.approx(blind, rel=0.03)


@pytest.mark.parametrize(
    "other", [{"runs": 50}, {"cases": "modelled"}, {"scenario": study.Scenario(random_season=True)}]
)
def test_a_study_that_is_not_stored_is_not_recalled(other):
    with pytest.raises(ValueError, match=r"use study\.run"):
        study.recall(**other)


def test_renewing_saves_what_recalling_finds(monkeypatch, tmp_path):
    plan = Plan(2, ("ignored",), study.Scenario(flight=Flight(orbits=0.002)))
    monkeypatch.setattr(study, "PLANS", {"tiny.json": plan})
    monkeypatch.setattr(study, "STORED", tmp_path / "new" / "study.json")
    study.renew(tmp_path / "new", workers=1, progress=False)
    assert repr(study.recall(*plan)) == repr(study.run(*plan, workers=1, progress=False))


def test_numpys_booleans_are_recalled_and_saved_like_pythons(tmp_path):
    anyhow = study.Scenario(random_attitude=np.True_, random_season=np.True_)
    assert study.recall(150, "modelled", anyhow)["modelled"].share_under_5_deg < 1
    case, short = paper.Case("Mine", np.True_, np.False_), Flight(orbits=0.002)
    mine = study.run(1, case, replace(anyhow, flight=short), workers=1, progress=False)
    mine.save(tmp_path / "mine.json")
    assert study.stored(tmp_path / "mine.json").settings["cases"]["Mine"]["conduction"] is True


def test_numpys_numbers_are_recalled_and_saved_like_pythons(tmp_path):
    # As a loop over np.arange(3, 9, 2) gives them.
    scenario = study.Scenario(cube=Cube(nodes=np.int64(5)))
    assert study.recall(scenario=scenario).settings == study.stored().settings
    case, short = paper.Case("Mine", printed=np.array([3, 0.5])), Flight(orbits=0.002)
    mine = study.run(1, case, replace(scenario, flight=short), workers=1, progress=False)
    mine.save(tmp_path / "mine.json")
    assert repr(study.stored(tmp_path / "mine.json")) == repr(mine)


def test_cases_are_recalled_in_the_order_asked_for():
    backwards = list(paper.CASES)[::-1]
    found = study.recall(cases=backwards)
    assert list(found) == list(found.settings["cases"]) == backwards
    assert found["ignored"].angle_rmse_deg == study.stored()["ignored"].angle_rmse_deg


@pytest.mark.parametrize("function", [study.trial, study.run, study.recall])
def test_a_tuning_given_for_a_scenario_is_named_as_the_slip(function):
    with pytest.raises(ValueError, match=r"give Scenario\(\.\.\.\)"):
        function(scenario=paper.TUNING)
