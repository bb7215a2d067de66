"""Pictures as LaTeX and matplotlib really set them."""

import re
import shutil
import subprocess

import pytest
from awkward_names import awkward_game
from drawn_games import GAMES, GENERAL_GAMES

from exactgame import Game, check, draw, enforce
from exactgame.drawing.colours import AMBER, BLACK, BLUE, RED
from exactgame.drawing.graph.compose import compose
from exactgame.drawing.renderers import tikz
from exactgame.drawing.renderers.latex_text import LETTER_MACRO, tex_text, tex_width
from exactgame.drawing.scene import FONT_SIZE

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def compiled(path):
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", path.name]
    subprocess.run(command, cwd=path.parent, capture_output=True, timeout=120)
    log = path.with_suffix(".log").read_text(errors="replace")
    if "`tikz.sty' not found" in log:
        pytest.skip("TikZ is not installed")
    assert not re.findall(r"^!.*|Missing character.*", log, re.MULTILINE)
    return log


def document(path, body):
    preamble = "\\documentclass{article}\\usepackage{tikz}\\begin{document}"
    path.write_text(f"{preamble}\n{body}\n\\end{{document}}\n", encoding="utf-8")
    return path


@needs_latex
def test_a_tex_file_compiles_alone_and_inside_a_paper(tmp_path):
    draw(awkward_game(), tmp_path / "alone.tex")
    assert "(1 page" in compiled(tmp_path / "alone.tex")
    draw(enforce(GAMES["harmonic"]()), tmp_path / "bare.tikz")
    body = "\\input{alone}\\newpage\\resizebox{5cm}{!}{\\input{bare.tikz}}\\newpage end"
    assert "(3 pages" in compiled(document(tmp_path / "paper.tex", body))


@needs_latex
def test_latex_sets_each_label_within_the_room_kept_for_it(tmp_path):
    games = [awkward_game(), *(GAMES[name]() for name in ("clause", "bypass", "path"))]
    games.append(GENERAL_GAMES["crossing"]())
    edges = [("r", "a", 4), ("r", "b", 8), ("a", "b", 6), ("b", "c", 1)]
    weighted = Game(edges, root="r", player_weights={"a": "1/2"})
    games += [
        check(weighted, alpha="1.01", coalitions=2),
        Game(edges, root="r", sharing="priority"),
    ]
    scenes = [compose(game, measure=tex_width) for game in games]
    labels = [label for scene in scenes for label in scene.labels]
    measured = (
        f"\\sbox0{{{tex_text(label.text)}}}\\typeout{{wide \\the\\wd0}}" for label in labels
    )
    body = "\n".join([*map(tikz.render, scenes), LETTER_MACRO, "\\footnotesize", *measured])
    widths = re.findall(r"^wide (.*)pt$", compiled(document(tmp_path / "widths.tex", body)), re.M)
    for label, points in zip(labels, widths, strict=True):
        assert float(points) * FONT_SIZE / 8 <= label.box.width + 1, label.text


def test_tex_spells_out_every_special_character():
    assert tex_text("\\a{b}%$#&_") == r"${\backslash}$a${\lbrace}$b${\rbrace}$\%\$\#\&\_"
    assert tex_text("Łź 北") == r"{\L}\'{z}\ \exactgameletter{5317}{北}"


def test_matplotlib_sets_each_label_within_the_room_kept_for_it():
    paths = pytest.importorskip("matplotlib.textpath")
    from exactgame.drawing.renderers import png

    for game in (awkward_game(), GAMES["clause"]()):
        for label in compose(game, measure=png.png_width).labels:
            shown, font = png._shown(label.text), png._font()
            width = paths.text_to_path.get_text_width_height_descent(shown, font, False)[0]
            assert width <= label.box.width + 1, label.text


@pytest.mark.filterwarnings("error")
def test_png_is_opaque_and_has_the_colours_of_the_scene(tmp_path):
    image = pytest.importorskip("matplotlib.image")
    draw(awkward_game().with_subsidies({0: "1/2"}), tmp_path / "names.png")
    pixels = (image.imread(tmp_path / "names.png") * 255).round()
    assert pixels[..., 3].min() == 255
    for colour in (BLACK, AMBER, RED, BLUE):
        assert (pixels[..., :3] == list(bytes.fromhex(colour[1:]))).all(axis=-1).sum() > 100
