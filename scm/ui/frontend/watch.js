// Asks the server now and then whether another tab has saved the model. It asks only at rest, to keep out of the user's way.
// A page also looks at rest until the server has got round to a click. The mark lets the server drop the request then.
const TICK_MS = 500;
const TICKS_AT_REST = 3;

export default function ({ data, setTriggerValue }) {
  let rested = 0;
  const stir = () => (rested = 0);
  const listening = new AbortController();
  for (const kind of ["pointerdown", "pointerup", "keydown", "input", "paste"]) {
    document.addEventListener(kind, stir, { capture: true, signal: listening.signal });
  }
  const timer = setInterval(() => {
    const state = document.querySelector("[data-testid=stApp]")?.dataset.testScriptState;
    rested = state === "notRunning" ? rested + 1 : 0;
    if (rested >= TICKS_AT_REST && !document.hidden) {
      stir();
      setTriggerValue("asked", data.mark);
    }
  }, TICK_MS);
  return () => {
    clearInterval(timer);
    listening.abort();
  };
}
