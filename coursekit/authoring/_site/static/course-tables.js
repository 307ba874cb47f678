// A table that does not fit becomes a card for each row, so each cell needs its column's heading.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const PHONE = 540, PAPER = 660; // the widths of their text, in pixels
  const tables = [...document.querySelectorAll("article table")];

  function addHeadings(table) {
    if (table.querySelector(".course-heading")) return;
    const headings = table.querySelectorAll("thead tr:last-child th");
    for (const cell of table.querySelectorAll("tbody td")) {
      const heading = headings[cell.cellIndex];
      if (!heading?.textContent.trim() || !cell.textContent.trim()) continue;
      const label = document.createElement("span"), value = document.createElement("div");
      label.className = "course-heading";
      label.append(...heading.cloneNode(true).childNodes);
      value.append(...cell.childNodes);
      cell.append(label, value);
    }
  }

  // Sentences in three columns would fit a phone, but with a word or two on each line.
  const hasSentences = (table) => table.rows[0]?.cells.length > 2 && [...table.querySelectorAll("tbody td")]
    .some((cell) => cell.cellIndex && (cell.lastChild?.textContent ?? "").split(" ").length > 8);
  const wordy = new Set(tables.filter(hasSentences));

  function isCramped(table) {
    const { clientWidth: room, scrollWidth: needed } = table.parentElement;
    return needed > room || (room < PHONE && wordy.has(table));
  }

  function fit() {
    for (const table of tables) table.classList.remove("course-cards");
    for (const table of tables.filter(isCramped)) {
      addHeadings(table);
      table.classList.add("course-cards");
    }
  }

  // The browser tells a script nothing about the paper, so measure each table at its narrowest.
  function fitPaper() {
    for (const table of tables) {
      table.classList.remove("course-cards");
      table.classList.add("course-narrowest");
      table.style.removeProperty("--paper-zoom");
    }
    const widths = tables.map((table) => table.offsetWidth);
    tables.forEach((table, place) => {
      table.classList.remove("course-narrowest");
      table.style.setProperty("--paper-zoom", Math.min(1, PAPER / widths[place]));
    });
  }

  let width = innerWidth; // a phone also resizes when it hides its address bar
  addEventListener("resize", () => {
    if (width !== innerWidth) fit();
    width = innerWidth;
  });
  document.querySelector("article")?.addEventListener("toggle", (event) => {
    if (event.target.querySelector("table")) fit();
  }, true);
  addEventListener("beforeprint", fitPaper);
  addEventListener("afterprint", fit);
  fit();
  document.fonts.addEventListener("loadingdone", fit);
});
