// What the board says.

/** Four digits. A guarantee is rounded down, and a tolerance that must suffice is rounded up. */
export function digits(value, round = Math.round) {
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) - 3);
  const text = (round(Number((value / step).toPrecision(9))) * step).toPrecision(4);
  return text.includes("e+") ? String(Number(text)) : text;
}

export function modelName(state) {
  return state.delta || state.epsilon0 ? "CE" : "DI";
}

export function planWords(state, informed, plain) {
  const sure = ({ profit }) => profit ? digits(profit, Math.floor) : "nothing";
  const plan = informed.profit
    ? `offer ${informed.offer} and stock ${digits(informed.stock, Math.floor)}, to guarantee ${sure(informed)}`
    : "no offer guarantees a profit, so stock nothing";
  return `Under ${modelName(state)}, ${plan}. Q guarantees ${sure(plain)}.`;
}

export function responseWords(state, offer, { price, demand }) {
  if (!demand) return `After the offer ${offer}, the shop may sell nothing.`;
  const profit = digits(Math.max(offer - state.cost, 0) * demand, Math.floor);
  const sells = digits(demand, Math.floor);
  return `After the offer ${offer}, the shop may charge ${
    digits(price)
  } and sell only ${sells}. That guarantees ${profit}.`;
}

export function conflictWords({ kind, records, leastDelta }, alpha) {
  const [a, b, c] = records.map((i) => i + 1);
  const better = `record ${b} lies too high for the tangent of record ${a}, so a`;
  const why = {
    "two demands": `records ${a} and ${b} have one retail price, and two demands`,
    "rises": `record ${b} sells more than record ${a}, at a higher price`,
    "sags": `record ${b} lies under the chord of records ${a} and ${c}`,
    "cheaper": `${better} lower price would have paid the shop better`,
    "dearer": `${better} higher price would have paid the shop better`,
    "no margin": `record ${a} left the shop no margin`,
  }[kind];
  const lower = kind === "sags" && alpha ? ", or lower α" : "";
  const remedy = leastDelta < Infinity
    ? `The least δ that mends it is ${digits(leastDelta, Math.ceil)}.`
    : `No δ mends that: move a point${lower}.`;
  return `No curve fits: ${why}. ${remedy}`;
}
