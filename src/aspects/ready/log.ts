import { BOOLEAN, checkedOptions, FUNCTION } from '../../errors/options.ts';
import { clip, render } from '../../reports/render.ts';
import type { Call, ObjectAdvice } from '../../types/aspect.ts';
import { labelOfCall } from '../advised.ts';

/** The options of `log`. */
export interface LogOptions {
  /** Gets each line; `console.log` by default. */
  to?: (line: string) => unknown;
  /** `false` keeps arguments, results and errors out of the lines. */
  values?: boolean;
}

const MOST_ARGUMENTS = 10;

/** Advice that writes one line as a call starts and one as it ends. */
export function log(options: LogOptions = {}): ObjectAdvice {
  const { to = (line: string) => console.log(line), values = true } = checkedOptions('log', options, {
    to: FUNCTION,
    values: BOOLEAN,
  });
  const label = (call: Call): string => clip(labelOfCall(call), 100);
  const ended = (call: Call, how: string, value: unknown): void =>
    void to(`< ${label(call)} ${how}${values ? ` ${render(value)}` : ''}`);
  return {
    before(call) {
      const shown = values ? call.args.slice(0, MOST_ARGUMENTS).map(render) : [];
      to(`> ${label(call)}(${[...shown, ...(call.args.length > shown.length ? ['...'] : [])].join(', ')})`);
    },
    after: (call) => ended(call, 'returned', call.result),
    error: (call) => ended(call, 'threw', call.error),
  };
}
