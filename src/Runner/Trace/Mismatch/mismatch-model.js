// Turns the events into frames: the error, one for each step, and the result.

const CLASSES = ["V00", "V01", "V10", "V11"];
const squares = new Map();
const frames = [];
let shot, result;

function addFrame(fields) {
  frames.push({ estimates: [], flips: [], messages: [], stuck: [], ...fields });
}

function readFrames() {
  const stuck = [];
  for (const event of readEvents()) {
    const frame = frames[frames.length - 1];
    switch (event.event) {
      case "shot": shot = event; addFrame({ kind: "error", mismatch: 0 }); break;
      case "square": squares.set(event.qubit, event); break;
      case "step": addFrame(event); break;
      case "estimate": frame.estimates.push(event); break;
      case "flip": frame.flips.push(event); break;
      case "message": frame.messages.push(event); break;
      case "stuck": stuck.push(event); break;
      case "result": result = event; addFrame({ kind: "result", mismatch: frame.mismatch, stuck }); break;
    }
  }
}

const classOf = vertex => vertex.slice(0, 3);
const cornersOf = qubit => squares.get(qubit).corners.map((point, c) => `${CLASSES[c]}:${point}`);
const isChecking = c => (c === "V01" || c === "V10") === (shot.errors === "x");
const outputClass = () => shot.errors === "x" ? "V10" : "V00";

function addTo(set, qubits) {
  for (const qubit of qubits)
    if (!set.delete(qubit)) set.add(qubit);
  return set;
}

const sum = (one, other) => [...addTo(new Set(one), other)];

// Z as a frame shows it: with the frame's estimates, but before its flips.
function mismatchAt(index) {
  const z = new Set();
  frames.slice(0, index + 1).forEach((frame, i) => {
    for (const estimate of frame.estimates) addTo(z, estimate.qubits);
    if (i < index) for (const flip of frame.flips) addTo(z, flip.x);
  });
  return z;
}

// What the board shades. Where there is no mismatch to show, it is the error or what the correction leaves of it.
function shadedAt(index) {
  const { kind, mismatch } = frames[index];
  if (kind === "error") return { name: "error e", style: "word", qubits: shot.error };
  if (kind === "result" && mismatch === 0)
    return { name: "error + correction", style: "word", qubits: sum(shot.error, result.correction) };
  return { name: "mismatch Z", style: "mismatch", qubits: [...mismatchAt(index)] };
}

// Every vertex that has a part in a frame, the most telling first.
function sceneAt(index) {
  const frame = frames[index], shaded = shadedAt(index), vertices = new Map();
  const at = name => {
    if (!vertices.has(name)) vertices.set(name, { name, view: [], sent: [], received: [] });
    return vertices.get(name);
  };
  for (const flip of frame.flips) at(flip.vertex).flip = flip;
  for (const stuck of [...frame.stuck].sort((a, b) => b.gain - a.gain)) at(stuck.vertex).stuck = stuck;
  for (const estimate of frame.estimates) at(estimate.vertex).estimate = estimate;
  for (const message of frame.messages) at(message.from).sent.push(message);
  for (const message of frame.messages) at(message.to);
  for (const message of index > 0 ? frames[index - 1].messages : []) at(message.to).received.push(message);
  for (const qubit of shaded.qubits.filter(qubit => squares.has(qubit)))
    for (const corner of cornersOf(qubit)) at(corner).view.push(qubit);
  return { frame, shaded, vertices };
}

// At most `most` vertices of each class: the chosen one, then outwards along messages and shared squares, then others.
function neighbourhood(scene, chosen, most) {
  const shown = new Map(CLASSES.map(c => [c, []])), seen = new Set(), senders = new Map();
  for (const message of scene.frame.messages) append(senders, message.to, message.from);
  for (const start of [chosen, ...scene.vertices.keys()]) {
    const queue = [start];
    for (const name of queue) {
      const vertex = scene.vertices.get(name);
      if (!vertex || seen.has(name) || shown.get(classOf(name)).length === most) continue;
      seen.add(name);
      shown.get(classOf(name)).push(vertex);
      queue.push(...vertex.sent.map(message => message.to), ...senders.get(name) ?? [], ...vertex.view.flatMap(cornersOf));
    }
  }
  return shown;
}

// A message's row or column, as 0s and 1s.
function payloadOf(message) {
  const bits = Array(message.edge === "a" ? shot.degree_b : shot.degree_a).fill(0);
  for (const qubit of message.qubits) bits[squares.get(qubit)[message.edge === "a" ? "column" : "row"]] = 1;
  return bits.join("");
}

const linesOf = (qubits, direction) => [...new Set(qubits.map(qubit => squares.get(qubit)[direction]))].sort((a, b) => a - b);
