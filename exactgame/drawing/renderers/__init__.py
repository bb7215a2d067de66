"""The picture formats, and which one a file is to have."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from exactgame.drawing.labels import Measure, text_width
from exactgame.drawing.renderers import latex_text as tex
from exactgame.drawing.renderers import png, svg, tikz
from exactgame.drawing.scene import Scene
from exactgame.formats.output_format import format_of
from exactgame.formats.safe_writing import PathLike


class Renderer(NamedTuple):
    name: str
    measure: Measure
    render: Callable[[Scene], str | bytes]


RENDERERS = {
    renderer.name: renderer
    for renderer in (
        Renderer("svg", text_width, svg.render),
        Renderer("png", png.png_width, png.render),
        Renderer("tikz", tex.tex_width, tikz.render),
        Renderer("tex", tex.tex_width, tikz.render_document),
    )
}


def renderer_for(path: PathLike, to: str | None) -> Renderer:
    """Fails before any work is done if the file could not be made."""
    name = format_of(path, to, RENDERERS)
    if name == "png":
        png.require_matplotlib()
    return RENDERERS[name]
