// Grids of tests against estimators, targets or any generator's values.
// @ts-check

/** @typedef {(item: Case) => string | undefined} Axis the column of a case, if it has one */

// A browser lays out this many cells at once without a pause. The worst rows and columns are kept.
const MOST_ROWS = 100, MOST_COLUMNS = 100;
const ROWS_IN_A_PAGE = 10;

/** The name of the value that `fixture` gave this case. @param {Case} item @param {string} fixture */
function valueOf(item, fixture) {
  const { id, test, target } = item, index = test.fixtures.indexOf(fixture);
  if (index < 0) return undefined;
  return (item.values ??= id.slice(test.name.length, target ? -target.length - 1 : undefined).split("::"))[index + 1];
}

/** An instance is named `Estimator-instance`. @type {Axis} */
const estimatorOf = (item) => valueOf(item, "estimator") ?? valueOf(item, "estimator_instance")?.split("-")[0];

/** @param {string} grid the id of its section @param {View} view @returns {Axis} */
function axisOf(grid, view) {
  if (grid === "estimators") return estimatorOf;
  return grid === "targets" ? (item) => item.target || undefined : (item) => valueOf(item, view.axis);
}

/** A row is a test of one binary, or one check of a test that runs many. @param {Case} item */
const rowOf = (item) => (item.row ??= [`${item.binary} ${item.test.name}`, valueOf(item, "check")].filter(Boolean).join("::"));

/**
 * @param {Axis} axis
 * @param {Case[]} cases worst first
 * @param {(row: string, column: string) => void} choose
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
    Object.assign(button.dataset, { row, column });
    return make("td", Object.assign(button, { tabIndex: -1, onclick: () => choose(row, column) }));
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
  const table = /** @type {HTMLTableElement} */ (make(narrow ? "table.grid.narrow" : "table.grid", head, body));
  makeOneTabStop(table);
  return make("div", make("div.scroll", table), cut && make("p.faint", `The worst ${shown}. Search to see others.`));
}

/** Tab reaches one cell, at first one of the worst, and the arrow keys reach the others. @param {HTMLTableElement} table */
function makeOneTabStop(table) {
  const worst = VERDICTS.map(({ name }) => table.querySelector(`button.${name}`)).find(Boolean);
  worst?.setAttribute("tabindex", "0");
  table.role = "grid";
  table.addEventListener("focusin", ({ target }) => {
    table.querySelector("[tabindex='0']")?.setAttribute("tabindex", "-1");
    /** @type {HTMLElement} */ (target).tabIndex = 0;
  });
  table.onkeydown = (event) => {
    const cell = /** @type {HTMLElement} */ (event.target).closest("td");
    const onward = cell && !event.altKey && !event.metaKey && cellsToward(event.key, cell, table);
    if (!onward) return;
    event.preventDefault();
    onward.map((other) => other.querySelector("button")).find(Boolean)?.focus();
  };
}

/**
 * The cells to which `key` may lead, the first choice first, since some are empty.
 * @param {string} key @param {HTMLTableCellElement} cell @param {HTMLTableElement} table
 */
function cellsToward(key, cell, table) {
  const { cells, sectionRowIndex: at } = /** @type {HTMLTableRowElement} */ (cell.parentElement), { rows } = table.tBodies[0];
  const distance = (/** @type {HTMLTableCellElement} */ other) => Math.abs(other.cellIndex - cell.cellIndex);
  // No row is passed over, or a cell that is alone in its row and column would be out of reach.
  const nearestIn = (/** @type {number} */ row) =>
    [...rows[Math.max(0, Math.min(row, rows.length - 1))].cells].sort((a, b) => distance(a) - distance(b));
  switch (key) {
    case "ArrowRight": return [...cells].slice(cell.cellIndex + 1);
    case "ArrowLeft": return [...cells].slice(0, cell.cellIndex).reverse();
    case "Home": return [...cells];
    case "End": return [...cells].reverse();
    case "ArrowDown": return nearestIn(at + 1);
    case "ArrowUp": return nearestIn(at - 1);
    case "PageDown": return nearestIn(at + ROWS_IN_A_PAGE);
    case "PageUp": return nearestIn(at - ROWS_IN_A_PAGE);
    default: return null;
  }
}

/** @param {View} view */
function markChosenCell({ grid, row, column }) {
  document.querySelector(".grid [aria-current]")?.removeAttribute("aria-current");
  const cells = [...(document.getElementById(grid)?.querySelectorAll("button") ?? [])];
  cells.find(({ dataset }) => dataset.row === row && dataset.column === column)?.setAttribute("aria-current", "true");
}
