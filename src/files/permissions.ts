export interface Permissions {
  mode: number;
  uid: number;
  gid: number;
}

const OWNER_WRITE = 0o200;
export const GROUP = 0o070;
const GROUP_READ = 0o040;
const OTHERS = 0o007;
export const OTHERS_READ = 0o004;

/** A new TOML starts with the permissions of its INI, but its owner can always edit it. */
export function permissionsOfNewFile({ mode, uid, gid }: Permissions): Permissions {
  return { mode: (mode & 0o777) | OWNER_WRITE, uid, gid };
}

/** Takes away the access of the group and of others to a file, if they could not read one of the file's sources. */
export function noWiderThan({ mode, uid, gid }: Permissions, sources: Permissions[]): Permissions {
  for (const source of sources.filter((it) => !(it.mode & OTHERS_READ))) {
    const isForSameGroup = source.gid === gid && source.mode & GROUP_READ;
    mode &= ~(isForSameGroup ? OTHERS : OTHERS | GROUP);
  }
  return { mode, uid, gid };
}
