"""A scene as PNG, through matplotlib, without touching its global state."""

import io
import math
import warnings
from functools import cache

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from exactgame.drawing.colours import WHITE
from exactgame.drawing.geometry import Point
from exactgame.drawing.label_text import text_width
from exactgame.drawing.scene import FONT_SIZE, Polygons, Scene, Shape, Strokes

_DOTS_PER_PIXEL = 2.5
_MOST_DOTS = 30e6
_LONGEST_SIDE = 30_000
# DejaVu Sans comes with matplotlib. It is wider than the fonts that labels are measured for.
_FONT_POINTS = 0.89 * FONT_SIZE
_MOST_IN_A_PATH = 500


def _font() -> FontProperties:
    return FontProperties(family="DejaVu Sans", size=_FONT_POINTS)


@cache
def _known_characters() -> frozenset[int]:
    return frozenset(get_font(findfont(_font())).get_charmap())


def _shown(line: str) -> str:
    """Code points stand in for letters that the font lacks: empty boxes would all look alike."""
    return "".join(c if ord(c) in _known_characters() else f"[{ord(c):04X}]" for c in line)


def png_width(line: str) -> float:
    return text_width(_shown(line))


def render(scene: Scene) -> bytes:
    page = scene.page()
    density = min(
        _DOTS_PER_PIXEL,
        math.sqrt(_MOST_DOTS / (page.width * page.height)),
        _LONGEST_SIDE / max(page.width, page.height),
    )
    output = io.BytesIO()
    with style.context("default"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        # At 72 pixels to the inch, a scene's pixel is one of matplotlib's points.
        figure = Figure(figsize=(page.width / 72, page.height / 72), dpi=72 * density)
        axes = figure.add_axes((0, 0, 1, 1), xlim=(page.left, page.right))
        axes.set_ylim(page.bottom, page.top)
        axes.set_axis_off()
        for shape in scene.shapes:
            _add_shape(axes, shape)
        _add_labels(axes, scene)
        figure.savefig(output, format="png", facecolor=WHITE, metadata={"Software": None})
    return output.getvalue()


def _path(points: tuple[Point, ...], curved: bool = False) -> Path:
    codes = [Path.MOVETO] + [Path.CURVE4 if curved else Path.LINETO] * (len(points) - 1)
    return Path([(point.real, point.imag) for point in points], codes)


def _add_shape(axes: Axes, shape: Shape) -> None:
    if isinstance(shape, Strokes):
        paths = [_path(curve, curved=len(curve) == 4) for curve in shape.curves]
    elif isinstance(shape, Polygons):
        paths = list(map(_path, shape.outlines))
    else:
        paths = [Path.circle((c.real, c.imag), shape.radius) for c in shape.centres]
    for start in range(0, len(paths), _MOST_IN_A_PATH):
        patch = PathPatch(Path.make_compound_path(*paths[start : start + _MOST_IN_A_PATH]))
        if isinstance(shape, Strokes):
            colour, width, dashes = shape.pen
            patch.set(fill=False, edgecolor=colour, linewidth=width, snap=False)
            if dashes:
                patch.set_linestyle((0, [length / width for length in dashes]))
        else:
            patch.set(facecolor=shape.fill, linewidth=0, snap=False)
        axes.add_artist(patch)


def _add_labels(axes: Axes, scene: Scene) -> None:
    for label in scene.labels:
        box, anchor = label.box, label.anchor
        if label.backed:
            corner = box.left, box.top
            axes.add_artist(Rectangle(corner, box.width, box.height, facecolor=WHITE, linewidth=0))
        axes.text(
            anchor.real,
            anchor.imag,
            _shown(label.text),
            color=label.colour,
            fontproperties=_font(),
            horizontalalignment=("left", "center", "right")[label.align + 1],
            parse_math=False,
        )
