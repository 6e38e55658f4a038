import { askPants } from '../../scripts/pants/ask';

export const VERSIONS = ['1.26.0', '1.30.4', '2.17.1'];

/** Files that Pants reads together, the main one first: `[name without suffix, INI, TOML]`. */
export type Stack = [string, string, string][];

export interface Answer {
  fatal?: string;
  values: Record<string, string>;
  errors: string[];
  refused: string[] | null;
}

/** For each stack, how Pants reads its TOML otherwise than its INI; `undefined` where it cannot load the INI. */
export async function differencesTo(version: string, stacks: Stack[]): Promise<(string[] | undefined)[]> {
  const questions = stacks.flatMap((stack) => {
    const about = stack.flatMap(([, ini, toml]) => [ini, toml]).join('\n');
    return [
      { about, files: stack.map(([name, ini]) => [`${name}.ini`, ini]) },
      { about, files: stack.map(([name, , toml]) => [`${name}.toml`, toml]) },
    ];
  });
  const answers = await askPants<Answer>(version, 'read', questions);
  return stacks.map((_, index) => differences(answers[2 * index], answers[2 * index + 1]));
}

function differences(ini: Answer, toml: Answer) {
  if (ini.fatal) return undefined;
  if (toml.fatal) return [toml.fatal];
  const isRead = (option: string) =>
    ![...ini.errors, ...toml.errors].some((scope) => option.startsWith(`[${scope}]`));
  const changed = Object.keys({ ...ini.values, ...toml.values }).filter(
    (it) => isRead(it) && ini.values[it] !== toml.values[it],
  );
  const refusesMore = ini.refused && (!toml.refused || toml.refused.length > ini.refused.length);
  return [
    ...toml.errors.filter((scope) => !ini.errors.includes(scope)).map((scope) => `[${scope}] cannot be read`),
    ...changed.map((option) => `${option}: ${ini.values[option]} became ${toml.values[option]}`),
    ...(refusesMore ? [`it refuses ${toml.refused}`] : []),
  ];
}
