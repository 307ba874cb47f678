"""The parts of the home and first-steps pages that only the site has: its downloads."""

from coursekit.authoring._site import _downloads
from coursekit.authoring._site._colab import Colab
from coursekit.authoring._site._names import language_of
from coursekit.i18n import gettext as _

DOWNLOAD, _COLAB = "<!-- download -->", "<!-- colab -->"


def fill(text: str, page: str, colab: Colab | None) -> str:
    """Replace the marks in a page's Markdown. Sphinx leaves a link in HTML as it is."""
    language, top = language_of(page), "../" * page.count("/")
    label = _("Download the course (zip)", language)
    link = f'<p><a class="course-button" href="{top}{_downloads.COURSE}" download>{label}</a></p>'
    return text.replace(DOWNLOAD, link).replace(_COLAB, _colab_steps(colab, language))


def _colab_steps(colab: Colab | None, language: str) -> str:
    if colab is None:
        return _(
            "This copy of the site has none. Ask your instructor for the published site.", language
        )
    if colab.github:
        opening = _("At the top of a lesson's page, click **Open in Colab**.", language)
    else:
        opening = _(
            "At the top of a lesson's page, click **Download for Colab**. At "
            "[colab.research.google.com](https://colab.research.google.com), choose File → Upload "
            "notebook, and pick that file.",
            language,
        )
    running = _(
        "Choose Runtime → Run all, now and whenever you come back. The first cell installs the "
        "course.",
        language,
    )
    keeping = _("To keep your work, choose File → Save a copy in Drive.", language)
    assigned = _(
        "A sheet from your instructor lacks that first cell. Upload the sheet, add a code cell at "
        "its very top, and paste this into it. You can leave it there when you hand the sheet in.",
        language,
    )
    cell = colab.install_cell(language)
    return f"1. {opening}\n2. {running}\n3. {keeping}\n\n{assigned}\n\n```text\n{cell}\n```"
