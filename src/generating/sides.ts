// One side of a contract class as code: its insides, and an entry for each member.
import rfdc from 'rfdc';
import type { Bag, Fn } from '../language/values.ts';
import type { CheckedRoutine, Entry } from '../objects/routine.ts';
import { type GeneratedSide, Link, type Side, type Storage } from '../objects/runtime.ts';
import { slotStorage } from '../objects/storage.ts';
import { Stamp } from '../wrapping/stamps.ts';
import { argumentNames, type Code, commas, js, type Program, type Template, templateFor } from './code.ts';
import { tryGenerating } from './compile.ts';
import { registerHandles, registerInsides } from './links.ts';

export const copyTree = /* @__PURE__ */ rfdc();

/** The parameters of an entry, and its statements that leave in `result` what comes of a call on `self`. */
export interface Passage {
  readonly parameters: Code[];
  readonly code: Code;
}

/** How the checked build gets between an entry and its body. */
export interface Checking {
  /** `bare` just calls the body. The code may use `routine` and `runners`. */
  passage(program: Program, bare: Passage): Passage;
  /** `count` is how many parameters the body names. */
  runnersFor(routine: CheckedRoutine, count: number): object;
}

const OTHERWISE = js`{ result = general.apply(this, arguments); return result; }`;

const FIND_SELF = js`const link = find(this);
  if (link === undefined || link.stage !== live) ${OTHERWISE}
  const self = link.self;`;

const writeReader = (program: Program): Template =>
  program.template(
    [js`find, live, general, name`],
    js`return { entry() {
    var result;
    ${FIND_SELF}
    result = self[name];
    if (typeof result === 'object') ${OTHERWISE}
    return result;
  } }.entry;`,
  );

function writeEntry(program: Program, count: number, isOuter: boolean, checking: Checking | undefined): Template {
  const names = argumentNames(count);
  const bare: Passage = {
    parameters: names,
    code: js`result = arguments.length === ${names.length} ? body(${commas([js`self`, ...names])}) : body(self, ...arguments);`,
  };
  const { parameters, code } = checking?.passage(program, bare) ?? bare;
  return program.template(
    [js`find, live, general, body, exit, routine, runners`],
    js`return { entry(${commas(parameters)}) {
    var result;
    ${isOuter ? FIND_SELF : js`const self = this; if (self === undefined) ${OTHERWISE}`}
    ${code}
    ${isOuter ? js`if (typeof result === 'object') result = exit(result, self);` : undefined}
    return result;
  } }.entry;`,
  );
}

function generateEntry({ live }: Side, find: Storage['find'], entry: Entry, checking: Checking | undefined): Fn {
  const { member, body, routine, exit, general } = entry;
  if (!body) return templateFor('reader', writeReader)(find, live, general, member.name);
  const count = Math.max(body.length - 1, 0);
  const runners = routine && checking?.runnersFor(routine, count);
  const write = (program: Program): Template => writeEntry(program, count, !!exit, runners && checking);
  return templateFor(`entry ${count} ${!!exit} ${!!runners}`, write)(find, live, general, body, exit, routine, runners);
}

/** Each declares `find` and `attach`. The production build stamps a link of the class's own on each handle,
 * and beside it the state, for debuggers alone. */
const STORAGES = {
  static: js`const find = () => owner.link, attach = () => {};`,
  shared: js`const { find, attach } = owner.build.storage;`,
  own: js`class Handle extends Stamp {
      #state; #link;
      constructor(link) { super(link.handle); this.#state = link.self; this.#link = link; }
      static find(value) { return typeof value === 'object' && value !== null && #link in value ? value.#link : undefined; }
    }
    const { find } = Handle, attach = (link) => { new Handle(link); };`,
};

/** `areIntercepted` has an item for each attribute. The class has no name, so a debugger shows its objects by their tag. */
function writeInsides(program: Program, storage: keyof typeof STORAGES, areIntercepted: boolean[]): Template {
  const parameters = areIntercepted.map((_, at) => js`name${at}, initial${at}, make${at}`);
  const initialisations = areIntercepted.map((isIntercepted, at) =>
    isIntercepted
      ? js`attributes[${at}].create(this, undefined);`
      : js`this[name${at}] = make${at} === undefined ? initial${at} : make${at}();`,
  );
  return program.template(
    [js`Link, Stamp, owner, building, attributes`, ...parameters],
    js`${STORAGES[storage]}
    const Self = Object(class {
      #link;
      constructor(handle, source) {
        this.#link = new Link(handle, this, building);
        attach(this.#link);
        if (source !== undefined) for (const attribute of attributes) attribute.create(this, source);
        else {
          ${initialisations}
        }
      }
      static find(value) { return #link in value ? value.#link : undefined; }
      static allocate(handle, source) { return new Self(handle, source).#link; }
    });
    return { Self, allocate: Self.allocate, find };`,
  );
}

/** The function of each generated side that allocates an object whose prototype is known to be its class's. */
export const usualAllocators = new WeakMap<Side, (handle: Bag) => Link>();

export function generateSide(side: Side, entries: readonly Entry[], checking?: Checking): GeneratedSide | undefined {
  return side.isStatic && entries.length === 0 ? undefined : tryGenerating(() => sideOf(side, entries, checking));
}

function sideOf(side: Side, entries: readonly Entry[], checking: Checking | undefined): GeneratedSide {
  const { owner, isStatic, attributes } = side;
  const isAssignment = ({ member, body, exit }: Entry): boolean => member.kind === 'attr' && !!body && !exit;
  const intercepted = entries.filter((each) => isAssignment(each) && (each.routine || each.member.immutable));
  const areIntercepted = attributes.map(({ member }) => intercepted.some((each) => each.member === member));
  const storage = isStatic ? 'static' : owner.build.storage === slotStorage ? 'own' : 'shared';
  const template = templateFor(`insides ${storage} ${areIntercepted}`, (program) =>
    writeInsides(program, storage, areIntercepted),
  );
  const initials = attributes.flatMap(({ name, initial, makeInitial }) => [name, initial, makeInitial]);
  const { Self, allocate, find } = template(Link, Stamp, owner, side.building, attributes, ...initials);
  const functions = entries.map((entry) =>
    isAssignment(entry) && !intercepted.includes(entry) ? undefined : generateEntry(side, find, entry, checking),
  );

  registerInsides(Self.prototype, Self.find);
  usualAllocators.set(side, allocate);
  const generated = { prototype: Self.prototype, functions, find, allocate };
  if (storage !== 'own') return generated;
  const { prototype } = owner.Class;
  registerHandles(prototype, find);
  return {
    ...generated,
    allocate(handle, source) {
      const link = allocate(handle, source);
      // With a foreign `new.target`, the prototype does not lead to the class.
      if (!Object.prototype.isPrototypeOf.call(prototype, handle)) slotStorage.attach(link);
      return link;
    },
  };
}
