import pytest
import xlsxwriter

import pumpwright as pw

HEADINGS = {
    "utf-8": "Flow rate|Inlet pressure|Outlet pressure|Speed|Torque|Water temperature",
    "cp1252": "Förderstrom|Saugdruck|Enddruck|Drehzahl|Drehmoment|Wassertemperatur",
    "cp1250": "Průtok|Tlak na sání|Tlak na výtlaku|Otáčky|Krouticí moment|Teplota vody",
    "utf-16": "Wydajność|Ciśnienie ssania|Ciśnienie tłoczenia|Obroty|Moment obrotowy|Temperatura",
    "utf-8-sig": "Caudal|Presión de succión|Presión de descarga|Velocidad|Par|Temperatura del agua",
    "latin-1": "Vazão|Pressão de sucção|Pressão de recalque|Rotação|Torque|Temperatura da água",
    "ascii": "Q|p1|p2|n|T|t",
}
UNITS = ("m3/h", "bar", "bar", "1/min", "Nm", "C")


@pytest.fixture
def saved(tmp_path):
    def save(*lines, encoding="utf-8"):
        (tmp_path / "log.csv").write_bytes("\n".join(lines).encode(encoding))
        return tmp_path / "log.csv"

    return save


@pytest.mark.parametrize("encoding", HEADINGS)
def test_headings_in_six_languages(saved, encoding):
    names = HEADINGS[encoding].split("|")
    header = ";".join(f"{name} [{unit}]" for name, unit in zip(names, UNITS, strict=True))
    result = pw.reduce_test(saved(header, "36;-0,2;2,8;1500;25,5;60", encoding=encoding))
    assert result.points.head == pytest.approx([3e5 / 983.2 / 9.80665], rel=1e-4)
    assert result.points.efficiency == pytest.approx([3000 / 4005.5], rel=1e-4)
    assert all(column.name for column in result.columns)
    assert "column-assumed" not in {notice.code for notice in result.notices}


def test_several_tests_with_units_of_their_own(saved):
    log = saved(
        "test,Q_m3h,p_in,p_in_unit,p_out_kgfcm2",
        *("A,0,1,kgf/cm2,5", "A,20,1,kgf/cm2,4", "B,0,-735.56,mmHg,5", "B,30,0,mmHg,3"),
    )
    first = pw.reduce_test(log, density=1000)
    assert first.points.head == pytest.approx([40, 30])
    assert "several-tests" in {notice.code for notice in first.notices}
    assert pw.reduce_test(log, test="b", density=1000).points.head == pytest.approx(
        [60, 30], rel=1e-5
    )
    assert pw.reduce_test(log, test=["A", "B"]).points.flow.size == 3
    with pytest.raises(pw.InputError, match="It has 'A', 'B'"):
        pw.reduce_test(log, test="C")
    with pytest.raises(pw.InputError, match="Pick one with test"):
        pw.reduce_test(log, guarantee={"flow": 0.005, "head": 30, "grade": "2B"})


def test_a_laboratory_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "lab.xlsx") as book:
        for speed in (1500, 3000):
            sheet = book.add_worksheet(f"Run {speed // 1500}")
            for number, row in enumerate(
                [
                    ["Rotational speed [rpm]", speed],
                    ["Number of stages", 2],
                    [],
                    ["Flow rate", "Inlet Temperature T1", "Inlet Temperature T2", "dp", "Torque"],
                    ["[kg/h]", "[°C]", "[°C]", "[bar]", "[N.m]"],
                    [0, 19, 21, 2, "-"],
                    [3600, 19, 21, 1, 1],
                ]
            ):
                sheet.write_row(number, 0, row)
    result = pw.reduce_test(tmp_path / "lab.xlsx", sheet="Run 2")
    assert (result.speed_rpm, result.curve.stages) == (3000, 2)
    assert result.liquid.temperature == pytest.approx(293.15)
    assert result.points.efficiency[1] == pytest.approx(1e5 / 998.2 / 314.16, rel=1e-4)


def test_a_named_liquid_is_not_taken_for_water(saved):
    log = saved("Fluid,Diesel", "Q [L/s],dp [bar]", "0,2", "5,1")
    with pytest.raises(pw.InputError, match="Diesel"):
        pw.reduce_test(log)
    assert pw.reduce_test(log, density=840).points.head[1] == pytest.approx(1e5 / 840 / 9.80665)


def test_options_name_what_the_file_does_not(saved):
    log = saved("FT1,PT1,PT2", "0,0.1,3", "10,0.3,2")
    columns = {
        "flow": "FT1 [L/s]",
        "suction_pressure": "PT1 [bar vacuum]",
        "discharge_pressure": "3 [barg]",
    }
    result = pw.reduce_test(log, columns=columns, density=1000)
    assert result.points.head == pytest.approx([31 / 0.980665, 23 / 0.980665])
    with pytest.raises(pw.InputError, match="no unit"):
        pw.reduce_test(saved("Q [L/s],Suction pressure,Discharge pressure", "5,0.1,3"))


def test_a_head_curve_and_its_npsh_series_on_sheets_of_their_own(tmp_path):
    curve = [["Q [m3/h]", "H [m]", "n [rpm]"], [0, 60, 3000], [60, 56, 3000], [130, 42, 3000]]
    series = [["Speed [rpm]", 1500], ["Q [L/s]", "H [m]", "NPSHa [m]"]]
    series += [[12.5, h / 4, npsh / 4] for h, npsh in ((50, 9), (50, 6), (49, 4.5), (48, 3.5))]
    with xlsxwriter.Workbook(tmp_path / "lab.xlsx") as book:
        for name, rows in (("Curve", curve), ("Suction", series)):
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    result = pw.reduce_test(tmp_path / "lab.xlsx", test=["Curve", "Suction"], to_speed=3000)
    assert result.points.flow * 3600 == pytest.approx([0, 60, 90, 130])
    assert result.points.npsh_required[2] == pytest.approx(4)


def test_a_plain_power_is_the_motors_if_its_efficiency_is_given(saved):
    log = saved("Q [L/s],dp [bar],Power [kW]", "10,2,4")
    for options, efficiency in (({}, 0.5), ({"motor_efficiency": 0.8}, 0.625)):
        result = pw.reduce_test(log, **options)
        assert result.points.efficiency == pytest.approx([efficiency])
        assert "column-assumed" in {notice.code for notice in result.notices}


def test_the_currents_of_three_phases_are_averaged(saved):
    log = saved("Q [L/s],dp [bar],Volts,I1 [A],I2 [A],I3 [A],PF,RPM", "10,2,400,11,10,9,0.8,1450")
    power = pw.reduce_test(log).points.electrical_power
    assert power == pytest.approx([3**0.5 * 400 * 10 * 0.8])


@pytest.mark.parametrize("heading", ["Absolute suction head [m]", "Suction head [m abs]"])
def test_an_absolute_head_of_liquid(saved, heading):
    log = saved(f"Q [L/s],{heading},Discharge head [m gauge]", "10,8.332,30")
    assert pw.reduce_test(log, density=1000).points.head == pytest.approx([32], abs=1e-3)


def test_an_unmarked_suction_near_one_atmosphere_is_queried(saved):
    result = pw.reduce_test(saved("Q [L/s],ps [kPa],pd [kPa]", "0,99,500", "10,93,400"))
    assert "suction-reference-assumed" in {notice.code for notice in result.notices}


def test_a_column_of_kilowatts_is_read_or_named(saved):
    log = saved("Q [L/s],dp [bar],Motor kW", "10,2,4")
    assert pw.reduce_test(log, motor_efficiency=0.8).points.efficiency == pytest.approx([0.625])
    assert any("'Motor kW'" in notice.message for notice in pw.reduce_test(log).notices)


def test_columns_of_one_heading_are_each_shown_as_they_were_read(tmp_path):
    (path := tmp_path / "log.csv").write_text("Q [m3/h],P [kPa],P [kPa]\n0,10,400\n25,15,390\n")
    read = pw.reduce_test(path, columns={"suction_pressure": "2"}).columns
    assert [one.name for one in read] == ["flow", "suction_pressure", "discharge_pressure"]
