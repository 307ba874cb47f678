const marks = [...document.querySelectorAll("[data-student]")];
const buttons = document.querySelectorAll("button");
const { file, sheet } = buttons[0].dataset;

function checkPoints(input) {
  const points = Number(input.value.replace(",", "."));
  const isInRange = points >= 0 && points <= Number(input.dataset.most || Infinity);
  input.setCustomValidity(isInRange ? "" : `0 … ${input.dataset.most}`);
}

// What was typed comes back when the page is opened again, until the file itself has changed.
for (const mark of marks) {
  const [points, comment] = mark.children;
  const key = JSON.stringify([sheet, mark.dataset.student, mark.dataset.exercise]);
  const inFile = JSON.stringify([points.defaultValue, comment.defaultValue]);
  const draft = JSON.parse(localStorage.getItem(key));
  if (draft?.inFile === inFile) [points.value, comment.value] = draft.typed;
  checkPoints(points);
  mark.addEventListener("input", () => {
    checkPoints(points);
    localStorage.setItem(key, JSON.stringify({ inFile, typed: [points.value, comment.value] }));
  });
}

// The apostrophe keeps a spreadsheet from taking text for a formula.
const asCell = (text) => `"${text.replace(/^\s*[-+=@]/, "'$&").replaceAll('"', '""')}"`;

function save() {
  if (!marks.every((mark) => mark.children[0].reportValidity())) return;
  const rows = ["id,exercise,points,comment"];
  for (const mark of marks) {
    const typed = [...mark.children].map((input) => input.value.trim());
    if (typed.some(Boolean)) rows.push([mark.dataset.student, mark.dataset.exercise, ...typed].map(asCell));
  }
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff" + rows.join("\r\n")], { type: "text/csv" }));
  link.download = file;
  link.click();
}

for (const button of buttons) button.addEventListener("click", save);
