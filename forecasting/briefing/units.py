"""What a unit's words mean: ``million USD`` is a currency, counted in millions."""

import re
from dataclasses import dataclass
from typing import Self

# Words that people type, in either language whatever the briefing's. They are read, never shown.
SCALES = {
    **dict.fromkeys(("trillion", "trillions", "triliun", "trilyun", "tn"), 1e12),
    **dict.fromkeys(("billion", "billions", "miliar", "milyar", "bn"), 1e9),
    **dict.fromkeys(("million", "millions", "juta", "jutaan", "mn", "jt", "mio"), 1e6),
    **dict.fromkeys(("thousand", "thousands", "ribu", "ribuan", "rb", "'000", "000", "000s"), 1e3),
}
# By ISO code: the sign that is written, and the other ways of naming it. A bare dollar comes last.
_CURRENCIES = {
    "AUD": ("A$", r"au?\$|australian dollars?|dolar australia"),
    "SGD": ("S$", r"s\$|singapore dollars?|dolar singapura"),
    "NZD": ("NZ$", r"nz\$|new zealand dollars?"),
    "HKD": ("HK$", r"hk\$|hong kong dollars?"),
    "CAD": ("C$", r"ca?\$|canadian dollars?"),
    "IDR": ("Rp", r"rp\.?|rupiah"),
    "MYR": ("RM", r"rm|ringgit"),
    "EUR": ("€", r"€|euros?"),
    "GBP": ("£", r"£|pounds? sterling"),
    "JPY": ("¥", r"¥|yen"),
    "CNY": ("CN¥", r"yuan|rmb|renminbi"),
    "THB": ("฿", r"฿|baht"),
    "INR": ("₹", r"₹|rupees?"),
    "USD": ("US$", r"us ?\$|\$ ?us|(?:u\.?s\.? )?dollars?|doll?ar(?: as| amerika)?|\$"),
}
CURRENCY_CODES = tuple(_CURRENCIES)
_NAMED = {
    code: re.compile(rf"(?<![^\W\d_])(?:{code}|{names})(?![^\W\d_])", re.IGNORECASE)
    for code, (sign, names) in _CURRENCIES.items()
}
_PER = re.compile(r"(?i) ?/| per\b")
_FILLERS = {"of", "in", "dalam"}


@dataclass(frozen=True)
class Unit:
    """One value of the series is `scale` of a currency, or of `noun`."""

    scale: float = 1.0
    currency: str = ""  # an ISO code
    noun: str = ""  # the words that are left, such as ``persons`` or ``per tonne``

    @classmethod
    def of(cls, text: str) -> Self:
        per = _PER.search(text)
        head, tail = (text[: per.start()], text[per.start() :]) if per else (text, "")
        currency, head = without_currency(head)
        words = head.split()
        scales = [word for word in words if word.lower().strip("(),.") in SCALES][:1]
        if not currency and not scales:
            return cls(noun=text.strip())
        rest = [
            w for w in words if w not in scales and w.lower() not in _FILLERS and w.strip("(),.")
        ]
        scale = SCALES[scales[0].lower().strip("(),.")] if scales else 1.0
        return cls(scale, currency, (" ".join(rest) + tail).strip())

    @property
    def sign(self) -> str:
        """``US$``, or nothing."""
        return _CURRENCIES.get(self.currency, (f"{self.currency} ",))[0] if self.currency else ""


def without_currency(text: str) -> tuple[str, str]:
    """The code of the currency that some text names, if any, and the rest of the text."""
    for code, pattern in _NAMED.items():
        if pattern.search(text):
            return code, pattern.sub(" ", text)
    return "", text
