import type { PluginOptions, RollupPlugin } from '../types/plugin.ts';
import { plugins } from './bundlers.ts';

/** Strips contracts from a Rolldown build. Put it before the plugins that compile. */
export default function stripContracts(options?: PluginOptions): RollupPlugin {
  return plugins.rolldown(options);
}
