import { resolve } from 'node:path';
import { closestWord } from '@iroha-ts/codec';
import { ConfigError } from './config-error.js';
import { type ConfigSource, readTextFile } from './config-source.js';
import {
  misprefixedVariables,
  settingVariables,
  type Variable,
  variableName,
  variableValue,
} from './environment.js';
import { FILE_SUFFIX, type KeyNode, pathsUnder } from './key-tree.js';

type Table = Record<string, unknown>;

/** One service's view of a source: variables over the document, paths resolved, secrets read. */
export class Settings {
  readonly values: Table;
  /** Unknown keys and unreadable secrets. */
  readonly problems: string[] = [];
  private readonly variables = new Map<string, Variable>();

  constructor(
    private readonly source: ConfigSource,
    private readonly root: KeyNode,
  ) {
    for (const variable of settingVariables(source.environment, root)) this.admit(variable);
    for (const [given, meant] of misprefixedVariables(source.environment, root)) {
      this.problems.push(`unknown variable ${given}${hint(meant)}`);
    }
    this.values = this.section(root, [], source.document);
  }

  /** How the operator wrote a key: as a variable, or in the file. */
  nameOf(path: readonly string[]): string {
    return this.variables.get(path.join('.'))?.name ?? path.join('.');
  }

  private admit(variable: Variable): void {
    let node = this.root;
    for (const key of variable.path) {
      const child = node.keys?.get(key);
      if (!child) {
        if (isForeign(node, key)) return;
        const close = closestWord(variable.name, pathsUnder(this.root).map(variableName));
        this.problems.push(`unknown variable ${variable.name}${hint(close)}`);
        return;
      }
      node = child;
    }
    if (node.keys) {
      this.problems.push(`${variable.name} names a section; set ${variable.name}__<KEY>`);
      return;
    }
    this.variables.set(variable.path.join('.'), variable);
  }

  private section(node: KeyNode, path: readonly string[], table: Readonly<Table>): Table {
    for (const key of Object.keys(table)) {
      if (!node.keys?.has(key) && !isForeign(node, key)) this.reportUnknown(node, path, key);
    }
    const values: Table = {};
    for (const [key, child] of node.keys ?? []) {
      const written = Object.hasOwn(table, key) ? table[key] : undefined;
      const value = this.value(child, [...path, key], written);
      if (value !== undefined) values[key] = value;
    }
    for (const [key, child] of node.keys ?? []) {
      if (child.role === 'secret') this.readSecret(values, path, key);
    }
    return values;
  }

  private value(node: KeyNode, path: readonly string[], written: unknown): unknown {
    if (node.keys) {
      const table = written ?? {};
      return isTable(table) ? this.section(node, path, table) : table;
    }
    const variable = this.variables.get(path.join('.'));
    const value = variable ? variableValue(variable.text, node.type) : written;
    if (node.role !== 'path' || typeof value !== 'string' || value.trim() === '') return value;
    return resolve(variable ? process.cwd() : this.source.directory, value.trim());
  }

  private readSecret(values: Table, path: readonly string[], key: string): void {
    const file = values[key + FILE_SUFFIX];
    Reflect.deleteProperty(values, key + FILE_SUFFIX);
    if (file === undefined) return;
    const inline = [...path, key];
    const indirect = [...path, key + FILE_SUFFIX];
    const inlineIsVariable = this.variables.has(inline.join('.'));
    if (key in values && inlineIsVariable === this.variables.has(indirect.join('.'))) {
      this.problems.push(`set ${this.nameOf(inline)} or ${this.nameOf(indirect)}, not both`);
    } else if (typeof file !== 'string') {
      this.problems.push(`${this.nameOf(indirect)}: expected a path`);
    } else if (!inlineIsVariable) {
      try {
        // The path is left out of the error: it may be the secret itself, under the wrong key.
        values[key] = readTextFile(file, `the file that ${this.nameOf(indirect)} names`);
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
        this.problems.push(error.message);
      }
    }
  }

  private reportUnknown(node: KeyNode, path: readonly string[], key: string): void {
    const sibling = closestWord(key, node.keys?.keys() ?? []);
    const close =
      sibling === undefined
        ? pathsUnder(this.root).find((other) => other.at(-1) === key)
        : [...path, sibling];
    const name = JSON.stringify([...path, key].join('.'));
    this.problems.push(`unknown key ${name}${hint(close?.join('.'))}`);
  }
}

/** Whether a key that this service does not know is for another service to judge. */
function isForeign(parent: KeyNode, key: string): boolean {
  if (parent.type === undefined) return true;
  return parent.open === true && closestWord(key, parent.keys?.keys() ?? []) === undefined;
}

function isTable(value: unknown): value is Table {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function hint(close: string | undefined): string {
  return close === undefined ? '' : ` (did you mean ${close}?)`;
}
