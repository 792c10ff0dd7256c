export { strip } from './plugin/strip.ts';
export type { EsbuildOptions, Leftover, LoaderOptions, PluginOptions, StripOptions, Stripped } from './types/plugin.ts';
