// The first screen: an example, a short form or a file.
import { ask, button, go, label, labelled, select, setup, state, tag, warn, word } from "./shared.js";

function methodFor(file) {
  if (/sasid|spect|espect/i.test(file)) return "spectrum";
  return /building|edific|invent|catastro|\.(geojsonl?|gpkg|shp|shp\.zip|km[lz]|xml)$/i.test(file) ? "inventory" : "record";
}

function open(answer) {
  if (!answer) return;
  const { file } = answer;
  if (/\.toml$/i.test(file)) go("building", { building: file, file, method: "assess", tab: "general" });
  else go("calculate", { file, method: methodFor(file) });
}

// Beside the open building, unless they bring one, so that it can name them.
async function upload(files) {
  const isBuilding = (file) => /\.toml$/i.test(file.name);
  const folder = files.some(isBuilding) ? "" : (state.building ?? "").replace(/[^/]*$/, "");
  let last = null;
  for (const file of files.toSorted((a, b) => isBuilding(a) - isBuilding(b))) {
    if (file.size > setup.largest) return warn([word("tooLarge")]);
    if (!(last = await ask("upload", file, { file: folder + file.name }))) return;
  }
  open(last);
}

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  upload([...event.dataTransfer.files]);
});

function shortForm() {
  const zones = setup.schema.keys.site.keys.zone.choices.map((zone) => [zone, zone]);
  const control = (name, value) => (name === "zone" ? select(zones, value, { name }) : tag("input", { name, value }));
  const onsubmit = async (event) => {
    event.preventDefault();
    open(await ask("create", { form: Object.fromEntries(new FormData(event.target)) }));
  };
  const onchange = ({ currentTarget: form }) => {
    for (const name of ["columns", "beams"]) form.elements[name].disabled = form.elements.structure.value === "masonry";
  };
  return tag("form", { onsubmit, onchange, class: "list" },
    labelled(label("structure"), select(setup.structures.map((name) => [name, word(name)]), null, { name: "structure" })),
    tag("div", { class: "fields" }, Object.entries(setup.form).map(([name, value]) => labelled(label(name), control(name, value)))),
    tag("div", { class: "bar" }, tag("button", { class: "main" }, word("create"))));
}

export function start() {
  const part = (name, ...content) => tag("section", {}, tag("h2", {}, word(name)), content);
  const chooser = tag("input", { type: "file", multiple: true, onchange: (event) => upload([...event.target.files]) });
  return tag("div", { class: "start" },
    part("examples", tag("div", { class: "list" },
      setup.examples.map((name) => button(word(name), async () => open(await ask("example", { name })))))),
    part("form", shortForm()),
    part("files", tag("label", { class: "drop" }, word("drop"), chooser),
      tag("div", { class: "list" }, setup.files.map((file) => button(file, () => open({ file }))))));
}
