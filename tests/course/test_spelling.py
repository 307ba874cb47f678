"""Greek spelling, by hunspell. ``words/`` lists the technical terms that its dictionary lacks."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PATTERNS = ("*.md", "docs/*.md", "*/src/*.md", "coursekit/i18n/**/*.po", "coursekit/i18n/*.csv")
PATTERNS += ("run.py",)
FILES = sorted(path for pattern in PATTERNS for path in ROOT.glob(pattern))
GREEK = "[Ά-ώ]"


@pytest.fixture(scope="module")
def misspelt(program, missing):
    """A function from text to the Greek words in it that are not known."""
    command = [program("hunspell"), "-d", "el_GR", "-i", "utf-8", "-l"]
    lists = (Path(__file__).parent / "words").glob("*.txt")
    terms = {word.lower() for path in lists for word in path.read_text(encoding="utf-8").split()}

    def words(text):
        text = re.sub(r"\\n|\$[^$\n]*\$", " ", text)
        found = re.findall(r"(?:[A-Za-z]|[Ά-ώ])+'?", text)
        # Shorter ones are symbols, such as ΔT and εφFA, and "γι'" is elided.
        greek = {word for word in found if len(re.findall(GREEK, word)) >= 3}
        return {word for word in greek if word[-1] != "'"}

    def spell(candidates):
        environment = os.environ | {"LC_ALL": "C.UTF-8"}
        lines = "\n".join(candidates).encode()
        done = subprocess.run(command, input=lines, capture_output=True, env=environment)
        if done.returncode:
            missing("hunspell-el")
        return set(done.stdout.decode().split())

    # Loading the dictionary is slow, so every file is spelt at once.
    everything = {word for path in FILES for word in words(path.read_text(encoding="utf-8"))}
    unknown = spell(everything)

    def find(text):
        found = words(text)
        wrong = found & unknown | (spell(found - everything) if found - everything else set())
        wrong |= {word for word in found if re.search("[A-Za-z]", word)}
        return sorted(word for word in wrong if word.lower() not in terms)

    return find


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_greek_is_spelt_correctly(path, misspelt):
    wrong = misspelt(path.read_text(encoding="utf-8"))
    assert not wrong, " ".join(wrong)


def test_a_missing_accent_and_a_latin_letter_are_caught(misspelt):
    with_latin_o = "δoρυφόρος"
    assert set(misspelt(f"η θερμοκρασια του {with_latin_o}")) >= {"θερμοκρασια", with_latin_o}
