// The headline and the filters, and what is drawn again when the view changes.
// @ts-check

const SLOWEST = 10, TYPING_PAUSE_MS = 250;

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @param {Part[]} parts @param {Case[]} cases @param {string[]} problems */
function showHeadline(parts, cases, problems) {
  const counts = tally(cases);
  document.title = byId("headline").textContent = (problems.length ? "Incomplete: " : "") + (inWords(counts) || "no case ran");
  byId("headline").className = counts[FAILED] || problems.length ? "failed" : cases.length ? "passed" : "ignored";
  byId("about").textContent = [
    distinct(parts.map((part) => part.package)).join(", "),
    ...parts.slice(0, 1).map((part) => new Date(part.started * 1e3).toLocaleString()),
    duration(parts.reduce((sum, part) => sum + part.seconds * 1e6, 0)),
    ...distinct(parts.map((part) => part.salt)).map((salt) => `salt ${salt}`),
  ].join(" · ");
  counts.forEach((count, verdict) => {
    if (count) byId("bar").appendChild(make(`span.${VERDICTS[verdict].name}`)).style.flexGrow = String(count);
  });
  const remarks = distinct(parts.flatMap((part) => part.remarks));
  byId("notices").append(...problems.map((text) => make("p.failed", text)), ...remarks.map((text) => make("p.ignored", text)));
}

/** @param {Case[]} cases @param {(item: Case) => void} choose */
function slowestView(cases, choose) {
  const /** @type {Case[]} */ slowest = [];
  for (const item of cases) {
    if (item.micros <= (slowest[SLOWEST - 1]?.micros ?? 0)) continue;
    slowest.push(item);
    slowest.sort((a, b) => b.micros - a.micros).splice(SLOWEST);
  }
  const line = (/** @type {Case} */ item) => {
    const button = make("button", make("span.name", item.id), make("span.time", duration(item.micros)));
    button.style.setProperty("--share", `${(100 * item.micros) / slowest[0].micros}%`);
    button.onclick = () => choose(item);
    return button;
  };
  return slowest.length ? make("div", ...slowest.map(line)) : null;
}

/** The generators and arguments that can be a grid's columns, the most telling first. @param {Case[]} cases worst first */
function axisNames(cases) {
  const tests = new Set(cases.map((item) => item.test));
  const names = distinct([...tests].flatMap((test) => test.fixtures)).filter((name) => name !== "estimator" && name !== "check");
  return names.includes("scenario") ? distinct(["scenario", ...names]) : names;
}

class Page {
  /** @param {Case[]} cases */
  constructor(cases) {
    this.cases = cases;
    this.axes = axisNames(cases);
    /** The filters for which the grids were last drawn. */
    this.drawnFor = "";
    this.waiting = 0;
    this.isTyping = false;
    this.addFilters();
  }

  addFilters() {
    const filter = (/** @type {Partial<View>} */ change) => this.change({ ...change, open: null });
    const counts = tally(this.cases);
    for (const { name } of SPOKEN.filter((verdict) => counts[verdict]).map((verdict) => VERDICTS[verdict])) {
      byId("verdicts").appendChild(make(`button.${name}`)).onclick = () => {
        const { verdicts } = readView();
        filter({ verdicts: verdicts.includes(name) ? verdicts.filter((other) => other !== name) : [...verdicts, name] });
      };
    }
    for (const name of MENU_NAMES) byId(name).onchange = () => filter({ [name]: byId(name).value });
    byId("axis").append(...[...this.axes].sort().map((name) => new Option(name)));
    byId("axis").onchange = () => this.change({ axis: byId("axis").value, ...(readView().grid === "values" && NOTHING_CHOSEN) });
    byId("cell").onclick = () => this.change(NOTHING_CHOSEN);
    byId("search").onblur = () => (this.isTyping = false);
    byId("search").oninput = () => {
      // Back undoes a search, not one letter of it.
      writeView({ search: byId("search").value, open: null }, this.isTyping ? "replace" : "push");
      this.show(true);
    };
  }

  /** @param {Partial<View>} change */
  change(change) {
    writeView(change);
    this.show();
  }

  /** Narrows the list alone, so that the grids stay as they are. @param {Partial<View>} choice */
  choose(choice) {
    this.change({ ...NOTHING_CHOSEN, ...choice });
    byId("results").focus({ preventScroll: true });
    byId("results").scrollIntoView({ block: "nearest" });
  }

  show(isTyping = false) {
    const address = readView(), view = { ...address, axis: this.axes.includes(address.axis) ? address.axis : (this.axes[0] ?? "") };
    const found = searched(this.cases, view), inChoice = chosen(found, view), listed = withVerdicts(inChoice, view);
    this.isTyping = isTyping;
    this.showFilters(view, tally(inChoice));
    const total = counted(this.cases.length);
    byId("count").textContent = listed.length < this.cases.length ? `${counted(listed.length)} of ${total}` : total;
    byId("cases").replaceChildren(...listView(listed, view));
    clearTimeout(this.waiting);
    const showOverview = () => this.showOverview(withVerdicts(found, view), view);
    // Thousands of cells are too many to draw at each key.
    if (isTyping) this.waiting = setTimeout(showOverview, TYPING_PAUSE_MS);
    else showOverview();
  }

  /** @param {View} view @param {number[]} counts of the cases that pass every filter but that by verdict */
  showFilters(view, counts) {
    if (byId("search").value !== view.search) byId("search").value = view.search;
    VERDICTS.forEach(({ name, label }, verdict) => {
      const state = { textContent: `${counted(counts[verdict])} ${label}`, ariaPressed: String(view.verdicts.includes(name)) };
      Object.assign(byId("verdicts").querySelector(`.${name}`) ?? {}, state);
    });
    for (const name of MENU_NAMES) {
      // A link from another run may name a value that this one lacks. It must show, since it applies.
      const values = [...new Set(this.cases.map(MENUS[name]))], offered = distinct([...values, view[name]]).sort();
      byId(name).replaceChildren(new Option(`every ${name}`, ""), ...offered.map((value) => new Option(value, value)));
      Object.assign(byId(name), { value: view[name], hidden: values.length < 2 && !view[name] });
    }
    byId("axis").value = view.axis;
    const choice = view.case || (view.grid && `${view.row} × ${view.column}`);
    Object.assign(byId("cell"), { hidden: !choice, textContent: `${choice} ✕`, ariaLabel: `Stop showing only ${choice}` });
  }

  /** @param {Case[]} cases @param {View} view */
  showOverview(cases, view) {
    const fill = (/** @type {string} */ id, /** @type {HTMLElement?} */ content) => {
      byId(id).hidden = !content;
      byId(id).lastElementChild?.replaceWith(content ?? make("div"));
    };
    const grid = (/** @type {string} */ grid) =>
      gridView(axisOf(grid, view), cases, (row, column) => this.choose({ grid, row, column, ...(grid === "values" && { axis: view.axis }) }));
    const filters = JSON.stringify({ ...view, ...NOTHING_CHOSEN });
    if (this.drawnFor !== filters) {
      this.drawnFor = filters;
      fill("estimators", grid("estimators"));
      fill("targets", grid("targets"));
      fill("values", view.axis ? (grid("values") ?? make("p.faint", "No case matches.")) : null);
      fill("slowest", slowestView(cases, (item) => this.choose({ case: keyOf(item) })));
    }
    markChosenCell(view);
  }
}

function start() {
  const { parts, cases, problems } = readResults();
  showHeadline(parts, cases, problems);
  // Failures come before all else.
  if (cases[0]?.verdict === FAILED) document.querySelector("main")?.after(byId("estimators"));
  const page = new Page(cases);
  page.show();
  const { open, grid, case: only } = readView();
  const linked = [...byId("cases").querySelectorAll("details")].find((entry) => entry.dataset.key === open?.at(-1));
  (linked ?? (grid || only ? byId("results") : null))?.scrollIntoView({ block: "nearest" });
  addEventListener("popstate", () => page.show());
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === byId("search")) return;
    event.preventDefault();
    byId("search").focus();
  });
}

addEventListener("DOMContentLoaded", start);
