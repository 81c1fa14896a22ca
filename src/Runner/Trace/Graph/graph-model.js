// Turns the events into decodes, each one run of the decoder, and into frames: the start of each decode, its steps, and the
// result. A frame knows its decode, and which vertices are unsatisfied in it.

const decodes = [];
const frames = [];
let shot, result;

function readFrames() {
  for (const event of readEvents()) {
    const decode = decodes[decodes.length - 1], frame = frames[frames.length - 1];
    switch (event.event) {
      case "shot":
        shot = event;
        break;
      case "decode":
        decodes.push({ ...event, named: new Map(), legs: [], rounds: [] });
        frames.push({ kind: "start", decode: decodes[decodes.length - 1], round: 0, sends: [], unmet: null });
        break;
      case "vertex":
        decode.named.set(event.name, event);
        break;
      case "step":
        addStep(decode, event, frame);
        break;
      case "send":
        frame.sends.push(event);
        break;
      case "leg":
        decode.legs.push(event);
        break;
      case "decoded":
        decode.end = event;
        break;
      case "result":
        result = event;
        frames.push({ kind: "result", decode, round: frame.round, sends: [], unmet: frame.unmet });
        break;
    }
  }
}

// A round keeps its first frame, its messages, and the vertices that were unsatisfied at its end.
function addStep(decode, step, before) {
  const frame = { ...step, decode, sends: [], unmet: step.unsatisfied ?? before.unmet };
  frames.push(frame);
  if (step.round === 0) return;
  const round = decode.rounds[step.round - 1] ??= { number: step.round, frame: frames.length - 1, messages: 0 };
  round.messages += step.messages;
  round.unmet = frame.unmet;
}

// Only the soft decoder's vertices look at their syndromes as they go.
const hasLegs = decode => decode.legs.length > 0;

// The vertices that stand out in a frame: the unsatisfied ones or, before any has looked, those whose checks fired.
function marked(frame) {
  const fired = () => [...frame.decode.named.values()].filter(vertex => vertex.fired).map(vertex => vertex.name);
  return new Set(frame.unmet ?? fired());
}

// The sender of each message that a frame has for a vertex. Two vertices can share several edges.
const sendersTo = (name, frame) => frame.sends.flatMap(send => send.to.filter(to => to === name).map(() => send.from));

// For each vertex that was ever unsatisfied at the end of a round, those rounds. The most troubled vertex comes first.
function troubledVertices(decode) {
  const rounds = new Map();
  for (const round of decode.rounds.filter(Boolean))
    for (const name of round.unmet ?? []) append(rounds, name, round.number);
  return [...rounds].sort((one, other) => other[1].length - one[1].length);
}

// At most `most` vertices, by phase: all that have a part in the decode if they fit, else those that matter in this frame.
function shownVertices(frame, chosen, most) {
  const all = frame.decode.named;
  let names = [...all.keys()];
  if (names.length > most) {
    const partners = frame.sends.flatMap(send => send.from === chosen ? send.to : send.to.includes(chosen) ? [send.from] : []);
    const others = frame.sends.flatMap(send => [send.from, ...send.to]);
    const wanted = new Set([...new Set([chosen, ...partners, ...marked(frame), ...others])].slice(0, most));
    names = names.filter(name => wanted.has(name));
  }
  return names.map(name => all.get(name)).sort((one, other) => placeOfPhase(one) - placeOfPhase(other));
}

// The classes of a complex stand in the order of a square's corners, so that neighbours stand side by side.
const isOfComplex = vertex => vertex.name.startsWith("V");
const placeOfPhase = vertex => isOfComplex(vertex) ? [0, 1, 3, 2][vertex.phase] : vertex.phase;
const isOnComplex = decode => decode.named.size > 0 && isOfComplex(decode.named.values().next().value);
const phaseName = (decode, phase) => isOnComplex(decode) ? ["V00", "V01", "V10", "V11"][phase] : `P${phase}`;
