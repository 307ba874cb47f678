"""What must hold of the course as a whole."""

import inspect
import json
import os
import pkgutil
import pydoc
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import nbformat
import pytest
from IPython.lib.pretty import pretty

from coursekit.authoring._build import build
from coursekit.constants import MODERN
from coursekit.link import budget
from coursekit.radiation.kirchhoff import COATINGS
from coursekit.tables import _Result

ROOT = Path(__file__).parents[2]
PHYSICS = [
    f"coursekit.{package}.{module.name}"
    for package in ("radiation", "space", "thermal", "attitude", "link")
    for module in pkgutil.iter_modules([str(ROOT / "coursekit" / package)])
    if not module.name.startswith("_")
]


def test_nothing_built_or_translated_is_stale():
    assert build(ROOT, (), check=True, report=lambda line: None) == []


def test_links_between_notebooks_and_docs_lead_somewhere():
    texts = {path: path.read_text(encoding="utf-8") for path in ROOT.glob("docs/*.md")}
    texts[ROOT / "README.md"] = (ROOT / "README.md").read_text(encoding="utf-8")
    for path in ROOT.glob("*/??/*.ipynb"):
        cells = nbformat.read(path, as_version=4).cells
        texts[path] = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    link = r"\]\((?!https?:)([\w./-]+\.\w+|[\w./-]+/)(?:#[^)]*)?\)"
    broken = [
        f"{path.relative_to(ROOT)}: {target}"
        for path, text in texts.items()
        for target in re.findall(link, re.sub(r"(?s)```.*?```|`[^`\n]+`", "code", text))
        if not (path.parent / target).exists()
    ]
    assert broken == []


@pytest.mark.parametrize("language", ["en", "el"])
def test_the_lessons_arrive_at_the_lectures_results(language):
    def printed(name):
        cells = nbformat.read(ROOT / "notebooks" / language / f"{name}.ipynb", as_version=4).cells
        return "".join(out.get("text", "") for cell in cells for out in cell.get("outputs", ()))

    assert "411 K" in printed("06_sputnik")
    assert "16.6 dB" in printed("08_link_budget")


@pytest.mark.parametrize("name", PHYSICS)
def test_public_physics_is_documented(name):
    module, lacking = import_module(name), []
    for key in module.__all__:
        item = getattr(module, key)
        if inspect.isfunction(item):
            parts = ["math::", "]_", ">>>"]
            if set(inspect.signature(item).parameters) - {"constants"}:
                parts.append("Parameters")
            if key.endswith("_table"):
                parts = [">>>"]  # these lay data out, and compute nothing
            if name == "coursekit.attitude.study" and key in ("stored", "recall", "renew"):
                parts.remove("math::")  # these read and write files
            lacking += [f"{key}: {part}" for part in parts if part not in (item.__doc__ or "")]
        elif inspect.isclass(item) and not issubclass(item, _Result):
            lacking += [] if "\n" in (item.__doc__ or "") else [f"{key}: a docstring"]
    assert lacking == []


def test_help_shows_every_signature_in_few_words():
    names = json.loads((ROOT / "tests/released/8f628f1/names.json").read_bytes())
    long = []
    for name in (name for name, parameters in names.items() if parameters):
        for parameter in inspect.signature(pkgutil.resolve_name(name)).parameters.values():
            if len(str(parameter)) > 90 and not isinstance(parameter.default, Path):
                long.append(f"{name}: {parameter}")
    assert long == []
    assert "constants: 'Constants' = MODERN" in pydoc.render_doc(budget.dish_gain_db)


def test_a_value_that_help_names_still_shows_all_that_it_holds():
    assert "sigma=5.67" in str(MODERN) and "sigma=5.67" in pretty(MODERN)
    assert "sigma=1" in repr(replace(MODERN, sigma=1))
    assert "absorptivity" in str(COATINGS) and "absorptivity" in pretty(COATINGS)


def test_physics_loads_no_plotting_or_algebra():
    script = f"import sys, {', '.join(PHYSICS)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"matplotlib", "sympy", "ipywidgets"} & set(loaded)


def test_a_sigma_wrong_by_one_per_cent_fails_both_nbval_and_verify(tmp_path):
    shutil.copytree(ROOT / "coursekit", tmp_path / "coursekit")
    shutil.copy(ROOT / "notebooks/el/06_sputnik.ipynb", tmp_path)
    constants = tmp_path / "coursekit/constants.py"
    text = constants.read_text(encoding="utf-8")
    constants.write_text(text.replace("sigma=5.67e-8", "sigma=1.01 * 5.67e-8"), encoding="utf-8")

    def run(*words):
        environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONUTF8": "1"}
        options = {"cwd": tmp_path, "env": environment, "encoding": "utf-8"}
        return subprocess.run([sys.executable, "-m", *words], capture_output=True, **options)

    verify = run("coursekit", "verify")
    assert verify.returncode == 1 and "sputnik.coefficient has moved" in verify.stderr
    nbval = run("pytest", "-x", "--nbval", "--nbval-current-env", "06_sputnik.ipynb")
    assert nbval.returncode == 1 and "Cell outputs differ" in nbval.stdout
