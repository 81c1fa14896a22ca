// The controls, and the panels that spell out single vertices.

const CARDS_AT_A_TIME = 12, LISTED_VERTICES = 2000;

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
  const row = message => [message[end], message.edge.toUpperCase(), lineName(message), html("code", {}, payloadOf(message))];
  return messages.length > 0 && [html("h3", {}, title), table([end, "edge", "carries", "bits"], messages.map(row))];
}

function detail(scene, vertex) {
  if (!vertex) return html("p", { class: "quiet" }, "No view has anything to show here.");
  const seen = [
    html("div", { class: "sum" },
      viewFigure(`${scene.shaded.name}, weight ${vertex.view.length}`, { shaded: vertex.view, style: scene.shaded.style }),
      vertex.estimate && viewFigure(`its ε, weight ${vertex.estimate.qubits.length}`, { dots: vertex.estimate.qubits })),
    vertex.view.length > 0
      && html("p", { class: "quiet" }, `Qubit numbers: ${[...vertex.view].sort((a, b) => a - b).join(", ")}`),
    scene.frame.kind === "phase" && scene.frame.class === classOf(vertex.name) && html("p", {},
      vertex.view.length > 0 ? "No codeword meets the rule, so it passes z on unchanged."
        : "The estimates that reach it cancel, so it has nothing to do."),
  ];
  return [
    html("h3", {}, `Vertex ${vertex.name}`),
    vertex.flip ? [flipCard(vertex.flip),
      html("p", { class: "quiet" },
        "Each column of c and each row of r is a word of a local code. No split of x has fewer lines.")]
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
    const activity = sent.length > 0 ? `sends ${sent.length}` : `sees ${view.length}`;
    return html("option", { value: other }, `${other}, ${flip ? "flips" : activity}`);
  }));
  byId("vertex").value = name ?? "";
  byId("vertex").onchange = event => choose(scene, event.target.value);
  fill("board", drawBoard(scene, name, other => choose(scene, other)));
  fill("detail", detail(scene, scene.vertices.get(name)));
}

function draw(index) {
  const scene = sceneAt(index), [title, text] = story(scene.frame);
  fill("title", title);
  fill("story", text);
  fill("counts", counts(scene.frame, index));
  fill("key", drawKey(scene));
  fill("timeline", drawTimeline(index));
  choose(scene, scene.vertices.keys().next().value);
  showGallery(scene, CARDS_AT_A_TIME);
}

readFrames();
fill("summary", summary());
navigate(frames.length, draw, {
  "next-flip": current => frames.findIndex((frame, index) => index > current && frame.flips.length > 0),
});
