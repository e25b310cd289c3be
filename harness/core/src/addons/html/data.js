// Reads the results that the page holds. All that came from a test goes into the page as text nodes.
// @ts-check

/** @typedef {{text: string, marked: boolean}} Span */
/** @typedef {{place: string, spans: Span[]}} Excerpt */
/** @typedef {"Gap" | {Same: Excerpt} | {Changed: {actual: Excerpt?, expected: Excerpt?}}} Row */
/** @typedef {{block_rows: number, block_columns: number, lines: string[]}} Picture */
/** @typedef {{summary: string[], columns: string[], rows: Row[], picture?: Picture?, hints: string[]}} Difference */
/** @typedef {{name: string, difference: Difference, before: string?, after: string?}} Mismatch */
/**
 * `cause` is the same for failures that are probably one fault. Each of `causes` is a place and a message.
 * @typedef {{reason?: string, cause?: string, headline?: string, causes?: [string, string][], mismatches?: Mismatch[],
 *   unequal?: string, values?: string, kept?: string, output?: string, backtrace?: string, rerun?: string}} Detail
 */
/** @typedef {{name: string, place: string, layer: string?, fixtures: string[]}} Test */
/**
 * The results of one test binary. A case is its test, the rest of its id, its target, verdict and microseconds.
 * @typedef {{package: string, binary: string, salt: string, started: number, seconds: number, planned: number,
 *   finished: boolean, remarks: string[], tests: Test[], cases: [number, string, string, number, number, Detail?][]}} Part
 */
/**
 * @typedef {{id: string, test: Test, binary: string, target: string, verdict: number, micros: number, detail: Detail, text?: string,
 *   values?: string[], row?: string}} Case
 */

/** By the number that stands for each, worst first. */
const VERDICTS = [
  { name: "failed", label: "failed", sign: "✕", groupedBy: "cause" },
  { name: "xfailed", label: "failed as expected", sign: "!", groupedBy: "reason" },
  { name: "passed", label: "passed", sign: "✓" },
  { name: "ignored", label: "ignored", sign: "–", groupedBy: "reason" },
];
const FAILED = 0, XFAILED = 1;
/** The order in which counts are given, so that a good run does not start with "failed as expected". */
const SPOKEN = [0, 2, 1, 3];

/** The generators behind the fixtures and checks of crosscheck-scenarios, by the names that its users know. */
const KIT = new Map([["instance_entry", "estimator_instance"], ["applicable", "scenario"], ["inapplicable", "inapplicable_scenario"]]);
const CONFORMANCE = { generators: "tier_check,subject,recipe", known: ["check", "estimator_instance", "scenario"] };

/** A name for each axis of a test, no two alike. @param {string[]} generators */
function knownNames(generators) {
  if (generators.join() === CONFORMANCE.generators) return CONFORMANCE.known;
  return generators.map((name) => KIT.get(name) ?? name).map((name, at, all) => (all.indexOf(name) < at ? `${name} (${at + 1})` : name));
}

/** @returns {{parts: Part[], cases: Case[], problems: string[]}} */
function readResults() {
  const /** @type {Part[]} */ parts = [], /** @type {Case[]} */ cases = [], problems = [];
  for (const script of document.querySelectorAll("script[data-binary]")) {
    try {
      parts.push(JSON.parse(script.textContent ?? ""));
    } catch {
      problems.push("This file is cut short or damaged, and some results are missing.");
    }
  }
  const severalPackages = parts.some((part) => part.package !== parts[0].package);
  for (const part of parts) {
    const binary = severalPackages ? `${part.package}/${part.binary}` : part.binary;
    if (!part.finished) problems.push(`${binary} did not finish, so its results are missing.`);
    else if (part.cases.length < part.planned) problems.push(`${binary} stopped after ${part.cases.length} of ${part.planned} cases.`);
    for (const test of part.tests) test.fixtures = knownNames(test.fixtures);
    for (const [index, rest, target, verdict, micros, detail = {}] of part.cases) {
      const test = part.tests[index];
      cases.push({ id: test.name + rest, test, binary, target, verdict, micros, detail });
    }
  }
  const byId = (/** @type {Case} */ a, /** @type {Case} */ b) => (a.id < b.id ? -1 : Number(a.id > b.id));
  return { parts, cases: cases.sort((a, b) => a.verdict - b.verdict || byId(a, b)), problems };
}

/** What names a case in the address. @param {Case} item */
const keyOf = (item) => `${item.binary}/${item.id}`;

/** @param {Row} row @returns {Excerpt[]} */
const excerptsOf = (row) => (row === "Gap" ? [] : "Same" in row ? [row.Same] : [row.Changed.expected ?? [], row.Changed.actual ?? []].flat());

/** @param {Mismatch} mismatch */
function mismatchText({ name, difference: { summary, columns, rows, hints } }) {
  const joint = columns.length ? " " : "";
  const lines = rows.flatMap(excerptsOf).map(({ place, spans }) => `${place} ${spans.map((span) => span.text).join(joint)}`);
  return [name, ...summary, ...columns, ...lines, ...hints].join(" ");
}

/** What a search looks through. @param {Case} item */
function searchText(item) {
  const { reason, causes, mismatches, values, output } = item.detail;
  const parts = () => [item.id, reason, causes?.flat().join(" "), mismatches?.map(mismatchText).join(" "), values, output];
  return (item.text ??= parts().join(" ").toLowerCase());
}

/**
 * @param {string} tag with its classes, as in `td.faint`
 * @param {...(Node | string | null | undefined | false)} children
 * @returns {HTMLElement}
 */
function make(tag, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.className = classes.join(" ");
  for (const child of children) if (child) element.append(child);
  return element;
}

/** @param {number} number */
const counted = (number) => number.toLocaleString("en");

/** @param {(string | undefined)[]} texts */
const distinct = (texts) => /** @type {string[]} */ ([...new Set(texts)].filter(Boolean));

/** @param {number} number @param {string} noun */
const plural = (number, noun) => `${counted(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number} micros */
const duration = (micros) => (micros < 1e6 ? `${(micros / 1e3).toFixed(1)} ms` : `${(micros / 1e6).toFixed(2)} s`);

/** How many cases have each verdict. @param {Case[]} cases */
function tally(cases) {
  const counts = VERDICTS.map(() => 0);
  for (const item of cases) counts[item.verdict]++;
  return counts;
}

/** @param {number[]} counts */
const inWords = (counts) => SPOKEN.filter((verdict) => counts[verdict]).map((verdict) => `${counted(counts[verdict])} ${VERDICTS[verdict].label}`).join(", ");
