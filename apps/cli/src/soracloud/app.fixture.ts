import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runIroha } from '../iroha/in-process.fixture.js';

export const APP = 'app_manifest.json';
export const LIVE = {
  container: 'services/live/container_manifest.json',
  service: 'services/live/service_manifest.json',
  server: 'services/live/bundle/server.mjs',
};
export const VAULT = {
  container: 'services/vault/container_manifest.json',
  service: 'services/vault/service_manifest.json',
  source: 'services/vault/vault.ko',
};

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function newFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'soracloud-')));
  return folders.at(-1);
}

export const soracloud = (...args) => runIroha(['app', 'soracloud', ...args]);

/** The files of a new app from the template. */
export class Scaffold {
  dir = newFolder();
  manifest = join(this.dir, APP);

  static async create(name = 'shop') {
    const app = new Scaffold();
    const result = await soracloud('app', 'init', '--app-name', name, '--output-dir', app.dir);
    expect(result).toMatchObject({ code: 0, stderr: '' });
    return app;
  }

  read(path) {
    return readFileSync(join(this.dir, path), 'utf8');
  }

  write(path, content) {
    mkdirSync(dirname(join(this.dir, path)), { recursive: true });
    writeFileSync(join(this.dir, path), content);
  }

  replace(path, before, after) {
    expect(this.read(path)).toContain(before);
    this.write(path, this.read(path).replace(before, after));
  }

  edit(path, change) {
    const json = JSON.parse(this.read(path));
    change(json);
    this.write(path, JSON.stringify(json));
  }

  /** Each finding as one line, with paths from the app's folder. */
  async doctor() {
    const args = ['app', 'doctor', '--manifest', this.manifest, '--output-format', 'json'];
    const { code, stdout, stderr } = await soracloud(...args);
    const { ok, problems, warnings } = JSON.parse(stdout.replaceAll(`${this.dir}/`, ''));
    expect([code, ok]).toEqual(problems.length === 0 ? [0, true] : [1, false]);
    const line = ({ file, field, message }) => [file, field, message].filter(Boolean).join(': ');
    return { problems: problems.map(line), warnings: warnings.map(line), output: stdout + stderr };
  }
}
