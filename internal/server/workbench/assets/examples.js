// Examples that fit the chosen model or schema: in a dialog, and in place of results while the editor is empty.

import { href, running, state } from './address.js';
import { examplesOf, modelsOf, subjectOf, syntaxTitle } from './catalog.js';
import { byId, fill, h, placeholder } from './dom.js';
import { Latest } from './latest.js';
import { failure } from './problems.js';

/** @typedef {import('./address.js').State} State */

const dialog = byId('examples');
const [inDialog, inPanel] = [new Latest(), new Latest()];

/** @param {import('./api.js').Example} example @param {Partial<State>} on */
function card(example, on) {
  const options = { show: example.show, 'group-by': example['group-by'], sort: example.sort };
  const changes = running({ ...on, ...options, q: example.query, from: example.from, tab: example['group-by'] && 'chart' });
  return h(
    'li',
    {},
    h(
      'a',
      { href: href(changes), onclick: () => dialog.close() },
      h('strong', {}, example.title),
      h(
        'span',
        { class: 'text' },
        h('span', { class: 'badge' }, syntaxTitle(example.from)),
        h('code', {}, example.query.replace(/^<\?xml.*/, '')),
      ),
    ),
  );
}

/** @param {HTMLElement} element @param {State} now @param {Latest} request */
function showExamples(element, now, request) {
  fill(element, placeholder('Finding examples'));
  const on = subjectOf(now);
  request.run(
    () => examplesOf(on),
    (examples) =>
      fill(
        element,
        examples.length
          ? [
              h('p', { class: 'muted lead' }, `Examples for ${on.model ?? on.schema}`),
              h(
                'ul',
                { class: 'examples' },
                examples.map((e) => card(e, on)),
              ),
            ]
          : placeholder('There are no examples for this.'),
      ),
    (error) => fill(element, failure(error)),
  );
}

/** What to show before the first run. @param {HTMLElement} element @param {State} now */
export function showStarters(element, now) {
  element.className = 'scroller';
  inPanel.cancel();
  if (!now.q.trim()) showExamples(element, now, inPanel);
  else
    fill(
      element,
      placeholder(modelsOf(now).length ? 'Run the query to see its rows.' : 'With no model, the query is linted and translated.'),
    );
}

byId('show-examples').addEventListener('click', () => {
  showExamples(byId('example-list'), state, inDialog);
  dialog.showModal();
});

// A click on the backdrop.
dialog.addEventListener('click', ({ target }) => target === dialog && dialog.close());
