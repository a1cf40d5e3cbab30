"""A user's text in a figure. matplotlib's own font has no Japanese, Chinese or Korean."""

from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

_OWN = "DejaVu Sans"
_NOTE = "? stands for characters that no installed font has."


def find_fonts(figure: Figure) -> None:
    """Give each text a font that has its characters. If none is installed, say so in the figure."""
    for text in figure.findobj(Text):
        missing = frozenset(c for c in text.get_text() if not c.isascii() and not _has(_OWN, c))
        if not missing:
            continue
        if family := _family_with(missing):
            text.set_fontfamily([_OWN, family])
        else:
            text.set_text("".join("?" if c in missing else c for c in text.get_text()))
            if not any(note.get_text() == _NOTE for note in figure.texts):
                figure.text(0.995, 0.995, _NOTE, ha="right", va="top", fontsize=7, color="0.4")


@cache
def _upright_fonts() -> dict[str, str]:
    """A "Last Resort" font is left out: it claims every character, and draws boxes."""
    return {
        font.name: font.fname
        for font in font_manager.fontManager.ttflist
        if font.weight in (400, "normal") and font.style == "normal" and "Resort" not in font.name
    }


@cache
def _characters(family: str) -> frozenset[int]:
    try:
        return frozenset(font_manager.get_font(_upright_fonts()[family]).get_charmap())
    except (OSError, RuntimeError):  # The font has been removed since matplotlib listed it.
        return frozenset()


def _has(family: str, character: str) -> bool:
    return ord(character) in _characters(family)


def _family_with(characters: frozenset[str]) -> str | None:
    ordered = sorted(_upright_fonts(), key=lambda name: ("Sans" not in name, "Mono" in name, name))
    return next((name for name in ordered if all(_has(name, c) for c in characters)), None)
