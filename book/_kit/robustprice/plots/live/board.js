// The board: it joins the pointer, the keyboard and the address to the solver and the picture.

import { make, sliders, table } from "./controls.js";
import { axes, demandPanel, fittedAxes, handleOf, HEIGHT, profitPanel, WIDTH } from "./picture.js";
import { bandAt, bestPlan, conflictOf, knotsOf, toX, worstResponse } from "./solver.js";
import { counted, fromLink, toLink } from "./state.js";
import { conflictWords, digits, modelName, planWords, responseWords } from "./words.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const HINT = "Drag a point, or the diamond on its tangent. Point at an offer to see the shop's worst response.";
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const stepFor = (span) => 10 ** Math.floor(Math.log10(span / 200));
const snap = (value, step) => Number((Math.round(value / step) * step).toPrecision(12));

function sceneOf(state) {
  const { records, alpha, cost, delta, epsilon0 } = state;
  const top = Math.max(...records.map((record) => record.retail));
  const tick = top >= 1 ? 0.01 : 10 ** (Math.floor(Math.log10(top)) - 2);
  const solved = (doubt) => {
    const knots = knotsOf(records, alpha, doubt);
    return conflictOf(records, alpha, doubt) ? null : { knots, plan: bestPlan(knots, alpha, cost, epsilon0, tick) };
  };
  const conflict = conflictOf(records, alpha, delta);
  return { state, name: modelName(state), conflict, plain: solved(Infinity), informed: solved(delta) };
}

/** A record on the chord of the widest cell, which keeps records that fit fitting. */
function recordBetween({ records, alpha }, step) {
  const knots = knotsOf(records, alpha, 0);
  const widths = knots.slice(1).map((knot, n) => knot.s - knots[n].s);
  const n = widths.indexOf(Math.max(...widths));
  if (n < 0) {
    const { wholesale, retail, demand } = records[0], margin = Math.max(retail - wholesale, 20 * step);
    return { wholesale: snap(retail - margin / 5, step), retail: snap(retail + margin / 2, step), demand: demand / 2 };
  }
  const retail = snap(knots[n].s + widths[n] / 2, step);
  const [low, high] = bandAt(knots, alpha, retail);
  const added = { wholesale: 0, retail, demand: Number((0.7 * low + 0.3 * high).toPrecision(4)) };
  const { before, after } = knotsOf([...records, added], alpha, 0)[n + 1];
  return { ...added, wholesale: clamp(Number(((before + after) / 2).toPrecision(4)), 0, retail) };
}

/** Builds a board in `root`. `settled` hears of each state that a gesture leaves. Returns a setter. */
export function mount(root, start, settled) {
  let state = start, scene, views = fittedAxes(start.records), offer = null, held = null;
  const panel = (label) => {
    const element = make("div", { class: "panel", role: "group", "aria-label": label });
    element.innerHTML = `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" aria-hidden="true"></svg>`;
    return element;
  };
  const left = panel("The records, and the bands of demand");
  const right = panel("The guarantee at each offer. The arrow keys choose one.");
  const status = make("p", { role: "status" }), alert = make("p", { role: "alert" });
  const pointed = make("p", { class: "pointed" }), mend = make("button", { type: "button" }, "Allow that δ");
  const priceStep = () => stepFor(views.demand.high - views.demand.low);
  const add = () => change(({ records }) => ({ records: counted([...records, recordBetween(state, priceStep())]) }));
  const remove = (i) => change(({ records }) => ({ records: counted(records.toSpliced(i, 1)) }));
  const knobs = sliders(change), ledger = table(change, add, remove), handles = [];
  right.tabIndex = 0;
  root.dataset.lmSuppressShortcuts = root.dataset.preventSwipe = "true"; // JupyterLab's keys, and a deck's swipes
  root.replaceChildren(
    alert,
    make("div", { class: "panels" }, left, right),
    make("div", { class: "words" }, status, mend, pointed),
    make("div", { class: "inputs" }, knobs.element, ledger.element),
  );

  function change(fields, over = true) {
    try {
      state = { ...state, ...fields(state) };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      alert.textContent = `${error.message} The board is unchanged.`;
      return;
    }
    alert.textContent = "";
    draw(over);
    if (over) settled(state);
  }

  function draw(over) {
    // The axes stand still during a gesture. Afterwards they move only if the records need it.
    const fitted = fittedAxes(state.records), { low, high, top } = views.demand, rim = (high - low) / 20;
    const outside = ({ retail, demand }) =>
      (low && retail < low + rim) || retail > high - rim || (top < 1 && demand > 0.95 * top);
    const loose = high - low > 4 * (fitted.demand.high - fitted.demand.low) || top > 4 * fitted.demand.top;
    if (over && (loose || state.records.some(outside))) views = fitted;
    scene = sceneOf(state);
    const best = Math.max(scene.informed?.plan.profit ?? 0, scene.plain?.plan.profit ?? 0);
    if (best > views.profit.top) views.profit = axes(0, views.profit.high, 1.25 * best);

    const { conflict, informed, plain } = scene;
    status.textContent = conflict ? conflictWords(conflict, state.alpha) : planWords(state, informed.plan, plain.plan);
    status.classList.toggle("conflict", Boolean(conflict));
    mend.hidden = !(conflict?.leastDelta < Infinity);
    knobs.show(state, views.profit.high, priceStep());
    ledger.show(state);
    placeHandles();
    paint();
  }

  function paint() {
    const knots = offer !== null && scene.informed?.knots;
    const response = knots && worstResponse(knots, state.alpha, offer + state.epsilon0);
    pointed.textContent = response ? responseWords(state, offer, response) : HINT;
    left.firstChild.innerHTML = demandPanel(views.demand, scene, response);
    right.firstChild.innerHTML = profitPanel(views.profit, scene, offer);
  }

  function placeHandles() {
    const { records, alpha } = state, view = views.demand;
    while (handles.length > records.length) handles.pop().forEach((handle) => handle.remove());
    while (handles.length < records.length) {
      const i = handles.length;
      const point = make("button", { type: "button", class: "record", "data-point": i }, `${i + 1}`);
      handles.push([point, make("button", { type: "button", class: "tangent", "data-tangent": i })]);
      left.append(...handles[i]);
    }
    const place = (handle, [price, demand], label) => {
      handle.style.left = `${100 * view.x(price) / WIDTH}%`;
      handle.style.top = `${100 * view.y(demand) / HEIGHT}%`;
      handle.setAttribute("aria-label", `${label}. The arrow keys move it.`);
    };
    for (const [i, record] of records.entries()) {
      const { wholesale, retail, demand } = record;
      place(handles[i][0], [retail, demand], `Record ${i + 1}: retail ${retail}, demand ${demand}`);
      place(handles[i][1], handleOf(record, alpha, view), `Tangent ${i + 1}: wholesale ${wholesale}`);
      handles[i][0].classList.toggle("conflict", Boolean(scene.conflict?.records.includes(i)));
    }
  }

  function valueAt(element, view, { clientX, clientY }) {
    const box = element.getBoundingClientRect();
    return view.value(WIDTH * (clientX - box.left) / box.width, HEIGHT * (clientY - box.top) / box.height);
  }

  function saleAt(price, share) {
    const { low, high, top } = views.demand, step = stepFor(top);
    const retail = snap(clamp(price, low + priceStep(), high), priceStep());
    return { retail, demand: snap(clamp(share, step, top - step), step) };
  }

  function edit(i, fields, over) {
    change(({ records }) => ({ records: records.with(i, { ...records[i], ...fields }) }), over);
  }

  function setWholesale(i, wholesale, over) {
    const step = priceStep();
    edit(i, { wholesale: snap(clamp(wholesale, 0, state.records[i].retail - step), step) }, over);
  }

  left.onpointerdown = (event) => {
    const { point, tangent } = event.target.dataset;
    if (event.button || (point ?? tangent) === undefined) return;
    const i = Number(point ?? tangent), [price, share] = valueAt(left, views.demand, event);
    // A point keeps its place under the finger, so that it does not jump.
    held = { i, offset: point && [state.records[i].retail - price, state.records[i].demand - share] };
    left.setPointerCapture(event.pointerId);
  };
  left.onpointermove = (event) => {
    if (!held) return;
    const { i, offset } = held, [price, share] = valueAt(left, views.demand, event);
    if (offset) return edit(i, saleAt(price + offset[0], share + offset[1]), false);
    const { retail, demand } = state.records[i], { alpha } = state, x = toX(demand, alpha);
    const slope = (toX(clamp(share, 1e-9, 1), alpha) - x) / (price - retail);
    if (slope > 0) setWholesale(i, retail - (1 + (1 - alpha) * x) / slope, false);
  };
  left.onlostpointercapture = (event) => {
    if (event.target !== left) return;
    held = null;
    change(() => ({}));
  };
  left.onkeydown = (event) => {
    const { point, tangent } = event.target.dataset, i = Number(point ?? tangent);
    if (point && ["Delete", "Backspace"].includes(event.key)) return remove(i);
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    const [across, up] = ARROWS[event.key].map((sign) => sign * (event.shiftKey ? 1 : 10));
    const { wholesale, retail, demand } = state.records[i];
    if (tangent) setWholesale(i, wholesale + (across - up) * priceStep(), true);
    else if (across) edit(i, { retail: saleAt(retail + across * priceStep(), demand).retail }, true);
    else edit(i, { demand: saleAt(retail, demand + up * stepFor(views.demand.top)).demand }, true);
  };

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
    const [across, up] = ARROWS[event.key], from = offer ?? scene.informed?.plan.offer ?? 0;
    pointAt(from + (across + up) * (event.shiftKey ? 1 : 10) * priceStep());
  };
  root.onkeydown = (event) => ARROWS[event.key] && event.stopPropagation();
  mend.onclick = () => change(() => ({ delta: Number(digits(scene.conflict.leastDelta, Math.ceil)) }));

  draw(true);
  return (fields) => change(fields);
}

/** Takes the place of the page's next still. The first board keeps its state in the address. */
export function mountOnPage() {
  const root = document.querySelector(".board:has(.rp-panels)"), start = JSON.parse(root.dataset.state);
  if (root !== document.querySelector(".board")) return mount(root, start, () => {});
  const set = mount(root, start, (state) => history.replaceState(null, "", toLink(state)));
  const follow = () => {
    if (!location.hash.includes("=")) return; // a link to a heading
    set(() => {
      try {
        return fromLink(location.hash, start);
      } catch (error) {
        throw new RangeError(`This link cannot be read: ${error.message}`);
      }
    });
    root.scrollIntoView({ block: "center" });
  };
  addEventListener("hashchange", follow);
  follow();
}

/** As a Jupyter widget, it shares its state with Python. */
export function render({ model, el }) {
  const root = el.appendChild(make("div", { class: "board" }));
  let known = model.get("state");
  const set = mount(root, known, (state) => {
    if (toLink(state) === toLink(model.get("state"))) return;
    model.set("state", known = state);
    model.save_changes();
  });
  model.on("change:state", () => model.get("state") !== known && set(() => (known = model.get("state"))));
}
