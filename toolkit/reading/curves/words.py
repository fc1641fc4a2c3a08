"""The words of curve files: headers, kinds of instrument and tenors, as vendors write them."""

import re
from dataclasses import dataclass
from enum import StrEnum

from aswproof.market import words
from aswproof.market.dates import Tenor
from aswproof.market.measures import Unit
from aswproof.reading.headers import Vocabulary

LONGEST_CELL = 200  # characters; the rest of a cell is not searched
_LONGEST_HEADER = 400
KINDS = {
    "discount_factor": Unit.RATIO,
    "zero_rate": Unit.PERCENT,
    "forward_rate": Unit.PERCENT,
    "par_rate": Unit.PERCENT,
}
CURVES = Vocabulary(
    {
        "curve_date": "asof asofdate valuationdate observationdate timeperiod",
        "date": "pillar pillardate maturity maturitydate enddate paymentdate",
        "tenor": "term years datatypefm",
        "instrument": "instrumenttype",
        "discount_factor": "df discount discountfactors discfactor",
        "zero_rate": "zero zeroratepct spotrate zerocouponrate",
        "forward_rate": "forward fwd fwdrate forwardratepct",
        "par_rate": "par swaprate parswaprate parratepct",
        "start_date": "start",
        "convexity_bp": "convexitybps convexityadjustmentbp convexityadjbp convadjbp cvxadjbp",
    }
)
# Headers that a file may have several of, so that none of them can be a synonym.
TYPE_HEADERS = frozenset({
    "type", "kind", "insttype", "instrtype", "instrumenttype", "instrumentkind", "inst", "instr",
    "instruments", "product", "producttype", "securitytype", "ratetype", "quotetype", "helper",
})  # fmt: skip
NAME_HEADERS = frozenset({
    "name", "instrumentname", "description", "label", "ticker", "ric", "symbol", "security",
    "contract", "code", "id",
})  # fmt: skip
START_HEADERS = frozenset({
    "effective", "effectivedate", "accrualstart", "accrualstartdate", "periodstart", "fwdstart",
    "forwardstart", "begin", "begindate", "from", "fromdate",
})  # fmt: skip


def _tokens(text: str) -> list[str]:
    """Words in lower case. A capital inside a word starts another, as in OISSwap."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text[:LONGEST_CELL])
    return re.findall(r"[^\W_]+", spaced.casefold())


# Kinds of value

_KIND_PHRASES = {
    "discount_factor": r"\b(dfs?|disc(ount)? factors?)\b",
    "zero_rate": r"\b(zeros?|zc|spot (rates?|yields?)|sveny)\b|^sr$",
    "par_rate": r"\b(par|swap rates?|svenpy)\b|^py$",
}
_NOT_A_LEVEL = r"\b(spreads?|basis|changes?|chg|shifts?|forwards?|fwd|inflation|real)\b"


def kind_in_header(header: str) -> str | None:
    """The kind that a longer header such as "SOFR zero rate" states, if it states just one."""
    text = " ".join(_tokens(header))
    kinds = [kind for kind, phrase in _KIND_PHRASES.items() if re.search(phrase, text)]
    return kinds[0] if len(kinds) == 1 and not re.search(_NOT_A_LEVEL, text) else None


def is_in_basis_points(header: str) -> bool:
    return bool({"bp", "bps"} & set(_tokens(header)))


# Instruments


class Instrument(StrEnum):
    """In order of precedence: a basis swap is a basis swap, although it is called a swap too."""

    BASIS = "basis"
    FUTURE = "future"
    BOND = "bond"
    FRA = "fra"
    FORWARD_SWAP = "forward-swap"
    DEPOSIT = "deposit"
    SWAP = "swap"
    UNKNOWN = "unknown"


NOT_BOOTSTRAPPED = (Instrument.BASIS, Instrument.FUTURE, Instrument.BOND, Instrument.UNKNOWN)
_INSTRUMENT_WORDS = {
    Instrument.BASIS: "basis basisswap tenorbasis xccy ccs ccbs xcs",
    Instrument.FUTURE: "future futures fut futs stir irfuture comdty",
    Instrument.BOND: "bond bonds bill bills tbill note notes treasury ust gilt bund govt",
    Instrument.FRA: "fra fras",
    Instrument.FORWARD_SWAP: "forward fwd forwardswap fwdswap imm fomc mpc meeting",
    Instrument.DEPOSIT: "deposit deposits depo depos dep cash mm money moneymarket fixing",
    Instrument.SWAP: "swap swaps ois irs oisswap irswap",
}
_WHOLE_NAMES = {
    "forwardrateagreement": Instrument.FRA,
    "overnight": Instrument.DEPOSIT,
    "on": Instrument.DEPOSIT,
}
_PLAIN_WORDS = frozenset(
    word
    for instrument, known in _INSTRUMENT_WORDS.items()
    if instrument not in NOT_BOOTSTRAPPED
    for word in known.split()
)
# Any other word beside "swap" may make it something else: an FX, asset or inflation swap.
_HARMLESS = re.compile(
    r"[0-9]+(?:[dwmy]|wk|mo|yr)?|usd|eur|gbp|jpy|chf|cad|aud|nzd|sek|nok|dkk|pln|czk|zar"
    r"|sofr|estr|ester|str|eonia|sonia|tona|tonar|saron|corra|aonia|[a-z]*ibor|[a-z]*ibor[0-9]+m"
    r"|rates?|par|ir|interest|vanilla|plain|fixed|float|floating|overnight|on|tn|index|indexed"
    r"|market|helper|quote|spot|start|starting|vs|years?|months?|weeks?|days?"
    r"|(?:fra)?[0-9]+[my]?x?[0-9]*[my]?|x"
)
_MONTH_CODE = "[fghjkmnquvxz]"
_FUTURE_CODE = re.compile(
    rf"(?:sr[13]|sfr|ser|sra|ed|er|ff|zq|ge|fei|feu3|sfi|so3|son3?|ir) ?{_MONTH_CODE}[0-9]{{1,4}}"
    r"|(?:sfr|ed|er|ff|sfi)[0-9]{1,2}"
)
_DELIVERY_MONTH = re.compile(
    rf"[a-z0-9]{{0,4}}{_MONTH_CODE}[0-9]{{1,2}}"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*(?:20)?[0-9]{2}"
)
_FRA_IN_NAME = re.compile(r"(?<![0-9])[0-9]{1,2}m? ?[x×] ?[0-9]{1,2}(?![0-9]| ?y)", re.IGNORECASE)


def instrument_named(text: str) -> Instrument | None:
    """What a ticker or a description gives away, if anything."""
    tokens = _tokens(text)
    if any(_FUTURE_CODE.fullmatch(token) for token in [*tokens, words.squash(text[:LONGEST_CELL])]):
        return Instrument.FUTURE
    for instrument, known in _INSTRUMENT_WORDS.items():
        if not set(known.split()).isdisjoint(tokens):
            return instrument
    return Instrument.FRA if _FRA_IN_NAME.search(text[:LONGEST_CELL]) else None


def instrument(text: str) -> Instrument:
    """A cell of a type column."""
    if whole := _WHOLE_NAMES.get(words.squash(text[:LONGEST_CELL])):
        return whole
    named = instrument_named(text) or Instrument.UNKNOWN
    is_plain = all(token in _PLAIN_WORDS or _HARMLESS.fullmatch(token) for token in _tokens(text))
    return named if is_plain or named in NOT_BOOTSTRAPPED else Instrument.UNKNOWN


def instruments_to_skip(text: str) -> frozenset[Instrument]:
    found = {word.strip(): instrument(word) for word in text.split(",") if word.strip()}
    for word, named in found.items():
        if named is Instrument.UNKNOWN and word.lower() != Instrument.UNKNOWN:
            raise ValueError(f"is not a list of types; choose from {', '.join(Instrument)}")
    return frozenset(found.values())


def instrument_in_tenor(text: str) -> Instrument | None:
    """What a cell of a tenor column says besides a length of time."""
    try:
        found = term(text)
    except ValueError:
        is_code = _DELIVERY_MONTH.fullmatch(words.squash(text[:LONGEST_CELL]))
        named = Instrument.FUTURE if is_code else instrument_named(text)
        return named if named in NOT_BOOTSTRAPPED else None
    return found.instrument if isinstance(found, Forward) else None


# Tenors


@dataclass(frozen=True)
class Forward:
    """An instrument that starts some months after spot."""

    instrument: Instrument
    wait: Tenor
    length: Tenor


_NAMED_TENORS = {
    "sn": Tenor(days=1),
    "spotnext": Tenor(days=1),
    "sw": Tenor(days=7),
    "tomnext": Tenor(business_days=2),
}
_NEAR_A_WHOLE_DAY = 0.01
_SIX_WEEKS = re.compile(r"1[.,]5m(?:os?|onths?)?")  # the US Treasury's name for its six-week bill
_FRA = re.compile(r"(?:fra)?([0-9]{1,2})m?[x×*/]([0-9]{1,2})m?(?:f|fra)?")
_FORWARD_SWAP = re.compile(r"([0-9]{1,2}[ym])[x×]?([0-9]{1,2}y)|([0-9]{1,2}y)[x×]([0-9]{1,2}m)")
_OTHER_UNITS = {r"(?:j|jahre?|a|ans?|anni|años?)$": "y", r"(?:mois|monate?|mes(?:es|i)?)$": "m"}


def tenor(text: str) -> Tenor:
    """A length of time from now. A bare number is in years."""
    word = words.closed_up(text[:LONGEST_CELL])
    if words.squash(word) in _NAMED_TENORS:
        return _NAMED_TENORS[words.squash(word)]
    word = re.sub(r"^(?:p|sr_|py_)(?=[0-9])", "", word)  # ISO 8601, and the ECB's series
    word = re.sub(r"(?<=[0-9])[-_](?=[a-z])|(?<=[a-z])\.$", "", word)
    for spelling, unit in _OTHER_UNITS.items():
        word = re.sub(f"(?<=[0-9]){spelling}", unit, word)
    if _SIX_WEEKS.fullmatch(word):
        return Tenor(days=42)
    units = ["ymwd".find(unit) for unit in re.findall(r"(?<=[0-9])[ymwd]", word)]
    if units != sorted(set(units)):
        raise ValueError(
            "could be one tenor or a start and a length; write it like 18M, 3x6 or 1Yx2Y"
        )
    if re.fullmatch(r"0\.0[0-9]{3,20}y?", word):  # days, written as a share of a year
        days = float(word.removesuffix("y")) * 365
        if abs(days - round(days)) < _NEAR_A_WHOLE_DAY:
            return Tenor(days=round(days))
    return words.tenor(word)


def term(text: str) -> Tenor | Forward:
    """3x6 is a FRA from month 3 to month 6. 1Yx2Y and 1Y2Y are two-year swaps, a year forward."""
    word = words.closed_up(text[:LONGEST_CELL])
    if fra := _FRA.fullmatch(word):
        first, last = int(fra[1]), int(fra[2])
        if last <= first or ("/" in word and "f" not in word):
            raise ValueError("is not a FRA's first and last month; write it like 3x6, or 1Yx2Y")
        return Forward(Instrument.FRA, Tenor(months=first), Tenor(months=last - first))
    if swap := _FORWARD_SWAP.fullmatch(word):
        wait, length = (words.tenor(part) for part in swap.groups() if part)
        return Forward(Instrument.FORWARD_SWAP, wait, length)
    return tenor(text)


def look_like_months(texts: list[str]) -> bool:
    """Bare numbers such as 12, 24, 36 and 60, which nobody would choose as years."""
    matches = (re.fullmatch(r"(\d{1,4})(\.0)?", text) for text in texts)
    numbers = {int(match[1]) for match in matches if match}
    return 24 in numbers and all(number % 3 == 0 for number in numbers if number > 12)


_AMOUNT = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_UNIT = r"(?:y(?:ears?|rs?)?|m(?:onths?|ths?|os?)?|w(?:eeks?|ks?)?|d(?:ays?)?)"
_TENOR_IN_HEADER = re.compile(rf"(?<![0-9.,])(?:{_AMOUNT}[ _-]?{_UNIT}(?![a-z]) ?)+", re.IGNORECASE)
_UNIT_FIRST = re.compile(rf"({_UNIT})[ _]?({_AMOUNT})", re.IGNORECASE)
_ECB_SERIES = re.compile(r"\b(SR|PY|IF)_((?:[0-9]+Y)?(?:[0-9]+M)?)\)?$", re.IGNORECASE)
# Series whose names end in a bare number of years: FRED's, the Federal Reserve's and Bloomberg's.
_YEARS_LAST = re.compile(
    r"(d?gs|dfii|dswp|sven(?:y|py|f|1f)|threefy|usosfr|ussw|usso|eusa|eeswe|bpsws)([0-9]{1,2})"
    r"(?: (?:[a-z]+ )?curncy)?",
    re.IGNORECASE,
)


def tenor_in_header(header: str) -> tuple[str, Tenor] | None:
    """The series that a header belongs to, and its tenor: DGS3MO is DGS at three months."""
    text = re.sub(r"\s*[(\[]?%[)\]]?$", "", header.strip()[:_LONGEST_HEADER])
    readings = [("", text)]
    if match := _ECB_SERIES.search(text) or _YEARS_LAST.fullmatch(text):
        readings.append((match[1], match[2]))
    elif match := _UNIT_FIRST.fullmatch(text):
        readings.append(("", match[2] + match[1]))
    elif matches := list(_TENOR_IN_HEADER.finditer(text)):
        last = matches[-1]  # an earlier one names the index, as in "Euribor 6M swap 10Y"
        readings.append((f"{text[: last.start()]} {text[last.end() :]}", last[0]))
    for series, length in readings:
        try:
            return " ".join(re.findall(r"[^\W_]+", series)).upper(), tenor(length)
        except ValueError:
            continue
    return None


_AMOUNT_IN_DOUBT = re.compile(
    r"(?<![0-9.,])[0-9]{1,3}(?:(?:[.,]?\s+|\s+[.,]\s*)[0-9]{1,3}|[.,]000(?=[ _-]?d))(?![0-9])",
    re.IGNORECASE,
)


def series_of_doubtful_tenor(header: str) -> str | None:
    """The series that a header such as "Swap 1 5Y" would join if its number were clear."""
    mended, count = _AMOUNT_IN_DOUBT.subn("1", header[:_LONGEST_HEADER])
    found = tenor_in_header(mended) if count else None
    return found[0] if found else None
