// The search page: definitions first, and excerpts from the prose alone. It runs before the search does.

DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false; // Sphinx's own would need a server

Scorer.score = ([page, , anchor, , score]) => page === "book/glossary" && anchor ? 1000 + score : score;

function excerpt(link) {
  const { pathname, hash } = new URL(link.href);
  const sections = EXCERPTS[pathname.match(/book\/[\w-]+(?=\.html$)/)?.[0]] ?? {};
  const text = sections[hash.slice(1)] || Object.values(sections).join(" ");
  const words = new URLSearchParams(location.search).get("q").toLowerCase().trim();
  const found = [words, ...words.split(/\s+/)].map((word) => text.toLowerCase().indexOf(word)).find((at) => at >= 0);
  const from = hash || !(found > 80) ? 0 : text.indexOf(" ", found - 80) + 1;
  const to = text.indexOf(" ", from + 220);
  return `${from ? "… " : ""}${to < 0 ? text.slice(from) : `${text.slice(from, to)} …`}`;
}

new MutationObserver(() => {
  // A name in the API has a description of its own, in a span beside the link.
  for (const item of document.querySelectorAll("ul.search > li:not(:has(> .context, > span))")) {
    const textContent = excerpt(item.querySelector("a"));
    item.append(Object.assign(document.createElement("p"), { className: "context", textContent }));
  }
}).observe(document.documentElement, { childList: true, subtree: true });
