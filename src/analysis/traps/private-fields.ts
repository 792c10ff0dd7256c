// Finds `old(self).#field` in a condition. That throws, as `old(self)` is a Proxy and has no #private fields.
import { provenanceOf } from '../provenance.ts';
import type { Finder } from './trap.ts';

const ADVICE =
  'will throw, as old(self) has no #private members. Take the value with capture(), or read it through a getter';

export const privateFields: Finder = (source, nodes) =>
  nodes.flatMap((node) => {
    if (node.type !== 'MemberExpression' || node.property.type !== 'PrivateIdentifier') return [];
    const holder = provenanceOf(source, node.object);
    return holder?.isOld && holder.root === 'self' && holder.steps.length === 0 ? { node, advice: ADVICE } : [];
  });
