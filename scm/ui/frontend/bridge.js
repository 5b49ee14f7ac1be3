// Keeps the address in step with the page, tells the slider that a run has ended, and saves the files that the server hands over.

export default function ({ data, setTriggerValue }) {
  // Replaced, not pushed: a drag of the slider must not fill the browser's history.
  if (location.search !== `?${data.query}`) history.replaceState(history.state, "", `?${data.query}`);

  window.rippleServed?.(data.ticket);

  // A long import screen leaves the page scrolled past the new model's answer.
  if ((window.rippleCreated ?? data.created) !== data.created) document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
  window.rippleCreated = data.created;

  window.rippleSaved ??= new Set();
  for (const { ticket, name, content } of data.files) {
    if (window.rippleSaved.has(ticket)) continue;
    window.rippleSaved.add(ticket);
    const href = URL.createObjectURL(new Blob([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))]));
    Object.assign(document.createElement("a"), { href, download: name }).click();
  }
  if (data.files.length) setTriggerValue("saved", data.files.map((file) => file.ticket));

  // The server stops watching for news when the connection drops, and only a run makes it start again.
  const app = document.querySelector("[data-testid=stApp]");
  window.rippleConnection?.disconnect();
  window.rippleConnection = new MutationObserver(() => {
    if (data.watching && app.dataset.testConnectionState === "CONNECTED") setTriggerValue("reconnected", true);
  });
  window.rippleConnection.observe(app, { attributeFilter: ["data-test-connection-state"] });
}
