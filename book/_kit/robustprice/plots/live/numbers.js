// Numbers as people write them, and rows as spreadsheets copy them.

const CURRENCY = /^(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3})\s*|\s*(?:\p{Sc}|[A-Z]{3})$/gu;
const HEADERS = {
  wholesale: /wholesale/i,
  retail: /retail|shelf/i,
  demand: /demand|unit|sold|sales|quantity|qty|share/i,
};
const PRICES = /price|cost|value|revenue/i;

const bare = (text) => text.trim().replace(CURRENCY, "").replace(/\s*%$/, "");

/** Whether a comma can only be a decimal mark, as in 0,625 or 12,5 or 1.200,50. */
function hasDecimalComma(text) {
  return /^(0,\d+|[\d.\s']*\d,(\d{1,2}|\d{4,}))$/.test(bare(text));
}

/** NaN if it is no number. Marks between thousands must stand every three digits. */
export function parsed(text, decimalComma = hasDecimalComma(text)) {
  const [point, marks] = decimalComma ? [",", /[.\s'’]/] : [".", /[,\s'’]/];
  const [whole, ...decimals] = bare(text).split(point);
  const [first, ...thousands] = whole.split(marks);
  const grouped = /^[+-]?[1-9]\d{0,2}$/.test(first) && thousands.every((group) => /^\d{3}$/.test(group));
  const plain = [[first, ...thousands].join(""), ...decimals].join(".");
  if ((thousands.length && !grouped) || !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return NaN;
  return text.includes("%") ? Number((plain / 100).toPrecision(14)) : Number(plain);
}

/** In a paste, "200 460 520" and "200,460,520" are a record, and not 200 million. */
const isOneNumber = (text) => !Number.isNaN(parsed(text)) && !/\d[ ,]\d{3}[ ,]\d/.test(text);

/** Whether a pasted text is more than one cell. */
export function isTable(text) {
  return /[\t\n;]/.test(text.trim()) || (!isOneNumber(text) && /\d.*[\s,].*\d/.test(text));
}

function cellsOf(line, width) {
  const separator = [/\t/, /;/].find((each) => each.test(line));
  if (separator) return line.split(separator);
  if (width === 1) return [line];
  if (line.includes('"')) return [...line.matchAll(/"([^"]*)"|[^,]+/g)].map(([all, quoted]) => quoted ?? all);
  return line.trim().split([/,\s+/, /(?<=[\d%])\s+(?=\S*\d)/].find((each) => each.test(line.trim())) ?? ",");
}

/**
 * Pasted text as {names, rows, decimalComma}. A header gives the name of each column, or undefined for one
 * that is not ours. Without a header that names ours, the columns are the `next` ones.
 */
export function pastedTable(text, next) {
  const lines = text.split(/\r\n|[\r\n]/).filter((line) => line.trim());
  const hasHeader = lines.length > 1 && !/\d/.test(lines[0]);
  const header = hasHeader ? lines.shift().trim().split([/\t/, /;/, /,/].find((each) => each.test(text)) ?? /\s+/) : [];
  const isColumn = header.length === 1 || lines.every((line) => !line.includes("\t") && isOneNumber(line));
  const rows = lines.map((line) => cellsOf(line, isColumn ? 1 : Infinity));
  const width = rows[0].length, uneven = rows.findIndex((row) => row.length !== width);
  if (uneven >= 0) throw new RangeError(`Row ${uneven + 1} has ${rows[uneven].length} cells, and row 1 has ${width}.`);

  const roleOf = (cell) =>
    Object.keys(HEADERS).find((name) => HEADERS[name].test(cell) && !(name === "demand" && PRICES.test(cell)));
  let names = (width === 1 ? [header.join(" ")] : header).map(roleOf);
  const known = names.filter(Boolean);
  if (new Set(known).size < known.length) {
    throw new RangeError("Two columns could hold the same thing. Paste only one.");
  }
  if (names.length !== width || known.length < Math.min(width, 3)) {
    if (width > next.length || names.some((name, n) => name && name !== next[n])) {
      throw new RangeError("These columns are unclear. Paste them under the headers wholesale, retail and demand.");
    }
    names = next.slice(0, width);
  }
  return { names, rows, decimalComma: rows.some((row) => row.some((cell, n) => names[n] && hasDecimalComma(cell))) };
}
