"""Copies of the notebooks for Google Colab. Each begins by installing the course from the site."""

import json
import posixpath
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, urlsplit

from nbformat import v4

from coursekit.authoring._site import _downloads
from coursekit.authoring._site._names import language_of
from coursekit.authoring._site._output import SiteError
from coursekit.i18n import gettext as _

FOLDER = "colab"
# A saved notebook names this page and not the wheel, whose name changes with each version.
_PACKAGES = "packages.htm"
_NOTEBOOK_LINK = re.compile(r"\]\((?!\w+:)([^)#\s]+)\.ipynb\)")
_ON_GITHUB = re.compile(r"https://github\.com/([\w.-]+/[\w.-]+)/tree/([\w./-]+?)/?")


@dataclass(frozen=True)
class Colab:
    """`url` is where the site will be published, and `github` where Colab can read its files."""

    url: str
    github: str = ""

    def copy_of(self, page: str) -> str:
        return f"{FOLDER}/{page}.ipynb"

    def opener(self, page: str) -> str:
        """The address that opens a notebook in Colab. It can open none from other web sites."""
        if not self.github:
            return ""
        return f"https://colab.research.google.com/github/{self.github}/{self.copy_of(page)}"

    def install_cell(self, language: str) -> str:
        address = urlsplit(self.url)
        trust = f" --trusted-host {address.netloc}" if address.scheme == "http" else ""
        comment = _("In Colab, run this cell first. It installs the course.", language)
        return (
            f"# {comment}\n"
            "import importlib.util\n\n"
            'if not importlib.util.find_spec("coursekit"):\n'
            f"    %pip install --quiet --no-deps --no-index{trust} "
            f"--find-links {self.url}/{FOLDER}/{_PACKAGES} coursekit\n"
            "    from coursekit import colab\n"
            f'    colab.prepare("{language}")'
        )

    def write(self, root: Path, site: Path, pages: list[str]) -> None:
        wheel = _downloads.write_wheel(root, site / FOLDER)
        listing = f'<!DOCTYPE html>\n<a href="{wheel}">{wheel}</a>\n'
        (site / FOLDER / _PACKAGES).write_text(listing, encoding="utf-8")
        for page in pages:
            path = site / self.copy_of(page)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(self._notebook(root, page), encoding="utf-8")

    def _notebook(self, root: Path, page: str) -> str:
        def absolute(link: re.Match[str]) -> str:
            target = posixpath.normpath(posixpath.join(posixpath.dirname(page), link[1]))
            return f"]({self.opener(target) or f'{self.url}/{target}.html'})"

        notebook = json.loads((root / f"{page}.ipynb").read_bytes())
        for cell in notebook["cells"]:
            if cell["cell_type"] == "markdown":
                cell["source"] = _NOTEBOOK_LINK.sub(absolute, "".join(cell["source"]))
        install = v4.new_code_cell(self.install_cell(language_of(page)), id="install")
        notebook["cells"].insert(0, install)
        return json.dumps(notebook, ensure_ascii=False, indent=1)


def from_flags(url: str | None, github: str | None) -> Colab | None:
    """Check what the command was given. Without the site's address there is no Colab."""
    if url is None:
        if github:
            raise SiteError("--github needs --url too: the address of the published site")
        return None
    parts = re.fullmatch(r"(https?://[A-Za-z0-9.-]+(?::\d+)?)(/[^?#]*)?", url.strip())
    if not parts:
        raise SiteError(f"--url takes an address such as https://example.org/course, not {url}")
    # The address goes into a shell's command, so only harmless characters stay as they are.
    path = quote(re.sub(r"/index[\w.]*\.html$", "", parts[2] or ""), safe="/%").rstrip("/")
    if github is None:
        return Colab(parts[1] + path)
    place = _ON_GITHUB.fullmatch(github.strip())
    if not place:
        example = "https://github.com/OWNER/REPOSITORY/tree/BRANCH"
        raise SiteError(f"--github takes an address such as {example}, not {github}")
    return Colab(parts[1] + path, f"{place[1]}/blob/{place[2]}")
