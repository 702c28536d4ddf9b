import { quote } from '@iroha-ts/codec';

const SEGMENT = /^[\w.~:@+-]+$/;

/** Why the text is not a plain relative path. */
export function relativePathProblem(path: string, shown = path): string | undefined {
  const segments = path.split('/');
  if (segments.some((segment) => ['', '.', '..'].includes(segment))) {
    return `${quote(shown)} has an empty, "." or ".." segment`;
  }
  if (segments.every((segment) => SEGMENT.test(segment))) return undefined;
  return `${quote(shown)} may have only ASCII letters, digits and . _ ~ : @ + - between its slashes`;
}

export function absolutePathProblem(path: string): string | undefined {
  if (!path.startsWith('/')) return `${quote(path)} must start with "/"`;
  return path === '/' ? undefined : relativePathProblem(path.slice(1), path);
}

export function routePathProblem(path: string): string | undefined {
  if (path.endsWith('*')) return `${quote(path)} needs no "*": it covers every path under it`;
  return absolutePathProblem(path.replace(/([^/])\/$/, '$1'));
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

/** Says which of these would have to be both a file and a folder, if one would. */
export function nestedNames(names: readonly string[]): string | undefined {
  for (const outer of names) {
    const inner = names.find((name) => name.startsWith(`${outer}/`));
    if (inner !== undefined)
      return `${quote(outer)} cannot be both a file and the folder of ${quote(inner)}`;
  }
  return undefined;
}
