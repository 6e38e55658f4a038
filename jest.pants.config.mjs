import base from './jest.config.mjs';

// These install whole releases of Pants from PyPI, and fail where that cannot be done.
export default {
  ...base,
  // The files share their installs, which must not run twice at once.
  maxWorkers: 1,
  testTimeout: Math.max(base.testTimeout, 10 * 60 * 1000),
  testMatch: ['<rootDir>/__tests__/real-pants/*.test.ts'],
  testPathIgnorePatterns: [],
};
