// The map and the table of an inventory. Users' text only ever goes in as textContent.
(() => {
  const $ = (id) => document.getElementById(id);
  const data = JSON.parse($("data").textContent);
  const { columns, places, outlines, kinds, words } = data;
  const PAGE = 25, METRES = 0.1107; // in a millionth of a degree of latitude
  // A shape as well as a colour, for colour blindness and a monochrome printer.
  const LOOKS = {
    bad: ["#b3300c", "▲", [0, -1.3, 1.2, 0.9, -1.2, 0.9]],
    caution: ["#e69f00", "◆", [0, -1.2, 1.2, 0, 0, 1.2, -1.2, 0]],
    good: ["#0072b2", "■", [-0.8, -0.8, 0.8, -0.8, 0.8, 0.8, -0.8, 0.8]],
    open: ["#aab2bd", "▬", [-0.9, -0.4, 0.9, -0.4, 0.9, 0.4, -0.9, 0.4]],
  };
  const looks = data.legend.map(([, tone]) => LOOKS[tone]);
  const every = kinds.map((_, row) => row);
  let rows = every, order = every, page = 0, chosen = null, sorted = null;

  const add = (parent, tag, text = "") => {
    const element = parent.appendChild(document.createElement(tag));
    element.textContent = text;
    return element;
  };
  const text = (column, row) => {
    const cell = column.cells[row];
    if (cell === null) return "–";
    if (column.texts) return column.texts[cell];
    if (cell >= 1e300) return "∞";
    const number = cell / 10 ** column.decimals;
    return Math.abs(number) >= 1e4 ? number.toLocaleString("en-US") : number.toFixed(column.decimals);
  };

  const canvas = $("map"), pen = canvas.getContext("2d");
  const placed = places.find(Boolean) ?? [0, 0];
  const squeeze = Math.cos((placed[1] * 1e-6 * Math.PI) / 180);
  const view = { x: 0, y: 0, scale: 1 };
  const middle = { x: 0, y: 0 }; // as last drawn: asking the canvas for every point is slow
  const across = (x) => (x - view.x) * squeeze * view.scale + middle.x;
  const down = (y) => (view.y - y) * view.scale + middle.y;

  function fit() {
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const row of rows) {
      if (!places[row]) continue;
      const [x, y] = places[row];
      west = Math.min(west, x); east = Math.max(east, x);
      south = Math.min(south, y); north = Math.max(north, y);
    }
    if (west > east) return redraw();
    view.x = (west + east) / 2;
    view.y = (south + north) / 2;
    view.scale = 0.92 * Math.min(
      canvas.clientWidth / ((east - west) * squeeze + 400), canvas.clientHeight / (north - south + 400));
    redraw();
  }

  function trace(x, y, points, stretchX, stretchY) {
    pen.beginPath();
    for (let i = 0; i < points.length; i += 2) pen.lineTo(x + points[i] * stretchX, y + points[i + 1] * stretchY);
    pen.closePath();
  }

  // Writing pixels is far quicker than filling a shape for each building.
  function stipple(seen) {
    const image = pen.createImageData(canvas.width, canvas.height), { width, height } = image;
    const pixels = new Uint32Array(image.data.buffer), side = Math.round(2 * devicePixelRatio);
    for (let kind = looks.length - 1; kind >= 0; kind--) {
      const bytes = [1, 3, 5].map((at) => parseInt(looks[kind][0].slice(at, at + 2), 16));
      const [colour] = new Uint32Array(Uint8Array.of(...bytes, 255).buffer);
      for (const row of seen[kind]) {
        const x = Math.floor(across(places[row][0]) * devicePixelRatio);
        const y = Math.floor(down(places[row][1]) * devicePixelRatio);
        if (x < 0 || y < 0 || x + side > width || y + side > height) continue;
        for (let line = y; line < y + side; line++) pixels.fill(colour, line * width + x, line * width + x + side);
      }
    }
    pen.putImageData(image, 0, 0);
  }

  function draw() {
    const width = canvas.clientWidth, height = canvas.clientHeight;
    [middle.x, middle.y] = [width / 2, height / 2];
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const seen = looks.map(() => []);
    for (const row of rows) {
      if (!places[row]) continue;
      const x = across(places[row][0]), y = down(places[row][1]);
      if (x > -200 && x < width + 200 && y > -200 && y < height + 200) seen[kinds[row]].push(row);
    }
    const crowded = seen.reduce((sum, own) => sum + own.length, 0) > 6000;
    const near = !crowded && view.scale / METRES > 0.6; // pixels in a metre
    pen.strokeStyle = "#5f6c7b";
    if (crowded) stipple(seen);
    else for (let kind = looks.length - 1; kind >= 0; kind--) { // the worst end on top
      const [colour, , mark] = looks[kind];
      pen.fillStyle = colour;
      for (const row of seen[kind]) {
        const x = across(places[row][0]), y = down(places[row][1]);
        if (near && outlines[row]) {
          trace(x, y, outlines[row], squeeze * view.scale, -view.scale);
          pen.globalAlpha = 0.4; pen.fill(); pen.globalAlpha = 1; pen.stroke();
        }
        trace(x, y, mark, 4, 4);
        pen.fill();
      }
    }
    pen.strokeStyle = pen.fillStyle = "#1f2933";
    pen.lineWidth = 2;
    if (chosen !== null && places[chosen]) {
      pen.beginPath();
      pen.arc(across(places[chosen][0]), down(places[chosen][1]), 11, 0, 2 * Math.PI);
      pen.stroke();
    }
    const metres = 10 ** Math.floor(Math.log10((200 * METRES) / view.scale));
    pen.fillRect(12, height - 14, (metres / METRES) * view.scale, 3);
    pen.font = "12px sans-serif";
    pen.fillText(metres < 1000 ? `${metres} m` : `${metres / 1000} km`, 12, height - 20);
    pen.fillText("N ↑", 12, 20);
  }

  let waiting = false;
  function redraw() {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => { waiting = false; draw(); });
  }
  function pan(right, lower) {
    view.x -= right / view.scale / squeeze;
    view.y += lower / view.scale;
    redraw();
  }
  function zoom(factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
    const right = x - canvas.clientWidth / 2, lower = y - canvas.clientHeight / 2;
    pan(-right, -lower);
    view.scale = Math.min(Math.max(view.scale * factor, 1e-5), 5);
    pan(right, lower);
  }
  function pick(x, y) {
    let nearest = null, least = 20;
    for (const row of rows) {
      const away = places[row] ? Math.hypot(across(places[row][0]) - x, down(places[row][1]) - y) : Infinity;
      if (away < least) [nearest, least] = [row, away];
    }
    if (nearest === null) return;
    page = Math.floor(rows.indexOf(nearest) / PAGE);
    choose(nearest);
    list();
  }
  let drag = null;
  canvas.onpointerdown = (event) => {
    drag = { x: event.clientX, y: event.clientY, moved: 0 };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!drag) return;
    const right = event.clientX - drag.x, lower = event.clientY - drag.y;
    drag = { x: event.clientX, y: event.clientY, moved: drag.moved + Math.hypot(right, lower) };
    pan(right, lower);
  };
  canvas.onpointerup = (event) => {
    if (drag && drag.moved < 4) pick(event.offsetX, event.offsetY);
    drag = null;
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.4 : 1 / 1.4, event.offsetX, event.offsetY);
  };
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    if (step) pan(...step);
    else if (event.key === "+" || event.key === "-") zoom(event.key === "+" ? 2 : 0.5);
    else return;
    event.preventDefault();
  };
  $("nearer").onclick = () => zoom(2);
  $("farther").onclick = () => zoom(0.5);
  $("whole").onclick = fit;
  addEventListener("resize", redraw);

  function choose(row) {
    chosen = row;
    $("detail").replaceChildren();
    for (const column of [...columns.slice(0, 4), columns.at(-1), ...columns.slice(4, -1)]) {
      if (column.cells[row] === null) continue;
      const pair = add($("detail"), "div");
      add(pair, "dt", column.title);
      add(pair, "dd", text(column, row));
    }
    redraw();
  }

  function list() {
    const body = $("rows").tBodies[0], own = rows.slice(page * PAGE, (page + 1) * PAGE);
    body.replaceChildren();
    for (const row of own) {
      const line = add(body, "tr");
      for (const index of data.shown) {
        add(line, "td", text(columns[index], row)).className = columns[index].texts ? "" : "number";
      }
      line.tabIndex = 0;
      line.classList.toggle("chosen", row === chosen);
      line.onclick = () => {
        for (const other of body.rows) other.classList.toggle("chosen", other === line);
        if (places[row]) [view.x, view.y, view.scale] = [...places[row], Math.max(view.scale, 0.3)];
        choose(row);
        $("panes").scrollIntoView({ block: "nearest" });
      };
      line.onkeydown = (event) => event.key === "Enter" && line.click();
    }
    const unplaced = rows.filter((row) => !places[row]).length;
    const range = own.length ? `${page * PAGE + 1}–${page * PAGE + own.length}` : "0";
    $("count").textContent = `${words.rows}: ${range} / ${rows.length}` + (unplaced ? ` (${words.unplaced}: ${unplaced})` : "");
    $("previous").disabled = page === 0;
    $("next").disabled = (page + 1) * PAGE >= rows.length;
  }
  $("previous").onclick = () => { page--; list(); };
  $("next").onclick = () => { page++; list(); };

  const form = $("search").form;
  const selects = data.filters.map((index) => {
    const select = add(add(form, "label", columns[index].title), "select");
    for (const name of [words.all, ...columns[index].texts, "–"]) add(select, "option", name);
    return [columns[index], select];
  });
  function filter() {
    const wanted = $("search").value.trim().toLowerCase();
    const searched = wanted ? [columns[1], columns.at(-1)] : [];
    const matches = searched.map((column) => column.texts.map((each) => each.toLowerCase().includes(wanted)));
    const set = selects.filter(([, select]) => select.selectedIndex).map(([column, select]) =>
      [column.cells, select.selectedIndex > column.texts.length ? null : select.selectedIndex - 1]);
    rows = order.filter((row) => set.every(([cells, value]) => cells[row] === value)
      && (!wanted || searched.some((column, i) => matches[i][column.cells[row]])));
    page = 0;
    list();
    redraw();
  }
  form.oninput = filter;
  form.onsubmit = (event) => event.preventDefault();

  // Classes and kinds of evidence keep the ranking's order, which means more than the alphabet's.
  function sort(column, title, alphabetical) {
    const sign = sorted === column ? -1 : 1, { cells, texts } = column;
    sorted = sign > 0 ? column : null;
    const compare = alphabetical ? (a, b) => (texts[a] < texts[b] ? -1 : +(texts[a] > texts[b])) : (a, b) => a - b;
    order = [...every].sort((a, b) =>
      cells[a] === null || cells[b] === null ? (cells[a] === null) - (cells[b] === null) : sign * compare(cells[a], cells[b]));
    for (const other of title.parentNode.cells) other.removeAttribute("aria-sort");
    title.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    filter();
  }
  for (const index of data.shown) {
    const title = add($("rows").tHead.rows[0], "th");
    title.className = columns[index].texts ? "" : "number";
    add(title, "button", columns[index].title).onclick = () => sort(columns[index], title, index === 1);
  }
  data.legend.forEach(([name], kind) => {
    const item = add($("legend"), "span");
    add(item, "span", `${looks[kind][1]} `).style.color = looks[kind][0];
    item.append(name);
  });
  list();
  fit();
})();
