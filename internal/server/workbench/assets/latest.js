// Keeps a slow answer from overwriting a newer one.

/** Runs one task at a time. Starting a task cancels the one before, whose outcome is then dropped. */
export class Latest {
  #controller = new AbortController();

  cancel() {
    this.#controller.abort();
  }

  /**
   * @template T
   * @param {(signal: AbortSignal) => Promise<T>} ask
   * @param {(answer: T) => void} show
   * @param {(error: Error) => void} fail
   * @param {number} delay in milliseconds, so that only the last of a burst of keys is asked about
   */
  async run(ask, show, fail, delay = 0) {
    this.cancel();
    const { signal } = (this.#controller = new AbortController());
    if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
    if (signal.aborted) return;
    let answer;
    try {
      answer = await ask(signal);
    } catch (error) {
      if (!signal.aborted) fail(error);
      return;
    }
    if (!signal.aborted) show(answer);
  }
}

/** The failure of a task that only adds comfort, such as colours. Lint reports whatever is wrong with the text or the server. */
export const ignore = () => {};
