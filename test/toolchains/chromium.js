import { createRequire } from 'node:module';
import { join } from 'node:path';
import { outputOf } from '../support/helpers.js';
import { project } from './project.js';

export function launchChromium() {
  const { chromium } = createRequire(join(project, 'package.json'))('playwright-core');
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? outputOf('which', ['chromium']).trim(),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
  });
}

/** A list that gains the errors and warnings of `page` as they come. */
export function problemsOf(page) {
  const problems = [];
  page.on('pageerror', (error) => problems.push(error));
  page.on('console', (message) => /error|warn/.test(message.type()) && problems.push(message.text()));
  return problems;
}
