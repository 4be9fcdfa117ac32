import pytest
from hypothesis import given
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.core.display import Display
from pumpwright.core.message import render
from pumpwright.jobs.registry import view_of
from pumpwright.output.text.cells import display_of, text_table
from pumpwright.rig.guarantee import small_pump_tolerances

G = 9.80665
RIG = {"suction_bore": 0.1, "discharge_bore": 0.1, "gauge_rise": 0}


@pytest.fixture(scope="module")
def judged(reduce):
    """The pump H = 50 - 0.002 Q^2, which has 76 % at 100 m3/h and 30 m."""

    def call(flows=range(0, 131, 10), power=1000 * G * 30 / 36 / 0.76, **promise):
        rows = [(q, 50 - 0.002 * q * q, power or "") for q in flows]
        promise["flow"] = promise.get("flow", 100) / 3600
        guarantee = {"head": 30, "grade": "2B"} | promise
        return reduce("Q [m3/h],H [m],P2 [W]", *rows, density=1000, guarantee=guarantee)

    return call


@pytest.mark.parametrize(
    ("promise", "verdict"),
    [
        ({}, "pass"),
        ({"flow": 100 / 0.92}, "pass"),  # the end of the flow arm just touches
        ({"flow": 108.8}, "fail"),
        ({"flow": 106, "grade": "1B"}, "fail"),
        ({"flow": 40, "head": 45}, "pass"),  # where the curve is flat only the head arm is met
        ({"flow": 40, "head": 44.5}, "fail"),
        ({"flow": 101, "grade": "1U"}, "fail"),
        ({"flow": 91, "grade": "1U"}, "pass"),
        ({"efficiency": 0.80}, "pass"),  # the tolerance is relative: 0.80 (1 - 0.05) = 0.76
        ({"efficiency": 0.801}, "fail"),
        ({"efficiency": 0.761, "grade": "1E"}, "fail"),
        ({"efficiency": 0.79, "efficiency_tolerance": "-2 %"}, "fail"),
        ({"shaft_power": 10e3}, "pass"),
        ({"shaft_power": 9.9e3}, "fail"),
        ({"flow": 101, "grade": None, "flow_tolerance": [0, 0.1], "head_tolerance": 0.01}, "fail"),
        ({"flow": 101, "grade": None, "flow_tolerance": 0.02, "head_tolerance": 0.01}, "pass"),
    ],
)
def test_verdicts(judged, promise, verdict):
    acceptance = judged(**promise).acceptance
    assert (acceptance.verdict, acceptance.passed) == (verdict, verdict == "pass")


@pytest.mark.parametrize("shown", [Display(), Display(us=True), Display(head_unit="bar")])
@pytest.mark.parametrize("miss", [1e-2, 1e-3, 1e-4, 1e-6, 2e-8])
def test_a_failing_value_never_reads_as_its_limit(judged, miss, shown):
    """Each quantity misses its limit by this share, at the pump's 100 m3/h, 30 m and 76 %."""
    power, over = 1000 * G * 30 / 36 / 0.76, 1 + miss
    cases = [
        ({"flow": 100 / 0.92 * over}, 0, "Least", "-8 %"),
        ({"head": 30 / 0.95 * over}, 1, "Least", "-5 %"),
        ({"efficiency": 0.80 * over}, 2, "Least", "-5 %"),
        ({"shaft_power": power / 1.08 / over}, 2, "Most", "8 %"),
    ]
    for promise, number, limit, tolerance in cases:
        result = judged(**promise)
        view = view_of(result)
        table = text_table(view.summary[0], display_of(view, shown))
        row = {
            name: cell for (name, _), cell in zip(table.headings, table.rows[number], strict=True)
        }
        assert result.acceptance.checks[number].verdict == "fail"
        assert row["Measured"] != row[limit]
        assert row["Deviation"] != tolerance
        step = next(one for one in result.steps if one.name == f"{row['Quantity']}, measured")
        assert "beyond its limit" in render(step.formula, shown)


def test_efficiency_is_read_on_the_line_from_the_origin(judged):
    acceptance = judged(flow=105, head=31.5, efficiency=0.7).acceptance
    assert acceptance.point.flow * 3600 == pytest.approx(100)
    assert acceptance.checks[2].measured == pytest.approx(0.76)


@pytest.mark.parametrize(
    "case",
    [
        {"flows": [0, 30, 60, 85]},
        {"flows": [100]},
        {"flows": [90, 110]},
        {"flows": [0, 20, 150]},
        {"flows": [110, 120, 130]},
        {"power": None, "efficiency": 0.1},
        {"power": None, "shaft_power": 1e6},
        {"flows": [40, 60, 80, 100], "head": 29, "efficiency": 0.1},
    ],
)
def test_what_the_data_cannot_decide_does_not_pass(judged, codes, case):
    result = judged(**case)
    assert (result.acceptance.verdict, result.acceptance.passed) == ("undecided", False)
    assert "guarantee-undecided" in codes(result)


@given(st.floats(50, 115), st.floats(0.8, 1.2))
def test_the_cross_agrees_with_the_closed_form(judged, flow, share):
    head = share * (50 - 0.002 * flow**2)
    at_head = max(50 - head, 0) ** 0.5 / 0.002**0.5
    slack = min(abs(at_head / flow - 1) - 0.08, abs(1 / share - 1) - 0.05)
    if abs(slack) > 1e-6:
        assert judged(flow=flow, head=head).acceptance.passed == (slack < 0)


@pytest.mark.parametrize("grade", ["1U", "1E", "1B", "2B", "2U", "3B"])
def test_unconfirmed_grades_say_so(judged, codes, grade):
    assert ("grade-unconfirmed" in codes(judged(grade=grade))) == (not grade.endswith("B"))


def test_small_pumps(judged, codes):
    assert small_pump_tolerances(4e3) == pytest.approx((0.148, 0.13), abs=5e-4)
    result = judged(power=9.9e3, flow=111, efficiency=0.8, grade="small-pump")
    assert result.acceptance.passed
    assert "grade-unconfirmed" in codes(result)
    with pytest.raises(pw.InputError, match="10 kW"):
        judged(grade="small-pump")


def test_a_pass_does_not_rest_on_an_unmarked_vacuum_gauge(reduce):
    log = ("Q [m3/h],ps [mmHg],pd [bar]", "50,200,4", "100,200,3", "120,200,2.5")
    guarantee = {"flow": "100 m3/h", "head": "28 m", "grade": "1B"}
    with pytest.raises(pw.InputError, match="suction_reference"):
        reduce(*log, guarantee=guarantee, **RIG)
    assert reduce(*log, guarantee=guarantee, suction_reference="gauge", **RIG).acceptance.passed


@pytest.mark.parametrize(
    ("head", "stated", "verdict"),
    [(10, "pass", "undecided"), (11, "fail", "undecided"), (20, "fail", "fail")],
)
def test_a_verdict_does_not_rest_on_bores_that_were_left_out(reduce, head, stated, verdict):
    log = ("Q [m3/h],ps [barg],pd [barg]", "80,0,1.05", "100,0,0.98", "120,0,0.9")
    guarantee = {"flow": "100 m3/h", "head": head, "grade": "2B"}
    assert reduce(*log, guarantee=guarantee, **RIG).acceptance.verdict == stated
    assert reduce(*log, guarantee=guarantee).acceptance.verdict == verdict


def test_a_high_head_passes_without_its_bores(reduce):
    log = ("Q [m3/h],ps [barg],pd [barg]", "80,0,10.5", "100,0,9.8", "120,0,9")
    guarantee = {"flow": "100 m3/h", "head": 100, "grade": "2B"}
    assert reduce(*log, guarantee=guarantee).acceptance.passed


@pytest.mark.parametrize(
    ("promise", "words"),
    [
        ({"grade": None}, "flow_tolerance: it is missing"),
        ({"grade": "4B"}, "guarantee.grade"),
        ({"flow_tolerance": [0.02, 0.08]}, "does not enclose"),
        ({"power_tolerance": 0.05}, "not guaranteed"),
        ({"speed": 1450}, "speed"),
    ],
)
def test_an_unusable_guarantee_is_refused(judged, promise, words):
    with pytest.raises(pw.InputError, match=words):
        judged(**promise)
