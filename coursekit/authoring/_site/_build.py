"""Running Sphinx. Nothing is executed, and nothing is fetched."""

import io
import re
import shutil
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from coursekit.authoring._site import _downloads, _output, _reference, _sources, _typography
from coursekit.authoring._site._colab import Colab
from coursekit.authoring._site._frame import Frame
from coursekit.authoring._site._names import is_notebook
from coursekit.authoring._site._search import Index

_HERE = Path(__file__).parent
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
# This build of MathJax holds its fonts and all its extensions, so it never asks for another file.
_MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
_SETTINGS = {
    "project": "coursekit",
    "extensions": ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx.ext.githubpages"],
    "exclude_patterns": ["*/src"],
    # The menus are our own, and a module's references serve its private parts too.
    "suppress_warnings": ["toc.not_included", "ref.footnote"],
    "default_role": "literal",
    "highlight_language": "text",
    "smartquotes": False,
    "nb_execution_mode": "off",
    "myst_enable_extensions": ["dollarmath"],
    "myst_dmath_double_inline": True,
    "myst_heading_anchors": 3,
    "mathjax_path": Path(_MATHJAX).name,
    "mathjax3_config": {"options": {"enableMenu": False}, "svg": {"mtextInheritFont": True}},
    "add_module_names": False,
    "autodoc_member_order": "bysource",
    "autodoc_preserve_defaults": True,
    "autodoc_typehints": "none",
    "toc_object_entries_show_parents": "hide",
    "templates_path": [str(_HERE / "templates")],
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "navbar_persistent": [],
        "article_header_start": ["course-menu-button.html"],
        "article_header_end": ["course-header.html"],
        "secondary_sidebar_items": ["course-contents.html"],
        "footer_content_items": ["course-footer.html"],
        "use_download_button": False,
    },
    "html_sidebars": {"**": ["navbar-logo.html", "search-button-field.html", "course-menu.html"]},
    "html_context": {"default_mode": "light"},  # the pictures are drawn on white
    "html_static_path": [str(_HERE / "static")],
    "html_css_files": ["course.css"],
    "html_copy_source": False,
    "html_use_index": False,
    "html_domain_indices": False,
}


def build(
    root: Path, out: Path, report: Callable[[str], None], colab: Colab | None = None
) -> list[str]:
    """Write the site of the course at `root` into `out`. Return Sphinx's warnings."""
    _output.earlier_files(out)  # refuse before the work, not after it
    mathjax = metadata.distribution("sphinx-mathjax-offline").locate_file(_MATHJAX)
    report("Building the site; this takes about a minute.")
    with TemporaryDirectory() as temporary:
        work = Path(temporary).resolve()
        source, site = work / "source", work / "site"
        contents = _sources.lay_out(root.resolve(), source, colab)
        settings = "".join(f"{key} = {value!r}\n" for key, value in _SETTINGS.items())
        (source / "conf.py").write_text(settings, encoding="utf-8")
        log = io.StringIO()
        with patch_docutils(source), docutils_namespace():
            app = Sphinx(source, source, site, work / "trees", "html", status=None, warning=log)
            app.connect("autodoc-process-docstring", _restructure)
            app.connect("doctree-read", _typography.tie_units)
            Frame(contents, colab).connect(app)
            Index().connect(app)
            app.build()
        shutil.copy(str(mathjax), site / "_static")
        notebooks = list(filter(is_notebook, contents.titles))
        for page in notebooks:
            shutil.copyfile(root / f"{page}.ipynb", site / f"{page}.ipynb")
        _downloads.write_course(root, site)
        if colab:
            colab.write(root, site, notebooks)
        _output.publish(site, out)
    warnings = _COLOUR.sub("", log.getvalue()).replace(str(source), str(root))
    return [line for line in warnings.splitlines() if line.strip()]


def _restructure(
    app: Sphinx, what: str, name: str, item: Any, options: Any, lines: list[str]
) -> None:
    if what == "data" and type(item).__module__ == "builtins":
        # A constant without a description would get its type's: "Built-in immutable sequence".
        own = "\n".join(lines).split() != (type(item).__doc__ or "").split()
        lines[:] = lines if own else []
    text = _reference.with_runnable_examples("\n".join(lines), name, item)
    lines[:] = _reference.restructure(text).split("\n")
