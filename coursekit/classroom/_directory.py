"""The class, by each thing that an LMS or a file's name may call a student."""

import re
from collections import defaultdict

from coursekit.classroom._files import file_name
from coursekit.classroom._ids import Ids
from coursekit.classroom._roster import Student
from coursekit.classroom._tabular import folded
from coursekit.practice._assigned import canonical

# Names are compared by sound, since an LMS may hold Γιώργος as Giorgos or Yiorgos.
_PAIRS = {"ου": "u", "ou": "u", "oy": "u", "μπ": "b", "mp": "b", "ντ": "d", "nt": "d", "ch": "h"}
_PAIRS |= {"ph": "f", "ks": "x", "αυ": "av", "ευ": "ev", "au": "av", "eu": "ev", "af": "av"}
_PAIRS |= {"ef": "ev", "αφ": "av", "εφ": "ev", "θ": "th", "ψ": "ps"}
_LETTERS = str.maketrans("αβγδεζηικλμνξοπρστυφχωycw", "avgdeziiklmnxoprstifhoiko")


def _sounds(name: str) -> list[str]:
    text = re.sub("|".join(_PAIRS), lambda pair: _PAIRS[pair[0]], folded(name))
    return re.findall(r"[^\W_]+", text.translate(_LETTERS))


def _spellings(name: str) -> set[str]:
    """The name run together, as Canvas has it, beginning from each of its words."""
    words = _sounds(name)
    return {"".join(words[first:] + words[:first]) for first in range(len(words))}


def loosely(text: str) -> str:
    """An id or a login as it is compared, since systems turn dots into underscores."""
    return re.sub(r"[._-]", "_", canonical(text))


class Directory:
    def __init__(self, students: list[Student]) -> None:
        self._by_id = {student.id: student for student in students}
        self._ids = Ids(list(self._by_id))
        self._by_alias: dict[str, list[Student]] = defaultdict(list)
        self._by_name: dict[str, list[Student]] = defaultdict(list)
        for student in students:
            texts = [student.id, file_name(student.id), *student.other_ids.values()]
            texts += [text.partition("@")[0] for text in texts]
            for alias in set(map(loosely, texts)):
                self._by_alias[alias].append(student)
            for spelling in _spellings(student.name):
                self._by_name[spelling].append(student)

    def with_id(self, text: str) -> Student | None:
        return self._by_id.get(self._ids.find(text) or "")

    def called(self, text: str) -> list[Student]:
        """Those who have this id, login or e-mail address."""
        own = self.with_id(text) if text else None
        return [own] if own else self._by_alias.get(loosely(text), [])

    def named(self, name: str) -> list[Student]:
        """Those who have this name, in Greek or Latin letters. Namesakes are several."""
        return self._by_name.get("".join(_sounds(name)), [])
