// `npm run make:stored-data`: install, build, then have jest run the maker, which uses its fixtures.
import { parseArgs } from 'node:util';
import { prepareWorkspace } from './prepare-workspace.js';

const { values } = parseArgs({ options: { 'replace-unreleased': { type: 'boolean' } } });
await prepareWorkspace();
process.env.NODE_ENV = 'test';
process.env.REPLACE_UNRELEASED = values['replace-unreleased'] ? 'yes' : '';
const { run } = await import('jest');
await run(['--runInBand', '--testMatch', '**/e2e/stored-data/make.fixture.ts']);
