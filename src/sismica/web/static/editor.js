// The building's screen. The file's text is the one truth, and the server keeps each change.
import { elevation, plan } from "./drawing.js";
import { Forms, forget } from "./forms.js";
import { ask, button, go, select, setup, state, tabs, tag, remember, warn, word } from "./shared.js";

const TABS = {
  general: ["name", "year", "group", "site", "system"],
  geometry: ["grid"],
  parts: ["materials", "sections"],
  storeys: ["storeys"],
};
let open = null, drawn = null, queue = Promise.resolve(), pending = 0, typing = null;
let storey = 0, axis = 0, pressed = false, waiting = false;
const root = tag("div"), forms = new Forms(change, draw);

function inTurn(task) {
  pending++;
  return (queue = queue.then(task).finally(() => pending--));
}

function change(changes, text = null) {
  if (!changes) return warn([word("overflow")]);
  root.querySelector("#saved")?.replaceChildren(word("unsaved"));
  inTurn(async () => {
    if (text !== null) open.text = text;
    const answer = await ask("edit", { file: open.file, base: open.base, text: open.text, changes });
    if (!answer) return;
    warn();
    Object.assign(open, answer);
    if (pending === 1) draw();
  });
}

// Whatever is still being typed goes to the server.
export function settled() {
  const field = document.activeElement;
  if (root.contains(field) && field.matches("input") && field.value !== field.defaultValue) field.blur();
  typing?.();
  return queue;
}

addEventListener("beforeunload", (event) => {
  settled();
  if (pending) event.preventDefault();
});
// Redrawing under a pressed button would swallow its click.
addEventListener("pointerdown", () => (pressed = true));
addEventListener("pointerup", () => setTimeout(() => { pressed = false; if (waiting) draw(); }));
addEventListener("keydown", (event) => {
  if (!(root.isConnected && (event.ctrlKey || event.metaKey) && event.key === "s")) return;
  event.preventDefault();
  save();
});

// It tells whether the file on disk now holds the open building.
export async function save(file = null) {
  await settled();
  if (!open || open.file !== state.building) open = await load();
  if (!open || (!open.unsaved && !file)) return true;
  const answer = await ask("save", { file: file ?? open.file, base: file ? "" : open.base, text: open.text });
  if (!answer) return false;
  if (file) await ask("discard", { file: open.file });
  Object.assign(open, answer, file && { file });
  if (file) remember({ building: file, file });
  warn();
  draw();
  return true;
}

function saveAs() {
  const name = prompt(word("saveAs"), open.file.replace(/\.toml$/i, "-2.toml"));
  if (name) save(name);
}

async function discard() {
  await settled();
  if (confirm(word("sure")) && (await ask("discard", { file: open.file }))) go("building");
}

const source = tag("textarea", { spellcheck: "false", "data-key": "text" });
source.oninput = () => {
  const own = (typing = () => { typing = null; change([], source.value); });
  setTimeout(() => typing === own && own(), 300);
};

function form(tab) {
  if (tab === "text") {
    source.setAttribute("aria-label", word("text"));
    if (!typing && source.value !== open.text) source.value = open.text;
    return source;
  }
  const placed = ["format", ...Object.values(TABS).flat()];
  const among = TABS[tab] ?? Object.keys(setup.schema.keys).filter((key) => !placed.includes(key));
  return [tag("p", { class: "note" }, word("paste")), forms.fieldset([], open.fields, setup.schema, { among, always: TABS[tab] ?? [] })];
}

function drawings() {
  if (open.storeys) drawn = { storeys: open.storeys, grid: open.grid };
  if (!drawn) return tag("aside");
  const { storeys, grid } = drawn;
  storey = Math.min(storey, storeys.length - 1);
  const picker = (name, choices, chosen, set) => tag("div", { class: "bar" }, tag("b", {}, word(name)),
    select(choices.map((text, index) => [index, text]), chosen, {
      "aria-label": word(name), "data-key": name, onchange: (event) => { set(+event.target.value); draw(); },
    }));
  return tag("aside", { class: !open.storeys && "stale" },
    picker("plan", storeys.map((each) => each.name), storey, (value) => (storey = value)),
    plan(word("plan"), storeys[storey], grid),
    picker("elevation", ["X", "Y"], axis, (value) => (axis = value)),
    elevation(word("elevation"), storeys, grid, axis),
    !open.storeys && tag("p", { class: "note" }, word("stale")));
}

function markErrors() {
  const fields = [...root.querySelectorAll("input[data-key]")];
  for (const problem of open.problems) {
    const holds = ({ dataset: { key } }) => problem.key === key || [".", "["].some((mark) => problem.key.startsWith(key + mark));
    const field = fields.findLast(holds);
    field?.setAttribute("aria-invalid", "true");
    field?.after(tag("span", { class: "error" }, problem.short));
  }
}

function draw() {
  if ((waiting = pressed)) return;
  const field = root.contains(document.activeElement) ? document.activeElement : null;
  const typed = field?.matches("input") && field.value !== field.defaultValue ? field.value : null;
  const caret = [field?.selectionStart, field?.selectionEnd], top = source.scrollTop;
  const lefts = [...root.querySelectorAll(".scroll")].map((each) => each.scrollLeft);
  const names = open.fields ? [...Object.keys(TABS), "studies", "text"] : ["text"];
  const tab = names.includes(state.tab) ? state.tab : names[0];
  if (field?.matches("input")) field.onchange = field.onblur = null;
  root.replaceChildren(
    tag("div", { class: "bar" }, tag("h2", {}, open.file),
      tag("span", { class: "note", id: "saved", role: "status" }, word(open.unsaved ? "unsaved" : "saved")),
      button(word("discard"), discard, { disabled: !open.unsaved }),
      button(word("saveAs"), saveAs, { "data-key": "save as" }),
      button(word("save"), () => save(), { class: "main", "data-key": "save" })),
    tag("div", { class: "editor" },
      tag("section", {},
        tag("nav", {}, tabs(names, tab, async (name) => { await settled(); remember({ tab: name }); draw(); })),
        form(tab),
        open.problems.length > 0 && tag("div", { class: "problems", role: "status" }, open.problems.slice(0, 20).map((each) => each.text).join("\n"))),
      drawings()));
  markErrors();
  root.querySelectorAll(".scroll").forEach((each, index) => (each.scrollLeft = lefts[index] ?? 0));
  const again = field?.dataset.key && root.querySelector(`${field.localName}[data-key="${CSS.escape(field.dataset.key)}"]`);
  if (!again) return;
  again.focus({ preventScroll: true });
  source.scrollTop = top;
  if (typed !== null && typed !== again.value) {
    again.value = typed;
    // A value set by script fires no change event, so leaving the field must.
    again.onblur = again.onchange;
  }
  again.setSelectionRange?.(...caret);
}

async function load() {
  const answer = await ask("open", { file: state.building });
  return answer && { ...answer, file: state.building };
}

export async function editor() {
  if (open?.file !== state.building) { drawn = null; forget(); }
  if (!(open = await load())) return tag("div");
  draw();
  return root;
}
