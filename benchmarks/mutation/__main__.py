"""Try a seeded sample of mutants: each on tests that run its line, then the rest on the suite."""

import argparse
import os
import random
from compileall import compile_dir
from concurrent.futures import ThreadPoolExecutor
from itertools import compress

from .covering import Covering, record
from .mutants import altered, every_mutant, unaltered
from .together import failing
from .trials import PACKAGE, outcome

_CONTROLS = 3
_UNSOUND = "the tests fail on an unaltered copy, so a kill would mean nothing"


def options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seconds", type=float, default=20, help="for a mutant, in each round")
    parser.add_argument("--only", type=int, nargs="+", help="numbers from an earlier run")
    parser.add_argument("--recorded", action="store_true", help="reuse the last run's coverage")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    return parser.parse_args()


class Sample:
    """The mutants that no test has killed yet, by their numbers."""

    def __init__(self, mutants, seconds, jobs):
        self.left, self.seconds, self.jobs = mutants, seconds, jobs
        self.covering = Covering()

    def try_on_covering_tests(self):
        for mutant in list(self.left.values())[:_CONTROLS]:
            tests = self.covering.tests_of_line(mutant)
            if outcome(unaltered([mutant]), self._batches(mutant, tests)) != "SURVIVED":
                raise SystemExit(_UNSOUND)
        self._try_each(self.covering.tests_of_line)

    def try_on_the_suite(self):
        """A test that fails on all of them together kills only those on which it fails alone."""
        suspects = failing(altered(self.left.values()))
        if suspects and failing(unaltered(self.left.values()), suspects):
            raise SystemExit(_UNSOUND)
        while suspects:
            print(f"{len(suspects)} tests fail on the {len(self.left)} left, together", flush=True)
            if not self._try_each(lambda _, tests=suspects: tests):
                print("None of those mutants failed them alone:", *sorted(suspects), sep="\n  ")
                return
            suspects = failing(altered(self.left.values()), suspects)

    def _try_each(self, tests_for):
        """Drop the mutants that their tests kill, and say whether there were any."""

        def survives(number):
            mutant = self.left[number]
            found = outcome(altered([mutant]), self._batches(mutant, tests_for(mutant)))
            if found != "SURVIVED":
                print(f"{number} {found} {mutant}", flush=True)
            return found == "SURVIVED"

        numbers = list(self.left)
        with ThreadPoolExecutor(self.jobs) as pool:
            survived = list(pool.map(survives, numbers))
        self.left = {number: self.left[number] for number in compress(numbers, survived)}
        return not all(survived)

    def _batches(self, mutant, tests):
        return self.covering.batches(mutant, tests, self.seconds)


def main():
    given, mutants = options(), list(every_mutant())
    if not given.recorded:
        record()
    compile_dir(PACKAGE, quiet=1)  # or every copy would be compiled anew
    random.Random(given.seed).shuffle(mutants)
    numbers = given.only or range(given.count)
    sample = Sample({number: mutants[number] for number in numbers}, given.seconds, given.jobs)
    sample.try_on_covering_tests()
    if sample.left:
        sample.try_on_the_suite()
    for number, mutant in sample.left.items():
        print(f"{number} SURVIVED {mutant}")
    killed = len(numbers) - len(sample.left)
    print(f"Of {len(mutants):,} possible mutants, {len(numbers)} were tried and {killed} killed.")


if __name__ == "__main__":
    main()
