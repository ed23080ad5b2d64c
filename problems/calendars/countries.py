"""Public holidays. The package that knows them is slow to import, so only a `country` loads it."""

import warnings
from datetime import date

from problems.core.errors import InputError, quoted


def public_holidays(place: str, years: range) -> set[date]:
    """The holidays of a country or of a part of it, such as 'DE' or 'US-TX'."""
    import holidays

    country, _, part = map(str.strip, place.upper().replace("_", "-").partition("-"))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of years that lie beyond a lunar calendar's tables
        try:
            parts = holidays.country_holidays(country).subdivisions if country.isalpha() else None
        except (NotImplementedError, TypeError):
            parts = None
        if parts is None:
            raise InputError("expected the ISO code of a country, such as DE, or US-TX for a state")
        known = {each.upper(): each for each in parts}
        if part and part not in known:
            choice = f"choose from {', '.join(parts)}" if parts else "give the country alone"
            raise InputError(f"{country} has no part {quoted(part)}: {choice}")
        return set(holidays.country_holidays(country, known.get(part), years))
