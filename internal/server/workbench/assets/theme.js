// Light or dark: as the system has it, until the user chooses.

import { byId } from './dom.js';

const key = 'qtrans-theme';
const button = byId('theme');
const system = matchMedia('(prefers-color-scheme: dark)');
let chosen = null;

const isDark = () => (chosen ? chosen === 'dark' : system.matches);

function show() {
  document.documentElement.style.colorScheme = chosen ?? '';
  button.setAttribute('aria-pressed', String(isDark()));
}

try {
  chosen = localStorage.getItem(key);
} catch {
  // The browser forbids storage, so a choice lasts until the page is loaded again.
}

button.addEventListener('click', () => {
  chosen = isDark() ? 'light' : 'dark';
  show();
  try {
    localStorage.setItem(key, chosen);
  } catch {
    // As above.
  }
});
system.addEventListener('change', show);
show();
