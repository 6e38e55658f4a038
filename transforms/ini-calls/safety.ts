import { NodeProject } from '#codemod-support';
import type { Node } from '@babel/types';
import type { JSCodeshift } from 'jscodeshift';
import { basename } from 'node:path';
import { renameEdit } from './call-edits';
import { constantPropertyOf, isInErrorMessage } from './flow';
import type { KnownPath } from './paths';
import type { FileUse, Program } from './program';
import { filesMeantBy, projectRootOf, writerOf } from './project';
import { lineOf } from './syntax';
import type { Leftover, ParseCall } from './uses';

export interface Selection {
  calls: ParseCall[];
  /**
   * The paths of the converted calls, and the paths with which the source asks whether the same files exist or have
   * changed.
   */
  renamed: KnownPath[];
  leftovers: Leftover[];
}

/** Keeps the calls that will give the same result from the TOML, and says why the others would not. */
export function selectSafe(candidates: ParseCall[], program: Program, j: JSCodeshift): Selection {
  const leftovers: Leftover[] = [];
  if (candidates.length === 0) return { calls: [], renamed: [], leftovers };
  const sift = (calls: ParseCall[], obstacleTo: (call: ParseCall) => string | undefined): ParseCall[] =>
    calls.filter((call) => {
      const reason = obstacleTo(call);
      if (reason) leftovers.push({ node: call.call, reason });
      return !reason;
    });
  const usesOf = (call: ParseCall, kind: FileUse['kind']): FileUse[] =>
    call.paths.flatMap((path) => usesOfFile(path, program)).filter((use) => use.kind === kind);
  const pathsOf = (call: ParseCall): KnownPath[] => [
    ...call.paths,
    ...usesOf(call, 'probe').map(({ path }) => path),
  ];

  const project = new NodeProject(projectRootOf(program.syntax.path));
  let calls = sift(candidates, (call) =>
    firstOf(call.paths, (path) => fileObstacle(path, program, project, j)),
  );
  // A call that is left alone may share a constant, or a test for the file, with another call, which must then be
  // left too.
  for (let count = Infinity; calls.length < count;) {
    count = calls.length;
    const carriers = new Set(
      calls.flatMap((call) => [...call.textCarriers, ...pathsOf(call).flatMap(({ via }) => via)]),
    );
    const converted = new Set(calls.map(({ argument }) => argument));
    calls = sift(calls, (call) => {
      const otherRead = usesOf(call, 'read').find(({ argument }) => !converted.has(argument));
      if (otherRead && usesOf(call, 'probe').length > 0) return alsoUsed(otherRead, program);
      return (
        firstOf(call.textCarriers, (node) => sharedConstant(node, (other) => carriers.has(other), program)) ??
        firstOf(
          pathsOf(call).flatMap(({ via }) => via),
          (node) =>
            sharedConstant(
              node,
              (other) => carriers.has(other) || isInErrorMessage(other, program.bindings),
              program,
            ),
        )
      );
    });
  }
  return { calls, renamed: calls.flatMap(pathsOf), leftovers };
}

function firstOf<Item>(items: Item[], obstacleTo: (item: Item) => string | undefined): string | undefined {
  return items.reduce<string | undefined>((found, item) => found ?? obstacleTo(item), undefined);
}

function usesOfFile({ value }: KnownPath, { fileUses, syntax }: Program): FileUse[] {
  const files = filesMeantBy(value, syntax.path);
  return fileUses.filter(({ path }) =>
    filesMeantBy(path.value, syntax.path).some((file) => files.includes(file)),
  );
}

function alsoUsed({ kind, path, call }: FileUse, { syntax }: Program): string {
  return `the program also ${kind === 'write' ? 'writes' : 'uses'} ${basename(path.value)}, on line ${lineOf(call, syntax)}`;
}

function fileObstacle(
  path: KnownPath,
  program: Program,
  project: NodeProject,
  j: JSCodeshift,
): string | undefined {
  const { syntax, fileUses, bindings } = program;
  const name = basename(path.value);
  const files = filesMeantBy(path.value, syntax.path);
  if (files.length === 0) return `${name} is not found, so no TOML can be verified against it`;
  if (!renameEdit(path, syntax)) return 'the path is computed';

  const isFollowed = (use: FileUse): boolean =>
    use.kind === 'read' || (use.kind === 'probe' && renameEdit(use.path, syntax) !== undefined);
  const others = usesOfFile(path, program).filter((use) => !isFollowed(use));
  const other = others.find(({ kind }) => kind === 'write') ?? others[0];
  if (other) return alsoUsed(other, program);
  // One of the program's own functions may be writing the file.
  const understood = new Set(fileUses.map((use) => use.path.tail));
  const stray = syntax.nodes.find(
    (node) => !understood.has(node) && namesFile(node, name) && !isInErrorMessage(node, bindings),
  );
  if (stray) return `the program also names ${name}, on line ${lineOf(stray, syntax)}`;
  return writerOf(files, project, j) ?? firstOf(files, (file) => project.obstacleToToml(file));
}

function namesFile(node: Node, name: string): boolean {
  const text =
    node.type === 'StringLiteral' ? node.value : node.type === 'TemplateElement' ? node.value.raw : '';
  return text === name || text.endsWith(`/${name}`);
}

/** Finds a constant that other code also uses, which would then get the TOML's name or text. */
function sharedConstant(
  carrier: Node,
  isHarmless: (reader: Node) => boolean,
  { bindings, syntax }: Program,
): string | undefined {
  const isProperty = carrier.type === 'MemberExpression';
  const binding = bindings.of(isProperty ? carrier.object : carrier);
  if (binding?.isExported) return `${binding.name} is exported`;
  const readers = isProperty ? constantPropertyOf(carrier, bindings)?.readers : binding?.references;
  const other = readers?.find((reader) => !isHarmless(reader));
  return other && `${binding?.name} is also used on line ${lineOf(other, syntax)}`;
}
