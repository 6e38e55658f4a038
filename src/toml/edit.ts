// The edits that ini2toml can make to a TOML file that is there already.

/** The keys that lead to a value. A number stands for a member of an array. */
export type TomlPath = (string | number)[];

export type TomlEdit =
  /** If the file has tables at the paths in `replaces`, the lines take their place. The empty path is the whole file. */
  | { kind: 'add table'; lines: string[]; place: 'before tools' | 'after tools'; replaces?: string[][] }
  /** The lines go right under the header of a table, or right above a key. */
  | { kind: 'add key'; at: string[]; lines: string[] }
  | { kind: 'extend array'; path: TomlPath; members: string[] }
  | { kind: 'replace string'; path: TomlPath; value: string }
  /** A table that has no other key loses its header too. */
  | { kind: 'remove key'; path: string[] };
