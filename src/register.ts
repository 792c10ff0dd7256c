// `node --import class-contract/register app.js` applies the settings file that CLASS_CONTRACT names, and records clause
// coverage in the folder that CLASS_CONTRACT_COVERAGE names.
import { startRecording } from './metering/recorder.ts';
import { applySettingsFile } from './settings/file.ts';

const file = process.env.CLASS_CONTRACT?.trim();
if (file) applySettingsFile(file);

const recorder = startRecording();
if (recorder) {
  // A clause is known by its place in the source, not in what a compiler made of it.
  process.setSourceMapsEnabled?.(true);
  process.on('exit', recorder.save);
}
