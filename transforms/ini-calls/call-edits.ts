import { tomlPathOf } from '#codemod-support';
import { inserting, type Edit } from './edits';
import type { KnownPath } from './paths';
import { endOf, startOf, type Syntax } from './syntax';
import type { ParseCall } from './uses';

/** The type that `ini.parse` is declared to return. Without it, `config.db.host` would no longer compile. */
const INI_RESULT_TYPE = 'Record<string, any>';

/** Makes the path name the TOML. Nothing where its suffix is split between literals, or escaped. */
export function renameEdit({ value: path, tail }: KnownPath, { text }: Syntax): Edit | undefined {
  if (!tail) return undefined;
  const end = endOf(tail) - (tail.type === 'StringLiteral' ? 1 : 0);
  const suffix = path.slice(tomlPathOf(path).length - '.toml'.length);
  const start = end - suffix.length;
  return start >= startOf(tail) && text.slice(start, end) === suffix
    ? { start, end, text: '.toml' }
    : undefined;
}

export function typeEdits({ call }: ParseCall, { isTypeScript, parentOf }: Syntax): Edit[] {
  const parent = parentOf(call);
  if (!isTypeScript || parent?.type === 'ExpressionStatement') return [];
  const isOperand =
    parent?.type === 'CallExpression'
      ? parent.callee === call
      : !/^(VariableDeclarator|ReturnStatement|ArrowFunctionExpression|AssignmentExpression|ObjectProperty|ClassProperty|ExportDefaultDeclaration|TSAsExpression)$/.test(
          parent?.type ?? '',
        );
  const assertion = ` as ${INI_RESULT_TYPE}`;
  return isOperand
    ? [inserting(startOf(call), '('), inserting(endOf(call), `${assertion})`)]
    : [inserting(endOf(call), assertion)];
}
