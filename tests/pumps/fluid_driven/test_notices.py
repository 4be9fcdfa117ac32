"""Each notice appears, and goes once the user has done what it asks."""

import pytest

import pumpwright as pw

JET = {"family": "jet", "flow": 0.002, "head": 8.0}
INJECTOR = {"family": "injector", "flow": 1e-3, "head": 80.0}
AIRLIFT = {"family": "airlift", "flow": 0.002, "head": 1.5}
SMALL_AIRLIFT = {"family": "airlift", "flow": 1e-4, "head": 0.5}
LOSSES = {"nozzle_loss": 0.05, "suction_loss": 0.1, "throat_loss": 0.2}


def codes(result):
    return {notice.code for notice in result.notices}


@pytest.mark.parametrize(
    ("code", "duty", "cure"),
    [
        ("driving-pressure-assumed", JET, {"driving_pressure": 5e5}),
        ("suction-pressure-assumed", JET, {"npsh_available": 8}),
        ("coefficients-assumed", JET, LOSSES | {"cavitation_coefficient": 1.3}),
        ("solid-too-large", JET | {"solid_size": 0.015}, {"solid_size": 0.002}),
        (
            "vapour-pressure-assumed",
            JET | {"density": 850, "viscosity": "2 cSt"},
            {"vapour_pressure": 3e3},
        ),
        ("steam-pressure-assumed", INJECTOR, {"steam_pressure": 9e5}),
        ("pressure-recovery-assumed", INJECTOR, {"pressure_recovery": 0.3}),
        ("coefficients-assumed", INJECTOR, {"cone_pressure": 8e4, "nozzle_efficiency": 0.9}),
        ("submergence-assumed", AIRLIFT, {"riser_length": 5}),
        ("compressor-efficiency-assumed", AIRLIFT, {"compressor_efficiency": 0.7}),
        ("entry-loss-assumed", SMALL_AIRLIFT, {"entry_loss": 3}),
        ("beyond-measurements", AIRLIFT, SMALL_AIRLIFT),
        (
            "solid-too-large",
            AIRLIFT | {"solid_size": 0.03, "riser_bore": 0.05},
            {"riser_bore": 0.06},
        ),
    ],
)
def test_a_design(code, duty, cure):
    assert code in codes(pw.design(**duty)) - codes(pw.design(**duty | cure))


def test_a_jet_pump_always_doubts_its_cavitation_limit():
    assert "cavitation-unconfirmed" in codes(pw.design(**JET))


def test_an_injector_close_to_its_hottest_feed(tmp_path):
    pump = pw.design(**INJECTOR)
    pw.write_case(pump, tmp_path / "saved.toml")
    warm = pw.predict(tmp_path / "saved.toml", temperature=pump.details.max_feed_temperature - 3)
    assert "near-condensing-limit" in codes(warm) - codes(pump)


def test_an_injector_of_main_sizes_alone():
    pump = {"throat_diameter": 0.006, "nozzle_diameter": 0.009, "steam_pressure": 9e5}
    bare, whole = (pw.predict(family="injector", **pump, water_area=a) for a in (None, 2e-4))
    assert "dimensions-assumed" in codes(bare) - codes(whole)


@pytest.mark.parametrize(("air", "flows"), [(1e-5, False), (3e-3, True)])
def test_an_airlift_with_too_little_air(air, flows):
    riser = {"riser_bore": 0.05, "riser_length": 5, "air_mass_flow": air}
    assert ("no-flow" in codes(pw.predict(family="airlift", head=1.5, **riser))) != flows
