import pytest

from pumpwright.app.web.page import page_of
from pumpwright.app.web.voice import BrowserVoice
from pumpwright.core.display import Display
from pumpwright.core.message import keyword, phrase, render

COLUMNS, OWN_LIQUID = "“Columns and their units”", "“Liquid that the curve holds for”"


@pytest.mark.parametrize(
    ("job", "message", "shown"),
    [
        ("test", keyword("decimal", "comma"), "“Decimal mark” = comma"),
        ("test", keyword("columns"), COLUMNS),
        ("test", keyword("columns", {"a": "1", "b": "2"}), f"a = 1 and b = 2 under {COLUMNS}"),
        ("test", keyword("guarantee.flow", "9 L/s"), "“Guaranteed flow” = 9 L/s under “Guarantee”"),
        ("operate", keyword("to_speed_rpm"), "“Speed wanted”"),
        ("operate", keyword("curve_liquid.density"), f"density under {OWN_LIQUID}"),
        ("operate", keyword("pumps[].curve", "pump.csv"), "“Curve” under “Pump”"),
        ("operate", keyword("closed_loop", True), "“Closed loop” = yes"),
        ("operate", phrase("{table:system.suction[]}"), "“Suction side”"),
        ("design", keyword("existing.blade_count"), "“Blade count” under “Existing”"),
    ],
)  # fmt: skip
def test_a_key_is_its_field(job, message, shown):
    assert render(message, Display(voice=BrowserVoice(page_of(job).fields))) == shown


def test_errors_notices_and_reports_name_fields(client):
    def ask(curve, route="operate"):
        case = {"pumps": [{"curve": "a"}], "system": {"static_head": "9 m"}, "files": {"a": curve}}
        return client.post(f"/api/{route}", json={"case": case})

    rows = "".join(f"{name},{q},{20 - q}\n" for name in "AB" for q in (0, 5, 10, 15))
    assert "“Pump in the file”" in ask(f"Pump,Flow [L/s],Head [m]\n{rows}").json()["cure"]
    oil = "Liquid,oil\nFlow [L/s],Head [m]\n0,20\n5,17\n10,8\n"
    assert any(OWN_LIQUID in one["message"] for one in ask(oil).json()["view"]["notices"])
    assert OWN_LIQUID in ask(oil, "operate/report").text


def test_an_error_has_its_code_and_the_units_on_screen(client):
    question = {"case": {"duty": {"flow": "9 L/s", "head": "1e9 m"}}, "units": "us"}
    problem = client.post("/api/design", json=question).json()
    assert (problem["where"], problem["code"]) == ("duty.head", "out-of-range")
    assert problem["why"].endswith(" ft")
