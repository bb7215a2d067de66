"""A scene as SVG with no ids, classes or style sheet, so that many can share one HTML page."""

from collections.abc import Iterator
from html import escape

from exactgame.drawing.colours import WHITE
from exactgame.drawing.geometry import Box, Curve, Point, rounded
from exactgame.drawing.scene import FONT_SIZE, Label, Polygons, Scene, Shape, Strokes

_FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif"
_ANCHORS = {-1: "start", 0: "middle", 1: "end"}
# XML parsers limit the length of one attribute.
_MOST_IN_A_PATH = 2000


def render(scene: Scene) -> str:
    page = scene.page()
    view = " ".join(map(rounded, (page.left, page.top, page.width, page.height)))
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="{view}" '
        f'width="{page.width:.0f}" height="{page.height:.0f}" style="max-width:100%;height:auto" '
        f'font-family="{_FONTS}" font-size="{rounded(FONT_SIZE)}">',
        f"<title>{escape(scene.title)}</title>",
        _rectangle(page, 6),
    ]
    for shape in scene.shapes:
        lines += _elements(shape)
    lines += [_rectangle(label.box, 2) for label in scene.labels if label.backed]
    lines += map(_text, scene.labels)
    return "\n".join([*lines, "</svg>\n"])


def _elements(shape: Shape) -> Iterator[str]:
    if isinstance(shape, Strokes):
        colour, width, dashes = shape.pen
        style = f'fill="none" stroke="{colour}" stroke-width="{rounded(width)}"'
        if dashes:
            style += f' stroke-dasharray="{" ".join(map(rounded, dashes))}"'
        parts = list(map(_curve, shape.curves))
    elif isinstance(shape, Polygons):
        style = f'fill="{shape.fill}"'
        parts = [f"M{' '.join(map(_point, outline))}z" for outline in shape.outlines]
    else:
        style, radius = f'fill="{shape.fill}"', rounded(shape.radius)
        arc, span = f"a{radius} {radius} 0 1 0 ", rounded(2 * shape.radius)
        parts = [f"M{_point(c - shape.radius)}{arc}{span} 0{arc}-{span} 0z" for c in shape.centres]
    for start in range(0, len(parts), _MOST_IN_A_PATH):
        yield f'<path {style} d="{"".join(parts[start : start + _MOST_IN_A_PATH])}"/>'


def _point(point: Point) -> str:
    return f"{rounded(point.real)},{rounded(point.imag)}"


def _curve(curve: Curve) -> str:
    return f"M{_point(curve[0])}{'L' if len(curve) == 2 else 'C'}{' '.join(map(_point, curve[1:]))}"


def _rectangle(box: Box, corner: int) -> str:
    return (
        f'<rect x="{rounded(box.left)}" y="{rounded(box.top)}" width="{rounded(box.width)}" '
        f'height="{rounded(box.height)}" rx="{corner}" fill="{WHITE}"/>'
    )


def _text(label: Label) -> str:
    anchor = label.anchor
    element = (
        f'<text x="{rounded(anchor.real)}" y="{rounded(anchor.imag)}" fill="{label.colour}" '
        f'text-anchor="{_ANCHORS[label.align]}">{escape(label.text)}</text>'
    )
    return f"<g><title>{escape(label.tooltip)}</title>{element}</g>" if label.tooltip else element
