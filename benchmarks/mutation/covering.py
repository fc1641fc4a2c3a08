"""Which tests run each line, and which of them to try first."""

import ast
import json
import os
import subprocess
import sys
from collections import defaultdict
from functools import cache
from itertools import chain, zip_longest
from pathlib import Path

from coverage import CoverageData

from .mutants import FOLDERS, ROOT

RECORDS = ROOT / "build" / "mutation"
_LINES, _SECONDS = RECORDS / "lines.db", RECORDS / "seconds.json"
_FIRST_TURN = 2  # seconds of one test file, before the next file gets a turn
_TO_COLLECT = 0.2  # seconds, for each batch


def record():
    """Run the whole suite, noting the lines and the time of each test. It must pass."""
    RECORDS.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "pytest", "-q", "-n", "auto", "-p", __name__]
    command += [*(f"--cov={folder}" for folder in FOLDERS), "--cov-context=test", "--cov-report="]
    environment = os.environ | {"COVERAGE_FILE": str(_LINES)}
    subprocess.run(command, cwd=ROOT, env=environment, check=True)


_timed = {}


def pytest_runtest_logreport(report):
    if report.when == "call" and report.passed:
        _timed[report.nodeid] = report.duration


def pytest_terminal_summary():
    _SECONDS.write_text(json.dumps(_timed), encoding="utf-8")


class Covering:
    def __init__(self):
        self.seconds = json.loads(_SECONDS.read_text(encoding="utf-8"))
        data = CoverageData(str(_LINES))
        data.read()
        self.tests = {}  # by source file and line
        self.reach = defaultdict(lambda: defaultdict(set))  # lines, by test file and source file
        for file in data.measured_files():
            path = Path(file).relative_to(ROOT)
            self.tests[path] = {}
            for line, contexts in data.contexts_by_lineno(file).items():
                if line in _lines_in_functions(path):
                    tests = self.tests[path][line] = self._tests_in(contexts)
                    for test_file in set(map(_file_of, tests)):
                        self.reach[test_file][path].add(line)

    def _tests_in(self, contexts):
        """A fixture may serve a whole file, though only the first of its tests sets it up."""
        found = set()
        for context in contexts:
            test, _, phase = context.rpartition("|")
            found |= self._beside(_file_of(test)) if phase == "setup" else {test}
        return found & self.seconds.keys()

    def _beside(self, test_file):
        return {test for test in self.seconds if test.startswith(f"{test_file}::")}

    def batches(self, mutant, tests, budget):
        """As many of the tests as a budget of seconds holds, likeliest first, in timed batches."""
        taken, spent = [], 0.0
        for batch in self._in_order(mutant, tests & self.seconds.keys()):
            if spent > budget:
                break
            spent += self._cost(batch)
            taken.append((batch, self._cost(batch)))
        return taken

    def _in_order(self, mutant, tests):
        by_file = defaultdict(list)
        for test in sorted(tests, key=lambda test: (self.seconds[test], test)):
            by_file[_file_of(test)].append(test)
        turns = {file: self._turns(tests) for file, tests in by_file.items()}

        def promise(file):
            worth = self._affinity(file, mutant.path) / self._cost(turns[file][0])
            return _kinship(Path(file), mutant.path), worth

        return _interleaved(turns[file] for file in sorted(by_file, key=promise, reverse=True))

    def _cost(self, batch):
        return _TO_COLLECT + sum(self.seconds[test] for test in batch)

    def tests_of_line(self, mutant):
        """A line that runs on import falls to the tests of its file and those of its folder."""
        lines = self.tests.get(mutant.path, {})
        if lines.get(mutant.line):
            return lines[mutant.line]
        mirrored = {test for test in self.seconds if _mirrors(Path(_file_of(test)), mutant.path)}
        return mirrored.union(*lines.values())

    def _affinity(self, test_file, path):
        """High for a test file that runs much of this source file, and little else."""
        reach = self.reach[test_file]
        in_folder = sum(len(lines) for other, lines in reach.items() if other.parent == path.parent)
        in_all = max(sum(map(len, reach.values())), 1)
        return (len(reach.get(path, ())) ** 2 + 1) * in_folder / in_all

    def _turns(self, tests):
        """Every test function gets one case before any gets a second."""
        cases = defaultdict(list)
        for test in tests:
            cases[test.partition("[")[0]].append(test)
        turns, spent, seconds = [[]], 0.0, _FIRST_TURN
        for test in _interleaved(cases.values()):
            if spent > seconds:
                turns.append([])
                spent, seconds = 0.0, 4 * seconds
            turns[-1].append(test)
            spent += self.seconds[test]
        return turns


def _file_of(test):
    return test.partition("::")[0]


@cache
def _mirror_of(path):
    folders = (Path("tests", folder) for folder in path.parents)
    return next(folder for folder in folders if (ROOT / folder).is_dir())


def _mirrors(test_file, path):
    return test_file.parent == _mirror_of(path)


def _kinship(test_file, path):
    """Tests in the mirrored folder come first, and among them those named after the file."""
    near = _mirrors(test_file, path)
    return near + (near and path.stem.rstrip("s") in test_file.stem)


def _interleaved(lists):
    return [item for item in chain.from_iterable(zip_longest(*lists)) if item is not None]


@cache
def _lines_in_functions(path):
    tree = ast.parse((ROOT / path).read_text(encoding="utf-8"))
    functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    return {line for node in functions for line in range(node.body[0].lineno, node.end_lineno + 1)}
