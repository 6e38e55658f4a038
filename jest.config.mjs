export default {
  testMatch: ['<rootDir>/__tests__/**/*.test.ts'],
  testPathIgnorePatterns: ['<rootDir>/__tests__/install/', '<rootDir>/__tests__/real-pants/'],
  transform: {
    '\\.ts$': ['ts-jest', { tsconfig: { module: 'commonjs', target: 'ES2023', isolatedModules: true } }],
  },
  // No test is timed. This only ends one that hangs, and the long mode has to fit.
  testTimeout: 60 * 60 * 1000,
};
