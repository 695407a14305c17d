// Saves a result as a file. The server runs the query again, so the file has every row, in the query's own order.

import * as api from './api.js';
import { h } from './dom.js';
import { notice } from './notices.js';

/** The browser must have taken the content by then. */
const keptFor = 60_000;

/** @param {import('./run.js').Run} run @param {import('./run.js').Result} result @param {'csv' | 'xlsx' | 'p21' | 'context'} kind */
export async function download(run, result, kind) {
  const isPart21 = kind === 'p21' || kind === 'context';
  // A workbook has a sheet for each result.
  const only = run.results.length > 1 && kind !== 'xlsx' ? result.name : undefined;
  const model = run.models.length === 1 ? run.models[0].replace(/^.*[/\\]|\.[^.]*$/g, '') : 'models';
  const extension = isPart21 ? (/^ifc/i.test(result.rows[0].find((value) => value?.type)?.type) ? 'ifc' : 'stp') : kind;
  const name = `${model}-${only || 'result'}.${extension}`;
  const controller = new AbortController();
  const progress = notice(`Making ${name}`, () => controller.abort());
  try {
    const options = { format: isPart21 ? 'p21' : kind, 'with-context': kind === 'context' || undefined, result: only };
    const url = URL.createObjectURL(await api.file(run.state, options, controller.signal));
    h('a', { href: url, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(url), keptFor);
    if (!result.order || isPart21) progress.remove();
    else progress.done(`${name} has the query's order, not the table's. To order the file, use Sort.`);
  } catch (error) {
    if (controller.signal.aborted) progress.remove();
    else progress.failed(`${name} was not saved.`, error);
  }
}
