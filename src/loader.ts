import { BOOLEAN, checkedOptions } from './errors/options.ts';
import { leftoverLine, report } from './plugin/report.ts';
import { joinedMap } from './plugin/source-maps.ts';
import { STRIP_RULES, strip } from './plugin/strip.ts';
import type { LoaderContext, LoaderOptions } from './types/plugin.ts';

/** Strips contracts from each file that it is given, as a loader for Turbopack, webpack or Rspack. */
export default function stripContracts(this: LoaderContext, source: string, inputMap?: object | string | null): void {
  const given: LoaderOptions = this.getOptions();
  const rules = { ...STRIP_RULES, report: BOOLEAN };
  const { report: isReported, ...options } = checkedOptions('class-contract/loader', given, rules);
  const { code, map, left } = strip(source, this.resourcePath, options);
  if (isReported) for (const leftover of left) report(leftoverLine(this.resourcePath, leftover));
  this.callback(null, code, map && inputMap ? joinedMap(map, inputMap) : (map ?? inputMap));
}
