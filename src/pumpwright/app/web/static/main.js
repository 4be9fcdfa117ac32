// Starts the workbench: its pages, the units, and opening a case file.

import { ask } from "./api.js";
import { fill, html, tell } from "./dom.js";
import { base64, bytesOf } from "./files.js";
import { recalled, remember } from "./storage.js";

const CASE_ROOM = 1.4; // a case holds its workbook as base64

const described = await ask("pages");
const workbench = { maxFileBytes: described.max_file_bytes, pages: {} };
const entries = Object.entries(described.pages);
const scripts = await Promise.all(entries.map(([, { script }]) => import(`./${script}`)));
entries.forEach(([name, description], i) => {
  workbench.pages[name] = new scripts[i].default(workbench, name, description);
});
const pages = Object.values(workbench.pages);
const current = () => pages.find((page) => `#${page.name}` === location.hash) ?? pages[0];

function showPage() {
  for (const page of pages) {
    page.element.hidden = page !== current();
    document.querySelector(`nav a[href="#${page.name}"]`).ariaCurrent = page.element.hidden
      ? null
      : "page";
  }
  const units = [workbench.units, workbench.headUnit].join();
  if (current().shownIn !== units) current().refresh();
  current().shownIn = units;
}

async function openCase(file) {
  try {
    const bytes = await bytesOf(file, CASE_ROOM * workbench.maxFileBytes);
    const opened = await ask("open", { name: file.name, base64: base64(bytes) });
    const page = pages.find(({ jobs }) => jobs.includes(opened.job));
    page.open(opened.case, opened.job, `Opened ${file.name}.`);
    location.hash = page.name;
  } catch (problem) {
    tell(problem.located ?? problem.message);
  }
}

/** A file dropped beside its box is still meant for the page; the browser would leave to show it. */
function dropped(event) {
  const [file] = event.dataTransfer.files;
  if (!file || event.defaultPrevented) return;
  event.preventDefault();
  const boxes = [...current().element.querySelectorAll(".source")];
  const nameIn = (one) => one.querySelector(".file-name").textContent.replace(/.*[\\/]/, "");
  const box = boxes.find((one) => nameIn(one) === file.name) ?? boxes[0];
  if (/\.toml$/i.test(file.name) || !box) openCase(file);
  else box.dispatchEvent(new DragEvent("drop", { dataTransfer: event.dataTransfer }));
}

for (const [id, key] of [
  ["units", "units"],
  ["head-unit", "headUnit"],
]) {
  const choice = document.getElementById(id);
  choice.value = recalled(id) ?? choice.value;
  choice.selectedIndex = Math.max(choice.selectedIndex, 0);
  workbench[key] = choice.value;
  choice.addEventListener("change", () => {
    remember(id, (workbench[key] = choice.value));
    showPage();
  });
}
const picker = document.getElementById("case-file");
document.getElementById("open").addEventListener("click", () => picker.click());
picker.addEventListener("change", async () => {
  if (picker.files.length) await openCase(picker.files[0]);
  picker.value = "";
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", dropped);
addEventListener("hashchange", () => {
  showPage();
  scrollTo(0, 0);
});
addEventListener("beforeunload", (event) => {
  if (pages.some((page) => page.isKept === false)) event.preventDefault();
});
fill(
  document.querySelector("nav"),
  entries.map(([name, { tab }]) => html("a", { href: `#${name}` }, tab)),
);
fill(
  document.querySelector("main"),
  pages.map((page) => page.element),
);
showPage();
