/** Field paths are written `body/address/city`, with `~` and `/` in a name escaped as in RFC 6901. */
export function joinPath(names: readonly string[]): string {
  return names.map(escapeName).join('/');
}

export function childPath(parent: string, name: string): string {
  return parent === '' ? escapeName(name) : `${parent}/${escapeName(name)}`;
}

export function splitPath(path: string): string[] {
  if (path === '') return [];
  return path.split('/').map((name) => (name === '~e' ? '' : name.replaceAll('~1', '/').replaceAll('~0', '~')));
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function parentPath(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

/** The part of `path` below `ancestor`, or undefined if it lies elsewhere. */
export function pathBelow(ancestor: string, path: string): string | undefined {
  if (ancestor === '') return path;
  return path.startsWith(ancestor) && path[ancestor.length] === '/' ? path.slice(ancestor.length + 1) : undefined;
}

export function concatPaths(parent: string, below: string): string {
  return parent === '' || below === '' ? parent + below : `${parent}/${below}`;
}

function escapeName(name: string): string {
  // The empty path is the root, so an empty name needs a spelling of its own.
  if (name === '') return '~e';
  return name.includes('/') || name.includes('~') ? name.replaceAll('~', '~0').replaceAll('/', '~1') : name;
}
