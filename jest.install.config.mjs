import base from './jest.config.mjs';

// These install the package from the registry's dependencies and from git, which takes minutes.
export default {
  ...base,
  testTimeout: 10 * 60 * 1000,
  testMatch: ['<rootDir>/__tests__/install/*.test.ts'],
  testPathIgnorePatterns: [],
};
