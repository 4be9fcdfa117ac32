"""The three flows in a real browser."""

import re

import pytest
from playwright.sync_api import expect

# H = 50 - 0.002 Q^2 against 20 + 0.001 Q^2: they meet at 100 m3/h and 30 m.
CELLS = "Q [m3/h]\tH [m]\n" + "".join(f"{q}\t{50 - 0.002 * q**2:g}\n" for q in range(0, 141, 10))
BRING = """(box, [event, name, text]) => {
    const data = new DataTransfer(), how = { bubbles: true, cancelable: true };
    if (name) data.items.add(new File([text], name));
    else data.setData("text/plain", text);
    box.dispatchEvent(event === "drop" ? new DragEvent(event, { ...how, dataTransfer: data })
        : new ClipboardEvent(event, { ...how, clipboardData: data }));
}"""


def settled(page):
    page.wait_for_selector('.page:not([hidden])[aria-busy="false"]')
    return page.locator(".page:not([hidden])")


def visit(page, name):
    page.goto(f"/#{name}")
    expect(page.locator(f"#{name}-page h2")).to_be_visible()
    return settled(page)


def enter(page, field, text):
    page.fill(f"#{field}", text)
    page.press(f"#{field}", "Enter")
    settled(page)


def figure(page, label):
    named = page.get_by_text(label, exact=True)
    return page.locator(".page:not([hidden]) .headline > div", has=named).locator("b")


def number(page, label):
    settled(page)
    return float(figure(page, label).inner_text().split()[0])


def download(page, kind, folder):
    with page.expect_download() as coming:
        settled(page).locator(f'.actions [data-download="{kind}"]').click()
    path = folder / coming.value.suggested_filename
    coming.value.save_as(path)
    return path


def reopen(page, path):
    settled(page).get_by_text("Back to the example").click()
    settled(page)
    page.set_input_files("#case-file", path)
    expect(page.locator("#message")).to_contain_text("Opened")
    settled(page)


def test_design_from_a_duty_to_a_changed_pump_and_back(page, tmp_path):
    shown = visit(page, "design")
    enter(page, "design-duty-flow", "6.5 L/s")
    expect(figure(page, "Flow")).to_have_text("6.5 L/s")
    expect(shown.get_by_role("heading", name="Families compared")).to_be_visible()
    page.click("#design-family-side-channel")
    expect(shown.locator("h2")).to_contain_text("Side-channel")
    expect(shown.locator(".sketch svg").first).to_be_visible()
    page.click("#design-steps")
    expect(shown.locator(".steps math").first).to_be_visible()

    page.click("#design-family-centrifugal")
    expect(shown.locator("h2")).to_contain_text("Centrifugal")
    diameter = page.get_attribute("#design-pump-impeller_diameter", "placeholder")
    enter(page, "design-pump-impeller_diameter", f"{1.05 * float(diameter.split()[0]):.1f}")
    head = number(page, "Head")
    assert head == pytest.approx(36 * 1.05**2, rel=0.05)
    expect(shown.locator("#design-block-0 .previous")).to_have_count(1)

    assert "Centrifugal pump" in download(page, "report", tmp_path).read_text("utf-8")
    assert "DIMENSION" in download(page, "dxf", tmp_path).read_text("utf-8")
    reopen(page, download(page, "case", tmp_path))
    assert number(page, "Head") == head
    page.select_option("#units", "us")
    assert number(page, "Head") == pytest.approx(
        head / 0.3048, abs=0.5 + 0.05 / 0.3048
    )  # as rounded
    shown.get_by_text("Free all dimensions").click()
    expect(figure(page, "Head")).to_have_text("118 ft")


def test_heads_as_pressures_leave_the_input_in_heights(page):
    visit(page, "design")
    page.select_option("#head-unit", "J/kg")
    enter(page, "design-duty-head", "40")
    expect(page.locator("#design-duty-head")).to_have_value("40 m")
    page.reload()
    expect(figure(page, "Head")).to_have_text(f"{40 * 9.80665:.0f} J/kg")
    page.select_option("#head-unit", "bar")
    visit(page, "system").get_by_role("slider", name="Static head").fill("30")
    expect(page.locator("#system-system-static_head")).to_have_value("30 m")
    expect(figure(page, "Head")).to_contain_text("bar")


def test_the_other_dimensions_can_follow(page):
    visit(page, "design")
    page.select_option("#design-mode", "resize")
    before = page.get_attribute("#design-pump-impeller_diameter", "placeholder")
    enter(page, "design-pump-blade_count", "5")
    assert number(page, "Head") == pytest.approx(36, rel=0.02)
    assert page.get_attribute("#design-pump-impeller_diameter", "placeholder") != before


def test_an_error_stands_beside_its_field_and_nothing_is_lost(page):
    shown = visit(page, "design")
    enter(page, "design-title", "<img src=x> & co")
    expect(shown.locator("h2")).to_have_text("<img src=x> & co")
    enter(page, "design-duty-head", "36 kg")
    page.reload()
    expect(page.locator("#design-duty-head-error")).to_contain_text("not a unit of head")
    expect(page.locator("#design-duty-head")).to_have_value("36 kg")
    shown.get_by_text("Back to the example").click()
    page.get_by_text("Undo").click()
    expect(page.locator("#design-duty-head")).to_have_value("36 kg")
    enter(page, "design-duty-head", "40 m")
    expect(page.locator("#design-duty-head-error")).to_be_empty()

    visit(page, "system")
    enter(page, "system-system-discharge-0-bore", "-1")
    expect(page.locator("#system-system-discharge-0-bore-error")).to_contain_text("above zero")


def test_typing_goes_on_while_the_family_changes(page):
    shown = visit(page, "design")
    page.fill("#design-duty-flow", "0.5")
    expect(shown.locator("h2")).not_to_contain_text("Centrifugal")
    page.keyboard.type("5\n")
    expect(page.locator("#design-duty-flow")).to_have_value("0.55 m3/h")


def test_a_key_without_a_field_is_shown_with_its_error(page, tmp_path):
    visit(page, "design")
    case = tmp_path / "case.toml"
    case.write_text('[duty]\nflow = "9 L/s"\nhead = "9 m"\nhaed = "9 m"', "utf-8")
    reopen(page, case)
    expect(page.locator("#design-duty-haed-error")).to_be_visible()
    enter(page, "design-duty-haed", "")
    expect(figure(page, "Flow")).to_have_text("9 L/s")


def test_system_from_pasted_cells_to_moving_points(page, tmp_path):
    shown = visit(page, "system")
    page.locator("#system-pumps-0-curve").evaluate(BRING, ["paste", "", CELLS])
    for side in ("Suction", "Discharge"):
        shown.get_by_label(f"Remove {side} side 1").click()
    enter(page, "system-system-static_head", "20")
    page.click("#system-system-more-fold")
    enter(page, "system-system-through-flow", "100")
    enter(page, "system-system-through-head", "30")
    expect(figure(page, "Flow")).to_have_text("100 m³/h")

    shown.get_by_role("slider", name="Static head").fill("38")
    assert number(page, "Flow") == pytest.approx((12 / 0.003) ** 0.5, rel=1e-3)
    for _ in range(10):
        shown.get_by_role("slider", name="Speed").press("ArrowRight")
    flow = number(page, "Flow")
    assert flow == pytest.approx(((50 * 1.1**2 - 38) / 0.003) ** 0.5, rel=1e-3)
    reopen(page, download(page, "case", tmp_path))
    assert number(page, "Flow") == flow


def test_system_takes_the_designed_pump_or_a_dropped_file(page):
    shown = visit(page, "system")
    page.click("#system-pumps-0-curve-designed")
    expect(shown.locator(".heading")).to_contain_text("Centrifugal pump")
    enter(page, "system-system-static_head", "36")
    shown.get_by_label("Remove Discharge side 1").click()
    assert number(page, "Flow") == pytest.approx(25, rel=0.03)  # the design's own duty

    box = page.locator("#system-pumps-0-curve")
    box.evaluate(BRING, ["drop", "notes.csv", "nothing, of use"])
    expect(page.locator("#system-pumps-0-curve-error")).to_contain_text("notes.csv")
    box.evaluate(BRING, ["drop", "maker.csv", CELLS])
    expect(shown.locator(".heading")).to_contain_text("maker")


def test_test_from_a_dropped_log_to_the_certificate(page, examples, tmp_path):
    shown = visit(page, "test")
    log = (examples / "factory-test-log.csv").read_text("utf-8").replace("Torque", "Channel 5")
    page.locator("body").evaluate(BRING, ["drop", "rig.csv", log])
    expect(page.locator("#test-rig-suction_bore")).to_have_value("")
    expect(shown.get_by_label("Flow [m3/h]: read as")).to_have_value("flow")
    expect(shown.get_by_label("Channel 5 [N m]: read as")).to_have_value("")
    shown.get_by_label("Channel 5 [N m]: read as").select_option("torque")
    page.select_option("#test-guarantee-grade", "2B")
    for field, text in {
        "rig-suction_bore": "100",
        "rig-discharge_bore": "80",
        "rig-gauge_rise": "0.3",
        "guarantee-flow": "100",
        "guarantee-head": "32",
        "guarantee-efficiency": "74",
        "guarantee-speed": "2900",
    }.items():
        enter(page, f"test-{field}", text)
    expect(shown.locator(".verdict")).to_have_text("Passed")
    assert "PASSED" in download(page, "report", tmp_path).read_text("utf-8")
    enter(page, "test-guarantee-efficiency", "77.1")  # less 5 %, just under the 73.4 % measured
    expect(shown.locator(".verdict")).to_have_text("Passed, marginally")

    shown.get_by_label("Channel 5 [N m]: unit").fill("lbf ft")
    page.keyboard.press("Enter")
    expect(shown.locator(".verdict")).to_have_text("Failed")
    verdict = shown.locator(".cards table").first.inner_text()
    reopen(page, download(page, "case", tmp_path))
    assert shown.locator(".cards table").first.inner_text() == verdict


def test_plots_give_values_by_pointer_and_by_keyboard(page):
    visit(page, "design")
    plot = page.locator("#design-block-0")
    plot.locator(".series.marker").hover(force=True)
    expect(plot.locator(".readout")).to_contain_text(re.compile("Flow 25 m³/h.*Duty point 36 m"))
    plot.press("Home")
    expect(plot.locator(".readout")).to_contain_text("Flow 0 m³/h")
    page.press("#design-duty-head", "ArrowUp")
    expect(figure(page, "Head")).to_have_text("36.2 m")


def test_every_page_fits_a_narrow_screen_and_names_its_controls(page):
    page.set_viewport_size({"width": 380, "height": 800})
    for name in ("design", "system", "test"):
        shown = visit(page, name)
        for fold in ("steps", "tables"):
            page.click(f"#{name}-{fold}")
        expect(shown.locator(".steps table")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
        unnamed = shown.locator("input:not([hidden]), select, textarea").evaluate_all(
            "all => all.filter(one => !one.labels.length && !one.ariaLabel).map(one => one.id)"
        )
        assert unnamed == []


def test_a_late_answer_leaves_no_comparison_of_another_duty(page):
    visit(page, "design")
    waiting = []
    page.route("**/api/design", lambda route: waiting.append(route), times=1)
    page.fill("#design-duty-flow", "5000")
    while not waiting:
        page.wait_for_timeout(20)
    page.fill("#design-duty-flow", "1")
    waiting[0].continue_()
    expect(figure(page, "Flow")).to_have_text("1 m³/h")
    expect(settled(page).locator("#design-family-peripheral")).to_have_count(1)


def test_the_others_are_kept_over_a_reload_and_an_option(page):
    shown = visit(page, "design")
    width = page.locator("#design-pump-outlet_width")
    before = width.get_attribute("placeholder")
    diameter = page.get_attribute("#design-pump-impeller_diameter", "placeholder")
    enter(page, "design-pump-impeller_diameter", "large")
    page.reload()
    expect(page.locator("#design-pump-impeller_diameter-error")).not_to_be_empty()
    enter(page, "design-pump-impeller_diameter", f"{1.05 * float(diameter.split()[0]):.1f} mm")
    page.click("#design-pump-more-fold")
    page.select_option("#design-pump-eu_class", index=1)
    assert number(page, "Head") == pytest.approx(36 * 1.05**2, rel=0.05)
    expect(width).to_have_attribute("placeholder", before)

    page.select_option("#design-pump-method", index=1)
    expect(page.locator("#message")).to_contain_text("sized anew")
    expect(shown.locator(".held")).to_have_count(0)


def test_half_a_line_of_fittings_is_not_passed_over(page):
    visit(page, "system")
    page.click("#system-system-discharge-0-more-fold")
    page.click("#system-system-discharge-0-fittings")
    page.keyboard.type("globe-valve\n")
    expect(page.locator("#system-system-discharge-0-fittings-error")).to_contain_text("number")


def test_a_slider_does_not_bring_back_earlier_input(page):
    shown = visit(page, "system")
    page.click("#system-system-more-fold")
    enter(page, "system-system-through-flow", "50")
    enter(page, "system-system-through-head", "35")
    enter(page, "system-liquid-temperature", "hot")
    enter(page, "system-system-through-head", "45")
    slider = shown.get_by_role("slider", name="Static head")
    expect(slider).to_be_disabled()
    enter(page, "system-liquid-temperature", "20 degC")
    slider.fill("24")
    expect(page.locator("#system-system-through-head")).to_have_value("47 m")


def test_a_dropped_file_goes_to_the_pump_that_lacks_it(page, tmp_path):
    shown = visit(page, "system")
    case = tmp_path / "case.toml"
    case.write_text(
        "[[pumps]]\ncurve = 'curves/a.csv'\n[[pumps]]\ncurve = 'curves\\b.csv'", "utf-8"
    )
    reopen(page, case)
    page.locator("body").evaluate(BRING, ["drop", "b.csv", CELLS])
    expect(shown.locator(".file-name")).to_have_text(["curves/a.csv", "b.csv"])


def drop_log(page, headings, above=""):
    """Its first row has 10 and 400 on the gauges, at no flow."""
    rows = "0,10,400\n25,15,390\n50,20,360\n75,30,320\n"
    shown = visit(page, "test")
    page.locator("body").evaluate(BRING, ["drop", "a.csv", f"{above}Q [m3/h],{headings}\n{rows}"])
    expect(page.locator("#test-rig-suction_bore")).to_have_value("")
    return shown


def shut_off_pressure(page):
    """[kPa], from the chart of the head."""
    expect(settled(page).locator(".stale")).to_have_count(0)
    plot = settled(page).locator(".plot").first
    expect(plot.locator(".series").first).to_be_attached()
    plot.press("Home")
    return 9.789 * float(plot.locator(".readout b").last.inner_text().split()[0])


def test_a_vacuum_stays_one_when_its_unit_is_corrected(page):
    shown = drop_log(page, "Suction vacuum [mbar],Discharge pressure [kPa]")
    assert shut_off_pressure(page) == pytest.approx(400 + 1, abs=0.3)
    expect(shown.get_by_label("Discharge pressure [kPa]: unit")).to_have_value("kPa")
    shown.get_by_label("Suction vacuum [mbar]: unit").fill("kPa")
    page.keyboard.press("Enter")
    assert shut_off_pressure(page) == pytest.approx(400 + 10, abs=0.3)
    shown.get_by_label("Suction vacuum [mbar]: read as").select_option("")
    expect(shown.locator(".problem")).to_contain_text("suction")


def test_columns_with_like_headings_are_corrected_one_by_one(page):
    shown = drop_log(page, "P [kPa],P [kPa]")
    shown.get_by_label("P [kPa]: read as").first.select_option("suction_pressure")
    assert shut_off_pressure(page) == pytest.approx(400 - 10, abs=0.3)
    shown.get_by_label("P [kPa]: unit").first.fill("mbar")
    page.keyboard.press("Enter")
    assert shut_off_pressure(page) == pytest.approx(400 - 1, abs=0.3)


def test_a_log_of_oil_is_not_reduced_with_the_water_of_the_example(page):
    drop_log(page, "Suction pressure [kPa],Discharge pressure [kPa]", "Liquid,diesel oil\n")
    expect(page.locator("#test-rig-log-error")).to_contain_text("diesel oil")
