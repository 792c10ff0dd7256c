// Joins the map of stripping to the map that a compiled input already has, so that both lead to the first source.
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import remapping, { type SourceMapInput } from '@jridgewell/remapping';
import type { Stripped } from '../types/plugin.ts';

type StripMap = NonNullable<Stripped['map']>;

/** The sources of `inputMap` are relative to `mapPath`, if that is given. An invalid `inputMap` is ignored. */
export function joinedMap(map: StripMap, inputMap: object | string, mapPath?: string): object {
  try {
    const joined = remapping(map as SourceMapInput, (_, context) => {
      if (context.depth > 1) return null;
      context.source = mapPath?.replaceAll('\\', '/') ?? '';
      return inputMap as SourceMapInput;
    });
    return { ...joined };
  } catch {
    return map;
  }
}

function textOfDataUrl(url: string): string {
  const comma = url.indexOf(',');
  const data = decodeURIComponent(url.slice(comma + 1));
  return url.slice(0, comma).endsWith(';base64') ? Buffer.from(data, 'base64').toString() : data;
}

/**
 * Joins `map` to the map at `url`, the `sourceMappingURL` of the file at `path`. A missing map is ignored, as packages
 * often name one that they do not ship.
 */
export function joinedToUrl(map: StripMap, url: string, path: string): object {
  try {
    if (url.startsWith('data:')) return joinedMap(map, textOfDataUrl(url), path);
    const mapPath = fileURLToPath(new URL(url, pathToFileURL(path)));
    return joinedMap(map, readFileSync(mapPath, 'utf8'), mapPath);
  } catch {
    return map;
  }
}

export const mapComment = (map: object): string =>
  `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
