// The picker of what queries are asked of: a model, all of them, or only a schema.

import { go, state } from './address.js';
import { catalog } from './catalog.js';
import { byId, fill, h } from './dom.js';

/** @typedef {import('./address.js').State} State */

const picker = byId('target');
const nothing = { model: '', all: '', schema: '' };

/** @param {Partial<State>} target */
const valueOf = ({ model = '', all = '', schema = '' }) => JSON.stringify({ model, all, schema });

/** @param {Partial<State>} target @param {string} text */
const option = (target, text) => h('option', { value: valueOf(target) }, text);

/** An address that names nothing gets the first model. @param {State} now @returns {Partial<State>} */
export const defaultTarget = (now) => (now.model || now.all || now.schema ? {} : { ...nothing, model: catalog.models[0]?.name ?? '' });

let drawn = '';

/** @param {State} now */
export function showTarget(now) {
  const { models, schemas, version } = catalog;
  if (drawn === `${version} ${valueOf(now)}`) return;
  drawn = `${version} ${valueOf(now)}`;
  fill(
    picker,
    models.length > 0 &&
      h(
        'optgroup',
        { label: 'Models' },
        models.map(({ name }) => option({ model: name }, name)),
        models.length > 1 && option({ all: '1' }, `All ${models.length} models`),
      ),
    h(
      'optgroup',
      { label: 'No model, only a schema' },
      !models.length && option({}, 'The schema that the query names'),
      schemas.map((name) => option({ schema: name }, name)),
    ),
  );
  picker.value = valueOf(now);
  // A shared address may name what this server does not list.
  if (picker.selectedIndex < 0)
    picker.appendChild(option(now, now.model ? `${now.model} (not here)` : now.schema || 'All models')).selected = true;
}

picker.addEventListener('change', () =>
  go({
    ...JSON.parse(picker.value),
    run: '',
    name: state.name,
    view: state.view === 'instance' ? 'query' : state.view,
  }),
);
