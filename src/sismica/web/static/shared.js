// What every screen uses. Users' text only ever goes in as text nodes and attribute values.
export const state = { ...JSON.parse(localStorage.getItem("sismica") ?? "{}") };
export const setup = {};

export function remember(changes) {
  Object.assign(state, changes);
  localStorage.setItem("sismica", JSON.stringify(state));
}

export const word = (key) => setup.words[key] ?? key;
export const label = (key) => (Object.hasOwn(setup.labels, key) ? setup.labels[key] : key);

export function fill(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element[key] = value;
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

export const tag = (name, attributes = {}, ...children) => fill(document.createElement(name), attributes, children);
export const button = (text, onclick, attributes = {}) => tag("button", { type: "button", onclick, ...attributes }, text);
export const labelled = (text, control) => tag("label", {}, text, control);

export function select(choices, chosen, attributes = {}) {
  return tag("select", attributes, choices.map(([value, text]) => tag("option", { value, selected: value === chosen }, text)));
}

export function tabs(names, chosen, choose) {
  return names.map((name) => button(word(name), () => choose(name), { "aria-current": name === chosen && "page", "data-key": `tab ${name}` }));
}

export function warn(lines = []) {
  const alert = document.getElementById("alert");
  alert.textContent = lines.join("\n");
  if (lines.length) alert.scrollIntoView({ block: "nearest" });
}

export function address(action, query = {}) {
  const shown = Object.entries({ lang: state.lang, system: state.system, ...query }).filter(([, value]) => value);
  return `/api/${action}?${new URLSearchParams(shown)}`;
}

// It gives null after showing why the server refused.
export async function ask(action, values = {}, query = {}) {
  let answer;
  try {
    const body = values instanceof Blob ? values : JSON.stringify(values);
    answer = await (await fetch(address(action, query), { method: "POST", body })).json();
  } catch {
    answer = { refused: [setup.words ? word("offline") : "?"] };
  }
  if (answer.refused) warn(answer.refused);
  return answer.refused ? null : answer;
}

export function go(screen, changes = {}) {
  remember({ screen, ...changes });
  warn();
  dispatchEvent(new Event("navigate"));
}
