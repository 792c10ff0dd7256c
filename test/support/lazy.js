/** A promise that does its work only when somebody waits for it, as a query builder's does. */
export class Lazy extends Promise {
  static [Symbol.species] = Promise;
  #work;
  #outcome;
  #starts = 0;

  constructor(work) {
    super((resolve) => resolve());
    this.#work = work;
  }

  /** How often the work was started. */
  get starts() {
    return this.#starts;
  }

  // biome-ignore lint/suspicious/noThenProperty: that is what makes it lazy
  then(onValue, onError) {
    this.#outcome ??= new Promise((resolve) => {
      this.#starts++;
      resolve(this.#work());
    });
    return this.#outcome.then(onValue, onError);
  }
}
