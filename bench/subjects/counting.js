export const counts = { before: 0, after: 0 };

export function before() {
  counts.before++;
}

export function after() {
  counts.after++;
}

export function byHand(prototype) {
  const { deposit } = prototype;
  prototype.deposit = function (...args) {
    before();
    const result = deposit.apply(this, args);
    after();
    return result;
  };
}
