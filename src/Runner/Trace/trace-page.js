// The controls, and the panels that spell out single vertices.

const CARDS_AT_A_TIME = 12, LISTED_VERTICES = 2000;
const byId = id => document.getElementById(id);
const fill = (id, ...children) => byId(id).replaceChildren(...children.flat(Infinity).filter(Boolean));
let current = 0;

function equation(z, x) {
  const after = sum(z, x);
  return html("div", { class: "sum" }, viewFigure(`z, weight ${z.length}`, { shaded: z }), "+",
    viewFigure(`x, weight ${x.length}`, { dots: x }), "=", viewFigure(`weight ${after.length}`, { shaded: after }));
}

function flipCard(flip) {
  const columns = linesOf(flip.c, "column"), rows = linesOf(flip.r, "row");
  return [
    equation(flip.z, flip.x), html("p", {}, whyFlip(flip)),
    html("div", { class: "sum" }, viewFigure("x", { dots: flip.x }), "=",
      viewFigure(`c: ${count(columns.length, "column")}`, { dots: flip.c, columns }), "+",
      viewFigure(`r: ${count(rows.length, "row")}`, { dots: flip.r, rows })),
  ];
}

const stuckCard = stuck => [stuck.x.length > 0 && equation(stuck.z, stuck.x), html("p", {}, whyStuck(stuck))];

function messageTable(title, end, messages) {
  return messages.length > 0 && [html("h3", {}, title), html("table", {},
    html("tr", {}, [end, "edge", "carries", "bits"].map(name => html("th", {}, name))),
    messages.map(message => html("tr", {}, [message[end], message.edge.toUpperCase(), lineName(message), html("code", {}, payloadOf(message))]
      .map(cell => html("td", {}, cell)))))];
}

function detail(scene, vertex) {
  if (!vertex) return html("p", { class: "quiet" }, "No view has anything to show here.");
  const seen = [
    html("div", { class: "sum" },
      viewFigure(`${scene.shaded.name}, weight ${vertex.view.length}`, { shaded: vertex.view, style: scene.shaded.style }),
      vertex.estimate && viewFigure(`its ε, weight ${vertex.estimate.qubits.length}`, { dots: vertex.estimate.qubits })),
    vertex.view.length > 0 && html("p", { class: "quiet" }, `Qubit numbers: ${[...vertex.view].sort((a, b) => a - b).join(", ")}`),
    scene.frame.kind === "phase" && scene.frame.class === classOf(vertex.name) && html("p", {},
      vertex.view.length > 0 ? "No codeword meets the rule, so it passes z on unchanged."
        : "The estimates that reach it cancel, so it has nothing to do."),
  ];
  return [
    html("h3", {}, `Vertex ${vertex.name}`),
    vertex.flip ? [flipCard(vertex.flip),
      html("p", { class: "quiet" }, "Each column of c and each row of r is a word of a local code. No split of x has fewer lines.")]
      : vertex.stuck ? stuckCard(vertex.stuck) : seen,
    messageTable("It reads", "from", vertex.received), messageTable("It sends", "to", vertex.sent),
  ];
}

function showGallery(scene, most) {
  const vertices = [...scene.vertices.values()].filter(vertex => vertex.flip || vertex.stuck);
  if (vertices.length < 2) return fill("gallery");
  const more = html("button", { id: "more" }, `Show more (${most} of ${vertices.length.toLocaleString("en")} shown)`);
  more.addEventListener("click", () => showGallery(scene, 2 * most));
  fill("gallery", html("h2", {}, vertices[0].flip ? "The flips of this step" : "Why each vertex that sees Z has no flip"),
    html("div", { class: "cards" }, vertices.slice(0, most).map(vertex =>
      html("div", {}, html("h3", {}, vertex.name), vertex.flip ? flipCard(vertex.flip) : stuckCard(vertex.stuck)))),
    most < vertices.length && more);
}

function choose(scene, name) {
  const listed = new Set([...scene.vertices.keys()].slice(0, LISTED_VERTICES));
  if (name) listed.add(name);
  fill("vertex", [...listed].map(other => {
    const { flip, sent, view } = scene.vertices.get(other);
    return html("option", { value: other }, `${other}, ${flip ? "flips" : sent.length > 0 ? `sends ${sent.length}` : `sees ${view.length}`}`);
  }));
  byId("vertex").value = name ?? "";
  byId("vertex").onchange = event => choose(scene, event.target.value);
  fill("board", drawBoard(scene, name, other => choose(scene, other)));
  fill("detail", detail(scene, scene.vertices.get(name)));
}

const nextFlip = () => frames.findIndex((frame, index) => index > current && frame.flips.length > 0);

function show(index) {
  current = Math.max(0, Math.min(frames.length - 1, index));
  const scene = sceneAt(current), [title, text] = story(scene.frame);
  fill("title", title);
  fill("story", text);
  fill("counts", counts(scene.frame, current));
  fill("key", drawKey(scene));
  fill("timeline", drawTimeline(current));
  choose(scene, scene.vertices.keys().next().value);
  showGallery(scene, CARDS_AT_A_TIME);
  byId("position").value = current;
  byId("first").disabled = byId("previous").disabled = current === 0;
  byId("last").disabled = byId("next").disabled = current === frames.length - 1;
  byId("next-flip").disabled = nextFlip() < 0;
}

// An address that ends in #7 opens at step 7.
const showAddressed = () => show(parseInt(location.hash.slice(1), 10) || 0);

readEvents(byId("events").textContent);
fill("summary", summary());
byId("position").max = frames.length - 1;
byId("position").oninput = event => show(Number(event.target.value));
byId("first").onclick = () => show(0);
byId("previous").onclick = () => show(current - 1);
byId("next").onclick = () => show(current + 1);
byId("next-flip").onclick = () => show(nextFlip());
byId("last").onclick = () => show(frames.length - 1);
document.addEventListener("keydown", event => {
  const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (way && !event.altKey && !event.metaKey && !event.target.matches("input, select")) show(current + way);
});
window.addEventListener("hashchange", showAddressed);
showAddressed();
