// A participant's table: a column for each supplier's state, and a box for each of its own states, shaded by value.

const STEPS = { ArrowDown: 1, Enter: 1, ArrowUp: -1 };

function cell(row, tag, text, scope) {
  return Object.assign(row.appendChild(document.createElement(tag)), { textContent: text, scope });
}

function build(root, { suppliers, states, conditions }) {
  const table = document.createElement("table");
  const [head, body] = [table.createTHead().insertRow(), table.createTBody()];
  for (const name of suppliers) cell(head, "th", `If ${name} is`, "col");
  for (const state of states) cell(head, "th", `${state} (%)`, "col").style.textAlign = "right";
  root.boxes = conditions.map((given, down) => {
    const row = body.insertRow();
    for (const state of given) cell(row, "th", state, "row");
    return states.map((state, across) => {
      const box = Object.assign(document.createElement("input"), { down, across, autocomplete: "off" });
      box.setAttribute("aria-label", `Row ${down + 1}, ${state}`);
      row.insertCell().append(box);
      box.parentElement.className = across ? "" : "rp-first";
      return box;
    });
  });
  root.replaceChildren(table);
}

export default function ({ parentElement, data, setStateValue }) {
  const root = parentElement.querySelector(".rp-grid");
  const shape = JSON.stringify([data.name, data.suppliers, data.states, data.conditions]);
  if (root.shape !== shape) {
    Object.assign(root, { shape, sent: [] });
    build(root, data);
  }
  // An entry is sent again with each later one until the server has it, so that quick typing loses none.
  root.sent = root.sent.filter((entry) => entry.ticket > data.ticket);
  const waiting = new Set(root.sent.flatMap((entry) => entry.cells.map(([down, across]) => root.boxes[down][across])));
  data.rows.forEach((texts, down) => texts.forEach((text, across) => {
    const box = root.boxes[down][across];
    box.parentElement.style.setProperty("--share", parseFloat(text) / 100);
    if (waiting.has(box) || box.isBeingTyped || box.value === text) return;
    box.value = text;
    if (box === document.activeElement) box.select();
  }));

  const send = (cells) => {
    root.ticket = Math.max(root.ticket ?? 0, data.ticket) + 1;
    root.sent.push({ ticket: root.ticket, name: data.name, cells });
    setStateValue("typed", root.sent);
  };
  root.oninput = ({ target }) => (target.isBeingTyped = true);
  root.onchange = ({ target }) => {
    target.isBeingTyped = false;
    send([[target.down, target.across, target.value]]);
  };
  root.onkeydown = (event) => {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    const next = root.boxes[event.target.down + STEPS[event.key]]?.[event.target.across];
    if (next) next.focus();
    else event.target.blur();
    next?.select();
  };
  root.onpaste = (event) => {
    const lines = event.clipboardData.getData("text").trimEnd().split(/\r?\n/).map((line) => line.split("\t"));
    if (lines.flat().length < 2) return;
    event.preventDefault();
    const { down, across } = event.target;
    const cells = lines.flatMap((texts, r) => texts.map((text, c) => [down + r, across + c, text]));
    send(cells.filter(([r, c]) => root.boxes[r]?.[c]));
  };
}
