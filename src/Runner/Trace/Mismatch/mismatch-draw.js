// Draws views, the board and the timeline.

const cellSize = () => Math.min(16, 98 / shot.degree_b, Math.max(98 / shot.degree_a, 6));
const viewWidth = () => shot.degree_b * cellSize();
const viewHeight = () => shot.degree_a * cellSize();

// A view's grid, with shaded squares, dots on the squares of a flip, and bands on rows and columns.
function drawView({ shaded = [], style = "mismatch", dots = [], rows = [], columns = [] }) {
  const cell = cellSize(), width = viewWidth(), height = viewHeight();
  const place = qubit => [squares.get(qubit).column * cell, squares.get(qubit).row * cell];
  let grid = "";
  for (let a = 1; a < shot.degree_a; a++) grid += `M0 ${a * cell}h${width}`;
  for (let b = 1; b < shot.degree_b; b++) grid += `M${b * cell} 0v${height}`;
  return [
    svg("rect", { width, height, class: "paper" }),
    rows.map(a => svg("rect", { y: a * cell, width, height: cell, class: "band-a" })),
    columns.map(b => svg("rect", { x: b * cell, width: cell, height, class: "band-b" })),
    svg("path", { d: grid, class: "grid" }),
    shaded.map(qubit => {
      const [x, y] = place(qubit);
      return svg("rect", { x: x + 0.5, y: y + 0.5, width: cell - 1, height: cell - 1, class: style },
        svg("title", {}, `qubit ${qubit}`));
    }),
    dots.map(place).map(([x, y]) => svg("circle", { cx: x + cell / 2, cy: y + cell / 2, r: cell * 0.28, class: "flip" })),
  ];
}

function viewFigure(caption, parts) {
  const [width, height] = [viewWidth() + 2, viewHeight() + 2];
  const picture = svg("svg", { width, height, viewBox: `-1 -1 ${width} ${height}` }, drawView(parts));
  return html("figure", {}, picture, html("figcaption", {}, caption));
}

// The classes stand in the order of a square's corners, with V00 twice, so that every edge joins two columns side by side.
const COLUMNS = ["V00", "V01", "V11", "V10", "V00"];
const COLUMN_WIDTH = 112, COLUMN_STEP = 208, COLUMN_TOP = 80;

function drawBoard(scene, chosen, choose) {
  const shown = neighbourhood(scene, chosen, Math.max(8, shot.degree_a, shot.degree_b));
  const pitch = viewHeight() + 26;
  const height = COLUMN_TOP + pitch * Math.max(1, ...[...shown.values()].map(vertices => vertices.length)) - 10;
  const board = svg("svg", {
    viewBox: `0 0 ${4 * COLUMN_STEP + COLUMN_WIDTH} ${height}`,
    role: "img",
    "aria-label": "The active views and the messages between them",
  });
  const tops = new Map();
  COLUMNS.forEach((c, column) => {
    build(board, {}, drawColumn(scene, column, shown.get(c).length, height));
    shown.get(c).forEach((vertex, row) => {
      const left = column * COLUMN_STEP + (COLUMN_WIDTH - viewWidth()) / 2, top = COLUMN_TOP + row * pitch;
      const style = vertex.name === chosen ? "vertex chosen" : "vertex";
      const node = svg("g", { class: style, transform: `translate(${left} ${top})` }, drawVertex(scene, vertex));
      node.addEventListener("click", () => choose(vertex.name));
      board.append(node);
      tops.set(vertex.name, top);
    });
  });
  const drawn = scene.frame.messages.filter(message => tops.has(message.from) && tops.has(message.to));
  const isOwn = message => message.from === chosen || message.to === chosen;
  return build(board, {}, [
    drawn.filter(message => !isOwn(message)).map(message => drawMessage(message, tops, false)),
    drawn.filter(isOwn).map(message => drawMessage(message, tops, true)),
  ]);
}

function drawColumn(scene, column, shown, height) {
  const c = COLUMNS[column], left = column * COLUMN_STEP, middle = left + COLUMN_WIDTH / 2;
  const all = [...scene.vertices.keys()].filter(name => classOf(name) === c).length;
  const [edges, cargo] = column % 2 ? ["B-edges", "carry columns"] : ["A-edges", "carry rows"];
  return [
    svg("rect", { x: left, width: COLUMN_WIDTH, height, rx: 6, class: scene.frame.class === c ? "column acting" : "column" }),
    label(middle, 20, column === 4 ? "V00 again" : c, "heading"),
    label(middle, 36, isChecking(c) ? "checks" : "stabilizers", "small"),
    label(middle, 51, shown < all ? `${shown} of ${count(all, "view")}` : count(all, "view"), "small"),
    column < 4 && [label(middle + COLUMN_STEP / 2, 20, edges), label(middle + COLUMN_STEP / 2, 36, cargo, "small")],
  ];
}

function drawVertex(scene, vertex) {
  const lines = edge => vertex.sent.filter(message => message.edge === edge).map(message => message.label);
  const dots = vertex.flip?.x ?? vertex.estimate?.qubits;
  return [
    label(viewWidth() / 2, -5, vertex.name),
    drawView({ shaded: vertex.view, style: scene.shaded.style, dots, rows: lines("a"), columns: lines("b") }),
  ];
}

function drawMessage(message, tops, isOwn) {
  const columnOf = vertex => message.edge === "b" && classOf(vertex) === "V00" ? 4 : COLUMNS.indexOf(classOf(vertex));
  const way = Math.sign(columnOf(message.to) - columnOf(message.from));
  const offset = (message.label + 0.5) * viewHeight() / (message.edge === "a" ? shot.degree_a : shot.degree_b);
  const end = (vertex, side) =>
    [columnOf(vertex) * COLUMN_STEP + COLUMN_WIDTH / 2 + side * (viewWidth() / 2 + 1), tops.get(vertex) + offset];
  const [x0, y0] = end(message.from, way), [x1, y1] = end(message.to, -way), middle = (x0 + x1) / 2;
  return svg("g", { class: isOwn ? "message" : "message faint" },
    svg("title", {}, `${message.from} to ${message.to}, ${lineName(message)}: ${payloadOf(message)}`),
    svg("path", { d: `M${x0} ${y0}C${middle} ${y0} ${middle} ${y1} ${x1 - 7 * way} ${y1}`, class: `edge-${message.edge}` }),
    svg("path", { d: `M${x1} ${y1}l${-8 * way} -4v8z`, class: `head-${message.edge}` }),
    isOwn && payloadOf(message).length <= 12
      && label(x0 + 9 * way, y0 - 2, payloadOf(message), "payload", way > 0 ? "start" : "end"));
}

const lineName = message => `${message.edge === "a" ? "row" : "column"} ${message.label}`;

function drawKey(scene) {
  const box = style => svg("rect", { x: 1, y: 1, width: 14, height: 14, class: style });
  const { flips, estimates, messages } = scene.frame;
  return [
    keyEntry(scene.shaded.name, box(scene.shaded.style)),
    flips.length + estimates.length > 0
      && keyEntry(flips.length > 0 ? "flip x" : "estimate ε", svg("circle", { cx: 8, cy: 8, r: 4.5, class: "flip" })),
    messages.some(message => message.edge === "a") && keyEntry("row sent (solid arrow)", box("band-a")),
    messages.some(message => message.edge === "b") && keyEntry("column sent (dashed arrow)", box("band-b")),
  ].filter(Boolean);
}

function drawTimeline(index) {
  const steps = frames.length - 1, top = frames.reduce((most, frame) => Math.max(most, frame.mismatch), 1);
  const x = i => 62 + 298 * i / steps, y = weight => 96 - 86 * weight / top;
  const curve = frames.slice(1)
    .map((frame, i) => i === 0 ? `M${x(1)} ${y(frame.mismatch)}` : `H${x(i + 1)}V${y(frame.mismatch)}`).join("");
  return svg("svg", { viewBox: "0 0 370 118", role: "img", "aria-label": "The weight of the mismatch after each step" },
    svg("rect", { x: 62, y: 6, width: 298, height: 90, class: "grid" }), svg("path", { d: curve, class: "curve" }),
    svg("path", { d: `M${x(index)} 4V98`, class: "now" }),
    label(56, 15, digits(top), "small", "end"), label(56, 99, "0", "small", "end"), label(56, 56, "|Z|", "", "end"),
    label(x(0), 112, "0", "small"), label(211, 112, "step"), label(x(steps), 112, "end", "small"));
}
