"""One search index for English and Greek. Sphinx has no Greek, so each word picks its stemmer."""

import re
import unicodedata
from functools import cache
from pathlib import Path

import snowballstemmer
import sphinx.search
from sphinx.search.en import SearchEnglish

_GREEK = "[α-ωά-ώΐ]"
_ACCENT = r"[\u0300-\u036f]"  # a query needs none, and the stemmer would turn ϊ into η
_LAST_IOTA = "ι$"  # the stemmer keeps it in τροχιάς, but not in τροχιά
_SCRIPTS = Path(sphinx.search.__file__).parent / "minified-js"
_STEMMERS = [_SCRIPTS / f"{name}-stemmer.js" for name in ("base", "english", "greek")]
_CHOOSER = f"""
window.Stemmer = function () {{
  const english = new EnglishStemmer(), greek = new GreekStemmer();
  const bare = (word) => word.normalize("NFD").replace(/{_ACCENT}/g, "");
  this.stemWord = (word) => /{_GREEK}/.test(word)
    ? greek.stemWord(bare(word)).replace(/{_LAST_IOTA}/, "")
    : english.stemWord(word);
}};
"""


class Bilingual(sphinx.search.SearchLanguage):
    lang = "bilingual"
    stopwords = SearchEnglish.stopwords
    js_stemmer_code = "\n".join(
        [*(path.read_text(encoding="utf-8") for path in _STEMMERS), _CHOOSER]
    )

    def stem(self, word: str) -> str:
        return _stem(word.lower())


@cache
def _stem(word: str) -> str:
    if not re.search(_GREEK, word):
        return snowballstemmer.stemmer("english").stemWord(word)
    bare = re.sub(_ACCENT, "", unicodedata.normalize("NFD", word))
    return re.sub(_LAST_IOTA, "", snowballstemmer.stemmer("greek").stemWord(bare))
