// A grouped result as a bar chart, in the order of its table.

import { fill, h, meter, placeholder, some } from './dom.js';
import { textOf } from './values.js';

/** @typedef {import('./run.js').Result} Result */

const firstBars = 60;

/** @param {Result} result @param {number} fewestKeys */
export function chartOf(result, fewestKeys) {
  const { headings } = result;
  const keys = keyCount(result, fewestKeys);
  const totals = [...headings.keys()].slice(keys).filter((column) => result.isNumeric(column));
  if (!totals.length) return placeholder('A chart needs a total. Add one to Show, such as COUNT().');
  const bars = h('ol', { class: 'bars' });
  const draw = (column) => fill(bars, barsOf(result.ordered, keys, column));
  const picker = h(
    'select',
    { 'aria-label': 'Total to draw', onchange: () => draw(Number(picker.value)) },
    totals.map((column) => h('option', { value: column, selected: column === totals.at(-1) }, headings[column])),
  );
  draw(totals.at(-1));
  return h(
    'figure',
    { class: 'chart scroller', tabindex: 0 },
    h(
      'figcaption',
      {},
      totals.length > 1 ? picker : h('strong', {}, headings[totals[0]]),
      keys > 0 && ` by ${headings.slice(0, keys).join(' and ')}`,
    ),
    bars,
  );
}

/** The keys come first, and a number may be one: they go on until they tell the rows apart. @param {Result} result @param {number} count */
function keyCount(result, count) {
  const tellApart = () => new Set(result.rows.map((row) => textOf(row.slice(0, count)))).size === result.rows.length;
  while (count < result.headings.length - 1 && !(result.isNumeric(count) && tellApart())) count++;
  return count;
}

/** @param {import('./values.js').Value[][]} rows @param {number} keys @param {number} column */
function barsOf(rows, keys, column) {
  const least = rows.reduce((found, row) => Math.min(found, Number(row[column])), 0);
  const span = rows.reduce((found, row) => Math.max(found, Number(row[column])), 0) - least || 1;
  return some(
    rows,
    firstBars,
    (row) => {
      const [name, value] = [row.slice(0, keys).map(textOf).join(' · ') || 'all', Number(row[column])];
      return h(
        'li',
        {},
        h('bdi', { class: row[0] === null ? 'key muted' : 'key', title: name }, name),
        meter(Math.abs(value) / span, (Math.min(value, 0) - least) / span),
        h('span', { class: 'total' }, textOf(row[column])),
      );
    },
    'li',
  );
}
