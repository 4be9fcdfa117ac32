// The Design page. While `state.held` has a pump's dimensions, it predicts instead of sizing.

import { ask, orElse } from "./api.js";
import { blockCard, card } from "./blocks.js";
import { button, html, tell } from "./dom.js";
import { select } from "./inputs.js";
import Page from "./page.js";
import { isTable, setAt, stem, without } from "./tables.js";

const SHARED = ["speed", "stages"];
const MAIN_DIMENSIONS = 6;
const MODES = [
  ["", "keep the others"],
  ["resize", "size the others anew"],
];

export default class DesignPage extends Page {
  #family = { name: null, methods: [], fields: [] };
  #compared = { key: null, alternatives: [], comparison: [] };

  get job() {
    return this.state.held ? "predict" : "design";
  }

  get #pump() {
    return isTable(this.tables.pump) ? this.tables.pump : {};
  }

  get asked() {
    if (!this.state.held) return this.tables;
    const typed = Object.keys(this.#pump).map(stem);
    return {
      ...this.tables,
      pump: { ...without(this.state.held, (key) => typed.includes(key)), ...this.#pump },
    };
  }

  fieldsAt(path, described) {
    if (path.join() !== "pump") return described;
    const [family, ...shared] = described;
    const { methods, fields } = this.#family;
    const method = {
      key: "method",
      label: "Method",
      form: "choice",
      choices: methods,
      main: methods.length > 1,
    };
    const own = fields.map((field, i) => ({ ...field, main: i < MAIN_DIMENSIONS }));
    return [{ ...family, unset: "best for the duty" }, method, ...shared, ...own];
  }

  stateOf(tables, job) {
    return { tables, held: job === "predict" ? {} : null };
  }

  refresh() {
    super.refresh();
    this.#suggest(this.answer);
  }

  write(path, value, settled) {
    const key = path.length === 2 && path[0] === "pump" ? stem(path[1]) : null;
    if (key === "family") return this.#choose(value);
    setAt(this.tables, path, value);
    if (key && !SHARED.includes(key)) this.#fixed(key);
    this.changed(settled);
  }

  get #fixedKeys() {
    return Object.keys(this.#pump)
      .map(stem)
      .filter((key) => ![...SHARED, "family", "method"].includes(key));
  }

  /** An option belongs to the family on show. Only a dimension makes the page hold a pump. */
  #fixed(key) {
    const { answer, state } = this;
    if (answer && !this.#pump.family) {
      setAt(this.tables, ["pump", "family"], answer.family);
      document.getElementById("design-pump-family").value = answer.family;
    }
    const isDimension =
      answer?.dimensions.map(stem).includes(key) && answer.family === this.#family.name;
    const isHeldPump = state.held && !Object.keys(state.held).length; // opened whole, from a case
    if (isHeldPump) return;
    const field = this.#family.fields.find((one) => one.key === key);
    if (state.held && (key === "method" || field?.derived)) {
      state.held = null;
      tell(`“${field?.label ?? "Method"}” cannot change alone, so the others are sized anew.`);
    } else if (!this.#fixedKeys.length) state.held = null;
    else if (isDimension && !state.resize && !this.tables.existing) state.held ??= answer.built;
  }

  /** One family's dimensions mean nothing to another, so they go; Undo brings them back. */
  #choose(family) {
    const change = () => {
      const shared = without(this.#pump, (key) => !SHARED.includes(key));
      setAt(this.tables, ["pump"], { ...shared, family: "" });
      setAt(this.tables, ["pump", "family"], family);
      this.state.held = null;
    };
    if (this.#fixedKeys.length) return this.replace("The fixed dimensions are cleared.", change);
    change();
    this.form.render();
    this.#suggest(this.answer);
    this.changed(true);
  }

  #setMode(resize) {
    this.state.resize = resize;
    const mayHold = !resize && this.#fixedKeys.length && !this.tables.existing;
    this.state.held = mayHold ? this.answer?.built : null;
    document.getElementById("design-mode").value = resize ? "resize" : "";
    this.changed(true);
  }

  below(path) {
    if (path.join() !== "pump") return null;
    // With an [existing] table, a prediction would be that pump's.
    const disabled = Boolean(this.tables.existing);
    const chosen = this.state.resize || disabled ? "resize" : "";
    const mode = select(MODES, chosen, (word) => this.#setMode(Boolean(word)), {
      id: "design-mode",
      disabled,
    });
    return [
      html("div", { class: "field" }, html("label", { for: mode.id }, "When I change one"), mode),
      html(
        "small",
        { class: "hint" },
        "Grey values are the design's own. Type over one, or press ↑ or ↓ in it.",
      ),
    ];
  }

  async #loadFamily(name) {
    if (!name || name === this.#family.name) return;
    const form = await ask(`families/${encodeURIComponent(name)}`).catch(orElse(null));
    if (!form) return;
    this.#family = { name, ...form };
    this.form.renderWhileTyping();
  }

  /** With a family named, the comparison takes a question of its own, once for each duty. */
  async #compare(answer, { case: asked, ...units }) {
    // A held pump's speed and stages were not asked for, so they must not bind the other families.
    const pump = without(this.state.held ? this.#pump : asked.pump, (key) => !SHARED.includes(key));
    const question = { case: { duty: asked.duty, liquid: asked.liquid, pump }, ...units };
    const key = JSON.stringify(question);
    if (key === this.#compared.key) return;
    const none = { alternatives: [], comparison: [] };
    const isOpen = !asked.pump?.family && answer.alternatives.length;
    this.#compared = {
      ...(isOpen ? answer : await ask("design", question).catch(orElse(none))),
      key,
    };
  }

  #suggest(answer) {
    if (answer?.family !== this.#family.name) return;
    for (const [name, text] of Object.entries(answer.values))
      this.form.suggest(["pump", name], text);
  }

  async answered(answer, question) {
    await Promise.all([this.#loadFamily(answer.family), this.#compare(answer, question)]);
    this.#suggest(answer);
  }

  failed() {
    return this.#loadFamily(this.#pump.family);
  }

  #families(shown) {
    const chip = ({ family, efficiency, reason }, i) =>
      button([family, " ", html("b", {}, efficiency)], () => this.#choose(i ? family : undefined), {
        id: `design-family-${family}`,
        title: reason,
        "aria-pressed": String(family === shown),
      });
    const { alternatives } = this.#compared;
    const chips = html("div", { class: "chips" }, alternatives.map(chip));
    return (
      alternatives.length > 0 && card("wide", "Families for this duty, best suited first", chips)
    );
  }

  #heldNote() {
    const text = "This pump is predicted from its dimensions, so it need not meet the duty. ";
    const free = () => this.#choose(this.#pump.family);
    return html(
      "p",
      { class: "held wide" },
      text,
      button("Size the others anew", () => this.#setMode(true), { class: "link" }),
      " · ",
      button("Free all dimensions", free, { class: "link" }),
    );
  }

  extras(answer) {
    const drawings = ["dxf", "pdf", "svg"].map((kind) =>
      this.downloadButton(kind.toUpperCase(), kind, kind),
    );
    const group = html(
      "span",
      { class: "drawings", role: "group", "aria-label": "Drawing" },
      "Drawing",
      drawings,
    );
    return {
      actions: [this.downloads(), answer.has_drawing && group],
      first: this.state.held ? this.#heldNote() : this.#families(answer.family),
      later: this.#compared.comparison.map((block, i) =>
        blockCard(block, null, `design-compared-${i}`),
      ),
    };
  }
}
