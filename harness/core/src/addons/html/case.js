// What opens beneath a case in the list.
// @ts-check

const SIDES = ["reference", "actual"];
/** A longer place, such as a JSON path, gets a line of its own. */
const SHORT_PLACE = 10;

/** @param {Case} item */
function caseDetail({ test, binary, detail }) {
  const { reason, causes = [], mismatches = [], unequal, values, kept, output, backtrace, rerun } = detail;
  return make(
    "div.detail",
    make("p.faint", [binary, test.layer && `layer ${test.layer}`, test.place].filter(Boolean).join(" · ")),
    reason && make("p", reason),
    ...mismatches.map(mismatchView),
    ...causes.map(([place, message]) => make("pre.cause", place && make("span.faint", `${place}\n`), message.trimEnd())),
    unequal && make("pre.unequal", unequal.trimEnd()),
    values && make("div", make("h4", "Values"), make("pre.values", values.trimEnd())),
    kept && make("p.faint", `tmp_dir is kept: ${kept}`),
    output && make("div", make("h4", "Output"), make("pre.output", output.replace(/^\n+/, ""))),
    backtrace && make("details.aside.backtrace", make("summary", "Backtrace"), make("pre", backtrace)),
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
  const table = difference.rows.length > 0 && make("div.scroll", (difference.columns.length ? cellTable : sideBySide)(difference));
  return make(
    "div.mismatch",
    make("h4", name),
    ...difference.summary.map((sentence) => make("p", sentence)),
    difference.picture && pictureView(difference.picture),
    (before || after) && imagesView(before, after),
    table && before && after ? make("details.aside", make("summary", "The files"), table) : table,
    ...difference.hints.map((hint) => make("p.faint", hint)),
  );
}

/** @param {Span} span */
const spanView = ({ text, marked }) => (marked ? make("mark", text) : text);

/** @param {HTMLElement} cell @param {number} colSpan */
const widened = (cell, colSpan) => Object.assign(cell, { colSpan });

/** @param {Difference} difference */
function sideBySide({ rows }) {
  const hasLongPlaces = rows.flatMap(excerptsOf).some(({ place }) => place.length > SHORT_PLACE), width = hasLongPlaces ? 1 : 2;
  const across = (/** @type {string} */ text) => make("tr", widened(make("td.faint.across", text), 2 * width));
  const side = (/** @type {Excerpt?} */ excerpt, /** @type {string} */ tag) =>
    [!hasLongPlaces && make("td.faint", excerpt?.place), make(excerpt ? tag : "td", ...(excerpt?.spans.map(spanView) ?? []))];
  const lines = (/** @type {Row} */ row) => {
    if (row === "Gap") return [across("⋯")];
    const cells = "Same" in row
      ? [...side(row.Same, "td"), ...side(row.Same, "td")]
      : [...side(row.Changed.expected, "td.expected-side"), ...side(row.Changed.actual, "td.actual-side")];
    const places = [...new Set(excerptsOf(row).map(({ place }) => place))];
    return [hasLongPlaces && across(places.join(" → ")), make("tr", ...cells)];
  };
  const head = make("tr", ...SIDES.map((name) => widened(make("th", name), width)));
  return make("table.diff.text", head, ...rows.flatMap(lines));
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
