// A result's link ends in #find=words. Mark those words, unfold them and bring the best into view.
{
  const UNREAD = ".headerlink, .backrefs, .course-copy, script, style, .course-cards thead, table:not(.course-cards) .course-heading";
  const article = document.querySelector("article");
  const hideButton = document.getElementById("course-unmark");

  // The page's text, and the node behind each part of it. A formula is one part.
  function read() {
    let text = "";
    const parts = [];
    function visit(node) {
      const own = node.nodeType === Node.TEXT_NODE ? node.data : node.dataset?.text;
      if (node.matches?.(UNREAD) || (!text && own?.trim() === "")) return;
      const isBlock = node.matches?.(`.course-heading, :not(${searchRules.inline})`);
      if (isBlock && text) text += "\n";
      if (own === undefined) node.childNodes.forEach(visit);
      else parts.push({ node, start: text.length, end: (text += own).length });
      if (isBlock && text) text += "\n";
    }
    visit(article);
    return { text, parts };
  }

  // Returns the first of the marks: in code, a stretch may run through several nodes.
  function mark({ start, end }, parts) {
    const marks = parts.filter((part) => part.start < end && part.end > start).map((part) => {
      const range = new Range(), mark = document.createElement("mark");
      if (part.node.nodeType === Node.TEXT_NODE) {
        range.setStart(part.node, Math.max(start - part.start, 0));
        range.setEnd(part.node, Math.min(end, part.end) - part.start);
      } else if (part.node.querySelector("mark")) {
        return part.node.querySelector("mark");
      } else {
        range.selectNodeContents(part.node);
      }
      range.surroundContents(mark);
      return mark;
    });
    return marks[0];
  }

  function unmark() {
    for (const mark of article.querySelectorAll("mark")) mark.replaceWith(...mark.childNodes);
    hideButton.hidden = true;
  }

  function land() {
    const wanted = new URLSearchParams(location.hash.slice(1));
    if (!wanted.get("find")) return;
    unmark();
    const { text, parts } = read();
    const [whole, partial] = [false, true].map((inPart) => courseMatch.terms(wanted.get("find"), inPart));
    let hits = courseMatch.hits(text, whole);
    if (new Set(hits.map((hit) => hit.term)).size < whole.length) hits = courseMatch.hits(text, partial);
    const entry = document.getElementById(wanted.get("at"));
    const entryStart = parts.find((part) => entry?.contains(part.node))?.start;
    const focus = hits.find((hit) => hit.start >= entryStart) ?? courseMatch.best(hits, text);
    if (!focus) return;

    let target;
    // From the end backwards, since a mark shortens the node that it is cut from.
    for (const stretch of courseMatch.stretches(hits).reverse()) {
      const made = mark(stretch, parts);
      if (stretch.end > focus.start) target = made;
    }
    target.className = "course-focus";
    for (let fold = target; (fold = fold.parentElement.closest("details")); ) fold.open = true;
    hideButton.hidden = false;
    target.scrollIntoView({ block: "center", behavior: "instant" });
  }

  if (article) {
    hideButton.addEventListener("click", unmark);
    addEventListener("hashchange", land);
    // Pictures, formulas and fonts all move the text, so wait for them. This runs after the fitting.
    addEventListener("load", async () => {
      await window.MathJax?.startup?.promise;
      await document.fonts.ready;
      land();
    });
  }
}
