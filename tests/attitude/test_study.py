import json
import os
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace

import numpy as np
import psutil
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from coursekit import set_language
from coursekit.attitude import paper, sensors, study
from coursekit.attitude._workers import as_they_finish
from coursekit.attitude.kalman import Tuning
from coursekit.attitude.orbit import Flight
from coursekit.attitude.rigid_body import Disturbances

STALE = "renew the stored studies with study.renew()"
# Short, but with every option, and with runs in and out of the shadow.
VARIED = study.Scenario(
    flight=Flight(orbits=0.02, start_deg=0),
    tuning=Tuning(hypotheses=3, search_time=40),
    sensors=sensors.SIX,
    disturbances=Disturbances(),
    random_attitude=True,
    random_season=True,
)


def test_the_stored_study_meets_its_targets():
    found = study.stored()["modelled"]
    assert len(found.each_run_deg) == 150
    assert found.angle_rmse_deg <= 5 and found.rate_rmse_deg <= 0.2
    assert found.share_under_5_deg == pytest.approx(np.mean(found.each_run_deg < 5))
    assert found.share_under_5_deg >= 0.95
    assert 0.9 <= found.nis <= 1.1
    assert found.share_in_band > 0.99


def test_what_the_filter_does_not_know_makes_it_worse():
    stored = study.stored()
    for case in ("ignored", "internal"):
        assert np.mean(stored[case].each_run_deg > stored["modelled"].each_run_deg) > 0.9
        assert stored[case].share_in_band < stored["modelled"].share_in_band


def test_the_stored_study_is_not_stale():
    stored, live = study.stored(), study.run(1, seed=149, workers=1, progress=False)
    settings = json.loads(json.dumps({**live.settings, "runs": paper.RUNS, "seed": 0}))
    assert stored.settings == settings, STALE
    for case in paper.CASES:
        for name in ("each_run_deg", "each_run_nis"):
            then, now = getattr(stored[case], name)[149:], getattr(live[case], name)
            assert_allclose(then, now, rtol=2e-4, err_msg=STALE)


def test_a_study_sums_up_its_trials_however_they_are_batched(monkeypatch):
    monkeypatch.setattr(study, "_BATCH", 600)
    found = study.run(6, ["modelled", "internal"], VARIED, seed=2, workers=1, progress=False)
    outcome, trial = found["internal"], study.trial("internal", VARIED, range(2, 8))
    errors = trial.errors
    assert 0 < errors.eclipse.mean() < 1
    lit = np.ma.array(errors.angle_deg, mask=errors.eclipse)
    rms = np.sqrt((lit**2).mean(axis=1))
    assert outcome.angle_rmse_deg == pytest.approx(np.average(rms, weights=lit.count(axis=1)))
    assert_allclose(outcome.each_run_deg, lit.mean(axis=0).filled(np.nan), rtol=1e-6)
    assert_allclose(outcome.curves.rate_deg**2, (errors.rate_norm_deg[::30] ** 2).mean(axis=1))
    assert_allclose(outcome.curves.eclipse, errors.eclipse[::30].mean(axis=1))
    assert outcome.nis == pytest.approx(trial.estimate.nis.mean())
    alone = study.trial("internal", VARIED, 4)
    assert_allclose(alone.errors.angle_deg, errors.angle_deg[:, 2], rtol=1e-6)


def test_random_starts_differ_and_the_guess_is_as_far_off_as_ever():
    deaf = replace(VARIED, sensors=sensors.Sensors(rate_noise=1e6), tuning=Tuning(hypotheses=1))
    trial = study.trial(scenario=replace(deaf, flight=Flight(orbits=1e-4)), seed=range(400))
    assert_allclose(trial.errors.angle_deg[0], 59.13, atol=0.01)
    assert_allclose((trial.motion.attitude[0] ** 2).mean(axis=0), 0.25, atol=0.04)
    assert_allclose(trial.flight.sun.mean(axis=0), 0, atol=0.12)


def test_a_script_with_no_main_guard_gets_the_same_results_from_two_workers(tmp_path):
    script = tmp_path / "η μελέτη.py"
    script.write_text(
        "from coursekit.attitude import study\n"
        "from coursekit.attitude.orbit import Flight\n"
        "short = study.Scenario(flight=Flight(orbits=0.01))\n"
        "two = study.run(2, scenario=short, workers=2)\n"
        "one = study.run(2, scenario=short, workers=1, progress=False)\n"
        "assert all((two[case].each_run_deg == one[case].each_run_deg).all() for case in one)\n"
        "two.save('two.json')\n",
        encoding="utf-8",
    )
    environment = os.environ | {"PYTHONUTF8": "1"}
    shown = subprocess.check_output([sys.executable, script], cwd=tmp_path, env=environment)
    assert shown.count(b"100%") == 1
    saved = study.stored(tmp_path / "two.json")
    here = study.run(2, scenario=study.Scenario(flight=Flight(orbits=0.01)), workers=1)
    assert repr(saved) == repr(here)
    for case in paper.CASES:
        assert_allclose(saved[case].curves.angle_deg, here[case].curves.angle_deg, rtol=1e-4)
        assert_array_equal(saved[case].curves.time, here[case].curves.time)


def test_a_workers_error_arrives_whole_and_stops_the_others():
    before = psutil.Process().children()
    finished = as_they_finish(time.sleep, [(-1,), (600,), (600,)], 2)
    with pytest.raises(ValueError, match="non-negative"), closing(finished):
        next(finished)
    assert set(psutil.Process().children()) <= set(before)


def test_the_table_stands_beside_the_papers_figures_in_either_language():
    assert "98.3" in repr(study.stored())
    set_language("el")
    assert "Χωρίς αγωγή" in study.stored()._repr_html_()


@pytest.mark.parametrize(
    "slip", [{"runs": 0}, {"runs": 2.5}, {"cases": "modeled"}, {"cases": []}, {"workers": 0}]
)
def test_a_wrong_request_is_refused_at_once(slip):
    with pytest.raises(ValueError, match=next(iter(slip)).removesuffix("s")):
        study.run(**slip)


def test_a_wrong_scenario_or_file_is_refused(tmp_path):
    with pytest.raises(ValueError, match=r"sensors 6 .* Sensors\("):
        study.Scenario(sensors=6)
    (tmp_path / "old.json").write_text('{"version": 0}', encoding="utf-8")
    with pytest.raises(ValueError, match="format 1"):
        study.stored(tmp_path / "old.json")
