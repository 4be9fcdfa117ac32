import base64
import io
import tomllib

import pytest
import xlsxwriter

import pumpwright as pw
from pumpwright.core.schema import specs
from pumpwright.pumps.families import FAMILIES, family_named

DUTY = {"flow": "25 m3/h", "head": "36 m"}
# H = 50 - 0.002 Q^2 against 20 + 0.001 Q^2: they meet at 100 m3/h and 30 m.
POINTS = [(flow, 50 - 0.002 * flow**2) for flow in range(0, 131, 10)]
CURVE = "Flow [m3/h]\tHead [m]\r\n" + "".join(f"{q}\t{h:g}\r\n" for q, h in POINTS)
SYSTEM = {"static_head": "20 m", "through": {"flow": "100 m3/h", "head": "30 m"}}


def ask(client, route, case, **more):
    response = client.post(f"/api/{route}", json={"case": case, **more})
    assert response.status_code == 200, response.text
    return response


def headline(answer):
    return {row["label"]: row["value"] for row in answer["view"]["summary"][0]["rows"]}


def opening(client, content):
    encoded = base64.b64encode(content).decode()
    return client.post("/api/open", json={"name": "my.toml", "base64": encoded})


def workbook():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([("Flow [m3/h]", "Head [m]"), *POINTS]):
            sheet.write_row(number, 0, row)
    return {"base64": base64.b64encode(buffer.getvalue()).decode()}


def test_charts_and_figures_come_in_the_units_asked_for(client):
    answer = ask(client, "design", {"duty": DUTY}, units="us").json()
    assert headline(answer)["Flow"] == "110 gpm"
    chart = answer["view"]["blocks"][0]
    duty = next(one for one in chart["series"] if one["label"] == "Duty point")
    assert chart["y"]["unit"] == "ft"
    assert duty["y"] == [pytest.approx(36 / 0.3048, rel=0.02)]
    assert answer["alternatives"][0]["family"] == answer["family"]


def test_a_head_is_shown_as_a_pressure_but_moved_as_a_height(client):
    case = {"pumps": [{"curve": "a"}], "system": SYSTEM, "files": {"a": CURVE}}
    case["liquid"] = {"density": "800 kg/m3", "viscosity": "1 cP"}
    answer = ask(client, "operate", case, head_unit="kPa").json()
    assert headline(answer)["Head"] == f"{800 * 9.80665 * 30 / 1000:.0f} kPa"
    assert [(one["value"], one["unit"]) for one in answer["sliders"]] == [(100, "%"), (20, "m")]
    assert "235 kPa" in ask(client, "operate/report", case, head_unit="kPa").text
    refused = client.post("/api/operate", json={"case": case, "head_unit": "kg"}).json()
    assert (refused["where"], refused["code"]) == ("head_unit", "wrong-unit")


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_has_a_form_and_an_answer(client, examples, family):
    form = client.get(f"/api/families/{family}").json()
    names = {field["name"] for field in form["fields"]} | {"speed_rpm", "stages"}
    assert names == set(specs(family_named(family).options))
    opened = opening(client, (examples / f"{family}.toml").read_bytes()).json()
    sized = ask(client, opened["job"], opened["case"]).json()
    held = ask(client, "predict", opened["case"] | {"pump": sized["built"]}).json()
    assert sized["family"] == family
    assert headline(held)["Head"] == headline(sized)["Head"]


@pytest.mark.parametrize(
    "content", [CURVE, f'Pump """A"""\xa0\\n\r\n{CURVE}', workbook()], ids=["text", "odd", "xlsx"]
)
def test_a_saved_system_carries_its_curve(client, cli, tmp_path, content):
    case = {"pumps": [{"curve": "pump.x"}], "system": SYSTEM, "files": {"pump.x": content}}
    answer = ask(client, "operate", case).json()
    assert headline(answer)["Flow"] == "100 m³/h"
    saved = tmp_path / "saved.toml"
    saved.write_bytes(ask(client, "operate/case", case).content)
    opened = opening(client, saved.read_bytes()).json()
    assert ask(client, opened["job"], opened["case"]).json() == answer
    point = cli("operate", saved, "--json").json["operating_points"][0]
    assert point["flow"] == pytest.approx(100 / 3600, rel=1e-4)


def test_a_saved_test_carries_its_log(client, cli, examples, tmp_path):
    case = client.get("/api/pages").json()["pages"]["test"]["example"]
    saved = tmp_path / "saved.toml"
    saved.write_bytes(ask(client, "test/case", case).content)
    from_disk = pw.reduce_test(examples / "factory-test.toml").to_dict()
    assert cli("test", saved, "--json").json["points"] == from_disk["points"]
    assert opening(client, saved.read_bytes()).json()["job"] == "test"


def test_a_changed_pump_opens_as_a_prediction(client, cli, tmp_path):
    built = ask(client, "design", {"duty": DUTY}).json()["built"]
    case = {"duty": DUTY, "pump": built | {"impeller_diameter": "160 mm"}}
    saved = tmp_path / "saved.toml"
    saved.write_bytes(ask(client, "predict/case", case).content)
    assert cli("predict", saved, "--json").json["geometry"]["impeller_diameter"] == 0.16
    opened = opening(client, saved.read_bytes()).json()
    assert opened["job"] == "predict"
    again = ask(client, "predict", opened["case"]).json()
    assert headline(again) == headline(ask(client, "predict", case).json())


def test_only_a_pump_with_an_impeller_has_a_drawing(client):
    assert ask(client, "design/pdf", {"duty": DUTY}).content.startswith(b"%PDF")
    case = {"duty": DUTY, "pump": {"family": "piston"}}
    assert not ask(client, "design", case).json()["has_drawing"]
    assert client.post("/api/design/svg", json={"case": case}).status_code == 422


def test_wrong_input_can_still_be_saved(client):
    saved = ask(client, "design/case", {"duty": {"flow": "much"}}).text
    assert tomllib.loads(saved) == {"duty": {"flow": "much"}, "format_version": 1}


def test_columns_are_told_although_the_case_is_wrong(client):
    log = "Q [L/s],Discharge pressure [bar],Remark\n1,3,a\n2,2,b\n"
    case = {"rig": {"log": "a.csv", "suction_bore": "wide"}, "files": {"a.csv": log}}
    assert client.post("/api/test", json={"case": case}).json()["where"] == "rig.suction_bore"
    names = [one["name"] for one in ask(client, "columns", case).json()]
    assert names == ["flow", "discharge_pressure", None]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"[duty\n", "not valid TOML"),
        (b"", "no duty"),
        (b"[optimize]\nfree = 1", "pumpwright optimize"),
        (b"format_version = 2", "Upgrade"),
        (b"duty = 3", "not a table"),
        (b"[duty" + b".a" * 50 + b"]", "nested"),
    ],
)
def test_a_file_that_is_no_case_is_explained(client, content, said):
    response = opening(client, content)
    assert response.status_code == 422
    assert said in response.text
    assert response.json()["where"].startswith("my.toml")


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("design", "{"),
        ("design", '{"case": []}'),
        ("design", '{"case": {"duty": {"flow": NaN, "head": "\\ud800"}}}'),
        ("design", '{"case": {"duty": ' + "[" * 5000 + "]" * 5000 + "}}"),
        ("design/case", '{"case": {"duty": {"flow": null}}}'),
        ("test/zip", '{"case": {}}'),
        ("test", '{"case": {"rig": {"log": "a"}, "files": {"a": {"base64": "?"}}}}'),
        ("open", '{"name": "a", "base64": "é"}'),
    ],
    ids=range(8),
)
def test_a_malformed_request_gets_one_problem(client, route, body):
    headers = {"Content-Type": "application/json"}
    response = client.post(f"/api/{route}", content=body, headers=headers)
    assert response.status_code in (400, 422)
    assert response.json().keys() == {"where", "why", "cure", "code"}


def test_every_json_route_is_described(client):
    description = client.get("/openapi.json").json()
    assert {"/api/design", "/api/operate", "/api/test", "/api/open"} < description["paths"].keys()
    for methods in description["paths"].values():
        for route in methods.values():
            assert all(one["schema"] for one in route["responses"]["200"]["content"].values())
    assert "series" in description["components"]["schemas"]["Chart"]["properties"]
    assert client.get("/docs").status_code == 404
