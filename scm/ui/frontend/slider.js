// A range input that shows the server's ready-made answer for each stop, and asks for the rest at a pause.
// Without such answers it reports while it is dragged. Streamlit's own slider reports only on release.

const PAUSE_MS = 200;
const RESEND_MS = 600;

function label(root, text) {
  root.querySelector("output").textContent = text;
  root.querySelector("input").setAttribute("aria-valuetext", text);
}

// A stand-in for the curve's own marker, which only a redraw could move.
function placeMarker(budget, height, text) {
  const plot = document.querySelector("[data-chart=risk-and-budget] .rp-plot");
  const { xaxis, yaxis } = plot?._fullLayout ?? {};
  if (!xaxis) return;
  let marker = plot.querySelector(".rp-marker");
  if (!marker) {
    marker = plot.appendChild(Object.assign(document.createElement("div"), { className: "rp-marker" }));
    marker.append(document.createElement("span"), document.createElement("i"));
  }
  const across = xaxis.l2p(budget);
  marker.style.cssText = `left:${xaxis._offset + across}px;top:${yaxis._offset}px;height:${yaxis._length}px`;
  marker.classList.toggle("rp-leftward", across > 0.75 * xaxis._length);
  marker.firstChild.textContent = text;
  marker.lastChild.style.top = `${yaxis.l2p(height)}px`;
}

function showStop(state) {
  const { places, words, texts, heights, funded, labels } = window.rippleStops;
  // A search in the background can change the stops during a drag.
  const own = labels[state.stop] === state.label ? words[state.stop] : null;
  document.body.dataset.slider = own?.length ? "ahead" : "waiting";
  if (!own?.length) return;
  for (const element of document.querySelectorAll("[data-follows]")) {
    const text = texts[own[places.indexOf(element.dataset.follows)]];
    element.served ??= element.textContent;
    if (text !== undefined && text !== element.textContent) element.textContent = text;
  }
  placeMarker(state.budget, heights[state.stop], state.label);
  const within = ([start, end]) => start <= state.stop && state.stop < end;
  const names = Object.keys(funded).filter((name) => funded[name].some(within));
  document.querySelector("[data-chart=network]")?.showFunded?.(names);
  state.observer.takeRecords();
}

// Streamlit leaves alone a text that it has sent before, so whatever was swapped is put back.
function handBack(state) {
  state.observer.disconnect();
  delete document.body.dataset.slider;
  for (const element of document.querySelectorAll("[data-follows]")) {
    if (element.served !== undefined) element.textContent = element.served;
    delete element.served;
  }
}

export default function ({ parentElement, data, setStateValue }) {
  const root = parentElement.querySelector(".rp-slider");
  const input = root.querySelector("input");
  const state = (input.state ??= { ticket: null, unsent: false, timer: null });
  const instant = () => Boolean(window.rippleStops?.words);
  // An answer for an earlier budget can arrive after the slider has moved on. It is covered before it is painted.
  state.observer ??= new MutationObserver(() => (input.isConnected && instant() ? showStop(state) : handBack(state)));
  const [low, high] = root.querySelectorAll("p span");
  [low.textContent, high.textContent] = data.ends;
  Object.assign(input, { max: data.top, step: data.step });

  const send = () => {
    clearTimeout(state.timer);
    state.timer = null;
    if (!state.unsent) return;
    Object.assign(state, { unsent: false, ticket: `${Date.now()}-${Math.random()}` });
    if (!instant()) state.timer = setTimeout(send, RESEND_MS);
    setStateValue("moved", { value: state.budget, ticket: state.ticket });
  };
  input.oninput = () => {
    const budget = Number(input.value);
    Object.assign(state, { budget, stop: Math.round(budget / data.step), unsent: true });
    state.label = window.rippleStops?.labels[state.stop] ?? input.value;
    label(root, state.label);
    if (instant()) {
      showStop(state);
      state.observer.observe(document.body, { childList: true, subtree: true });
      clearTimeout(state.timer);
      state.timer = setTimeout(send, PAUSE_MS);
    } else if (state.timer === null) {
      // One value is under way at a time: each new one interrupts the server, which would never get to draw.
      send();
    }
  };
  // Whatever is pressed next must act on the budget that is shown.
  input.onblur = send;
  // The bridge comes last on the page, so by its call the whole answer has arrived.
  window.rippleServed = (ticket) => {
    if (!input.isConnected || (!state.unsent && ticket === state.ticket)) handBack(state);
  };

  if (state.ticket === data.ticket && !instant()) send();
  if (!state.unsent && (state.ticket === null || state.ticket === data.ticket)) {
    input.value = data.value;
    label(root, data.text);
  }
}
