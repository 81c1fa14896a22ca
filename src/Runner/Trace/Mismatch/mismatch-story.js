// The words of the page: what each step is for, and why a vertex flips or cannot.

const neededGain = weight => Math.max(1, Math.ceil(shot.gain_share * weight - 1e-9));
const isSequential = () => shot.decoder === "sequential";

function rule() {
  if (shot.decoder === "steepest") return "the local codeword x that lowers |z| most, if any lowers it";
  const share = shot.gain_share === 0.5 ? "|x|/2" : `${+shot.gain_share.toFixed(6)}·|x|`;
  return `${isSequential() ? "a" : "the heaviest"} local codeword x that lowers |z| by at least ${share}`;
}

function summary() {
  const order = isSequential() ? "" : `, ${shot.phase_order} phase order`;
  const other = shot.errors === "x" ? "z" : "x";
  const whole = result.shot_verdict === result.verdict ? ""
    : ` The whole shot counts as ${result.shot_verdict} for its ${other.toUpperCase()} errors, which --errors ${other} shows.`;
  return `${count(shot.n, "qubit")}, ${shot.errors.toUpperCase()} error of weight ${shot.error.length}, `
    + `decoder ${shot.decoder}${order}. `
    + `${ending()[0]} after ${count(result.rounds, "round")}, ${count(result.flips, "flip")}, ${count(result.hops, "hop")} and `
    + `${count(result.a_messages + result.b_messages, "edge message")} (${count(result.bits, "bit")}).${whole}`;
}

function ending() {
  const left = `|Z| is still ${result.mismatch[result.mismatch.length - 1]}`;
  if (result.status === "round_limit")
    return ["Cut off", `${left}, but the limit on rounds is reached. The correction is the estimate so far.`];
  if (result.status !== "converged") {
    const lighter = frames[frames.length - 1].stuck.filter(stuck => stuck.gain > 0).length;
    return ["Stalled", `${left}, and no vertex has a flip, so another round would change nothing. A flip is ${rule()}. `
      + (lighter === 0
        ? "In every view that sees Z, z is already a lightest word with its local syndrome: no codeword lowers it."
        : `In ${count(lighter, "view")} a codeword would lower |z|, but by too little for its weight; steepest would take it. `
          + `In all others none lowers it.`)];
  }
  const found = `Z is 0, so the correction, of weight ${result.correction.length}, has the error's syndrome. `;
  if (result.verdict === "logical")
    return ["Logical error", found + "But error + correction is a logical operator, so the shot fails."];
  if (result.verdict === "undetermined")
    return ["Undetermined", found + "Error + correction could not be shown to be a sum of stabilizers, "
      + "so the shot counts as failed."];
  return ["Corrected", found + (sum(shot.error, result.correction).length === 0 ? "It equals the error."
    : "It differs from the error by the sum of stabilizers shown, which does no harm.")];
}

// The title and the explanation of a frame.
function story(frame) {
  const checking = CLASSES.filter(isChecking).join(" and "), round = frame.round > 0 ? `Round ${frame.round}` : "Preprocessing";
  switch (frame.kind) {
    case "error": return ["The error",
      `Each qubit is a square with one corner in each of the four classes, so it shows in four views, `
      + `always in the same row and column. Neighbours on an A-edge share a row, and on a B-edge a column. `
      + `The decoder never sees this error: only ${checking} learn their local syndromes.`];
    case "load": return ["Preprocessing: local estimates",
      `Each vertex of ${checking} with a non-zero syndrome takes ε, the lightest word that explains it. `
      + `The mismatch Z is the sum of all ε: the squares on which their two checking corners disagree. `
      + (isSequential() ? "Each ε goes out as rows and as columns, since every class keeps its view of Z."
        : "Each ε sets off for V00, where the first phase adds them up.")];
    case "relay": return [`${round}: relay`,
      `A square's opposite corner is no neighbour, so the way there takes two hops. `
      + `${isSequential() ? "Each vertex" : frame.class} passes on as columns what came as rows.`];
    case "phase": return [`${round}: phase ${frame.class}`,
      `Each vertex of ${frame.class} adds up its messages to get z, its view of Z, and flips ${rule()}. `
      + `Views of one class share no square, so all flip at once. `
      + (shot.phase_order === "paper" && frame.class.endsWith("1")
        ? "The next class is at the opposite corner, so what is left of z first goes to a neighbour, which will relay it."
        : "What is left of z goes on to the next class.")];
    case "grant": return [`${round}: one flip`, frame.flips.length === 0
      ? "The coordinator's queue holds no vertex with a flip."
      : `The coordinator grants the oldest proposal. That vertex flips ${rule()}, `
        + `and sends x to its neighbours as rows and as columns.`];
    case "propose": return [`${round}: proposals`,
      "The change has now reached all four corners of its squares. "
      + "Each vertex whose view changed has told the coordinator whether it has a flip."];
    case "gather": return ["Postprocessing: gathering the flips",
      `The correction is read at ${outputClass()}. Its B-neighbours send it the columns c of their flips, `
      + `and its A-neighbours the rows r of theirs. Flips of the opposite class need not travel.`];
    case "output": return ["Postprocessing: the correction",
      `A vertex of ${outputClass()} adds its own ε, its own flips and what it was sent. That is its view of the correction.`];
    case "lift_send": return ["Lifting: sending the correction",
      `In a lifted product both checking classes need their views of the correction, so ${outputClass()} sends its rows.`];
    case "lift_relay": return ["Lifting: relay", "The rows go on as columns, to the other checking class."];
    case "lift": return ["Lifting: the blocks",
      "Each checking vertex solves for the correction on its own block of qubits. Blocks are not drawn."];
    default: return ending();
  }
}

function counts(frame, index) {
  if (frame.kind === "error") return "Step with the buttons or the arrow keys. Click a view to look at it.";
  if (frame.kind === "result") {
    return `In all: ${count(result.a_messages, "message")} on A-edges and ${digits(result.b_messages)} on B-edges, of which `
      + `${result.relayed.toLocaleString("en")} relayed; ${count(result.control_messages, "control message")}.`;
  }
  const onA = frame.messages.filter(message => message.edge === "a").length;
  const weight = frame.flips.length > 0 ? `${frames[index - 1].mismatch} → ${frame.mismatch}` : frame.mismatch;
  return `Step ${index} of ${frames.length - 2} · |Z| = ${weight} · `
    + `${count(frame.woken, "vertex", "vertices")} awake · ${count(frame.flips.length, "flip")} · `
    + `${count(onA, "message")} on A-edges, ${(frame.messages.length - onA).toLocaleString("en")} on B-edges`;
}

function whyFlip(flip) {
  const gain = flip.z.length - sum(flip.z, flip.x).length;
  return `x has ${count(flip.x.length, "square")} and lowers |z| by ${gain}; the rule asks for ${neededGain(flip.x.length)}.`;
}

function whyStuck(stuck) {
  if (stuck.x.length === 0) return "No codeword lowers |z|.";
  if (stuck.gain > 0) {
    return `This codeword lowers |z| most, by ${stuck.gain}. `
      + `It has ${count(stuck.x.length, "square")}, so the rule asks for ${neededGain(stuck.x.length)}. `
      + "No other codeword meets the rule either.";
  }
  return "No codeword lowers |z|. "
    + (stuck.gain === 0 ? "This one only trades z for another word of the same weight."
      : `This near one raises it by ${-stuck.gain}.`);
}
