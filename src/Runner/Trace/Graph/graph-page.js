// The controls, the panel of one vertex, and the table of legs.

const LISTED_VERTICES = 2000, HISTORY_ROWS = 30;
let chosenByUser, show;
const go = index => show(index);

function detail(index, name) {
  const frame = frames[index], vertex = frame.decode.named.get(name);
  if (!vertex) return html("p", { class: "quiet" }, "No vertex has anything to show here.");
  const read = frame.kind === "start" ? [] : sendersTo(name, frames[index - 1]);
  const sends = frame.sends.filter(send => send.from === name);
  return [
    html("h3", {}, `Vertex ${name}`),
    html("p", {}, `Its local syndrome is ${vertex.fired ? "not zero" : "zero"}. `,
      frame.unmet && (frame.unmet.includes(name)
        ? "It is unsatisfied: the latest decisions that it checked miss that syndrome." : "It is satisfied.")),
    vertex.detectors.length > 0 && html("p", { class: "quiet" }, `Detectors: ${listed(vertex.detectors)}`),
    read.length > 0 && [html("h3", {}, `It reads ${count(read.length, "message")}`), html("p", {}, `From ${listed(read)}`)],
    sends.map(send => [
      html("h3", {}, `It sends ${count(send.to.length, "message")}, ${count(4 * send.words, "byte")} in all`),
      html("p", {}, `To ${listed(send.to)}`),
    ]),
  ];
}

function choose(index, name) {
  const frame = frames[index], stands = marked(frame);
  const names = new Set([name, ...stands, ...frame.decode.named.keys()].filter(Boolean).slice(0, LISTED_VERTICES));
  const pick = other => choose(index, chosenByUser = other);
  const state = other => !stands.has(other) ? "" : frame.unmet ? ", unsatisfied" : ", fired";
  fill("vertex", [...names].map(other => html("option", { value: other }, other + state(other))));
  byId("vertex").onchange = event => pick(event.target.value);
  fill("board", drawBoard(frame, name, pick));
  fill("detail", detail(index, name));
}

// The user's choice holds from step to step. Otherwise it is a sender, an unsatisfied one if there is any.
function vertexToShow(frame) {
  if (frame.decode.named.has(chosenByUser)) return chosenByUser;
  const stands = marked(frame), senders = frame.sends.map(send => send.from);
  return senders.find(name => stands.has(name)) ?? senders[0] ?? stands.values().next().value;
}

function legTable(frame) {
  const { legs, rounds } = frame.decode;
  const row = leg => {
    const own = rounds.slice(leg.first_round - 1, leg.last_round).filter(Boolean);
    const button = html("button", { class: leg.index === frame.leg ? "current" : "" }, `Leg ${leg.index}`);
    button.addEventListener("click", () => go(own[0].frame));
    return [
      button, `${leg.first_round} to ${leg.last_round}`, leg.vertices === null ? "all" : digits(leg.vertices),
      listed(own.map(round => round.unmet?.length ?? 0), 30),
      digits(own.reduce((sum, round) => sum + round.messages, 0)), legEnding(leg),
    ];
  };
  return table(["", "rounds", "vertices", "unsatisfied after each round", "messages", "ends with"], legs.map(row));
}

function showLegs(frame) {
  if (!hasLegs(frame.decode)) return fill("gallery");
  const troubled = troubledVertices(frame.decode);
  const cut = troubled.length > HISTORY_ROWS ? ` The ${HISTORY_ROWS} most troubled of ${digits(troubled.length)} are shown.` : "";
  fill("gallery",
    troubled.length > 0 && [
      html("h2", {}, "Where it is hard"),
      html("p", { class: "quiet" }, `A mark for each round that left a vertex unsatisfied.${cut}`),
      drawHistory(frame, troubled.slice(0, HISTORY_ROWS), go),
    ],
    html("h2", {}, "The legs"),
    html("p", { class: "quiet" }, "A leg is a few rounds with one random draw of weights. The likeliest solution is kept. "
      + "A leg that keeps to the vertices around a hard spot counts only those as unsatisfied."),
    legTable(frame));
}

function draw(index) {
  const frame = frames[index], [title, text] = story(frame);
  fill("title", title);
  fill("story", text);
  fill("counts", counts(frame));
  fill("key", drawKey(frame));
  fill("timeline", drawTimeline(frame, go));
  choose(index, vertexToShow(frame));
  showLegs(frame);
}

// The next frame that has a value of its own under some key.
const nextOf = key => current => frames.findIndex((frame, index) =>
  index > current && frame.kind !== "result" && frame[key]
  && (frame[key] !== frames[current][key] || frame.decode !== frames[current].decode));

readFrames();
fill("summary", summary());
byId("next-leg").hidden = !decodes.some(hasLegs);
byId("next-decode").hidden = decodes.length < 2;
show = navigate(frames.length, draw, {
  "next-round": nextOf("round"),
  "next-leg": nextOf("leg"),
  "next-decode": nextOf("decode"),
});
