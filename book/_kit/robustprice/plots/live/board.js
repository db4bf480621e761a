// The board. It holds the one state, and draws everything from it after each edit.

import { button, make, settings, table } from "./controls.js";
import { ARROWS, handles, valueAt } from "./handles.js";
import { axes, demandPanel, fittedAxes, HEIGHT, profitPanel, WIDTH } from "./picture.js";
import { clamp, newRecord, sceneOf, snap, stepFor } from "./scene.js";
import { isAccepted, toLink } from "./state.js";
import {
  cliffWords,
  conflictWords,
  HINT,
  INCOMPLETE,
  LEGEND,
  mendingDelta,
  planWords,
  recordWords,
  repeatWords,
  responseWords,
} from "./words.js";

function newPanel(label) {
  const element = make("div", { class: "panel", role: "group", "aria-label": label });
  element.innerHTML = `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" aria-hidden="true"></svg>`;
  return element;
}

/** Builds a board in `root`. `report` hears of each state that an edit leaves. */
export function mount(root, start, report = () => {}) {
  const past = [];
  let state = start, settled = start; // they differ only during a gesture
  let scene, views;
  let offer = null, named = null; // what is being pointed at
  const priceStep = () => stepFor(views.demand.high - views.demand.low);

  const board = {
    state: () => state,
    view: () => views.demand,
    preview(fields) {
      state = { ...state, ...fields };
      draw();
    },
    cancel: () => settle(settled),
    commit(fields) {
      const next = { ...state, ...fields };
      if (toLink(next) !== toLink(settled)) past.push(settled);
      settle(next);
    },
    edit(i, cells, apply = board.commit) {
      apply({ records: state.records.with(i, { ...state.records[i], ...cells }) });
    },
    add: () => board.commit({ records: [...state.records, newRecord(state, priceStep())] }),
    remove: (i) => board.commit({ records: state.records.toSpliced(i, 1) }),
    name(i) {
      named = i;
      describe();
    },
    warn: (words) => alert.textContent = words,
  };

  const left = newPanel("The records, and the bands of demand");
  const right = newPanel("The guarantee at each offer. The arrow keys choose one.");
  const alert = make("p", { role: "alert" }), status = make("p", { role: "status" });
  const cliff = make("span", { class: "cliff" }), repeat = make("span"), pointed = make("p", { class: "pointed" });
  const knobs = settings(board), ledger = table(board), placeHandles = handles(left, board);
  const mend = button("Allow that δ", () => {
    board.commit({ delta: mendingDelta(scene) });
    knobs.focus("delta");
  });
  const undo = button("Undo", () => past.length && settle(past.pop()));
  const reset = button("Reset", () => board.commit(start));
  right.tabIndex = 0;
  root.dataset.lmSuppressShortcuts = root.dataset.preventSwipe = "true"; // JupyterLab's keys, and a deck's swipes
  root.replaceChildren(
    alert,
    make("div", { class: "panels" }, left, right),
    make("div", { class: "words" }, status, make("p", { class: "remarks" }, cliff, " ", repeat), mend, pointed),
    make("div", { class: "inputs" }, ledger.element, knobs.element, make("div", { class: "steps" }, undo, " ", reset)),
    make("small", { class: "legend" }, LEGEND),
  );

  function settle(next) {
    state = settled = next;
    alert.textContent = "";
    draw();
    report(state);
  }

  function draw() {
    scene = sceneOf(state);
    // The axes stand still during a gesture, unless the guarantee outgrows them. The sliders follow them.
    const fitted = fittedAxes(state.records.filter(isAccepted), scene);
    if (state === settled) views = fitted;
    else if (fitted.profit.top > views.profit.top) views.profit = axes(0, views.profit.high, fitted.profit.top);
    const { conflict, informed } = scene ?? {};
    status.textContent = informed ? planWords(scene) : conflict ? conflictWords(scene) : INCOMPLETE;
    status.classList.toggle("conflict", !informed);
    cliff.textContent = informed?.cliff ? cliffWords(informed.cliff) : "";
    repeat.textContent = scene ? repeatWords(scene) : "";
    mend.hidden = !(conflict?.leastDelta < Infinity);
    undo.setAttribute("aria-disabled", !past.length); // a disabled button would lose the focus
    knobs.show(state, views.profit.high, priceStep());
    ledger.show(state);
    placeHandles(scene);
    paint();
  }

  const response = () => offer !== null && scene?.informed?.respond(offer);

  function paint() {
    left.firstChild.innerHTML = scene ? demandPanel(views.demand, scene, response()) : "";
    right.firstChild.innerHTML = scene ? profitPanel(views.profit, scene, offer) : "";
    describe();
  }

  function describe() {
    if (response()) pointed.textContent = responseWords(state, offer, response());
    else if (scene && state.records[named]) pointed.textContent = recordWords(state.records[named], named);
    else pointed.textContent = scene ? HINT : "";
  }

  function pointAt(price) {
    offer = price === null ? null : snap(clamp(price, 0, views.profit.high), priceStep());
    paint();
  }

  right.onpointermove = right.onpointerdown = (event) => pointAt(valueAt(right, views.profit, event)[0]);
  right.onpointerleave = (event) => event.pointerType === "mouse" && pointAt(null);
  right.onblur = () => pointAt(null);
  right.onkeydown = (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    const [across, up] = ARROWS[event.key], from = offer ?? scene?.informed?.plan.offer ?? 0;
    pointAt(from + (across + up) * (event.shiftKey ? 1 : 10) * priceStep());
  };
  root.onkeydown = (event) => ARROWS[event.key] && event.stopPropagation();

  draw();
  return board;
}
