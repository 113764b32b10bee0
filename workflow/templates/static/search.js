// The search page: find the passages of SEARCH_INDEX that hold every word of the query.

const SENTENCES_SHOWN = 2;
const PASSAGES_PER_PAGE = 8; // the others wait in a fold, and are typeset when it opens
const GREEK = { α: "alpha", θ: "theta", φ: "phi", ϕ: "phi", τ: "tau", ν: "nu", ξ: "xi", ρ: "rho" };

/** The query as whole phrases, so that "Theorem 1" finds neither "Theorem 10" nor a lone 1. */
function searchTerms(query) {
  const spelled = query.replace(/\p{Script=Greek}/gu, (letter) => GREEK[letter] ?? letter);
  return simplified(spelled).match(/(?:theorem|lemma|proposition|step)\s+(?:a\.)?\d+|\S+/g) ?? [];
}

function holds(text, term) {
  const pieces = simplified(text).split(term).slice(1);
  return pieces.some((rest) => !(/\d$/.test(term) && /^\d/.test(rest)));
}

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function resultItem(passage, terms, query) {
  const count = (sentence) => terms.filter((term) => holds(sentence, term)).length;
  const best = passage.sentences.filter(count).sort((a, b) => count(b) - count(a));
  const link = element("a", passage.heading);
  link.href = passage.address.replace(/#|$/, `?find=${encodeURIComponent(query)}$&`);
  const sentences = best.filter((sentence) => !passage.heading.startsWith(sentence)).slice(0, SENTENCES_SHOWN);
  return element("li", link, element("p", sentences.join(" … ")));
}

async function showResults(holder, passages, terms, query) {
  const list = element("ul", ...passages.map((passage) => resultItem(passage, terms, query)));
  holder.append(list);
  await typeset(list);
  markWords(list, terms);
}

window.fillPage = async () => {
  const query = new URLSearchParams(location.search).get("q") ?? "";
  const terms = searchTerms(query);
  document.querySelectorAll("input[name=q]").forEach((input) => (input.value = query));
  if (!terms.length) return;
  const inHeading = (passage) => terms.every((term) => holds(passage.heading, term));
  const found = SEARCH_INDEX.filter(({ sentences }) =>
    terms.every((term) => sentences.some((sentence) => holds(sentence, term))),
  ).sort((a, b) => inHeading(b) - inHeading(a));
  const pages = [...new Set(found.map((passage) => passage.page))];
  const counted = (items, noun) => `${items.length} ${noun}${items.length === 1 ? "" : "s"}`;
  document.querySelector("#found").textContent = found.length
    ? `${counted(found, "place")} on ${counted(pages, "page")}.`
    : "Nothing has all of these words.";
  for (const page of pages) {
    const passages = found.filter((passage) => passage.page === page);
    const section = document.querySelector("#results").appendChild(element("section", element("h2", page)));
    await showResults(section, passages.slice(0, PASSAGES_PER_PAGE), terms, query);
    const others = passages.slice(PASSAGES_PER_PAGE);
    if (!others.length) continue;
    const fold = section.appendChild(element("details", element("summary", `${others.length} more`)));
    fold.addEventListener("toggle", () => showResults(fold, others, terms, query), { once: true });
  }
};
