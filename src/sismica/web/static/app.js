import { calculations } from "./calculate.js";
import { editor, settled } from "./editor.js";
import { ask, go, remember, select, setup, state, tabs, word } from "./shared.js";
import { start } from "./start.js";

const SCREENS = { start, building: editor, calculate: calculations };
let turn = 0;

// A screen that is about to be replaced takes no clicks.
async function navigate() {
  const own = ++turn, main = document.getElementById("main");
  main.setAttribute("aria-busy", true);
  await show(own).finally(() => own === turn && main.setAttribute("aria-busy", false));
}

async function show(own) {
  const focused = document.activeElement?.dataset.key;
  await settled();
  const fresh = await ask("setup");
  if (!fresh || own !== turn) return;
  Object.assign(setup, fresh);
  if (state.folder !== setup.folder) remember({ folder: setup.folder, building: null, file: null, screen: "start" });
  document.documentElement.lang = setup.lang;
  const names = Object.keys(SCREENS).filter((name) => name !== "building" || state.building);
  const screen = names.includes(state.screen) ? state.screen : "start";
  const content = await SCREENS[screen]();
  if (own !== turn) return;
  const setting = (key, name, choices) => select(choices, setup[key], {
    "aria-label": word(name), "data-key": key, onchange: (event) => go(screen, { [key]: event.target.value }),
  });
  document.getElementById("screens").replaceChildren(...tabs(names, screen, go));
  document.getElementById("settings").replaceChildren(
    setting("lang", "language", [["es", "Español"], ["en", "English"]]),
    setting("system", "system", [["mks", "tf, m, kgf/cm²"], ["si", "kN, m, MPa"]]),
  );
  document.getElementById("main").replaceChildren(content);
  if (focused) document.querySelector(`[data-key="${CSS.escape(focused)}"]`)?.focus();
}

addEventListener("navigate", navigate);
navigate();
