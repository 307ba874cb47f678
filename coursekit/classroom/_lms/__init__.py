"""One object for each LMS: how it names uploads, whom a name means, and what it imports."""

from coursekit.classroom._lms._base import Entry, Gradebook, Lms, Sender
from coursekit.classroom._lms._canvas import Canvas
from coursekit.classroom._lms._eclass import Eclass
from coursekit.classroom._lms._moodle import Moodle
from coursekit.classroom._lms._other import Other

__all__ = ["OTHER", "SYSTEMS", "Entry", "Gradebook", "Lms", "Sender", "recognise"]

OTHER = Other()
SYSTEMS: dict[str, Lms] = {lms.name: lms for lms in (Moodle(), Eclass(), Canvas())}


def recognise(path: str, chosen: str | None = None) -> tuple[Lms, Sender]:
    """Each path is read by itself, so that no student's file changes how another's is read."""
    for name, lms in SYSTEMS.items():
        if chosen in (None, name) and (sender := lms.sender(path)):
            return lms, sender
    return OTHER, OTHER.sender(path)
