// The models view: each model with its header, and its types with their counts.

import { go, link, onModel, running } from './address.js';
import * as api from './api.js';
import { catalog, declarationsOf } from './catalog.js';
import { byId, counted, digits, fill, h, meter, placeholder } from './dom.js';
import { Latest } from './latest.js';
import { failure } from './problems.js';
import { removeModel } from './upload.js';

/** @typedef {api.Info} Info */

const detail = byId('model');
const request = new Latest();

/** @param {import('./address.js').State} now */
export function showModels(now) {
  const chosen = (catalog.models.find(({ name }) => name === now.model) ?? catalog.models[0])?.name;
  const hadFocus = byId('model-list').contains(document.activeElement);
  byId('add-model').hidden = !catalog.writable;
  fill(
    byId('model-list'),
    catalog.models.map(({ name, schema, instances, error }) => {
      const item = link(
        { view: 'models', ...onModel(name) },
        h('bdi', {}, name),
        error
          ? h('small', { class: 'error' }, 'cannot be read')
          : h('small', { class: 'muted' }, [counted(instances, 'instance'), schema].filter(Boolean).join(' · ')),
      );
      if (name === chosen) item.setAttribute('aria-current', 'true');
      return h('li', {}, item);
    }),
  );
  if (hadFocus) byId('model-list').querySelector('[aria-current]')?.focus();
  request.cancel();
  if (!chosen) {
    fill(
      detail,
      placeholder(
        catalog.writable
          ? 'There are no models yet. Drop a STEP or IFC file on this page.'
          : 'This server has no models. It still lints and translates: choose a schema above.',
      ),
    );
    return;
  }
  fill(detail, placeholder('Reading the model'));
  request.run(
    (signal) => speltInfo(chosen, signal),
    (info) => fill(detail, describe(info, chosen)),
    (error) => fill(detail, failure(error)),
  );
}

/**
 * The counts name types in lower case, and people know them as IfcWall.
 * @param {string} model
 * @param {AbortSignal} signal
 * @returns {Promise<Info>}
 */
async function speltInfo(model, signal) {
  const info = await api.info(model, signal);
  const { entities } = await declarationsOf({ model });
  const spellings = new Map(entities.map((name) => [name.toLowerCase(), name]));
  const spelt = (type) =>
    type
      .split('+')
      .map((leaf) => spellings.get(leaf) ?? leaf)
      .join('+');
  return { ...info, types: info.types.map(({ type, count }) => ({ type: spelt(type), count })) };
}

/** @param {Info} info @param {string} model */
function describe(info, model) {
  const { header } = info;
  const facts = [
    ['Schema', header.schemas],
    ['Read as', info.schema],
    ['Name', header.name],
    ['Description', header.description],
    ['Saved', header.time_stamp],
    ['Author', header.author],
    ['Organization', header.organization],
    ['System', header.originating_system],
    ['Exporter', header.preprocessor_version],
  ]
    .map(([name, values]) => [name, [values].flat().filter((value) => value?.trim())])
    .filter(([, values]) => values.length);
  const find = (event) => {
    event.preventDefault();
    go({ view: 'instance', in: model, id: event.target.elements.instance.value.trim().replace(/^#/, '') });
  };
  return [
    h(
      'div',
      { class: 'bar' },
      h('h2', { class: 'spring' }, h('bdi', {}, model)),
      h(
        'form',
        { class: 'find', onsubmit: find },
        h('input', {
          name: 'instance',
          required: true,
          pattern: '\\s*#?[\\w$]+\\s*',
          'aria-label': 'Instance',
          placeholder: '#123 or a GlobalId',
        }),
        h('button', {}, 'Inspect'),
      ),
      catalog.writable && h('button', { id: 'remove-model', type: 'button', onclick: () => removeModel(model) }, 'Remove'),
    ),
    h(
      'div',
      { class: 'scroller' },
      h(
        'table',
        { class: 'facts' },
        h(
          'tbody',
          {},
          facts.map(([name, values]) =>
            h(
              'tr',
              {},
              h('th', { scope: 'row' }, name),
              h(
                'td',
                {},
                values.map((value) => h('div', {}, h('bdi', {}, value))),
              ),
            ),
          ),
        ),
      ),
      info.arm?.length > 0 && typesOf('ARM entities', info.arm, model),
      typesOf(`${counted(info.instances, 'instance')} of ${counted(info.types.length, 'type')}`, info.types, model),
    ),
  ];
}

/** @param {string} title @param {Info['types']} types with the commonest first @param {string} model */
function typesOf(title, types, model) {
  const rows = types.map(({ type, count }) => {
    const [first, ...others] = type.split('+');
    // A type's count leaves out its subtypes, and so must its query.
    const q = `QUERY(x <* ${first} | INSTANCE_TYPE(x) = '${type.toLowerCase()}')`;
    return h(
      'li',
      {},
      h('span', { class: 'key', title: type }, link(running({ q, show: !others.length && '*', ...onModel(model) }), type)),
      meter(count / types[0].count),
      h('span', { class: 'total' }, digits(count)),
      link({ view: 'schema', name: first, ...onModel(model) }, 'schema'),
    );
  });
  const filter = ({ target }) =>
    rows.forEach((row, at) => {
      row.hidden = !types[at].type.toLowerCase().includes(target.value.trim().toLowerCase());
    });
  return [
    h(
      'div',
      { class: 'bar heading' },
      h('h3', { class: 'spring' }, title),
      h('input', { type: 'search', 'aria-label': 'Find a type', placeholder: 'Find a type', oninput: filter }),
    ),
    h('ol', { class: 'bars types' }, rows),
  ];
}
