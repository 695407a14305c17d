// The bearer token: taken out of the address at once, kept for the tab, and asked for if there is none.

import { byId } from './dom.js';

const key = 'qtrans-token';
const dialog = byId('token-dialog');
let token = '';
/** @type {((token: string) => void)[]} */
const waiting = [];

try {
  token = sessionStorage.getItem(key) ?? '';
} catch {
  // The browser forbids storage, so the token lasts until the page is loaded again.
}

/** @param {string} value */
function keep(value) {
  token = value;
  try {
    sessionStorage.setItem(key, value);
  } catch {
    // As above.
  }
  if (!value) return;
  dialog.close();
  for (const resolve of waiting.splice(0)) resolve(value);
}

/** A "+" is more likely a token's own than a blank. No header can hold what is not ASCII. @param {URLSearchParams} fields */
const tokenIn = (fields) =>
  fields
    .get('token')
    ?.replaceAll(' ', '+')
    .replace(/[^!-~]/g, '?');

/** Moves a token from the address to the tab's storage. */
export function takeToken() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (!fields.has('token')) return;
  const given = tokenIn(fields);
  fields.delete('token');
  history.replaceState(null, '', `#${fields}`);
  keep(given);
}

/** @returns {Promise<string>} */
export async function currentToken() {
  if (token) return token;
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => waiting.push(resolve));
}

/** Forgets a token that the server would not take. @param {string} refused */
export function refuseToken(refused) {
  if (refused !== token) return;
  byId('token-refused').hidden = false;
  keep('');
}

byId('token-form').addEventListener('submit', (event) => {
  event.preventDefault();
  const typed = byId('token').value.trim();
  byId('token').value = '';
  // People paste the whole link.
  keep(tokenIn(new URLSearchParams(typed.split('/#')[1])) ?? typed);
});

// Nothing works without the token, so Escape does not get rid of the question.
dialog.addEventListener('close', () => waiting.length && !dialog.open && dialog.showModal());
