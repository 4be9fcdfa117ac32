import re

import pytest

from pumpwright.output.report.formula import mathml


def shown(formula):
    return re.sub(r"<[^>]+>", "", mathml(formula))


def test_brackets_are_kept_where_the_meaning_needs_them():
    assert shown("a - (b - c)") == "a−(b−c)"
    assert shown("(a + b)*c") == "(a+b)·c"
    assert shown("(a*b)^2") == "(a·b)2"
    assert shown("a + (b*c)") == "a+b·c"


def test_fractions_roots_and_greek_letters():
    assert "<msqrt><mfrac>" in mathml("sqrt(2*g*H/K)")
    assert shown("lambda*eta_in*Delta") == "λ·ηin·Δ"


@pytest.mark.parametrize("words", ["from the curve", "'<b>'", "a.b", "a < b", ""])
def test_words_are_not_typeset(words):
    assert mathml(words) is None
