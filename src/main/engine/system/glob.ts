// Globs over signal names: `*` is any characters, dots too, and `?` is one. Brackets stand for themselves.

export const isGlob = (text: string): boolean => /[*?]/.test(text);

export function globMatcher(glob: string): (text: string) => boolean {
  const [first, ...rest] = glob
    .split(/\*+/)
    .map((piece) => piece.replace(/[\\^$.+()[\]{}|]/g, '\\$&').replaceAll('?', '.'));
  // A lookahead never backtracks, so each piece settles on its first place and many stars stay cheap.
  const later = rest.map((piece, index) =>
    index === rest.length - 1 ? `.*${piece}` : `(?=(.*?${piece}))(?:\\${index + 1})`,
  );
  const pattern = new RegExp(`^${first}${later.join('')}$`, 's');
  return (text) => pattern.test(text);
}
