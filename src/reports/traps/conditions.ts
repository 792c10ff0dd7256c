export { watchCondition } from '../traps.ts';
