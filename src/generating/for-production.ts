import type { Generator } from '../objects/build.ts';
import { generateClass } from './construction.ts';
import { generateSide } from './sides.ts';

export const productionGenerator: Generator | undefined = { side: generateSide, class: generateClass };
