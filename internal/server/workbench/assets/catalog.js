// What the server has: its syntaxes, schemas and models.

import * as api from './api.js';

/** @typedef {import('./address.js').State} State */

export const catalog = {
  writable: false,
  /** @type {{name: string, extensions: string[]}[]} */
  syntaxes: [],
  /** @type {string[]} */
  schemas: [],
  /** @type {{name: string, schema: string, instances: number, error?: unknown}[]} */
  models: [],
  /** Counts the changes to the list of models. */
  version: 0,
};

const titles = { xml: 'SDAI XML', refpath: 'Reference path', sable: 'PMQL', sdai: 'SDAI string', prolog: 'Prolog' };

/** @type {Map<string, Promise<any>>} */
const kept = new Map();
// How many lists have been asked for, and which of them was taken last.
let [listings, newestListing] = [0, 0];

/** @param {string} name */
export const syntaxTitle = (name) => titles[name] ?? name.toUpperCase();

export async function loadCatalog() {
  // The first request finds out whether the token is good.
  catalog.writable = (await api.server()).writable;
  [catalog.syntaxes, catalog.schemas] = await Promise.all([api.syntaxes(), api.schemas(), loadModels()]);
}

/** @returns {Promise<boolean>} whether the list has changed */
export async function loadModels() {
  const turn = ++listings;
  const models = await api.models();
  if (turn < newestListing) return false;
  newestListing = turn;
  if (JSON.stringify(models) === JSON.stringify(catalog.models)) return false;
  catalog.models = models;
  catalog.version++;
  kept.clear();
  return true;
}

/** The names of the models that a query is run on. @param {State} state */
export function modelsOf({ model, schema }) {
  if (model) return [model];
  return schema ? [] : catalog.models.map(({ name }) => name);
}

/** What the examples and the schema browser are of. @param {State} state @returns {api.Subject} */
export function subjectOf(state) {
  const [model] = modelsOf(state);
  return model ? { model } : { schema: state.schema || catalog.schemas[0] };
}

/**
 * Keeps an answer, but no failure.
 * @template T
 * @param {string} kind
 * @param {(subject: api.Subject) => Promise<T>} ask
 * @returns {(subject: api.Subject) => Promise<T>}
 */
const remembered = (kind, ask) => (subject) => {
  const key = `${kind} ${JSON.stringify(subject)}`;
  if (!kept.has(key)) {
    kept.set(
      key,
      ask(subject).catch((error) => {
        kept.delete(key);
        throw error;
      }),
    );
  }
  return kept.get(key);
};

export const examplesOf = remembered('examples', api.examples);
export const declarationsOf = remembered('declarations', api.declarations);
