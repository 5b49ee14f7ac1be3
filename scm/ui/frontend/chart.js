// Draws a Plotly figure, reports clicks on its dots, and saves it as a picture without any help from the server.

const NARROWEST = 640;
const EXPORT_WIDTH = 900;
const PRINT_SCALE = 3;
const CLICK_RADIUS = 24;
const OFF_SCREEN_DELAY_MS = 200;

function loadPlotly(url) {
  window.ripplePlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: url });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => { window.ripplePlotly = null; reject(new Error("Plotly could not be loaded.")); };
    document.head.append(script);
  });
  return window.ripplePlotly;
}

function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/\d+/g).map(Number);
  return red + green + blue > 384;
}

function recoloured(value, swaps, isColour = false) {
  if (typeof value === "string") return isColour ? value.replace(/#[0-9a-f]{6}|rgba\(.*?\)/g, (c) => swaps[c] ?? c) : value;
  if (Array.isArray(value)) return value.map((item) => recoloured(item, swaps, isColour));
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, recoloured(item, swaps, /color$|colorscale|shadow/.test(key))]),
  );
}

// Plotly redraws everything when an array is a new object, so parts that are unchanged are handed back as they were.
function reusing(root, parts) {
  const known = root.parts ?? new Map();
  root.parts = new Map();
  return parts.map((part, place) => {
    const key = place + JSON.stringify(part);
    root.parts.set(key, known.get(key) ?? part);
    return root.parts.get(key);
  });
}

// While the slider moves, the time goes to what is on screen. The rest follows at a pause, or when it comes into view.
function schedule(root) {
  clearTimeout(root.timer);
  if (root.inView === false) root.timer = setTimeout(draw, OFF_SCREEN_DELAY_MS, root);
  else draw(root);
}

async function draw(root) {
  const Plotly = await loadPlotly(root.data.script).catch(() => null);
  root.querySelector("nav span").textContent = Plotly ? "Download" : "The chart could not be loaded. Reload the page.";
  if (!Plotly || !root.clientWidth) return;
  const { figure: text, dark } = root.data;
  const [frame, plot] = [root.firstElementChild, root.querySelector(".rp-plot")];
  const width = Math.max(root.clientWidth, NARROWEST);
  const drawn = [text, root.clientWidth, isDark(root)].join();
  if (root.drawn === drawn) return;
  root.drawn = drawn;
  const figure = isDark(root) ? recoloured(JSON.parse(text), dark) : JSON.parse(text);
  // Labels are laid out for a least width. In less room the whole chart shrinks, so that they never collide.
  const scale = root.clientWidth / width;
  plot.style.transform = scale < 1 ? `scale(${scale})` : "";
  plot.style.width = `${width}px`;
  frame.style.height = `${figure.layout.height * scale}px`;
  await Plotly.react(plot, reusing(root, figure.data), { ...figure.layout, width }, { displayModeBar: false, doubleClick: false });
}

// Plotly's own click event is lost when the pointer has not moved since the last redraw.
function dotAt(plot, event) {
  let nearest = null;
  let least = CLICK_RADIUS;
  for (const point of plot.querySelectorAll(".scatterlayer .point")) {
    const box = point.getBoundingClientRect();
    const distance = Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
    if (point.__data__?.data && distance < least) [nearest, least] = [point.__data__.data, distance];
  }
  return nearest;
}

async function savePicture({ script, figure: text, stem }, format) {
  const Plotly = await loadPlotly(script);
  const figure = JSON.parse(text);
  const size = { width: EXPORT_WIDTH, height: figure.layout.height, scale: format === "png" ? PRINT_SCALE : 1 };
  const picture = await fetch(await Plotly.toImage(figure, { format, ...size }));
  const href = URL.createObjectURL(await picture.blob());
  Object.assign(document.createElement("a"), { href, download: `${stem}.${format}` }).click();
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".rp-chart");
  const plot = root.querySelector(".rp-plot");
  if (root.data?.figure !== data.figure) root.classList.remove("rp-stale");
  root.data = data;
  root.showFunded = (names) => {
    root.classList.add("rp-stale");
    for (const point of plot.querySelectorAll(".scatterlayer .point")) {
      if (point.__data__?.data) point.dataset.funded = names.includes(point.__data__.data);
    }
  };
  root.dataset.chart = data.name;
  root.firstElementChild.setAttribute("aria-label", data.title);
  plot.onpointerdown = (event) => {
    const name = data.clickable && event.button === 0 && dotAt(plot, event);
    if (name) setTriggerValue("clicked", name);
  };
  for (const button of root.querySelectorAll("nav button")) {
    const format = button.textContent.toLowerCase();
    button.setAttribute("aria-label", `Download ${data.name.replaceAll("-", " ")} as ${button.textContent}`);
    button.onclick = () => (["png", "svg"].includes(format) ? savePicture(data, format) : setTriggerValue("wanted", format));
  }
  if (!root.observers) {
    const seen = (entries) => {
      root.inView = entries.at(-1).isIntersecting;
      schedule(root);
    };
    root.observers = [new ResizeObserver(() => draw(root)), new IntersectionObserver(seen)];
    for (const observer of root.observers) observer.observe(root);
  }
  schedule(root);
  return () => {
    clearTimeout(root.timer);
    for (const observer of root.observers ?? []) observer.disconnect();
    root.observers = root.drawn = null;
  };
}
