// On a phone a table of sentences becomes a card for each row, so each cell needs its heading.
for (const table of document.querySelectorAll("article table")) {
  const headings = [...table.querySelectorAll("thead th")];
  const cells = [...table.querySelectorAll("tbody td")];
  const hasSentences = cells.some((cell) => cell.cellIndex && cell.textContent.split(" ").length > 8);
  if (headings.length < 3 || !hasSentences || table.querySelector("thead .math")) continue;
  table.classList.add("course-cards");
  for (const cell of cells) {
    const heading = headings[cell.cellIndex].textContent.trim();
    if (heading) cell.dataset.heading = heading;
  }
}
