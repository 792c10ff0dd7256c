import type { Generator } from '../objects/runtime.ts';
import { generateClass } from './construction.ts';
import { copyTree, generateSide } from './sides.ts';

export const productionGenerator: Generator | undefined = { copyTree, side: generateSide, class: generateClass };
