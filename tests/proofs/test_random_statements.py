"""Every verdict on a random statement, held against exact evaluation."""

import os
from collections import Counter
from random import Random

from support.statements import Writer, drawn_model, printed_model

from aswproof.proofs.prover import check

EXAMPLES = int(os.environ.get("ASWPROOF_EXAMPLES", "40"))
MODELS = 60


def is_true(statement, model):
    return model.holds(statement.left, statement.relation, statement.right)


def fails_in_a_model(theorem, random):
    """Whether values that meet the hypotheses leave the statement false or without a value."""
    for _ in range(MODELS):
        try:
            model = drawn_model(theorem.hypotheses, random)
            if not model.meets(theorem.hypotheses):
                continue
        except ZeroDivisionError:
            continue
        try:
            true = is_true(theorem.statement, model)
        except ZeroDivisionError:
            true = False
        try:
            if not true and model.meets(theorem.hypotheses):
                return True
        except ZeroDivisionError:
            continue
    return False


def judged(seed, check=check):
    """The verdict, and whether exact evaluation bears it out."""
    random = Random(seed)
    theorem = Writer(random).theorem()
    outcome = check(theorem)
    if outcome.verdict == "undecided":
        return "undecided", True
    proved = outcome.verdict == "proved"
    model = printed_model(outcome.witness if proved else outcome.counterexample)
    right = is_true(theorem.statement, model) == proved and model.meets(theorem.hypotheses)
    return str(outcome.verdict), right and not (proved and fails_in_a_model(theorem, random))


def test_every_verdict_on_a_random_statement_is_right():
    verdicts = {seed: judged(seed) for seed in range(EXAMPLES)}
    assert [seed for seed, (_, right) in verdicts.items() if not right] == []
    counts = Counter(verdict for verdict, _ in verdicts.values())
    assert min(counts["proved"], counts["refuted"]) >= EXAMPLES // 10


def test_the_models_expose_most_statements_that_the_checker_refutes():
    theorems = [Writer(Random(seed)).theorem() for seed in range(25)]
    refuted = [theorem for theorem in theorems if check(theorem).verdict == "refuted"]
    assert sum(fails_in_a_model(theorem, Random(0)) for theorem in refuted) > 0.7 * len(refuted)
