// Starts the page, and shows the view that the address names.

import { amend, onChange, watchAddress } from './address.js';
import { loadCatalog, loadModels } from './catalog.js';
import { byId, fill, h } from './dom.js';
import { textarea } from './editor.js';
import { showInstance } from './instance.js';
import { ignore } from './latest.js';
import { showModels } from './models.js';
import { failure } from './problems.js';
import { setUpQuery, showQuery } from './query.js';
import { showSchema } from './schema.js';
import { defaultTarget, showTarget } from './target.js';
import './theme.js';
import { takeToken } from './token.js';
import { setUpUploads } from './upload.js';

const views = new Map([
  ['query', showQuery],
  ['models', showModels],
  ['schema', showSchema],
  ['instance', showInstance],
]);
let shown = '';

/** Files come and go, and others may upload. */
const refreshModels = () => loadModels().then((hasChanged) => hasChanged && amend({}), ignore);

/** @param {import('./address.js').State} state @param {boolean} isEdit */
function show(state, isEdit) {
  const view = byId(`${state.view}-view`);
  const isNew = shown !== `${state.view} ${state.in} ${state.id}`;
  if (isNew) {
    for (const name of views.keys()) byId(`${name}-view`).hidden = name !== state.view;
    for (const link of document.querySelectorAll('header nav a')) link.ariaCurrent = link.dataset.view === state.view ? 'page' : null;
    document.title = `${state.view[0].toUpperCase()}${state.view.slice(1)} · qtrans`;
  }
  showTarget(state);
  views.get(state.view)(state, isEdit);
  // The link that was followed is gone, and the keyboard needs somewhere to go on from.
  if (isNew && shown) view.focus({ preventScroll: true });
  if (isNew && shown && state.view === 'models') refreshModels();
  if (isNew && state.view !== 'query') scrollTo(0, 0);
  if (!shown && state.view === 'query' && !state.q) textarea.focus();
  shown = `${state.view} ${state.in} ${state.id}`;
}

takeToken();
// While the page asks for the token, the user may paste the server's link into the address bar.
addEventListener('hashchange', takeToken);
try {
  await loadCatalog();
  setUpQuery();
  setUpUploads();
  onChange(show);
  addEventListener('focus', refreshModels);
  watchAddress((state) => ({ ...defaultTarget(state), view: views.has(state.view) ? state.view : 'query' }));
} catch (error) {
  fill(
    document.querySelector('main'),
    h(
      'section',
      { class: 'card' },
      failure(error),
      h('p', { class: 'empty' }, h('button', { type: 'button', onclick: () => location.reload() }, 'Try again')),
    ),
  );
}
