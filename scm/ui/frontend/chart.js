// Draws a Plotly figure, and saves it as a picture without any help from the server.

const EXPORT_WIDTH = 900;
const PRINT_SCALE = 3;
const TALLEST_NETWORK = 720;
const BOXES_WITHOUT_ZOOM = 30;
const OFF_SCREEN_DELAY_MS = 200;
// A chart that only peeks over the edge of the screen counts as off it.
const LEAST_IN_VIEW = 0.3;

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
  root.querySelector(".rp-save span").textContent = Plotly ? "Download" : "The chart could not be loaded. Reload the page.";
  if (!Plotly || !root.clientWidth) return;
  const { figure: text, dark, guide, leastWidth } = root.data;
  const [frame, plot] = [root.querySelector(".rp-frame"), root.querySelector(".rp-plot")];
  const drawn = [text, JSON.stringify(guide?.layout), root.clientWidth, isDark(root)].join();
  if (root.drawn !== drawn) {
    root.drawn = drawn;
    const sent = JSON.parse(text);
    Object.assign(sent.layout, guide?.layout);
    sent.data.push(...structuredClone(guide?.traces ?? []));
    const { data, layout } = isDark(root) ? recoloured(sent, dark) : sent;
    root.fit = Math.min(1, root.clientWidth / leastWidth, guide ? TALLEST_NETWORK / layout.height : 1);
    const zoomable = Boolean(guide) && (root.fit < 1 || guide.boxes.length > BOXES_WITHOUT_ZOOM);
    root.querySelector(".rp-zoom").hidden = !zoomable;
    if (!zoomable || guide.boxes.length !== root.guide?.boxes.length) root.zoom = 1;
    const width = root.clientWidth / root.fit;
    plot.style.width = `${width}px`;
    frame.style.height = `${layout.height * root.fit}px`;
    applyScale(root);
    root.plotted = Plotly.react(plot, reusing(root, data), { ...layout, width }, { displayModeBar: false, doubleClick: false });
  }
  await root.plotted;
  if (guide && root.drawn === drawn) dressNetwork(root, guide);
}

async function savePicture({ script, figure: text, stem, saved, leastWidth }, format) {
  const Plotly = await loadPlotly(script);
  const figure = JSON.parse(text);
  Object.assign(figure.layout, structuredClone(saved));
  const size = { width: Math.max(EXPORT_WIDTH, leastWidth), height: figure.layout.height, scale: format === "png" ? PRINT_SCALE : 1 };
  const picture = await fetch(await Plotly.toImage(figure, { format, ...size }));
  const href = URL.createObjectURL(await picture.blob());
  Object.assign(document.createElement("a"), { href, download: `${stem}.${format}` }).click();
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".rp-chart");
  if (root.data?.sent !== data.sent) root.funded = null;
  root.data = data;
  root.dataset.chart = data.name;
  root.querySelector(".rp-frame").setAttribute("aria-label", data.title);
  root.querySelector(".rp-keys").hidden = !data.guide;
  if (data.guide) listenToNetwork(root, (name) => setTriggerValue("clicked", name));
  for (const button of root.querySelectorAll(".rp-save button")) {
    const format = button.textContent.toLowerCase();
    button.setAttribute("aria-label", `Download ${data.name.replaceAll("-", " ")} as ${button.textContent}`);
    button.onclick = () => (["png", "svg"].includes(format) ? savePicture(data, format) : setTriggerValue("wanted", format));
  }
  if (!root.observers) {
    const seen = (entries) => {
      root.inView = entries.at(-1).intersectionRatio >= LEAST_IN_VIEW;
      schedule(root);
    };
    root.observers = [new ResizeObserver(() => draw(root)), new IntersectionObserver(seen, { threshold: LEAST_IN_VIEW })];
    for (const observer of root.observers) observer.observe(root);
    if (data.guide) root.observers.push(whenSliderRests(() => {
      root.funded = null;
      draw(root);
    }));
  }
  schedule(root);
  return () => {
    clearTimeout(root.timer);
    for (const observer of root.observers ?? []) observer.disconnect();
    root.observers = root.drawn = null;
  };
}
