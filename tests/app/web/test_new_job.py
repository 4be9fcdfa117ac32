"""One entry in the registry and the job's own files give a function, a command and a page."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

import pumpwright
from tests.app.web.conftest import serving

ENTRY = """JOBS = {
    "lift": Job(
        "jobs.lift:lift", "lift", "jobs.lift:view", "jobs.lift:COMMAND", "jobs.lift:PAGE",
        tables=("duty",)
    ),"""
MODULE = """
from dataclasses import dataclass

from pumpwright.app.cli.command import Command
from pumpwright.app.cli.flags import DUTY
from pumpwright.app.web.forms import fields_of, section
from pumpwright.app.web.page import Page
from pumpwright.core import units
from pumpwright.core.result import Result
from pumpwright.core.schema import read
from pumpwright.hydraulics.duty import Duty
from pumpwright.jobs.unused import note_unused_tables
from pumpwright.jobs.work import working_on
from pumpwright.views.blocks import Fact, Facts, View


@dataclass(frozen=True, kw_only=True)
class Lift(Result):
    format = "lift"
    flow: float
    power: float


def lift(case=None, **given):
    with working_on(case, "lift", given) as work:
        case, water = work.case, work.case.liquid(work.calc)
        note_unused_tables(case, "lift", work.calc)
        duty = read(Duty, case.overridden(case.table("duty"), given), "duty", case.context(water))
        power = 1e4 * duty.flow * duty.head
        return work.finished(Lift(flow=duty.flow, power=power, **work.calc.record()))


def view(result):
    rows = [Fact("Flow", result.flow, units.FLOW), Fact("Power", result.power, units.POWER)]
    return View("Lifting", "", [Facts("Water", rows)])


COMMAND = Command("Power to lift water.", lambda case, given: lift(case, **given), DUTY)
PAGE = Page("lift", "Lift", "Lift water.", [section("duty", "Duty", fields_of(Duty, "flow"))])
"""
EXAMPLE = '[duty]\nflow = "10 L/s"\nhead = "20 m"\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It holds a copy of the package with the job; Python looks in its working folder first."""
    folder = tmp_path_factory.mktemp("extended")
    package = Path(shutil.copytree(Path(pumpwright.__file__).parent, folder / "pumpwright"))
    registry = package / "jobs" / "registry.py"
    registry.write_text(registry.read_text("utf-8").replace("JOBS = {", ENTRY), "utf-8")
    (package / "jobs" / "lift.py").write_text(MODULE, "utf-8")
    (package / "app" / "web" / "pages" / "lift.toml").write_text(EXAMPLE, "utf-8")
    return folder


@pytest.fixture(scope="module")
def address(folder):
    with serving(folder) as address:
        yield address


def python(folder, *arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, check=True)
    return done.stdout.decode()


def test_it_has_a_function_and_a_command(folder):
    assert (
        python(folder, "-c", "from pumpwright import *; print(lift(flow=1, head=2).power)")[:7]
        == "20000.0"
    )
    (folder / "case.toml").write_text(f"{EXAMPLE}[energy]\nhours = 1", "utf-8")
    command = ("-m", "pumpwright", "lift", "case.toml", "--head", "30 m")
    assert "10 L/s" in python(folder, *command)
    answer = json.loads(python(folder, *command, "--json"))
    assert answer["power"] == pytest.approx(3000)
    assert "input-unused" in [one["code"] for one in answer["notices"]]


def test_it_has_a_route_a_tab_a_form_and_downloads(page):
    assert "/api/lift" in page.request.get("/openapi.json").json()["paths"]
    page.goto("/#design")
    page.get_by_role("link", name="Lift").click()
    shown = page.locator("#lift-page")
    expect(shown.locator(".headline")).to_contain_text("2 kW")
    page.fill("#lift-duty-flow", "20 L/s")
    expect(shown.locator(".headline")).to_contain_text("4 kW")
    for kind, content in (("report", "4 kW"), ("case", "20 L/s")):
        with page.expect_download() as coming:
            shown.locator(f'.actions [data-download="{kind}"]').click()
        assert content in coming.value.path().read_text("utf-8")
    page.fill("#lift-duty-flow", "much")
    expect(page.locator("#lift-duty-flow-error")).to_contain_text("number")
