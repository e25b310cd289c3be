// What the reader has chosen to see. It is kept in the address alone, so that a link, Back and reload all restore it.
// @ts-check

/**
 * `grid`, `row` and `column` are the chosen cell, and `case` is a single chosen case. `open` names the groups and cases
 * that are open, once the reader has opened or closed one.
 * @typedef {{search: string, binary: string, layer: string, target: string, axis: string, grid: string, row: string,
 *   column: string, case: string, verdicts: string[], open: string[]?}} View
 */

const TEXT_FIELDS = /** @type {const} */ (["search", "binary", "layer", "target", "axis", "grid", "row", "column", "case"]);
const NOTHING_CHOSEN = { grid: "", row: "", column: "", case: "", open: null };

/** The filters that are menus, and what each reads. */
const MENUS = {
  binary: (/** @type {Case} */ item) => item.binary,
  layer: (/** @type {Case} */ item) => item.test.layer ?? "",
  target: (/** @type {Case} */ item) => item.target,
};
const MENU_NAMES = /** @type {(keyof typeof MENUS)[]} */ (Object.keys(MENUS));

/** @returns {View} */
function readView() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const texts = Object.fromEntries(TEXT_FIELDS.map((name) => [name, fields.get(name) ?? ""]));
  const verdicts = fields.getAll("verdict").filter((name) => VERDICTS.some((verdict) => verdict.name === name));
  return /** @type {View} */ ({ ...texts, verdicts, open: fields.has("open") ? fields.getAll("open").filter(Boolean) : null });
}

/** @param {Partial<View>} change @param {"push" | "replace"} step whether Back undoes this change by itself */
function writeView(change, step = "push") {
  const view = { ...readView(), ...change }, fields = new URLSearchParams();
  for (const name of TEXT_FIELDS) if (view[name]) fields.set(name, view[name]);
  for (const verdict of view.verdicts) fields.append("verdict", verdict);
  for (const key of view.open?.length === 0 ? [""] : (view.open ?? [])) fields.append("open", key);
  // Case ids are easier to read with these as they are.
  const hash = String(fields).replace(/%(3A|2F|40)/g, decodeURIComponent);
  if (hash !== location.hash.slice(1)) history[`${step}State`](null, "", `#${hash}`);
}

/** The cases that the search and the menus let through. @param {Case[]} cases @param {View} view */
function searched(cases, view) {
  const words = view.search.toLowerCase().split(/\s+/).filter(Boolean), menus = MENU_NAMES.filter((name) => view[name]);
  return cases.filter((item) =>
    menus.every((name) => MENUS[name](item) === view[name]) && words.every((word) => searchText(item).includes(word)));
}

/** @param {Case[]} cases @param {View} view */
const withVerdicts = (cases, { verdicts }) =>
  verdicts.length ? cases.filter((item) => verdicts.includes(VERDICTS[item.verdict].name)) : cases;

/** The chosen case, or those of the chosen cell, or all. @param {Case[]} cases @param {View} view */
function chosen(cases, view) {
  if (view.case) return cases.filter((item) => keyOf(item) === view.case);
  if (!view.grid) return cases;
  const columnOf = axisOf(view.grid, view);
  return cases.filter((item) => columnOf(item) === view.column && rowOf(item) === view.row);
}
