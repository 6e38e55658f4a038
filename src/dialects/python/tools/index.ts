import { coverage } from './coverage';
import { isort } from './isort';
import { mypy } from './mypy';
import { pytest } from './pytest';
import type { Tool } from './tool';

export const TOOLS: Tool[] = [pytest, mypy, coverage, isort];
