// The headline and the filters, which decide what the grids and the list show.
// @ts-check

const PAGE_SIZE = 100, SLOWEST = 10, OPEN_AT_FIRST = 3, TYPING_PAUSE_MS = 250;

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {Record<string, (item: Case) => string>} */
const CHOICES = { binary: (item) => item.binary, layer: (item) => item.test.layer ?? "", target: (item) => item.target };

/** @param {Part[]} parts @param {Case[]} cases @param {string[]} problems */
function showHeadline(parts, cases, problems) {
  const counts = tally(cases), distinct = (/** @type {string[]} */ texts) => [...new Set(texts)].filter(Boolean);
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

/** @param {Case[]} cases */
function showList(cases) {
  byId("count").textContent = counted(cases.length);
  byId("cases").replaceChildren(cases.length ? "" : make("p.faint", "No case matches."));
  let shown = 0;
  const showMore = () => {
    for (const item of cases.slice(shown, shown + PAGE_SIZE)) {
      byId("cases").append(caseEntry(item, shown++ < OPEN_AT_FIRST && (item.verdict === FAILED || cases.length <= OPEN_AT_FIRST)));
    }
    byId("more").hidden = shown >= cases.length;
  };
  byId("more").onclick = showMore;
  showMore();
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

/** @param {string} id @param {HTMLElement?} content @param {...(Node | string)} title */
const panel = (id, content, ...title) => (content ? Object.assign(make("section", make("h2", ...title), content), { id }) : "");

function start() {
  const { parts, cases, problems } = readResults();
  const /** @type {Set<number>} */ verdicts = new Set();
  const fixtures = [...new Set(parts.flatMap((part) => part.tests.flatMap((test) => test.fixtures)))].sort();
  const fixture = Object.assign(document.createElement("select"), { ariaLabel: "Generator", onchange: refresh });
  fixture.append(...fixtures.filter((name) => name !== "estimator" && name !== "check").map((name) => new Option(name)));
  if (fixtures.includes("scenario")) fixture.value = "scenario";

  /** Narrows the list alone, so that the grids stay as they are. @param {string} label @param {Case[]} chosen */
  function focus(label, chosen) {
    Object.assign(byId("cell"), { hidden: false, textContent: `${label} ✕`, onclick: refresh });
    showList(chosen);
    byId("count").scrollIntoView({ block: "center" });
  }

  /** @param {Case[]} shown */
  function showOverview(shown) {
    const grid = (/** @type {Axis} */ axis) =>
      gridView(axis, shown, (cell) => focus(`${cell.row} × ${cell.column}`, shown.filter((item) => inCell(cell, item))));
    const values = fixture.value ? (grid((item) => valueOf(item, fixture.value)) ?? make("p.faint", "No case matches.")) : null;
    byId("wide").replaceChildren(panel("estimators", grid(estimatorOf), "Estimator × check"));
    byId("overview").replaceChildren(
      panel("targets", grid(targetOf), "Test × target"),
      panel("values", values, "Test × ", fixture),
      panel("slowest", slowestView(shown, (item) => focus(item.id, [item])), "Slowest cases"),
    );
  }

  let waiting = 0;
  /** @param {Event} [event] */
  function refresh(event) {
    const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    const choices = Object.entries(CHOICES).map(([id, read]) => ({ read, value: byId(id).value })).filter(({ value }) => value);
    const shown = cases.filter((item) =>
      (!verdicts.size || verdicts.has(item.verdict)) &&
      choices.every(({ read, value }) => read(item) === value) &&
      words.every((word) => searchText(item).includes(word)));
    byId("cell").hidden = true;
    showList(shown);
    clearTimeout(waiting);
    // Thousands of cells are too many to draw at each key.
    if (event?.type === "input") waiting = setTimeout(showOverview, TYPING_PAUSE_MS, shown);
    else showOverview(shown);
  }

  showHeadline(parts, cases, problems);
  tally(cases).forEach((count, verdict) => {
    const { name, label } = VERDICTS[verdict], button = make(`button.${name}`, `${counted(count)} ${label}`);
    button.ariaPressed = "false";
    button.onclick = () => {
      if (!verdicts.delete(verdict)) verdicts.add(verdict);
      button.ariaPressed = String(verdicts.has(verdict));
      refresh();
    };
    if (count) byId("verdicts").append(button);
  });
  for (const [id, read] of Object.entries(CHOICES)) {
    const values = [...new Set(cases.map(read))].sort();
    byId(id).append(new Option(`every ${id}`, ""), ...values.filter(Boolean).map((value) => new Option(value)));
    Object.assign(byId(id), { hidden: values.length < 2, onchange: refresh });
  }
  byId("search").oninput = refresh;
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === byId("search")) return;
    event.preventDefault();
    byId("search").focus();
  });
  refresh();
}

addEventListener("DOMContentLoaded", start);
