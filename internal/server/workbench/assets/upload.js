// Adds and removes models, and takes files that are dropped on the page.

import { amend, go, onModel, state } from './address.js';
import * as api from './api.js';
import { catalog, loadModels } from './catalog.js';
import { byId, fill } from './dom.js';
import { complain, confirmed, notice, say } from './notices.js';
import { openQuery, syntaxesOf } from './query.js';

const hint = byId('drop-hint');

/** @param {File[]} files */
async function addModels(files) {
  for (const file of files) {
    const exists = catalog.models.some(({ name }) => name === file.name);
    if (exists && !(await confirmed(`Replace the model ${file.name}?`, 'Replace'))) continue;
    const controller = new AbortController();
    const progress = notice(`Adding ${file.name}`, () => controller.abort());
    try {
      const { name, warnings } = await api.putModel(file, controller.signal);
      await loadModels();
      progress.done(`Added ${name}.`, warnings);
      go({ view: 'models', run: '', ...onModel(name) });
    } catch (error) {
      if (controller.signal.aborted) progress.remove();
      else progress.failed(`${file.name} was not added.`, error);
    }
  }
}

/** @param {string} model */
export async function removeModel(model) {
  if (!(await confirmed(`Remove the model ${model} from the server?`, 'Remove'))) return;
  try {
    await api.deleteModel(model);
    await loadModels();
    say(`Removed ${model}.`);
    amend({ run: '', ...onModel(state.model === model ? (catalog.models[0]?.name ?? '') : state.model) });
  } catch (error) {
    complain(`${model} was not removed.`, error);
  }
}

/** XML may be a query or a model, so where it is dropped decides. @param {File} file @param {Element} target */
const isQuery = (file, target) =>
  syntaxesOf(file).length > 0 && (!/\.xml$/i.test(file.name) || !catalog.writable || byId('source').contains(target));

/** @param {DragEvent} event */
function onDrop(event) {
  const files = [...event.dataTransfer.files];
  hint.hidden = true;
  if (!files.length) return;
  event.preventDefault();
  if (document.querySelector('dialog[open]')) return;
  if (files.length === 1 && isQuery(files[0], event.target)) openQuery(files[0]);
  else if (catalog.writable) addModels(files);
  else complain('Nothing was added.', new Error('This server takes models only if it is started with --writable.'));
}

export function setUpUploads() {
  document.addEventListener('dragover', (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    fill(hint, catalog.writable ? 'Drop a model to add it, or a query file to open it' : 'Drop a query file to open it').hidden = false;
  });
  document.addEventListener('dragleave', (event) => {
    if (!event.relatedTarget) hint.hidden = true;
  });
  document.addEventListener('drop', onDrop);
  byId('add-model').addEventListener('click', () => byId('model-file').click());
  byId('model-file').addEventListener('change', ({ target }) => {
    addModels([...target.files]);
    target.value = '';
  });
}
