"""One bond's flags as a table of one row, whose faults name the flag and not the row."""

import re
from dataclasses import replace

from aswproof.inputs.bond_flags import BOND_FLAGS, OneBond, flag_of
from aswproof.inputs.options import Options
from aswproof.market import words
from aswproof.market.errors import Problem, warn
from aswproof.market.measures import MEASURES

from ..formats.values import series_of
from ..tables import Table
from .reader import BondReader
from .typed import typed_columns

# Words about a file, and what they become where there is none.
_REWORDED = {
    r"^is empty; fill in .*": "is empty; give its value",
    r" \(if the column is not a preset.*?\)": "",
    r", or (leave out such rows|for bills and strips) .*": "",
    r"(remove|leave out) the row": "change the bond's terms",
    r"fill it in|add it$": "give it",
    r"give --scale \w+=100": "write it so",
    r"no value exceeds (\S+), which": r"\1",
    r"the column is": "it is",
    r"no row has": "the bond lacks",
    r"nothing in the file": "nothing",
    r"this row": "this bond",
}
_PREDICATE = re.compile(r"(is|has|gives|makes|rolls|cannot) ")


def without_a_file(message: str) -> str:
    for of_a_file, instead in _REWORDED.items():
        message = re.sub(of_a_file, instead, message)
    return message


class FlagTable(Table):
    from_flags = True

    def problem(self, row: int, column: str, message: str) -> Problem:
        return self.remark(column, message)

    def remark(self, column: str, message: str) -> Problem:
        message = without_a_file(message)
        message = re.sub(r"the column (\w+)", lambda found: flag_of(found[1]), message)
        is_result = column in MEASURES and column not in self.columns
        if not column:
            subject = "the bond"
        elif is_result:
            subject = column
        else:
            subject = flag_of(column)
        if _PREDICATE.match(message):
            return Problem(f"{subject} {message}")
        return Problem(message, subject if column else "")


def read_one_bond(bond: OneBond, options: Options, holidays: words.Holidays) -> BondReader:
    """A config file's maps of headers and scales are for files, so they leave the flags alone."""
    bond.check(options)
    for column in sorted(bond.cells.keys() & options.set.keys()):
        warn(f"{BOND_FLAGS[column].spellings[0]} is used, and not the {column} of --set")
    others = {name: value for name, value in options.set.items() if name not in bond.cells}
    typed = typed_columns(bond.cells, 1, options)
    columns = typed or {name: series_of([cell]) for name, cell in bond.cells.items()}
    table = FlagTable("the bond", 1, columns)
    return BondReader(table, replace(options, set=others), holidays)
