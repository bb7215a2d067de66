"""A scene as a TikZ picture that needs no TikZ library and uses the document's font."""

from collections.abc import Iterator

from exactgame.drawing.geometry import Curve, Point, rounded
from exactgame.drawing.renderers.latex_text import LETTER_MACRO, tex_text
from exactgame.drawing.scene import FONT_SIZE, Label, Polygons, Scene, Shape, Strokes

_FONT_POINTS = 8
_POINTS_PER_PIXEL = _FONT_POINTS / FONT_SIZE
# TeX's lengths end at 16,384 points, and PDF's pages a little sooner.
_LARGEST_POINTS = 14_000
_ANCHORS = {-1: "base west", 0: "base", 1: "base east"}

# LaTeX makes \@nodocument \relax at \begin{document}, which tells the two uses apart.
_OPENING = r"""% Compile this file alone, or \input it into a document.
\expandafter\ifx\csname @nodocument\endcsname\relax\else
  \documentclass{article}
  \usepackage{tikz}
  \def\exactgamealone{\egroup
    \csname\ifdefined\pdfpagewidth pdf\fi pagewidth\endcsname=\dimexpr\wd0+8pt\relax
    \csname\ifdefined\pdfpagewidth pdf\fi pageheight\endcsname=\dimexpr\ht0+8pt\relax
    \hoffset=\dimexpr4pt-1in\relax \voffset=\hoffset \shipout\box0 \end{document}}
  \begin{document}\setbox0=\hbox\bgroup
\fi
"""
_CLOSING = "\\ifdefined\\exactgamealone\\expandafter\\exactgamealone\\fi\n"


def render(scene: Scene) -> str:
    """The `tikzpicture` alone, for \\input."""
    return "\n".join(_Picture(scene).lines()) + "\n"


def render_document(scene: Scene) -> str:
    """A file that compiles alone to a page of the picture's size, and that can also be input."""
    return _OPENING + render(scene) + _CLOSING


class _Picture:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.page = scene, scene.extent()
        longest = max(self.page.width, self.page.height)
        self.scale = min(_POINTS_PER_PIXEL, _LARGEST_POINTS / longest)
        self.colours: dict[str, str] = {}

    def lines(self) -> Iterator[str]:
        scene, size = self.scene, rounded(FONT_SIZE * self.scale)
        body = [line for shape in scene.shapes for line in self._commands(shape)]
        for label in scene.labels:
            if label.backed:
                body.append(f"\\fill[white] {self._path(label.box.corners, ' rectangle ')};")
        body += map(self._node, scene.labels)
        yield f"% {scene.title}. Needs \\usepackage{{tikz}}."
        yield (
            "\\begin{tikzpicture}[x=1pt, y=-1pt, every node/.style="
            f"{{inner sep=0pt, outer sep=0pt, font=\\fontsize{{{size}}}{{{size}}}\\selectfont}}]"
        )
        if any("\\exactgameletter" in line for line in body):
            yield LETTER_MACRO
        for colour, name in self.colours.items():
            yield f"\\definecolor{{{name}}}{{HTML}}{{{colour[1:].upper()}}}"
        # Left alone, TikZ would count the control points of curves as part of the picture.
        yield f"\\useasboundingbox {self._path(self.page.corners, ' rectangle ')};"
        yield from body
        yield "\\end{tikzpicture}%"

    def _colour(self, colour: str) -> str:
        return self.colours.setdefault(colour, f"ink{len(self.colours)}")

    def _length(self, pixels: float) -> str:
        return f"{rounded(pixels * self.scale)}pt"

    def _point(self, point: Point) -> str:
        placed = (point - self.page.corners[0]) * self.scale
        return f"({rounded(placed.real)},{rounded(placed.imag)})"

    def _path(self, points: tuple[Point, ...], joint: str) -> str:
        return joint.join(map(self._point, points))

    def _curve(self, curve: Curve) -> str:
        if len(curve) == 2:
            return self._path(curve, " -- ")
        return "{} .. controls {} and {} .. {}".format(*map(self._point, curve))

    def _commands(self, shape: Shape) -> list[str]:
        if isinstance(shape, Strokes):
            command, colour = "draw", shape.pen.colour
            style = f", line width={self._length(shape.pen.width)}"
            if shape.pen.dashes:
                style += ", dash pattern=on {} off {}".format(*map(self._length, shape.pen.dashes))
            paths = list(map(self._curve, shape.curves))
        else:
            command, colour, style = "fill", shape.fill, ""
            if isinstance(shape, Polygons):
                paths = [f"{self._path(outline, ' -- ')} -- cycle" for outline in shape.outlines]
            else:
                radius = self._length(shape.radius)
                paths = [f"{self._point(centre)} circle ({radius})" for centre in shape.centres]
        if not paths:
            return []
        opening = f"\\begin{{scope}}[color={self._colour(colour)}{style}]"
        return [opening, *(f"  \\{command} {path};" for path in paths), "\\end{scope}"]

    def _node(self, label: Label) -> str:
        style = f"anchor={_ANCHORS[label.align]}, text={self._colour(label.colour)}"
        return f"\\node[{style}] at {self._point(label.anchor)} {{{tex_text(label.text)}}};"
