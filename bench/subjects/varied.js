// Classes of many shapes, since those of one shape share their compiled code. Each is defined, made and called once.
const BODIES = [(self) => self.field0, (self, n) => self.field0 + n, (self, n, m) => self.field0 + n + m];

export function defineVaried({ contract }, count) {
  for (let id = 0; id < count; id++) {
    const Class = contract(`Varied${id}`, ({ attr, invar, method }) => {
      attr('field0', 0);
      for (let at = 1; at <= id % 7; at++) attr(`field${at}`, (id >> at) & 1 ? [] : at);
      invar((self) => self.field0 >= 0);
      for (let at = 0; at <= id % 5; at++) {
        method(`method${at}`)
          .pre((self) => self.field0 < 10)
          .impl(BODIES[(id + at) % BODIES.length]);
      }
    });
    new Class().method0(1, 2);
  }
}
