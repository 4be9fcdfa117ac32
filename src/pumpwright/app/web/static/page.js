// A page: a case, its form, and a result that follows it. A page's own script refines this one.

import { ask, download, Problem } from "./api.js";
import { button, fill, html, tell } from "./dom.js";
import { Form } from "./form.js";
import { Result } from "./result.js";
import { recalled, remember } from "./storage.js";
import { setAt } from "./tables.js";

const TYPING_PAUSE = 600; // ms

export default class Page {
  controls = html("div", { class: "controls" });
  answer = null;
  isCurrent = false; // whether `answer` belongs to what is typed
  #previous = null;
  #isEditing = false;
  #asked = null;
  #running = null;
  #timer;

  constructor(workbench, name, { fields, example, purpose, jobs }) {
    Object.assign(this, { workbench, name, described: fields, example, jobs });
    this.state = recalled(name) ?? { tables: structuredClone(example) };
    this.form = new Form(this);
    this.result = new Result(name, this.controls);
    const restart = () => this.open(structuredClone(example), null, "This is the example.");
    const skip = button("Go to the result", () => this.result.element.focus(), {
      class: "link skip",
    });
    const side = html(
      "div",
      { class: "side" },
      html("p", { class: "purpose" }, purpose, " ", skip),
      this.form.element,
      html(
        "div",
        { class: "row" },
        this.downloadButton("Save the case file", "case", "toml"),
        button("Back to the example", restart, { class: "link" }),
      ),
    );
    this.element = html(
      "div",
      { class: "page", id: `${name}-page`, hidden: true },
      side,
      this.result.element,
    );
  }

  // What a page's own script may refine.
  get job() {
    return this.jobs[0];
  }
  extras(_answer) {
    return { actions: this.downloads() };
  }
  fieldsAt(_path, fields) {
    return fields;
  }
  stateOf(tables, _job) {
    return { tables };
  }
  get asked() {
    return this.tables;
  }
  below(_path) {}
  sourceActions(_path, _id) {}
  beforeNewSource(_path) {}
  async answered(_answer, _question) {}
  async failed() {}

  get tables() {
    return this.state.tables;
  }

  get question() {
    const { units, headUnit } = this.workbench;
    return { case: this.asked, units, head_unit: headUnit || null };
  }

  write(path, value, settled) {
    setAt(this.tables, path, value);
    this.changed(settled);
  }

  /** All changes up to a `settled` one are one edit: "previous" is the result from before it. */
  changed(settled, pause = TYPING_PAUSE) {
    if (!this.#isEditing && this.#key !== this.#asked) this.#previous = this.answer?.view;
    this.#isEditing = !settled;
    this.isKept = remember(this.name, this.state);
    this.element.setAttribute("aria-busy", "true");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.compute(), settled ? 0 : pause);
  }

  /** A change that overwrites input, and can be undone. `change` may return a remark. */
  replace(message, change) {
    const before = structuredClone(this.state);
    const remark = change();
    this.refresh();
    tell(`${message} ${remark ?? ""}`, () => {
      this.state = before;
      this.refresh();
    });
    // After further typing, Undo would lose that.
    this.element.addEventListener("input", () => tell(), { once: true, capture: true });
  }

  /** `job` is null for the example. */
  open(tables, job, message) {
    this.answer = null;
    fill(this.controls);
    this.result.clear();
    this.replace(message, () => void (this.state = this.stateOf(tables, job)));
  }

  /** Draws the form anew and computes, without a previous result to compare with. */
  refresh() {
    this.form.render();
    this.#asked = null;
    this.changed(true);
    this.#previous = null;
  }

  get #key() {
    return JSON.stringify([this.job, this.question]);
  }

  /** One request at a time; input that changed meanwhile is asked next. */
  compute() {
    clearTimeout(this.#timer);
    this.#running ??= this.#catchUp().finally(() => {
      this.#running = null;
      this.element.setAttribute("aria-busy", "false");
    });
    return this.#running;
  }

  async #catchUp() {
    while (this.#asked !== this.#key) {
      this.#asked = this.#key;
      const [job, question] = JSON.parse(this.#asked); // a copy, for typing goes on
      try {
        const answer = await ask(job, question);
        await this.answered(answer, question);
        Object.assign(this, { answer, isCurrent: true });
        this.form.clearError();
        this.result.show(answer.view, this.#previous, this.extras(answer));
      } catch (problem) {
        if (!(problem instanceof Problem)) throw problem;
        this.isCurrent = false;
        await this.failed();
        this.form.clearError();
        this.result.showProblem(problem, this.form.showError(problem));
      }
    }
    if (!this.isCurrent) this.#asked = null; // the server may be back next time
  }

  downloadButton(text, kind, ending) {
    const save = async () => {
      const name = String(this.tables.title ?? "")
        .replace(/[^\p{L}\p{N}]+/gu, "-")
        .slice(0, 60);
      control.classList.add("waiting");
      await download(
        `${this.job}/${kind}`,
        this.question,
        `${name || `pump-${this.name}`}.${ending}`,
      ).catch((problem) => tell(this.form.located(problem)));
      control.classList.remove("waiting");
    };
    const control = button(text, save, { "data-download": kind });
    return control;
  }

  downloads(report = "Report") {
    return [
      this.downloadButton(report, "report", "html"),
      this.downloadButton("Case file", "case", "toml"),
    ];
  }
}
