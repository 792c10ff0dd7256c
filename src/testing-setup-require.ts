// `testing-setup.ts` for CommonJS, which cannot await a module.
import { globalRunner, runnerModule, setUp } from './exercise/test-runner.ts';

setUp(globalRunner() ?? require(runnerModule()));
