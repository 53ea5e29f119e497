"""Numbers and dates as the reader's language writes them."""

from forecasting.i18n import _, language
from forecasting.i18n.catalogues import marks, renderer, translations
from forecasting.i18n.facts import month_names, short_quarters


def digits(value: float, spec: str) -> str:
    """Format a number with the language's decimal and thousands marks."""
    return renderer(language()).format_field(value, spec)


def number_list(written: list[str]) -> str:
    """Join written numbers with commas, or with semicolons if they may hold commas."""
    return ("; " if marks(language())[0] == "," else ", ").join(written)


def month_name(month: int, short: bool = False) -> str:
    """Return a month's name, such as ``August`` or ``Aug`` for 8."""
    return month_names(language(), short)[month]


def quarter_name(quarter: int, short: bool = False) -> str:
    """Return a quarter's name as BPS writes it, ``triwulan III``, and not as Babel's ``K3``."""
    if short:
        return short_quarters(translations(language()))[quarter - 1]
    return (_("Q1"), _("Q2"), _("Q3"), _("Q4"))[quarter - 1]
