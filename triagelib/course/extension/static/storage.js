// A reader's work in JupyterLite. What is saved in the browser hides the site's own copy
// of that file, so a new site overwrites nothing. For the same reason a lesson is saved
// only once it has been written in: until then, it follows the site's corrections.

const WIDGET = 'application/vnd.jupyter.widget-view+json';
const HOW_TO_WAKE = /(<span class="triagelib-wake">).*?(?=<\/span>)/gs;

/** What saving.py does on a server: a saved widget reopens as its still picture. */
export function keepStills(contents) {
  const save = contents.save.bind(contents);
  contents.save = (path, model) => {
    if (!model?.content?.cells) return save(path, model);
    const content = structuredClone(model.content); // the open notebook stays live
    for (const { data } of content.cells.flatMap((cell) => cell.outputs ?? [])) {
      const html = [data?.['text/html'] ?? ''].flat().join('');
      if (!html.startsWith('<div class="triagelib-still')) continue;
      delete data[WIDGET];
      data['text/html'] = html.replace(HOW_TO_WAKE, '$1It is not awake yet: watch the toolbar.');
    }
    return save(path, { ...model, content });
  };
}

export class Storage {
  constructor(lab, app, saver, editions) {
    Object.assign(this, { lab, saver, editions, context: saver.context, contents: app.serviceManager.contents });
    // Waking makes the outputs again, so they alone are no reason to warn on leaving.
    saver.afterSave = () => (this.context.model.dirty = saver.unsaved);
  }

  save() {
    return this.saver.save();
  }

  /** In this tab: each further tab would hold a Python of its own. */
  async open(path) {
    await this.save();
    location.href = `${this.lab.PageConfig.getBaseUrl()}notebooks/index.html?${new URLSearchParams({ path })}`;
  }

  get outdated() {
    const newest = this.editions[this.context.path];
    return Boolean(newest) && newest !== this.context.model.getMetadata('triagelib_edition');
  }

  /** As `triagelib lab --update` does: a lesson is set aside, and a problem set stays. */
  async getNewestEdition() {
    const path = this.context.path;
    await this.save();
    if (!path.includes('/')) {
      await this.contents.rename(path, await this.#freeName(path, '_yours'));
      return this.open(path);
    }
    const response = await fetch(`${this.lab.PageConfig.getBaseUrl()}files/${path}`, { cache: 'no-cache' });
    const beside = await this.#freeName(path, '_new');
    await this.contents.save(beside, { type: 'notebook', format: 'json', content: await response.json() });
    return this.open(beside);
  }

  /** Every file that is in this browser and not only on the site, with its bytes. */
  async work(folder = '', found = new Map()) {
    for (const { path, type } of (await this.contents.get(folder, { content: true })).content) {
      if (type === 'directory') await this.work(path, found);
      else if (await this.#isOwn(path)) found.set(path, await this.bytes(path));
    }
    return found;
  }

  async bytes(path) {
    const response = await fetch(await this.contents.getDownloadUrl(path));
    return new Uint8Array(await response.arrayBuffer());
  }

  /** Store a file, and return its path. No work is overwritten. */
  async upload(file) {
    const isNotebook = file.name.endsWith('.ipynb');
    // Data goes beside this notebook. A lecturer's problem set must not go beside the site's,
    // since it would have to change the name by which its last cell finds it.
    const folder = isNotebook ? '' : this.lab.PathExt.dirname(this.context.path);
    const wanted = this.lab.PathExt.join(folder, file.name);
    const taken = wanted === this.context.path || (await this.#isOwn(wanted));
    const path = taken ? await this.#freeName(wanted, '_uploaded') : wanted;
    if (isNotebook) {
      await this.contents.save(path, { type: 'notebook', format: 'json', content: JSON.parse(await file.text()) });
    } else {
      const characters = Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte));
      await this.contents.save(path, { type: 'file', format: 'base64', content: btoa(characters.join('')) });
    }
    return path;
  }

  async #isOwn(path) {
    return (await this.contents.getDownloadUrl(path)).startsWith('blob:');
  }

  async #freeName(path, word) {
    for (let count = 1; ; count++) {
      const name = path.replace(/(\.\w+)?$/, `${word}${count > 1 ? count : ''}$1`);
      if (!(await this.#isOwn(name))) return name;
    }
  }
}
