// The account again, with one other kind of clause each time, and the same check written by hand.
const states = new WeakMap();

class Stateful {
  constructor(opening) {
    states.set(this, { balance: opening, seen: new Map([[1, true]]) });
  }
}

const fail = () => {
  throw new Error('A check failed');
};

const accountWith = ({ contract }, addClauses) =>
  contract('Account', ({ attr, ctor, invar, method }) => {
    attr('balance', 0);
    attr('seen', new Map([[1, true]]));
    invar((self) => self.balance >= 0);
    ctor().impl((self, opening) => {
      self.balance = opening;
    });
    addClauses(method('deposit').pre((_, amount) => amount !== 0)).impl((self, amount) => (self.balance += amount));
  });

export const lookUp = {
  ours: (build, { old } = build) =>
    accountWith(build, (chain) => chain.post((self, amount) => self.seen.has(amount) === old(self).seen.has(amount))),
  ByHand: class extends Stateful {
    deposit(amount) {
      const state = states.get(this);
      if (!(state.balance >= 0) || amount === 0) fail();
      const had = state.seen.has(amount);
      state.balance += amount;
      if (state.seen.has(amount) !== had || !(state.balance >= 0)) fail();
      return state.balance;
    }
  },
};

export const captured = {
  ours: (build) =>
    accountWith(build, (chain) =>
      chain.post(
        build.capture(
          (self) => self.balance,
          (before, self, amount) => self.balance === before + amount,
        ),
      ),
    ),
  ByHand: class extends Stateful {
    deposit(amount) {
      const state = states.get(this);
      if (!(state.balance >= 0) || amount === 0) fail();
      const before = state.balance;
      state.balance += amount;
      if (state.balance !== before + amount || !(state.balance >= 0)) fail();
      return state.balance;
    }
  },
};

export const raising = {
  ours: (build) => accountWith(build, (chain) => chain.raises(RangeError, (self, amount) => self.balance + amount < 0)),
  ByHand: class extends Stateful {
    deposit(amount) {
      const state = states.get(this);
      if (!(state.balance >= 0) || amount === 0) fail();
      const mustThrow = state.balance + amount < 0;
      try {
        state.balance += amount;
      } catch (error) {
        if (!(mustThrow && error instanceof RangeError)) fail();
        throw error;
      }
      if (mustThrow || !(state.balance >= 0)) fail();
      return state.balance;
    }
  },
};
