// Says in plain words, and at which place, a project file departs from its schema.
import type { JSONPath } from 'jsonc-parser';
import { z } from 'zod';
import type { Problem } from '../../shared/problem.ts';
import { didYouMean } from '../../shared/suggest.ts';
import type { JsonDocument } from './json.ts';

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  string: 'text in double quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list, in [ ]',
  object: 'a record, in { }',
  record: 'a record, in { }',
};

function cause(issue: Issue): string {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? 'is missing' : `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map((value) => JSON.stringify(value)).join(', ')}`;
    case 'too_small':
      if (issue.origin === 'string' || issue.origin === 'array') return 'must not be empty';
      return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
    case 'too_big':
      return `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`;
    default:
      return `is not valid: ${issue.message}`;
  }
}

function keysAt(schema: z.ZodType, path: JSONPath): string[] {
  type Described = z.core.JSONSchema.BaseSchema | undefined;
  let described: Described = z.toJSONSchema(schema, { io: 'input' });
  for (const step of path) {
    described = (typeof step === 'number' ? described?.items : described?.properties?.[step]) as Described;
  }
  return (described?.anyOf ?? [described]).flatMap((choice) => Object.keys(choice?.properties ?? {}));
}

/** A record that may be of several kinds is taken for the kind that knows most of its keys. */
function ofLikeliestKind(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [issue];
  const strangers = (issues: Issue[]): number =>
    issues.flatMap((each) => (each.code === 'unrecognized_keys' ? each.keys : [])).length;
  return issue.errors
    .reduce((best, next) => (strangers(next) < strangers(best) ? next : best))
    .flatMap((each) => ofLikeliestKind({ ...each, path: [...issue.path, ...each.path] }));
}

/** The issues must come from a parse with `reportInput`. The problems are in the order of the file. */
export function describeMistakes(schema: z.ZodType, issues: Issue[], document: JsonDocument): Problem[] {
  const problems = issues.flatMap(ofLikeliestKind).flatMap((issue): Problem[] => {
    const path = issue.path as JSONPath;
    if (issue.code !== 'unrecognized_keys') {
      const message = `"${z.core.toDotPath(path)}" ${cause(issue)}`;
      return [{ ...document.placeOf(path), severity: 'error', message }];
    }
    return issue.keys.map((key) => ({
      ...document.placeOf([...path, key], 'key'),
      severity: 'error',
      message: `unknown setting "${z.core.toDotPath([...path, key])}"${didYouMean(key, keysAt(schema, path))}`,
    }));
  });
  return problems.sort((one, other) => (one.line ?? 0) - (other.line ?? 0));
}
