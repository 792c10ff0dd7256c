// One side of a contract class as code: its insides, and an entry for each member.
import rfdc from 'rfdc';
import type { Bag, Fn } from '../language/values.ts';
import type { CheckedRoutine, Entry } from '../objects/routine.ts';
import { type Attribute, type GeneratedSide, Link, type Side, type Storage } from '../objects/runtime.ts';
import { Stamp, slotStorage } from '../objects/storage.ts';
import { argumentNames, type Code, commas, js, Program } from './code.ts';
import { canGenerate } from './compile.ts';
import { registerHandles, registerInsides } from './links.ts';

export const copyTree = /* @__PURE__ */ rfdc();

/** The parameters of an entry, and its statements that leave in `result` what comes of a call on `self`. */
export interface Passage {
  readonly parameters: Code[];
  readonly code: Code;
}

/** `bare` just calls the body. */
export type ThroughRoutine = (program: Program, routine: CheckedRoutine, bare: Passage) => Passage;

/** Each is a program of its own, so that few texts serve the members of all classes. */
function generateEntry(
  side: Side,
  find: Storage['find'],
  entry: Entry,
  throughRoutine: ThroughRoutine | undefined,
): Fn {
  const { member, body, routine, exit, general } = entry;
  const program = new Program();
  const otherwise = js`{ result = ${program.constant(general)}.apply(this, arguments); return result; }`;
  const findSelf = js`const link = ${program.constant(find)}(this);
    if (link === undefined || link.stage !== ${program.constant(side.live)}) ${otherwise}
    const self = link.self;`;
  if (!body) {
    return program.run(js`return { entry() {
      let result;
      ${findSelf}
      result = self[${program.constant(member.name)}];
      if (typeof result === 'object') ${otherwise}
      return result;
    } }.entry;`);
  }
  const names = argumentNames(Math.max(body.length - 1, 0));
  const fn = program.constant(body);
  const bare: Passage = {
    parameters: names,
    code: js`result = arguments.length === ${names.length} ? ${fn}(${commas([js`self`, ...names])}) : ${fn}(self, ...arguments);`,
  };
  const { parameters, code } = routine && throughRoutine ? throughRoutine(program, routine, bare) : bare;
  return program.run(js`return { entry(${commas(parameters)}) {
    var result;
    ${exit ? findSelf : js`const self = this; if (self === undefined) ${otherwise}`}
    ${code}
    ${exit && js`if (typeof result === 'object') result = ${program.constant(exit)}(result, self);`}
    return result;
  } }.entry;`);
}

function initialisation(program: Program, attribute: Attribute, isIntercepted: boolean): Code {
  const { name, initial, makeInitial } = attribute;
  if (isIntercepted) return js`${program.constant(attribute)}.create(this, undefined);`;
  return js`this[${program.constant(name)}] = ${makeInitial ? js`${program.constant(makeInitial)}()` : program.constant(initial)};`;
}

/** Declares `find` and `attach`. The production build stamps a link of the class's own on each handle. */
function storageCode(program: Program, side: Side): Code {
  const { owner, isStatic } = side;
  const { storage } = owner.build;
  if (isStatic) return js`const find = () => ${program.constant(owner)}.link, attach = () => {};`;
  const shared = program.constant(storage);
  if (storage !== slotStorage) return js`const { find, attach } = ${shared};`;
  return js`class Handle extends ${program.constant(Stamp)} {
      #link;
      constructor(link) { super(link.handle); this.#link = link; }
      static find(value) { return typeof value === 'object' && value !== null && #link in value ? value.#link : undefined; }
    }
    const { find } = Handle, attach = (link) => { new Handle(link); };`;
}

/** The function of each generated side that allocates an object whose prototype is known to be its class's. */
export const usualAllocators = new WeakMap<Side, (handle: Bag) => Link>();

export function generateSide(
  side: Side,
  entries: readonly Entry[],
  throughRoutine?: ThroughRoutine,
): GeneratedSide | undefined {
  const { owner, isStatic, attributes } = side;
  if (!canGenerate() || (isStatic && entries.length === 0)) return undefined;
  const program = new Program();
  const isAssignment = ({ member, body, exit }: Entry): boolean => member.kind === 'attr' && !!body && !exit;
  const intercepted = entries.filter((each) => isAssignment(each) && (each.routine || each.member.immutable));
  const isIntercepted = ({ member }: Attribute): boolean => intercepted.some((each) => each.member === member);
  const { Self, allocate, find } = program.run(js`
    ${storageCode(program, side)}
    class Self {
      #link;
      constructor(handle, source) {
        this.#link = new ${program.constant(Link)}(handle, this, ${program.constant(side.building)});
        attach(this.#link);
        if (source !== undefined) for (const attribute of ${program.constant(attributes)}) attribute.create(this, source);
        else {
          ${attributes.map((attribute) => initialisation(program, attribute, isIntercepted(attribute)))}
        }
      }
      static find(value) { return #link in value ? value.#link : undefined; }
      static allocate(handle, source) { return new Self(handle, source).#link; }
    }
    return { Self, allocate: Self.allocate, find };`);
  const functions = entries.map((entry) =>
    isAssignment(entry) && !intercepted.includes(entry) ? undefined : generateEntry(side, find, entry, throughRoutine),
  );

  registerInsides(Self.prototype, Self.find);
  usualAllocators.set(side, allocate);
  const generated = { prototype: Self.prototype, functions, find, allocate };
  if (isStatic || owner.build.storage !== slotStorage) return generated;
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
