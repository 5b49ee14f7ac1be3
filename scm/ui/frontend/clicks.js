// Shows the server's ready-made answer to a click in the network, until the server has drawn the whole page.

export default function ({ data }) {
  // Streamlit leaves alone a text that it has sent before, so whatever was swapped is put back.
  for (const element of document.querySelectorAll("[data-follows]")) {
    if (element.beforeClick !== undefined) element.textContent = element.beforeClick;
    delete element.beforeClick;
  }
  delete document.body.dataset.clicked;
  let answers = JSON.parse(data.json);
  window.rippleClicked = (name) => {
    const texts = Object.hasOwn(answers, name) ? answers[name] : null;
    // They follow from the page as it is, so they serve for one click only.
    answers = {};
    if (!texts) return;
    document.body.dataset.clicked = "";
    for (const element of document.querySelectorAll("[data-follows]")) {
      if (!(element.dataset.follows in texts)) continue;
      element.beforeClick = element.textContent;
      element.textContent = texts[element.dataset.follows];
    }
  };
  return () => {
    delete window.rippleClicked;
    delete document.body.dataset.clicked;
  };
}
