"""EPANET itself must run our files to our operating point."""

import numpy as np
import pytest
from fluids.friction import Colebrook, Swamee_Jain_1976

import pumpwright as pw
from pumpwright.core.calculation import Calculation
from pumpwright.files.epanet.write import curve_inp
from tests.system.plants import (
    SHAPES,
    base,
    case,
    codes,
    curve,
    drooping,
    message,
    pipe,
    run_epanet,
)

OIL = {"liquid": {"density": 880, "viscosity": 0.02}}
FITTED = pipe(40, 0.1, roughness=0, fittings={"elbow": 6, "globe-valve": 1})
_HEADS = np.linspace(900, 0, 20)  # slip goes with the root of the head
LEAKY = curve([0, *(100 - _HEADS**0.5 / 15)], [990, *_HEADS], principle="displacement")
CASES = {
    **{name: case(one) for name, one in SHAPES.items()},
    "two crossings": case(drooping(), static=41, k=0.0005),
    "on the rise": case(drooping(), static=30, k=0.1),
    "in the saddle": case(SHAPES["saddled"], static=37, k=0.0003),
    "relief open": case(SHAPES["displacement"], static=55, k=0.003),
    "leaky valves": case(LEAKY, static=150, k=0.05),
    "past the data": case(static=-40),
    "no flow": case(static=55),
    "no flow over a hump": case(drooping(), static=42, k=0.01),
    "no losses": case(k=None),
    "parallel": case({"curve": base(), "count": 3}),
    "series": case({"curve": base(), "count": 2}, drooping(), arrangement="series"),
    "shut out": case(base(), {"curve": drooping(), "speed_ratio": 0.8}),
    "sarbu-borza": case(
        {"curve": base(), "speed_ratio": 0.7}, static=10, tables={"energy": {"sarbu_borza": True}}
    ),
    "tanks": case(k=None, discharge_pressure="1 barg", suction=[pipe(9)], discharge=[pipe()]),
    "hazen-williams": case(k=None, discharge=[pipe(hazen_williams=110), {"constant": 2e7}]),
    "both laws": case(k=None, suction=[pipe(50)], discharge=[pipe(hazen_williams=110)]),
    "laminar": case(k=None, discharge=[pipe(3000, 0.08), FITTED], tables=OIL),
    "transitional": case(k=None, discharge=[pipe(1500, 0.12), FITTED], tables=OIL),
    "smooth": case(k=None, discharge=[FITTED], tables=OIL),
}


@pytest.mark.parametrize("name", CASES)
def test_a_case_runs_to_the_same_point(name, tmp_path):
    point = pw.operate(CASES[name], save=tmp_path / "case.inp").operating_point
    flows, power = run_epanet(tmp_path / "case.inp")
    assert flows["L1"] == pytest.approx(1e3 * point.flow if point else 0, rel=3e-3, abs=2e-3)
    if point and point.shaft_power:
        assert 1e3 * power == pytest.approx(point.shaft_power, rel=5e-3)


@pytest.mark.parametrize("name", SHAPES)
def test_a_curve_runs_to_a_point_on_it_and_reads_back(name, tmp_path):
    curve, path = SHAPES[name], tmp_path / "pump.inp"
    path.write_text(curve_inp(curve, Calculation()), encoding="utf-8")
    read = pw.curve(path)
    flow = run_epanet(path)[0]["L1"] / 1e3
    assert curve.flow_range[0] * 0.99 <= flow <= curve.flow_range[1] * 1.01
    assert read.nodes.flow_at(float(curve.head_at(flow))) == pytest.approx(flow, rel=2e-3)
    assert "epanet-invalid-curve" not in codes(read)


def test_it_says_when_a_curve_was_altered_and_only_then(tmp_path):
    path = tmp_path / "case.inp"
    assert "epanet-curve-altered" not in codes(pw.operate(case(), save=path))
    assert "by up to 2.5 m" in message(
        pw.operate(case(drooping()), save=path), "epanet-curve-altered"
    )
    assert "epanet-curve-altered" in codes(pw.operate(CASES["flat"], save=path))
    assert "zero flow" in message(pw.operate(CASES["straight"], save=path), "epanet-curve-altered")
    assert "epanet-pipe-altered" in codes(pw.operate(CASES["both laws"], save=path))


def test_names_stay_text(tmp_path):
    name = '[END]\n"Čerpadlo"; ' + "x" * 2000
    data = case({"curve": base(), "name": name}, k=None, discharge=[pipe() | {"name": name}])
    point = pw.operate(data | {"title": name}, save=tmp_path / "case.inp").operating_point
    assert run_epanet(tmp_path / "case.inp")[0]["P1"] == pytest.approx(1e3 * point.flow, rel=3e-3)


@pytest.mark.parametrize("seed", range(30))
def test_random_systems_agree_with_epanet(seed, tmp_path):
    """The network is written here, so that the export cannot mend a difference."""
    random, path = np.random.default_rng(seed), tmp_path / "random.inp"
    series, hazen, number = random.random() < 0.4, random.random() < 0.4, random.integers(1, 4)
    size, lift = 10 ** random.uniform(0.5, 2.5), 10 ** random.uniform(1, 2)  # L/s, m
    bore, length = (size / 1e3) ** 0.5 * random.uniform(0.8, 1.4), random.uniform(20, 1500)
    wall, minor = (
        random.uniform(90, 150) if hazen else random.uniform(0.02, 1),
        random.uniform(0, 20),
    )
    static = lift * random.uniform(0.1, 0.6) * (number if series else 1)
    lines = ["[RESERVOIRS]", "N0 0", f"End {static}", "[JUNCTIONS]"]
    lines += [f"N{i + 1} 0 0" for i in range(number if series else 1)]
    lines += ["[PIPES]", f"L1 {lines[-1].split()[0]} End {length} {1e3 * bore} {wall} {minor}"]
    lines += ["[OPTIONS]", "UNITS LPS", f"HEADLOSS {'H-W' if hazen else 'D-W'}", "VISCOSITY 0.982"]
    for i in range(number):
        points = random.choice([1, 3, 4, 7])
        flow = size * (np.linspace(0, 2, points) if points > 1 else np.ones(1))
        head = (
            lift * random.uniform(0.8, 1.3) * (1 - (flow / size / 2.1) ** random.uniform(1.3, 2.6))
        )
        ends = f"N{i} N{i + 1}" if series else "N0 N1"
        lines += ["[PUMPS]", f"P{i} {ends} HEAD C{i} SPEED {random.uniform(0.9, 1.1)}", "[CURVES]"]
        lines += [f"C{i} {q} {h}" for q, h in zip(flow, head, strict=True)]
    path.write_text("\n".join([*lines, "[END]", ""]), encoding="utf-8")

    walls = {"hazen_williams": wall} if hazen else {"roughness": wall / 1e3}
    data = case(
        *({"curve": path, "pump": f"P{i}"} for i in range(number)),
        static=static, k=None, arrangement="series" if series else "parallel",
        discharge=[pipe(length, bore, loss_coefficient=minor, **walls)],
    )  # fmt: skip
    flows, result = run_epanet(path)[0], pw.operate(data)
    point = result.operating_point
    # EPANET's friction factor is Swamee and Jain's fit to Colebrook's, and the flow goes with at
    # most the root of it. That much is allowed, beside 0.2 %.
    wall_at = result.losses[0].reynolds, wall / 1e3 / bore
    fit = 1.0 if hazen else (Swamee_Jain_1976(*wall_at) / Colebrook(*wall_at)) ** 0.5
    for flow in (point.flow, pw.operate_many(data).flow):
        assert 0.998 * min(fit, 1) < 1e3 * flow / flows["L1"] < 1.002 * max(fit, 1)
    for i, pump in enumerate(point.pumps):
        assert 1e3 * pump.flow == pytest.approx(flows[f"P{i}"], abs=0.01 * flows["L1"])
