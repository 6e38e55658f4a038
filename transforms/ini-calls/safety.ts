import { obstacleToToml } from '#codemod-support';
import type { Node } from '@babel/types';
import type { JSCodeshift } from 'jscodeshift';
import { basename, relative } from 'node:path';
import { renameEdit } from './call-edits';
import type { Program } from './program';
import { filesMeantBy, otherWriterOf } from './project';
import { lineOf } from './syntax';
import type { Leftover, ParseCall } from './uses';

/** Keeps the calls that will give the same result from the TOML, and says why the others would not. */
export function selectSafe(
  candidates: ParseCall[],
  program: Program,
  j: JSCodeshift,
): { calls: ParseCall[]; leftovers: Leftover[] } {
  const leftovers: Leftover[] = [];
  const sift = (calls: ParseCall[], obstacleTo: (call: ParseCall) => string | undefined): ParseCall[] =>
    calls.filter((call) => {
      const reason = obstacleTo(call);
      if (reason) leftovers.push({ node: call.call, reason });
      return !reason;
    });

  let calls = sift(candidates, (call) => fileObstacle(call, candidates, program, j));
  // Leaving one call alone may leave a constant shared with another.
  for (let count = Infinity; calls.length < count;) {
    count = calls.length;
    const carriers = new Set(calls.flatMap((call) => call.carriers));
    calls = sift(calls, (call) => sharedConstant(call, carriers, program));
  }
  return { calls, leftovers };
}

function fileObstacle(
  call: ParseCall,
  all: ParseCall[],
  program: Program,
  j: JSCodeshift,
): string | undefined {
  const { syntax, fileUses } = program;
  const name = basename(call.path);
  const files = filesMeantBy(call.path, syntax.path);
  if (files.length === 0) return `${name} is not found, so no TOML can be verified against it`;
  if (!renameEdit(call, syntax)) return 'the path is computed';

  const isThisFile = (path: string): boolean =>
    filesMeantBy(path, syntax.path).some((file) => files.includes(file));
  const others = fileUses.filter(({ kind, path }) => kind !== 'read' && isThisFile(path.value));
  const other = others.find(({ kind }) => kind === 'write') ?? others[0];
  if (other) {
    return `the program also ${other.kind === 'write' ? 'writes' : 'uses'} ${name}, on line ${lineOf(other.call, syntax)}`;
  }
  // A function of the program's own may be writing it.
  const understood = new Set([...fileUses.map(({ path }) => path.tail), ...all.map(({ tail }) => tail)]);
  const stray = syntax.nodes.find((node) => !understood.has(node) && namesFile(node, name));
  if (stray) return `the program also names ${name}, on line ${lineOf(stray, syntax)}`;
  const writer = otherWriterOf(files, syntax.path, j);
  if (writer) return `the program also writes ${name}, in ${relative('.', writer)}`;
  return files.map(obstacleToToml).find((obstacle) => obstacle !== undefined);
}

function namesFile(node: Node, name: string): boolean {
  const text =
    node.type === 'StringLiteral' ? node.value : node.type === 'TemplateElement' ? node.value.raw : '';
  return text === name || text.endsWith(`/${name}`);
}

/** A constant's other readers would get the TOML's name or text. */
function sharedConstant(
  call: ParseCall,
  carriers: Set<Node>,
  { bindings, syntax }: Program,
): string | undefined {
  for (const binding of call.carriers.map((reference) => bindings.of(reference))) {
    if (binding?.isExported) return `${binding.name} is exported`;
    const other = binding?.references.find((reference) => !carriers.has(reference));
    if (other) return `${binding?.name} is also used on line ${lineOf(other, syntax)}`;
  }
  return undefined;
}
