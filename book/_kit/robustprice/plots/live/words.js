// What the board says.

export const HINT = "Drag a point, or the diamond on its line; on a touch screen, tap it first. " +
  "Point at an offer to see the shop's worst response.";
export const INCOMPLETE = "There is no plan until every marked cell holds a number.";
export const LEGEND = "Q uses only the sales. DI also trusts that the shop chose its best price each time: " +
  "no other price can have sold more than a record's line. CE is DI with errors δ or ε₀ allowed.";

/** To four digits, or to the unit. A guarantee is rounded down, and a tolerance that must suffice is rounded up. */
export function rounded(value, round = Math.round) {
  const step = Math.min(10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) - 3), 1);
  return Number((round(Number((value / step).toPrecision(step < 1 ? 8 : 11))) * step).toPrecision(15));
}

export function digits(value, round) {
  const near = rounded(value, round);
  return near >= 1000 ? near.toLocaleString("en") : near.toPrecision(4);
}

/** The guarantee is that of the stock as it is printed. */
function guarantee(offer, demand, cost) {
  const profit = (offer - cost) * rounded(demand, Math.floor);
  return profit > 0 ? digits(profit, Math.floor) : "nothing";
}

export function planWords({ state, name, informed, plain }) {
  const sure = ({ offer, stock }) => guarantee(offer, stock, state.cost), { plan } = informed;
  const advice = plan.profit
    ? `offer ${plan.offer} and stock ${digits(plan.stock, Math.floor)}, to guarantee ${sure(plan)}`
    : "no offer guarantees a profit, so stock nothing";
  return `Under ${name}, ${advice}. Q guarantees ${sure(plain.plan)}.`;
}

export function cliffWords({ offer, demand }) {
  const loss = demand ? `as little as ${digits(demand, Math.floor)} may sell` : "nothing is guaranteed";
  return `Do not round the offer up: at ${offer}, ${loss}.`;
}

export function repeatWords({ state, repeat: { record, profit } }) {
  if (profit <= 0) return "No past contract would cover this cost.";
  const offer = state.records[record].wholesale;
  return `Repeating the best contract, at ${offer}, earns ${digits(profit)} if it sells as before.`;
}

export function recordWords({ wholesale, retail, demand }, i) {
  return `Record ${i + 1}: wholesale ${wholesale}, retail ${retail}, demand ${demand}.`;
}

export function responseWords({ cost }, offer, { price, demand }) {
  if (!demand) return `After the offer ${offer}, the shop may sell nothing.`;
  const response = `the shop may charge ${digits(price)} and sell only ${digits(demand, Math.floor)}`;
  return `After the offer ${offer}, ${response}. That guarantees ${guarantee(offer, demand, cost)}.`;
}

/** The least δ that mends a conflict, as it can be typed. */
export function mendingDelta({ conflict, tick }) {
  const least = conflict.kind === "no margin" ? rounded(conflict.leastDelta + tick) : 0; // it must gain something
  return Math.max(rounded(conflict.leastDelta, Math.ceil), least);
}

export function conflictWords(scene) {
  const { kind, records, leastDelta } = scene.conflict, [a, b, c] = records.map((i) => i + 1);
  const better = `record ${b} lies above the line of record ${a}, so a`;
  const why = {
    "two demands": `records ${a} and ${b} have one retail price, and two demands`,
    "rises": `record ${b} sells more than record ${a}, at a higher price`,
    "sags": `record ${b} sells too little beside records ${a} and ${c}`,
    "cheaper": `${better} lower price would have paid the shop better`,
    "dearer": `${better} higher price would have paid the shop better`,
    "no margin": `record ${a} left the shop no margin`,
  }[kind];
  let remedy = `No δ mends that: move a point${kind === "sags" && scene.state.alpha ? ", or lower α" : ""}.`;
  if (kind === "no margin") remedy = `Check its prices, or allow a δ of ${mendingDelta(scene)}.`;
  else if (leastDelta < Infinity) remedy = `The least δ that mends it is ${mendingDelta(scene)}.`;
  return `No curve fits: ${why}. ${remedy}`;
}
