import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fromJson, type Type } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { listFiles } from '../sorafs/files/source-files.js';
import { writing } from '../sorafs/files/staged-output.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { print, shellWord } from '../terminal/output.js';
import { OFFLINE } from './workspace/findings.js';

interface InitFlags extends GlobalOptions {
  readonly template: string;
  readonly appName: string;
  readonly appVersion: string;
  readonly publicHost?: string;
  readonly outputDir?: string;
}

type Values = Readonly<Record<'app_name' | 'app_version' | 'public_host', string>>;

/** None of them can hold a character that JSON, HTML or a script would need escaped. */
function valuesOf({ appName, appVersion, publicHost }: InitFlags): Values {
  const read = (flag: string, type: Type<string>, text: string): string =>
    reading(flag, () => fromJson(type, text.trim(), OFFLINE));
  const app_name = read('--app-name', model.SoracloudName, appName);
  read("--app-name, in a service's name", model.SoracloudName, `${app_name}_vault`);
  const host = publicHost ?? `${app_name.replaceAll('_', '-')}.sora`;
  return {
    app_name,
    app_version: read('--app-version', model.ServiceVersion, appVersion),
    public_host: reading('--public-host', () =>
      model.checkRegistrableName(model.normalizeSoradnsName(host)),
    ),
  };
}

/** The text of each file, by its path in the app. */
async function render(template: string, values: Values): Promise<Map<string, string>> {
  const folder = fileURLToPath(new URL(`../../templates/${template}`, import.meta.url));
  const files = (await listFiles(folder)).map(({ path, location }): [string, string] => [
    // npm leaves a .gitignore out of a package.
    join(...path).replace(/^gitignore$/, '.gitignore'),
    fs
      .readFileSync(location, 'utf8')
      .replace(/\{\{(\w+)\}\}/g, (_, name: keyof Values) => values[name]),
  ]);
  return new Map(files.sort(([left], [right]) => (left < right ? -1 : 1)));
}

/** Writes every file or none. */
function writeNew(files: ReadonlyMap<string, string>): void {
  const taken = [...files.keys()].filter((path) =>
    writing(path, () => fs.lstatSync(path, { throwIfNoEntry: false })),
  );
  if (taken.length > 0) {
    const others = taken.length > 1 ? ` and ${taken.length - 1} more files` : '';
    const message = `it would overwrite ${taken[0] ?? ''}${others}; choose another --output-dir`;
    throw new CliError('bad_file', `nothing was written, since ${message}`);
  }
  const written: string[] = [];
  try {
    for (const [path, text] of files) {
      writing(path, () => {
        fs.mkdirSync(dirname(path), { recursive: true });
        fs.writeFileSync(path, text, { flag: 'wx' });
      });
      written.push(path);
    }
  } catch (error) {
    for (const path of written) fs.rmSync(path, { force: true });
    throw error;
  }
}

export async function init(flags: InitFlags): Promise<void> {
  const values = valuesOf(flags);
  const folder = flags.outputDir ?? values.app_name;
  const rendered = await render(flags.template, values);
  const files = new Map([...rendered].map(([path, text]) => [join(folder, path), text]));
  writeNew(files);

  const manifest = join(folder, 'app_manifest.json');
  const paths = [...files.keys()];
  print(flags.outputFormat, { template: flags.template, ...values, manifest, files: paths }, [
    `Wrote ${values.app_name} ${values.app_version}, for ${values.public_host}, in ${folder}:`,
    ...paths.map((path) => `  ${relative(folder, path)}`),
    `Deploy it with: iroha app soracloud app deploy --manifest ${shellWord(manifest)}`,
  ]);
}
