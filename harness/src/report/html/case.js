// One case: its line in the list, and what opens beneath it.
// @ts-check

/** @param {Case} item @param {boolean} open */
function caseEntry(item, open) {
  const { name, short } = VERDICTS[item.verdict];
  const line = make("summary", make(`span.verdict.${name}`, short), make("span.name", item.id), make("span.time", duration(item.micros)));
  const entry = make("details", line);
  const fill = () => entry.children.length === 1 && entry.append(caseDetail(item));
  entry.addEventListener("toggle", fill);
  if (entry.toggleAttribute("open", open)) fill();
  return entry;
}

/** @param {Case} item */
function caseDetail({ test, binary, detail }) {
  const { reason, causes = [], mismatches = [], output, rerun } = detail;
  return make(
    "div.detail",
    make("p.faint", [binary, test.layer && `layer ${test.layer}`, test.place].filter(Boolean).join(" · ")),
    reason && make("p", reason),
    ...mismatches.map(mismatchView),
    ...causes.map(([place, message]) => make("pre.cause", place && make("span.faint", `${place}\n`), message)),
    output && make("div", make("h3", "Output"), make("pre.output", output)),
    rerun && rerunView(rerun),
  );
}

/** @param {string} command */
function rerunView(command) {
  const text = make("pre", command), button = make("button", "Copy");
  button.onclick = async () => {
    getSelection()?.selectAllChildren(text);
    await navigator.clipboard.writeText(command);
    button.textContent = "Copied";
  };
  return make("div.rerun", text, button);
}

/** @param {Mismatch} mismatch */
function mismatchView({ name, difference, before, after }) {
  const figure = (/** @type {string} */ caption, /** @type {string?} */ src) =>
    make("figure", make("figcaption.faint", caption), src ? Object.assign(new Image(), { src, alt: caption }) : "none");
  const table = difference.columns.length ? cellTable : sideBySide;
  return make(
    "div.mismatch",
    make("h3", name),
    ...difference.summary.map((sentence) => make("p", sentence)),
    (before || after) && make("div.images", figure("reference", before), figure("actual", after)),
    difference.rows.length > 0 && make("div.scroll", table(difference)),
    ...difference.hints.map((hint) => make("p.faint", hint)),
  );
}

/** @param {Span} span */
const spanView = ({ text, marked }) => (marked ? make("mark", text) : text);

/** @param {HTMLElement} cell @param {number} colSpan */
const widened = (cell, colSpan) => Object.assign(cell, { colSpan });

/** @param {Difference} difference */
function sideBySide({ rows }) {
  const side = (/** @type {Excerpt?} */ excerpt, /** @type {string} */ tag) =>
    [make("td.faint", excerpt?.place), make(excerpt ? tag : "td", ...(excerpt?.spans.map(spanView) ?? []))];
  const line = (/** @type {Row} */ row) => {
    if (row === "Gap") return make("tr", widened(make("td.faint", "⋯"), 4));
    if ("Same" in row) return make("tr", ...side(row.Same, "td"), ...side(row.Same, "td"));
    return make("tr", ...side(row.Changed.expected, "td.expected-side"), ...side(row.Changed.actual, "td.actual-side"));
  };
  const head = make("tr", widened(make("th", "reference"), 2), widened(make("th", "actual"), 2));
  return make("table.diff.text", head, ...rows.map(line));
}

/** A changed row of a table stands above its new form, so that the marked cells line up. @param {Difference} difference */
function cellTable({ columns, rows }) {
  const line = (/** @type {Excerpt?} */ excerpt, /** @type {string} */ tag, /** @type {string} */ side) =>
    excerpt && make(tag, make("td.faint", side), make("td.faint", excerpt.place), ...excerpt.spans.map((span) => make("td", spanView(span))));
  const lines = (/** @type {Row} */ row) => {
    if (row === "Gap") return [make("tr", widened(make("td.faint", "⋯"), columns.length + 2))];
    if ("Same" in row) return [line(row.Same, "tr", "")];
    return [line(row.Changed.expected, "tr.expected-side", "reference"), line(row.Changed.actual, "tr.actual-side", "actual")];
  };
  return make("table.diff.cells", make("tr", ...["", "row", ...columns].map((name) => make("th", name))), ...rows.flatMap(lines));
}
