"""--help shows an example, then a few common options, then the rest under headings."""

import json
import re
import shlex

import click
import pytest
from support.books import EXAMPLES

from aswproof.commands import cli

NAMES = cli.list_commands(click.Context(cli))
MOST_COMMON = 7


def sections(text):
    """The flags under each heading."""
    found = re.findall(r"^(\w.*):\n((?:  .*\n)+)", text, re.MULTILINE)
    return {
        heading: re.findall(r"^  (?:-\w, )?(--[a-z-]+)", body, re.MULTILINE)
        for heading, body in found
    }


def command_named(name):
    return cli.get_command(click.Context(cli), name)


@pytest.mark.parametrize("name", NAMES)
def test_each_flag_is_shown_once_and_the_first_list_is_short(run, name):
    (example, _), (first, common), *rest = sections(run(name, "--help").out).items()
    flags = [p for p in command_named(name).params if isinstance(p, click.Option)]
    longest = [next(word for word in flag.opts if word.startswith("--")) for flag in flags]
    assert example.startswith("Example")
    assert sorted([*common, *(f for _, group in rest for f in group)]) == sorted(
        [*longest, "--help"]
    )
    assert first == ("Common options" if rest else "Options")
    assert len(common) <= MOST_COMMON
    assert dict(rest).get("Other options", ["--help"]) == ["--help"]
    assert all(flag.help for flag in flags)


@pytest.mark.parametrize("name", NAMES)
def test_each_example_parses_and_reads_only_example_files(run, name):
    lines = re.findall(r"^  aswproof (.*)", run(name, "--help").out, re.MULTILINE)
    assert lines
    for command, *arguments in map(shlex.split, lines):
        given = command_named(command).make_context(command, arguments).params
        read = [given.get(key) for key in ("bonds", "marks", "file", "source", "curve")]
        assert [path for path in read if path and not (EXAMPLES / path).is_file()] == []


def test_the_first_page_lists_every_command_and_begins_with_those_for_a_newcomer(run):
    listed = re.findall(r"^  ([a-z]+)  +[A-Z]", run("--help").out, re.MULTILINE)
    assert listed[:4] == ["examples", "price", "inspect", "validate"]
    assert listed == NAMES


def test_the_list_of_columns_has_their_ranges_and_keeps_to_its_format(run):
    document = json.loads(run("inspect", "--columns", "--format", "json").out)
    inputs = {entry["name"]: entry for entry in document["inputs"]}
    ranges = [inputs[name]["range"] for name in ("recovery", "fx_rate", "index_lag", "id")]
    assert ranges == ["at least 0 and below 100", "above 0", "0 to 24", None]
    assert inputs["repo_rate"]["headers"] == ["repopct", "repo"]
    assert "par_asw_bp" in [entry["name"] for entry in document["measures"]]
    as_text = run("inspect", "--columns", "--format", "toml")
    assert ("Range: 0 to 24." in as_text.out, "no TOML form" in as_text.err) == (True, True)
