"""Where a site may be written, and what it replaces."""

import pytest
from typer.testing import CliRunner

from coursekit import cli
from coursekit.authoring._site import _output


@pytest.mark.parametrize("out", [".", "thesis.tex"])
def test_what_is_not_a_site_is_never_overwritten(tmp_path, out):
    (tmp_path / "thesis.tex").write_text("mine", encoding="utf-8")
    result = CliRunner().invoke(cli._app, ["site", "--out", str(tmp_path / out)])
    assert result.exit_code == 1 and "choose another --out" in result.output
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == ["mine"]


def test_a_new_site_replaces_the_earlier_one_and_nothing_else(tmp_path):
    out = tmp_path / "out"
    for name in "old", "new":
        (tmp_path / name).mkdir()
        (tmp_path / name / f"{name}.html").touch()
        _output.publish(tmp_path / name, out)
        (out / f"mine-after-{name}").touch()
    names = sorted(path.name for path in out.glob("[!.]*"))
    assert names == ["mine-after-new", "mine-after-old", "new.html"]
