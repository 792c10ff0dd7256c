export { watchFrame } from '../frame/watch.ts';
