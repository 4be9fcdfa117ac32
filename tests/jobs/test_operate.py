"""`operate` as a user meets it: case files, designs in place, the command and its outputs."""

import tomllib

import pytest

import pumpwright as pw
from pumpwright.files.case import Case
from pumpwright.jobs.registry import view_of
from tests.system.plants import HOUR, SHAPES, base, case, codes, curve, drooping, message, pipe

EXAMPLES = ("operate", "falls-short", "drive-or-throttle", "circulator", "condensate")
CASE = """
[[pumps]]
curve = "pump.csv"

[system]
static_head = "20 m"
through = { flow = "100 m3/h", head = "30 m" }
"""
CURVE = "Flow [m3/h],Head [m]\n" + "".join(f"{q},{50 - q * q / 500}\n" for q in range(0, 151, 10))


@pytest.fixture
def path(tmp_path):
    (tmp_path / "pump.csv").write_text(CURVE, encoding="utf-8")
    (tmp_path / "case.toml").write_text(CASE, encoding="utf-8")
    return tmp_path / "case.toml"


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_run(cli, examples, name):
    (point,) = cli("operate", examples / f"{name}.toml", "--json").json["operating_points"]
    assert point["stable"]
    assert not point["outside_data"]
    run = cli("operate", examples / f"{name}.toml", "--steps", "--units", "us")
    assert (run.code, "gpm" in run.out) == (0, True)


def test_the_examples_answer_their_questions(examples):
    results = {name: pw.operate(examples / f"{name}.toml") for name in EXAMPLES}
    assert results["falls-short"].measured.cause == "system"
    assert min(results["drive-or-throttle"].control, key=lambda one: one.cost).method == "speed"
    circulator = results["circulator"]  # in a closed loop the flow goes with the speed
    ratio = 2.7 / HOUR / circulator.operating_point.flow
    assert circulator.control[0].points[0].speed_ratio == pytest.approx(ratio)
    condensate = results["condensate"]
    lost = 9e8 * condensate.operating_point.flow**2 / (954.7 * 9.80665)
    assert condensate.suction.npsh_available == pytest.approx(3.9 - lost, abs=1e-3)


def test_flags_replace_the_case(cli, path):
    def flow(*flags):
        return cli("operate", path, "--json", *flags).json["operating_points"][0]["flow"] * HOUR

    assert flow() == pytest.approx(100)
    assert flow("--speed-ratio", "80 %") == pytest.approx(63.246, abs=1e-3)
    assert flow("--static-head", "38 m") == pytest.approx(63.246, abs=1e-3)
    assert "ratio 0.8854" in cli("operate", path, "--flow", "80 m3/h").out
    assert "no unit" in cli("operate", path, "--flow", "80").err


def test_no_flow_is_an_answer(cli, path):
    run = cli("operate", path, "--static-head", "55 m")
    assert (run.code, "Nothing flows" in run.out) == (0, True)


def test_outputs_never_replace_an_input(cli, path):
    run = cli("operate", path, "--save", path.with_name("pump.csv"))
    assert (run.code, path.with_name("pump.csv").read_text(encoding="utf-8")) == (2, CURVE)
    assert ".inp" in cli("operate", path, "--save", path.with_name("case.json")).err
    run = cli("operate", path, "--json", "--save", path.with_suffix(".inp"))
    assert "epanet-points" in {notice["code"] for notice in run.json["notices"]}
    assert "[PUMPS]" in path.with_suffix(".inp").read_text(encoding="utf-8")


def test_an_error_names_file_and_key(cli, path):
    path.write_text(CASE.replace('"pump.csv"', '"pump.csv"\ncount = 0'), encoding="utf-8")
    run = cli("operate", path)
    assert (run.code, "case.toml, pumps[1].count" in run.err) == (2, True)


def test_a_case_with_uploads_needs_no_folder():
    uploaded = Case(tomllib.loads(CASE), uploads={"pump.csv": CURVE.encode()})
    assert pw.operate(uploaded).operating_point.flow * HOUR == pytest.approx(100)


@pytest.mark.parametrize("family", ["centrifugal", "side-channel", "gear"])
def test_a_design_in_place_runs_at_its_duty(family):
    duty = {"flow": "6.5 L/s", "head": "36 m"}
    system = {"static_head": "20 m", "through": duty}
    result = pw.operate({"pumps": [{"family": family, **duty}], "system": system})
    assert result.operating_point.flow == pytest.approx(0.0065, rel=0.02)
    assert "outside-data" not in codes(result)


def test_the_report_plots_pumps_system_crossings_and_npsh(tmp_path):
    pumps = (
        {"curve": drooping(), "count": 2},
        {"curve": base(npsh_required=[3] * 16), "speed_ratio": 0.9},
    )
    result = pw.operate(case(*pumps, static=41, k=0.0005, suction_lift=2), flow="50 m3/h")
    pw.write_report(result, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for label in ("Pumps together", "System", "Unstable crossing", "Available", "Control by speed"):
        assert label in page


@pytest.mark.parametrize(
    "constant", ["0.001 m/(m3/h)^2", "12960 s²/m⁵", "126.866 Pa/(L/s)²", "1.26866e8 kg/m7"]
)
def test_a_constant_in_the_units_that_engineers_use(constant):
    point = pw.operate(case(k=None, constant=constant)).operating_point
    assert point.flow * HOUR == pytest.approx(100, rel=1e-5)


@pytest.mark.parametrize("constant", ["0.001", "2 m", "-1 s2/m5", "1 m/(kW)2"])
def test_a_constant_without_such_a_unit_is_refused(constant):
    with pytest.raises(pw.InputError, match="constant"):
        pw.operate(case(k=None, constant=constant))


def test_it_says_where_its_model_is_too_plain():
    jet = SHAPES["fluid-driven"]
    assert "driving-flow-not-counted" in codes(pw.operate(case(jet, k=None, discharge=[pipe()])))
    assert "driving-flow-not-counted" not in codes(pw.operate(case(jet)))
    assert "driving-flow-assumed" in codes(pw.operate(case(jet)))
    assert "steady-suction-assumed" in codes(pw.operate(case(SHAPES["tight"], suction_level=1)))
    slowed = case(base(npsh_required=[3.0] * 16))
    assert "npsh-scaled" in codes(pw.operate(slowed, speed_ratio=0.8))
    oil = {"liquid": {"density": 880, "viscosity": 0.05}}
    assert "Q²" in message(pw.operate(case(SHAPES["tight"], tables=oil)), "out-of-range")
    sparse = curve([0, 50, 100], [40, 40, 20])  # on the parabola of `drooping`
    assert "peak-unknown" in codes(pw.operate(case(sparse, static=41, k=0.0005)))
    assert "peak-unknown" not in codes(pw.operate(case(drooping(), static=41, k=0.0005)))


def test_the_comparison_leads_and_the_system_stays_the_first_chart(examples):
    first, second, *_ = view_of(pw.operate(examples / "drive-or-throttle.toml")).blocks
    assert (first.title[:11], second.title) == ("Control for", "Pumps and system")
