// The one API behind every window. It checks each request, and leaves all heavy work to the session's thread.
import { resolve } from 'node:path';
import { z } from 'zod';
import type { Connection, Method, Reply, Responses, WorkbenchEvent } from '../../shared/api.ts';
import { InputError } from '../../shared/problem.ts';
import { isTriggerFile } from '../../shared/trigger/parse.ts';
import { requestSchemas } from '../../shared/requests.ts';
import { entryPoint } from '../engine/system/locations.ts';
import { replaceFile } from '../engine/system/replace-file.ts';
import { readText } from '../engine/system/text.ts';
import { listExamples, openExample } from '../project/examples.ts';
import { openFiles, saveProject } from '../project/open.ts';
import { listDirectory } from './directory.ts';
import { unpackCapture } from './kept-captures.ts';
import { toProblems, toReply, type Handlers, type LocalMethod } from './protocol.ts';
import { inThisProcess, type Placement } from './placement.ts';
import { createSessionThread } from './thread.ts';
import { packageVersion } from './version.ts';

export interface Workbench extends Connection {
  /** Hosts pass on what they receive as it is: both arguments are checked here. */
  request<M extends Method>(method: M, request: unknown): Promise<Reply<M>>;
  close(): Promise<void>;
}

export interface WorkbenchOptions {
  /** What the window opens first. */
  files: string[];
  /** The program of the session's thread. */
  session?: string;
  placement?: Placement;
}

function validate(method: unknown, request: unknown): unknown {
  if (typeof method !== 'string') throw new InputError('a request must name its method');
  if (!Object.hasOwn(requestSchemas, method)) throw new InputError(`unknown request "${method}"`);
  const parsed = requestSchemas[method as Method].safeParse(request);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues.map(({ path, message }) => ({
      severity: 'error',
      message: `bad request "${z.core.toDotPath([method, ...path])}": ${message}`,
    })),
  );
}

export function createWorkbench({
  files,
  session = entryPoint('session'),
  placement = inThisProcess,
}: WorkbenchOptions): Workbench {
  const listeners = new Set<(event: WorkbenchEvent) => void>();
  const thread = createSessionThread(session, placement, (event) =>
    listeners.forEach((listener) => listener(event)),
  );

  const local: Handlers<LocalMethod> = {
    welcome() {
      // A window has appeared, so the thread can load while the user chooses what to open.
      thread.warm();
      return {
        version: packageVersion(),
        files: files.map((file) => resolve(file)),
        examples: listExamples(),
      };
    },
    open: ({ paths }) => openFiles(paths),
    openExample: ({ name }) => openExample(name),
    save: ({ path, project }) => saveProject(path, project),
    savePicture: ({ path, bytes }) => replaceFile(path, async (write) => void write(bytes)),
    unpackCapture: ({ name, bytes }) => unpackCapture(name, bytes),
    readTrigger({ path }) {
      if (!isTriggerFile(path))
        throw new InputError('a trigger is read from a .trigger or .tsm file', { file: path });
      return readText(path);
    },
    listDirectory: ({ path }) => listDirectory(path),
  };
  const isLocal = (method: Method): method is LocalMethod => method in local;

  async function answer(method: Method, unchecked: unknown): Promise<Reply<Method>> {
    try {
      const request = validate(method, unchecked);
      if (!isLocal(method)) return await thread.request(method, request);
      return await toReply<Responses[LocalMethod]>(() => local[method](request as never));
    } catch (error) {
      return { problems: toProblems(error) };
    }
  }

  return {
    request: answer as Workbench['request'],
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    close: thread.close,
  };
}
