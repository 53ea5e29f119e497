"""Numbers and dates as the reader's language writes them."""

from functools import cache

from forecasting.i18n import _, language, pgettext
from forecasting.i18n.catalogues import renderer


def digits(value: float, spec: str) -> str:
    """``format(value, spec)``, with the language's decimal and thousands marks."""
    return renderer(language()).format_field(value, spec)


def month_name(month: int, short: bool = False) -> str:
    """``August`` or ``Aug``, for 8."""
    return _months(language(), short)[month]


def quarter_name(quarter: int, short: bool = False) -> str:
    """These are not Babel's, whose Indonesian is ``K3`` where BPS writes ``triwulan III``."""
    if short:
        names = (
            pgettext("short", "Q1"),
            pgettext("short", "Q2"),
            pgettext("short", "Q3"),
            pgettext("short", "Q4"),
        )
    else:
        names = (_("Q1"), _("Q2"), _("Q3"), _("Q4"))
    return names[quarter - 1]


@cache
def _months(locale: str, short: bool) -> dict[int, str]:
    from babel.dates import get_month_names

    return dict(get_month_names("abbreviated" if short else "wide", locale=locale))
