export { strip } from './plugin/strip.ts';
export type { Leftover, PluginOptions, StripOptions, Stripped } from './types/plugin.ts';
