// Short notices, and the one place where a failed action is reported.
import { create } from 'zustand';
import { fileName } from '../../shared/format.ts';
import type { Place } from '../../shared/problem.ts';
import { problemsOf } from '../connection/backend.ts';

export interface Toast {
  id: number;
  tone: 'success' | 'info' | 'error';
  message: string;
  detail?: string;
  action?: { label: string; run: () => void };
}

const LIFETIME_MILLISECONDS = 7000;
const MOST_SHOWN = 4;

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));
let lastId = 0;

export function dismissToast(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((toast) => toast.id !== id) }));
}

/** An error stays until it is dismissed. */
export function showToast(toast: Omit<Toast, 'id'>): void {
  const id = ++lastId;
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter(({ message }) => message !== toast.message), { ...toast, id }].slice(
      -MOST_SHOWN,
    ),
  }));
  if (toast.tone !== 'error') setTimeout(() => dismissToast(id), LIFETIME_MILLISECONDS);
}

/** `cpu.v:12:5`, or nothing for a place without a file. */
export function shortPlace({ file, line, column }: Place): string {
  return file ? [fileName(file), line, column].filter((part) => part !== undefined).join(':') : '';
}

export function reportError(error: unknown): void {
  for (const problem of problemsOf(error).slice(0, MOST_SHOWN)) {
    showToast({ tone: 'error', message: problem.message, detail: shortPlace(problem) });
  }
}

/** Lets work go on in the background, and tells the user if it fails. */
export function attempt(work: Promise<unknown> | void): void {
  work?.catch(reportError);
}
