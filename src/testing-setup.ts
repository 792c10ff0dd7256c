// One line in Vitest's `setupFiles` or Jest's `setupFilesAfterEnv`. `testing-setup-require.ts` is its CommonJS form.
import { globalRunner, importRunner, setUp } from './exercise/test-runner.ts';

setUp(globalRunner() ?? (await importRunner()));
