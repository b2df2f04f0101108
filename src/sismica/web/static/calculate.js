// Running a method, and its report.
import { save } from "./editor.js";
import { address, ask, button, go, labelled, remember, select, setup, state, tag, warn, word } from "./shared.js";

const OPTIONS = {
  assess: [],
  "soft-storey": [],
  masonry: [],
  pounding: ["neighbour", "gap", "record", "units", "dt"],
  risk: ["retrofit"],
  design: ["validate"],
  analyse: ["pushover", "record", "units", "dt"],
  record: ["units", "dt"],
  spectrum: ["code", "site_period", "units"],
  inventory: ["screen_only"],
};
const NAMES = { html: "HTML", pdf: "PDF", docx: "Word", xlsx: "Excel" };
const isBuilding = (file) => /\.toml$/i.test(file);
const pairs = (values) => values.map((value) => [value, value]);
let progress, results, timer, running = false, missed = false, queue = Promise.resolve();

function control(name) {
  if (["validate", "pushover", "screen_only"].includes(name)) {
    return tag("label", { class: "tick" }, tag("input", { type: "checkbox", name, checked: name === "validate" }), word(name));
  }
  const choices = {
    neighbour: setup.files.filter(isBuilding),
    retrofit: setup.files.filter(isBuilding),
    record: setup.files.filter((file) => !isBuilding(file)),
    units: ["g", "cm/s2", "m/s2"],
    code: setup.schema.keys.site.keys.spectrum.keys.code.choices,
  }[name];
  return labelled(word(name), choices ? select([["", word("own")], ...pairs(choices)], "", { name }) : tag("input", { name, size: 10 }));
}

async function download(extension, file) {
  const response = await fetch(address("report", { as: extension, project: state.project, author: state.author }));
  if (response.headers.get("content-type") === "application/json") return warn((await response.json()).refused);
  const href = URL.createObjectURL(await response.blob());
  const stem = file.replace(/\.\w+$/, "").replaceAll("/", "-");
  tag("a", { href, download: `${stem}-${word("suffix")}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function report({ formats, file }) {
  const cover = (key) => labelled(word(key), tag("input", { value: state[key], oninput: (event) => remember({ [key]: event.target.value }) }));
  const link = (extension) => button(NAMES[extension] ?? extension.toUpperCase(), async ({ target }) => {
    target.disabled = true;
    await download(extension === "xlsx" ? "tables.xlsx" : extension, file).finally(() => (target.disabled = false));
  });
  return [
    tag("div", { class: "bar" }, cover("project"), cover("author"), tag("span", { class: "note" }),
      tag("b", {}, word("download")), formats.map((each) => link(each.slice(1)))),
    tag("iframe", { src: address("report", { as: "html" }), title: word("report") }),
  ];
}

// One request at a time, or a late answer about an earlier run would replace a newer one.
function follow(action, values) {
  return (queue = queue.catch(reportError).then(async () => {
    if (action === "run") progress.replaceChildren();
    const status = await ask(action, values);
    if (status && missed) warn();
    missed = !status && action === "status";
    if (status) running = status.state === "running";
    clearTimeout(timer);
    if (running) timer = setTimeout(() => follow("status"), 300);
    if (status) show(status);
  }));
}

function show(status) {
  results.replaceChildren();
  if (status.state === "none") return progress.replaceChildren();
  if (status.state !== "running" || !progress.querySelector("progress")) {
    progress.replaceChildren(tag("b", {}, word(status.state)), tag("span", {}, `${word(status.method)} · ${status.file}`));
    if (status.state === "running") progress.append(tag("progress"), button(word("cancel"), () => follow("cancel")));
  }
  if (status.state === "running" && status.total) Object.assign(progress.querySelector("progress"), { max: status.total, value: status.done });
  if (status.state === "finished") results.append(...report(status));
  if (status.state === "finished" && status.outdated) results.prepend(tag("div", { class: "problems" }, word("outdated")));
  if (status.state === "failed") results.append(tag("div", { class: "problems" }, status.problems.join("\n")));
}

export async function calculations() {
  const method = Object.hasOwn(OPTIONS, state.method ?? "") ? state.method : "assess";
  const onBuilding = !["record", "inventory"].includes(method);
  const files = setup.files.filter((file) => method === "spectrum" || isBuilding(file) === onBuilding);
  const onsubmit = async (event) => {
    event.preventDefault();
    const { file, method: _, ...options } = Object.fromEntries(new FormData(event.target));
    warn();
    // The calculation reads the file, so the file must hold what the screen shows.
    if (onBuilding && setup.files.includes(state.building) && !(await save())) return;
    follow("run", { method, file, options });
  };
  progress = tag("div", { class: "bar", id: "progress", role: "status" });
  results = tag("div");
  await follow("status");
  return tag("div", {},
    tag("form", { class: "bar", onsubmit },
      labelled(word("method"), select(Object.keys(OPTIONS).map((name) => [name, word(name)]), method, {
        name: "method", "data-key": "method", onchange: (event) => go("calculate", { method: event.target.value }),
      })),
      labelled(word("file"), select(pairs(files), files.includes(state.file) ? state.file : state.building, {
        name: "file", required: true, onchange: (event) => remember({ file: event.target.value }),
      })),
      OPTIONS[method].map(control),
      tag("button", { class: "main", id: "run" }, word("calculate"))),
    progress, results);
}
