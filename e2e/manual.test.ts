// Runs the shell blocks of the README and of the tutorial, as a reader would paste them.
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { bringDown, PORT_SPAN, reservePorts } from '@iroha-ts/localnet';
import { workspaceRoot } from '@iroha-ts/testing';
import { LONG_MS } from './network.fixture.js';

const DEFAULT_BASE_PORT = 8180;
const END_OF_STEP = '@@ exit code ';

const read = (path) => fs.readFileSync(join(workspaceRoot, path), 'utf8');

/** Each `sh` block, with the lines that the `text` block after it says it prints. */
function stepsOf(page) {
  const steps = [];
  for (const [, language, text] of read(page).matchAll(/^```(sh|text)\n(.*?)^```$/gms)) {
    if (language === 'sh') steps.push({ script: text, prints: [] });
    else steps.at(-1).prints = text.trimEnd().split('\n');
  }
  return steps;
}

/** A folder that looks like the checkout, so that the reader's own `localnet` is left alone. */
function makeCheckout() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'iroha-manual-'));
  for (const name of fs.readdirSync(workspaceRoot)) {
    if (['localnet', 'client.toml'].includes(name)) continue;
    fs.symlinkSync(join(workspaceRoot, name), join(folder, name));
  }
  return folder;
}

/** Runs the steps in one shell, with the network moved to free ports. */
function runSteps(steps, cwd, basePort) {
  const moved = (script) =>
    script
      .replaceAll(/\b818\d\b/g, (port) => String(port - DEFAULT_BASE_PORT + basePort))
      .replace('npm start --', `$& --base-port ${basePort}`);
  const script = [
    'exec 2>&1',
    'set -o pipefail',
    "trap 'failure=$?' ERR",
    // The same programs, without the second that npx takes to find each.
    'npx() { "node_modules/.bin/$1" "${@:2}"; }',
    ...steps.map((step) => `failure=0\n${moved(step.script)}echo "${END_OF_STEP}$failure"`),
  ].join('\n');
  return new Promise((resolve) => {
    execFile('bash', ['-c', script], { cwd }, (_, stdout) => {
      const ends = stdout.matchAll(new RegExp(`(.*?)${END_OF_STEP}(\\d+)\n`, 'gs'));
      resolve([...ends].map(([, output, code]) => ({ output, code: Number(code) })));
    });
  });
}

test(
  "the README's and the tutorial's commands print what those pages say",
  async () => {
    // The README's first block is `npm start`, as the tutorial's is, and this very command.
    const [, ...readme] = stepsOf('README.md');
    const [start, ...tutorial] = stepsOf('docs/tutorial.md');
    const steps = [start, ...readme, ...tutorial];
    expect(readme).not.toHaveLength(0);

    const ports = await reservePorts(PORT_SPAN);
    const checkout = makeCheckout();
    try {
      const results = await runSteps(steps, checkout, ports.first);
      for (const [index, { script, prints }] of steps.entries()) {
        const { output, code } = results[index];
        const missing = prints.filter((line) => !output.includes(line));
        expect({ script, output, code, missing }).toEqual({
          script,
          output,
          code: prints[0] === 'error:' ? 1 : 0,
          missing: [],
        });
      }
    } finally {
      await bringDown(join(checkout, 'localnet'));
      ports.release();
      fs.rmSync(checkout, { recursive: true });
    }
  },
  2 * LONG_MS,
);

describe('the manual', () => {
  const docs = fs.readdirSync(join(workspaceRoot, 'docs')).map((name) => `docs/${name}`);
  const pages = ['README.md', ...docs.filter((path) => path.endsWith('.md'))];
  const proseOf = (page) => read(page).replaceAll(/^```.*?^```$/gms, '');

  const anchorsOf = (page) =>
    [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replaceAll(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  const linksOf = (page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)].map(
      ([, path, anchor]) => ({ page, path: path ? join(dirname(page), path) : page, anchor }),
    );

  test('has no broken link', () => {
    const leadsNowhere = ({ path, anchor }) =>
      !fs.existsSync(join(workspaceRoot, path)) || (anchor && !anchorsOf(path).includes(anchor));
    expect(pages.flatMap(linksOf).filter(leadsNowhere)).toEqual([]);
  });

  test('is listed whole in the README', () => {
    const listed = linksOf('README.md').map(({ path }) => path);
    expect(docs.filter((path) => !listed.includes(path))).toEqual([]);
  });
});
