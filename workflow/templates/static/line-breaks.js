// Where the TeX of a display may be cut, so that each piece is a formula by itself.

const TOKEN = /\\(?:begin|end)\{\w+\*?\}|\\(?:[bB]igg?[lr]?|left|right)\s*(?:\\[a-zA-Z]+|\\?.)|\\[a-zA-Z]+|\\?[^]/g;
const OPENS_GROUP = /^(\{|\\begin|\\left\b)/;
const CLOSES_GROUP = /^(\}|\\end|\\right\b)/;
const OPENS_BRACKET = /(\(|\[|\\\{|\\lvert|\\lVert)$/;
const CLOSES_BRACKET = /(\)|\]|\\\}|\\rvert|\\rVert)$/;
const RELATION = /^(=|<|>|\\(le|ge|leq|geq|ne|to|sim|approx))$/;
const OPERATOR = /^(\+|-|\\times|\\cdot)$/;
const STARTS_FACTOR = /^(\\(frac|sum|prod)|\\[bB]igg?l?[([]|\\[bB]igg?l?\\\{|\[|\\\{)$/;

/** The tokens of the TeX, in which a whole group or environment counts as one. */
function atoms(tex) {
  const found = [];
  let depth = 0;
  for (const token of tex.match(TOKEN) ?? []) {
    if (depth) found[found.length - 1] += token;
    else found.push(token);
    depth += OPENS_GROUP.test(token) - CLOSES_GROUP.test(token);
  }
  return found;
}

/** The rows of a display, without their alignment. */
function displayRows(tex) {
  const aligned = tex.trim().match(/^\\begin\{aligned\}((?:(?!\\end\{aligned\})[^])*)\\end\{aligned\}$/);
  const rows = [[]];
  for (const atom of atoms(aligned?.[1] ?? tex)) {
    if (atom === "\\\\") rows.push([]);
    else if (atom !== "&") rows.at(-1).push(atom);
    // A column mark after a comma parts two equations.
    else if (/,\s*$/.test(rows.at(-1).join(""))) rows.push([]);
  }
  return rows.map((row) => row.join("").replace(/^\s*\\q?quad/, "")).filter((row) => row.trim());
}

/** How bad a cut between two atoms is, apart from the brackets around it. */
function cutCost(before, atom) {
  if (!before || !atom.trim() || /^[_^]$/.test(before) || OPENS_BRACKET.test(before)) return Infinity;
  if (RELATION.test(before) || OPERATOR.test(before)) return Infinity;
  if (/^\\q?quad$/.test(before)) return 0;
  if (RELATION.test(atom)) return 1;
  if (OPERATOR.test(atom)) return 2;
  // A bracket after a single letter may hold its argument.
  if (STARTS_FACTOR.test(atom) && !/^[a-zA-Z]$|^\\(log|exp)$/.test(before)) return 3;
  return Infinity;
}

/** The TeX in pieces, cut at all of its best places; in one piece if it has none. */
function cut(tex) {
  const all = atoms(tex);
  const costs = [];
  let [depth, before] = [0, ""];
  for (const atom of all) {
    costs.push(4 * depth + cutCost(before, atom));
    if (!OPENS_GROUP.test(atom)) depth += OPENS_BRACKET.test(atom) - CLOSES_BRACKET.test(atom);
    if (atom.trim() && (before || atom !== "{}")) before = atom;
  }
  const best = Math.min(...costs);
  if (best === Infinity) return withNumeratorApart(all) ?? withFixedBrackets(all) ?? [tex];
  const pieces = [""];
  all.forEach((atom, k) => {
    // An empty group gives a leading sign the space of a binary one.
    if (costs[k] === best) pieces.push("{}");
    pieces[pieces.length - 1] += atom;
  });
  return pieces;
}

/** A long fraction A/B as (1/B){A}, whose numerator can then be cut. */
function withNumeratorApart(all) {
  const parts = all.filter((atom, k) => atom.trim() || /^\\[a-zA-Z]+$/.test(all[k - 1] ?? ""));
  const at = parts.indexOf("\\frac");
  const [top, bottom, next] = parts.slice(at + 1);
  const isLong = at >= 0 && top[0] === "{" && bottom?.[0] === "{" && top.length > bottom.length;
  if (!isLong || /^[_^]$/.test(next ?? "")) return null;
  return [
    `${parts.slice(0, at).join("")}\\frac{1}${bottom}`,
    `\\bigl\\{${top.slice(1, -1)}\\bigr\\}${parts.slice(at + 3).join("")}`,
  ];
}

/** Nothing can be cut between \left and \right, so the outermost pairs get a fixed size. */
function withFixedBrackets(all) {
  const fixed = all.map((atom) => atom.replace(/^\\left\b([^]*)\\right\b/, "\\Bigl$1\\Bigr"));
  return fixed.join("") === all.join("") ? null : cut(fixed.join(""));
}
