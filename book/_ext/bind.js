// Bind the site's pages, given as [name, html], into the open page: contents, chapters, solutions.
async pages => {
  await MathJax.startup.promise;
  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };
  const pageLink = (id, text) => {
    const link = make("a", {href: `#${id}`}, text);
    link.dataset.page = "000";
    return link;
  };
  // Paper has nothing to move or to edit.
  const forPaper = chapter => {
    const all = selector => [...chapter.querySelectorAll(selector)];
    const tips = all(".admonition.tip").filter(box => box.firstElementChild.textContent.trim() == "Try this");
    for (const each of [...tips, ...all("#edits-worth-trying")]) each.remove();
    const ofScreens = /\b(sliders?|drag|JupyterLab|you can (change|move))\b/i;
    for (const text of all("p, figcaption").filter(each => ofScreens.test(each.textContent))) {
      text.innerHTML = text.innerHTML.split(/(?<=[.?])\s+(?=[A-Z])/).filter(one => !ofScreens.test(one)).join(" ");
    }
    for (const box of all(".cell").filter(cell => !cell.textContent.trim() && !cell.querySelector("svg, img"))) box.remove();
  };
  const names = pages.map(([name]) => name);
  const contents = make("div", {className: "rp-contents"});
  const solutions = make("section", {className: "rp-chapter"}, make("h1", {id: "solutions"}, "Solutions"));

  const chapters = pages.map(([name, html]) => {
    const chapter = new DOMParser().parseFromString(html, "text/html").querySelector("article > section");
    chapter.querySelectorAll("script, .headerlink, .rp-download, details.hide").forEach(each => each.remove());
    chapter.querySelectorAll("details").forEach(box => box.open = true);
    forPaper(chapter);
    // Anchors are unique only within a page, and links must stay inside the PDF.
    for (const each of chapter.querySelectorAll("[id]")) each.id = `${name}--${each.id}`;
    for (const link of chapter.querySelectorAll("a[href]:not([href^=http])")) {
      const [file, anchor] = link.getAttribute("href").split("#");
      const to = file.replace(/^.*\/|\.html$/g, "") || name;
      if (names.includes(to)) link.setAttribute("href", anchor ? `#${to}--${anchor}` : `#${to}`);
      else link.removeAttribute("href");
    }
    // A section can begin on the page before its heading, so links lead to the heading.
    const heading = Object.assign(chapter.querySelector("h1"), {id: name});
    heading.prepend(make("span", {id: `${name}--${chapter.id}`}));
    chapter.removeAttribute("id");
    chapter.className = "rp-chapter";

    const title = heading.textContent;
    contents.append(pageLink(name, title));
    if (chapter.querySelector(".solution")) solutions.append(make("h2", {}, title));
    for (const solution of chapter.querySelectorAll(".solution")) {
      solution.classList.remove("dropdown");
      const pointer = make("p", {className: "rp-pointer"}, pageLink(solution.id, "Solution on page "));
      solution.previousElementSibling.append(pointer);
      solutions.append(solution);
    }
    return chapter;
  });
  contents.append(pageLink("solutions", "Solutions"));

  document.documentElement.dataset.theme = "light";
  document.title = "robustprice";
  const cover = make(
    "section",
    {className: "rp-cover"},
    make("h1", {}, "Pricing when the retailer knows more"),
    make("p", {}, "Which wholesale price and stock guarantee the most profit, from a few past records?"),
    chapters[0].querySelector(".rp-panels").cloneNode(true),
    make("p", {}, "The robustprice book, on a method of Zhiqiang Chen's"),
  );
  const front = make("section", {className: "rp-chapter"}, make("h1", {}, "Contents"), contents);
  const article = document.querySelector("article.bd-article");
  // The theme nests it in flex boxes, which are slow to break into pages.
  for (let box = article; box; box = box.parentElement) box.style.display = "block";
  article.replaceChildren(cover, front, ...chapters, solutions);
  await MathJax.typesetPromise();
  await Promise.all([...document.images].map(image => image.decode()));
  await document.fonts.ready;
}
