"""A slip in declaring an option would leave it in the manual, but never diagnosed."""

from aswproof.validation.diagnosis.choices.catalogue import OPTIONS


def test_an_option_that_acts_on_results_lists_the_measures_that_it_acts_on():
    on_results = [option for option in OPTIONS if option.instead or option.bend or option.finish]
    assert on_results
    assert [(option.choice, option.value) for option in on_results if not option.measures] == []
