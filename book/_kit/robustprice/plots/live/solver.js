// The by-hand solver of the book, for Q, DI and CE. It knows nothing of drawing.
// A record is {wholesale, retail, demand}. Under Q, delta is Infinity.

const SAME = 1e-12; // relative; prices or demands this close are equal

export function toX(demand, alpha) {
  const rho = 1 - alpha;
  return rho ? Math.expm1(-rho * Math.log(demand)) / rho : -Math.log(demand);
}

export function toDemand(x, alpha) {
  const rho = 1 - alpha;
  return Math.exp(rho ? -Math.log1p(rho * x) / rho : -x);
}

/** One knot for each retail price, in order, with the pricing indices that it allows. */
export function knotsOf(records, alpha, delta) {
  const knots = [...new Set(records.map((record) => record.retail))].sort((a, b) => a - b).map((s) => {
    const members = [...records.keys()].filter((i) => records[i].retail === s);
    const x = toX(records[members[0]].demand, alpha);
    return { s, x, rise: 1 + (1 - alpha) * x, members };
  });
  const chord = (i, j) => (j.x - i.x) / (j.s - i.s);
  return knots.map((knot, n) => {
    const before = n ? knot.s - knot.rise / chord(knots[n - 1], knot) : -Infinity;
    const after = knots[n + 1] ? knot.s - knot.rise / chord(knot, knots[n + 1]) : knot.s;
    const paid = knot.members.map((i) => records[i].wholesale);
    const least = Math.max(before, Math.max(...paid) - delta);
    const greatest = Math.min(after, Math.min(...paid) + delta);
    return { ...knot, before, after, least, greatest };
  });
}

/** Null if a curve fits. Otherwise the kind of conflict, its records, and the least delta that mends all. */
export function conflictOf(records, alpha, delta) {
  const knots = knotsOf(records, alpha, delta);
  const slack = SAME * knots.at(-1).s;
  const first = (n) => knots[n].members[0];
  const ofSales = (kind, ...members) => ({ kind, records: members, leastDelta: Infinity });
  for (const [n, knot] of knots.entries()) {
    const other = knot.members.find((i) => records[i].demand !== records[first(n)].demand);
    if (other !== undefined) return ofSales("two demands", first(n), other);
    if (n && knot.x < knots[n - 1].x) return ofSales("rises", first(n - 1), first(n));
  }
  const low = knots.findIndex((knot, n) => knots[n + 1] && knot.before > knot.after + slack);
  if (low > 0) return ofSales("sags", first(low - 1), first(low), first(low + 1));
  if (delta === Infinity) return null;

  let worst = { leastDelta: 0 };
  for (const [n, knot] of knots.entries()) {
    for (const i of knot.members) {
      const { wholesale } = records[i];
      // A last record that might have earned the shop nothing is no choice at all.
      const loses = wholesale - knot.s + 2 * slack;
      const faults = [
        n > 0 && { kind: "cheaper", records: [i, first(n - 1)], leastDelta: knot.before - wholesale },
        knots[n + 1] && { kind: "dearer", records: [i, first(n + 1)], leastDelta: wholesale - knot.after },
        { kind: "no margin", records: [i], leastDelta: loses },
      ];
      worst = faults.reduce((most, fault) => (fault && fault.leastDelta > most.leastDelta ? fault : most), worst);
    }
  }
  return worst.leastDelta > delta + slack ? worst : null;
}

/** The least and the most demand at a retail price. */
export function bandAt(knots, alpha, price) {
  const next = knots.findIndex((knot) => knot.s >= price);
  const [i, j] = next < 0 ? [knots.at(-1)] : [knots[next - 1], knots[next]];
  const chord = !j ? Infinity : i ? i.x + (j.x - i.x) * (price - i.s) / (j.s - i.s) : j.x;
  const line = (knot, index) => price === knot.s ? knot.x : knot.x + knot.rise * (price - knot.s) / (knot.s - index);
  const highest = Math.max(0, i ? line(i, i.least) : 0, j ? line(j, j.greatest) : 0);
  return [toDemand(chord, alpha), toDemand(Math.min(highest, chord), alpha)];
}

/** Where the frontier from knot i drops through the loosest tangent of knot j. */
function runToTangent(i, j, alpha, offer) {
  if (j.greatest === j.s) return j.s - i.s; // a sheer drop
  const slope = j.rise / (j.s - j.greatest);
  // Near a double root, rounding in the gap is magnified. A hair more keeps that on the safe side.
  const gap = Math.max(i.x - j.x + slope * (j.s - i.s), 0) + 1e-11 * j.x;
  const margin = i.s - offer;
  const linear = slope * margin - gap * alpha - i.rise;
  const root = Math.sqrt(linear ** 2 + 4 * slope * alpha * gap * margin);
  return linear > 0 ? 2 * gap * margin / (linear + root) : (root - linear) / (2 * slope * alpha);
}

/** The response to an offer that sells least. At a tie, it is the lowest that the tie allows. */
export function worstResponse(knots, alpha, offer) {
  const top = knots.at(-1).s;
  if (!alpha) offer += 1e-10 * top;
  const nothing = { price: Math.max(offer, top), demand: 0 };
  if (offer > top) return nothing;
  const next = knots.findIndex((knot) => knot.least > offer);
  const [i, j] = next < 0 ? [knots.at(-1)] : [knots[next - 1], knots[next]];
  if (!i || (j && offer >= j.before)) return { price: j.s, demand: toDemand(j.x, alpha) };

  const byIndex = alpha ? (offer - i.least) / alpha : Infinity;
  let run = byIndex;
  if (j) run = offer >= i.s ? (offer - i.after) / alpha : Math.min(byIndex, runToTangent(i, j, alpha, offer));
  const demand = toDemand(i.x + i.rise / (alpha + (i.s - offer) / run), alpha);
  return demand > 0 ? { price: i.s + run, demand } : nothing;
}

/** The multiple of the tick with the best guarantee. Worst demand never rises with the offer. */
export function bestPlan(knots, alpha, cost, epsilon0, tick) {
  let best = { offer: cost, stock: 0, profit: 0 };
  const stockAt = (count) => {
    const offer = Number((count * tick).toPrecision(14));
    const stock = worstResponse(knots, alpha, offer + epsilon0).demand;
    if ((offer - cost) * stock > best.profit) best = { offer, stock, profit: (offer - cost) * stock };
    return stock;
  };
  const first = Math.floor(cost / tick);
  let stretches = [[first, Math.ceil(knots.at(-1).s / tick) + 1, stockAt(first)]];
  while (stretches.length) {
    stretches = stretches.flatMap(([low, high, stock]) => {
      if (high - low < 2 || ((high - 1) * tick - cost) * stock <= best.profit) return [];
      const middle = Math.floor((low + high) / 2);
      return [[low, middle, stock], [middle, high, stockAt(middle)]];
    });
  }
  return best;
}
