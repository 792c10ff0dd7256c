import { notInherited, notSelf, wrongArgument } from '../errors/usage.ts';
import type { FlatMember } from '../hierarchy/flatten.ts';
import { type Bag, type Fn, labelOf } from '../language/values.ts';
import type { IsSelf, SelfOfClass } from '../types/shape.ts';
import { innerEntry, present } from './entries.ts';
import { runtimeClasses } from './runtime.ts';
import { sideOfInside } from './storage.ts';

/** The methods and accessors of the ancestor `Base`, as they are there: `inherited(self, Base).push(item)`. */
export function inherited<Base extends object>(self: IsSelf, Base: Base): SelfOfClass<Base> {
  const side = sideOfInside(self);
  if (!side) throw notSelf('inherited');
  const base = runtimeClasses.get(Base)?.flat;
  if (!base || base === side.owner.flat || !side.owner.flat.lineage.has(base)) {
    throw wrongArgument('inherited', `an ancestor of ${side.owner.name}`);
  }
  const find = (name: PropertyKey, isWrite: boolean): [FlatMember, Fn] => {
    const member = base.members.get(name)?.find(({ kind }) => (kind === 'setter') === isWrite);
    if (!member?.source.body || (side.isStatic && !member.static)) {
      throw notInherited(labelOf(base.definition.name, name));
    }
    const { stage, self: statics } = side.owner.link;
    const [holder, receiver] = member.static && !side.isStatic ? [stage.side, statics] : [side, self];
    return [member, holder.memo(member, () => present(innerEntry(holder, member))).bind(receiver)];
  };
  const view: Bag = new Proxy(
    {},
    {
      get(_, name) {
        const [{ kind }, entry] = find(name, false);
        return kind === 'method' ? entry : entry();
      },
      set(_, name, value) {
        find(name, true)[1](value);
        return true;
      },
    },
  );
  return view as SelfOfClass<Base>;
}
