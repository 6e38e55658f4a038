export default {
  testMatch: ['<rootDir>/__tests__/**/*.test.ts'],
  testPathIgnorePatterns: [
    '<rootDir>/__tests__/install/',
    '<rootDir>/__tests__/real-pants/',
    '<rootDir>/__tests__/real-python/',
  ],
  // Jest leaves one core free, which on a machine with two doubles the time.
  maxWorkers: '100%',
  transform: {
    '\\.ts$': ['ts-jest', { tsconfig: { module: 'commonjs', target: 'ES2023', isolatedModules: true } }],
  },
  // No test is timed. This only ends one that hangs. The long runs, which set these variables, get more time.
  testTimeout:
    (process.env.PROPERTY_RUNS || process.env.PANTS_CASES || process.env.PYTHON_CASES ? 120 : 3) * 60 * 1000,
};
