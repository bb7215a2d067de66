"""Text for LaTeX that prints as it reads, whatever characters it holds."""

import unicodedata
from itertools import groupby

from exactgame.drawing.label_text import SUPERSCRIPTS, text_width
from exactgame.drawing.scene import FONT_SIZE

# pdfLaTeX stops at a letter that its fonts lack, so there such a letter prints as its code point.
LETTER_MACRO = (
    r"\providecommand{\exactgameletter}[2]"
    r"{\ifdefined\Umathchar#2\else{\fontsize{5}{5}\selectfont U+#1}\fi}"
)

_LOWERED = {raised: plain for plain, raised in SUPERSCRIPTS.items()}
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma "
    "sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_MATHEMATICS = {
    **dict(zip("αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True)),
    "×": "times",
    "≈": "approx",
    "·": "cdot",
    "→": "to",
    "ℓ": "ell",
    "¬": "neg",
    "\\": "backslash",
    "{": "lbrace",
    "}": "rbrace",
    "|": "vert",
    "~": "sim",
}
_LETTERS = dict(
    zip("ßøØłŁæÆœŒı", ["ss", "o", "O", "l", "L", "ae", "AE", "oe", "OE", "i"], strict=True)
)
_SPELLINGS = {
    **{character: f"${{\\{name}}}$" for character, name in _MATHEMATICS.items()},
    **{character: f"{{\\{name}}}" for character, name in _LETTERS.items()},
    **{character: f"\\{character}" for character in "#$%&_"},
    # Braces stop ligatures such as -- and ?`.
    **{character: f"{{{character}}}" for character in "-,!?"},
    **{character: f"\\texttt{{\\char{ord(character)}}}" for character in '"^`'},
    "<": "${<}$",
    ">": "${>}$",
    "−": "${-}$",
    "…": r"{\dots}",
    "'": r"{\textquotesingle}",
    " ": "\\ ",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0323",
        "`'^~=u.\"rHvcd",
        strict=True,
    )
)


def tex_text(line: str) -> str:
    r"""
    >>> print(tex_text("é_1 ×10³⁷⁰"))
    \'{e}\_1\ ${\times}$10$^{370}$
    """
    parts = []
    for raised, run in groupby(unicodedata.normalize("NFC", line), key=_LOWERED.__contains__):
        if raised:
            parts.append(f"$^{{{''.join(_LOWERED[digit] for digit in run)}}}$")
        else:
            parts += [_spelled(c) or f"\\exactgameletter{{{ord(c):04X}}}{{{c}}}" for c in run]
    return "".join(parts)


def _spelled(character: str) -> str | None:
    if character in _SPELLINGS or character.isascii():
        return _SPELLINGS.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    base, accent = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{base}}}"
    return None


def tex_width(line: str) -> float:
    """The width in a scene's pixels, leaving room for any code points."""
    composed = unicodedata.normalize("NFC", line)
    spelled = "".join(c for c in composed if c in _LOWERED or _spelled(c))
    return text_width(spelled) + 3.4 * FONT_SIZE * (len(composed) - len(spelled))
