// Preloaded into the command: adds each file that it opens for reading to the file that OPENS_LOG names.
const fs = require('node:fs');
const { resolve } = require('node:path');

const opened = [];
let isInside = false;
for (const name of ['openSync', 'readFileSync']) {
  const original = fs[name];
  fs[name] = (path, ...rest) => {
    if (isInside) return original(path, ...rest);
    // `holds` reads a file again just before a write, to see that no other program has changed it.
    const isGuard = /\bat holds\d* /.test(new Error().stack);
    isInside = true;
    try {
      const result = original(path, ...rest);
      if (!isGuard && typeof path === 'string' && rest[0] !== 'wx') opened.push(resolve(path));
      return result;
    } finally {
      isInside = false;
    }
  };
}
process.on('exit', () => fs.writeFileSync(process.env.OPENS_LOG, opened.join('\n')));
