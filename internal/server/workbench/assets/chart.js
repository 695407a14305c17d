// A grouped result as a bar chart, in the order of its table.

import { fill, h, meter, placeholder, some } from './dom.js';
import { isNumber, textOf } from './values.js';

/** @typedef {import('./run.js').Result} Result */

const firstBars = 60;

/** @param {Result} result */
export function chartOf(result) {
  const { headings, rows } = result;
  const isNumeric = (column) => rows.some((row) => isNumber(row[column])) && rows.every((row) => row[column] === null || isNumber(row[column]));
  const keys = keyCount(result, isNumeric);
  const totals = [...headings.keys()].slice(keys).filter(isNumeric);
  if (!totals.length) return placeholder('A chart needs a total. Add one to Show, such as COUNT().');
  const bars = h('ol', { class: 'bars' });
  const draw = (column) => fill(bars, barsOf(result.ordered, keys, column));
  const picker = h('select', { 'aria-label': 'Total to draw', onchange: () => draw(Number(picker.value)) },
    totals.map((column) => h('option', { value: column, selected: column === totals.at(-1) }, headings[column])));
  draw(totals.at(-1));
  return h('figure', { class: 'chart scroller', tabindex: 0 },
    h('figcaption', {}, totals.length > 1 ? picker : h('strong', {}, headings[totals[0]]), keys > 0 && ` by ${headings.slice(0, keys).join(' and ')}`),
    bars);
}

/** The keys come first, and a number may be one: they go on until they tell the rows apart. @param {Result} result @param {(column: number) => boolean} isNumeric */
function keyCount({ headings, rows }, isNumeric) {
  const tellsApart = (count) => new Set(rows.map((row) => JSON.stringify(row.slice(0, count), withBigInts))).size === rows.length;
  let count = 0;
  while (count < headings.length && !(isNumeric(count) && tellsApart(count))) count++;
  return count;
}

const withBigInts = (_, value) => (typeof value === 'bigint' ? String(value) : value);

/** @param {import('./values.js').Value[][]} rows @param {number} keys @param {number} column */
function barsOf(rows, keys, column) {
  const least = rows.reduce((found, row) => Math.min(found, Number(row[column])), 0);
  const span = rows.reduce((found, row) => Math.max(found, Number(row[column])), 0) - least || 1;
  return some(rows, firstBars, (row) => {
    const [name, value] = [row.slice(0, keys).map(textOf).join(' · ') || 'all', Number(row[column])];
    return h('li', {}, h('bdi', { class: row[0] === null ? 'key muted' : 'key', title: name }, name),
      meter(Math.abs(value) / span, (Math.min(value, 0) - least) / span), h('span', { class: 'total' }, textOf(row[column])));
  }, 'li');
}
