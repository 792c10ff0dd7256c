// One line in Vitest's `setupFiles` or Jest's `setupFilesAfterEnv`. `testing-setup-require.ts` is its CommonJS form.
import { globalRunner, runnerModule, setUp } from './exercise/test-runner.ts';

setUp(globalRunner() ?? (await import(/* @vite-ignore */ runnerModule())));
