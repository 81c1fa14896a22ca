// What both pages of a trace share. Text enters a page only as text nodes, never as markup.

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const SVG = "http://www.w3.org/2000/svg";
const html = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => build(document.createElementNS(SVG, tag), attributes, children);
const label = (x, y, text, style = "", anchor = "middle") => svg("text", { x, y, class: style, "text-anchor": anchor }, text);

const byId = id => document.getElementById(id);
const fill = (id, ...children) => byId(id).replaceChildren(...children.flat(Infinity).filter(Boolean));
const digits = number => number.toLocaleString("en");
const count = (number, one, many = one + "s") => `${digits(number)} ${number === 1 ? one : many}`;

// An entry of the key above the board.
const keyEntry = (text, ...shapes) => html("span", {}, svg("svg", { width: 16, height: 16 }, shapes), text);

function table(heads, rows) {
  const line = (tag, cells) => html("tr", {}, cells.map(cell => html(tag, {}, cell)));
  return html("table", {}, line("th", heads), rows.map(cells => line("td", cells)));
}

function append(map, key, value) {
  if (!map.has(key)) map.set(key, []);
  map.get(key).push(value);
}

const readEvents = () => byId("events").textContent.trim().split("\n").map(line => JSON.parse(line));

// Wires the buttons, the slider, the arrow keys and the address to a page of `length` frames, and draws the first.
// `jumps` has, by the id of each further button, a function from the current frame to the button's, or to -1 for none.
// Returns the function that goes to a frame.
function navigate(length, draw, jumps) {
  let current = 0;
  const last = length - 1;
  const targets = {
    first: index => index > 0 ? 0 : -1,
    previous: index => index - 1,
    next: index => index < last ? index + 1 : -1,
    last: index => index < last ? last : -1,
    ...jumps,
  };
  function show(index) {
    current = Math.max(0, Math.min(last, index));
    draw(current);
    byId("position").value = current;
    for (const [id, target] of Object.entries(targets)) byId(id).disabled = target(current) < 0;
  }

  for (const [id, target] of Object.entries(targets)) byId(id).onclick = () => show(target(current));
  byId("position").max = last;
  byId("position").oninput = event => show(Number(event.target.value));
  document.addEventListener("keydown", event => {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (way && !event.altKey && !event.metaKey && !event.target.matches("input, select")) show(current + way);
  });

  // An address that ends in #7 opens at frame 7.
  const showAddressed = () => show(parseInt(location.hash.slice(1), 10) || 0);
  window.addEventListener("hashchange", showAddressed);
  showAddressed();
  return show;
}
