"""The paper's Monte Carlo study: one trial in full, or many runs of each case in summary.

The whole study, 150 runs of each of the four cases, is ``study.run()``, and takes a few minutes.
Its results ship with the package, as :func:`stored`, and so do those of lesson 13's variations on
it, which :func:`recall` finds. After a change to the model, renew them all::

    from coursekit.attitude import study
    study.renew()

References
----------
.. [1] M. Moghanipour, M. Kiani, S. H. Pourtakdoust and A. Labibian, "Investigation of the
   Conduction Effect on Temperature-based Attitude Estimation", tables 5 to 7.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from coursekit._naming import give_name
from coursekit.attitude import _runs, _storage, paper
from coursekit.attitude._arguments import of_kind, whole
from coursekit.attitude._outcome import Curves, Outcome, Tally, outcome, tally
from coursekit.attitude._shipped import PLANS
from coursekit.attitude._trial import Scenario, Trial, trials
from coursekit.attitude._workers import as_they_finish
from coursekit.attitude.paper import CASES, Case
from coursekit.i18n import gettext as _
from coursekit.space._arguments import one_of
from coursekit.tables import Table

__all__ = [
    "STORED",
    "Curves",
    "Outcome",
    "Scenario",
    "Study",
    "Trial",
    "recall",
    "renew",
    "run",
    "stored",
    "trial",
]

STORED = Path(__file__).parent / "data" / "study.json"
"""The file that holds the results of ``run()``."""

# Steps times runs in one batch: about 450 MB. It also fixes the batches, whatever the workers.
_BATCH = 900_000
_PAPER = Scenario()
give_name("Scenario()", _PAPER)


@dataclass(frozen=True, eq=False)
class Study:
    """The outcome of each case, by name: ``study["modelled"].angle_rmse_deg``.

    It displays as its :meth:`table`.

    Attributes
    ----------
    outcomes : by name.
    settings : the runs, the first seed, the cases and the scenario, as plain data.
    """

    outcomes: Mapping[str, Outcome]
    settings: Mapping[str, Any]

    def __getitem__(self, case: str) -> Outcome:
        one_of("case", case, self.outcomes)
        return self.outcomes[case]

    def __iter__(self) -> Iterator[str]:
        return iter(self.outcomes)

    def table(self) -> Table:
        """Each case's sunlit RMSE beside the paper's, with the runs under 5° and the innovation."""
        header = [_("Case"), _("RMSE (°)"), _("Paper (°)"), _("RMSE (°/s)"), _("Paper (°/s)")]
        rows = []
        for name, found in self.outcomes.items():
            case = self.settings["cases"][name]
            angle, rate = case["printed"] or ("-", "-")
            beside = found.angle_rmse_deg, angle, found.rate_rmse_deg, rate
            rows.append((_(case["label"]), *beside, found.share_under_5_deg, found.nis))
        formats = ["", ".1f", ".1f", ".2f", ".2f", ".0%", ".2f"]
        return Table([*header, _("Runs under 5°"), "NIS"], rows, formats)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a JSON file that :func:`stored` reads."""
        _storage.write(Path(path), self.settings, self.outcomes)

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()


def trial(case: str | Case = "modelled", scenario: Scenario = _PAPER, seed: ArrayLike = 0) -> Trial:
    r"""Fly the cube, read its sensors, run the filter and keep every stage [1]_.

    .. math:: (q, \omega) \to T \to z \to (\hat q, \hat\omega) \to \delta\theta

    Parameters
    ----------
    case : "insulated", "modelled", "ignored", "internal", or a ``paper.Case`` of your own.
    scenario : the flight, the cube, the sensors and the tuning.
    seed : a number for one run: the same run as in a study. A list gives several, at little more
        cost, along the second axis of each history.

    Examples
    --------
    >>> from coursekit.attitude.orbit import Flight
    >>> short = Scenario(flight=Flight(orbits=0.05))
    >>> trial("ignored", short, seed=[3, 4]).errors.angle_deg.shape
    (282, 2)
    """
    of_kind("scenario", scenario, Scenario)
    _runs.seeds(seed, np.shape(seed))
    return next(trials([_case(case)], scenario, seed))


def run(
    runs: int = paper.RUNS,
    cases: str | Iterable[str] | Mapping[str, Case] = CASES,
    scenario: Scenario = _PAPER,
    *,
    seed: int = 0,
    workers: int | None = None,
    progress: bool = True,
) -> Study:
    r"""Run each case many times, with fresh noise each time; by default, the paper's study [1]_.

    .. math::
        \text{RMSE} = \left\langle \sqrt{\frac{1}{N} \sum_{k=1}^N \delta\theta_k^2(t)}
        \right\rangle_{t\ \text{in sunlight}}

    It can be called as it is from a notebook or a script, on any system. The results do not
    depend on the number of workers.

    Parameters
    ----------
    runs : of each case.
    cases : names from ``paper.CASES``, or cases of your own by name.
    scenario : the flight, the cube, the sensors and the tuning.
    seed : of the first run; the rest count up from it, in every case alike.
    workers : processes, each of which takes about 0.5 GB. By default two; 1 stays in this one.
    progress : whether to show a bar.

    Examples
    --------
    >>> from coursekit.attitude.orbit import Flight
    >>> short = Scenario(flight=Flight(orbits=0.05), random_attitude=True)
    >>> run(2, "modelled", short, progress=False)["modelled"].each_run_deg.shape
    (2,)
    """
    of_kind("scenario", scenario, Scenario)
    runs, seed, chosen = whole("runs", runs), whole("seed", seed, 0), _cases(cases)
    workers = min(os.cpu_count() or 1, 2) if workers is None else whole("workers", workers)
    batches = _batches(chosen, scenario, range(seed, seed + runs))
    jobs = [([chosen[name] for name in names], scenario, seeds) for names, seeds in batches]
    with closing(as_they_finish(_tallies, jobs, min(workers, len(jobs)))) as finished:
        done = dict(_with_bar(finished, len(jobs)) if progress else finished)
    tallies: dict[str, list[Tally]] = {name: [] for name in chosen}
    for index, (names, _seeds) in enumerate(batches):
        for name, each in zip(names, done[index], strict=True):
            tallies[name].append(each)
    flight = scenario.flight
    outcomes = {name: outcome(each, flight.time, flight.step) for name, each in tallies.items()}
    return Study(outcomes, _settings(runs, seed, chosen, scenario))


def stored(path: str | os.PathLike[str] = STORED) -> Study:
    r"""The results of :func:`run` with its defaults, without the wait [1]_.

    Parameters
    ----------
    path : another file that :meth:`Study.save` wrote.

    Examples
    --------
    >>> stored()["modelled"].angle_rmse_deg < 5
    True
    """
    settings, outcomes = _storage.read(Path(path))
    return Study(outcomes, settings)


def recall(
    runs: int = paper.RUNS,
    cases: str | Iterable[str] | Mapping[str, Case] = CASES,
    scenario: Scenario = _PAPER,
) -> Study:
    """What :func:`run` gives for the same arguments, if that study ships with the package.

    The paper's study [1]_ does, and so do the variations on it in lesson 13. A file is chosen by
    the settings saved in it, so its results are those of exactly this scenario.

    Parameters
    ----------
    runs, cases, scenario : as for :func:`run`.

    Examples
    --------
    >>> recall(50, scenario=Scenario(tuning=paper.TUNING))["modelled"].angle_rmse_deg > 20
    True
    """
    of_kind("scenario", scenario, Scenario)
    # As a file holds them: with lists for tuples.
    wanted = json.loads(json.dumps(_settings(whole("runs", runs), 0, _cases(cases), scenario)))
    for name in PLANS:
        found = stored(STORED.with_name(name))
        if found.settings == wanted:
            return Study({case: found[case] for case in wanted["cases"]}, wanted)
    raise ValueError(_("no stored study has these runs, cases and scenario: use study.run"))


def renew(
    folder: str | os.PathLike[str] = STORED.parent,
    *,
    workers: int | None = None,
    progress: bool = True,
) -> None:
    """Run and save the paper's study [1]_ and its seven variations: some ten minutes' work.

    Parameters
    ----------
    folder : by default the package's own, whose files are replaced.
    workers, progress : as for :func:`run`.

    Examples
    --------
    >>> renew()  # doctest: +SKIP
    >>> len(list(STORED.parent.glob("*.json")))
    8
    """
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, plan in PLANS.items():
        run(*plan, workers=workers, progress=progress).save(Path(folder, name))


def _case(case: str | Case) -> Case:
    if isinstance(case, Case):
        return case
    one_of("case", case, CASES)
    return CASES[case]


def _cases(cases: str | Iterable[str] | Mapping[str, Case]) -> dict[str, Case]:
    if isinstance(cases, Mapping):
        chosen = {name: _case(case) for name, case in cases.items()}
    else:
        listed = [cases] if isinstance(cases, str | Case) else cases
        chosen = {each.label if isinstance(each, Case) else each: _case(each) for each in listed}
    if not chosen:
        raise ValueError(_("cases is empty: name at least one, such as 'modelled'"))
    return chosen


def _batches(
    cases: Mapping[str, Case], scenario: Scenario, seeds: range
) -> list[tuple[list[str], list[int]]]:
    """Cases whose filters have the same model go together, a share of the seeds at a time."""
    # The hypotheses' meshes take memory too, which matters in a short flight or a fine mesh.
    meshes = scenario.tuning.hypotheses * (scenario.cube.nodes**2 + 30) // 2
    size = max(len(scenario.flight.time), meshes)
    batches = []
    for conduction in (True, False):
        names = [name for name, case in cases.items() if bool(case.filter_conduction) == conduction]
        if names:
            count = min(-(-len(names) * len(seeds) * size // _BATCH), len(seeds))
            batches += [(names, share.tolist()) for share in np.array_split(seeds, count)]
    return batches


def _tallies(cases: Sequence[Case], scenario: Scenario, seeds: list[int]) -> list[Tally]:
    return [tally(each) for each in trials(cases, scenario, seeds)]


def _with_bar(finished: Iterable[Any], total: int) -> Iterator[Any]:
    from rich import progress

    columns = *progress.Progress.get_default_columns()[:3], progress.TimeElapsedColumn()
    with progress.Progress(*columns, refresh_per_second=2) as bar:
        yield from bar.track(finished, total, description=_("Monte Carlo runs"))


def _settings(
    runs: int, seed: int, cases: Mapping[str, Case], scenario: Scenario
) -> dict[str, Any]:
    return {
        "runs": runs,
        "seed": seed,
        "cases": {name: _plain(asdict(case)) for name, case in cases.items()},
        "scenario": _plain(asdict(scenario)),
    }


def _plain(value: Any) -> Any:
    """With Python's numbers in place of NumPy's, which JSON cannot hold."""
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    return tuple(map(_plain, value)) if isinstance(value, tuple | list) else value
