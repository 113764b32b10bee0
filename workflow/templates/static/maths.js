// Typeset the page, keep each formula's TeX for copying, and break long displays on a phone.

const PHONE = matchMedia("(max-width: 40rem)");
const LINE_EX = 38; // the width of a phone's line, in units of a formula's x-height

window.MathJax = {
  tex: {
    inlineMath: [["$", "$"]],
    packages: { "[-]": ["html", "require", "autoload", "noundefined", "noerrors"] },
  },
  svg: { fontCache: "global" },
  options: { enableMenu: false, ignoreHtmlClass: "text" },
  startup: { typeset: false },
};

/** Typeset the maths inside an element. */
async function typeset(element) {
  await MathJax.startup.promise;
  await MathJax.typesetPromise([element]);
  for (const item of MathJax.startup.document.getMathItemsWithin(element)) {
    const formula = item.typesetRoot;
    if (!formula.matches("mjx-container")) continue; // an escaped dollar sign
    formula.dataset.tex = item.math;
    addSource(formula, item.display ? `$$${item.math}$$` : `$${item.math}$`);
    if (!item.display) tieToPunctuation(formula);
  }
  breakDisplays();
}

/** A formula is a drawing, so a selection would leave it out. This text is copied in its place. */
function addSource(formula, tex) {
  const source = document.createElement("span");
  source.className = "tex";
  // A screen reader gets MathML instead, but that gives no name to a link or a column.
  if (!formula.closest("a, th")) source.setAttribute("aria-hidden", "true");
  source.textContent = tex;
  formula.append(source);
}

/** A formula is a box, after which a line could otherwise break before a comma. */
function tieToPunctuation(formula) {
  const next = formula.nextSibling;
  const marks = next?.nodeType === Node.TEXT_NODE && next.data.match(/^[.,;:)]+/);
  if (!marks) return;
  const tied = document.createElement("span");
  tied.className = "tied";
  formula.replaceWith(tied);
  tied.append(formula, marks[0]);
  next.data = next.data.slice(marks[0].length);
}

function widthInEx(svg) {
  return parseFloat(svg.getAttribute("width"));
}

/** MathJax 3 cannot break a line, so a wide display gets a second form, in pieces that wrap. */
function breakDisplays() {
  if (!PHONE.matches) return;
  for (const display of document.querySelectorAll("[data-tex][display=true]:not(.broken)")) {
    if (widthInEx(display.querySelector("svg")) <= LINE_EX) continue;
    const lines = document.createElement("div");
    lines.className = "lines";
    for (const row of displayRows(display.dataset.tex)) {
      lines.appendChild(document.createElement("div")).append(...fittedPieces(row));
    }
    display.prepend(lines);
    display.classList.add("broken");
  }
}
PHONE.addEventListener("change", breakDisplays);

/** Drawings of the TeX, cut as little as will make each fit a line. */
function fittedPieces(tex) {
  const svg = MathJax.tex2svg(tex, { display: true }).querySelector("svg");
  const pieces = widthInEx(svg) > LINE_EX ? cut(tex) : [tex];
  return pieces.length > 1 ? pieces.flatMap(fittedPieces) : [svg];
}
