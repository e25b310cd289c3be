// The list of cases: failures grouped by cause, and expected failures and ignored cases by reason.
// @ts-check

/** @typedef {{key: string, verdict: number, cases: Case[]}} Group */

/** How many groups of each verdict, and how many cases of a group, are shown before "Show more". */
const FIRST_GROUPS = [20, 5, 1, 3], FIRST_CASES = 20, MORE = 100;
/** A list of so few cases starts with its groups open, and one of very few with its cases open too. */
const FEW = 20, VERY_FEW = 3;

/** A short name for a text, for the address (FNV-1a, with the length). @param {string} text */
function shortName(text) {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36) + text.length.toString(36);
}

/** @param {Case[]} cases @returns {Group[]} the worst verdict first, and then the largest */
function groupsOf(cases) {
  const /** @type {Map<string, Group>[]} */ byVerdict = VERDICTS.map(() => new Map());
  for (const item of cases) {
    const { verdict, detail } = item, groups = byVerdict[verdict], why = detail.cause ?? detail.reason ?? "";
    if (!groups.has(why)) groups.set(why, { key: `${VERDICTS[verdict].name}-${shortName(why)}`, verdict, cases: [] });
    groups.get(why)?.cases.push(item);
  }
  return byVerdict.flatMap((groups) => [...groups.values()].sort((a, b) => b.cases.length - a.cases.length));
}

/** @param {Group[]} groups @param {number} count of their cases */
function openAtFirst(groups, count) {
  const failing = groups.filter((group) => group.verdict === FAILED);
  const open = count <= FEW || groups.length === 1 ? groups : failing.length === 1 ? failing : [];
  const examples = open.filter((group) => group.verdict <= XFAILED).slice(0, VERY_FEW).map((group) => group.cases[0]);
  const cases = count <= VERY_FEW ? groups.flatMap((group) => group.cases) : examples;
  return [...open.map((group) => group.key), ...cases.map(keyOf)];
}

/**
 * A line that opens. Its content is made only then.
 * @param {string} tag @param {string} key @param {HTMLElement} summary @param {() => Node} content
 * @param {Set<string>} open the keys of all that is open, which this keeps up to date
 * @param {string} [inner] the key of something inside that opens with it
 */
function disclosure(tag, key, summary, content, open, inner) {
  const entry = make(tag, summary);
  const show = () => (entry.toggleAttribute("open", open.has(key)) ? entry.append(content()) : summary.nextSibling?.remove());
  summary.onclick = (event) => {
    event.preventDefault();
    if (open.delete(key)) entry.querySelectorAll("details").forEach((child) => open.delete(child.dataset.key ?? ""));
    else for (const opened of inner ? [key, inner] : [key]) open.add(opened);
    show();
    writeView({ open: [...open] });
  };
  entry.dataset.key = key;
  show();
  return entry;
}

/**
 * The first of `items` and any that is open, with a button for more.
 * @template T
 * @param {T[]} items @param {number} first @param {(item: T) => boolean} isOpen @param {(item: T) => HTMLElement} entry
 */
function paged(items, first, isOpen, entry) {
  const button = make("button.more"), list = make("div", button);
  let waiting = items;
  const take = (/** @type {number} */ count) => {
    const isDue = (/** @type {T} */ item, /** @type {number} */ at) => at < count || isOpen(item);
    const entries = waiting.filter(isDue).map(entry);
    waiting = waiting.filter((item, at) => !isDue(item, at));
    button.before(...entries);
    Object.assign(button, { hidden: !waiting.length, textContent: `Show more (${counted(waiting.length)} left)` });
    return entries;
  };
  button.onclick = () => take(MORE)[0].querySelector("summary")?.focus();
  take(first);
  return list;
}

/** @param {string[]} names */
const someOf = (names) => (names.length > 3 ? `${names.slice(0, 2).join(", ")} and ${counted(names.length - 2)} others` : names.join(", "));

/** What a group's cases share, told by its first case, and whom it concerns. @param {Group} group */
function groupSummary({ verdict, cases }) {
  const { causes, headline, reason } = cases[0].detail, { name, sign, label } = VERDICTS[verdict];
  const tests = distinct(cases.map((item) => valueOf(item, "check") ?? item.test.name)), estimators = distinct(cases.map(estimatorOf));
  const about = make("span.faint", [causes?.[0][0], someOf(tests), someOf(estimators)].filter(Boolean).join(" · "));
  const count = make(`span.verdict.${name}`, `${sign} ${counted(cases.length)}`);
  return make("summary", count, make("span.about", make("span.headline", headline || reason || label), about));
}

/** @param {Case[]} cases @param {View} view */
function listView(cases, view) {
  const groups = groupsOf(cases), open = new Set(view.open ?? openAtFirst(groups, cases.length));
  const caseEntry = (/** @type {Case} */ item) => {
    const summary = make("summary", make("span.name", item.id), make("span.time", duration(item.micros)));
    return disclosure("details.case", keyOf(item), summary, () => caseDetail(item), open);
  };
  const groupEntry = (/** @type {Group} */ group) => {
    const content = () => paged(group.cases, FIRST_CASES, (item) => open.has(keyOf(item)), caseEntry);
    const example = group.verdict <= XFAILED ? keyOf(group.cases[0]) : undefined;
    return disclosure("details.group", group.key, groupSummary(group), content, open, example);
  };
  const sections = VERDICTS.flatMap(({ name, label, groupedBy }, verdict) => {
    const own = groups.filter((group) => group.verdict === verdict), count = own.reduce((sum, group) => sum + group.cases.length, 0);
    if (!count) return [];
    const title = make("h3", `${counted(count)} ${label}`, groupedBy && make("small", ` · ${plural(own.length, groupedBy)}`));
    const first = cases.length <= FEW ? FEW : FIRST_GROUPS[verdict];
    return [make(`div.${name}`, title, paged(own, first, (group) => open.has(group.key), groupEntry))];
  });
  return sections.length ? sections : [make("p.faint", "No case matches.")];
}
