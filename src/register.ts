// `node --import class-contract/register app.js` applies the settings file that CLASS_CONTRACT names.
import { applySettingsFile } from './settings/file.ts';

const file = process.env.CLASS_CONTRACT?.trim();
if (file) applySettingsFile(file);
