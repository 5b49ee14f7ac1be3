// The slider for the length of a stop. The server words the answer for each position, so the sentence needs no round trip.

const PAUSE_MS = 200;

export default function ({ parentElement, data, setTriggerValue }) {
  const input = parentElement.querySelector("input");
  const show = () => {
    const [label, sentence] = data.answers[input.value];
    parentElement.querySelector("output").textContent = label;
    input.setAttribute("aria-valuetext", label);
    const headline = document.querySelector(".st-key-headline .rp-lead");
    if (headline && headline.textContent !== sentence) headline.textContent = sentence;
  };
  const send = () => {
    clearTimeout(input.timer);
    if (input.unsent) setTriggerValue("days", data.days[input.value]);
    input.unsent = false;
  };
  input.max = data.days.length - 1;
  // While the slider is ahead of the server, it keeps its own position.
  if (input.wanted === data.value || input.stop !== data.name) input.wanted = undefined;
  input.stop = data.name;
  input.value = data.days.indexOf(input.wanted ?? data.value);
  show();
  input.oninput = () => {
    Object.assign(input, { wanted: data.days[input.value], unsent: true });
    show();
    clearTimeout(input.timer);
    input.timer = setTimeout(send, PAUSE_MS);
  };
  input.onblur = send;
}
