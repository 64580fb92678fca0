// Moves a proof's steps between its two lists. It runs once for each view.
const begin = (tries) => {
  const panel = this.closest('.triage-proof');
  const draft = panel?.querySelector('.triage-draft input');
  if (!draft) return tries && setTimeout(begin, 50, tries - 1);
  const board = this.parentElement;
  const [unused, used, said, check] =
    ['.triage-unused', '.triage-used', '.triage-said', '[data-move=check]']
      .map((selector) => board.querySelector(selector));
  const steps = new Map([...unused.children].map((row) => [row.dataset.step, row]));
  const order = () => [...used.children].map((row) => row.dataset.step).join('');
  const button = (row, move) => row?.querySelector(`[data-move=${move}]`);
  const neighbour = (row) => row.nextElementSibling ?? row.previousElementSibling;
  const putBack = (row) => unused.insertBefore(
    row, [...unused.children].find((other) => other.dataset.step > row.dataset.step) ?? null);

  // Each move returns the button that should have the focus next.
  const moves = {
    add(row) {
      const next = neighbour(row);
      used.append(row);
      return button(next, 'add') ?? check;
    },
    remove(row) {
      const next = neighbour(row);
      putBack(row);
      return button(next, 'remove') ?? button(row, 'add');
    },
    up(row) {
      if (row.previousElementSibling) row.after(row.previousElementSibling);
      return button(row, 'up');
    },
    down(row) {
      if (row.nextElementSibling) row.before(row.nextElementSibling);
      return button(row, 'down');
    },
    clear() {
      [...used.children].forEach(putBack);
      return button(unused.firstElementChild, 'add');
    },
    check: () => check,
  };

  board.addEventListener('click', (event) => {
    const move = event.target.closest('[data-move]')?.dataset.move;
    if (!move) return;
    const row = event.target.closest('[data-step]');
    // A click has a detail, and a key has none. Under a mouse the page must stay still.
    moves[move](row).focus({ preventScroll: event.detail > 0 });
    said.textContent = `Your proof: ${[...order()].join(', ') || 'empty'}.`;
    draft.value = order() + (move === 'check' ? '?' : '');
    draft.dispatchEvent(new Event('input', { bubbles: true }));
  });

  const markFault = () => {
    const fault = panel.querySelector('[data-fault]')?.dataset.fault;
    steps.forEach((row, letter) => row.classList.toggle('triage-fault', letter === fault));
  };
  new MutationObserver((changes) => {
    markFault();
    // The verdict stands under the button, which may be at the foot of the window.
    const verdict = panel.querySelector('.triage-verdict');
    if (document.activeElement === check && changes.some(({ target }) => verdict?.contains(target))) {
      verdict.scrollIntoView({ block: 'nearest' });
    }
  }).observe(panel, { childList: true, subtree: true });

  for (const letter of draft.value) {
    if (steps.get(letter)?.parentElement === unused) used.append(steps.get(letter));
  }
  markFault();
};
begin(200);
