// Save a notebook a moment after each key. Jupyter waits two minutes, and a reader may be gone.

const PAUSE = 500; // milliseconds

/** A function that runs each job after the one before it, even if that one failed. */
function queue() {
  let last = Promise.resolve();
  return (job) => (last = last.catch(() => {}).then(job));
}

/**
 * Whoever asks, write one at a time. A save that overlaps another takes it for a change
 * on disk, and asks the reader which to keep; a checkpoint could copy half a file.
 */
function takeTurns(context) {
  const inTurn = queue();
  for (const name of ['save', 'createCheckpoint']) {
    const write = context[name].bind(context);
    context[name] = () => inTurn(write);
  }
}

export class Saver {
  #saved;
  #written = false;
  #inTurn = queue(); // apart from the context's queue, which its jobs wait on

  constructor(lab, panel) {
    this.context = panel.context;
    takeTurns(this.context);
    this.#saved = this.#writing();
    let timer;
    this.context.model.contentChanged.connect(() => {
      clearTimeout(timer);
      timer = setTimeout(() => this.save(), PAUSE);
    });
    // At once, and not after the pause: the hand-in check reads the saved file.
    const ifOurs = (options) => (_, { notebook }) => notebook === panel.content && this.save(options);
    lab.NotebookActions.executionScheduled.connect(ifOurs({}), panel);
    lab.NotebookActions.executed.connect(ifOurs({ outputs: true }), panel);
    document.addEventListener('visibilitychange', () => this.save());
  }

  get unsaved() {
    return this.#writing() !== this.#saved;
  }

  /** A notebook that has only been read and run is left as it is. */
  save({ outputs = false } = {}) {
    const saveIfNew = async () => {
      if (this.context.isDisposed || !this.context.contentsModel?.writable) return;
      const writing = this.#writing();
      if (writing !== this.#saved || (outputs && this.#written)) {
        await this.context.save();
        [this.#saved, this.#written] = [writing, true];
      }
      this.afterSave?.();
    };
    return this.#inTurn(saveIfNew);
  }

  #writing() {
    return JSON.stringify(this.context.model.sharedModel.cells.map((cell) => cell.getSource()));
  }
}
