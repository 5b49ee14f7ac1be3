// Zooms and pans a drawn chart by scaling it, so that labels grow with their boxes. The plain wheel stays the page's.

const ZOOM_STEP = 1.4;
const LARGEST_SCALE = 2.5;
const WHEEL_PIXELS_PER_STEP = 100;

// `root.fit` is the scale at which the whole chart shows. The point (x, y) of the frame stays where it is.
function zoomTo(root, wanted, x, y) {
  const frame = root.querySelector(".rp-frame");
  const [before, zoom] = [root.zoom ?? 1, Math.min(Math.max(wanted, 1), LARGEST_SCALE / root.fit)];
  [x, y] = [x ?? frame.clientWidth / 2, y ?? frame.clientHeight / 2];
  const [left, top] = [((frame.scrollLeft + x) * zoom) / before - x, ((frame.scrollTop + y) * zoom) / before - y];
  root.zoom = zoom;
  applyScale(root);
  frame.scrollTo(left, top);
}

function applyScale(root) {
  const scale = root.fit * (root.zoom ?? 1);
  const [sheet, plot] = [root.querySelector(".rp-sheet"), root.querySelector(".rp-plot")];
  plot.style.transform = scale === 1 ? "" : `scale(${scale})`;
  sheet.style.width = sheet.style.height = `${100 * (root.zoom ?? 1)}%`;
  root.classList.toggle("rp-zoomed", root.zoom > 1);
}

function followDrag(root, down, released) {
  const frame = root.querySelector(".rp-frame");
  const [left, top] = [frame.scrollLeft + down.clientX, frame.scrollTop + down.clientY];
  const drag = new AbortController();
  const listen = (type, act) => window.addEventListener(type, act, { signal: drag.signal, capture: true });
  listen("pointermove", (move) => frame.scrollTo(left - move.clientX, top - move.clientY));
  listen("pointercancel", () => drag.abort());
  listen("pointerup", (up) => {
    drag.abort();
    released(up);
  });
}

function listenToZoom(root) {
  const frame = root.querySelector(".rp-frame");
  const [closer, further, whole] = root.querySelectorAll(".rp-zoom button");
  closer.onclick = () => zoomTo(root, (root.zoom ?? 1) * ZOOM_STEP);
  further.onclick = () => zoomTo(root, (root.zoom ?? 1) / ZOOM_STEP);
  whole.onclick = () => zoomTo(root, 1);
  frame.onwheel = (event) => {
    if (!(event.ctrlKey || event.metaKey) || root.querySelector(".rp-zoom").hidden) return;
    event.preventDefault();
    const { x, y } = frame.getBoundingClientRect();
    zoomTo(root, (root.zoom ?? 1) * ZOOM_STEP ** (-event.deltaY / WHEEL_PIXELS_PER_STEP), event.clientX - x, event.clientY - y);
  };
}
