import numpy as np
from support.books import BOND, book_of

from aswproof.market.book import Coded
from aswproof.validation.diagnosis.stacking import Copy, stacked


def test_each_copy_keeps_its_own_edit_in_each_row():
    book, rows = book_of([BOND | {"frequency": times} for times in (1, 2, 4)]), np.arange(3)
    edits = [[12, 12, 12], [4, 1, 12]]
    copies = [Copy(rows, book, book.replace(frequency=Coded.of(edit))) for edit in edits]
    whole = stacked(book, [Copy(rows, book, book), *copies])
    assert [whole.frequency.item(row) for row in range(9)] == [1, 2, 4, *edits[0], *edits[1]]


def test_two_copies_are_joined_and_one_is_itself():
    book, rows = book_of([BOND, BOND]), np.arange(2)
    edited = book.replace(frequency=Coded.of([4, 12]))
    whole = stacked(book, [Copy(rows, book, edited)] * 2)
    assert [whole.frequency.item(row) for row in range(len(whole))] == [4, 12, 4, 12]
    assert stacked(book, [Copy(rows, book, edited)]) is edited
