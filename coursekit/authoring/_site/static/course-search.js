// One index holds every language, and Sphinx ranks a function's name above a lesson.
// `searchPages` gives each page's twin in the reader's language, and its place in the results.
{
  const search = Search._performSearch;
  Search._performSearch = (query, ...terms) => {
    const results = search(query, ...terms);
    const found = new Set(results.map(([page]) => page));
    const isCode = /\w[._]\w/.test(query);
    const place = ([page]) => (isCode && page.startsWith("reference/") ? -1 : searchPages[page].place);
    return results
      .filter(([page]) => searchPages[page].twin === page || !found.has(searchPages[page].twin))
      .filter(([page, , anchor]) => anchor !== `#module-${page.split("/").pop()}`) // its page is listed
      .sort((a, b) => place(b) - place(a)) // Sphinx shows the last one first
      .map(([page, title, anchor, _english, ...rest]) => [searchPages[page].shown, title, anchor, null, ...rest]);
  };
  for (const link of document.querySelectorAll(".course-language")) link.search = location.search;
}
