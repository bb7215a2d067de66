"""Scenes as SVG, PNG or TikZ, and choosing among them for a file."""

import os
from collections.abc import Callable
from typing import NamedTuple

from exactgame.drawing.label_text import Measure, text_width
from exactgame.drawing.renderers import latex_text, svg, tikz
from exactgame.drawing.scene import Scene
from exactgame.errors import InputError
from exactgame.formats.output_format import Written, format_of
from exactgame.formats.safe_writing import PathLike, write_file

FORMATS = ("svg", "png", "tikz", "tex")


class Renderer(NamedTuple):
    name: str
    measure: Measure
    render: Callable[[Scene], str | bytes]

    def save(self, scene: Scene, path: PathLike) -> Written:
        write_file(path, self.render(scene))
        return Written(os.fspath(path), self.name)


def renderer_for(path: PathLike, to: str | None) -> Renderer:
    """Fails before any work is done if the file could not be made."""
    name = format_of(path, to, FORMATS)
    if name == "svg":
        return Renderer(name, text_width, svg.render)
    if name != "png":
        render = tikz.render if name == "tikz" else tikz.render_document
        return Renderer(name, latex_text.tex_width, render)
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            "PNG needs matplotlib: install exactgame with its 'plot' extra, or matplotlib itself. "
            "SVG and TikZ need nothing more"
        ) from None
    from exactgame.drawing.renderers import png

    return Renderer(name, png.png_width, png.render)
