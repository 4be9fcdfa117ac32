import shlex

import pytest

import pumpwright as pw
from pumpwright.app.cli.flags import pairs_from
from pumpwright.app.cli.program import COMMANDS
from pumpwright.app.cli.voice import TerminalVoice
from pumpwright.core.display import Display
from pumpwright.core.lazy import load
from pumpwright.core.message import keyword, render


def said(command, path, value=None):
    command = load(COMMANDS[command])
    voice = TerminalVoice(command.all_flags, command.settable)
    return render(keyword(path, value), Display(voice=voice))


@pytest.mark.parametrize(
    ("command", "path", "value", "words"),
    [
        ("design", "speed_rpm", "1450 rpm", '--speed "1450 rpm"'),
        ("design", "pump.stages", 2, "--stages 2"),
        ("design", "liquid.name", "water", "--liquid water"),
        ("design", "density", None, "--density"),
        ("design", "blade_count", 24, "--set blade_count=24"),
        ("design", "duty.self_priming", True, "--set self_priming=true"),
        ("design", "existing.family", "gear", 'family = "gear" under [existing]'),
        ("design", "suction_level", None, "suction_level"),
        ("curve", "curve_liquid.density", None, "--curve-density"),
        ("curve", "density", None, "--density"),
        ("curve", "columns", {"flow": "Q 2", "head": "3"}, '--column "flow=Q 2" --column head=3'),
        ("curve", "smooth", True, "--smooth"),
        ("test", "guarantee.flow", "9 L/s", '--guarantee flow="9 L/s"'),
        ("test", "guarantee.grade", "2B", "--grade 2B"),
        ("test", "guarantee.speed_rpm", None, "--guarantee speed_rpm"),
        ("test", "rig.motor_efficiency", "90 %", '--set motor_efficiency="90 %"'),
        ("test", "uncertainty.flow", None, "--uncertainty flow"),
        ("scale", "model.speed", None, "--model speed"),
        ("scale", "model.columns", {"flow": "2"}, 'columns = { flow = "2" } under [model]'),
        ("tolerance", "wear", {"axial_clearance": "0.1 mm"}, '--wear "axial_clearance=0.1 mm"'),
        ("tolerance", "duty.flow", "2 L/s", '--set flow="2 L/s"'),
        ("optimize", "optimize.trials", None, "--trials"),
        ("operate", "control.flow", None, "--flow"),
        ("operate", "system.through.flow", None, "flow under [system.through]"),
        ("operate", "liquid.density", None, "density under [liquid]"),
        ("select", "energy.price", 0.2, "--set price=0.2"),
        ("select", "energy.price", None, "price"),
        ("select", "trim", False, "trim = false"),
        ("station", "speed_ratio", None, "speed_ratio"),
    ],
)  # fmt: skip
def test_a_key_is_the_flag_that_means_it(command, path, value, words):
    assert said(command, path, value) == words


@pytest.mark.parametrize("value", ['3" bore', "$5 (net)", "a;b", "m³/h"])
def test_advice_survives_the_shell(value):
    flag, setting = shlex.split(said("test", "columns", {"flow": value}))
    assert pairs_from([setting], flag) == {"flow": value}


def test_an_errors_place_is_its_flag_unless_it_is_a_file(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    duty = ("scale", "--flow", "1 L/s", "--head", "9 m")
    assert cli(*duty, "--model", "flow=3").err.startswith("Error: --model flow: 3 has no unit")
    assert cli("scale", "model.toml").err.startswith("Error: model.toml: ")
    assert cli("design", "--liquid", "water 5 %").err.startswith("Error: --liquid: ")


def test_the_case_and_the_flags_are_not_blamed_for_each_other(cli, examples, tmp_path):
    worn = cli("tolerance", examples / "optimize.toml", "--wear", "axial_clearance=3")
    assert worn.err.startswith("Error: --wear axial_clearance: 3 has no unit")
    (case := tmp_path / "case.toml").write_text('[system.through]\nflow = 3\nhead = "9 m"')
    chosen = cli("select", case, "--flow", "1 L/s", "--set", f"catalogue={examples / 'pump.csv'}")
    assert "case.toml, system.through.flow: 3 has no unit" in chosen.err


def test_a_report_speaks_as_the_one_who_asked_for_it(cli, tmp_path):
    (curve := tmp_path / "oil.csv").write_text("Liquid,oil\nQ [L/s],H [m]\n0,20\n5,17\n10,8\n")
    cli("curve", curve, "--report", tmp_path / "flags.html")
    pw.write_report(pw.curve(curve), tmp_path / "python.html")
    assert "--curve-density" in (tmp_path / "flags.html").read_text("utf-8")
    assert "--curve-density" not in (tmp_path / "python.html").read_text("utf-8")
