// Finding a query's words in a text, in any of their forms. The results and the pages both use it.
const courseMatch = (() => {
  const WORD = /\d+(?:[\u00a0\u2009\u202f_]\d{3}(?!\d))*(?:[.,]\d+)?|\p{L}[\p{L}\p{M}\d]*/gu;
  const GREEK_ENDING = /(?:ε[ιω]σ|εων|[αεηουω]σ|ουσ|ων|οι|ου|[αεηιουω])$/;
  const SAME = 3, OTHER_FORM = 2, PART = 1;
  const NEAR = 12; // words
  const english = new EnglishStemmer(), greek = new GreekStemmer();

  const bare = (word) => word.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replaceAll("ς", "σ");
  const stopWords = new Set(searchRules.stopWords.map(bare));
  const isNumber = (word) => /^\d/.test(word);

  function remembered(compute) {
    const known = new Map();
    return (key) => known.get(key) ?? known.set(key, compute(key)).get(key);
  }

  const spelling = remembered((word) =>
    isNumber(word) ? word.replace(/[\s_]/g, "").replace(",", ".") : bare(word));

  // The Greek stemmer parts some forms of one noun, so the word without its ending counts too.
  const stems = remembered((word) => {
    if (!/[α-ω]/.test(word)) return [english.stemWord(word)];
    if (word.length < 3) return [word];
    if (word.length === 3 && word.endsWith("σ")) return [word.slice(0, 2)]; // Γης
    return [greek.stemWord(word), word.replace(GREEK_ENDING, "")].map((stem) => stem.replace(/(?<=..)[ιυ]$/, ""));
  });

  // How well a word of the text answers a word of the query; 0 if it does not.
  function likeness(wanted, word, inPart) {
    if (word === wanted) return SAME;
    if (isNumber(wanted)) {
      if (/^[1-9]\d{0,2}\.\d{3}$/.test(wanted) && word === wanted.replace(".", "")) return OTHER_FORM; // 35,786
      return word.startsWith(wanted.includes(".") ? wanted : `${wanted}.`) ? PART : 0; // 411 in 411.5
    }
    const mayShareStem = word[0] === wanted[0] && !stopWords.has(word);
    if (mayShareStem && stems(wanted).some((stem, kind) => stem === stems(word)[kind])) return OTHER_FORM;
    return inPart && wanted.length > 2 && word.includes(wanted) ? PART : 0;
  }

  // A term is a run of words that must stand together: eclipse_fraction, or "view factor" in quotes.
  function terms(query, inPart) {
    const grouped = query.replace(/(?<![\d.,])\d{1,3}(?: \d{3})+(?!\d)/g, (number) => number.replaceAll(" ", "_"));
    const all = (grouped.match(/["“«][^"”»]+["”»]|\S+/g) ?? [])
      .map((term) => (term.match(WORD) ?? []).map(spelling))
      .filter((words) => words.length);
    const telling = all.filter((words) => words.length > 1 || !stopWords.has(words[0]));
    return (telling.length ? telling : all).map((words) =>
      words.map((wanted) => remembered((word) => likeness(wanted, spelling(word), inPart))));
  }

  // Every place in the text that answers a term, in the order of the text.
  function hits(text, terms) {
    const words = [...text.matchAll(WORD)], found = [];
    words.forEach((first, position) => terms.forEach((tests, term) => {
      const last = words[position + tests.length - 1];
      if (!last || !tests[0](first[0])) return;
      const quality = Math.min(...tests.map((test, step) => test(words[position + step][0])));
      if (quality) found.push({ term, quality, position, start: first.index, end: last.index + last[0].length });
    }));
    return found;
  }

  // The hit to show: the first with the most terms close after it, and not in the title if possible.
  function best(hits, text) {
    const titleEnd = text.indexOf("\n");
    const merits = hits.map((hit, place) => {
      const near = hits.slice(place, place + NEAR).filter((other) => other.position - hit.position < NEAR);
      const next = near.find((other) => other.term === hit.term + 1);
      const isPhrase = next?.position === hit.position + 1;
      return 100 * new Set(near.map((other) => other.term)).size + 20 * isPhrase + 10 * (hit.start > titleEnd) + hit.quality;
    });
    return hits[merits.indexOf(merits.reduce((a, b) => Math.max(a, b), 0))];
  }

  // The stretches to mark. Hits that overlap become one.
  function stretches(hits) {
    const joined = [];
    for (const { start, end } of hits) {
      const last = joined.at(-1);
      if (last && start < last.end) last.end = Math.max(last.end, end);
      else joined.push({ start, end });
    }
    return joined;
  }

  return { terms, hits, best, stretches };
})();
