// One class, written each way. A deposit has one precondition, one postcondition on the old balance, and one invariant.
export class Native {
  #balance = 0;
  #owner = '';
  #isOpen = true;

  constructor(opening) {
    this.#balance = opening;
  }

  deposit(amount) {
    return (this.#balance += amount);
  }

  get summary() {
    return [this.#owner, this.#isOpen];
  }
}

const states = new WeakMap();

export class ByHand {
  constructor(opening) {
    const state = { balance: opening, owner: '', isOpen: true };
    states.set(this, state);
    if (!(state.balance >= 0)) throw new Error('invariant');
  }

  deposit(amount) {
    const state = states.get(this);
    if (!(state.balance >= 0)) throw new Error('invariant');
    if (!(amount !== 0)) throw new Error('precondition');
    const before = state.balance;
    state.balance += amount;
    if (state.balance !== before + amount) throw new Error('postcondition');
    if (!(state.balance >= 0)) throw new Error('invariant');
    return state.balance;
  }
}

export const accountIn = ({ contract, old }) =>
  contract('Account', ({ attrs, ctor, invar, method }) => {
    attrs({ balance: 0, owner: '', isOpen: true });
    invar((self) => self.balance >= 0);
    ctor().impl((self, opening) => {
      self.balance = opening;
    });
    method('deposit')
      .pre((_, amount) => amount !== 0)
      .post((self, amount) => self.balance === old(self).balance + amount)
      .impl((self, amount) => (self.balance += amount));
  });

/** `Base` under `depth` subclasses, each of which adds an attribute and a method. */
export function deepened({ contract }, Base, depth) {
  let Class = Base;
  for (let level = 0; level < depth; level++) {
    Class = contract(`Level${level}`, ({ attr, inherits, method }) => {
      inherits(Class);
      attr(`field${level}`, 0);
      method(`method${level}`).impl(() => level);
    });
  }
  return Class;
}

export const CALLS = 1000;

/** The amounts cancel out, so that the balance stays a small integer. */
export function depositing(objects) {
  return () => {
    let sum = 0;
    for (let call = 0; call < CALLS; call++) sum += objects[(call >> 1) % objects.length].deposit(call & 1 ? -1 : 1);
    return sum;
  };
}

export function constructing(Class) {
  const kept = new Array(CALLS);
  return () => {
    for (let call = 0; call < CALLS; call++) kept[call] = new Class(call);
    return kept;
  };
}
