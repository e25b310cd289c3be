// Grids of tests against estimators, targets or any generator's values.
// @ts-check

/** @typedef {(item: Case) => string | undefined} Axis the column of a case, if it has one */
/** @typedef {{axis: Axis, row: string, column: string}} Cell */

// A browser lays out this many cells at once without a pause. The worst rows and columns are kept.
const MOST_ROWS = 100, MOST_COLUMNS = 100;

/** The name of the value that `fixture` gave this case. @param {Case} item @param {string} fixture */
function valueOf(item, fixture) {
  const { id, test, target } = item, index = test.fixtures.indexOf(fixture);
  if (index < 0) return undefined;
  return (item.values ??= id.slice(test.name.length, target ? -target.length - 1 : undefined).split("::"))[index + 1];
}

/** An instance is named `Estimator-instance`. @type {Axis} */
const estimatorOf = (item) => valueOf(item, "estimator") ?? valueOf(item, "estimator_instance")?.split("-")[0];

/** @type {Axis} */
const targetOf = (item) => item.target || undefined;

/** A row is a test of one binary, or one check of a test that runs many. @param {Case} item */
const rowOf = (item) => (item.row ??= [`${item.binary} ${item.test.name}`, valueOf(item, "check")].filter(Boolean).join("::"));

/** @param {Cell} cell @param {Case} item */
const inCell = ({ axis, row, column }, item) => axis(item) === column && rowOf(item) === row;

/**
 * @param {Axis} axis
 * @param {Case[]} cases worst first
 * @param {(cell: Cell) => void} choose
 * @returns {HTMLElement?} nothing if no case has a place in it
 */
function gridView(axis, cases, choose) {
  const /** @type {Map<string, Map<string, number[]>>} */ rows = new Map(), /** @type {Set<string>} */ columns = new Set();
  for (const item of cases) {
    const column = axis(item);
    if (column === undefined) continue;
    const key = rowOf(item), row = rows.get(key) ?? new Map(), counts = row.get(column) ?? VERDICTS.map(() => 0);
    counts[item.verdict]++;
    rows.set(key, row.set(column, counts));
    columns.add(column);
  }
  if (!rows.size) return null;

  const order = new Intl.Collator("en", { numeric: true }).compare;
  const shownRows = [...rows.keys()].slice(0, MOST_ROWS).sort(order), shownColumns = [...columns].slice(0, MOST_COLUMNS).sort(order);
  const narrow = shownColumns.length > 4;
  const cell = (/** @type {string} */ row, /** @type {string} */ column) => {
    const counts = rows.get(row)?.get(column);
    if (!counts) return make("td");
    const worst = counts.findIndex(Boolean), { name, sign } = VERDICTS[worst];
    const button = make(`button.${name}`, counts[worst] > 1 && !narrow ? `${sign} ${counted(counts[worst])}` : sign);
    button.title = button.ariaLabel = `${row} × ${column}: ${inWords(counts)}`;
    button.onclick = () => choose({ axis, row, column });
    return make("td", button);
  };
  const short = (/** @type {string} */ row) => row.split(/ |::/).at(-1);
  const label = (/** @type {string} */ title) => {
    const isShared = shownRows.some((other) => other !== title && short(other) === short(title));
    return Object.assign(make("th", isShared ? title : short(title)), { title });
  };
  const head = make("thead", make("tr", make("th"), ...shownColumns.map((column) => make("th", make("span", column)))));
  const body = make("tbody", ...shownRows.map((row) => make("tr", label(row), ...shownColumns.map((column) => cell(row, column)))));
  const cut = rows.size > MOST_ROWS || columns.size > MOST_COLUMNS;
  const shown = `${shownRows.length} of ${counted(rows.size)} rows and ${shownColumns.length} of ${counted(columns.size)} columns`;
  return make(
    "div",
    make("div.scroll", make(narrow ? "table.grid.narrow" : "table.grid", head, body)),
    cut && make("p.faint", `The worst ${shown}. Search to see others.`),
  );
}
