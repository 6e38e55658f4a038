// Every tool has one line here, and its own folder.
export { coverage } from './coverage';
export { isort } from './isort';
export { mypy } from './mypy';
export { pytest } from './pytest';
export { setuptools } from './setuptools';
export { tox } from './tox';
