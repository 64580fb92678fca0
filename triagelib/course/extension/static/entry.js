// The course's extension for JupyterLab, Notebook 7 and JupyterLite.
//
// It is plain JavaScript with no build step. Jupyter loads an extension by calling
// `init` with its own packages and then `get`; a bundler would only write those two.
(() => {
  const here = new URL(document.currentScript.src);
  // Jupyter lets a browser keep these files for a year, so each carries the version.
  const own = (name) => import(new URL(name + here.search, here));
  let packages;
  const jupyters = async (name) => (await Object.values(packages[name])[0].get())();

  async function plugin() {
    const names = ['@jupyterlab/cells', '@jupyterlab/coreutils', '@jupyterlab/notebook', '@lumino/widgets'];
    const lab = Object.assign({}, ...(await Promise.all(names.map(jupyters))));
    // Only the site's JupyterLite has `triagelibEditions`.
    const editions = JSON.parse(lab.PageConfig.getOption('triagelibEditions') || 'null');
    const files = ['waking.js', 'scrolling.js', 'folds.js', 'saving.js'];
    if (editions) files.push('storage.js', 'bar.js', 'zip.js', 'wheels.js');
    const course = Object.assign({}, ...(await Promise.all(files.map(own))));
    if (editions) course.locateWheels(lab.PageConfig);
    const href = new URL('course.css' + here.search, here);
    document.head.append(Object.assign(document.createElement('link'), { rel: 'stylesheet', href }));

    async function equip(app, panel) {
      if (editions) course.noteLinks(panel);
      await panel.context.ready;
      if (panel.isDisposed) return;
      const kind = course.kindOf(panel);
      if (kind === 'lesson' || kind === 'map' || (kind && editions)) {
        course.guardFolds(panel.content);
        const patience = editions ? 120_000 : 30_000; // a browser has Python to download
        const waker = new course.Waker(lab, panel, kind, course.holdStill, patience);
        // Opening a file must not run it, unless whoever serves the course says so.
        const trusted = editions || lab.PageConfig.getOption('triagelibMap') === panel.context.path;
        if (trusted) waker.wake({ asked: false });
        if (kind === 'map') waker.rerunOnReturn(app.shell);
      }
      if (!editions && !['lesson', 'problem set'].includes(kind)) return;
      const saver = new course.Saver(lab, panel);
      if (editions) {
        const storage = new course.Storage(lab, app, saver, editions);
        course.addBar(lab, panel, kind, storage, course.zip);
      }
    }

    return {
      id: 'triagelib:course',
      autoStart: true,
      activate(app) {
        if (editions) course.keepStills(app.serviceManager.contents);
        app.docRegistry.addWidgetExtension('Notebook', { createNew: (panel) => void equip(app, panel) });
      },
    };
  }

  (window._JUPYTERLAB ??= {}).triagelib = {
    init: (shared) => void (packages = shared),
    get: () => plugin().then((made) => () => ({ __esModule: true, default: made })),
  };
})();
