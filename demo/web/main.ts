import { ContractViolation, check, type Undo } from 'class-contract';
import { short } from 'class-contract/inspect';
import { createApp, h, reactive, type VNode } from 'vue';
import { BoundedQueue } from '../queue-family.ts';

const CAPACITY = 4;

// Vue leaves a contract object unproxied, so the page reads its items again after each action.
const state = reactive({ queue: new BoundedQueue(CAPACITY), items: [] as number[], next: 1, report: '' });
let optionalOff: Undo | undefined;

function button(label: string, action: () => unknown): VNode {
  const onClick = (): void => {
    try {
      action();
      state.report = '';
    } catch (error) {
      if (!(error instanceof ContractViolation)) throw error;
      state.report = `${error.name}: ${error.message}`;
    }
    state.items = state.queue.items;
  };
  return h('button', { onClick }, label);
}

function putNext(): void {
  state.queue.put(state.next);
  state.next++;
}

function switchOptional({ target }: Event): void {
  optionalOff?.undo();
  optionalOff = (target as HTMLInputElement).checked ? undefined : check(BoundedQueue, false);
}

function slots(): VNode[] {
  return Array.from({ length: Math.max(CAPACITY, state.items.length) }, (_, at) =>
    h('li', { class: { filled: at < state.items.length, over: at >= CAPACITY } }, state.items[at] ?? ''),
  );
}

createApp(() => [
  h('section', [
    h('h2', `A queue with room for ${CAPACITY}`),
    h('ol', { id: 'queue' }, slots()),
    h('p', [
      button('Put', putNext),
      button('Take', () => state.queue.take()),
      button('Put -1', () => state.queue.put(-1)),
      button('Squeeze in', () => state.queue.squeezeIn(state.next++)),
      button('Start again', () => Object.assign(state, { queue: new BoundedQueue(CAPACITY), next: 1 })),
    ]),
    h('label', [h('input', { type: 'checkbox', checked: !optionalOff, onChange: switchOptional }), ' Optional checks']),
    h('h2', 'Report'),
    h('pre', { id: 'report', role: 'status', class: { violated: state.report } }, state.report || 'No violation.'),
  ]),
  h('section', [h('h2', 'Its short form'), h('pre', { id: 'form' }, short(BoundedQueue))]),
]).mount('main');
