// Lists and filters the cases of a report. Whatever came from a fixture or a client is only ever set as text.
const PAGE_SIZE = 200;

const cases = JSON.parse(document.getElementById("data").textContent);
const [filters, count, list, more] = ["filters", "count", "cases", "more"].map((id) => document.getElementById(id));
let matching = [];

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function detailLine(line) {
  const side = /^([-+]) +\d+ {2}/.exec(line)?.[1];
  return element("div", { "-": "ours", "+": "theirs" }[side] ?? "", line);
}

function entryOf({ id, file, status, outcome, client, fork, details }) {
  const summary = element(
    "summary",
    "",
    element("span", `outcome ${status}`, outcome),
    element("span", "id", id),
    element("span", "muted", `${client} ${fork}`),
  );
  const text = element("pre", "", element("div", "muted", file), ...details.split("\n").map(detailLine));
  const entry = element("details", "", summary, text);
  entry.open = status === "failed";
  return entry;
}

function showMore() {
  list.append(...matching.slice(list.childElementCount, list.childElementCount + PAGE_SIZE).map(entryOf));
  more.hidden = list.childElementCount === matching.length;
  count.textContent = `${matching.length} of ${cases.length} cases`;
}

function applyFilters() {
  const { search, ...facets } = Object.fromEntries(new FormData(filters));
  const chosen = Object.entries(facets).filter(([, value]) => value !== "");
  const words = search.toLowerCase();
  matching = cases.filter(
    (entry) =>
      chosen.every(([facet, value]) => entry[facet] === value) &&
      `${entry.id}\n${entry.details}`.toLowerCase().includes(words),
  );
  list.replaceChildren();
  showMore();
}

filters.addEventListener("input", applyFilters);
filters.addEventListener("submit", (event) => event.preventDefault());
more.addEventListener("click", showMore);
applyFilters();
