// MathJax cannot break a line, so a long formula is set again in pieces, which wrap as words do.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const LONG = 30; // ex; anything shorter fits a phone
  const TOKEN = /\\[A-Za-z]+|\\.|./gs;
  const OPENS = /^([{([]|\\(left|begin|langle|\{))$/, CLOSES = /^([})\]]|\\(right|end|rangle|\}))$/;
  const GAP = /^\\q?quad$/, SIGN = /^([-+=]|\\(approx|Rightarrow))$/;

  // Cut before each token that fits the pattern, outside all brackets but those of a fixed size.
  function cut(tex, pattern) {
    const pieces = [""];
    let depth = 0, before = "";
    for (const token of tex.match(TOKEN) ?? []) {
      const followsOperand = /^(?![_^,]|\\q?quad)./.test(before) && !SIGN.test(before);
      if (!depth && pattern.test(token) && (followsOperand || pattern === GAP)) pieces.push("");
      if (!/^\\(left|right|[bB]igg?[lr]?)$/.test(before)) depth += OPENS.test(token) - CLOSES.test(token);
      pieces[pieces.length - 1] += token;
      if (token.trim()) before = token;
    }
    return pieces;
  }

  // The author's own line breaks suit a wide page. They stay only where the lines are aligned.
  function onOneLine(tex) {
    const lines = tex.trim().match(/^\\begin\{split\}([^&]*)\\end\{split\}$/)?.[1];
    if (!lines || lines.includes("\\begin")) return tex;
    return lines.replace(/\\\\\s*(?=[-+=])/g, "").replaceAll("\\\\", "\\qquad ");
  }

  function group(className, children) {
    const span = document.createElement("span");
    span.className = className;
    span.append(...children);
    return span;
  }

  // A line breaks between equations if it can, and otherwise before a sign. "{}" keeps its spacing.
  function inPieces({ math, display, metrics, outputData }) {
    const options = { em: metrics.em, ex: metrics.ex, family: outputData.mtextFamily, display: false };
    const typeset = (tex) => MathJax.tex2svg(display ? `\\displaystyle ${tex}` : tex, options).querySelector("svg");
    const equation = (tex) => group("course-equation",
      cut(tex.replace(/^\\q?quad/, ""), SIGN).map((term, place) => typeset(place ? `{}${term}` : term)));
    return group("course-pieces", cut(onOneLine(math), GAP).filter((tex) => tex.replace(/\\q?quad/, "").trim()).map(equation));
  }

  const naturalWidth = (picture) => parseFloat(picture.getAttribute("width"));
  for (const formula of window.MathJax?.startup?.document?.math ?? []) {
    const whole = formula.typesetRoot.querySelector("svg");
    if (naturalWidth(whole) > LONG) {
      const pieces = inPieces(formula);
      pieces.ariaHidden = "true"; // a screen reader has the whole formula beside it
      if (!pieces.querySelector("[data-mjx-error]")) whole.replaceWith(pieces);
    }
    for (const picture of formula.typesetRoot.querySelectorAll("svg[width$=ex]")) {
      picture.style.setProperty("--natural-width", picture.getAttribute("width"));
    }
  }
});
