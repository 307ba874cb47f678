"""Redrawing only what changed.

matplotlib marks an artist stale when it is altered. Whatever has been altered or added since the
first drawing counts as moving. The rest is drawn once and kept as pixels, and each frame paints
the moving artists over those. A change to the axes themselves draws the background again.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.legend import Legend


class Layers:
    """A cached background and the artists that move over it."""

    def __init__(self, canvas: FigureCanvasAgg) -> None:
        self._canvas, self._figure = canvas, canvas.figure
        self._moving: set[Artist] = set()
        self._still: set[Artist] = set(self._artists())
        self._frame: list[object] = []
        self._background: Any = None
        self._mark_fresh()

    def paint(self) -> None:
        """Bring the canvas up to date with the artists."""
        artists = list(self._artists())
        still = {artist for artist in artists if artist in self._still and not _altered(artist)}
        self._moving = set(artists) - still
        if (
            self._background is None
            or still != self._still
            or self._frame != self._describe_frame()
        ):
            self._still = still
            self._draw_background()
        else:
            self._canvas.restore_region(self._background)
        for artist in artists:
            if artist in self._moving:
                self._figure.draw_artist(artist)
        self._mark_fresh()

    def _draw_background(self) -> None:
        for artist in self._moving:
            artist.set_animated(True)  # which leaves it out of a full drawing
        self._canvas.draw()
        for artist in self._moving:
            artist.set_animated(False)
        self._background = self._canvas.copy_from_bbox(self._figure.bbox)
        self._frame = self._describe_frame()

    def _artists(self) -> Iterator[Artist]:
        for axes in self._figure.axes:
            frame = {axes.patch, axes.xaxis, axes.yaxis, *axes.spines.values(), *axes.child_axes}
            content = (child for child in axes.get_children() if child not in frame)
            yield from sorted(content, key=Artist.get_zorder)
        yield from self._figure.texts
        yield from self._figure.legends

    def _describe_frame(self) -> list[object]:
        frame: list[object] = [axes.viewLim.bounds for axes in self._figure.axes]
        for axes in self._figure.axes:
            for axis in (axes.xaxis, axes.yaxis) if axes.axison else ():
                ticks = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
                frame += [axis.get_scale(), axis.get_label_text(), ticks]
        return frame

    def _mark_fresh(self) -> None:
        for artist in self._still:
            for part in _parts(artist):
                part.stale = False


def _parts(artist: Artist) -> list[Artist]:
    return [artist, *artist.get_texts()] if isinstance(artist, Legend) else [artist]


def _altered(artist: Artist) -> bool:
    return any(part.stale for part in _parts(artist))
