// What the network adds to a chart: lighting up, the keyboard, and marks that need no redraw.
// It is joined to chart.js and zoom.js. All words and sets come from the server, in the chart's guide.

const DRAG_PIXELS = 5;
const KEY_STEPS = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

// Every drawn thing, with the boxes that it belongs to: its own, or a link's customer and sources.
function drawnParts(root) {
  return [...root.querySelectorAll(".cartesianlayer .trace")].flatMap((trace) => {
    const { meta, marker } = trace.__data__[0].trace;
    if (!meta) return [];
    return [".js-line", ".point", ".textpoint"].flatMap((kind) =>
      [...trace.querySelectorAll(kind)].map((element, place) => {
        const index = element.__data__?.i ?? place;
        return { element, ends: meta[index], isMeasure: kind === ".point" && marker.symbol?.[index] === "pentagon" };
      }),
    );
  });
}

function boxElements(root) {
  return [...root.querySelectorAll(".barlayer .point")];
}

// Plotly's own click event is lost when the pointer has not moved since the last redraw.
function boxAt(root, { clientX: x, clientY: y }) {
  return boxElements(root).findIndex((element) => {
    const box = element.firstElementChild.getBoundingClientRect();
    return box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
  });
}

function lightUp(root) {
  if (!root.guide) return;
  const { boxes, hazards } = root.guide;
  const chosen = [root.pointed, root.focused].find((index) => boxes[index]);
  const hits = hazards[root.querySelector("select").selectedIndex - 1]?.hits;
  let isLit = () => true;
  if (chosen !== undefined) {
    const sides = [boxes[chosen].upstream, [...boxes.keys()].filter((index) => boxes[index].upstream.includes(chosen))];
    isLit = ([own, ...sources]) =>
      sides.some((side) => side.includes(own) && (!sources.length || sources.some((source) => side.includes(source))));
  } else if (hits) isLit = (ends) => ends.length === 1 && hits.includes(ends[0]);
  const asked = chosen ?? boxes.findIndex((box) => box.selected);
  for (const { element, ends } of drawnParts(root)) {
    element.classList.toggle("rp-unlit", !isLit(ends));
    element.classList.toggle("rp-asked", ends[0] === asked);
  }
  boxElements(root).forEach((element, index) => element.classList.toggle("rp-focused", index === root.focused));
}

function showFunded(root, names) {
  root.funded = new Set(names);
  markFunded(root);
}

// The slider marks the body while it is ahead of the server. Its last showFunded can come after the last figure.
function whenSliderRests(act) {
  const observer = new MutationObserver(() => document.body.dataset.slider || act());
  observer.observe(document.body, { attributeFilter: ["data-slider"] });
  return observer;
}

function markFunded(root) {
  root.classList.toggle("rp-stale", Boolean(root.funded));
  if (!root.guide || !root.funded) return;
  const { boxes } = root.guide;
  // Plotly reuses elements, so what was a measure may now be another sign.
  for (const element of root.querySelectorAll("[data-funded]")) delete element.dataset.funded;
  const mark = (element, names) => (element.dataset.funded = names.some((name) => root.funded.has(name)));
  boxElements(root).forEach((element, index) => mark(element, boxes[index].participants));
  for (const { element, ends, isMeasure } of drawnParts(root)) if (isMeasure) mark(element, boxes[ends[0]].measures);
}

// Elements are kept where they can be, so that a redraw does not take the keyboard's focus away.
function keepChildren(parent, count, tag) {
  while (parent.children.length > count) parent.lastElementChild.remove();
  while (parent.children.length < count) parent.append(document.createElement(tag));
  return [...parent.children];
}

// After each redraw. `root.guide` is always that of the figure on screen.
function dressNetwork(root, guide) {
  root.guide = guide;
  const elements = boxElements(root);
  const keys = keepChildren(root.querySelector(".rp-keys"), guide.boxes.length, "button");
  const stop = Math.max(0, keys.findIndex((key) => key.getAttribute("tabindex") === "0"));
  guide.boxes.forEach((box, index) => {
    elements[index].dataset.name = box.name ?? "";
    elements[index].classList.toggle("rp-selected", box.selected);
    keys[index].setAttribute("aria-label", box.spoken);
    keys[index].setAttribute("aria-current", box.selected);
    keys[index].tabIndex = index === stop ? 0 : -1;
  });
  root.querySelector(".rp-hint").hidden = !guide.traces.length;
  const chooser = root.querySelector("select");
  chooser.hidden = !guide.hazards.length;
  const options = keepChildren(chooser, guide.hazards.length + 1, "option");
  guide.hazards.forEach((hazard, index) => (options[index + 1].textContent = hazard.name));
  markFunded(root);
  lightUp(root);
}

function listenToNetwork(root, report) {
  const [frame, keys] = [root.querySelector(".rp-frame"), root.querySelector(".rp-keys")];
  const nameOf = (index) => root.data.clickable && root.guide?.boxes[index]?.name;
  const click = (index) => {
    if (!nameOf(index)) return;
    frame.classList.add("rp-just-clicked");
    window.rippleClicked?.(nameOf(index));
    // The answer is painted first, since sending the click makes Streamlit go over the whole page.
    const name = nameOf(index);
    requestAnimationFrame(() => setTimeout(report, 0, name));
  };
  const point = (index) => {
    if (index === root.pointed) return;
    root.pointed = index;
    frame.classList.remove("rp-just-clicked");
    frame.classList.toggle("rp-clickable", Boolean(nameOf(index)));
    lightUp(root);
  };
  frame.onpointermove = (event) => point(boxAt(root, event));
  frame.onpointerleave = () => point(-1);
  frame.onpointerdown = (down) => {
    if (down.button !== 0) return;
    const index = boxAt(root, down);
    point(index);
    followDrag(root, down, (up) => Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) < DRAG_PIXELS && click(index));
  };
  const placeOf = (key) => [...keys.children].indexOf(key);
  const focus = (index) => {
    [root.focused, root.pointed] = [index, -1];
    lightUp(root);
  };
  keys.onclick = (event) => click(placeOf(event.target));
  keys.onkeydown = (event) => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    const next = [...keys.children].at((placeOf(event.target) + KEY_STEPS[event.key]) % keys.children.length);
    [event.target.tabIndex, next.tabIndex] = [-1, 0];
    next.focus({ preventScroll: true });
  };
  if (!root.showFunded) {
    keys.addEventListener("focusin", (event) => {
      focus(placeOf(event.target));
      boxElements(root)[root.focused].scrollIntoView({ block: "nearest", inline: "nearest" });
    });
    keys.addEventListener("focusout", () => focus(-1));
  }
  root.querySelector("select").onchange = () => lightUp(root);
  root.showFunded = (names) => showFunded(root, names);
  listenToZoom(root);
}
