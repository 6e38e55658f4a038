// The code that reads and writes tox's settings. It is bundled separately, so that runs without tox never load it.
export { model } from './model';
export { packageHarm } from './model/packaging';
export { writer } from './write';
