// Forms and tables for any part of a building file, from its values and the schema of its keys.
import { button, label, labelled, select, setup, tag, word } from "./shared.js";

const USUAL = {
  site: ["zone", "period", "latitude", "longitude"],
  sections: ["size", "bars", "top", "bottom", "ties", "legs", "thickness", "role"],
  storeys: ["height", "repeat", "same_as_below", "dead", "use", "columns", "beams"],
  walls: ["line", "from", "to", "section"],
  columns: ["at", "section"],
  beams: ["line", "from", "to", "section"],
};
const MEMBERS = ["columns", "beams", "walls"];
const added = new Map(); // keys and rows that were asked for, and have no value yet

export const forget = () => added.clear();
// As messages write it.
const keyOf = (path) => path.map((step) => (typeof step === "number" ? `[${step + 1}]` : `.${step}`)).join("").slice(1);
const child = (node, key) => (typeof key === "number" ? node?.list?.[key] : node?.table?.find(([own]) => own === key)?.[1]);
const keysOf = (node) => node?.table?.map(([key]) => key) ?? [];
const extra = (path, what) => added.get(`${what} ${keyOf(path)}`) ?? [];

export class Forms {
  constructor(change, redraw) {
    Object.assign(this, { change, redraw });
  }

  add(path, what, key) {
    added.set(`${what} ${keyOf(path)}`, [...extra(path, what), key]);
    this.redraw();
  }

  input(path, node, schema, attributes = {}) {
    const value = node?.text ?? "", list = schema?.choices && `choices ${keyOf(path)}`;
    const onchange = (event) => this.change([[path, event.target.value]]);
    return [
      tag("input", { value, list, onchange, title: keyOf(path), "data-key": keyOf(path), spellcheck: "false", ...attributes }),
      list && tag("datalist", { id: list }, schema.choices.map((choice) => tag("option", { value: choice, label: setup.choices[choice] }))),
    ];
  }

  more(path, known, shown) {
    const rest = known.filter((key) => !shown.includes(key));
    const owner = path.findLast((step) => typeof step === "string");
    const title = owner ? `${word("addTo")} ${label(owner)}…` : word("addKey");
    const choices = [["", title], ...rest.map((key) => [key, label(key)])];
    const onchange = (event) => this.add(path, "keys", event.target.value);
    return rest.length > 0 && select(choices, "", { "aria-label": title, "data-key": `add ${keyOf(path)}`, onchange });
  }

  namer(path) {
    const onchange = (event) => event.target.value.trim() && this.add(path, "rows", event.target.value.trim());
    return tag("input", { placeholder: word("newName"), "aria-label": word("newName"), onchange });
  }

  // The keys `among`, of which those `always` are shown even when empty.
  fieldset(path, node, schema, { among, always } = {}) {
    const known = among ?? Object.keys(schema?.keys ?? {});
    const present = [...keysOf(node), ...extra(path, "keys")].filter((key) => !among || among.includes(key));
    const shown = [...new Set([...(always ?? USUAL[path.at(-1)] ?? []), ...present])];
    const isGroup = (key) => {
      const own = child(node, key), kind = schema?.keys?.[key];
      return own ? own.table || own.list : kind?.keys || kind?.rows?.keys || kind?.named;
    };
    return [
      tag("div", { class: "fields" }, shown.filter((key) => !isGroup(key)).map((key) =>
        labelled(label(key), this.input([...path, key], child(node, key), schema?.keys?.[key])))),
      shown.filter(isGroup).map((key) => this.group([...path, key], child(node, key), schema?.keys?.[key])),
      tag("div", { class: "bar" }, this.more(path, known, shown)),
    ];
  }

  group(path, node, schema, title = label(path.at(-1))) {
    const tabular = node?.list || schema?.named || (schema?.rows?.keys && !node?.table);
    return [
      tag("h3", {}, title),
      tag("div", { class: path.length > 1 && "nested", "data-key": keyOf(path) },
        tabular ? this.table(path, node, schema) : this.fieldset(path, node, schema)),
    ];
  }

  table(path, node, schema) {
    const named = schema?.named, kinds = schema?.rows?.keys ?? (named ? null : {});
    const count = node?.list?.length ?? 0;
    const rows = named ? [...new Set([...keysOf(node), ...extra(path, "rows")])] : [...Array(count + 1).keys()];
    const used = rows.flatMap((row) => keysOf(child(node, row)));
    const columns = kinds ? [...new Set([...(USUAL[path.at(-1)] ?? []), ...used, ...extra(path, "keys")])] : [null];
    const cellPath = (row, column) => (column === null ? [...path, row] : [...path, row, column]);
    const cellOf = (row, column) => (column === null ? child(node, row) : child(child(node, row), column));
    const isStoreys = keyOf(path) === "storeys";

    const paste = (top, left) => (event) => {
      const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
      if (!/[\t\n]/.test(text)) return;
      event.preventDefault();
      const changes = [];
      text.split(/\r?\n/).forEach((line, down) => {
        const cells = line.split("\t");
        // Into the box for a new name, each line starts with its own.
        const row = top === null ? cells.shift().trim() : named ? rows[top + down] : top + down;
        cells.forEach((cell, across) => changes.push([row, columns[left + across], cell]));
      });
      if (changes.some(([row, column]) => row === undefined || column === undefined)) this.change(null);
      else this.change(changes.map(([row, column, cell]) => [cellPath(row, column), cell]));
    };
    const widths = columns.map((column) => Math.min(26, Math.max(5, ...rows.map((row) => cellOf(row, column)?.text.length ?? 0))));
    const line = (row, top) => tag("tr", { "data-key": kinds && keyOf([...path, row]) },
      tag("th", { scope: "row" }, named ? row : row < count ? `${row + 1}` : "+"),
      columns.map((column, left) => tag("td", {}, this.input(cellPath(row, column), cellOf(row, column), kinds?.[column] ?? schema?.rows, {
        size: widths[left], "aria-label": `${label(column ?? path.at(-1))} ${named ? row : row + 1}`, onpaste: paste(top, left),
      }))),
      tag("td", {}, child(node, row) && button("✕", () => this.change([[[...path, row], ""]]), { "aria-label": word("remove"), title: word("remove") })));
    const namer = named && this.namer(path);
    if (namer) namer.onpaste = paste(null, 0);
    return [
      tag("div", { class: "scroll" }, tag("table", {},
        kinds && tag("thead", {}, tag("tr", {}, tag("td"), columns.map((column) => tag("th", { title: column }, label(column))))),
        tag("tbody", {}, rows.map(line)))),
      tag("div", { class: "bar" }, namer, this.more(path, Object.keys(kinds ?? {}), columns)),
      isStoreys && rows.slice(0, count).map((row) => MEMBERS.filter((key) => cellOf(row, key)?.list || (key === "walls" && !cellOf(row, key) && !row))
        .map((key) => this.group([...path, row, key], cellOf(row, key), { rows: kinds[key].rows ?? kinds[key] }, `${label(key)} · ${row + 1}`))),
    ];
  }
}
