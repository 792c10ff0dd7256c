export { equalityTester } from './exercise/equality-tester.ts';
export { exercise } from './exercise/exercise.ts';
export type { ClassExercise, FunctionExercise, ProtocolExercise, Tally } from './types/exercise.ts';
