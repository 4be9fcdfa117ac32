import pint
import pytest

import pumpwright as pw

DUTY = {"head": "36 m", "family": "centrifugal"}


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("6,5 l/s", "L/s"),
        ("390 LPM", "L/min"),
        ("560 m^3 d-1", "m³/d"),
        ("100 US gpm", "gpm"),
        ("100 gal/min", "gpm"),
        ("0.23 ft3/s", "cfs"),
        ("0.15 MGD", "mgd"),
        ("0.56 mld", "ML/d"),
        ("85 UKgpm", "igpm"),
        ("2.3e1 cmh", "m³/h"),
        (pint.Quantity(560, "m**3/day"), "m³/d"),
        ("23 t/h", "m³/h"),
        (0.0065, "m³/h"),
        (0.0002, "L/min"),
    ],
)
def test_flows_come_in_the_unit_typed(typed, shown):
    assert pw.design(flow=typed, **DUTY).flow_unit == shown


def test_an_argument_comes_before_the_case_and_a_name_is_no_flow():
    case = {"title": "50 gpm", "duty": {"flow": "6.5 L/s"}}
    assert pw.design(case, **DUTY).flow_unit == "L/s"
    assert pw.design(case, flow="390 L/min", **DUTY).flow_unit == "L/min"
    assert pw.design(case, **DUTY).title == "50 gpm"


def test_an_error_has_its_flows_in_the_unit_typed():
    with pytest.raises(pw.InputError, match="at most 1000000 L/s"):
        pw.design(flow="2e6 L/s", **DUTY)


CURVE = "Flow [L/min],Head [m],Efficiency [%]\n0,50,0\n600,46.8,61\n1200,37,77\n1800,21,59\n"


@pytest.mark.parametrize(
    ("arguments", "unit"),
    [
        (("curve", "{curve}"), "L/min"),
        (("curve", "{curve}", "--flow", "1500 m3/d"), "m³/d"),
        (("operate", "{case}"), "L/min"),
        (("operate", "{case}", "--flow", "0.5 cfs"), "cfs"),
        (("select", "{curve}", "--flow", "0.4 mgd", "--head", "35 m"), "mgd"),
        (("test", "{examples}/factory-test.toml", "--guarantee", "flow=440 gpm"), "gpm"),
        (("scale", "{examples}/scale.toml", "--flow", "560 m3/d"), "m³/d"),
        (("station", "{examples}/station-open-tank.toml", "--set", "demand=50 m3/d"), "m³/d"),
    ],
)
def test_every_job_shows_flows_in_the_users_unit(cli, examples, tmp_path, arguments, unit):
    (curve := tmp_path / "pump.csv").write_text(CURVE)
    (case := tmp_path / "case.toml").write_text(
        '[[pumps]]\ncurve = "pump.csv"\n[system]\nstatic_head = "30 m"\nconstant = "1e7 kg/m7"'
    )
    files = {"curve": curve, "case": case, "examples": examples}
    run = cli(*(one.format(**files) for one in arguments), "--steps")
    assert run.code < 2, run.err
    assert unit in run.out
    assert "m³/h" not in run.out


def test_a_curves_keys_are_named_by_the_table_that_holds_it(cli, tmp_path):
    rows = "".join(f"{name},{q},{20 - q}\n" for name in "AB" for q in (0, 5, 10, 15))
    (curve := tmp_path / "two.csv").write_text(f"Pump,Flow [L/s],Head [m]\n{rows}")
    (case := tmp_path / "case.toml").write_text(
        '[[pumps]]\ncurve = "two.csv"\n[system]\nstatic_head = "9 m"'
    )
    model = (
        "--model",
        f"curve={curve}",
        "--model",
        "impeller_diameter=200 mm",
        "--model",
        "speed=1450 rpm",
    )
    assert "--pump" in cli("curve", curve).err
    assert "pump under [[pumps]]" in cli("operate", case).err
    assert "--model pump" in cli("scale", *model, "--flow", "1 L/s", "--head", "9 m").err


POINTS = [{"flow": 0.01 * n, "head": 50 - 3 * n**2, "efficiency": 0.2 * n} for n in range(4)]
SYSTEM = {"static_head": 30, "constant": 1e7}


@pytest.mark.parametrize(
    ("code", "solve"),
    [
        ("existing-pump", lambda examples: pw.predict(examples / "65-svd.toml")),
        ("duty-from-system", lambda _: pw.design({"system": SYSTEM}, flow=0.01)),
        ("curve-liquid-assumed", lambda _: pw.curve(POINTS)),
    ],
)
def test_the_shared_readers_give_notice(examples, code, solve):
    assert code in [notice.code for notice in solve(examples).notices]
