// Draws the board, on which the vertices stand in a circle, and the two charts of a decode's rounds.

const BOARD = 640, RADIUS = 268, MOST_VERTICES = 480, MOST_FAINT_MESSAGES = 4000;

// Each vertex's angle. A gap parts one phase from the next.
function anglesOf(vertices) {
  const phases = new Set(vertices.map(vertex => vertex.phase)).size;
  const gap = phases > 8 ? 0.7 : Math.max(1, vertices.length / 40), angles = new Map();
  let place = 0;
  vertices.forEach((vertex, i) => {
    place += i > 0 && vertex.phase !== vertices[i - 1].phase ? 1 + gap : 1;
    angles.set(vertex.name, 2 * Math.PI * place / (vertices.length + phases * gap));
  });
  return angles;
}

const onCircle = (angle, radius) => [BOARD / 2 + radius * Math.sin(angle), BOARD / 2 - radius * Math.cos(angle)];

// A curve between two vertices, which bends towards the centre.
function chord(from, to) {
  const [x0, y0] = onCircle(from, RADIUS), [x1, y1] = onCircle(to, RADIUS);
  const bend = (one, other) => (one + other + 2 * BOARD) / 6;
  return `M${x0} ${y0}Q${bend(x0, x1)} ${bend(y0, y1)} ${x1} ${y1}`;
}

function drawMessages(frame, angles, chosen) {
  const paths = { faint: [], sent: [], received: [] };
  for (const send of frame.sends.filter(send => angles.has(send.from))) {
    for (const to of send.to.filter(to => angles.has(to))) {
      const style = send.from === chosen ? "sent" : to === chosen ? "received" : "faint";
      if (style !== "faint" || paths.faint.length < MOST_FAINT_MESSAGES)
        paths[style].push(svg("path", { d: chord(angles.get(send.from), angles.get(to)), class: `message ${style}` }));
    }
  }
  return Object.values(paths);
}

function drawPhaseNames(frame, vertices, angles) {
  const ofPhase = new Map();
  for (const vertex of vertices) append(ofPhase, vertex.phase, angles.get(vertex.name));
  return [...ofPhase].filter(([phase]) => ofPhase.size <= 48 || phase === frame.phase).map(([phase, own]) => {
    const [x, y] = onCircle((own[0] + own[own.length - 1]) / 2, RADIUS + 30);
    return label(x, y + 5, phaseName(frame.decode, phase), phase === frame.phase ? "heading" : "small");
  });
}

function drawBoard(frame, chosen, choose) {
  const vertices = shownVertices(frame, chosen, MOST_VERTICES), angles = anglesOf(vertices);
  if (vertices.length === 0) return null;
  const size = Math.max(2, Math.min(9, 2.4 * RADIUS / vertices.length));
  const [stands, senders] = [marked(frame), new Set(frame.sends.map(send => send.from))];
  const drawVertex = ({ name }) => {
    const [cx, cy] = onCircle(angles.get(name), RADIUS);
    const styles = ["vertex", stands.has(name) && (frame.unmet ? "unsatisfied" : "fired"), senders.has(name) && "sender",
      name === chosen && "chosen"].filter(Boolean);
    const r = stands.has(name) || name === chosen ? size + 2 : size;
    const node = svg("circle", { cx, cy, r, class: styles.join(" ") }, svg("title", {}, name));
    node.addEventListener("click", () => choose(name));
    return node;
  };
  const note = vertices.length < frame.decode.vertices && `${vertices.length} of ${digits(frame.decode.vertices)} vertices`;
  return svg("svg", { viewBox: `0 0 ${BOARD} ${BOARD}`, role: "img", "aria-label": "The vertices and their messages" },
    drawMessages(frame, angles, chosen), vertices.map(drawVertex), drawPhaseNames(frame, vertices, angles),
    note && label(0, 14, note, "small", "start"));
}

function drawKey(frame) {
  if (frame.decode.named.size === 0) return [];
  const dot = style => svg("circle", { cx: 8, cy: 8, r: 6, class: `vertex ${style}` });
  const line = style => svg("path", { d: "M0 8H16", class: `message ${style}` });
  return [
    frame.unmet ? keyEntry("unsatisfied", dot("unsatisfied")) : keyEntry("local syndrome not zero", dot("fired")),
    frame.sends.length > 0 && [
      keyEntry("sends", dot("sender")), keyEntry("message", line("faint")),
      keyEntry("from the chosen vertex", line("sent")), keyEntry("to it", line("received")),
    ],
  ];
}

// Both charts have the rounds across, with every other leg shaded, and go to a round that is clicked.
function roundChart(frame, { width, left, height, title }, go, content) {
  const { rounds, legs } = frame.decode, right = width - 6, bottom = height - 22;
  const x = round => left + (right - left) * (round - 1) / rounds.length;
  const band = leg => ({ x: x(leg.first_round), y: 6, width: x(leg.last_round + 1) - x(leg.first_round), height: bottom - 6 });
  const chart = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title, class: "rounds" },
    legs.filter(leg => leg.index % 2 === 0).map(leg => svg("rect", { ...band(leg), class: "leg" })),
    svg("rect", { x: left, y: 6, width: right - left, height: bottom - 6, class: "grid" }),
    content(x, bottom),
    frame.round > 0 && svg("path", { d: `M${x(frame.round + 0.5)} 3V${bottom + 3}`, class: "now" }),
    label(left, height - 6, "1", "small", "start"), label(right, height - 6, digits(rounds.length), "small", "end"),
    label((left + right) / 2, height - 6, legs.length > 1 ? "round; every other leg is shaded" : "round", "small"));
  chart.addEventListener("click", event => {
    const box = chart.getBoundingClientRect(), at = (event.clientX - box.left) * width / box.width;
    const round = rounds[Math.floor((at - left) / (right - left) * rounds.length)];
    if (round) go(round.frame);
  });
  return chart;
}

function drawTimeline(frame, go) {
  const rounds = frame.decode.rounds.filter(Boolean);
  if (rounds.length === 0) return null;
  const [title, value] = hasLegs(frame.decode)
    ? ["unsatisfied", round => round.unmet?.length ?? 0] : ["messages", round => round.messages];
  const top = rounds.reduce((most, round) => Math.max(most, value(round)), 1);
  return roundChart(frame, { width: 370, left: 76, height: 124, title }, go, (x, bottom) => {
    const y = amount => bottom - (bottom - 12) * amount / top;
    const steps = rounds.map((round, i) => `${i === 0 ? `M${x(round.number)} ` : "V"}${y(value(round))}H${x(round.number + 1)}`);
    return [
      svg("path", { d: steps.join(""), class: "curve" }),
      frame.decode.legs.filter(leg => leg.solved).map(leg =>
        svg("circle", { cx: x(leg.last_round + 0.5), cy: bottom, r: 3.5, class: "solved" }, svg("title", {}, "a solution"))),
      label(70, 17, digits(top), "small", "end"), label(70, bottom + 3, "0", "small", "end"),
      label(70, 60, title, "small", "end"),
    ];
  });
}

// A row for each troubled vertex, with a mark in each round that left it unsatisfied.
function drawHistory(frame, rows, go) {
  const pitch = 15, title = "The rounds in which each vertex was unsatisfied";
  return roundChart(frame, { width: 1300, left: 76, height: rows.length * pitch + 32, title }, go, x =>
    rows.map(([name, rounds], row) => {
      const top = 9 + row * pitch;
      const cells = rounds.map(round => `M${x(round)} ${top}H${x(round + 1)}v${pitch - 3}H${x(round)}z`);
      return [label(70, top + 10, name, "small", "end"), svg("path", { d: cells.join(""), class: "unsatisfied" })];
    }));
}
