"""One curve, written down in the ways that engineers write it."""
# ruff: noqa: E501  (a file's text reads best on one line)

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright import InputError
from tests.files.curves.samples import (
    CLEAN,
    RHO_G,
    ROWS,
    assert_base,
    codes,
    every,
    one,
)


@pytest.mark.parametrize("header", [
    "Flow (m³/h),Head (m)", "FLOW [M3/H],HEAD [M]", "Q_m3h,H_m", "flow_m3_h,head_m", "Q m3/h,H m",
    "Q / m³/h,H / m", "Q/(m3/h),H/m", "Q[m^3/h],H[m]", '"Flow, m3/hr","Head, m"', "m3/h,m",
    "Förderstrom Q in m³/h,Förderhöhe H in m", "Foerderstrom [m3/h],Foerderhoehe [m]",
    "Průtok Q [m3/hod],Dopravní výška H [m]", "Prutok [m3.h-1],Vyska [m]", "FlowRate [cmh],TDH [m]",
    "Wydajność [m3/h],Wysokość podnoszenia [m]", "Caudal (m3/h),Altura manométrica (m)",
    "Vazão (m³/h),AMT (m)", "Průtok / Flow [m3/h],Výška / Head [m]", "Flow [m?/h],Head [m]",
    "Flow,Head\nm3/h,m", "Flow,Head\n[m3/h],[m]", "Flow,Head\nQ,H\n(m3/h),(m)", "Q,H\n\nm3/h,m",
    "Flow [m3/h],Head [m]\nm³/h,m", "Flow (Q) m3/h,Head (total) [m]", "# Flow [m3/h],Head [m]",
    '"Flow\n[m3/h]","Head\n[m]"', "Test of pump 7\n\n,\nFlow [m3/h],Head [m]\n,", "Q [mÂ³/h],H [m]",
    "Flow,100,Head,30\nFlow [m3/h],Head [m]", "Flow: 100 m3/h,Head: 30 m\nQ [m3/h],H [m]",
    "Pump flow rate [m3/h],Total pump head [m of liquid]", "sep=,\nFlow [m3/h],Head [m]",
    "Flow [m3/h],Head at 2900 rpm [m]", "Flow [m3/h],Developed head [m]",
    "Flow \uff08m3/h\uff09,Head \uff08m\uff09", "Flow m3/h,Head m\n(m3/h),(m)", "Flow (m3/h),Head (m)\n(m3/h),(m)",
])  # fmt: skip
def test_headers(header):
    assert_base(one(f"{header}\n{ROWS}").curve)


@pytest.mark.parametrize("text", [
    "Q [m3/h];H [m]\n0;50,0\n50,0;45,00\n100;30\n",
    "Q [m3/h]\tH [m]\r\n100\t30\r\n0\t50\r\n50\t45\r\n",
    "Q [m3/h]  H [m]\n  0   50\n 50   45,0\n100   30",
    "Flow rate [m3/h] Total head [m]\n0 50\n50 45\n100 30",
    "Q H\nm3/h m\n0 50\n50 45\n100 30",
    "| Q [m3/h] | H [m] |\n|---|---|\n| 0 | 50 |\n| 50 | 45 |\n| 100 | 30 |",
    'Q [m3/h],H [m]\n"0,0","50,0"\n"50,0","45,0"\n"100,0","30,0"',
    '"Q [m3/h],H [m]"\n"0,50"\n"50,45"\n"100,30"\n',
    "Q [l/h];H [m]\n0;50\n50 000;45\n100\xa0000;30",
    "Q [l/h];H [m]\n0;50,0\n50.000;45,0\n100.000;30,0",
    'Q [l/h],H [m]\n0,50.0\n"50,000",45.0\n"100,000",30.0',
    "Flow,Head\n0 m3/h,50 m\n50 m3/h,45 m\n100 m3/h,30 m",
    "Flow [m3/h],0,50,100\nHead [m],50,45,30",
    "Our pump\n\nFlow,m3/h,0,50,100\nHead,m,50,45,30\n",
    "Q [m3/h] 0 50 100\nH [m] 50 45 30\n",
    ",,\n,Head [m],Flow [m3/h],Remark\n,50,0,shut\n,45,50\n,,,\n,30,100,open\n\nSource: the maker",
    "Q [m3/h],H [m]\n0,50\n50,45\nQ [m3/h],H [m]\n100,30\nTotal,125",
    "Q [m3/h],H [m]\n0,50\n50,45\nPage 2\n100,30\n-,-",
    "Q [m3/h],H [m]\n0,50\n# valve opened\n50,45\n50,45\n100,30",
    "Q [m3/h],H [m],H [ft]\n0,50,164\n50,45,148\n100,30,98",
    "Q [m3/h],Q [l/s],H [m]\n0,0,50\n50,13.9,45\n100,27.8,30",
    "No,Q [m3/h],Static head [m],H [m]\n1,0,20,50\n2,50,20,45\n3,100,20,30",
    "Q [m3/h],p [bar],H [m]\n0,6,50\n50,5.4,45\n100,4,30",
    "Q [m3/h],H [m],System head [m],NPSHa [m]\n0,50,20,9\n50,45,22,8\n100,30,30,7",
    f"Q [kg/h],dp [kPa]\n0,{50 * RHO_G / 1e3}\n49910,{45 * RHO_G / 1e3}\n99820,{30 * RHO_G / 1e3}",
    "<html><table><tr><th rowspan=2>No<th>Flow<th>Head<tr><th>m<sup>3</sup>/h<th>m"
    "<tr><td>1<td>0<td>50<tr><td>2<td>50<td>45<tr><td>3<td>100<td>30</table>",
    "Q [m3/h];H [m]\n0;50.000\n50.000;45.000\n100.000;30.000",
    "Q [m3/h]\tH [m]\n0\t50\n50\t45,001\n100\t30",
    "Point,Quantity,Value,Unit\n1,Flow,0,m3/h\n1,Head,50,m\n2,Head,45,m\n2,Flow,50,m3/h\n3,Flow,100,m3/h\n3,Head,30,m",
    "Q [m3/h],variable,value\n0,H [m],50\n50,H [m],45\n100,H [m],30\n0,T [degC],20",
    "quantity,value\nQ [m3/h],0\nQ [m3/h],50\nQ [m3/h],100\nH [m],50\nH [m],45\nH [m],30",
    f"Parameter,Value,Unit\nFlow,70,m3/h\nHead,40,m\n\n{CLEAN}",
    "Imperial flow (gpm),Head (mtrs)\n0,50\n183.31,45\n366.62,30",
    "Q [m3/h],H [m],Δh [m]\n0,50,2\n50,45,3\n100,30,4",
    "Q [l/s],Y [J/kg]\n0,490.33\n13.889,441.3\n27.778,294.2",
    "Density [kg/m3],800\nQ [t/h],dp [bar]\n0,3.9227\n40,3.5304\n80,2.3536",
])  # fmt: skip
def test_layouts(text):
    found = one(text)
    assert_base(found.curve)
    assert np.isnan(found.curve.npsh_required).all()


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "cp852", "iso-8859-2"]
)
def test_central_european_encodings(encoding):
    text = "Pompa;Wydajność [m3/h];Wysokość [m]\nŁódź;0;50\n;50;45\n;100;30"
    curve = one(text.encode(encoding)).curve
    assert_base(curve)
    assert curve.name == "Łódź"


@pytest.mark.parametrize("encoding", ["cp1252", "cp850"])
def test_western_encodings(encoding):
    assert (
        one(f"Bomba: São João\nVazão [m³/h],H [m]\n{ROWS}".encode(encoding)).curve.name
        == "São João"
    )


@pytest.mark.parametrize(("heading", "column", "value"), [
    ("Shaft power P2 [kW]", "shaft_power", 20e3), ("BHP", "shaft_power", 20 * 745.7),
    ("P [CV]", "shaft_power", 20 * 735.5), ("N [kW]", "shaft_power", 20e3),
    ("Příkon [kW]", "shaft_power", 20e3), ("Power P1 [kW]", "electrical_power", 20e3),
    ("Leistungsaufnahme [kW]", "electrical_power", 20e3), ("P_el_kW", "electrical_power", 20e3),
    ("Power (electrical) [kW]", "electrical_power", 20e3), ("η [%]", "efficiency", 0.2),
    ("Eff %", "efficiency", 0.2), ("Efficiency", "efficiency", 0.2), ("Sprawność [%]", "efficiency", 0.2),
    ("NPSH3 (ft)", "npsh_required", 6.096), ("NPSH 3% [m]", "npsh_required", 20),
    ("Leistung elektrisch [kW]", "electrical_power", 20e3),
    ("Overall efficiency [%]", "electrical_power", RHO_G * 30 / 36 / 0.2),
])  # fmt: skip
def test_further_columns(heading, column, value):
    curve = one(f"Q [m3/h],H [m],{heading}\n0,50,\n50,45,18\n100,30,20").curve
    assert getattr(curve, column)[-1] == pytest.approx(value, rel=1e-4)
    if column == "electrical_power":
        assert curve.best_efficiency_point is None


@pytest.mark.parametrize(
    "heading",
    [
        "Hydraulic power [kW]",
        "P_hyd [kW]",
        "Motor efficiency [%]",
        "Motor power [kW]",
        "NPSH available [m]",
    ],
)
def test_what_only_looks_like_a_column_of_the_pump_is_not_used(heading):
    found = one(f"Q [m3/h],H [m],{heading}\n0,50,17\n50,45,18\n100,30,20")
    assert np.isnan([found.curve.shaft_power, found.curve.npsh_required]).all()
    assert [(c.heading, c.name) for c in found.columns][-1] == (heading, None)


@pytest.mark.parametrize(("text", "words"), [
    (f"Flow,Head [m]\n{ROWS}", "column 1 ('Flow'): it has no unit"),
    (f"Flow [m3/x],Head [m]\n{ROWS}", "'m3/x' is not a unit of flow"),
    (f"Flow [m3/h],Head [m]\nm3/h,ft\n{ROWS}", " and ft' is not a unit"),
    (ROWS, 'columns={"flow": "1 '),
    (CLEAN.replace("45", "4S"), "row 3, column 2 ('Head [m]'): '4S' is not a number"),
    (CLEAN.replace("100", "1O0"), "row 4, column 1"),
    (CLEAN.replace("100", "IOO"), "row 4, column 1"),
    (CLEAN.replace("\n0,", "\n,"), "row 2, column 1 ('Flow [m3/h]'): the flow is missing"),
    (CLEAN.replace("\n50,", "\n-50,"), "row 3, column 1"),
    (CLEAN.replace("45", "1e999"), "too large"),
    (CLEAN.replace("45", "45,5"), "3 values under 2 headings"),
    (CLEAN.replace("45", '"45'), "quotation mark"),
    (CLEAN + "0,40\n50,35\n", "more than once"),
    ("Q [gpm];H [ft]\n0;104\n2.000;92\n", "'2.000' is ambiguous"),
    ('Q [gpm],H [ft]\n0,104\n"2,000",92\n', "'2,000' is ambiguous"),
    ("Q [gpm];H [ft]\n1,000;104\n1,200;92\n", "'1,000' is ambiguous"),
    ("Q [l/min]\tH [m]\n1.000\t50\n1.200\t45\n", "'1.000' is ambiguous"),
    ("Q [m3/h];H [m]\n0;5,5\n1;4.125\n2;2,5", "'4.125' is ambiguous"),
    ("Viscosity [cSt];1,004\nQ [m3/h];H [m]\n0;5\n1;4\n2;2", "'1,004' is ambiguous"),
    (f"Flow x 1000 [gpm],Head [m]\n{ROWS}", "'x 1000 gpm' is not a unit"),
    (f"Q·10³ [m3/s],Head [m]\n{ROWS}", "is not a unit"),
    ("quantity,value\nQ [m3/h],0\nH [m],50\nH [m],45\nQ [m3/h],100\nH [m],30", "belong together"),
    ("Q [m3/h],H [m],eta [%]\n50,45,120", "120 % is more than 100 %"),
    ("Q [m3/h],H [m],Power\n50,45,12", "column 3 ('Power'): it has no unit"),
    ("Q [m3/h] P [kW] H [m]\n0 50\n50 9 45\n100 11 30", "which is missing"),
    ("Flow [m3/h],Head [m]\n", "no values follow"),
    ("Flow [m3/h],Power [kW]\n1,2", "no column holds the head"),
    ("Pumpwright curve format,2\n" + CLEAN, "later release"),
    ("", "no table"),
])  # fmt: skip
def test_refusals_name_the_cause(text, words):
    with pytest.raises(InputError) as error:
        one(text)
    assert words in str(error.value)
    assert "pump.csv" in str(error.value)


@pytest.mark.parametrize(("text", "options"), [
    (ROWS, {"columns": {"flow": "1 [m3/h]", "head": "2 [m]"}}),
    (f"a,b\n{ROWS}", {"columns": {"flow": "1 m3/h", "head": "b (m)"}}),
    (f"Flow,Head\n{ROWS}", {"columns": {"flow": "m3/h", "head": "[m]"}}),
    (f"Q [gpm],Hauteur [m]\n{ROWS}", {"columns": {"flow": "m3/h", "head": "Hauteur"}}),
    (f"X,Y\n{ROWS}", {"columns": {"flow": "m3/h", "head": "m"}}),
    (f"Flow [m3/h],Head [m],Power\n{ROWS}".replace("45", "45,?!"), {"columns": {"shaft_power": "none"}}),
    ("Q [l/h];H [m]\n0;50\n50.000;45\n100.000;30", {"decimal": "comma"}),
])  # fmt: skip
def test_options_supply_what_the_file_lacks(text, options):
    assert_base(one(text, **options).curve)


@pytest.mark.parametrize("rows", ['"1,000",45\n"1,500",30', "1.000,45\n1.500,30"])
def test_thousands_follow_from_their_neighbours(rows):
    found = one(f"Q [l/h],H [m]\n500,50\n750,48\n{rows}")
    assert found.curve.flow * 3.6e6 == pytest.approx([500, 750, 1000, 1500])
    assert "decimal-assumed" in codes(found)


@pytest.mark.parametrize("text", [
    "Model;kW;HP;Q m3/h;0;50;100\nCP 10;7,5;10;H m;50;45;30\nCP 20;5,5;7,5;;40;35;-\n",
    "Q [m3/h],CP 10 [m],CP 20 [m]\n0,50,40\n50,45,35\n100,30,",
])  # fmt: skip
def test_a_catalogues_performance_table(text):
    curves = every(text)
    assert_base(curves["CP 10"])
    assert curves["CP 20"].head == pytest.approx([40, 35])


def test_an_option_that_names_nothing_is_refused():
    with pytest.raises(InputError, match="names no column of the efficiency"):
        one(CLEAN, columns={"efficiency": "Rendement"})


def test_disagreement_is_noticed_and_rounding_is_not():
    table = "Q [m3/h],H [m],P [{}],eta [%]\n30,48.2,7.6,52\n60,42.8,9.5,73\n90,33.8,10.9,76"
    assert "data-disagree" not in codes(one(table.format("kW")))
    notice = next(n for n in one(table.format("hp")).notices if n.code == "data-disagree")
    assert "0.74" in notice.message
    assert "efficiency-impossible" in codes(one("Q [m3/h],H [m],P [W]\n30,48,7.6"))
    assert "efficiency-too-low" in codes(one("Q [m3/h],H [m],eta [%]\n30,48,0.52"))


def test_a_displacement_pump_may_repeat_its_flow():
    curve = one("p [bar],Q [l/min]\n0,35\n2,35\n4,34\n6,34", principle="displacement").curve
    assert curve.flow_at(5e5 / RHO_G) == pytest.approx(34 / 6e4, rel=1e-3)


PIECES = [
    "Q [m3/h]",
    "H [m]",
    "eta",
    "Pump",
    "n [rpm]",
    "X",
    "Y",
    "0",
    "1,5",
    "50",
    "-3",
    "1e9",
    "",
    "-",
    '"',
    "m",
    "Speed: 9 rpm",
]


@given(
    st.lists(st.lists(st.sampled_from(PIECES), max_size=5), max_size=7), st.sampled_from(",;\t ")
)
def test_any_text_gives_curves_or_an_input_error(rows, separator):
    text = "\n".join(separator.join(row) for row in [["Q [m3/h]", "H [m]"], *rows])
    try:
        curves = every(text)
    except InputError:
        return
    assert all(np.isfinite(curve.head).all() for curve in curves.values())


def test_efficiency_beyond_its_data_makes_no_false_peak():
    found = one("Q [m3/h],H [m],P [kW],eta [%]\n30,48.2,7.6,40\n60,42.8,9.5,56\n110,25.8,11.5,")
    assert found.curve.efficiency[-1] == pytest.approx(0.672 * 56 / 73.5, abs=0.002)


def test_an_efficiency_of_zero_is_a_filler_where_the_pump_delivers():
    """The efficiency is 2 Q - Q^2/80 per cent, so 38.0 % at 22 m3/h."""
    curve = one("Q [m3/h],H [m],eta [%]\n0,50,0\n20,49.2,0\n40,46.8,60\n80,37.2,80\n100,30,0").curve
    assert curve.power_at(22 / 3600) == pytest.approx(RHO_G * 22 / 3600 * 49.03 / 0.3795, rel=1e-3)
    assert np.isnan(curve.power_at(98 / 3600))


def test_a_curve_may_run_past_zero_head():
    curve = one("Q [m3/h],H [m],eta [%]\n0,10,0\n10,7,32\n23,-0.5,-4.5").curve
    assert curve.head[-1] == -0.5


def test_a_motors_rating_in_the_power_column_is_noticed():
    text = "Model,Power [kW],Q [m3/h],H [m]\nA,15,0,50\nA,15,50,45\nA,15,100,30"
    assert "power-constant" in codes(one(text))
