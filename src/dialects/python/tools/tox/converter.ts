// The code that reads and writes tox's settings. It is built into a file of its own, which other runs never load.
export { model } from './model';
export { packageHarm } from './model/packaging';
export { writer } from './write';
