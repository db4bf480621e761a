// All that follows from a complete state: its conflict or its plans, in the units of its records.

import { bandAt, bestPlan, conflictOf, knotsOf, worstResponse } from "./solver.js";
import { BLANK, isComplete, scaleOf } from "./state.js";

const CLIFF = 0.01; // a plan is under a cliff if one tick more loses this share of the guarantee

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const stepFor = (span) => 10 ** Math.floor(Math.log10(span / 200));
export const snap = (value, step) => Number((Math.round(value / step) * step).toPrecision(12));

function inShares(records) {
  const scale = scaleOf(records);
  return [records.map((record) => ({ ...record, demand: record.demand / scale })), scale];
}

/** Null while a cell is refused. */
export function sceneOf(state) {
  if (!isComplete(state)) return null;
  const { alpha, cost, delta, epsilon0 } = state, [records, scale] = inShares(state.records);
  const top = Math.max(...records.map((record) => record.retail));
  const tick = top >= 1 ? 0.01 : 10 ** (Math.floor(Math.log10(top)) - 2);

  function solved(doubt) {
    if (conflictOf(records, alpha, doubt)) return null;
    const knots = knotsOf(records, alpha, doubt);
    const respond = (offer) => {
      const { price, demand } = worstResponse(knots, alpha, offer + epsilon0);
      return { price, demand: scale * demand };
    };
    const { offer, stock, profit } = bestPlan(knots, alpha, cost, epsilon0, tick);
    const next = snap(offer + tick, tick), after = respond(next).demand;
    const falls = profit > 0 && (next - cost) * after < (1 - CLIFF) * scale * profit;
    return {
      respond,
      band: (price) => bandAt(knots, alpha, price).map((demand) => scale * demand),
      jumps: knots.flatMap(({ s, least }) => [s - epsilon0, least - epsilon0]),
      plan: { offer, stock: scale * stock, profit: scale * profit },
      cliff: falls ? { offer: next, demand: after } : null,
    };
  }

  const earned = state.records.map(({ wholesale, demand }) => (wholesale - cost) * demand);
  return {
    state,
    tick,
    name: delta || epsilon0 ? "CE" : "DI",
    conflict: conflictOf(records, alpha, delta),
    plain: solved(Infinity),
    informed: solved(delta),
    repeat: { record: earned.indexOf(Math.max(...earned)), profit: Math.max(...earned) },
  };
}

/** A record in the widest cell that leaves the records fitting; or else a blank one, to be typed. */
export function newRecord(state, step) {
  if (!sceneOf(state)?.informed) return BLANK;
  const { alpha } = state, [records, scale] = inShares(state.records), knots = knotsOf(records, alpha, 0);
  const widths = knots.slice(1).map((knot, n) => knot.s - knots[n].s);
  const n = widths.indexOf(Math.max(...widths));
  const fourDigits = (value) => Number(value.toPrecision(4));
  let added;
  if (n < 0) {
    const { wholesale, retail, demand } = state.records[0], margin = Math.max(retail - wholesale, 20 * step);
    added = { wholesale: snap(retail - margin / 5, step), retail: snap(retail + margin / 2, step), demand: demand / 2 };
  } else {
    const retail = snap(knots[n].s + widths[n] / 2, step), [low, high] = bandAt(knots, alpha, retail);
    const demand = fourDigits(0.7 * low + 0.3 * high);
    const { before, after } = knotsOf([...records, { wholesale: 0, retail, demand }], alpha, 0)[n + 1];
    added = {
      wholesale: clamp(fourDigits((before + after) / 2), 0, retail),
      retail,
      demand: fourDigits(scale * demand),
    };
  }
  const sound = Object.values(added).every(Number.isFinite) &&
    sceneOf({ ...state, records: [...state.records, added] }).informed;
  return sound ? added : BLANK;
}
