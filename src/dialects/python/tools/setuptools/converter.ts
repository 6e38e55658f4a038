// The code that moves a package's metadata. It is built into a file of its own, which other runs never load.
export { model } from './model';
export { writer } from './write';
