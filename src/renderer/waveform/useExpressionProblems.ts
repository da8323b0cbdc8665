// Checks an expression over signals as it is typed.
import type { Problem } from '../../shared/problem.ts';
import { useQuery } from '../store/useQuery.ts';

const NO_PROBLEMS: Problem[] = [];

/** Undefined until this very text has been checked. Nothing is wrong with an empty one, yet. */
export function useExpressionProblems(expression: string): Problem[] | undefined {
  const isEmpty = expression.trim() === '';
  const answer = useQuery('checkExpression', isEmpty ? undefined : { expression });
  if (isEmpty) return NO_PROBLEMS;
  return answer?.request.expression === expression ? answer.result : undefined;
}
