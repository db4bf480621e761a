// Where a board lives, and who else holds its state: a page's address, or Python.

import { mount } from "./board.js";
import { make } from "./controls.js";
import { fromLink, toLink } from "./state.js";

function follow(board, hash, start) {
  try {
    board.commit(hash.includes("=") ? fromLink(hash, start) : start);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    board.warn(`This link cannot be read: ${error.message} The board shows the records in its table instead.`);
  }
}

/** Takes the place of the page's next still. The first board keeps its state in the address. */
export function mountOnPage() {
  const root = document.querySelector(".board:has(.rp-panels)"), start = JSON.parse(root.dataset.state);
  if (root !== document.querySelector(".board")) return mount(root, start);
  const hasBoard = () => location.hash.includes("=");
  const heading = () => hasBoard() ? new URLSearchParams(location.hash.slice(1)).get("at") : location.hash.slice(1);

  // The address holds an edited board beside the heading. Each entry of the history is marked as seen.
  function remember(state) {
    const at = heading(), isEdited = toLink(state) !== toLink(start);
    const hash = isEdited ? toLink(state) + (at ? `&at=${at}` : "") : at ? `#${at}` : "";
    history.replaceState("seen", "", location.pathname + location.search + hash);
  }

  const board = mount(root, start, remember);
  function arrive() {
    const isNew = !history.state, place = hasBoard() && (document.getElementById(heading()) ?? root);
    if (isNew && !hasBoard()) { // a click on a link to a heading
      remember(board.state());
      return document.getElementById(heading())?.scrollIntoView(); // a new address stops the browser's own scroll
    }
    follow(board, location.hash, start);
    if (isNew) place.scrollIntoView({ block: place === root ? "center" : "start" });
  }
  addEventListener("hashchange", arrive);
  arrive();
}

/** As a Jupyter widget, it shares its state with Python, and follows its notebook's links to a board. */
export function render({ model, el }) {
  const root = el.appendChild(make("div", { class: "board" })), start = model.get("state");
  const isShared = (state) => toLink(state) === toLink(model.get("state"));
  const board = mount(root, start, (state) => {
    if (isShared(state)) return;
    model.set("state", state);
    model.save_changes();
  });
  model.on("change:state", () => isShared(board.state()) || board.commit(model.get("state")));

  function onLink(event) {
    const link = event.target.closest?.('a[href*="#wholesale="]');
    if (!link || !el.closest(".jp-Notebook")?.contains(link)) return;
    event.preventDefault();
    event.stopPropagation();
    follow(board, link.hash, start);
    root.scrollIntoView({ block: "center" });
  }
  document.addEventListener("click", onLink, true);
  return () => document.removeEventListener("click", onLink, true);
}
