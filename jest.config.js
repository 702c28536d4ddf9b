// Jest on Node 20 cannot load ES modules, so swc turns our source and the ESM-only dependencies
// into CommonJS. Workspace packages resolve to their source; spawned services run from `dist`.
const esmDependencies = [
  '@nestjs',
  '@noble',
  '@peculiar',
  'asn1js',
  'pvtsutils',
  'pvutils',
  'postgres',
  'cookie',
  'path-to-regexp',
  's3mini',
  'smol-toml',
];

export default {
  rootDir: import.meta.dirname,
  roots: ['<rootDir>/libs', '<rootDir>/apps', '<rootDir>/e2e'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '/dist/'],
  modulePathIgnorePatterns: ['<rootDir>/(libs|apps)/[^/]+/dist/'],
  testTimeout: 60_000,
  testEnvironment: '<rootDir>/scripts/jest/environment.js',
  testSequencer: '<rootDir>/scripts/jest/sequencer.js',
  transform: {
    '\\.tsx$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', tsx: true },
          transform: { react: { runtime: 'automatic' } },
        },
      },
    ],
    '\\.(ts|m?js)$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true },
        },
        module: { type: 'commonjs' },
      },
    ],
  },
  transformIgnorePatterns: [`/node_modules/(?!(.*/node_modules/)?(${esmDependencies.join('|')})/)`],
  moduleNameMapper: {
    '^@iroha-ts/testing/services$': '<rootDir>/libs/testing/src/services/index.fixture.ts',
    '^@iroha-ts/platform/fixtures$': '<rootDir>/libs/platform/src/rpc/echo.fixture.ts',
    '^@iroha-ts/model/fixtures$': '<rootDir>/libs/model/src/arbitrary.fixture.ts',
    '^@iroha-ts/ledger/fixtures$': '<rootDir>/libs/ledger/src/index.fixture.ts',
    '^@iroha-ts/soracloud/fixtures$': '<rootDir>/libs/soracloud/src/manifests.fixture.ts',
    '^@iroha-ts/soracloud-service/fixtures$': '<rootDir>/apps/soracloud/src/index.fixture.ts',
    '^@iroha-ts/([^/]+)-service$': '<rootDir>/apps/$1/src/index.ts',
    '^@iroha-ts/([^/]+)$': ['<rootDir>/libs/$1/src/index.ts', '<rootDir>/apps/$1/src/index.ts'],
    '^@iroha-ts/([^/]+)/(.+)$': '<rootDir>/libs/$1/src/$2/index.ts',
    '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts', '$1.tsx'],
  },
};
