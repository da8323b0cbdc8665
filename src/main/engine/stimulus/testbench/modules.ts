// Loads a testbench and the files that it imports, on runtimes that cannot strip types or load them afresh.
//
// Each file becomes CommonJS with its lines kept, so that a stack names the line in the source.
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { transform } from 'sucrase';
import { InputError, type Place } from '../../../../shared/problem.ts';
import { stimulusKind } from '../../../../shared/project.ts';
import { kindOf } from '../../frontend/reads.ts';
import { readText } from '../../system/text.ts';

interface Module {
  exports: unknown;
}

const META = '__importMeta';

function toCommonJs(file: string): string {
  const source = readText(file).replace(/^#!.*/, '');
  try {
    const { code } = transform(source, {
      transforms: /ts$/i.test(file) ? ['typescript', 'imports'] : ['imports'],
      disableESTransforms: true,
    });
    return code.replace(/\bimport\.meta\b/g, META);
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    throw new InputError(message.replace(/ \(\d+:\d+\)$/, ''), {
      file,
      line: loc?.line,
      column: loc?.column,
    });
  }
}

/** TypeScript lets an import leave out the extension, or say `.js` for `.ts`. */
function findImport(from: string, specifier: string): string | undefined {
  if (!specifier.startsWith('.')) return undefined;
  const path = resolve(dirname(from), specifier);
  const guesses = [path, path.replace(/js$/, 'ts'), `${path}.ts`, `${path}.js`, join(path, 'index.ts')];
  return guesses.find((guess) => stimulusKind(guess) === 'script' && kindOf(guess) === 'file');
}

export class Modules {
  private readonly loaded = new Map<string, Module>();
  private readonly onFile: (file: string) => void;

  constructor(onFile: (file: string) => void) {
    this.onFile = onFile;
  }

  /** Only this file may `await` at its top level. */
  async main(file: string): Promise<unknown> {
    const module = { exports: {} };
    await this.evaluate(file, module, 'async ');
    return module.exports;
  }

  /** The innermost place in a stack that is in one of the testbench's files. */
  placeOf(stack: string): Place | undefined {
    for (const frame of stack.split('\n')) {
      const [, file, line] = /^(?:\s+at (?:.*? \(|async )?)?(.+?):(\d+)(?::\d+\)?)?$/.exec(frame) ?? [];
      if (this.loaded.has(file)) return { file, line: Number(line) };
    }
    return undefined;
  }

  private load(file: string): unknown {
    const module = this.loaded.get(file) ?? { exports: {} };
    if (!this.loaded.has(file)) this.evaluate(file, module, '');
    return module.exports;
  }

  private evaluate(file: string, module: Module, prefix: string): unknown {
    this.loaded.set(file, module);
    this.onFile(file);
    const nativeRequire = createRequire(file);
    const require = (specifier: string): unknown => {
      const own = findImport(file, specifier);
      return own === undefined ? nativeRequire(specifier) : this.load(own);
    };
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
    const scope = {
      module,
      exports: module.exports,
      require,
      __filename: file,
      __dirname: meta.dirname,
      [META]: meta,
    };
    // The inner function lets the file declare any of those names for itself.
    const code = `(${Object.keys(scope).join()}) => (${prefix}function () {${toCommonJs(file)}\n})()`;
    const body = runInThisContext(code, { filename: file }) as (...values: unknown[]) => unknown;
    return body(...Object.values(scope));
  }
}
