"""Every user of a system, on one that has no pipes: a tee to two tanks. Flows are in m3/h."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

import pumpwright as pw
from pumpwright.core.calculation import Calculation
from pumpwright.jobs.registry import view_of
from pumpwright.studies.select.ranking import rank
from pumpwright.studies.select.request import Entry, Options, Request
from pumpwright.system.answer import solve_operation, solve_system
from pumpwright.system.control.table import Control
from pumpwright.system.operation.energy import Energy
from pumpwright.system.operation.group import InstalledPump, PumpGroup
from pumpwright.system.operation.point import Plant, plant_of
from pumpwright.system.operation.sweep import sweep
from pumpwright.system.piping.inlet import Inlet
from pumpwright.system.piping.line import Line
from pumpwright.system.piping.protocol import PartLoss, System
from pumpwright.system.piping.table import Measured
from pumpwright.system.station.load import LoadSeries
from pumpwright.system.station.result import run_station
from pumpwright.system.station.setup import StationInput
from pumpwright.system.station.tank import build_tank
from tests.system.plants import HOUR, base

# Each branch loses K Q^2 behind a check valve, and one tank lies HIGHER than the other.
# At 30 m they take 60 and 40 m3/h, and the pump, H = 50 - 0.002 Q^2, gives their sum.
K, HIGHER = 10 / 60**2, 10 - 10 * (40 / 60) ** 2
WATER = pw.water()
GROUP = PumpGroup((InstalledPump(base(npsh_required=np.full(16, 3.0))),))


@dataclass(frozen=True)
class Tee:
    static_head: float = 20.0
    inlet: Inlet = Inlet(Line((), WATER), level=2.0)
    liquid, pressure_head = WATER, 0.0

    @property
    def head_at_rest(self):
        return self.static_head

    useful_head = head_at_rest

    def head_at(self, flow):
        total = np.asarray(flow) * HOUR
        to_lower = np.minimum(total, (total + HIGHER / K / np.maximum(total, 1e-9)) / 2)
        return self.static_head + K * to_lower**2

    def discharge_flow(self, flow):
        return np.asarray(flow)

    def driven_by(self, driving_flows):
        return self

    def at_levels(self, static_head, suction_level):
        return Tee(static_head, replace(self.inlet, level=suction_level))

    def record(self, calc):
        calc.given("H_0", "Head at rest", self.static_head)

    def record_losses(self, flow, calc):
        lost = calc.given("h_b", "Loss", float(self.head_at(flow)) - self.static_head)
        return (PartLoss(name="Branches", side="discharge", loss=lost),), "H_0 + h_b"

    def check(self, flow, calc):
        calc.note("tee-checked", "The tee is checked.")


def taken_at(head, static=20.0):
    """What the two branches take together; the inverse of `Tee.head_at`."""
    return sum(math.sqrt(max(head - level, 0) / K) for level in (static, static + HIGHER))


def operate(control=None, measured=None):
    calc = Calculation()
    return solve_operation(plant_of(GROUP, Tee(), Energy(), calc), control, measured, calc)


def test_the_tee_has_the_members_of_the_protocol_and_no_more():
    def members(thing):
        return {name for name in dir(thing) if not name.startswith("_")}

    assert members(Tee()) == members(System)


def test_no_user_of_a_system_knows_its_pipes():
    root = Path(pw.__file__).parent
    for folder in ("system", "studies/select", "views"):
        for path in set((root / folder).rglob("*.py")) - set(root.glob("system/piping/*.py")):
            text = path.read_text("utf-8")
            for module in ("path", "line", "breakdown", "bores", "pipes"):
                assert f"piping.{module} import" not in text, path


def test_operate():
    result = operate(measured=Measured(flow=100 / HOUR, discharge_pressure=4.15e5))
    point = result.operating_point
    assert (point.flow * HOUR, point.head) == pytest.approx((100, 30))
    assert point.system_efficiency == pytest.approx(0.75 * 20 / 30, rel=1e-3)
    assert point.npsh_available == pytest.approx(10.11 + 2, abs=0.01)
    assert [(one.name, one.loss) for one in result.losses] == [("Branches", pytest.approx(10))]
    assert result.measured.cause == "neither"
    assert "tee-checked" in {notice.code for notice in result.notices}
    assert view_of(result).blocks


def test_without_a_pump():
    required = solve_system(
        Plant(PumpGroup(()), Tee(), Energy()), taken_at(27) / HOUR, Calculation()
    ).required
    assert required.head == pytest.approx(27)


@pytest.mark.parametrize("head", [24, 28])  # the higher tank takes nothing, and some
def test_control(head):
    flow = taken_at(head)
    result = operate(Control(flow=flow / HOUR))
    speed, throttle, bypass, _ = (option.points[0] for option in result.control)
    assert speed.speed_ratio == pytest.approx(math.sqrt((head + 0.002 * flow**2) / 50), rel=1e-4)
    assert throttle.valve_loss == pytest.approx(50 - 0.002 * flow**2 - head, rel=1e-3)
    assert bypass.bypass_flow * HOUR == pytest.approx(math.sqrt((50 - head) / 0.002) - flow, 1e-3)
    assert view_of(result).blocks


def test_operate_many():
    statics = np.linspace(10, 45, 8)
    result = sweep(Plant(GROUP, Tee(), Energy()), statics, None, Calculation())
    assert result.flow * HOUR == pytest.approx(list(map(taken_at, result.head, statics)), rel=1e-3)
    assert result.head == pytest.approx(50 - 0.002 * (result.flow * HOUR) ** 2, rel=1e-3)


def test_station():
    """Against a demand of half its flow, the pump runs half of the time."""
    levels, calc = {"height": 3.0, "start_level": (1.0,), "stop_level": (2.0,)}, Calculation()
    given = StationInput(kind="open-tank", area=10.0, free_outlet=True, demand=50 / HOUR, **levels)
    plant, tank = plant_of(GROUP, Tee(), Energy(), calc), build_tank(given, WATER, 1e5, calc)
    result = run_station(given, plant, tank, LoadSeries.steady(50 / HOUR), 4.0 * HOUR, calc)
    assert result.pumps[0].running_time == pytest.approx(2 * HOUR, rel=1e-3)


@pytest.mark.parametrize(("throttle", "flow"), [(True, taken_at(28)), (False, 100)])
def test_select(throttle, flow):
    request = Request(
        flow=taken_at(28) / HOUR, head=28.0, liquid=WATER, options=Options(throttle=throttle),
        energy=Energy(), hours=1e7, npsh_available=12.1, npsh_margin=0.6, system=Tee(),
    )  # fmt: skip
    result = rank([Entry("A", "a.csv", GROUP.pumps[0].curve)], [], request, Calculation())
    (found,) = result.candidates
    assert found.flow * HOUR == pytest.approx(flow)
    assert found.npsh_margin == pytest.approx(10.11 + 2 - 3, abs=0.01)
    assert view_of(result).blocks
