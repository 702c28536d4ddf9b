import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fstatSync, openSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, errorMessage, LocalnetError } from '../errors.js';
import { makePrivateFolder, writePrivateJson } from '../private-files.js';
import { killProcess, stopProcess } from './end-process.js';
import { inspectProcess, isAlive, type ProcessIdentity } from './identity.js';
import { lastWords, readLogTail } from './log-tail.js';

export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** Both output streams are appended to this file. */
  readonly log: string;
  readonly uid?: number;
  readonly gid?: number;
}

export interface Launched {
  /** What the process has written lately. */
  output(): string;
  /** The error that says why the process ended, or undefined while it runs. */
  failure(): LocalnetError | undefined;
}

interface ProcessRecord extends ProcessIdentity {
  /** The inode of the table's folder: a copy of a network must not stop the original. */
  readonly folder: string;
}

/** Named processes, recorded in a folder so that a later command can find them. */
export class ProcessTable {
  /** Detached processes have their own session, out of reach of the terminal's signals. */
  constructor(
    private readonly folder: string,
    private readonly options: { readonly detached: boolean },
  ) {}

  async launch(name: string, launch: Launch): Promise<Launched> {
    const { command, args, log, ...options } = launch;
    const output = openSync(log, 'a', 0o600);
    const offset = fstatSync(output).size;
    let identity: ProcessIdentity | undefined;
    try {
      const { detached } = this.options;
      const child = spawn(command, args, {
        ...options,
        detached,
        stdio: ['ignore', output, output],
      });
      child.unref();
      if (child.pid === undefined) await once(child, 'spawn');
      else identity = this.record(name, child.pid);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw error;
      throw new LocalnetError('missing_binary', `cannot start ${name}: ${errorMessage(error)}`);
    } finally {
      closeSync(output);
    }
    return {
      output: () => readLogTail(log, offset),
      failure() {
        if (identity !== undefined && isAlive(identity)) return undefined;
        const reason = lastWords(readLogTail(log, offset));
        return new LocalnetError('start_failed', `${name} stopped: ${reason} (see ${log})`);
      },
    };
  }

  /** Enters a process in the table. One that has already ended is left out. */
  record(name: string, pid: number): ProcessIdentity | undefined {
    const facts = inspectProcess(pid);
    if (facts === undefined) return undefined;
    makePrivateFolder(this.folder);
    const record: ProcessRecord = { pid, started: facts.started, folder: this.folderId() };
    writePrivateJson(this.pathOf(name), record);
    return record;
  }

  forget(name: string): void {
    rmSync(this.pathOf(name), { force: true });
  }

  /** The process of that name, if the very one that was recorded still runs. */
  find(name: string): ProcessIdentity | undefined {
    let record: ProcessRecord;
    try {
      record = JSON.parse(readFileSync(this.pathOf(name), 'utf8')) as ProcessRecord;
    } catch (error) {
      if (errorCode(error) === 'EACCES') throw error;
      return undefined;
    }
    return record.folder === this.folderId() && isAlive(record) ? record : undefined;
  }

  /** Resolves to whether the process was running. */
  async stop(name: string, request: NodeJS.Signals = 'SIGTERM'): Promise<boolean> {
    const running = this.find(name);
    if (running !== undefined) await stopProcess(running, request);
    return running !== undefined;
  }

  /** Resolves to whether the process was running. */
  async kill(name: string): Promise<boolean> {
    const running = this.find(name);
    if (running !== undefined) await killProcess(running);
    return running !== undefined;
  }

  private pathOf(name: string): string {
    return join(this.folder, `${name.replaceAll('/', '.')}.json`);
  }

  private folderId(): string {
    return statSync(this.folder, { bigint: true }).ino.toString();
  }
}
