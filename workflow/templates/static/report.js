// What every page does: keep the reader's place, open folds on the way to a link's target,
// mark what a search found, and let the keyboard reach everything.

const allFolds = () => [...document.querySelectorAll("main details")];

function show(element, block = "start") {
  for (let node = element; node; node = node.parentElement) {
    if (node.matches("details")) node.open = true;
  }
  element.scrollIntoView({ block });
}

function linkTarget() {
  return document.getElementById(decodeURIComponent(location.hash.slice(1)));
}

// Typesetting and folds move the text, so the browser cannot tell where the reader was.
// Each entry of the history records that itself.
history.scrollRestoration = "manual";

function savePlace() {
  history.replaceState({ top: scrollY, open: allFolds().map((fold) => fold.open) }, "");
}

function goToPlace() {
  if (history.state) {
    allFolds().forEach((fold, k) => (fold.open = history.state.open[k]));
    scrollTo(0, history.state.top);
  } else if (linkTarget()) {
    show(linkTarget());
  }
}

function keepPlace() {
  let pending;
  addEventListener("scroll", () => {
    clearTimeout(pending);
    pending = setTimeout(savePlace, 150);
  });
  addEventListener("click", savePlace, { capture: true });
  addEventListener("submit", savePlace);
  addEventListener("popstate", goToPlace);
}

/** Lower case without accents, letter for letter, so that "matern" finds "Matérn". */
function simplified(text) {
  return text.replace(/[^\0-\x7f]/g, (letter) => letter.normalize("NFD")[0]).toLowerCase();
}

/** Wrap each occurrence of the words in a <mark>, and return the marks. */
function markWords(element, words) {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const marks = [];
  for (let text; (text = walker.nextNode()); ) {
    if (text.parentElement.closest("mjx-container, svg, mark, aside")) continue;
    const found = words.map((word) => [simplified(text.data).indexOf(word), word.length]);
    const [first] = found.filter(([start]) => start >= 0).sort((a, b) => a[0] - b[0]);
    if (!first) continue;
    const range = new Range();
    range.setStart(text, first[0]);
    range.setEnd(text, first[0] + first[1]);
    marks.push(document.createElement("mark"));
    range.surroundContents(marks.at(-1));
  }
  return marks;
}

function queryWords(query) {
  return simplified(query).split(/\s+/).filter(Boolean);
}

/** A search result's link carries its words. Returns their first occurrence at its target. */
function markFound(main) {
  const marks = markWords(main, queryWords(new URLSearchParams(location.search).get("find") ?? ""));
  const start = linkTarget() ?? main;
  return marks.find((mark) => start.compareDocumentPosition(mark) & Node.DOCUMENT_POSITION_FOLLOWING);
}

function closeMenuOnLeaving() {
  const menu = document.querySelector(".menu");
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !menu.open) return;
    menu.open = false;
    menu.querySelector("summary").focus();
  });
  for (const type of ["click", "focusin"]) {
    addEventListener(type, (event) => (menu.open &&= menu.contains(event.target)));
  }
}

/** What scrolls sideways must take the focus, or a keyboard cannot scroll it. */
function focusScrollingParts(main) {
  const observer = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      if (target.scrollWidth > target.clientWidth + 1) target.tabIndex = 0;
      else target.removeAttribute("tabindex");
    }
  });
  main.querySelectorAll("pre, table, .output, .scrolls").forEach((part) => observer.observe(part));
}

/** Resolves once the page is typeset and at the reader's place. */
window.reportReady = (async () => {
  await new Promise((resolve) => addEventListener("load", resolve));
  const main = document.querySelector("main");
  closeMenuOnLeaving();
  document.querySelector("#show-code")?.addEventListener("change", ({ target }) => {
    document.querySelectorAll(".plumbing").forEach((fold) => (fold.open = target.checked));
  });
  if (window.MathJax) await typeset(main);
  await window.fillPage?.();
  const found = markFound(main);
  focusScrollingParts(main);
  if (found && !history.state) show(found, "center");
  else goToPlace();
  keepPlace();
})();
