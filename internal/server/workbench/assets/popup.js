// Places the small windows that follow the caret.

/** Shows a popup below a place, or above it if there is more room there. @param {HTMLElement} popup @param {DOMRect} place */
export function showAt(popup, place) {
  const gap = 4;
  popup.hidden = false;
  popup.style.left = '0';
  const { width, height } = popup.getBoundingClientRect();
  const fitsBelow = place.bottom + gap + height <= innerHeight || place.top < height + gap;
  popup.style.left = `${Math.max(gap, Math.min(place.left, document.documentElement.clientWidth - width - gap)) + scrollX}px`;
  popup.style.top = `${(fitsBelow ? place.bottom + gap : place.top - gap - height) + scrollY}px`;
}
