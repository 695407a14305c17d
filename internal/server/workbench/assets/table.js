// A result as a table that sorts, a page at a time.

import { digits, fill, h } from './dom.js';
import { isInstance, valueOf } from './values.js';

const pageSizes = [50, 100, 500, 1000];
let pageSize = 100;

export class Table {
  #body = h('tbody');
  #range = h('span', { class: 'range', 'aria-live': 'polite' });
  #pageCount = h('span', { class: 'muted' });
  #pageField = h('input', { type: 'number', min: 1, 'aria-label': 'Page', onchange: (event) => this.#turnTo(event.target.value - 1) });
  #turners = [
    this.#turner('First page', '«', () => 0),
    this.#turner('Previous page', '‹', () => this.result.page - 1),
    this.#turner('Next page', '›', () => this.result.page + 1),
    this.#turner('Last page', '»', () => Infinity),
  ];

  /** @param {import('./run.js').Result} result @param {string[]} models that it was run on */
  constructor(result, models) {
    this.result = result;
    this.models = models;
    this.namesModels = models.length > 1 && !result.isGrouped && isInstance(result.rows[0][0]);
    this.numeric = result.headings.map((_, column) => result.isNumeric(column));
    this.headers = result.headings.map((heading, column) =>
      h(
        'th',
        { scope: 'col', class: this.numeric[column] && 'numeric' },
        h('button', { type: 'button', title: 'Sort', onclick: () => this.#sortBy(column) }, heading),
      ),
    );
    const head = h(
      'tr',
      {},
      h('th', { scope: 'col', class: 'ordinal' }, h('span', { class: 'unseen' }, 'Row')),
      this.namesModels && h('th', { scope: 'col' }, h('span', {}, 'model')),
      this.headers,
      h('td', { class: 'filler' }),
    );
    this.scroller = h(
      'div',
      { class: 'scroller', tabindex: 0, role: 'region', 'aria-label': 'Rows' },
      h('table', { class: 'rows' }, h('thead', {}, head), this.#body),
    );
    const sizes = h(
      'select',
      { 'aria-label': 'Rows on a page', onchange: (event) => this.#resize(Number(event.target.value)) },
      pageSizes.map((size) => h('option', { value: size, selected: size === pageSize }, `${digits(size)} a page`)),
    );
    this.pager = h(
      'nav',
      { class: 'bar pager', 'aria-label': 'Pages' },
      this.#range,
      h('span', { class: 'spring' }),
      sizes,
      h('span', { class: 'turners' }, this.#turners.slice(0, 2), this.#pageField, this.#pageCount, this.#turners.slice(2)),
    );
    this.element = h('div', { class: 'table' }, this.scroller, this.pager);
    this.#turnTo(result.page);
  }

  /** Takes in the rows that have come since it was drawn. */
  grow() {
    if (this.known === this.result.rows.length) return;
    if (this.#body.children.length < pageSize) this.#drawRows();
    this.#drawPager();
  }

  get #lastPage() {
    return Math.ceil(this.result.rows.length / pageSize) - 1;
  }

  /** @param {string} label @param {string} sign @param {() => number} page */
  #turner(label, sign, page) {
    return h('button', { class: 'quiet', type: 'button', 'aria-label': label, title: label, onclick: () => this.#turnTo(page()) }, sign);
  }

  /** @param {number} column */
  #sortBy(column) {
    this.result.toggleOrder(column);
    this.#turnTo(0);
  }

  /** @param {number} size */
  #resize(size) {
    const first = this.result.page * pageSize;
    pageSize = size;
    this.#turnTo(first / size);
  }

  /** @param {number} page */
  #turnTo(page) {
    this.result.page = Math.max(0, Math.min(Math.floor(page), this.#lastPage));
    this.#pageField.value = this.result.page + 1;
    this.#drawRows();
    this.#drawPager();
    this.scroller.scrollTop = 0;
  }

  #drawRows() {
    const { order, ordered, page } = this.result;
    this.headers.forEach((header, column) => {
      if (order?.column === column) header.setAttribute('aria-sort', order.descending ? 'descending' : 'ascending');
      else header.removeAttribute('aria-sort');
    });
    fill(
      this.#body,
      ordered.slice(page * pageSize, (page + 1) * pageSize).map((row, at) =>
        h(
          'tr',
          {},
          h('th', { scope: 'row', class: 'ordinal' }, digits(page * pageSize + at + 1)),
          this.namesModels && h('td', {}, h('div', {}, row[0]?.model)),
          row.map((value, column) => h('td', { class: this.numeric[column] && 'numeric' }, h('div', {}, valueOf(value, this.models[0])))),
          h('td', { class: 'filler' }),
        ),
      ),
    );
  }

  #drawPager() {
    const { page, rows } = this.result;
    this.known = rows.length;
    this.pager.hidden = rows.length <= pageSizes[0];
    fill(this.#range, `${digits(page * pageSize + 1)}–${digits(Math.min((page + 1) * pageSize, rows.length))} of ${digits(rows.length)}`);
    fill(this.#pageCount, `of ${digits(this.#lastPage + 1)}`);
    this.#pageField.max = this.#lastPage + 1;
    // A button that is really disabled would lose the focus.
    this.#turners.forEach((button, at) => button.setAttribute('aria-disabled', String(page === (at < 2 ? 0 : this.#lastPage))));
  }
}
