export function run({ contract, old, func, retrofit }, id) {
  const Other = contract(`Other${id}`, ({ attr, ctor, invar, method }) => {
    attr(`own${id}`, id);
    attr('count', 0);
    attr('items', []);
    invar((self) => self.count >= 0);
    ctor().impl((self, count) => {
      self.count = count;
    });
    method('step')
      .pre((_, by) => by > 0)
      .post((self, by) => self.count === old(self).count + by && self.items.length === old(self).items.length)
      .impl((self, by) => (self.count += by));
    method('list').impl((self) => [self.count]);
  });
  const half = func(
    (n) => n / 2,
    ({ pre }) => pre((n) => n >= 0),
  );
  class Plain {
    twice(n) {
      return n * 2;
    }
  }
  retrofit(Plain, ({ method }) => method('twice').pre((_, n) => n >= 0));
  const plain = new Plain();
  for (let round = 0; round < 5000; round++) {
    const other = new Other(round);
    other.step(1);
    other.step(2);
    plain.twice(half(other.list()[0]));
  }
}
