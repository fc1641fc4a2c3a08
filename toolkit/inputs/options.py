"""Options for reading bonds and curves. Each is both a flag and a keyword argument."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from typing import Any

from aswproof.market.basis_swaps import BasisLeg
from aswproof.market.conventions import INDICES, AsBond, Compounding
from aswproof.market.curves import Interpolation
from aswproof.market.errors import InputError, quoted
from aswproof.market.inflation import INFLATION_SWAPS

_CURVE_KINDS = ("discount_factor", "zero_rate", "forward_rate", "par_rate")

CONDITION, RULE, NO_FLAG = "COLUMN=A,B", "COLUMN=A,B COLUMN=VALUE", "-"
CONDITIONS = ("where", "curve_where", "projection_where")


def _option(text: str, metavar: str = "", *choices: str) -> dict[str, Any]:
    return {"help": text, "metavar": metavar, "choices": choices}


@dataclass(frozen=True)
class Options:
    config: Any = field(
        default=None, metadata=_option("Any options, in TOML. Those given here win.", "FILE")
    )
    column: Mapping[str, str] = field(
        default_factory=dict,
        metadata=_option("Read one of your headers as one of our columns.", "THEIRS=OURS"),
    )
    set: Mapping[str, Any] = field(
        default_factory=dict,
        metadata=_option(
            "Give every bond this term, as in float_frequency=4; inspect --columns lists them.",
            "COLUMN=VALUE",
        ),
    )
    default: Mapping[str, Any] = field(
        default_factory=dict,
        metadata=_option("Fill only the empty cells of a bond column.", "COLUMN=VALUE"),
    )
    where: Any = field(
        default=(), metadata=_option("Keep only these rows; != keeps the others.", CONDITION)
    )
    set_where: Any = field(
        default=(), metadata=_option("As --set, for the rows that meet a condition.", RULE)
    )
    terms: Any = field(
        default=None, metadata=_option("The bonds' static terms, joined on id.", "FILE")
    )
    scale: Mapping[str, Any] = field(
        default_factory=dict,
        metadata=_option("Multiply a column by a power of ten.", "COLUMN=FACTOR"),
    )
    values: Mapping[str, Any] = field(
        default_factory=dict, metadata=_option("By column, our word for each of yours.", NO_FLAG)
    )
    quote: str | None = field(
        default=None, metadata=_option("Price from this column in every row.", "MEASURE")
    )
    sheet: str | None = field(
        default=None, metadata=_option("The workbook sheet that holds the bonds.", "NAME")
    )
    encoding: str | None = field(
        default=None, metadata=_option("The code page of text files.", "NAME")
    )
    date_order: str | None = field(
        default=None,
        metadata=_option("How to read dates such as 03/04/2030.", "", "dmy", "mdy", "ymd"),
    )
    decimal: str | None = field(
        default=None, metadata=_option("The decimal mark.", "", "point", "comma")
    )
    thirty_seconds: bool = field(
        default=False, metadata=_option("Read a price of 99.162 as 99-162, in thirty-seconds.")
    )
    holidays: Any = field(
        default=None,
        metadata=_option("Your own holidays: a date column, and maybe calendar.", "FILE"),
    )
    keep_going: bool = field(
        default=False,
        metadata=_option("Do the good rows, list the bad ones, exit 2; explore only warns."),
    )
    skip_matured: bool = field(
        default=False, metadata=_option("Leave out bonds that mature on or before settlement.")
    )
    flat_rate: Any = field(
        default=None,
        metadata=_option(
            "In place of --curve, one zero rate: by default continuous, on ACT/365F.", "PCT"
        ),
    )
    curve_date: Any = field(
        default=None, metadata=_option("Dates a curve, or picks one day of a history.", "DATE")
    )
    curve_column: str | None = field(
        default=None, metadata=_option("The column to read, in a file of several curves.", "HEADER")
    )
    projection_column: str | None = field(
        default=None,
        metadata=_option("The projection's column, in --projection or else in --curve.", "HEADER"),
    )
    curve_where: Any = field(
        default=(), metadata=_option("The rows to read, in a file of stacked curves.", CONDITION)
    )
    projection_where: Any = field(
        default=(),
        metadata=_option("The projection's rows, in --projection or else in --curve.", CONDITION),
    )
    curve_sheet: str | None = field(
        default=None, metadata=_option("The workbook sheet that holds the curve.", "NAME")
    )
    projection_sheet: str | None = field(
        default=None, metadata=_option("The sheet that holds the projection curve.", "NAME")
    )
    curve_kind: str | None = field(
        default=None,
        metadata=_option("What the curve holds, if its header does not say.", "", *_CURVE_KINDS),
    )
    projection_kind: str | None = field(
        default=None, metadata=_option("The same for the projection curve.", "", *_CURVE_KINDS)
    )
    curve_skip: Any = field(
        default=None,
        metadata=_option("Leave out a curve's rows of these types, such as future.", "TYPE,TYPE"),
    )
    index: str | None = field(
        default=None,
        metadata=_option("The index of par rates and floating legs.", "", *INDICES),
    )
    discount_index: str | None = field(
        default=None,
        metadata=_option("The index of --curve beside a --projection.", "", *INDICES),
    )
    interpolation: str = field(
        default=Interpolation.LOG_LINEAR,
        metadata=_option(
            "How the curves run between pillars; by default log-linear.", "", *Interpolation
        ),
    )
    extrapolate: bool = field(
        default=False, metadata=_option("Hold the forward rate past the last pillar.")
    )
    zero_compounding: str | None = field(
        default=None,
        metadata=_option("Of zero rates and --flat-rate; by default continuous.", "", *Compounding),
    )
    curve_day_count: str | None = field(
        default=None, metadata=_option("Of a curve's rates, and of --flat-rate.", "DAY_COUNT")
    )
    curve_frequency: Any = field(
        default=None, metadata=_option("Payments a year on the fixed leg behind par rates.", "N")
    )
    curve_calendar: str | None = field(
        default=None, metadata=_option("On which a curve's tenors roll.", "CALENDAR")
    )
    curve_end_of_month: Any = field(
        default=None,
        metadata=_option("Whether tenors from a month's end keep to month ends.", "true|false"),
    )
    curve_week_roll: str | None = field(
        default=None,
        metadata=_option(
            "Of a curve's tenors in days or weeks.", "", "following", "modified-following"
        ),
    )
    z_compounding: str | None = field(
        default=None,
        metadata=_option(
            "Of the Z-spread; by default continuous. bond is each bond's frequency.",
            "",
            *(kind for kind in Compounding if kind is not Compounding.SIMPLE),
            *AsBond,
        ),
    )
    z_day_count: str | None = field(
        default=None,
        metadata=_option(
            "Of the Z-spread; by default ACT/365F. bond is each bond's own.", "DAY_COUNT"
        ),
    )

    government_curve: Any = field(
        default=None, metadata=_option("For the G-spread: tenor or maturity, yield.", "FILE")
    )
    fixings: Any = field(
        default=None, metadata=_option("A price index: month, index_value.", "FILE")
    )
    inflation: Any = field(
        default=None,
        metadata=_option("Zero-coupon inflation swaps: tenor, inflation_rate.", "FILE"),
    )
    inflation_index: str | None = field(
        default=None,
        metadata=_option(
            "The market of those swaps, which gives their lag and interpolation.",
            "",
            *INFLATION_SWAPS,
        ),
    )
    seasonality: Any = field(
        default=None, metadata=_option("Of the price index: month, factor.", "FILE")
    )
    overnight_fixings: Any = field(
        default=None, metadata=_option("The floating leg's daily fixings: date, rate.", "FILE")
    )
    float_curve: Any = field(
        default=None,
        metadata=_option("The discount curve of a floating leg in another currency.", "FILE"),
    )
    float_projection: Any = field(
        default=None, metadata=_option("That leg's projection curve, if it has one.", "FILE")
    )
    basis: Any = field(
        default=None,
        metadata=_option("Cross-currency basis on the bond's side: tenor, basis_bp.", "FILE"),
    )
    basis_swaps: Any = field(
        default=None,
        metadata=_option("Or basis swap quotes to bootstrap it from: tenor, basis_bp.", "FILE"),
    )
    basis_leg: str | None = field(
        default=None, metadata=_option("The currency that pays their spread.", "", *BasisLeg)
    )
    basis_calendar: str | None = field(
        default=None, metadata=_option("On which those swaps roll.", "CALENDAR")
    )
    basis_day_count: str | None = field(
        default=None, metadata=_option("Of their spread.", "", "ACT/360", "ACT/365F")
    )

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            value = getattr(self, name)
            if value is not None and value not in choices:
                raise InputError(f"{name} is {quoted(value)}; choose from {', '.join(choices)}")

    @property
    def z_convention(self) -> tuple[str, str]:
        """The Z-spread's compounding and day count, as given or by default."""
        return self.z_compounding or Compounding.CONTINUOUS, self.z_day_count or "ACT/365F"

    @staticmethod
    def of(given: Mapping[str, Any]) -> "Options":
        if not given:
            return _NO_OPTIONS
        for name in given:
            if name not in OPTION_NAMES:
                near = get_close_matches(name, OPTION_NAMES, 1)
                advice = f"; did you mean {near[0]}?" if near else ""
                raise TypeError(f"unexpected keyword argument {name!r}{advice}")
        return Options(**{name: value for name, value in given.items() if value is not None})


OPTION_NAMES = tuple(option.name for option in fields(Options))
_CHOICES = {o.name: o.metadata["choices"] for o in fields(Options) if o.metadata["choices"]}
_NO_OPTIONS = Options()
TEXT_OPTIONS = tuple(option.name for option in fields(Options) if option.type == str | None)
FILE_OPTIONS = tuple(
    option.name for option in fields(Options) if option.metadata["metavar"] == "FILE"
)
# Those that `curve` takes.
OF_CURVES = (
    *("config", "column", "scale", "encoding", "date_order", "decimal", "holidays"),
    *("index", "discount_index", "interpolation", "extrapolate", "zero_compounding"),
    *(each.name for each in fields(Options) if each.name.startswith(("curve_", "projection_"))),
)
# Those that `check` takes. Its cases are made here, so it has no use for the readers' options.
OF_LIVE_PRICERS = (
    *("config", "set", "set_where", "default", "scale", "holidays"),
    *("interpolation", "curve_day_count", "z_compounding", "z_day_count"),
)
