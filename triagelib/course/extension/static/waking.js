// Wake a lesson: run each cell that this kernel has not run, whatever the others do.

const tags = (cell) => cell.model.getMetadata('tags') ?? [];
const source = (cell) => cell.model.sharedModel.getSource();
const codeCells = (panel) => panel.content.widgets.filter((cell) => cell.model.type === 'code');

/** 'lesson', 'map' or 'problem set'; null for a notebook that is not the course's. */
export function kindOf(panel) {
  const cells = codeCells(panel);
  if (!cells.some((cell) => source(cell).includes('triagelib'))) return null;
  if (cells.some((cell) => tags(cell).includes('checks'))) return 'lesson';
  if (cells.some((cell) => source(cell).includes('triagelib.course.map'))) return 'map';
  return cells.some((cell) => cell.model.getMetadata('nbgrader')) ? 'problem set' : null;
}

// Unasked, waking leaves out a long wait, and stops at a problem set's first blank.
const isSlow = (cell) => tags(cell).includes('slow');
const isBlank = (cell) => source(cell).includes('raise NotImplementedError');

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export class Waker {
  #ran = new WeakSet();
  #running = new Map(); // for each cell that we have sent: when it ends, and how to give up
  #life = 0; // counts the kernel's restarts
  #waking = false;
  #asked = false;
  #pausedForPlay = false;

  /** `patience` is how many milliseconds Python may take to load, before a restart is offered. */
  constructor(lab, panel, kind, holdStill, patience) {
    Object.assign(this, { lab, panel, kind, holdStill, patience });
    this.button = document.createElement('button');
    this.button.className = 'triagelib-wake-button';
    this.button.onclick = () => {
      const { state } = this.button.dataset;
      if (state === 'stuck') this.#replaceKernel();
      else if (state !== 'awake') this.wake({ asked: true });
    };
    const node = document.createElement('div');
    node.append(this.button);
    panel.toolbar.insertItem(0, 'triagelib-wake', new lab.Widget({ node }));

    panel.sessionContext.kernelChanged.connect((_, { oldValue }) => oldValue && this.#sleep());
    panel.sessionContext.statusChanged.connect((_, status) => {
      if (['restarting', 'autorestarting', 'dead'].includes(status)) this.#sleep();
    });
    panel.sessionContext.iopubMessage.connect((_, message) => {
      if (message.header.msg_type === 'error') this.#findDropped(message);
    });
    const goOn = () => this.#pausedForPlay && !this.#atTheGame() && this.wake({ asked: false });
    panel.content.node.addEventListener('scroll', goOn, true);
    const scheduled = lab.NotebookActions.executionScheduled;
    scheduled.connect(this.#catchUp, this);
    panel.disposed.connect(() => scheduled.disconnect(this.#catchUp, this));
    this.#label();
  }

  /** One cell at a time, so that an error stops nothing and a click is soon heard. */
  async wake({ asked }) {
    const session = this.panel.sessionContext;
    // The end of a restart puts the lesson to sleep, so an early click waits for it.
    while (session.isRestarting) {
      this.#say('Loading Python…', 'busy');
      await pause(100);
    }
    this.#asked ||= asked;
    if (this.#waking) return;
    this.#waking = true;
    this.#pausedForPlay = false;
    const life = this.#life;
    const release = this.holdStill(this.panel.content);
    try {
      await this.#waitForPython(life);
      await Promise.all([...this.#running.values()].map(({ ended }) => ended));
      while (life === this.#life && !this.panel.isDisposed && !session.hasNoKernel) {
        const cell = this.#asleep().find((some) => this.#asked || !isSlow(some));
        if (!cell || (isBlank(cell) && !this.#asked)) break;
        // Each move would wait for the cell that is running, which in a browser takes seconds.
        this.#pausedForPlay = !this.#asked && this.#atTheGame();
        if (this.#pausedForPlay) break;
        const all = codeCells(this.panel);
        this.#say(`Waking… ${all.indexOf(cell) + 1} of ${all.length}`, 'busy');
        await this.#run(cell);
      }
    } finally {
      release();
      if (life === this.#life) this.#waking = false;
      if (!this.panel.isDisposed && !this.#waking) this.#label();
    }
  }

  /** The map shows what was solved in other tabs meanwhile. */
  rerunOnReturn(shell) {
    const rerun = () => {
      const inView = !document.hidden && shell.currentWidget === this.panel;
      if (!inView || this.#waking || this.#asleep().length) return;
      this.#ran = new WeakSet();
      this.wake({ asked: false });
    };
    shell.currentChanged?.connect(rerun, this.panel);
    document.addEventListener('visibilitychange', rerun);
    this.panel.disposed.connect(() => document.removeEventListener('visibilitychange', rerun));
  }

  /** Jupyter greets a kernel only once, and would wait for ever for the answer. */
  async #waitForPython(life) {
    const session = this.panel.sessionContext;
    let waiting = true;
    const answered = (async () => {
      await session.ready;
      if (session.hasNoKernel) await session.startKernel();
      await session.session?.kernel?.info;
    })().finally(() => (waiting = false));
    const greetAgain = () => session.session?.kernel?.requestKernelInfo().catch(() => {});
    const greeting = setInterval(greetAgain, 5000);
    const offer = setTimeout(() => this.#say('▶ Stuck? Restart Python', 'stuck'), this.patience);
    this.#say('Loading Python…', 'busy');
    try {
      while (waiting && life === this.#life && !this.panel.isDisposed) await Promise.race([answered, pause(100)]);
    } finally {
      clearInterval(greeting);
      clearTimeout(offer);
    }
  }

  /** A kernel hangs if another program takes one of its ports, which a plain restart would keep. */
  async #replaceKernel() {
    const [session, asked] = [this.panel.sessionContext, this.#asked];
    this.#say('Loading Python…', 'busy');
    // Jupyter itself reports a failure, and the offer then comes again.
    await session.changeKernel({ name: session.session?.kernel?.name }).catch(() => {});
    this.#sleep();
    this.wake({ asked });
  }

  /** Whether a game is awake, and the reader has not yet scrolled past it. */
  #atTheGame() {
    const game = codeCells(this.panel).find((cell) => this.#ran.has(cell) && source(cell).includes('Game('));
    return Boolean(game) && game.node.getBoundingClientRect().bottom > innerHeight / 2;
  }

  #asleep() {
    const due = (cell) => !this.#ran.has(cell) && source(cell).trim() && !tags(cell).includes('on-request');
    return codeCells(this.panel).filter(due);
  }

  async #run(cell) {
    this.#ran.add(cell);
    // Its output is about to be cleared, and a widget is drawn a moment after it ends.
    cell.node.style.minHeight = `${cell.node.offsetHeight}px`;
    let giveUp;
    const ended = new Promise((resolve) => {
      giveUp = resolve;
      const goOnAfterAnError = { tags: ['raises-exception'] };
      // It fails if the kernel is restarted, or the reader runs this cell again.
      this.lab.CodeCell.execute(cell, this.panel.sessionContext, goOnAfterAnError).then(resolve, resolve);
    });
    this.#running.set(cell, { ended, giveUp });
    await ended;
    this.#running.delete(cell);
    setTimeout(() => (cell.node.style.minHeight = ''), 500);
  }

  /** An error makes a kernel drop the cells behind it; JupyterLite's, without a word. */
  async #findDropped({ parent_header }) {
    if (parent_header.msg_type !== 'execute_request') return; // a widget's, say
    const sent = codeCells(this.panel).filter((cell) => cell.model.executionState === 'running');
    const [life, kernel] = [this.#life, this.panel.sessionContext.session.kernel];
    const failed = sent.find((cell) => cell.outputArea.future?.msg.header.msg_id === parent_header.msg_id);
    await failed?.outputArea.future.done.catch(() => {});
    await kernel.requestKernelInfo(); // answered only after all that was not dropped
    if (life !== this.#life) return;
    for (const cell of sent.filter((cell) => cell !== failed && !cell.model.executionCount)) {
      this.#ran.delete(cell);
      this.#running.get(cell)?.giveUp();
    }
    if (!this.#waking) this.#label();
  }

  /** The reader runs a cell of a sleeping lesson: send the cells above it first. */
  #catchUp(_, { notebook, cell }) {
    if (notebook !== this.panel.content) return;
    this.#ran.add(cell);
    // Once it is awake, a cell that has not run is one that the reader has just added.
    if (this.button.dataset.state === 'awake') return;
    const place = (some) => notebook.widgets.indexOf(some);
    const above = this.#asleep().filter((other) => place(other) < place(cell));
    above.filter((other) => isSlow(cell) || !isSlow(other)).forEach((other) => this.#run(other));
    this.wake({ asked: false });
  }

  #sleep() {
    this.#life += 1;
    this.#ran = new WeakSet();
    this.#waking = this.#asked = this.#pausedForPlay = false;
    this.#running.forEach(({ giveUp }) => giveUp());
    this.#label();
  }

  #label() {
    const asleep = this.#asleep();
    const begun = codeCells(this.panel).some((cell) => this.#ran.has(cell));
    if (!asleep.length) this.#say('✓ Awake', 'awake');
    else if (!begun) this.#say(`▶ Wake this ${this.kind}`, 'asleep');
    else this.#say(`▶ Wake the rest${asleep.every(isSlow) ? ' (slow)' : ''}`, 'asleep');
  }

  #say(words, state) {
    this.button.textContent = words;
    this.button.dataset.state = state;
    this.button.setAttribute('aria-disabled', ['busy', 'awake'].includes(state));
  }
}
