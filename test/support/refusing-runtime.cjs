// Run as a program: plays one script again and again, each time on a fresh copy of the package, in a runtime that begins
// to refuse code from text one step later. Prints what each play saw, and how often the runtime refused.
const vm = require('node:vm');

const [build, compiler] = process.argv.slice(2);
let allowed;
let refusals;

function ask() {
  if (allowed-- > 0) return;
  refusals++;
  throw new EvalError('Code generation from strings disallowed for this context');
}

const asking = (Class) => new Proxy(Class, { construct: (_, args) => ask() ?? new Class(...args) });
globalThis.Function = asking(Function);
vm.Script = asking(vm.Script);
if (compiler === 'new Function') delete process.getBuiltinModule;

function play({ check, clone, contract, equal, func, inherited, old, retrofit }, { wrap }) {
  const Counter = contract('Counter', ({ attr, ctor, invar, method }) => {
    attr('count', 0).readable();
    invar((self) => self.count < 10);
    ctor().impl((self, start = 0) => (self.count = start));
    method('add')
      .pre((_, step) => step > 0)
      .post((self, step) => self.count === old(self).count + step)
      .impl((self, step) => (self.count += step));
    method('kind')
      .static()
      .impl(() => 'counter');
  });
  const Child = contract('Child', ({ inherits, method }) => {
    inherits(Counter);
    method('add').impl((self, step) => inherited(self, Counter).add(step));
  });
  const half = func(
    (n) => n / 2,
    ({ pre }) => pre((n) => n % 2 === 0),
  );
  class Tank {
    litres = 1;
    get level() {
      return this.litres;
    }
    drain(litres) {
      return (this.litres -= litres);
    }
  }
  retrofit(Tank, ({ invar }) => invar((self) => self.level >= 0));
  const doubled = wrap((n) => n, { before: (call) => void (call.args[0] *= 2) });

  const actions = [
    () => new Counter().add(1),
    () => new Counter(1).add(-1),
    () => new Counter(10).count,
    () => Counter.prototype.add.call(new Child(2), 3),
    () => new Child(5).add(5),
    () => equal(clone(new Child(1)), new Child(1)) && new Child() instanceof Counter,
    () => Counter.kind(),
    () => half(4),
    () => half(3),
    () => new Tank().drain(1),
    () => new Tank().drain(2),
    () => doubled(2),
  ];
  const outcomeOf = (action) => {
    try {
      return action();
    } catch (error) {
      return error.code ?? String(error);
    }
  };
  const round = () => actions.map(outcomeOf).join(' ');
  const rounds = [round(), round()];
  // A switch has the checks planned, and so generated, anew.
  check('*', { post: false });
  return [...rounds, round()];
}

const plays = [];
do {
  for (const file of Object.keys(require.cache)) delete require.cache[file];
  [allowed, refusals] = [plays.length, 0];
  const rounds = play(require(`../../dist/${build}.cjs`), require('../../dist/aspect.cjs'));
  plays.push({ rounds, refusals });
} while (refusals > 0);
console.log(JSON.stringify(plays));
