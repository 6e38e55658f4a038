// The code that moves a package's metadata. It is bundled separately, so that other runs never load it.
export { model } from './model';
export { writer } from './write';
