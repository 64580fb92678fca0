// Keep what the reader is looking at in place, while the cells above it change height.

/** Hold `notebook` still until the returned function is called. Scrolling still works. */
export function holdStill(notebook) {
  const view = notebook.node.querySelector('.jp-WindowedPanel-outer');
  if (!view) return () => {};
  const onScreen = (node) => node.getBoundingClientRect().top - view.getBoundingClientRect().top;
  const inPage = (node) => onScreen(node) + view.scrollTop;
  let anchor, was, until = Infinity;

  function frame() {
    if (anchor?.offsetHeight && view.scrollTop) view.scrollTop += inPage(anchor) - was;
    // The first cell that begins in the upper half of the view, or else the one across it.
    const cells = notebook.widgets.map((cell) => cell.node).filter((node) => node.offsetHeight);
    const upper = cells.filter((node) => onScreen(node) < view.clientHeight / 2);
    anchor = upper.find((node) => onScreen(node) >= 0) ?? upper.at(-1);
    was = anchor && inPage(anchor);
    if (performance.now() < until && !notebook.isDisposed) requestAnimationFrame(frame);
    else view.style.overflowAnchor = '';
  }

  view.style.overflowAnchor = 'none'; // or the browser would correct it a second time
  frame();
  return () => (until = performance.now() + 1500); // the last widget is still being drawn
}
