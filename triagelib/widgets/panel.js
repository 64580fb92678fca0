// Gives a panel's controls their names and states. It runs once for each view.
const dress = (tries) => {
  const panel = this.closest('.triage-panel');
  if (!panel?.querySelector('.triage-verdict')) return tries && setTimeout(dress, 50, tries - 1);
  const each = (selector, act) => panel.querySelectorAll(selector).forEach(act);
  const set = (node, name, value) => {
    if (node.getAttribute(name) !== String(value)) node.setAttribute(name, value);
  };
  const name = (node) =>
    node.closest('.jupyter-widgets.widget-inline-hbox, .widget-toggle-buttons')
      ?.querySelector('.widget-label')?.textContent || 'Choice';
  const update = () => {
    each('.noUi-handle', (handle) => set(handle, 'aria-label', name(handle)));
    each('.widget-readout', (box) => {
      set(box, 'role', 'textbox');
      set(box, 'aria-label', `${name(box)}, as a number`);
    });
    each('.widget-toggle-buttons', (group) => {
      set(group, 'role', 'group');
      set(group, 'aria-label', name(group));
    });
    each('.widget-toggle-button', (button) =>
      set(button, 'aria-pressed', button.classList.contains('mod-active')));
    each('.widget-button', (button) => {
      // A disabled button drops the focus, so it only looks and sounds disabled.
      if (button.disabled) button.disabled = false;
      set(button, 'aria-disabled', button.classList.contains('triage-off'));
    });
    // A button that has done its work and gone must hand the focus on.
    if (panel.contains(document.activeElement) && !document.activeElement.offsetParent) {
      const heir = [...panel.querySelectorAll('.widget-button')].find((button) => button.offsetParent);
      (heir ?? panel.closest('.jp-Cell'))?.focus({ preventScroll: true });
    }
    // The words are replaced on each move, so the live region must be their box.
    each('.triage-verdict', (box) => set(box, 'role', 'status'));
  };
  const changes = { childList: true, subtree: true, attributeFilter: ['class', 'disabled'] };
  new MutationObserver(update).observe(panel, changes);
  update();
  // In a low window, a move brings the scene and its words into view, under the buttons.
  const words = panel.querySelector('.triage-stage ~ .triage-verdict');
  if (!words) return;
  new MutationObserver(() => {
    if (!panel.contains(document.activeElement)) return;
    for (const node of [words, document.activeElement]) node.scrollIntoView({ block: 'nearest' });
  }).observe(words, { childList: true, subtree: true });
};
dress(200);

// A plain key on a control is for the control: Jupyter would take an arrow to mean
// "next cell", and an x to mean "cut". Shift+Enter, Ctrl+S and Escape stay Jupyter's.
window.triageKeys ??= (event) => {
  if (!event.target.closest?.('.triage-panel')) return;
  const chord = event.ctrlKey || event.metaKey || event.altKey;
  const jupyters = chord || event.key === 'Escape' || (event.shiftKey && event.key === 'Enter');
  event.target.toggleAttribute('data-lm-suppress-shortcuts', !jupyters);
};
window.addEventListener('keydown', window.triageKeys, true);
