import type { PluginOptions, WebpackPlugin } from '../types/plugin.ts';
import { plugins } from './bundlers.ts';

/** Strips contracts from an Rspack build. It does nothing under the dev server. */
export default function stripContracts(options?: PluginOptions): WebpackPlugin {
  return plugins.rspack(options);
}
