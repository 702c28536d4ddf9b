import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/*.fixture.ts'];
const source = ['{libs,apps}/*/src/**/*.{ts,tsx}'];

/** Each layer, and the layers that it may import. */
const layers = {
  format: ['format'],
  logic: ['logic', 'format'],
  client: ['format'],
  platform: ['platform', 'logic', 'format'],
  tooling: ['client', 'logic', 'format'],
  testing: ['testing', 'tooling', 'platform', 'client', 'logic', 'format'],
  app: ['tooling', 'platform', 'client', 'logic', 'format'],
  daemon: ['app', 'platform', 'logic', 'format'],
};

const boundaries = (allow) => [
  'error',
  {
    allow,
    // Its fixtures use the libraries whose tests use it. No source may import it.
    ignoredCircularDependencies: [['@iroha-ts/testing', '!@iroha-ts/testing']],
    depConstraints: Object.entries(layers).map(([layer, imports]) => ({
      sourceTag: `layer:${layer}`,
      onlyDependOnLibsWithTags: imports.map((imported) => `layer:${imported}`),
    })),
  },
];

export default defineConfig(
  {
    ignores: [
      '**/dist/',
      '**/generated/',
      '.nx/',
      'localnet/',
      'e2e/stored-data/v*/',
      'apps/torii/public/',
    ],
  },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, plugins: { '@nx': nx } },
  {
    files: source,
    ignores: tests,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['tsconfig.eslint.json', 'apps/explorer/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      '@nx/enforce-module-boundaries': boundaries([]),
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unnecessary-condition': [
        'error',
        { allowConstantLoopConditions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    // Replicated logic must give the same answer on every peer.
    files: ['libs/{consensus,ivm,kotodama,ledger}/src/**/*.ts'],
    ignores: [...tests, 'libs/consensus/src/simulator/**'],
    rules: {
      'no-restricted-globals': ['error', 'Date', 'Intl', 'process', 'performance', 'setTimeout'],
      'no-restricted-imports': ['error', { patterns: ['node:*'] }],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random' },
        { property: 'localeCompare' },
        { property: 'toLocaleString' },
      ],
    },
  },
  {
    files: tests,
    extends: [tseslint.configs.recommended],
    languageOptions: { globals: globals.jest },
    rules: {
      '@nx/enforce-module-boundaries': boundaries([
        '@iroha-ts/testing',
        '@iroha-ts/model/fixtures',
        '@iroha-ts/ledger/fixtures',
      ]),
    },
  },
);
