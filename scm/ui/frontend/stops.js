// Holds what the server has worded for each stop of the slider, for slider.js to show.

export default function ({ data }) {
  if (window.rippleStops?.json !== data.json) window.rippleStops = { json: data.json, ...JSON.parse(data.json) };
}
