import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.core.display import Display
from pumpwright.core.message import Message, render
from pumpwright.core.numerics import G
from pumpwright.files.case import Case

HOUR = 3600
HEADER = "Pump,Flow [m3/h],Head [m],Efficiency [%],NPSH [m],Price [EUR]\n"
SYSTEM = {"static_head": 20, "through": {"flow": 100 / HOUR, "head": 30}}


def rows(name, best=75, at=80, npsh=3, price="", top=50):
    """H = top - 0.002 Q^2, with a parabola of efficiency."""
    return "".join(
        f"{name},{q},{top - 0.002 * q * q},{best and best * q / at * (2 - q / at)},{npsh},{price}\n"
        for q in range(0, 121, 10)
    )


def select(text, flow=80, head=30, tables=None, **keys):
    case = Case(tables or {}, bare=True, uploads={"c.csv": text.encode()})
    return pw.select(case, catalogue="c.csv", flow=flow / HOUR, head=head, **keys)


def first(**keys):
    return select(HEADER + rows("A"), **keys).candidates[0]


def names(result):
    return [one.name for one in result.candidates]


def test_the_svd_series_with_flags_alone(cli, examples):
    duty = ("--flow", "2.5 L/s", "--head", "36 m")
    answer = cli("select", examples / "svd-catalogue.csv", *duty, "--trim", "--json").json
    assert [one["name"] for one in answer["candidates"]] == [f"50-SVD-{z}" for z in (2, 3, 4, 5)]
    assert answer["candidates"][0]["head"] == pytest.approx(46 - 26 * 0.5 / 1.35)
    assert {one["trim"] for one in answer["candidates"]} == {1}
    reasons = {one["name"]: one["code"] for one in answer["rejected"]}
    assert len(reasons) == 15
    assert (reasons["50-SVD-1"], reasons["25-SVD-5"]) == ("too-little-head", "flow-above-curve")


def test_the_example_and_its_report(cli, examples, tmp_path):
    run = cli("select", examples / "select.toml", "--report", tmp_path / "r.html")
    assert run.code == 0
    assert "Coverage" in (tmp_path / "r.html").read_text("utf-8")
    assert "Nearest pumps" in cli("select", examples / "select.toml", "--flow", "9 L/s").out


def test_a_throttled_pump_pays_for_its_whole_head():
    one = first(motor_efficiency=0.9, hours="2000 h", price=0.2)
    power = pw.water().density * G * 80 / HOUR * 37.2 / 0.75
    assert (one.control, one.head, one.shaft_power) == (
        "throttle",
        pytest.approx(37.2),
        pytest.approx(power),
    )
    assert one.yearly_cost == pytest.approx(power / 0.9 * 2 * 0.2)


@settings(max_examples=10)
@given(flow=st.floats(40, 90), head=st.floats(15, 30))
def test_speed_follows_the_affinity_laws(flow, head):
    one = first(flow=flow, head=head, variable_speed=True, drive_efficiency=1)
    assert one.speed_ratio == pytest.approx(math.sqrt((head + 0.002 * flow**2) / 50), rel=1e-5)
    assert one.best_flow_ratio == pytest.approx(flow / 80 / one.speed_ratio, rel=1e-3)


def test_trim_meets_the_duty_or_stops_at_its_limit():
    cut = first(trim=True, trim_rule="affinity")
    assert (cut.trim, cut.control) == (pytest.approx(math.sqrt(42.8 / 50)), "none")
    deep = first(trim=True, flow=40, head=10)
    assert (deep.trim, deep.control) == (0.8, "throttle")


def test_stages_and_parallel_pumps():
    assert first(head=100, max_stages=5).stages == 3
    assert first(flow=160, max_parallel=3).count == 2
    rejected = select(HEADER + rows("A"), head=100, max_stages=2).rejected[0]
    assert "74.4 m with 2 stages" in rejected.reason


def test_a_system_gives_the_head_and_without_a_valve_the_point():
    assert select(HEADER + rows("A"), head=None, tables={"system": SYSTEM}).head == pytest.approx(
        26.4
    )
    free = first(head=None, tables={"system": SYSTEM}, throttle=False, hours="1000 h")
    assert free.flow * HOUR == pytest.approx(100)
    assert free.yearly_energy == pytest.approx(free.electrical_power * 800 * HOUR)


def test_a_viscous_liquid_needs_more_speed_and_still_meets_the_duty():
    oil = {"density": 900, "viscosity": "100 cSt"}
    free = {"variable_speed": True, "motor_efficiency": 0.9, "drive_efficiency": 1}
    thick, thin = first(liquid=oil, **free), first(**free)
    assert thick.head == pytest.approx(30)
    assert thick.speed_ratio > thin.speed_ratio
    assert thick.efficiency < 0.85 * thin.efficiency


def test_a_displacement_pump_is_bypassed_or_slowed_and_keeps_its_slip():
    text = "Principle,displacement\nFlow [m3/h],Head [m],Shaft power [kW]\n"
    text += "".join(f"{10 - h / 100},{h},{0.2 + 0.03 * h}\n" for h in (0, 50, 100, 150))
    fixed = select(text, 6, 100, trim=True, max_stages=3).candidates[0]
    assert (fixed.control, fixed.flow * HOUR, fixed.trim) == ("bypass", pytest.approx(9), 1)
    slowed = select(text, 6, 100, variable_speed=True).candidates[0]
    assert slowed.speed_ratio == pytest.approx(0.7, rel=1e-4)  # 10 s - 1 = 6


def test_each_criterion_has_its_own_winner():
    text = HEADER + rows("thrifty", 85, 90, 4, 9e4) + rows("cheap", 70, 90, 4, 1e3)
    text += rows("centred", 60, 80, 4, 5e4) + rows("sucks", 60, 90, 2, 5e4)
    keys = {"npsh_available": 6, "years": 10, "price": 0.1, "discount_rate": "5 %"}
    winners = {"energy": "thrifty", "best-point": "centred", "npsh-margin": "sucks"}
    for criterion, winner in (winners | {"life-cycle-cost": "cheap"}).items():
        result = select(text, rank_by=criterion, **keys)
        assert names(result)[0] == winner
    one = result.candidates[0]
    assert one.life_cycle_cost == pytest.approx(
        1e3 + 7.7217 * one.yearly_cost, rel=1e-5
    )  # annuity table
    dear = select(text, rank_by="life-cycle-cost", prices={"cheap": 1e6}, **keys)
    assert names(dear)[-1] == "cheap"


def test_a_pump_without_efficiency_is_listed_but_not_ranked():
    result = select(HEADER + rows("blank", "") + rows("poor", 30))
    assert [(one.name, one.rank) for one in result.candidates] == [("poor", 1), ("blank", None)]
    assert result.candidates[1].yearly_energy is None


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"flow": 125, "head": 5}, "flow-above-curve"),
        ({"head": 38}, "too-little-head"),
        ({"npsh_available": 3.5}, "npsh-insufficient"),
        ({"flow": 30, "min_best_flow_ratio": 0.5}, "far-from-best"),
        ({"liquid": {"density": 900, "viscosity": "90000 cSt"}}, "too-viscous"),
    ],
)
def test_rejections(keys, code):
    result = select(HEADER + rows("A"), **keys)
    assert [one.code for one in result.rejected] == [code]
    assert "no-pump-fits" in {notice.code for notice in result.notices}


def test_a_drooping_curve_that_cannot_start_is_rejected():
    text = "Flow [m3/h],Head [m]\n"
    text += "".join(f"{q},{40 + 0.2 * q - 0.004 * q * q}\n" for q in range(0, 101, 10))
    system = {"static_head": 41, "through": {"flow": 100 / HOUR, "head": 46}}
    assert select(text, 35, None, {"system": system}).rejected[0].code == "cannot-start"


def test_faulty_files_and_pumps_stop_no_other(tmp_path, cli):
    (tmp_path / "a.csv").write_text(HEADER + rows("A") + "B,0,50,0,3,\nB,-90,30,70,3,\n")
    (tmp_path / "more").mkdir()
    (tmp_path / "more" / "a.csv").write_text(HEADER + rows("A", 80))
    (tmp_path / "broken.xlsx").write_bytes(b"PK\x03\x04 cut short")
    result = pw.select(tmp_path, flow="80 m3/h", head=30)
    assert names(result) == ["A (more/a.csv)", "A (a.csv)"]
    assert [(one["file"], one["name"]) for one in result.to_dict()["unreadable"]] == [
        ("a.csv", "B"),
        ("broken.xlsx", None),
    ]
    duty = ("--flow", "80 m3/h", "--head", "30 m")
    assert "overwrite" in cli("select", tmp_path, *duty, "--report", tmp_path / "a.csv").err
    assert cli("select", tmp_path / "broken.xlsx", *duty).code == 2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"pump_efficiency": 0.7}, "assumed efficiency"),
        ({"rank_by": "npsh-margin"}, "npsh_available"),
        ({"rank_by": "life-cycle-cost"}, "years"),
        ({"years": 10, "price": 0.2}, "prices"),
        ({"max_speed_ratio": 1.2}, "without variable_speed"),
        ({"throttle": False}, "only a system"),
        ({"tables": {"system": SYSTEM}}, "gives the head too"),
        ({"prices": {"Z": 1}}, "no pump 'Z'"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(pw.InputError, match=message):
        first(**keys)


def test_speed_and_trim_stop_where_the_duty_would_leave_the_curve():
    slowed = first(flow=100, head=5, variable_speed=True)
    assert (slowed.speed_ratio, slowed.control) == (pytest.approx(100 / 120), "throttle")
    assert first(flow=100, head=5, trim=True).trim == pytest.approx(math.sqrt(100 / 120))


@pytest.mark.parametrize("cell", ["1200.5", '"$1,200.50"', '"1.200,50 €"', "1200.50 EUR"])
def test_prices_as_they_are_written(cell):
    result = select(HEADER + rows("A", price=cell), years=10, price=0.2)
    assert result.candidates[0].price == 1200.5


def messages(result, code):
    return " ".join(notice.message for notice in result.notices if notice.code == code)


def test_a_faulty_price_costs_its_pump_the_price_and_nothing_else():
    text = HEADER + rows("A", price="ask") + rows("B", price="$900") + rows("C", price="800 EUR")
    result = select(text, years=10, price=0.2)
    assert {one.name: one.price for one in result.candidates} == {"A": None, "B": 900, "C": 800}
    assert "row 2" in messages(result, "price-unreadable")
    assert "$ and €" in messages(result, "currencies-mixed")


def test_a_reason_is_in_the_unit_that_was_typed(examples):
    result = pw.select(examples / "svd-catalogue.csv", flow="150 L/min", head=20)
    assert all("150 L/min" in one.reason for one in result.rejected)
    assert result.rejected[0].name == "50-SVD-1"  # the nearest


def test_a_way_out_is_tried_before_it_is_offered():
    text = HEADER + rows("A")
    assert "max_parallel=2, A" in messages(select(text, flow=160), "would-fit")
    assert "max_stages=3, A" in messages(select(text, head=100), "would-fit")
    assert "variable_speed, A" in messages(select(text, head=20), "would-save")
    hopeless = select(text, flow=5000, head=5000)
    assert not messages(hopeless, "would-fit")
    assert "Nor would" in messages(hopeless, "no-pump-fits")


def test_a_trim_stops_at_the_next_listed_impeller_and_the_full_ones_limit():
    text = "Pump,Diameter [mm],Flow [m3/h],Head [m],Efficiency [%]\n" + "".join(
        f"A,{size},{q},{50 * (size / 200) ** 2 - 0.002 * q * q},{75 * q / 80 * (2 - q / 80)}\n"
        for size in (200, 170)
        for q in range(0, 121, 10)
    )
    sizes = [one.impeller_diameter for one in select(text, 40, 10, trim=True).candidates]
    assert sorted(sizes) == pytest.approx([0.8 * 0.2, 0.2])


def test_the_reason_is_that_of_the_way_that_came_nearest(examples):
    """Two in parallel must slow down to stay on their curve, and then give less than one."""
    reasons = {one.name: one.reason for one in pw.select(examples / "select.toml").rejected}
    assert f"gives {46 - 37 * 0.27 / 0.97:.1f} m" in reasons["40-SVD-2"]
    assert "any faster" in reasons["50-SVD-2"]


def test_a_restaged_design_gets_a_motor_that_carries_it(tmp_path):
    design = pw.design(flow=50 / HOUR, head=30, family="centrifugal", speed_rpm=2900)
    path = tmp_path / "design.json"
    path.write_text(json.dumps(design.to_dict()), encoding="utf-8")
    best = pw.select(path, flow=50 / HOUR, head=88, max_stages=4).candidates[0]
    assert best.motor_power > best.shaft_power > 998 * G * 50 / HOUR * 88


def test_without_a_valve_a_pump_at_its_least_speed_runs_at_its_own_crossing():
    system = {"static_head": 5, "through": {"flow": 30 / HOUR, "head": 6.8}}
    keys = {"flow": 30, "head": None, "tables": {"system": system}}
    best = first(**keys, throttle=False, variable_speed=True)
    assert (best.control, best.speed_ratio) == ("none", 0.5)
    # 50/4 - 0.002 Q^2 = 5 + 0.002 Q^2
    assert best.flow * HOUR == pytest.approx(math.sqrt(7.5 / 0.004), rel=1e-4)


def test_it_qualifies_its_system_as_operate_does():
    def codes(liquid=None, **keys):
        pipe = {"length": 100, "bore": 0.15, "hazen_williams": 130}
        system = {"static_head": 10, "suction_lift": 2, "discharge": [pipe]}
        tables = {"system": system, "liquid": liquid or {"name": "water"}}
        result = select(HEADER + rows("A"), head=None, tables=tables, **keys)
        return {notice.code for notice in result.notices}

    assert "suction-losses-unknown" in codes()
    assert {"out-of-range", "vapour-pressure-unknown"} <= codes({"density": 900, "viscosity": 0.02})
    assert "driving-flow-not-counted" in codes(principle="fluid-driven")


FAULTY = {
    "over 100 %": "Bad,30,36,52,2.82\nBad,50,32,64,3.40\nBad,70,26,61,4.06\n",
    "spike": "".join(f"Bad,{q},{h},80,\n" for q, h in enumerate((36, 35, 34, 330, 32, 31, 30), 47)),
}


@pytest.mark.parametrize("fault", FAULTY)
def test_bad_data_is_never_ranked_or_advised(fault):
    text = "Pump,Flow (m3/h),Head (m),Efficiency (%),Power (kW)\n" + FAULTY[fault]
    text += "Heron,30,34,58,4.78\nHeron,50,31,72,5.85\nHeron,70,25,69,6.90\n"
    result = select(text, 50, 30)
    assert [(one.name, one.head) for one in result.candidates] == [("Heron", 31)]
    assert result.candidates[0].efficiency == pytest.approx(0.72, abs=0.01)
    assert [(one.name, one.code) for one in result.rejected] == [("Bad", "bad-data")]
    for notices in (result.notices, select(text, 50, 35).notices):
        assert [n.code for n in notices if "Bad" in n.message] == ["bad-data"]


def test_keys_without_effect_are_named():
    def unused(text, **keys):
        notices = select(text, 6, 100 if "Principle" in text else 30, **keys).notices
        return {n.message.split()[0] for n in notices if n.code == "input-unused"}

    rotary = "Principle,displacement\nFlow [m3/h],Head [m]\n10,0\n9,100\n8,200\n"
    keys = {"trim": True, "trim_rule": "ray", "max_stages": 2, "min_best_flow_ratio": 0.05}
    assert unused(rotary, **keys) == set(keys)
    assert unused(HEADER + rows("A"), **keys) == set()


def test_a_folder_may_hold_designs_beside_other_cases(examples, tmp_path):
    for name in ("gear.toml", "select.toml"):
        (tmp_path / name).write_bytes((examples / name).read_bytes())
    result = pw.select(tmp_path, flow="1 L/min", head=50)
    assert ([one.file for one in result.candidates], result.unreadable) == (["gear.toml"], ())
    assert any(n.code == "files-skipped" and "select.toml" in n.message for n in result.notices)


def test_a_power_from_one_stated_efficiency_is_said_to_be_assumed():
    text = "Flow [m3/h],Head [m],Efficiency [%]\n0,50,\n50,45,\n100,30,75\n"
    found = select(text, 50, 30).candidates[0]
    assert found.efficiency == pytest.approx(0.75 * 0.5 * (2 - 0.5))
    assert {"efficiency-assumed", "out-of-range"} <= set(found.notice_codes)


def test_a_design_given_as_the_case_is_its_own_catalogue(examples):
    result = pw.select(examples / "centrifugal.toml")
    assert [one.file for one in result.candidates + result.rejected] == ["centrifugal.toml"]
    assert "input-unused" not in {notice.code for notice in result.notices}


def test_words_are_made_only_for_what_is_shown(monkeypatch):
    made, new = [], Message.__new__

    def counted(cls, template, *rest):
        made.append(template)
        return new(cls, template, *rest)

    monkeypatch.setattr(Message, "__new__", counted)
    catalogue = HEADER + "".join(map(rows, "ABC")) + rows("Weak", top=29, at=90)
    result = select(catalogue, head=35, trim=True, variable_speed=True, max_parallel=3)
    assert sum("is taken to have a motor" in template for template in made) == 1  # the first's
    assert sum(template.endswith("is needed.") for template in made) == len(result.rejected) == 1
    assert "114.8 ft is needed" in render(result.rejected[0].reason, Display(us=True))
