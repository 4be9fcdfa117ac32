import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.files.logs.series import read_series
from pumpwright.files.tables import TableOptions


def read(text, **options):
    return read_series(text.encode(), "s.csv", TableOptions(**options), 1000.0, Calculation())


@pytest.mark.parametrize(
    "text",
    [
        "Time [h],Demand [L/s]\n0,1\n2,2.5\n4,3\n",
        "Time [min],Inflow [L/s]\n0,1\n120,2.5\n240,3\n360,\n",
        "Timestamp,Flow [L/s]\n2024-03-01T22:00,1\n2024-03-02T00:00,2.5\n2024-03-02T02:00,3\n",
        "Timestamp,Flow [L/s]\n2024-03-02 02:00,3\n2024-03-02 00:00,2.5\n2024-03-01 22:00,1\n",
        "Datum;Zeit;Zulauf [l/s]\n1.3.2024;22:00;1\n2.3.2024;00:00;2,5\n;02:00;3\n",
        "Date,Flow [L/s]\n3/13/2024 10:00 PM,1\n3/14/2024 12:00 AM,2.5\n3/14/2024 2:00 AM,3\n",
    ],
)
def test_the_same_series_as_users_write_it(text):
    series = read(text)
    assert series.ends == pytest.approx([7200, 14_400, 21_600])
    assert series.flows == pytest.approx([1e-3, 2.5e-3, 3e-3])


@pytest.mark.parametrize("times", ["00:00 06:00 22:00", "20:00 02:00 18:00"])
def test_times_of_day_make_a_daily_pattern(times):
    text = "Time,Demand [L/s]\n" + "".join(f"{time},1\n" for time in times.split())
    assert read(text).ends / 3600 == pytest.approx([6, 22, 24])


def test_an_ambiguous_date_needs_its_order():
    text = "Date,Demand [L/s]\n01/02/2024,1\n01/03/2024,2\n"
    with pytest.raises(InputError, match="ambiguous"):
        read(text)
    assert read(text, date_order="month-first").ends[0] == 86_400
    assert read(text, date_order="day-first").ends[0] == 29 * 86_400


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0,1\n1,-2\n2,3", "row 3: the flow is negative"),
        ("0,1\n1,2\n1,3", "row 4: its time is not after"),
        ("0,1", "second row"),
    ],
)
def test_a_faulty_row_is_named(rows, message):
    with pytest.raises(InputError, match=message):
        read(f"Time [h],Demand [L/s]\n{rows}\n")


def test_an_even_log_short_of_a_day_is_not_stretched_to_one():
    rows = "".join(f"{hour},1\n" for hour in range(14))
    assert read(f"Time [h],Inflow [L/s]\n{rows}").ends[-1] == 14 * 3600


def run(rows, header="Time,Demand [m3/h]", **options):
    """Hours, cubic metres, and the codes of the notices."""
    calc, text = Calculation(), "\n".join([header, *rows])
    series = read_series(text.encode(), "s.csv", TableOptions(**options), 1000.0, calc)
    volume = np.diff(series.ends, prepend=0) @ series.flows
    return round(series.period / 3600, 6), round(volume, 6), {one.code for one in calc.notices}


def hourly(flows):
    return [f"2024-05-01 {hour:02}:00,{flow}" for hour, flow in enumerate(flows.split())]


@pytest.mark.parametrize(
    ("flows", "hours", "volume", "codes"),
    [
        ("30 12 0 14 30", 5, 86, ""),
        ("30 12 -0.02 14 30", 5, 86, "series-negative"),
        ("30 12 - 14 30", 5, 98, "series-gap"),
        ("30 12 14 #N/A 30", 5, 100, "series-gap"),
        ("- 12 14 30", 3, 56, "series-gap"),
        ("30 12 14 - - -", 3, 56, "series-gap"),
        ("30 12 14 -", 3, 56, ""),
        ("30 -0.5 NaN 14 30", 5, 74, "series-gap series-negative"),
    ],
)
def test_a_blemished_reading_runs_with_a_notice(flows, hours, volume, codes):
    assert run(hourly(flows)) == (hours, volume, set(codes.split()))


def test_a_row_that_is_missing_or_there_twice():
    rows = hourly("30 12 9 14 30")
    assert run(rows[:2] + rows[3:]) == (5, 98, {"series-gap"})
    assert run(rows[:3] + rows[4:]) == (5, 90, {"series-gap"})
    assert run(rows[:3] + rows[2:]) == (5, 95, {"series-repeat"})


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (hourly("30 12 -9999 14"), "row 4: the flow is negative"),
        (hourly("30 12 -8 14"), "row 4: the flow is negative"),
        (hourly("-1 -2 -1"), "row 2: the flow is negative"),
        (hourly("30 - - - - - 14"), "row 3: from here the flow is missing"),
        ([*hourly("30 12 14"), ",5"], "row 5: the time is missing"),
        # The clocks change on none of these nights, or not so.
        ([f"2024-10-20 {t},1" for t in ("01:30", "02:00", "02:30", "02:00", "02:30")], "row 5"),
        ([f"2024-10-27 {t},1" for t in ("13:30", "14:00", "14:30", "14:00", "14:30")], "row 5"),
        ([f"2024-10-27 {t},1" for t in ("02:00", "02:30", "03:00", "00:30", "01:00")], "row 5"),
        ([f"2024-10-27 02:{t},1" for t in ("00", "10", "20", "40", "30", "50", "59")], "row 6"),
        ([f"2024-10-27 {t}Z,1" for t in ("01:30", "02:00", "02:30", "02:00", "02:30")], "row 5"),
    ],
)
def test_what_is_broken_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        run(rows)


CHANGES = [
    ("Europe/Prague", "2024-10-27T01:00Z"), ("Europe/Prague", "2025-03-30T01:00Z"),
    ("Europe/Lisbon", "2023-10-29T01:00Z"), ("Europe/Dublin", "2024-03-31T01:00Z"),
    ("Europe/Athens", "2024-10-27T01:00Z"), ("Europe/Riga", "2024-03-31T01:00Z"),
    ("America/Chicago", "2024-11-03T07:00Z"), ("America/Denver", "2024-03-10T09:00Z"),
    ("America/Toronto", "2005-10-30T06:00Z"), ("Australia/Adelaide", "2024-04-06T16:30Z"),
]  # fmt: skip


@settings(max_examples=80, derandomize=True, deadline=None)
@given(
    st.sampled_from(CHANGES),
    st.sampled_from([2, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180]),
    st.integers(0, 59),
    st.sampled_from(["as logged", "newest first", "sorted"]),
)
def test_a_local_log_across_a_change_of_the_clocks(change, minutes, phase, order):
    step, count = dt.timedelta(minutes=minutes), 4 + 70 // minutes
    middle = dt.datetime.fromisoformat(change[1]) + dt.timedelta(minutes=phase % minutes)
    local = [(middle + i * step).astimezone(ZoneInfo(change[0])) for i in range(-count, count)]
    rows = [f"{time:%Y-%m-%d %H:%M},{flow}" for flow, time in enumerate(local)]
    if order == "sorted" and 60 % minutes == 0:
        rows.sort(key=lambda row: row[:16])
    hours, volume, codes = run(rows[::-1] if order == "newest first" else rows)
    assert hours == pytest.approx(2 * count * minutes / 60)
    assert volume == pytest.approx(count * (2 * count - 1) * minutes / 60)
    assert codes == {"series-clock-change"}


def test_a_year_has_both_changes_and_one_in_standard_time_has_none():
    moments = [
        dt.datetime(2023, 1, 1, 5, tzinfo=dt.UTC) + dt.timedelta(hours=h) for h in range(8760)
    ]
    local = [
        f"{one.astimezone(ZoneInfo('America/New_York')):%m/%d/%Y %I:%M %p},1" for one in moments
    ]
    assert run(local) == (8760, 8760, {"series-clock-change"})
    assert run([f"{one:%Y-%m-%d %H:%M},1" for one in moments]) == (8760, 8760, set())
    assert run([f"{one:%Y-%m-%d},1" for one in moments[::24]]) == (8760, 8760, set())


def test_an_hour_that_is_missing_in_utc_is_a_gap():
    rows = [f"2024-03-31 0{hour}:00,1" for hour in (0, 1, 3, 4, 5)]
    assert run(rows) == (5, 5, {"series-clock-change"})
    assert run(rows, "Time (UTC),Demand [m3/h]") == (6, 6, {"series-gap"})


def test_a_single_day_is_read_in_the_order_that_has_the_change():
    rows = [f"11/3/2024 {hour}:00 AM,1" for hour in (12, 1, 1, 2)]
    assert run(rows) == (4, 4, {"series-clock-change"})


@pytest.mark.parametrize("midnight", ["1.5.2024;24:00", "1.5.2024;00:00", "2.5.2024;00:00"])
def test_the_end_of_a_day(midnight):
    rows = ["1.5.2024;22:00;1", "1.5.2024;23:00;2", f"{midnight};3", "2.5.2024;01:00;4"]
    assert run(rows, "Datum;Zeit;Zulauf [m3/h]")[:2] == (4, 10)


@pytest.mark.parametrize(
    "first",
    [
        "7 Oct 2024 17:00", "07-OCT-24 17:00:00", "07OCT2024:17:00:00", "Oct 7, 2024 5:00 PM",
        "October 7th, 2024 at 5 pm", "Mon, 07 Oct 2024 17:00:00 GMT", "Mon Oct  7 17:00:00 2024",
        "2024-Oct-07 17:00", "5:00 PM 7 Oct. 2024", "Montag, 7. Oktober 2024 17.00 Uhr",
        "7. Okt. 2024, 17:00", "7. října 2024 v 17:00", "7 października 2024 r. 17:00",
        "7 paź 2024 17:00", "7 X 2024 17:00", "7 de octubre de 2024, 5:00 p. m.",
        "segunda-feira, 7 de outubro de 2024 às 17h00", "07/out/2024 17:00", "Mon 2024-10-07 17:00",
        "2024-10-07 19:00 CEST", "Oct 7 2024 1:00PM EDT", "07-Oct-2024 19:00 +0200",
    ],
)  # fmt: skip
def test_dates_in_words(first):
    rows = [f"{first};6", "2024-10-07 18:00;16", "2024-10-07 19:00;11"]
    assert run(rows, "Date;Inflow [m3/h]") == (3, 33, set())


@pytest.mark.parametrize(
    "names",
    [
        "Jan Feb Mar Apr May Jun Jul Aug Sept Oct Nov Dec",
        "Jän Feb Mrz Apr Mai Juni Juli Aug Sep Okt Nov Dez",
        "led úno bře dub kvě čvn čvc srp zář říj lis pro",
        "leden únor březen duben květen červen červenec srpen září říjen listopad prosinec",
        "sty lut mar kwi maj cze lip sie wrz paź lis gru",
        "ene feb mar abr may jun jul ago sep oct nov dic",
        "jan fev mar abr mai jun jul ago set out nov dez",
        "I II III IV V VI VII VIII IX X XI XII",
    ],
)
def test_every_month_of_a_language(names):
    text = "Date,Demand [L/s]\n" + "".join(f"1 {name} 2023,1\n" for name in names.split())
    assert list(read(text).ends[:11] / 86_400) == [
        31,
        59,
        90,
        120,
        151,
        181,
        212,
        243,
        273,
        304,
        334,
    ]


def test_an_option_that_changes_nothing_is_named():
    assert run(hourly("1 2"), date_order="day-first")[2] == {"input-unused"}
    assert run(hourly("1 2"), decimal="comma")[2] == {"input-unused"}
    assert run(hourly("1.5 2"), decimal="point")[2] == set()
    assert run(["1/2/2024,1", "1/3/2024,1"], date_order="month-first")[2] == set()


def test_columns_that_are_not_used_are_named():
    calc, text = Calculation(), "Time,Level [m],Timestamp,Flow [L/s]\n0:00,1,0:05,2\n1:00,2,1:05,3"
    read_series(text.encode(), "s.csv", TableOptions(), 1000.0, calc)
    (notice,) = (one for one in calc.notices if one.code == "column-not-used")
    assert "'Level [m]', 'Timestamp'" in notice.message


@pytest.mark.parametrize("options", [{}, {"columns": {"time": "1"}}])
def test_a_column_of_times_without_a_heading(options):
    assert run(hourly("8 14 15 9"), ",Inflow [m3/h]", **options)[:2] == (4, 46)


def noticed(times, flows, header="Time,Flow [L/s]"):
    text = header + "".join(f"\n{time},{flow}" for time, flow in zip(times, flows, strict=True))
    series = read_series(text.encode(), "s.csv", TableOptions(), 1000.0, calc := Calculation())
    litres = 1000 * np.diff(series.ends, prepend=0) @ series.flows
    return series.period / 3600, litres / 3600, {notice.code for notice in calc.notices}


FIVE_HOURS = [f"2024-05-01 0{hour}:00" for hour in range(5)]


@pytest.mark.parametrize(
    "word",
    ["Bad", "I/O Timeout", "#N/A", "NaN", "Comm Fail", "Calc Failed", "Störung", "brak danych",
     "[-11059] No Good Data For Calculation"],
)  # fmt: skip
def test_a_historians_word_is_a_gap(word):
    assert noticed(FIVE_HOURS, [30, 12, word, 14, 30]) == (5, pytest.approx(98), {"series-gap"})


@pytest.mark.parametrize("cell", ["off", "1O", "12 bad", "Badger"])
def test_other_text_for_a_flow_is_refused(cell):
    with pytest.raises(InputError, match=r"row 4.*not a number"):
        noticed(FIVE_HOURS, [30, 12, cell, 14, 30])


def test_a_flow_of_bad_quality_is_a_gap():
    flows = ["30,Good", "12,Good", "0,Bad", "14,Good", "30,Good"]
    found = noticed(FIVE_HOURS, flows, "Time,Flow [L/s],Quality")
    assert found == (5, pytest.approx(98), {"series-gap"})


@pytest.mark.parametrize(("flow", "codes"), [(9999, {"series-spike"}), (300, set())])
def test_a_flow_far_above_all_others_is_named(flow, codes):
    assert noticed(FIVE_HOURS, [30, 12, flow, 14, 30]) == (5, pytest.approx(86 + flow), codes)


@pytest.mark.parametrize(
    ("times", "hours"),
    [
        (["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"], 3),
        (["00:45", "01:00", "01:15", "01:30", "01:45", "01:00", "01:15", "01:30"], 2),
        ([f"{hour}:00" for hour in (0, 1, 2, *range(2, 24))], 25),
    ],
)
def test_times_of_day_that_go_through_an_hour_twice(times, hours):
    flows = np.arange(len(times)) + 10
    expected = (hours, pytest.approx(hours * flows.mean()), {"series-clock-change"})
    assert noticed(times, flows) == expected


def test_no_clock_goes_back_at_noon():
    with pytest.raises(InputError, match="not after"):
        noticed(["11:30", "12:00", "12:30", "12:00", "12:30", "13:00"], range(6))


def test_a_missing_hour_among_times_of_day_is_named():
    times = [f"{hour}:00" for hour in range(24) if hour != 2]
    assert noticed(times, [10] * 23) == (24, pytest.approx(240), {"series-gap"})


@pytest.mark.parametrize("day", ["1er octobre 2024", "1 ottobre 2024", "1 okt 2024", "1 oct. 2024"])
def test_months_in_further_languages(day):
    assert noticed(["2024-09-30 23:00", f"{day} 00:00"], [1, 2])[:2] == (2, pytest.approx(3))
