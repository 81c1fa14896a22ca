// The words of the page: what each step is for, and how the shot ended.

const weightOf = lists => lists.flat().length;
const listed = (items, most = 60) => items.slice(0, most).join(", ") + (items.length > most ? ", …" : "");

function summary() {
  const legs = decodes.reduce((sum, decode) => sum + decode.legs.length, 0);
  const effort = [
    decodes.length > 1 && count(decodes.length, "decode"),
    legs > 0 && count(legs, "leg"),
    count(result.rounds, "round"),
    decodes[0].vertices > 0 && `${count(result.messages, "edge message")} (${count(result.bits, "bit")})`,
  ];
  return `An error of weight ${digits(weightOf(shot.error))}, with ${digits(weightOf(shot.syndrome))} checks or detectors fired; `
    + `decoder ${shot.decoder}. ${ending()[0]} after ${effort.filter(Boolean).join(", ")}.`;
}

function howFound(end) {
  if (end.status === "round_limit") return "The limit on rounds was reached without a solution.";
  if (end.status === "inconsistent") return "No error has this syndrome.";
  if (end.status !== "converged") return "The decoder found no correction that has the syndrome.";
  const source = {
    local: "The first rounds found it.",
    restart: "A later leg found it, and the coordinator chose it among the solutions.",
    osd: "OSD found it, which works on many vertices' beliefs at once and is not local.",
  }[end.stage];
  return `The correction, of weight ${digits(weightOf(end.correction))}, has the syndrome. ${source}`;
}

function ending() {
  const found = (decodes.length > 1 ? "In the last decode: " : "") + howFound(decodes[decodes.length - 1].end);
  const wrong = result.wrong_observables;
  switch (result.verdict) {
    case "success":
      return ["Corrected", `${found} Every logical qubit or observable comes out right.`];
    case "logical":
      return ["Logical error", `${found} But it differs from the error by a logical operator, so the shot fails.`
        + (wrong.length > 0 ? ` Wrong logical qubits or observables: ${listed(wrong)}.` : "")];
    case "undetermined":
      return ["Undetermined", `${found} What it leaves could not be shown to be harmless, so the shot counts as failed.`];
    default:
      return ["Stalled", `${found} The shot counts as failed.`];
  }
}

function startStory(decode) {
  const title = decodes.length > 1 ? `Decode ${decode.index} of ${decodes.length}: the syndrome` : "The syndrome";
  const fired = `${count(decode.fired, "check or detector", "checks or detectors")} fired`;
  if (decode.vertices === 0)
    return [title, `${fired}. This decoder has no vertices, so there are no steps to show. ${howFound(decode.end)}`];
  const holders = [...decode.named.values()].filter(vertex => vertex.fired).length;
  return [title, `${fired}, at ${digits(holders)} of ${count(decode.vertices, "vertex", "vertices")}. `
    + "A vertex knows only its own local syndrome, and learns all else from its neighbours."
    + (decodes.length > 1 ? " Each decode takes the next window of cycles, with what the earlier ones left." : "")];
}

// What a kind of step is called, and what it is for.
function stepStory(frame) {
  const isSoft = hasLegs(frame.decode), onComplex = isOnComplex(frame.decode);
  switch (frame.kind) {
    case "load":
      return ["loading", "The coordinator gives each vertex its local syndrome, if that is not zero."];
    case "prepare":
      return ["preparing", onComplex ? "The coordinator gives the vertices their priors."
        : "When a leg starts, the coordinator gives its vertices their local syndromes and the leg's weights. "
          + "Each fault's belief sets off for the first vertex that sees the fault."];
    case "phase":
      return [`phase ${phaseName(frame.decode, frame.phase)}`, isSoft
        ? "Each vertex of this phase weighs all errors in its view that have its local syndrome, by what the others believe, "
          + "and sends its new beliefs on. The views of one phase do not overlap, so all work at once."
        : "Each vertex of this phase flips a local codeword if that lowers its view of the mismatch, and passes the rest on."];
    case "relay":
      return ["relay", "A square's opposite corner is no neighbour, so the vertices in between pass on what they were sent."];
    case "gather":
      return isSoft
        ? ["the check", "Each vertex compares the faults that are now believed to have happened with its local syndrome. "
          + "The coordinator hears only how many are unsatisfied, and ends the leg if none is."]
        : ["gathering", "The parts of the correction travel to the vertices that report it."];
    case "output":
      return ["reporting", "The vertices give the coordinator their decisions" + (isSoft ? ", or their beliefs for OSD." : ".")];
    case "grant":
      return ["one flip", "The coordinator grants the oldest proposal, and that vertex flips."];
    case "propose":
      return ["proposals", "Each vertex whose view changed tells the coordinator whether it has a flip."];
    default:
      return ["lifting", "In a lifted product, the checking vertices extend the correction to their own blocks of qubits."];
  }
}

// The title and the explanation of a frame.
function story(frame) {
  if (frame.kind === "start") return startStory(frame.decode);
  if (frame.kind === "result") return ending();
  const [name, text] = stepStory(frame);
  const place = [decodes.length > 1 && `decode ${frame.decode.index}`, frame.leg && `leg ${frame.leg}`,
    frame.round > 0 && `round ${frame.round}`].filter(Boolean).join(", ");
  const title = place ? `${place}: ${name}` : name;
  return [title[0].toUpperCase() + title.slice(1), text];
}

function counts(frame) {
  if (frame.kind === "start") return "Step with the buttons or the arrow keys. Click a vertex, a round or a leg to look at it.";
  if (frame.kind === "result") return `In all: ${count(result.messages, "edge message")} in ${count(result.hops, "hop")}.`;
  return [
    `Step ${frame.index} of ${frames.length - decodes.length - 1}`,
    `${count(frame.woken, "vertex", "vertices")} awake`,
    `${count(frame.messages, "message")} (${count(frame.bits, "bit")})`,
    frame.messages > 0 && frame.sends.length === 0 && "past the limit, so not drawn",
    frame.flips > 0 && count(frame.flips, "flip"),
    frame.unmet && `${digits(frame.unmet.length)} unsatisfied`,
  ].filter(Boolean).join(" · ");
}

function legEnding(leg) {
  if (leg.solved) return "a solution";
  return leg.osd ? "no solution; OSD follows" : "no solution";
}
