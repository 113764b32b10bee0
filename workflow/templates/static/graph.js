// Pointing at a box of the graph, or focusing it, leaves only what it rests on and what rests on it.

addEventListener("DOMContentLoaded", () => {
  const graph = document.querySelector(".graph");
  const arrows = [...graph.querySelectorAll(".arrow")];
  const boxes = [...graph.querySelectorAll("[data-claim]")];

  /** The arrows that lead on from a claim, leaving each box at the end `near`. */
  function followed(claim, near, far) {
    const reached = new Set([claim]);
    for (const each of reached) {
      for (const { dataset } of arrows) if (dataset[near] === each) reached.add(dataset[far]);
    }
    return arrows.filter(({ dataset }) => reached.has(dataset[near]));
  }

  function trace(claim) {
    const traced = [...followed(claim, "from", "to"), ...followed(claim, "to", "from")];
    const claims = new Set([claim, ...traced.flatMap(({ dataset }) => [dataset.from, dataset.to])]);
    graph.classList.toggle("tracing", Boolean(claim));
    arrows.forEach((arrow) => arrow.classList.toggle("traced", traced.includes(arrow)));
    boxes.forEach((box) => box.classList.toggle("traced", claims.has(box.dataset.claim)));
  }

  for (const box of boxes) {
    for (const type of ["pointerenter", "focus"]) box.addEventListener(type, () => trace(box.dataset.claim));
    for (const type of ["pointerleave", "blur"]) box.addEventListener(type, () => trace(null));
  }
});
