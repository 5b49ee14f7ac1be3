// A range input that reports while it is dragged. Streamlit's own slider reports only on release.

const RESEND_MS = 600;

export default function ({ parentElement, data, setStateValue }) {
  const input = parentElement.querySelector("input");
  const state = (input.state ??= { sent: null, waiting: null, timer: null });
  const show = (text) => {
    parentElement.querySelector("output").textContent = text;
    input.setAttribute("aria-valuetext", text);
  };
  const [low, high] = parentElement.querySelectorAll("p span");
  [low.textContent, high.textContent] = data.ends;
  Object.assign(input, { max: data.top, step: data.step });

  // One value is under way at a time: each new one interrupts the server, which would never get to draw.
  const flush = () => {
    clearTimeout(state.timer);
    state.timer = null;
    if (state.waiting === null) return;
    state.sent = { value: state.waiting, ticket: `${Date.now()}-${Math.random()}` };
    state.waiting = null;
    state.timer = setTimeout(flush, RESEND_MS);
    setStateValue("moved", state.sent);
  };
  input.oninput = () => {
    state.waiting = Number(input.value);
    const [whole, fraction] = input.value.split(".");
    const figure = [whole.replace(/\B(?=(\d{3})+$)/g, "\u202f"), fraction].filter(Boolean).join(".");
    show(data.around.join(figure));
    if (state.timer === null) flush();
  };

  if (state.sent?.ticket === data.ticket) {
    state.sent = null;
    flush();
  }
  if (state.sent === null && state.waiting === null) {
    input.value = data.value;
    show(data.text);
  }
}
