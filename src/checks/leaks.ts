// JavaScript has no timely finalisation, so a destructor that nobody asked for never runs. This says so.
import { warn } from '../errors/warn.ts';
import type { Link } from '../objects/runtime.ts';
import { stepsOfKind } from '../objects/steps.ts';

/** One for each class. It must not lead to the class, or the registry would keep that alive. */
interface Notice {
  readonly className: string;
  isGiven: boolean;
}

const collected = new FinalizationRegistry<Notice>((notice) => {
  if (notice.isGiven) return;
  notice.isGiven = true;
  warn(`an object of ${notice.className} was collected, but its destructor never ran; call destroy(), or use "using"`);
});

export function watchObject(link: Link): void {
  const { side } = link.stage;
  if (side.isStatic || stepsOfKind(side, 'dtor').length === 0) return;
  const notice = side.memo('notice', (): Notice => ({ className: side.owner.name, isGiven: false }));
  if (!notice.isGiven) collected.register(link, notice, link);
}

export const forgetObject = (link: Link): void => void collected.unregister(link);
