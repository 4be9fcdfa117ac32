// The Test page: a rig's log, how its columns were read, and the certificate.

import { ask, orElse } from "./api.js";
import { card } from "./blocks.js";
import { fill, html, keepingFocus, words } from "./dom.js";
import { select } from "./inputs.js";
import Page from "./page.js";
import { setAt, stem, valueAt } from "./tables.js";

const COLUMNS = ["rig", "columns"];
const VERDICTS = { pass: "Passed", fail: "Failed", undecided: "Not passed: undecided" };

const withUnit = (source, unit) => (unit ? `${source} [${unit}]` : source);

export default class TestPage extends Page {
  /** The example's bores, guarantee and liquid must not end up on the certificate of another pump. */
  beforeNewSource(path) {
    if (path.at(-1) !== "log" || this.state.isOwn) return null;
    this.state.isOwn = true;
    const paths = ["rig", "guarantee", "liquid"].flatMap((table) =>
      Object.keys(this.example[table]).map((key) => [table, key]),
    );
    const untouched = paths.filter(
      (one) => valueAt(this.tables, one) === valueAt(this.example, one),
    );
    for (const one of untouched) setAt(this.tables, one, undefined);
    return "The example's rig, guarantee and liquid are cleared: give your own.";
  }

  stateOf(tables, job) {
    return { tables, isOwn: job !== null };
  }

  /** Says in `columns` what the heading is, and that it no longer is what it was read as. */
  #reread(column, name, unit, columns) {
    const given = Object.keys(valueAt(this.tables, COLUMNS) ?? {});
    const keyOf = (term) => [
      ...COLUMNS,
      given.find((key) => stem(key) === stem(term)) ?? stem(term),
    ];
    if (column.name && stem(column.name) !== name) {
      const isRival = (one) =>
        one.name ? one.name === column.name : one.heading === column.heading;
      const other = columns.find((one) => one !== column && isRival(one));
      setAt(this.tables, keyOf(column.name), other ? withUnit(other.source, other.unit) : "none");
    }
    if (name) setAt(this.tables, keyOf(name), withUnit(column.source, unit));
    this.form.render();
    this.changed(true);
  }

  #showColumns(columns) {
    const terms = this.described[0].fields.find((field) => field.key === "columns").choices;
    const choices = [["", "not used"], ...terms.map((term) => [stem(term), words(term)]).sort()];
    const cell = (column) => {
      const id = `test-column-${encodeURIComponent(column.source)}`;
      const reread = (name, unit) => this.#reread(column, name, unit, columns);
      const name = column.name && stem(column.name);
      const meaning = select(choices, name, (chosen) => reread(chosen), {
        id,
        "aria-label": `${column.heading}: read as`,
      });
      const unit = html("input", {
        id: `${id}-unit`,
        type: "text",
        value: column.unit,
        disabled: !name,
        "aria-label": `${column.heading}: unit`,
        onchange: () => reread(name, unit.value.trim()),
      });
      return html(
        "li",
        { class: name ? null : "unused" },
        html("span", {}, column.heading),
        meaning,
        unit,
      );
    };
    const list = card(
      "wide",
      "How the columns were read",
      html("ul", { class: "columns" }, columns.map(cell)),
    );
    keepingFocus(() => fill(this.controls, columns.length > 0 && list));
  }

  async answered({ columns }) {
    this.#showColumns(columns);
  }

  async failed() {
    this.#showColumns(await ask("columns", this.question).catch(orElse([])));
  }

  extras({ verdict, view }) {
    const marginal = view.notices.some(({ code }) => code === "verdict-within-uncertainty");
    const text = `${VERDICTS[verdict]}${marginal ? ", marginally" : ""}`;
    const badge = verdict && html("span", { class: `verdict ${marginal ? "marginal" : verdict}` }, text);
    return { actions: [badge, this.downloads("Certificate")] };
  }
}
