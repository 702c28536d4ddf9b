import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspaceRoot } from '@iroha-ts/testing';
import { parse } from 'yaml';
import { findHelm } from './helm-binary.js';
import type { Manifest } from './manifest.js';
import { run, SHORT_GO_RUN } from './run.js';

const CHART = join(workspaceRoot, 'helm');
export const RELEASE = 'demo';
export const NAMESPACE = 'ledger';

export type Values = Readonly<Record<string, unknown>>;
/** The name of a profile, or values. A later one overrides an earlier one. */
export type Layer = string | Values;

/** The real Helm, with none of the user's settings, so that it knows of no cluster. */
export class Helm {
  private files = 0;
  /** As JSON, by their text. Renderings have most in common, and parsing costs more than Helm. */
  private readonly parsed = new Map<string, string>();

  private constructor(
    private readonly binary: string,
    private readonly folder: string,
    private readonly isBackground: boolean,
  ) {}

  static async find(parent: string, { isBackground = false } = {}): Promise<Helm> {
    return new Helm(await findHelm(), mkdtempSync(join(parent, 'helm-')), isBackground);
  }

  async lint(layers: readonly Layer[]): Promise<void> {
    await this.run(['lint', '--strict', CHART], layers);
  }

  async render(layers: readonly Layer[], release = RELEASE, chart = CHART): Promise<Manifest[]> {
    const text = await this.run(['template', release, chart], layers);
    return text.split(/^---$/m).flatMap((document) => this.parse(document) ?? []);
  }

  /** Packs the chart under other versions, and gives the archive. */
  async pack(version: string, appVersion: string): Promise<string> {
    const flags = [`--version=${version}`, `--app-version=${appVersion}`];
    const destination = join(this.folder, `chart-${++this.files}`);
    await this.run(['package', CHART, ...flags, `--destination=${destination}`], []);
    return join(destination, `iroha-ts-${version}.tgz`);
  }

  /** Only an install prints the notes. It calls no server, and is given the mock to be sure. */
  async notes(layers: readonly Layer[], apiServer: string): Promise<string> {
    const flags = ['--dry-run=client', '--output=json', `--kube-apiserver=${apiServer}`];
    const output = await this.run(['install', RELEASE, CHART, ...flags], layers);
    return (JSON.parse(output) as { info: { notes: string } }).info.notes;
  }

  private parse(document: string): Manifest | null {
    // Kubernetes reads YAML 1.1, in which a bare `on` is a boolean.
    const json = this.parsed.get(document) ?? JSON.stringify(parse(document, { version: '1.1' }));
    this.parsed.set(document, json);
    return JSON.parse(json) as Manifest | null;
  }

  private run(args: readonly string[], layers: readonly Layer[]): Promise<string> {
    const values = layers.map((layer) => `--values=${this.fileOf(layer)}`);
    const env = { HOME: this.folder, PATH: process.env.PATH, ...SHORT_GO_RUN };
    const options = { env, isBackground: this.isBackground };
    return run(this.binary, [...args, `--namespace=${NAMESPACE}`, ...values], options);
  }

  private fileOf(layer: Layer): string {
    if (typeof layer === 'string') return join(CHART, 'profiles', `${layer}.yaml`);
    const file = join(this.folder, `values-${++this.files}.json`);
    writeFileSync(file, JSON.stringify(layer));
    return file;
  }
}
