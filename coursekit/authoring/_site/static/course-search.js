// The page of results. `searchPages` holds the text of every page in the reader's language.
{
  const BEFORE = 70, AFTER = 150; // the characters of an excerpt, around its word
  const query = new URLSearchParams(location.search).get("q")?.trim() ?? "";

  function pagesWith(terms) {
    const weight = (text) => courseMatch.hits(text, terms).reduce((sum, hit) => sum + hit.quality ** 2, 0);
    return searchPages.flatMap((page) => {
      const hits = courseMatch.hits(page.text, terms);
      if (!terms.length || new Set(hits.map((hit) => hit.term)).size < terms.length) return [];
      // With roots, a page that has each word often beats one that has a single word very often.
      const score = terms.reduce((product, _, term) => product * Math.sqrt(
        hits.reduce((sum, hit) => sum + (hit.term === term) * hit.quality ** 2, 0)), 1);
      const prominence = Math.sqrt(9 * weight(page.title) + weight(page.headings));
      const focus = courseMatch.best(hits, page.text);
      return [{ ...page, hits, focus, score: score + prominence, landing: { find: query } }];
    });
  }

  // A function or class of the library, by its name, with or without its module.
  function namesWith() {
    const wanted = query.toLowerCase().replace(/\(\)$/, ""), ownName = wanted.split(".").pop();
    const isCode = /[a-z]\w*[._][a-z]/.test(wanted);
    return searchPages.flatMap((page) => Object.entries(page.names).flatMap(([name, line]) => {
      const fullName = name.toLowerCase(), short = name.split(".").pop();
      const isExact = `.${fullName}`.endsWith(`.${wanted}`);
      if (!isExact && !(isCode && fullName.includes(wanted) && short.toLowerCase().includes(ownName))) return [];
      const text = page.text.split("\n").slice(line, line + 3).join("\n");
      const hits = courseMatch.hits(text, courseMatch.terms(short, false));
      const place = isCode ? -1 : page.place, score = isExact ? Number.MAX_VALUE : 0;
      return hits.length ? [{ ...page, title: name, text, hits, focus: hits[0], place, score, landing: { find: short, at: name } }] : [];
    }));
  }

  function excerpt({ text, hits, focus }) {
    const wordStart = (at) => Math.max(text.lastIndexOf(" ", at), text.lastIndexOf("\n", at)) + 1;
    const from = focus.start > BEFORE ? wordStart(focus.start - BEFORE) : 0;
    const to = focus.end + AFTER < text.length ? Math.max(focus.end, wordStart(focus.end + AFTER) - 1) : text.length;
    const part = (start, end) => text.slice(start, end).replace(/([.,:;?!·])\n/g, "$1 ").replaceAll("\n", " • ");
    const paragraph = document.createElement("p");
    let done = from;
    for (const { start, end } of courseMatch.stretches(hits.filter((hit) => hit.start >= from && hit.end <= to))) {
      const mark = document.createElement("mark");
      mark.textContent = part(start, end);
      paragraph.append(part(done, start), mark);
      done = end;
    }
    paragraph.prepend(from ? "… " : "");
    paragraph.append(part(done, to), to < text.length ? " …" : "");
    return paragraph;
  }

  function listItem(result) {
    const item = document.createElement("li"), link = document.createElement("a");
    link.setAttribute("href", `${result.address}#${new URLSearchParams(result.landing)}`);
    link.textContent = result.title;
    item.append(link, excerpt(result));
    return item;
  }

  for (const field of document.querySelectorAll("input[name=q]")) field.value = query;
  for (const link of document.querySelectorAll(".course-language, #search-nothing a")) link.search = location.search;
  if (query) {
    let pages = pagesWith(courseMatch.terms(query, false));
    if (!pages.length) pages = pagesWith(courseMatch.terms(query, true));
    const results = [...namesWith(), ...pages].sort((a, b) => a.place - b.place || b.score - a.score);
    document.querySelector("#search-results ul").append(...results.map(listItem));
    document.querySelector("#search-count span").textContent = new Set(results.map((result) => result.address)).size;
    document.getElementById(results.length ? "search-count" : "search-nothing").hidden = false;
  } else {
    document.querySelector(".bd-search-container input").focus();
  }
}
