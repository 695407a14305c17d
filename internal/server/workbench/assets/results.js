// The panel of results: the state of the run, and its table, chart or plan.

import { amend, state } from './address.js';
import { keyOf } from './api.js';
import { chartOf } from './chart.js';
import { byId, counted, digits, fill, h, placeholder } from './dom.js';
import { download } from './download.js';
import { showStarters } from './examples.js';
import { Latest } from './latest.js';
import { plansOf, whyEmpty } from './plan.js';
import { failure, problemList } from './problems.js';
import { Run, mostRows } from './run.js';
import { Table } from './table.js';
import { isStored } from './values.js';

/** @typedef {import('./address.js').State} State */

const output = byId('output');
const picker = byId('result');
/** @type {HTMLButtonElement[]} */
const tabs = [...byId('tabs').children];
const planning = new Latest();
/** @type {Run | null} */
let run = null;
/** The index of the result that the user has picked, if any. @type {number | null} */
let picked = null;
let isPlanning = false;
/** What the output shows, so that typing does not draw it again. @type {unknown[]} */
let drawn = [];
/** @type {Table | null} */
let table = null;

/** @param {State} now */
export function startRun(now) {
  run?.stop();
  picked = null;
  run = new Run(now, (progressed) => progressed === run && render());
  fill(byId('run-problems'));
}

/** Until the user picks a result, it is the first that has rows. */
const chosen = () => picked ?? Math.max(run?.results.findIndex(({ rows }) => rows.length) ?? 0, 0);

export const stopRun = () => run?.stop();

/** The entity of the first row, if the results are of this query. @param {State} now */
export function rowType(now) {
  const first = run?.state.q === now.q ? run.results[chosen()]?.rows[0]?.[0] : null;
  return isStored(first) ? first.type?.split('+')[0] : undefined;
}

/** @param {State} now */
export function showResults(now) {
  if (now.run && now.q.trim() && run?.key !== keyOf(now)) startRun(now);
  if (!now.q.trim() && run) {
    run.stop();
    run = null;
    fill(byId('run-problems'));
  }
  render();
}

function render() {
  const result = run?.results[chosen()];
  const offered = { table: run?.outcome !== 'planned', chart: Boolean(result?.isGrouped), plan: Boolean(run) };
  const tab = offered[state.tab] === true ? state.tab : Object.keys(offered).find((name) => offered[name]);
  for (const button of tabs) {
    button.disabled = !offered[button.dataset.tab];
    button.tabIndex = button.dataset.tab === tab ? 0 : -1;
    button.setAttribute('aria-selected', String(button.dataset.tab === tab));
  }
  output.setAttribute('aria-labelledby', `${tab}-tab`);
  const wanted = run ? [run, run.outcome, result, result?.rows.length > 0, tab] : [state.model, state.schema, state.all, !state.q.trim()];
  if (wanted.some((part, at) => part !== drawn[at])) draw(tab, result);
  else table?.grow();
  drawn = wanted;
  renderBar(tab, result);
}

/** @param {string} tab @param {import('./run.js').Result | undefined} result */
function renderBar(tab, result) {
  const isRunning = run?.outcome === 'running';
  const status = byId('status');
  if (status.textContent !== statusText()) fill(status, statusText());
  status.className = run?.outcome ?? '';
  // A screen reader then waits for the last count.
  byId('results').setAttribute('aria-busy', String(isRunning));
  byId('stop').disabled = !isRunning && !isPlanning;
  byId('outdated').hidden = !run || run.key === keyOf(state);
  byId('downloads').hidden = !result?.rows.length || isRunning || run.outcome === 'failed';
  for (const button of byId('downloads').querySelectorAll('[data-format=p21], [data-format=context]')) {
    button.hidden = !result || result.isGrouped || !result.rows[0]?.some(isStored);
  }
  const names = (run?.results ?? []).map(({ name, rows }, at) => `${name || `result ${at + 1}`} (${digits(rows.length)})`);
  if (names.join('') !== picker.textContent)
    fill(
      picker,
      names.map((name, at) => h('option', { value: at }, name)),
    );
  picker.value = chosen();
  picker.hidden = names.length < 2 || tab === 'plan';
}

function statusText() {
  if (!run) return '';
  const rows = counted(run.rowCount, 'row');
  return {
    running: run.rowCount ? `Running: ${rows} so far` : 'Running',
    complete: `${rows} in ${run.seconds.toFixed(2)} s`,
    failed: run.rowCount ? `Incomplete: failed after ${rows}` : 'Failed',
    stopped: run.rowCount ? `Incomplete: stopped after ${rows}` : 'Stopped',
    capped: `Incomplete: the page holds the first ${digits(mostRows)} rows, and a download has all`,
    planned: 'No model is chosen, so there are no counts',
  }[run.outcome];
}

/** @param {string} tab @param {import('./run.js').Result | undefined} result */
function draw(tab, result) {
  planning.cancel();
  isPlanning = false;
  table = null;
  if (run?.diagnostics.length) fill(byId('run-problems'), h('div', { role: 'alert' }, problemList(run.diagnostics)));
  if (!run) {
    showStarters(fill(output, h('div')).firstChild, state);
  } else if (tab === 'plan') {
    drawPlans(placeholder('Working out the plan'), plansOf);
  } else if (result?.rows.length) {
    table = tab === 'table' ? new Table(result, run.models) : null;
    fill(output, table?.element ?? chartOf(result, run.state['group-by'].trim() ? 1 : 0));
  } else if (run.outcome === 'complete') {
    // The server gives a plan for each result on each model.
    const count = run.results.length;
    drawPlans(placeholder('No rows. Finding out why'), (plans) => whyEmpty(plans.filter((_, at) => at % count === chosen())));
  } else {
    fill(output);
  }
}

/** @param {Node} meanwhile @param {(plans: import('./api.js').Explanation[]) => import('./dom.js').Child} drawing */
function drawPlans(meanwhile, drawing) {
  const finish = (content) => {
    isPlanning = false;
    fill(output, content);
    render();
  };
  isPlanning = true;
  fill(output, meanwhile);
  planning.run(
    () => run.plans(),
    (plans) => finish(drawing(plans)),
    (error) => finish(error.name === 'AbortError' ? placeholder('The plan was stopped.') : failure(error)),
  );
}

for (const button of tabs) button.addEventListener('click', () => amend({ tab: button.dataset.tab }));

byId('tabs').addEventListener('keydown', (event) => {
  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (!step) return;
  const enabled = tabs.filter((button) => !button.disabled);
  const next = enabled.at((enabled.indexOf(event.target) + step) % enabled.length);
  next.click();
  next.focus();
});

picker.addEventListener('change', () => {
  picked = Number(picker.value);
  render();
});

byId('downloads').addEventListener(
  'click',
  ({ target }) => target.dataset.format && download(run, run.results[chosen()], target.dataset.format),
);
