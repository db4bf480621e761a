// The sliders and the table of records. Each reports a change, and is shown the state.

import { cellFor, COLUMNS, counted, fromPaste, SETTINGS } from "./state.js";

const LABELS = { alpha: "shape α", cost: "cost c", delta: "past error δ", epsilon0: "new error ε₀" };

export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** `change` takes a function from the state to the fields that change, and whether the gesture is over. */
export function sliders(change) {
  const rows = SETTINGS.map((name) => {
    const input = make("input", { type: "range", name, min: 0 }), shown = make("span");
    input.oninput = () => change(() => ({ [name]: Number(input.value) }), false);
    input.onchange = () => change(() => ({}), true);
    return { name, input, shown, row: make("label", {}, make("span", {}, LABELS[name]), input, shown) };
  });
  const show = (state, top, step) => {
    const most = { alpha: 1, cost: top, delta: top / 4, epsilon0: top / 4 };
    for (const { name, input, shown } of rows) {
      input.step = name === "alpha" ? 0.01 : step;
      input.max = Math.max(most[name], state[name]);
      input.value = shown.textContent = state[name];
    }
  };
  return { element: make("div", { class: "sliders" }, ...rows.map(({ row }) => row)), show };
}

export function table(change, add, remove) {
  const body = make("tbody"), more = make("button", { type: "button" }, "Add a record");
  more.onclick = add;
  const row = (i) => {
    const cells = COLUMNS.map((name) => {
      const input = make("input", { name, inputmode: "decimal", "aria-label": `${name} of record ${i + 1}` });
      input.onchange = () =>
        change(({ records }) => ({ records: records.with(i, { ...records[i], [name]: cellFor(name, input.value) }) }));
      input.onpaste = (event) => {
        const text = event.clipboardData.getData("text");
        if (!/[\s;]|,.*,/.test(text.trim())) return; // one cell
        event.preventDefault();
        change(({ records }) => {
          const pasted = fromPaste(text); // one row takes this one's place, and several take the rest
          return { records: counted(records.toSpliced(i, pasted.length > 1 ? Infinity : 1, ...pasted)) };
        });
      };
      return make("td", {}, input);
    });
    const less = make("button", { type: "button", "aria-label": `Remove record ${i + 1}` }, "×");
    less.onclick = () => remove(i);
    return make("tr", {}, make("th", {}, `${i + 1}`), ...cells, make("td", {}, less));
  };
  const show = ({ records }) => {
    while (body.rows.length > records.length) body.lastChild.remove();
    while (body.rows.length < records.length) body.append(row(body.rows.length));
    for (const [i, each] of [...body.rows].entries()) {
      for (const input of each.querySelectorAll("input")) {
        // A cell that is being typed in is left alone, until its own number changes.
        if (input.dataset.shown !== String(records[i][input.name])) {
          input.value = input.dataset.shown = records[i][input.name];
        }
      }
    }
  };
  const head = make("thead", {}, make("tr", {}, ...["", ...COLUMNS].map((name) => make("th", {}, name))));
  const hint = make("small", {}, " or paste rows into the table");
  return { element: make("div", { class: "ledger" }, make("table", {}, head, body), more, hint), show };
}
