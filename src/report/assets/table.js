// Sorting and filtering the rows of a survey. Uses the functions of figures.js.

/** Rows that have no value in the column go last, whichever the direction.
 * @param {HTMLTableRowElement[]} rows @param {HTMLTableCellElement} heading @param {number} sign
 * @returns {HTMLTableRowElement[]} */
function sorted(rows, heading, sign) {
  const isText = heading.classList.contains("text");
  const compare = isText ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => a - b;
  const keyed = rows.map((row) => {
    const cell = row.cells[heading.cellIndex];
    return { row, key: (isText ? cell?.textContent : cell?.dataset.v) || "" };
  });
  keyed.sort((a, b) => (a.key && b.key ? sign * compare(a.key, b.key) : !a.key - !b.key));
  return keyed.map(({ row }) => row);
}

/** @param {HTMLElement} block */
function addTableControls(block) {
  const table = block.querySelector("table");
  const count = element("span", { textContent: "Click a heading to sort." });
  const filter = element("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter" });
  let rows = [...table.tBodies[0].rows];

  const update = () => {
    const wanted = filter.value.toLowerCase();
    const body = table.tBodies[0];
    body.replaceChildren();
    for (const row of rows) if (row.textContent.toLowerCase().includes(wanted)) body.append(row);
    count.textContent = `${body.rows.length} of ${rows.length} rows match.`;
  };
  /** @param {HTMLTableCellElement} heading */
  const sortBy = (heading) => {
    const rising = heading.getAttribute("aria-sort") !== "ascending";
    table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
    rows = sorted(rows, heading, rising ? 1 : -1);
    update();
  };

  for (const heading of table.tHead.rows[0].cells)
    heading.replaceChildren(button(heading.textContent, () => sortBy(heading)));
  filter.addEventListener("input", update);
  const controls = element("div", { className: "controls" });
  controls.append(filter, count);
  block.querySelector(".scroll").before(controls);
}

document.querySelectorAll("#rows").forEach(addTableControls);
