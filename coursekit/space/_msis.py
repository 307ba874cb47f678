"""The NRLMSISE-00 model, run by pymsis or, on a machine without it, read from a table of its own.

pymsis has no build for macOS before 15, nor for Windows on Arm.
``python -m coursekit.space._msis`` writes the table again.
"""

from __future__ import annotations

import warnings
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from coursekit import _optional
from coursekit._checks import Array
from coursekit.i18n import gettext as _

_TABLE = Path(__file__).parent / "data" / "nrlmsise00-log-density.csv"
# Closest where the logarithm of the density bends most.
_ALTITUDES_KM = np.r_[80:130:2, 130:200:5, 200:500:15, 500:1001:50]
_F107 = (50, 65, 90, 120, 160, 200, 250, 320, 400)
_AP = (0, 4, 10, 20, 35, 55, 80, 120, 180, 280, 400)

# The model's terms in latitude, season, longitude and time of day.
_LOCAL_TERMS = (
    "time_independent",
    "symmetrical_annual",
    "symmetrical_semiannual",
    "asymmetrical_annual",
    "asymmetrical_semiannual",
    "diurnal",
    "semidiurnal",
    "terdiurnal",
    "all_ut_effects",
)
# The geomagnetic term keeps a part in P2(sin latitude), which vanishes here as in a global mean.
_LATITUDE_DEG = 35.26


def density(altitude_km: Array, f107: Array, ap: Array) -> Array:
    """In kg/m3. The arguments are flat arrays of one length."""
    try:
        return _from_model(altitude_km, f107, ap)
    except _optional.MissingPackageError:
        _say_once_that_the_table_is_used()
        return _from_table(altitude_km, f107, ap)


def _from_model(altitude_km: Array, f107: Array, ap: Array) -> Array:
    # Imported here, so that the other lessons never load its compiled code.
    from unittest.mock import patch

    pymsis = _optional.require("pymsis")
    count = altitude_km.size
    # With all three indices given, pymsis does not look for the date's measured ones.
    # It also hands Fortran its own folder's name, and fails if that is not ASCII. This version of
    # the model reads no file, so any name will do.
    with patch.object(pymsis.msis, "_MSIS_PARAMETER_PATH", "./", create=True):
        air = pymsis.calculate(
            dates=np.full(count, np.datetime64("2000-01-01")),
            lons=np.zeros(count),
            lats=np.full(count, _LATITUDE_DEG),
            alts=altitude_km,
            f107s=f107,
            f107as=f107,
            aps=np.repeat(ap.reshape(-1, 1), 7, axis=1),
            version=0,
            **dict.fromkeys(_LOCAL_TERMS, 0),
        )
    return air[..., pymsis.Variable.MASS_DENSITY].ravel()


def _from_table(altitude_km: Array, f107: Array, ap: Array) -> Array:
    return np.exp(_spline()(np.column_stack([f107, ap, altitude_km])))


@cache
def _spline() -> Any:
    from scipy.interpolate import RegularGridInterpolator
    from scipy.sparse.linalg import spsolve

    grid = (_F107, _AP, _ALTITUDES_KM)
    logarithms = np.loadtxt(_TABLE, delimiter=",", encoding="utf-8")[:, 2:]
    logarithms = logarithms.reshape([len(axis) for axis in grid])
    return RegularGridInterpolator(grid, logarithms, method="cubic", solver=spsolve)


@cache
def _say_once_that_the_table_is_used() -> None:
    message = _(
        "The package pymsis is missing, so the air's density is read from a table of the same "
        "model. That is accurate enough for the whole course, and you need do nothing."
    )
    warnings.warn(f"{message} {_optional.how_to_install('pymsis')}", stacklevel=4)


def _write_table() -> None:
    rows = []
    for f107, ap in product(_F107, _AP):
        arguments = np.broadcast_arrays(_ALTITUDES_KM, f107, ap)
        rows.append([f107, ap, *np.log(_from_model(*np.array(arguments, dtype=float)))])
    header = (
        "The natural logarithm of NRLMSISE-00's density in kg/m3, written by _msis.py.\n"
        f"f107,ap,{','.join(f'{km} km' for km in _ALTITUDES_KM)}"
    )
    np.savetxt(_TABLE, rows, fmt="%.6g", delimiter=",", header=header, encoding="utf-8")


if __name__ == "__main__":
    _write_table()
