import type { PluginOptions, RollupPlugin } from '../types/plugin.ts';
import { plugins } from './bundlers.ts';

/** Strips contracts from a Vite build. It does nothing under the dev server or Vitest. */
export default function stripContracts(options?: PluginOptions): RollupPlugin {
  return plugins.vite(options);
}
