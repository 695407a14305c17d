// The server's routes. No other module knows an address, or how a request is spelt.

import { noQuery } from './address.js';
import { currentToken, refuseToken } from './token.js';

/**
 * @typedef {import('./address.js').State} State
 * @typedef {import('./values.js').Value} Value
 * @typedef {{line: number, column: number, end_line: number, end_column: number}} Place
 * @typedef {{title: string, certain: boolean, edits: (Place & {text: string})[]}} Fix
 * @typedef {Partial<Place> & {severity: string, message: string, file?: string, code?: string, hint?: string, fixes?: Fix[]}} Diagnostic
 * @typedef {{label: string, count?: string, step?: boolean, emptied?: boolean, children?: PlanNode[]}} PlanNode
 * @typedef {{title: string, before: PlanNode, after: PlanNode, remarks?: string[]}} Explanation
 * @typedef {{name: string, columns: string[], grouped: boolean}} ResultHead
 * @typedef {{results?: ResultHead[], index?: number, items?: Value[]}} Frame
 * @typedef {{type: string, count: number}} TypeCount
 * @typedef {{schema: string, header: Record<string, string | string[]>, instances: number, types: TypeCount[], arm?: TypeCount[]}} Info
 * @typedef {Record<string, Value>} Fields
 * @typedef {import('./values.js').Instance} Instance
 * @typedef {Instance & {file?: string, line: number | null, users: Fields, views: Record<string, Fields>}} Description
 * @typedef {{title: string, query: string, from: string, show?: string, 'group-by'?: string, sort?: string}} Example
 */

/** What diagnostics call the text in the editor. */
export const queryName = 'query';

/** The server's refusal, or an error that it met. */
export class Problem extends Error {
  /** @param {{detail: string, diagnostics?: Diagnostic[]}} details */
  constructor({ detail, diagnostics }) {
    super(detail);
    this.diagnostics = diagnostics ?? [];
  }
}

/** Keeps every digit of an integer that is too long for a number. @param {string} text */
function parse(text) {
  if (!/[:,[]-?\d{16,}[,\]}]/.test(text)) return JSON.parse(text);
  return JSON.parse(text, (_, value, context) =>
    typeof value === 'number' && !Number.isSafeInteger(value) && /^-?\d+$/.test(context?.source) ? BigInt(context.source) : value,
  );
}

/** @param {string} path @param {RequestInit} init @returns {Promise<Response>} */
async function send(path, init = {}) {
  const token = await currentToken();
  const response = await fetch(`v1/${path}`, { ...init, headers: { ...init.headers, Authorization: `Bearer ${token}` } }).catch((error) => {
    throw init.signal?.aborted ? error : new Error('The server does not answer. Is qtrans serve still running?');
  });
  if (response.ok) return response;
  if (response.status !== 401) {
    throw new Problem(await response.json().catch(() => ({ detail: `The server answered ${response.status} ${response.statusText}.` })));
  }
  refuseToken(token);
  return send(path, init);
}

/** @param {string} path @param {object} body @param {AbortSignal} signal */
const post = (path, body, signal, accept = 'application/json') =>
  send(path, { method: 'POST', signal, headers: { 'Content-Type': 'application/json', Accept: accept }, body: JSON.stringify(body) });

/** @param {Promise<Response>} response */
const json = async (response) => parse(await (await response).text());

/** @param {string} name */
const modelPath = (name) => `models/${encodeURIComponent(name)}`;

/** The text, and what its names are looked up in. @param {State} state */
const textOf = ({ q, from, model, schema }) => ({
  query: q,
  name: queryName,
  from: from || undefined,
  models: model ? [model] : undefined,
  schema: schema ? [schema] : undefined,
});

/** @param {State} state */
const paramsOf = ({ param }) => ({ param: Object.fromEntries(param.map((setting) => setting.split(/=(.*)/s, 2))) });

/** @param {State} state */
function questionOf(state) {
  const lists = ['show', 'each', 'group-by', 'sort'].filter((name) => state[name].trim()).map((name) => [name, [state[name]]]);
  const limit = state.limit.trim();
  if (!/^\d{0,15}$/.test(limit)) throw new Error(`The limit must be a whole number, and "${limit}" is not.`);
  return {
    ...textOf(state),
    ...paramsOf(state),
    ...Object.fromEntries(lists),
    limit: limit ? Number(limit) : undefined,
    start: state.rows === 'start' || undefined,
    pairs: state.rows === 'pairs' || undefined,
  };
}

/** Equal for two states just if they ask the same. @param {State} state */
export const keyOf = (state) => JSON.stringify([state.model, state.all, state.schema, ...Object.keys(noQuery).map((name) => state[name])]);

export const server = () => json(send('server'));
export const syntaxes = () => json(send('syntaxes'));
export const schemas = () => json(send('schemas'));
export const models = () => json(send('models'));

/** @param {string} name @param {AbortSignal} signal @returns {Promise<Info>} */
export const info = (name, signal) => json(send(modelPath(name), { signal }));

/** @param {State} state @param {AbortSignal} signal @returns {Promise<Description>} */
export function instance(state, signal) {
  // A run on several models may have joined them, and so have numbered their instances anew.
  const among = state.model === state.in ? `&models=${encodeURIComponent(state.model)}` : '';
  return json(send(`${modelPath(state.in)}/instances/${encodeURIComponent(state.id)}?labels=true${among}`, { signal }));
}

/** @param {File} file @param {AbortSignal} signal @returns {Promise<{name: string, warnings: Diagnostic[]}>} */
export const putModel = (file, signal) =>
  json(send(modelPath(file.name), { method: 'PUT', body: file, signal, headers: { 'Content-Type': 'application/octet-stream' } }));

/** @param {string} name */
export const deleteModel = (name) => send(modelPath(name), { method: 'DELETE' });

/** @typedef {{model?: string, schema?: string}} Subject a model, or else a schema */

/** @param {Subject} subject @returns {Promise<Example[]>} */
export const examples = (subject) => json(send(`examples?${new URLSearchParams(subject)}`));

/** @param {Subject} subject */
export const declarations = (subject) => json(send(`declarations?${new URLSearchParams(subject)}`));

/** @param {Subject} subject @param {string} name @param {AbortSignal} signal */
export const declaration = (subject, name, signal) =>
  json(send(`declarations/${encodeURIComponent(name)}?${new URLSearchParams(subject)}`, { signal }));

/** @param {State} state @param {AbortSignal} signal */
export const tokens = (state, signal) => json(post('tokens', textOf(state), signal));

/** @param {State} state @param {number} offset in characters @param {AbortSignal} signal */
export const complete = (state, offset, signal) => json(post('complete', { ...textOf(state), offset }, signal));

/** @param {State} state @param {number} offset in characters @param {AbortSignal} signal */
export const hover = (state, offset, signal) => json(post('hover', { ...textOf(state), offset }, signal));

/** @param {State} state @param {AbortSignal} signal @returns {Promise<string>} */
export const format = async (state, signal) => (await json(post('format', textOf(state), signal))).text;

/** @param {State} state @param {AbortSignal} signal @returns {Promise<Diagnostic[]>} */
export const lint = (state, signal) => json(post('lint', { ...textOf(state), ...paramsOf(state) }, signal));

/** @param {State} state @param {{to: string, jsdai: boolean}} options @param {AbortSignal} signal */
export const preview = (state, options, signal) => json(post('preview', { ...questionOf(state), ...options }, signal));

/** @param {State} state @param {AbortSignal} signal @returns {Promise<Explanation[]>} */
export const explain = async (state, signal) =>
  JSON.parse((await json(post('explain', { ...questionOf(state), format: 'json' }, signal))).text);

/** @param {State} state @param {object} options of the format @param {AbortSignal} signal */
export async function file(state, options, signal) {
  const response = await post('run', { ...questionOf(state), ...options }, signal, '*/*');
  return response.blob().catch(() => {
    throw new Error('The server broke off before the end.');
  });
}

/**
 * Passes on each frame as it comes. It succeeds only if the server says that it has sent all.
 * @param {State} state @param {(frame: Frame) => void} take @param {AbortSignal} signal
 * @returns {Promise<Diagnostic[]>} the warnings
 */
export async function run(state, take, signal) {
  const response = await post('run', { ...questionOf(state), labels: true }, signal, 'application/vnd.qtrans.frames+jsonl');
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const next = () => reader.read().catch(() => ({ done: true }));
  let [rest, end] = ['', null];
  for (let chunk = await next(); !chunk.done; chunk = await next()) {
    const lines = chunk.value.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop();
    for (const frame of lines.map(parse)) {
      if (frame.end) end = frame.end;
      else take(frame);
    }
  }
  if (!end) throw new Error('The connection broke before the last row.');
  if (end.error) throw new Problem(end.error);
  return end.warnings ?? [];
}
