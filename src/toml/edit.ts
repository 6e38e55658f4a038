// The edits that ini2toml can make to a TOML file that is there already.

/** The keys that lead to a value. A number stands for a member of an array. */
export type TomlPath = (string | number)[];

export type TomlEdit =
  /** If the file has tables at the paths in `replaces`, the lines take their place. The empty path is the whole file. */
  | { kind: 'add table'; lines: string[]; place: 'before tools' | 'after tools'; replaces?: string[][] }
  /** The lines go right under the header of a table, or right above a key. */
  | { kind: 'add key'; at: string[]; lines: string[] }
  /** `entry` goes after a value in an inline table. With `ownKey`, the value first becomes such a table, under that key. */
  | { kind: 'add inline key'; after: TomlPath; entry: string; ownKey?: string }
  | { kind: 'extend array'; path: TomlPath; members: string[]; atStart?: true }
  /** With `keepsQuotes`, only the part that differs is written, so that part must need no escape. */
  | { kind: 'replace string'; path: TomlPath; value: string; keepsQuotes?: true }
  /** A table that has no other key loses its header too. */
  | { kind: 'remove key'; path: string[] };
