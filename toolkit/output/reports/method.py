"""How a validation was done, by which formulas, and what it does not show."""

from aswproof.derivations.catalogue import BY_MEASURE, variants
from aswproof.derivations.display import latex, notation, text
from aswproof.derivations.solving import Derivation, Formula, Step, equation
from aswproof.market.phrases import counted, listed
from aswproof.validation.evidence import Evidence

from .blocks import Block, Equation, Equations, Heading, Points, Section
from .report import Report

_OF_A_FILE = (
    "The pricer's results were read from a table, beside the terms and the quote of each bond. We"
    " worked out the same measures from those terms, without any of the pricer's code."
)
_GENERATED = (
    "Bonds and curves were generated from the seed {seed}, aimed at places where pricers go wrong,"
)
_REPLAYED = "Bonds and curves were read from a file of saved cases,"
_OF_A_LIVE_PRICER = (
    "{cases} and put to the running pricer. We worked out the same measures for each case, without"
    " any of the pricer's code."
)
_COMPARING = (
    "A cell passes if their result is within the tolerance of ours. One that is infinite, an error"
    " or not a number fails. Every cell is first worked out in floating point from the formulas"
    " below. A reference, which shares no formula with that route and lays out the dated cash flows"
    " in interval arithmetic, then decides close calls and confirms the worst failures. {confirmed}"
)
_DIAGNOSING = (
    "To find causes, known conventions and errors are switched on in our own calculation until it"
    " gives their numbers. A cell is explained if the result is then within the tolerance. The"
    " waterfall adds the causes one at a time, so their shares depend a little on the order."
    " Causes never change the verdict."
)
_ABOUT_FORMULAS = (
    "Amounts are per 100 and rates are decimals, so a result in bp is 10,000 times its formula. The"
    " formulas are for a plain bond; the conventions listed under Inputs set its dates and"
    " accruals. The command aswproof derive NAME shows how each one follows."
)
_LIMITS = (
    "The verdict is about agreement with our definitions, on the rows and measures that were"
    " checked and at the stated tolerances. It claims no parity with any vendor's screen.",
    "The terms, quotes and curves are taken as given. An error in them that the pricer shares"
    " cannot be seen.",
    "Our two routes share the file readers, the holiday calendars and our reading of each"
    " convention. Holidays still to come are forecasts.",
)


def method(evidence: Evidence) -> Section:
    confirmed = sum(comparison.confirmed for comparison in evidence.comparisons)
    outcome = (
        f"Here it worked out {counted(confirmed, 'cell')}." if confirmed else "Here none arose."
    )
    blocks: list[Block] = [_opening(evidence), _COMPARING.format(confirmed=outcome)]
    if identities := [identity.text for identity, _ in evidence.identities]:
        blocks.append(
            f"The pricer's results were also held against each other, by {listed(identities)},"
            " where P is the dirty price. That holds on any one curve."
        )
    if evidence.failure_count and evidence.explain:
        blocks.append(_DIAGNOSING)
    return Section("Method", [*blocks, *_formulas([c.measure for c in evidence.comparisons])])


def _opening(evidence: Evidence) -> str:
    if evidence.own_curves:
        return _OF_A_FILE
    cases = _REPLAYED if evidence.replayed else _GENERATED.format(seed=evidence.extra["seed"])
    return _OF_A_LIVE_PRICER.format(cases=cases)


def _formulas(measures: list[str]) -> list[Block]:
    """An equation that several measures rest on stands under the first of them."""
    blocks: list[Block] = []
    shown: dict[object, Step] = {}
    for entry in (BY_MEASURE[name] for name in measures):
        steps = [Step(_label(entry), entry.conclusion)]
        steps += [step for step in _grounds(entry) if step.expression not in shown]
        for other in variants(entry):
            steps += [Step(_label(other), other.conclusion), *other.given]
        shown |= {step.expression: step for step in steps}
        blocks.append(Heading(f"{entry.title}: {entry.measure}"))
        blocks.append(Equations([_equation(step.text, step.expression) for step in steps]))
        source = f"After {entry.source}. " if entry.source else ""
        if remark := f"{source}{entry.note}".replace("`", "").strip():
            blocks.append(remark)
    if not blocks:
        return []
    symbols = [_equation(meaning, symbol) for symbol, meaning in notation(list(shown.values()))]
    return [_ABOUT_FORMULAS, *blocks, Heading("Notation"), Equations(symbols, glossary=True)]


def _label(entry: Formula) -> str:
    return f"When {entry.when}" if entry.when else "The result"


def _grounds(entry: Formula) -> list[Step]:
    """The named sums and earlier results that its formula is written in."""
    steps = [*entry.given]
    earlier = [*entry.foundations, *(entry.builds_on if isinstance(entry, Derivation) else ())]
    steps += [Step(other.title, other.conclusion) for other in earlier]
    for each in [entry, *earlier]:
        if isinstance(each, Derivation):
            steps += [Step("where", equation(*named)) for named in each.names.items()]
        steps += each.given
    return list({step.expression: step for step in steps}.values())


def _equation(meaning: str, expression: object) -> Equation:
    return Equation(meaning.replace("`", ""), latex(expression), text(expression))


def limits(report: Report) -> Section:
    """Those of this run come first."""
    evidence, points = report._evidence, []
    if unchecked := evidence.rows - evidence.rows_checked:
        points.append(f"The verdict says nothing of {counted(unchecked, 'row')} left unchecked.")
    if unread := len(evidence.reading.unread_columns):
        thing = "column" if evidence.own_curves else "key"
        points.append(f"The verdict says nothing of {counted(unread, thing)} that we did not read.")
    if accepted := sum(int(comparison.accepted.sum()) for _, comparison in evidence.judged):
        points.append(
            f"A model or a baseline excuses {counted(accepted, 'cell')} beyond the tolerance. We"
            " do not judge whether that is right."
        )
    widened = [c.measure for c in evidence.comparisons if c.tolerance.reason.startswith("half")]
    if widened:
        points.append(
            f"Few digits were given of {listed(widened)}, which widens the tolerance. An error"
            " within their rounding passes."
        )
    if report.findings:
        points.append(
            "A cause is a fit to the pricer's numbers, and not a reading of its code. Its owner"
            " should confirm it."
        )
    if report.unexplained:
        points.append(
            f"No cause that we know explains {counted(report.unexplained, 'failing cell')}."
        )
    if not evidence.own_curves:
        points.append("The cases are a sample, and the pricer may treat other bonds differently.")
    return Section("Limits", [Points([("", point) for point in (*points, *_LIMITS)])])
