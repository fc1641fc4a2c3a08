"""The theorem book, by the name that `aswproof prove` takes."""

from . import floaters, forwards, methods

THEOREMS = {
    theorem.name: theorem
    for chapter in (floaters, methods, forwards)
    for theorem in chapter.THEOREMS
}
