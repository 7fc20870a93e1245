"""Money as people write it: 2M, 5k, 2.000.000 €, and headings such as "Cost (k€)"."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from core.data.units import scales

_CODES = "EUR USD GBP CHF JPY CNY INR CAD AUD NZD SEK NOK DKK PLN CZK HUF RON BRL MXN ZAR KES NGN GHS SGD HKD KRW TRY"
_SPELLINGS = re.compile(r"(?:US|[ACRS]|AU|CA|NZ|HK)\$|(?i:kr\.?|zł|kč|fr\.?|ft|rs\.?|円|元)")
_SYMBOLS = {"eur": "€", "euro": "€", "euros": "€", "usd": "$", "us$": "$", "dollars": "$", "gbp": "£"}
_MULTIPLES = scales(
    ("k t tsd thousand thousands 000 000s '000 '000s 1000 1000s x1000", 1e3),
    ("m mm mn mio mln million millions", 1e6),
    ("bn mrd billion billions", 1e9),
)
_PREFIXES = {1e3: ("k", "thousands"), 1e6: ("M", "millions"), 1e9: ("bn", "billions")}


class MoneyUnit(NamedTuple):
    """So many of a currency. The currency is "" if it is not named."""

    currency: str = ""
    multiple: float = 1

    def __str__(self) -> str:
        if self.multiple == 1:
            return self.currency
        prefix, word = _PREFIXES[self.multiple]
        return prefix + self.currency if self.currency else word


class Money(float):
    """An amount that was typed with a currency or a multiple, and so is not simply in the unit of the file's costs."""

    currency = ""


@lru_cache(maxsize=256)
def money_unit(text: str, any_code: bool = True) -> MoneyUnit | None:
    """What €, "k€", "Mio. EUR" or "M" stands for. With `any_code`, any three capitals are a currency."""
    text = re.sub(r"\s", "", text)
    if not text:
        return MoneyUnit()
    if currency := _currency(text, any_code=False):
        return MoneyUnit(currency)
    for cut in range(len(text), 0, -1) if len(text) < 20 else ():
        for word, rest in ((text[:cut], text[cut:]), (text[-cut:], text[:-cut])):
            multiple, currency = _MULTIPLES.get(word.lower().rstrip(".")), _currency(rest, any_code)
            # T is for thousands only in the German T€ and TEUR.
            if multiple and (currency or not rest) and (word.lower() != "t" or currency == "€"):
                return MoneyUnit(currency, multiple)
    return MoneyUnit(currency) if (currency := _currency(text, any_code)) else None


def _currency(text: str, any_code: bool) -> str:
    """The usual sign or code, or "" if the text is no currency."""
    if text.lower() in _SYMBOLS:
        return _SYMBOLS[text.lower()]
    if text.upper() in _CODES.split() or (any_code and re.fullmatch("[A-Z]{3}", text)):
        return text.upper()
    is_sign = len(text) == 1 and unicodedata.category(text) == "Sc"
    return text if is_sign or _SPELLINGS.fullmatch(text) else ""


def unit_in_heading(heading: str) -> MoneyUnit:
    """The unit that a heading names anywhere, as do "Cost (k€)", "price_usd" and "Capex in EUR million"."""
    heading = re.split(r"/|\bper\b|_per_", unicodedata.normalize("NFKC", heading[:200]))[0]
    words = re.findall(r"[^\s_()\[\],:]+", re.sub(r"(?<=[a-z]{3})(?=[A-Z€$£])", " ", heading))
    units = [unit for word in words if (unit := money_unit(word, any_code=False))]
    multiple = max((unit.multiple for unit in units), default=1)
    return MoneyUnit(next((unit.currency for unit in units if unit.currency), ""), multiple)


def typed_fault(name: str, value: object, currency: str) -> str | None:
    """Why an amount such as 2M or $500 cannot be held against costs in this currency, if it cannot."""
    if not isinstance(value, Money):
        return None
    unit = money_unit(currency) or MoneyUnit(currency)
    if value.currency and unit.currency and value.currency != unit.currency:
        return f"{name} is in {value.currency} and the costs are in {currency}; convert it, as ntd knows no rates"
    if unit.multiple != 1:
        return (
            f"{name}: the costs are in {currency}, so write it as a plain number of those: {value / unit.multiple:.15g}"
        )
    return None
