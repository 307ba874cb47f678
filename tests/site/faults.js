// What is wrong with the open page, as it is laid out now. `smallest` is the least legible size, in pixels.
async (smallest) => {
  if (matchMedia("print").matches) dispatchEvent(new Event("beforeprint"));
  else document.querySelectorAll("article details").forEach((fold) => (fold.open = true));
  await new Promise(requestAnimationFrame); // a resize is announced before the next frame
  const page = document.documentElement, all = (selector) => [...document.querySelectorAll(selector)];
  const edge = Math.min(page.clientWidth, all("article")[0]?.getBoundingClientRect().right ?? Infinity);
  const isCut = (box) => box.clientWidth > 0 &&
    (box.scrollWidth > box.clientWidth + 1 || box.getBoundingClientRect().right > edge + 1);
  const size = (box) => parseFloat(getComputedStyle(box).fontSize) * box.currentCSSZoom;
  const shownSize = (formula) =>
    size(formula) * formula.getBoundingClientRect().width / formula.width.baseVal.value;
  const found = {
    "not typeset": all(".math:not(:has(svg)), [data-mjx-error]"),
    "no picture": all("img").filter((picture) => !picture.naturalWidth),
    "page too wide": [page].filter((box) => box.scrollWidth > box.clientWidth),
    cut: all(`article, article :is(pre, table, img, p, dt, div.math, mjx-container[display], .output,
      .pst-scrollable-table-container)`).filter(isCut),
    "too small": [
      ...all("article :is(pre, td)").filter((box) => size(box) < smallest),
      ...all("mjx-container[display] svg[width$=ex]").filter((formula) => shownSize(formula) < smallest),
    ],
  };
  const words = (box) => box.closest(".math")?.dataset.text ?? box.textContent.trim().slice(0, 60);
  return Object.entries(found).flatMap(([fault, boxes]) => boxes.map((box) => `${fault}: ${box.localName} ${words(box)}`));
}
