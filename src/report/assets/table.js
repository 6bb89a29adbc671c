// Sorting and filtering the rows of a survey. Uses the functions of figures.js.

/** Rows that have no value in the column go last, whichever the direction.
 * @param {HTMLTableElement} table @param {HTMLTableCellElement} heading */
function sortBy(table, heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const isText = heading.classList.contains("text");
  const compare = isText ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => a - b;
  const keyed = [...table.tBodies[0].rows].map((row) => {
    const cell = row.cells[heading.cellIndex];
    return { row, key: (isText ? cell?.textContent : cell?.dataset.v) || null };
  });
  keyed.sort((a, b) =>
    a.key === null || b.key === null ? (a.key === null) - (b.key === null) : sign * compare(a.key, b.key));
  table.tBodies[0].replaceChildren();
  for (const { row } of keyed) table.tBodies[0].append(row);
}

/** @param {HTMLElement} block */
function addTableControls(block) {
  const table = block.querySelector("table");
  for (const heading of table.tHead.rows[0].cells)
    heading.replaceChildren(button(heading.textContent, () => sortBy(table, heading)));
  const count = element("span", { textContent: "Click a heading to sort." });
  const filter = element("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter the rows" });
  filter.addEventListener("input", () => {
    const rows = [...table.tBodies[0].rows];
    const wanted = filter.value.toLowerCase();
    for (const row of rows) row.hidden = !row.textContent.toLowerCase().includes(wanted);
    count.textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
  });
  const controls = element("div", { className: "controls" });
  controls.append(filter, count);
  block.querySelector(".scroll").before(controls);
}

document.querySelectorAll("#rows").forEach(addTableControls);
