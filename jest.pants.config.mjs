import base from './jest.config.mjs';

// These install whole releases of Pants from PyPI, and fail where that cannot be done.
export default {
  ...base,
  testMatch: ['<rootDir>/__tests__/real-pants/*.test.ts'],
  testPathIgnorePatterns: [],
};
