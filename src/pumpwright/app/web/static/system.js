// The System page: pumps in their piping, with sliders for speed and static head.

import { button, fill, html, keepingFocus, tell } from "./dom.js";
import { dropUnused } from "./files.js";
import Page from "./page.js";
import { figure } from "./scales.js";
import { setAt, valueAt, without } from "./tables.js";

const MOUNTING = ["count", "speed_ratio", "motor_power"];

export default class SystemPage extends Page {
  #slid = null; // the case that the sliders belong to, as JSON

  /** A designed pump has keys that would mean something else beside a curve. */
  fieldsAt(path, fields) {
    if (path[0] !== "pumps" || !valueAt(this.tables, [...path, "family"])) return fields;
    return fields.filter(({ key }) => key === "curve" || MOUNTING.includes(key));
  }

  /** A curve takes the place of a designed pump's dimensions. */
  beforeNewSource(path) {
    const entry = path.slice(0, -1);
    if (valueAt(this.tables, [...entry, "family"])) this.#setPump(entry, {});
  }

  #setPump(entry, pump) {
    const mounting = without(valueAt(this.tables, entry), (key) => !MOUNTING.includes(key));
    setAt(this.tables, entry, { ...pump, ...mounting });
    dropUnused(this.tables);
  }

  sourceActions(path, id) {
    const entry = path.slice(0, -1);
    const take = async () => {
      const { design } = this.workbench.pages;
      await design.compute();
      if (!design.isCurrent) return tell("The Design page has no pump yet: mend its input first.");
      const { built, view } = design.answer;
      const message = "Took the designed pump. Its curve is predicted for this page's liquid.";
      this.replace(message, () => this.#setPump(entry, { name: view.title, ...built }));
    };
    const family = valueAt(this.tables, [...entry, "family"]);
    return [
      button("Take the designed pump", take, { id: `${id}-designed` }),
      family &&
        html("span", { class: "taken" }, `In use: a ${family} pump, by its dimensions under More.`),
    ];
  }

  #slider({ path, label, unit, value, low, high, step, carried }) {
    const id = `system-slider-${path.join("-")}`;
    const text = (number) => `${figure(number, 8)} ${unit}`;
    const input = html("input", { id, type: "range", min: low, max: high, step, value });
    const output = html("output", { for: id }, text(Number(figure(value))));
    input.addEventListener("input", () => {
      output.textContent = text(input.valueAsNumber);
      setAt(this.tables, path, text(input.valueAsNumber));
      if (carried) setAt(this.tables, carried.path, text(input.valueAsNumber + carried.offset));
      this.#slid = JSON.stringify(this.tables);
      this.form.render();
      this.changed(false, 0);
    });
    input.addEventListener("change", () => this.changed(true));
    return html("div", { class: "slider" }, html("label", { for: id }, label), input, output);
  }

  changed(settled, pause) {
    super.changed(settled, pause);
    this.#lockOldSliders();
  }

  /** A slider made for earlier input would write that input's losses and pumps back. */
  #lockOldSliders() {
    const isOld = this.#slid !== JSON.stringify(this.tables);
    for (const input of this.controls.querySelectorAll("input")) input.disabled = isOld;
  }

  async answered({ sliders }, question) {
    // The slider in use keeps its range.
    if (this.controls.querySelector(":enabled:is(:focus, :active)")) return;
    keepingFocus(() =>
      fill(
        this.controls,
        sliders.map((one) => this.#slider(one)),
      ),
    );
    this.#slid = JSON.stringify(question.case);
    this.#lockOldSliders();
  }
}
