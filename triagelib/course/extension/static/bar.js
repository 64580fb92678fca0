// The bar above a notebook in JupyterLite: where the work lives, and how to take it away.

const MAP = 'course_map.ipynb';
const NO_FILES =
  'This window hides your files from Python, so progress is forgotten and data cannot be read. ' +
  'Use an https address, in a window that is not private.';

function element(tag, textContent, more = {}) {
  return Object.assign(document.createElement(tag), { textContent, ...more });
}

function download(name, blob) {
  element('a', '', { download: name, href: URL.createObjectURL(blob) }).click();
}

/** Write on each link the file that it leads to, which its address does not always tell. */
export function noteLinks(panel) {
  const handler = panel.content.rendermime.linkHandler;
  const handleLink = handler.handleLink.bind(handler);
  handler.handleLink = (link, path, id) => {
    link.dataset.triagelibPath = path;
    handleLink(link, path, id);
  };
}

export function addBar(lab, panel, kind, storage, zip) {
  const notice = element('span', navigator.serviceWorker ? '' : NO_FILES, { role: 'status' });
  const orSayWhy = (act) => (event) => act(event).catch((error) => (notice.textContent = `That failed: ${error.message}`));
  const button = (words, act) => element('button', words, { onclick: orSayWhy(act) });

  const chooser = element('input', '', { type: 'file' });
  chooser.onchange = orSayWhy(async () => {
    const path = await storage.upload(chooser.files[0]);
    if (path.endsWith('.ipynb')) return storage.open(path);
    notice.textContent = `Uploaded as "${lab.PathExt.basename(path)}", beside this notebook.`;
    chooser.value = '';
  });

  async function downloadAll() {
    await storage.save();
    const work = await storage.work();
    if (work.size) download('triage-course.zip', zip(work));
    else notice.textContent = 'There is no work to download yet.';
  }

  async function downloadThis() {
    await storage.save();
    const { path } = panel.context;
    download(lab.PathExt.basename(path), new Blob([await storage.bytes(path)]));
  }

  const row = element('div', '');
  row.append(
    element('span', 'Your work is kept in this browser only.'),
    button('Download all my work', downloadAll),
    ...(kind === 'problem set' ? [button('Download this problem set', downloadThis)] : []),
    button('Upload a file', async () => chooser.click()),
    button('My files', async () => open(`${lab.PageConfig.getBaseUrl()}tree/index.html`)),
    button('Course map', () => storage.open(MAP)),
    notice,
  );
  if (storage.outdated) {
    const get = button('Get it, and keep mine beside it', () => storage.getNewestEdition());
    notice.append(' There is a corrected edition of this notebook. ', get);
  }

  const bar = new lab.Widget();
  bar.addClass('triagelib-bar');
  bar.node.append(row);
  panel.contentHeader.addWidget(bar);
  // Jupyter lays its panels out by their least heights, and this row wraps on a phone.
  new ResizeObserver(() => {
    bar.node.style.minHeight = `${row.offsetHeight}px`;
    panel.contentHeader.fit();
  }).observe(row);

  // Jupyter would open a link in a new tab, and first save the lesson that it leads to.
  panel.content.node.addEventListener('click', (event) => {
    const path = event.target.closest?.('a')?.dataset.triagelibPath;
    if (!path?.endsWith('.ipynb')) return;
    event.preventDefault();
    event.stopPropagation();
    storage.open(path);
  }, true);
}
