// Says what a name in the editor means: under the pointer, or at the caret with Ctrl+I.

import { state } from './address.js';
import * as api from './api.js';
import { byId, fill, h } from './dom.js';
import { painter, textarea } from './editor.js';
import { Latest, ignore } from './latest.js';
import { showAt } from './popup.js';
import { charactersBefore } from './text.js';

const popup = byId('hover');
const request = new Latest();
const restingTime = 400;
let pointedAt = -1;

function hide() {
  request.cancel();
  popup.hidden = true;
}

/** @param {number} offset @param {number} delay */
function describe(offset, delay) {
  request.run(
    (signal) => api.hover(state, charactersBefore(state.q, offset), signal),
    ({ code, note }) => {
      if (!code && !note) return;
      showAt(fill(popup, code && h('pre', {}, code), note && h('p', {}, note)), painter.rectAt(offset));
    },
    ignore,
    delay,
  );
}

textarea.addEventListener('mousemove', (event) => {
  const offset = event.buttons ? -1 : painter.offsetAt(event.clientX, event.clientY);
  if (offset === pointedAt) return;
  hide();
  if ((pointedAt = offset) >= 0) describe(offset + 1, restingTime);
});

textarea.addEventListener('keydown', (event) => {
  hide();
  if (!(event.ctrlKey || event.metaKey) || event.key !== 'i') return;
  event.preventDefault();
  describe(textarea.selectionStart, 0);
});

for (const type of ['mouseleave', 'blur', 'input']) textarea.addEventListener(type, hide);
