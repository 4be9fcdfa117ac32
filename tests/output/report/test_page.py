from html.parser import HTMLParser

import pytest

import pumpwright as pw
from pumpwright.core.display import Display
from pumpwright.output.report.plots import chart_svg
from pumpwright.output.text.cells import chart_labels
from pumpwright.views.blocks import Band, Chart, Column, Series

TITLE = '<script>alert("x")</script> $\\frac$ [bold]&amp; \x1b[31m'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_the_report_runs_from_the_result_to_the_calculation(examples, tmp_path):
    pw.write_report(pw.design(examples / "65-svd.toml"), tmp_path / "r.html")
    page = Page(tmp_path / "r.html")
    order = ["Duty point", "Notices", "Head [m]", "To scale", "What to change", "Calculation"]
    places = [page.text.index(words) for words in order]
    assert places == sorted(places)
    assert {"svg", "math"} <= page.tags
    assert not {"script", "link", "img"} & page.tags


def test_users_text_stays_text(cli, tmp_path):
    case = {"title": TITLE, "liquid": {"name": TITLE, "density": 900, "viscosity": 0.002}}
    design = pw.design(case, flow=0.0065, head=36, family="side-channel")
    pw.write_report(design, tmp_path / "r.html")
    page = Page(tmp_path / "r.html")
    assert "script" not in page.tags
    assert TITLE[:-5] in page.text
    pw.write_case(design, tmp_path / "case.toml")
    shown = cli("predict", tmp_path / "case.toml").out
    assert TITLE[:-5] in shown
    assert "\x1b" not in shown


def test_a_liquids_name_is_not_typeset(tmp_path):
    liquid = {"name": "water/glycol", "density": 1050, "viscosity": 0.003}
    design = pw.design(flow=0.0065, head=36, family="side-channel", liquid=liquid)
    pw.write_report(design, tmp_path / "r.html")
    html = (tmp_path / "r.html").read_text("utf-8")
    assert "<td>water/glycol</td>" in html
    assert "<mi>glycol</mi>" not in html


def test_a_title_is_the_same_in_us_units(tmp_path):
    design = pw.design({"title": "Type 40 N pump"}, flow=0.0065, head=36, family="side-channel")
    pw.write_report(design, tmp_path / "r.html", units="us")
    assert Page(tmp_path / "r.html").text.count("Type 40 N pump") == 2


def test_a_legend_lists_any_name_and_cuts_a_long_one():
    names = ["_spare", "_nolegend_", "duty", "x" * 100_000 + " left", "two\nlines"]
    lines = [Series(name, [0, 1], [1, 0]) for name in names]
    chart = Chart("", Column("x"), Column("y"), lines, bands=[Band("_band", 0, 1)])
    svg = chart_svg(chart, Display())
    for shown in (">_spare<", ">_nolegend_<", ">duty<", "x left<", ">two lines<", ">_band<"):
        assert shown in svg
    assert "x" * 50 not in svg


def test_names_that_cutting_makes_alike_stay_apart():
    names = [f"{'x' * 100}{middle}{'x' * 100}" for middle in "aba"]
    first, second, again = chart_labels(names)
    assert first == again != second


@pytest.mark.parametrize("piece", ["x", "x "])
def test_a_long_name_is_cut_in_the_terminal_but_not_in_json(cli, examples, tmp_path, piece):
    name = piece * 50_000 + "end"
    case = f'title = "{name}"\n[[pumps]]\nname = "{name}"\ncurve = \'{examples / "pump.csv"}\'\n'
    (tmp_path / "case.toml").write_text(f'{case}[system]\nstatic_head = "14 m"\n')
    run = cli("operate", tmp_path / "case.toml")
    assert run.code == 0
    assert run.out.count("x") < 5000
    assert name in cli("operate", tmp_path / "case.toml", "--json").out
