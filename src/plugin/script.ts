// One script, with all that is known of it and all that is to change.
import type { Node } from '@babel/types';
import { Edits } from './edits.ts';
import { Origins } from './origins.ts';
import type { Parsed } from './parse.ts';
import { Purity } from './purity.ts';
import { ScriptScopes } from './scopes.ts';

export interface ScriptSettings {
  readonly checkedChildren: boolean;
  readonly typeChecked: boolean;
  /** The file's name says that it is an ES module, which has no `require`. */
  readonly isNamedModule: boolean;
  /** Only for the script of a component: whether the rest of the file may use a name. */
  readonly isUsedOutside: ((name: string) => boolean) | undefined;
}

/** Code that stays, and why. */
export interface Remark {
  readonly node: Node;
  readonly reason: string;
}

export interface ParsedScript extends ScriptSettings, Parsed {
  readonly code: string;
  readonly scopes: ScriptScopes;
  readonly origins: Origins;
  readonly purity: Purity;
  readonly edits: Edits;
  readonly remarks: Remark[];
}

export function scriptOf(code: string, parsed: Parsed, settings: ScriptSettings): ParsedScript {
  const scopes = new ScriptScopes(parsed.program);
  const origins = new Origins(scopes);
  const purity = new Purity(scopes, origins);
  const edits = new Edits(code, parsed.comments, scopes);
  return { ...settings, ...parsed, code, scopes, origins, purity, edits, remarks: [] };
}
