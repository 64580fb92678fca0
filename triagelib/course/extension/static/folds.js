// A double click does what a reader means by it.

export function guardFolds(notebook) {
  const onFold = (event) => event.target.closest?.('summary');
  // On "Hint" it opens the hint: it neither shuts it again nor shows the cell's source.
  notebook.node.addEventListener('click', (event) => {
    if (onFold(event) && event.detail > 1) event.preventDefault();
  }, true);
  notebook.node.addEventListener('dblclick', (event) => {
    if (onFold(event)) return event.stopPropagation();
    // Jupyter may open the text and stay in command mode, where typing cuts cells.
    if (event.target.closest?.('.jp-MarkdownCell')) setTimeout(() => (notebook.mode = 'edit'));
  }, true);
}
