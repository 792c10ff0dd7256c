import type { EsbuildPlugin, PluginOptions } from '../types/plugin.ts';
import { plugins } from './bundlers.ts';

/** Strips contracts from an esbuild build. Add it to release builds only. */
export default function stripContracts(options?: PluginOptions): EsbuildPlugin {
  return plugins.esbuild(options);
}
