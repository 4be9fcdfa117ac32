"""Whatever is said comes in the reader's units and words, and leaves the user's own words alone."""

import html
import pickle
import re
import shlex
import tomllib
from pathlib import Path

import pytest
import tomli_w

import pumpwright as pw
from pumpwright.app.cli.program import COMMANDS
from pumpwright.app.web import answers
from pumpwright.app.web.models import Question
from pumpwright.core.lazy import load
from pumpwright.files.case import TABLES
from pumpwright.jobs.registry import JOBS

EXAMPLES = Path(__file__).parents[2] / "examples"
RUNS = sorted(
    {
        (job, file.name)
        for file in EXAMPLES.glob("*.toml")
        for job in re.findall(rf"pumpwright (\w+) examples/{file.name}", file.read_text("utf-8"))
    }
    - {("calibrate", "gear-calibration.toml")}  # it takes seconds
)
REPORTED = dict(RUNS)  # one example of each job, since charts are slow to draw
BRIEF = {"optimize": ("--trials", 40), "tolerance": ("--samples", 20)}
METRIC = re.compile(
    r"(?<![\w/*^'-])(?:[mcµk]m[²³]?|m[23²³]\S*|m/s|L/(?:s|min|h)|[km]?bar[ag]?|[kM]Pa|mPa·s|kW|°C"
    r"|degC|kg\S*|N·m|(?:milli)?(?:litre|metre)s?)(?![\w*^(])|\d (?:m|L|N|K|W|Pa)(?![\w/])|\[m\]"
)
FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")
TOML = re.compile(rf"\[(?:{'|'.join(TABLES)})[\].]")
NAMES = ("Booster 40 m", "water/glycol", "{:flow}", "{key:x}", "--set", "[system]")
ROWS = ("0,30,0", "20,29,55", "40,25,75", "60,16,60")
CURVE = "Flow [L/s],Head [m],Efficiency [%]\n" + "\n".join(ROWS)


def example(name):
    return tomllib.loads((EXAMPLES / name).read_text("utf-8"))


def own_words(case):
    return [case.get("title", ""), *map(str, case.get("rig", {}).get("certificate", {}).values())]


def strings(data):
    if isinstance(data, dict | list):
        return "\n".join(map(strings, data.values() if isinstance(data, dict) else data))
    return data if isinstance(data, str) else ""


def words_of(page):
    """What a page shows, with the text in its charts and sketches."""
    return html.unescape(re.sub(r"(?s)<(style|math|metadata)\b.*?</\1>|<[^>]*>", "\n", page))


def metric_in(text, *typed):
    """Apart from the user's own words, and the units that define a specific speed."""
    for own in (*typed, "(rpm, m³/s, m)"):
        text = text.replace(own, "")
    text = re.sub(r"(?<!\w)'[^'\n]*'(?: as [^;\n]*)?", "", text)
    return [line for line in text.splitlines() if METRIC.search(line)]


def foreign_flags(text, job):
    own = " ".join(flag.names for flag in load(COMMANDS[job]).all_flags).split()
    return set(FLAG.findall(text)) - set(own)


def in_browser(job, case, **shown):
    question = Question(case=case, **shown)
    return strings(answers.answer(job, question).view.model_dump())


@pytest.fixture(autouse=True)
def _unwrapped(monkeypatch):
    monkeypatch.setattr("pumpwright.output.text.terminal._WIDEST", 2000)


@pytest.mark.parametrize(("job", "name"), RUNS)
def test_an_example_in_us_units(cli, tmp_path, job, name):
    reports = ("--report", report := tmp_path / "report.html") * (REPORTED[job] == name)
    run = cli(job, EXAMPLES / name, *BRIEF.get(job, ()), "--units", "us", "--steps", *reports)
    assert run.code < 2, run.err
    text = run.out + (words_of(report.read_text("utf-8")) if reports else "")
    assert not metric_in(text, *own_words(example(name)))
    assert not foreign_flags(text, job)


@pytest.mark.parametrize(("job", "name"), [run for run in RUNS if JOBS[run[0]].page])
def test_an_example_in_the_browser_and_in_python(job, name):
    case = example(name)
    named = (file for file in EXAMPLES.glob("*.*") if file.name in strings(case))
    case["files"] = {file.name: file.read_text("utf-8") for file in named}
    text = words_of(in_browser(job, case, units="us"))
    assert not metric_in(text, *own_words(case)) + FLAG.findall(text) + TOML.findall(text)
    assert not FLAG.findall(strings(load(JOBS[job].function)(EXAMPLES / name).to_dict()))


def duty(flow="5 L/s", head="30 m", **pump):
    return {"duty": {"flow": flow, "head": head}, "pump": pump}


def plant(pump=None, **system):
    pumps = [pump or {"curve": "a.csv"}]
    return {"pumps": pumps, "system": {"static_head": "9 m", **system}, "files": {"a.csv": CURVE}}


def points(*pairs):
    return {"curve": [[f"{flow} L/s", f"{head} m"] for flow, head in pairs]}


LOG = {"files": {"a.csv": "Flow [L/s],Discharge pressure [barg]\n0,3\n5,2.5\n9,1.5"}}
REFUSED = [
    ("design", duty(flow="2e6 L/s"), "out-of-range"),
    ("design", duty(head="30"), "wrong-unit"),
    ("design", duty(head="3 bara"), "wrong-unit"),
    ("design", duty(flow="much"), "malformed"),
    ("design", duty(flow="1,500 L/s"), "ambiguous"),
    ("design", duty(speed="50 Hz"), "ambiguous"),
    ("design", duty(suction_lift="3 m"), "unsupported"),
    ("design", duty(family="gear", blade_count=3), "unknown-name"),
    ("design", duty(family="gear", stages=2), "unsupported"),
    ("design", duty(head="900 m", family="free-flow"), "infeasible"),
    ("design", duty("40 L/s", "0.2 m", family="free-flow"), "infeasible"),
    ("design", duty(head="9500 m", family="injector"), "infeasible"),
    ("design", duty(family="side-channel", root_diameter="1 mm"), "infeasible"),
    ("design", duty() | {"liquid": {"temperature": "600 degC"}}, "out-of-range"),
    ("design", {"duty": {"flow": "5 L/s"}}, "missing"),
    ("predict", duty(), "missing"),
    ("operate", {"system": {"static_head": "9 m"}}, "missing"),
    ("operate", plant({"family": "gear"}), "missing"),
    ("operate", plant(points((0, 9), (-4, 8), (6, 5))), "out-of-range"),
    ("operate", plant(points((0, 30), (4, 28), (4, 12), (6, 5))), "conflict"),
    ("operate", plant(through={"flow": "5 L/s", "head": "2 m"}), "conflict"),
    ("operate", plant(discharge=[{"bore": "50 mm"}]), "missing"),
    ("test", {"rig": {"log": "a.csv"}, **LOG}, "missing"),
    ("test", {"rig": {"log": "a.csv", "sheet": "Z"}, **LOG}, "unsupported"),
    ("scale", duty(), "missing"),
    ("select", duty(), "missing"),
    ("station", plant() | {"station": {"kind": "wet-well"}}, "missing"),
    ("optimize", duty(family="peripheral") | {"optimize": {"free": ["x"]}}, "unknown-name"),
    ("tolerance", duty(family="peripheral"), "missing"),
    ("calibrate", duty(family="peripheral"), "missing"),
]


@pytest.mark.parametrize(("job", "case", "code"), REFUSED)
def test_a_refusal_speaks_to_each_reader(cli, tmp_path, job, case, code):
    (file := tmp_path / "case.toml").write_text(tomli_w.dumps(case), "utf-8")
    with pytest.raises(pw.InputError) as python:
        load(JOBS[job].function)(file)
    assert python.value.code == code
    assert not FLAG.findall(str(python.value))
    assert "m³/h" not in str(python.value)
    run = cli(job, file, "--units", "us")
    assert (run.code, metric_in(run.err), foreign_flags(run.err, job)) == (2, [], set())
    if JOBS[job].page:
        with pytest.raises(pw.InputError) as browser:
            in_browser(job, case, units="us")
        sent = pickle.loads(pickle.dumps(browser.value))  # as the worker sends it
        text = f"{sent.why}\n{sent.cure}"
        assert sent.code == code
        assert not metric_in(text) + FLAG.findall(text) + TOML.findall(text)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("90 L/s", "L/s"), ("5400 l/min", "L/min"), ("1400 gpm", "gpm"), ("7800 m3/d", "m³/d"),
     ("3.2 cfs", "cfs")],
)  # fmt: skip
def test_flows_come_in_the_unit_typed_alone(cli, typed, shown):
    flow = ("--flow", typed)
    for command in (
        ("design", *flow, "--head", "30 m", "--family", "side-channel"),
        ("design", *flow, "--head", "0.2 m", "--family", "free-flow"),
        ("curve", EXAMPLES / "pump.csv", *flow),
        ("operate", EXAMPLES / "operate.toml", *flow),
        ("select", EXAMPLES / "pump-trims.csv", *flow, "--head", "30 m"),
        ("scale", EXAMPLES / "scale.toml", *flow),
        ("test", EXAMPLES / "factory-test.toml", "--guarantee", f"flow={typed}"),
    ):
        run = cli(*command, "--steps")
        text = re.sub(
            r"'[^'\n]*' as [^;\n]*|.* from a .* model|\(rpm, .*?\)", "", run.out + run.err
        )
        assert set(re.findall(r"m³/[hd]|L/s|L/min|gpm|cfs", text)) == {shown}, command


@pytest.mark.parametrize("name", NAMES)
def test_a_name_is_left_alone(cli, tmp_path, name):
    rows = "".join(f"{name},{row},7\n" for row in ROWS)
    curve = f"Pump,Flow [L/s],Head [m],Efficiency [%],{name} note\n{rows}"
    case = plant() | {"title": f"At {name}", "files": {"a.csv": curve}}
    case["liquid"] = {"name": f"My {name}", "density": "1050 kg/m3", "viscosity": "3 cP"}
    (file := tmp_path / "case.toml").write_bytes(
        answers.document("operate", "case", Question(case=case))
    )
    run = cli("operate", file, "--units", "us", "--report", report := tmp_path / "report.html")
    page, python = words_of(report.read_text("utf-8")), strings(pw.operate(file).to_dict())
    for text in (run.out, page, in_browser("operate", case, units="us")):
        assert f"At {name}" in text
        assert f"{name}; My {name}" in text
    assert f"My {name}" in python
    (file := tmp_path / "a.csv").write_text(curve, "utf-8")
    assert f"'{name} note'" in cli("curve", file, "--units", "us").out
    assert repr(name) in cli("curve", file, "--pump", "other", "--units", "us").err


@pytest.mark.parametrize("unit", ["bar", "J/kg"])
@pytest.mark.parametrize(
    ("job", "name"),
    [("design", "centrifugal.toml"), ("design", "piston.toml"), ("operate", "operate.toml"),
     ("test", "npsh-test.toml"), ("select", "select.toml"), ("station", "station-wet-well.toml")],
)  # fmt: skip
def test_a_head_follows_its_unit_and_a_height_does_not(cli, job, name, unit):
    summary = cli(job, EXAMPLES / name, "--head-unit", unit).out
    facts = re.findall(r"(\w[\w ,'-]*?) {2,}-?[\d.]+ (m|bar|J/kg)(?![\w³/])", summary)
    for label, shown in facts:
        if re.search("NPSH|lift|level", label):
            assert shown == "m", label
        elif re.fullmatch(r"(\w+ )?[Hh]ead", label) and label != "Acceleration head":
            assert shown == unit, label
    assert facts


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        (("curve", "{misspelt}"), r'--column efficiency=none'),
        (("test", "{log}", "--guarantee", "flow=100 m3/h", "--guarantee", "head=32 m",
          "--suction-bore", "100 mm", "--discharge-bore", "80 mm", "--to-speed", "2900 rpm"),
         r"--grade \w+"),
        (("predict", "{pump}"), r"--family [\w-]+"),
    ],
)  # fmt: skip
def test_advice_works_when_pasted(cli, tmp_path, command, advice):
    (misspelt := tmp_path / "a.csv").write_text(CURVE.replace("Efficiency", "Effeciency"))
    pw.write_case(pw.design(EXAMPLES / "centrifugal.toml"), pump := tmp_path / "pump.toml")
    pump.write_text(re.sub("family = .*", "", pump.read_text("utf-8")), "utf-8")
    files = {"misspelt": misspelt, "pump": pump, "log": EXAMPLES / "factory-test-log.csv"}
    command = [word.format(**files) for word in command]
    first = cli(*command)
    pasted = re.search(advice, first.out + first.err)[0]
    second = cli(*command, *shlex.split(pasted))
    assert second.code < 2, second.err
    assert pasted not in second.out


def test_a_pump_designed_in_place_names_its_keys_by_their_table():
    with pytest.raises(pw.InputError, match=re.escape("under [[pumps]]")):
        pw.operate(plant({"family": "gear"}))
