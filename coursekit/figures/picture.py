"""A figure as a notebook shows it: a picture with a description."""

from __future__ import annotations

import struct
import zlib
from html import escape
from io import BytesIO
from typing import Any

import numpy as np
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from coursekit.figures._style import style

__all__ = ["Picture"]

_SCREEN_PIXELS_PER_INCH = 96


class Picture:
    """A finished figure.

    Parameters
    ----------
    figure : the matplotlib figure.
    description : what it shows, in a sentence or two. It is the picture's alt text and, since
        JupyterLab drops that, its caption too.
    """

    def __init__(self, figure: Figure, description: str) -> None:
        self.figure = figure
        self.description = description
        canvas = figure.canvas
        self._canvas = canvas if isinstance(canvas, FigureCanvasAgg) else FigureCanvasAgg(figure)

    def png(self) -> bytes:
        """Return the picture as a PNG file."""
        with style():
            self._paint()
        # A palette makes the file, and so the notebook, about a third of the size.
        file = BytesIO()
        self._pixels().quantize(256, Image.Quantize.MAXCOVERAGE).save(file, "png", compress_level=6)
        return file.getvalue()

    def _paint(self) -> None:
        self._canvas.draw()
        self.figure.set_layout_engine("none")  # laying out again would shift things, and is slow

    def _pixels(self) -> Image.Image:
        size = self._canvas.get_width_height()
        return Image.frombytes("RGBA", size, bytes(self._canvas.buffer_rgba())).convert("RGB")

    @property
    def _width(self) -> int:
        return round(self.figure.get_figwidth() * _SCREEN_PIXELS_PER_INCH)

    def _bundle(self) -> dict[str, Any]:
        return {"image/png": self.png(), "text/plain": f"<{type(self).__name__}>"}

    def _ipython_display_(self) -> None:
        metadata = {"image/png": {"width": self._width, "alt": self.description}}
        display(self._bundle(), metadata=metadata, raw=True)
        caption = f'<p style="max-width:{self._width}px"><em>{escape(self.description)}</em></p>'
        display({"text/html": caption, "text/plain": self.description}, raw=True)


def _quick_png(canvas: FigureCanvasAgg) -> bytes:
    """The canvas as a PNG file, in a third of Pillow's time.

    Pillow tries several filters on each row. A plot's flat colours pack as well with none.
    """
    rgba = canvas.buffer_rgba()
    height, width = rgba.shape[:2]
    rgb = Image.frombuffer("RGBA", (width, height), rgba, "raw", "RGBA", 0, 1).tobytes("raw", "RGB")
    rows = np.zeros((height, 1 + 3 * width), np.uint8)  # a leading 0 means no filter
    rows[:, 1:] = np.frombuffer(rgb, np.uint8).reshape(height, -1)
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)  # 8 bits for each of R, G and B
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, 1), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
