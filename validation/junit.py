"""A report as JUnit XML, with failures, errors and skips kept apart."""

from typing import Any
from xml.etree import ElementTree

from aswproof.market.errors import plain

from .report import Report

_MOST_FAILURES = 1000


def junit_xml(report: Report) -> bytes:
    """A test for each failing cell, and one for each measure's other cells."""
    evidence, result = report._evidence, report._summary()
    suite = ElementTree.Element("testsuite", name=plain(evidence.source))

    def case(group: str, name: Any, outcome: str = "", message: str = "") -> None:
        element = ElementTree.SubElement(
            suite, "testcase", classname=f"aswproof.{group}", name=plain(name)
        )
        if outcome:
            ElementTree.SubElement(element, outcome, message=plain(message)).text = plain(message)

    for identity, comparison in evidence.judged:
        name = identity.theorem if identity else comparison.measure
        if passing := comparison.passing.sum():
            case(name, f"{passing} rows agree")
        if accepted := comparison.accepted.sum():
            case(name, "known differences", "skipped", f"{accepted} are in the baseline")
        if undecided := comparison.undecided.sum():
            case(name, "undecided rows", "error", f"{undecided} have no certain reference value")
    for failure in evidence.failures.head(_MOST_FAILURES).to_dicts():
        numbers = ", ".join(
            f"{key} {failure[key]}" for key in ("theirs", "reference", "difference")
        )
        case(
            failure["measure"],
            failure["id"],
            "failure",
            f"{numbers}; {failure['cause'] or 'unexplained'}",
        )
    if (more := len(evidence.failures) - _MOST_FAILURES) > 0:
        case("report", "further rows", "failure", f"{more} more failures are not listed")
    for number, text in enumerate([*result["errors"], *result["bad_rows"], *evidence.doubts], 1):
        case("report", f"problem {number}", "error", text)
    suite.set("tests", str(len(suite)))
    for attribute, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(attribute, str(len(suite.findall(f"testcase/{tag}"))))
    ElementTree.SubElement(suite, "system-out").text = str(report)
    suites = ElementTree.Element(
        "testsuites", {k: v for k, v in suite.attrib.items() if k != "name"}
    )
    suites.append(suite)
    ElementTree.indent(suites)
    return bytes(ElementTree.tostring(suites, "utf-8", xml_declaration=True)) + b"\n"
