// A case as a form. The server describes the fields; any other key of the case is shown as well.

import { button, fill, html, keepingFocus, words } from "./dom.js";
import { dropUnused } from "./files.js";
import { choiceInput, textInput } from "./inputs.js";
import { pairsInput } from "./pairs.js";
import { sourceInput } from "./source.js";
import { isTable, placeOf, setAt, stem, valueAt } from "./tables.js";

const UNSEEN = ["files", "format_version"];

/** A field for a value that no description fits, so that it can be seen, changed and removed. */
function guessed(key, value, label = words(key)) {
  const many = Array.isArray(value);
  const isTables = many ? value.length > 0 && value.every(isTable) : isTable(value);
  const form = isTables ? "table" : typeof value === "boolean" ? "flag" : "text";
  return { key, label, form, many, fields: [], choices: [], main: false };
}

function fits(field, value) {
  if (value === undefined) return true;
  if (field.form === "source") return typeof value === "string";
  if (field.form === "pairs") return isTable(value);
  if (field.form === "table") return [value].flat().every(isTable);
  return !isTable(value);
}

export class Form {
  element = html("form", { novalidate: true, onsubmit: (event) => event.preventDefault() });
  #places = new Map();
  #folds = new Map(); // those that the user opened or shut

  constructor(page) {
    this.page = page;
  }

  render() {
    this.#places.clear();
    const unknown = this.#unknown(this.page.described, []).filter(
      (one) => !UNSEEN.includes(one.key),
    );
    const fields = [...this.page.described, ...unknown];
    keepingFocus(() =>
      fill(
        this.element,
        fields.map((field) => this.#node(field, [])),
      ),
    );
  }

  /** For a change of the fields that may come while the user is in the middle of a value. */
  renderWhileTyping() {
    const typing = document.activeElement;
    const { id, value, selectionStart, selectionEnd } = typing;
    this.render();
    const input = !typing.isConnected && typing.type === "text" && document.getElementById(id);
    if (!input) return;
    input.value = value;
    input.setSelectionRange(selectionStart, selectionEnd);
    input.dispatchEvent(new Event("suggest"));
  }

  /** Shows in grey what an empty field came to. */
  suggest(path, text) {
    const control = this.#places.get(placeOf(path))?.control;
    if (control?.tagName === "SELECT") control.options[0].textContent = text ? `(${text})` : "–";
    else control?.setAttribute("placeholder", text);
    control?.dispatchEvent(new Event("suggest"));
  }

  clearError() {
    for (const { error, control } of this.#places.values()) {
      if (error.textContent) fill(error);
      control?.removeAttribute("aria-invalid");
    }
  }

  /** Puts the problem beside its field, and returns that field if there is one. */
  showError(problem) {
    const place = this.#find(problem.where);
    if (!place) return null;
    place.error.textContent = place.isFile ? problem.located : problem.message;
    place.control?.setAttribute("aria-invalid", "true");
    for (let part = place.error; (part = part.parentElement.closest("details"));) part.open = true;
    return place;
  }

  /** The problem, after its field's label if the form has that field. */
  located(problem) {
    const place = this.#find(problem.where);
    return place && !place.isFile ? `${place.label}: ${problem.message}` : problem.located;
  }

  #find(where) {
    const all = [...this.#places.values()];
    const fileOf = (one) => one.isSource && valueAt(this.page.tables, one.path);
    const file = all.find(
      (one) => fileOf(one) && where.replace(/^files\./, "").startsWith(fileOf(one)),
    );
    if (file) return { ...file, isFile: true };
    // The nearest that the form has: a key, or else a table around it. A bare key will do.
    const parts = where
      .split(".")
      .map(stem)
      .join(".")
      .split(/(?=[.[])/);
    for (; parts.length; parts.pop()) {
      const part = parts.join("");
      const found = this.#places.get(part) ?? all.find((one) => one.place.endsWith(`.${part}`));
      if (found) return found;
    }
    return null;
  }

  #unknown(fields, path) {
    const known = new Set(fields.map((field) => this.#keyOf(field, path)));
    const entries = Object.entries(valueAt(this.page.tables, path) ?? {});
    return entries.filter(([key]) => !known.has(key)).map(([key, value]) => guessed(key, value));
  }

  #keyOf(field, path) {
    const keys = Object.keys(valueAt(this.page.tables, path) ?? {});
    if (keys.includes(field.key)) return field.key;
    return keys.find((key) => stem(key) === stem(field.key)) ?? field.key;
  }

  #register(path, label, more = {}) {
    const place = placeOf(path);
    const error = html("p", { class: "error", id: `${this.#id(path)}-error`, role: "alert" });
    this.#places.set(place, { place, path, label, error, ...more });
    more.control?.setAttribute("aria-describedby", error.id);
    return error;
  }

  #id(path) {
    return [this.page.name, ...path.map(stem)].join("-").replace(/\s/g, "_");
  }

  #node(described, within) {
    const path = [...within, this.#keyOf(described, within)];
    const value = valueAt(this.page.tables, path);
    const field = fits(described, value) ? described : guessed(path.at(-1), value, described.label);
    if (field.form !== "table") return this.#field(field, path, value);
    const isList = value === undefined ? field.many : Array.isArray(value);
    const content = isList ? this.#list(field, path, value ?? []) : this.#table(field, path);
    const parts = [this.#register(path, field.label), content];
    if (!within.length && !field.main)
      return this.#fold(path, field.label, value !== undefined, parts);
    const legend = html("legend", {}, field.label);
    return html("fieldset", { class: within.length ? "inner" : "group" }, legend, parts);
  }

  #table(field, path) {
    const fields = this.page.fieldsAt(path, field.fields);
    const unknown = this.#unknown(fields, path);
    const nodes = (some) => some.map((one) => this.#node(one, path));
    const isGiven = (one) =>
      valueAt(this.page.tables, [...path, this.#keyOf(one, path)]) !== undefined;
    const isShown = (one) => one.main || isGiven(one);
    const rest = [...fields.filter((one) => !isShown(one)), ...unknown];
    const shown = nodes(fields.filter(isShown));
    if (!fields.length) return nodes(rest);
    const title = unknown.length ? `More (${unknown.length} given)` : "More";
    return [
      shown,
      this.page.below(path),
      rest.length > 0 && this.#fold([...path, "more"], title, false, nodes(rest)),
    ];
  }

  #list(field, path, items) {
    const add = () => {
      setAt(this.page.tables, [...path, items.length], {});
      this.render();
      const { error } = this.#places.get(placeOf([...path, items.length]));
      error.parentElement.querySelector("input, textarea")?.focus();
      this.page.changed(true);
    };
    const entry = (_, number) => {
      const [own, title] = [[...path, number], `${field.label} ${number + 1}`];
      const remove = () => {
        this.page.replace(`Removed ${title.toLowerCase()}.`, () => {
          setAt(this.page.tables, own, undefined);
          dropUnused(this.page.tables);
        });
        document.getElementById(`${this.#id(path)}-add`)?.focus();
      };
      return html(
        "div",
        { class: "entry", role: "group", "aria-label": title },
        button("Remove", remove, { class: "link remove", "aria-label": `Remove ${title}` }),
        html("span", { class: "number" }, `No. ${number + 1}`),
        this.#register(own, title),
        this.#table(field, own),
      );
    };
    const attributes = {
      id: `${this.#id(path)}-add`,
      class: "link",
      "aria-label": `Add to ${field.label}`,
    };
    return [items.map(entry), button("+ Add", add, attributes)];
  }

  #fold(path, title, isOpen, content) {
    const id = this.#id(path);
    const summary = html("summary", { id: `${id}-fold` }, title);
    const attributes = {
      open: this.#folds.get(id) ?? isOpen,
      class: path.length > 1 ? "more" : "group",
    };
    const fold = html("details", attributes, summary, content);
    summary.addEventListener("click", () => this.#folds.set(id, !fold.open));
    return fold;
  }

  #field(field, path, value) {
    const { page } = this;
    const context = { id: this.#id(path), units: page.workbench.units };
    const write = (typed, settled) => page.write(path, typed, settled);
    const [isSource, isPairs] = [field.form === "source", field.form === "pairs"];
    const isChoice = ["choice", "flag"].includes(field.form) && !field.many;
    const input = isSource
      ? sourceInput(page, path, context.id)
      : (isPairs ? pairsInput : isChoice ? choiceInput : textInput)(field, value, write, context);
    const control = isChoice
      ? input
      : input.querySelector(isPairs ? "button[id]" : "input, textarea");
    const several =
      field.many && ["Several, with ; between them.", field.choices.join("; ")].join(" ");
    return html(
      "div",
      { class: isSource || isPairs ? "field whole" : "field" },
      html("label", { for: context.id, title: path.at(-1) }, field.label),
      input,
      several && html("small", { class: "hint" }, several),
      this.#register(path, field.label, { control, isSource }),
    );
  }
}
