// The board's state, {records, alpha, cost, delta, epsilon0}, to and from text.
// Whatever cannot be read throws a RangeError that gives the cause and the remedy.

export const COLUMNS = ["wholesale", "retail", "demand"];
export const SETTINGS = ["alpha", "cost", "delta", "epsilon0"];
const MOST_RECORDS = 30;
const PRICE = [(value) => value >= 0 && value <= 1e7, "a price from 0 to 10,000,000"];
const RULES = {
  retail: [(value) => value >= 1e-4 && value <= 1e7, "a price from 0.0001 to 10,000,000"],
  demand: [(value) => value >= 1e-9 && value < 1, "a share between 0 and 1, such as 0.5"],
  alpha: [(value) => value >= 0 && value <= 1, "a number from 0 to 1"],
};

export function numberFor(name, text) {
  const [allowed, wanted] = RULES[name] ?? PRICE;
  const plain = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim());
  if (plain && allowed(Number(text))) return Number(text);
  throw new RangeError(`${name} is “${text.slice(0, 40)}”. Give ${wanted}.`);
}

/** A typed cell may have a decimal comma, unless that could as well mark thousands. */
export function cellFor(name, text) {
  return numberFor(name, /^\s*[1-9]\d{0,2},\d{3}\s*$/.test(text) ? text : text.replace(",", "."));
}

export function counted(records) {
  if (records.length && records.length <= MOST_RECORDS) return records;
  throw new RangeError(`There would be ${records.length} records. Keep 1 to ${MOST_RECORDS}.`);
}

export function toLink(state) {
  const columns = COLUMNS.map((name) => `${name}=${state.records.map((record) => record[name]).join(",")}`);
  return `#${[...columns, ...SETTINGS.map((name) => `${name}=${state[name]}`)].join("&")}`;
}

/** What the link leaves out is as in `start`. */
export function fromLink(hash, start) {
  const given = new URLSearchParams(hash.slice(1));
  const names = [...COLUMNS, ...SETTINGS];
  for (const name of given.keys()) {
    if (!names.includes(name)) throw new RangeError(`“${name.slice(0, 40)}” is unknown. Use ${names.join(", ")}.`);
    if (given.getAll(name).length > 1) throw new RangeError(`${name} is there twice. Give it once.`);
  }
  const state = { ...start };
  for (const name of SETTINGS.filter((name) => given.has(name))) state[name] = numberFor(name, given.get(name));
  if (!COLUMNS.some((name) => given.has(name))) return state;
  const columns = COLUMNS.map((name) => given.get(name)?.split(",").map((text) => numberFor(name, text)) ?? []);
  if (new Set(columns.map((column) => column.length)).size > 1) {
    const lengths = COLUMNS.map((name, n) => `${name} has ${columns[n].length}`).join(", ");
    throw new RangeError(`The lists differ in length: ${lengths}. Give all three for every record.`);
  }
  const records = columns[0].map((wholesale, i) => ({ wholesale, retail: columns[1][i], demand: columns[2][i] }));
  return { ...state, records: counted(records) };
}

/** Rows of three cells, as copied from a spreadsheet. A header may give their order. */
export function fromPaste(text) {
  const rows = text.trim().split(/\s*[\r\n]\s*/).map((line) => line.split(separatorOf(line)));
  const named = rows[0].map((cell) => COLUMNS.find((name) => cell.toLowerCase().includes(name)));
  const order = COLUMNS.every((name) => named.includes(name)) ? rows.shift() && named : COLUMNS;
  return rows.map((cells, n) => {
    if (cells.length !== order.length) {
      throw new RangeError(`Row ${n + 1} has ${cells.length} cells. Give wholesale, retail and demand.`);
    }
    return Object.fromEntries(COLUMNS.map((name) => [name, cellFor(name, cells[order.indexOf(name)])]));
  });
}

function separatorOf(line) {
  return [/\t/, /;/, /,\s+/, /\s+/].find((separator) => separator.test(line)) ?? ",";
}
