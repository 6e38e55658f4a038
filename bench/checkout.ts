const FILES = 40_000;

function source(index: number): string {
  const method = (n: number): string =>
    `    def step_${n}(self, definition):\n        """Finishes part ${n} of task ${index}."""\n        return self.initial + minimum(definition, "${n}")\n\n`;
  const methods = Array.from({ length: 10 + (index % 50) }, (_, n) => method(n)).join('');
  const mention = index % 200 === 0 ? '# Its options are in pants.ini.\n' : '';
  const nearMiss = index % 20 === 0 ? 'logging.init("tox.ini")\n' : '';
  return `${mention}${nearMiss}class Task${index}:\n${methods}`;
}

/** A repository of sources of about 4 KB. One in 200 mentions the config, and one in 20 another INI. */
export function largeCheckout(config: string): Record<string, string> {
  const sources = Array.from({ length: FILES - 1 }, (_, index) => [
    `src/team${index % 40}/part${index % 2000}/task${index}.py`,
    source(index),
  ]);
  return { 'pants.ini': config, ...Object.fromEntries(sources) };
}
