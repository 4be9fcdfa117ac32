import shutil
import subprocess
import sys

import pytest

import pumpwright as pw
from pumpwright.app.cli.program import COMMANDS

DUTY = ("--flow", "6.5 L/s", "--head", "36 m")
SIDE_CHANNEL = (*DUTY, "--speed", "1450 rpm", "--family", "side-channel")


def test_flags_python_and_a_case_file_agree(cli, tmp_path):
    case = tmp_path / "case.toml"
    case.write_text(
        '[duty]\nflow = "23,4 m3/h"\nhead = "36 m"\n[pump]\nfamily = "side-channel"\n'
        'speed = "1450 1/min"\nblade_count = 24\n'
    )
    python = pw.design(flow=0.0065, head=36, speed_rpm=1450, family="side-channel", blade_count=24)
    for arguments in ((*SIDE_CHANNEL, "--set", "blade_count=24"), (case,)):
        answer = cli("design", *arguments, "--json").json
        for key in ("geometry", "duty_point"):
            assert answer[key] == pytest.approx(python.to_dict()[key])


def test_a_flag_takes_precedence_over_the_case(cli, examples):
    answer = cli("design", examples / "centrifugal.toml", "--head", "2.5 bar", "--json").json
    assert answer["duty"]["head"] == pytest.approx(2.5e5 / (answer["liquid"]["density"] * 9.80665))


def test_us_units_change_what_is_shown_but_not_the_json(cli):
    shown = cli("design", *SIDE_CHANNEL, "--units", "us").out
    assert "103 gpm" in shown
    assert "118 ft" in shown
    assert cli("design", *SIDE_CHANNEL, "--units", "us", "--json").json["duty"]["head"] == 36


@pytest.mark.parametrize(
    ("unit", "shown"),
    [
        ("J/kg", f"{36 * 9.80665:.0f} J/kg"),
        ("BAR", f"{36 * 9.80665 * 850 / 1e5:.0f} bar"),
        ("psi", f"{36 * 9.80665 * 850 / 6894.757:.1f} psi"),
        ("feet", "118 ft"),
    ],
)
def test_a_head_is_shown_in_the_unit_asked_for(cli, tmp_path, unit, shown):
    oil = ("--density", "850 kg/m3", "--viscosity", "1 cP")
    run = cli("design", *SIDE_CHANNEL, *oil, "--head-unit", unit, "--report", tmp_path / "a.html")
    pump = pw.design(flow=0.0065, head=36, family="centrifugal", density=850, viscosity=1e-3)
    pw.write_report(pump, tmp_path / "b.html", head_unit=unit)
    reports = [(tmp_path / name).read_text("utf-8") for name in ("a.html", "b.html")]
    assert all(shown in text for text in (run.out, *reports))


def test_json_is_the_same_for_every_reader(cli):
    fixed = {"flow": "390 L/min", "head": "36 m", "family": "side-channel", "npsh_available": "1 m"}
    settings = [word for key, value in fixed.items() for word in ("--set", f"{key}={value}")]
    answer = cli("design", *settings, "--units", "us", "--head-unit", "psi", "--json").json
    assert answer == pw.design(**fixed).to_dict()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--flow", "6.5", "--head", "36 m"), ("flow", "no unit")),
        (("--flow", "6.5 m", "--head", "36 m"), ("flow", "not a unit of flow")),
        (("--flow", "-1 L/s", "--head", "36 m"), ("flow", "not above zero")),
        (("--flow", "inf L/s", "--head", "36 m"), ("flow", "finite")),
        (("--flow", "6.5 L/s", "--head", "1e9 m"), ("head", "out of range")),
        (("--flow", "6.5 L/s"), ("head", "missing")),
        (("--flow", "6.5", "L/s", "--head", "36", "m"), ("in quotes",)),
        ((*DUTY, "--speed", "50 Hz"), ("speed", "ambiguous")),
        ((*DUTY, "--family", "centrifugl"), ("'centrifugal'",)),
        ((*DUTY, "--stages", "0"), ("stages", "whole number")),
        ((*SIDE_CHANNEL, "--set", "blade_count"), ("NAME=VALUE",)),
        ((*SIDE_CHANNEL, "--set", "blades=20"), ("blades", "pumpwright families side-channel")),
        ((*SIDE_CHANNEL, "--set", "root_diameter=5 mm"), ("root_diameter", "shaft")),
        ((*SIDE_CHANNEL, "--report", "no/such/folder/a.html"), ("folder",)),
        ((*DUTY, "--head-unit", "mm"), ("--head-unit: ", "J/kg")),
        ((*DUTY, "--head-unit", "barg"), ("--head-unit: ", "difference")),
        ((*DUTY, "--units", "imperial"), ("--units: ", "'metric' or 'us'")),
        ((*DUTY, "--set", "flow=1 L/s"), ("--flow: ", "Keep one")),
        (("--flow", "6.5 L/s", "--head", "1e9 m", "--units", "us"), ("--head: ", " ft")),
        (("absent.toml",), ("absent.toml", "no such file")),
    ],
)
def test_bad_input_gets_exit_2_and_one_message(cli, arguments, words):
    run = cli("design", *arguments)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert all(word in run.err for word in words), run.err


def test_an_error_in_a_case_names_file_table_and_key(cli, tmp_path):
    (tmp_path / "case.toml").write_text('[duty]\nflow = "1 L/s"\nhead = 36\n')
    assert "case.toml, duty.head: 36 has no unit" in cli("design", tmp_path / "case.toml").err


@pytest.mark.parametrize("flag", ["--save", "--report"])
def test_the_case_is_never_overwritten(cli, examples, tmp_path, flag):
    case = shutil.copy(examples / "65-svd.toml", tmp_path / "case.toml")
    assert cli("design", case, flag, case).code == 2
    assert case.read_bytes() == (examples / "65-svd.toml").read_bytes()


def test_predict_says_when_the_point_asked_for_is_off_the_curve(cli, tmp_path):
    cli("design", *SIDE_CHANNEL, "--save", tmp_path / "pump.toml")
    for asked in (("--flow", "65 L/s"), ("--head", "900 m")):
        answer = cli("predict", tmp_path / "pump.toml", *asked, "--json").json
        assert answer["notices"][0]["code"] == "outside-curve"


def test_families_lists_what_can_be_set(cli):
    assert len(cli("families", "--json").json["families"]) == 16
    listed = {one["name"] for one in cli("families", "side-channel", "--json").json["options"]}
    assert set(cli("design", *SIDE_CHANNEL, "--json").json["geometry"]) <= listed
    assert "tip" in cli("families", "side-channel").out


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(cli, command):
    run = cli(command, "--help")
    assert run.code == 0
    assert command in run.out


def test_design_json_imports_no_slow_library():
    slow = "{'scipy', 'matplotlib', 'fluids', 'rich', 'pydantic', 'jinja2', 'ezdxf', 'CoolProp'}"
    script = (
        f"import sys; from pumpwright.app.cli.program import run;"
        f"run({['design', *DUTY, '--json']});"
        f"sys.exit(' '.join({slow} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
