// One script, with all that is known of it and all that is to change.
import type { Node, Program } from '@babel/types';
import { Edits } from './edits.ts';
import { Origins } from './origins.ts';
import { Purity } from './purity.ts';
import { Scopes } from './scopes.ts';

export interface Settings {
  readonly checkedChildren: boolean;
  readonly typeChecked: boolean;
  /** Only for the script of a component: whether the rest of the file may use a name. */
  readonly isUsedOutside: ((name: string) => boolean) | undefined;
}

/** Code that stays, and why. */
export interface Remark {
  readonly node: Node;
  readonly reason: string;
}

export interface Script extends Settings {
  readonly code: string;
  readonly program: Program;
  readonly scopes: Scopes;
  readonly origins: Origins;
  readonly purity: Purity;
  readonly edits: Edits;
  readonly remarks: Remark[];
}

export function scriptOf(code: string, program: Program, settings: Settings): Script {
  const scopes = new Scopes(program);
  const origins = new Origins(scopes);
  const purity = new Purity(scopes, origins);
  return { ...settings, code, program, scopes, origins, purity, edits: new Edits(code, scopes), remarks: [] };
}
