// One run of a query: its results so far, and how it ended.

import * as api from './api.js';
import { modelsOf } from './catalog.js';
import { diagnosticsOf } from './problems.js';
import { compare, isNumber } from './values.js';

/** @typedef {import('./values.js').Value} Value */

/** More rows than this would exhaust a browser's memory. A download has them all. */
export const mostRows = 500_000;
const progressInterval = 250;

/** A result's rows, with the order and the page that the user has chosen. */
export class Result {
  /** @type {Value[][]} */
  rows = [];
  /** @type {{column: number, descending: boolean} | null} */
  order = null;
  page = 0;
  /** @type {Value[][]} */
  #sorted = [];

  /** @param {api.ResultHead} head */
  constructor({ name, columns, grouped }) {
    this.name = name;
    this.headings = columns;
    this.isGrouped = grouped;
  }

  /** @param {number} column */
  isNumeric(column) {
    return this.rows.some((row) => isNumber(row[column])) && this.rows.every((row) => row[column] === null || isNumber(row[column]));
  }

  /** Goes from ascending to descending, and then back to the query's own order. @param {number} column */
  toggleOrder(column) {
    if (this.order?.column !== column) this.order = { column, descending: false };
    else this.order = this.order.descending ? null : { column, descending: true };
    this.page = 0;
    this.#sorted = [];
  }

  /** What is unset comes last in both directions, as it does with --sort. */
  get ordered() {
    if (!this.order) return this.rows;
    if (this.#sorted.length !== this.rows.length) {
      const { column, descending } = this.order;
      this.#sorted = this.rows.toSorted(
        ({ [column]: a }, { [column]: b }) => (a === null) - (b === null) || (descending ? compare(b, a) : compare(a, b)),
      );
    }
    return this.#sorted;
  }
}

export class Run {
  /** Only "complete" means that the rows are all there. @type {'running' | 'complete' | 'failed' | 'stopped' | 'capped' | 'planned'} */
  outcome = 'running';
  /** @type {Result[]} */
  results = [];
  /** @type {api.Diagnostic[]} */
  diagnostics = [];
  rowCount = 0;
  seconds = 0;
  /** @type {Promise<api.Explanation[]> | null} */
  #plans = null;
  #controller = new AbortController();

  /** Starts it. With no model there is only a plan. @param {import('./address.js').State} state @param {(run: Run) => void} onProgress */
  constructor(state, onProgress) {
    this.state = state;
    this.key = api.keyOf(state);
    this.models = modelsOf(state);
    if (this.models.length) this.#read(() => onProgress(this));
    else this.outcome = 'planned';
  }

  /** Also stops the counting of a plan. */
  stop() {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  /** The server runs the query again to count each step, so it is asked only when the plan is wanted. */
  plans() {
    return (this.#plans ??= api.explain(this.state, this.#controller.signal).catch((error) => {
      this.#plans = null;
      throw error;
    }));
  }

  /** @param {() => void} report */
  async #read(report) {
    const started = performance.now();
    const ticker = setInterval(report, progressInterval);
    const { signal } = this.#controller;
    try {
      this.diagnostics = await api.run(this.state, (frame) => this.#take(frame), signal);
      this.outcome = 'complete';
    } catch (error) {
      if (!signal.aborted) [this.outcome, this.diagnostics] = ['failed', diagnosticsOf(error)];
      else if (this.outcome === 'running') this.outcome = 'stopped';
    }
    clearInterval(ticker);
    this.seconds = (performance.now() - started) / 1000;
    report();
  }

  /** @param {api.Frame} frame */
  #take(frame) {
    if (this.outcome !== 'running') return;
    if (frame.results) {
      this.results = frame.results.map((head) => new Result(head));
    } else if (this.rowCount < mostRows) {
      this.results[frame.index].rows.push(frame.items);
      this.rowCount++;
    } else {
      this.outcome = 'capped';
      this.stop();
    }
  }
}
