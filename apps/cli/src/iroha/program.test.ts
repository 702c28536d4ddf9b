import { irohaProgram } from './program.js';
import { runIroha, stagesOf } from './in-process.fixture.js';

function leavesOf(command, path = []) {
  const below = command.commands.flatMap((each) => leavesOf(each, [...path, each.name()]));
  // `bench` runs by itself, and has commands too.
  return below.length === 0 || command.name() === 'bench' ? [{ command, path }, ...below] : below;
}

async function examplesOf(path) {
  const { stdout } = await runIroha([...path, '--help']);
  const block = /^Examples:\n((?: {2}.*\n?)+)/m.exec(stdout)?.[1] ?? '';
  return block.replaceAll('\\\n', '').split('\n').filter(Boolean);
}

/** Parses the arguments as far as the action, and gives the command that would run. */
async function commandFor(args) {
  const program = irohaProgram();
  let reached;
  for (const { command, path } of leavesOf(program)) command.action(() => (reached = path));
  const { code, stderr } = await runIroha(args, '', program);
  expect({ args, code, stderr }).toEqual({ args, code: 0, stderr: '' });
  return reached.join(' ');
}

test('every command has an example in its help, and every example parses', async () => {
  const paths = [[], ['ledger'], ...leavesOf(irohaProgram()).map(({ path }) => path)];
  for (const path of paths) {
    const reached = [];
    for (const example of await examplesOf(path)) {
      const [line, input] = example.split(' <<< ');
      if (input !== undefined) JSON.parse(stagesOf(input)[0][0]);
      for (const [name, ...args] of stagesOf(line)) {
        if (name === 'iroha') reached.push(await commandFor(args));
      }
    }
    const own = path.filter((name) => name !== 'tools').join(' ');
    expect({ own, isShown: reached.some((name) => name.includes(own)) }).toEqual({
      own,
      isShown: true,
    });
  }
});

test.each([
  ['-o ledger domain list', /--output goes only with a write/],
  ['ledger domain register', /required option .*--id/],
  ['ledger events block --timeout soon', /Expected a time such as 30s/],
  ['ledger trigger register --id t --time-start-rfc3339 2030-02-30T00:00:00Z', /Expected a time/],
  ['ledger \u001b[2Jdomain', /unknown command '\\u001b\[2Jdomain'/],
])('%j is refused in one line', async (line, reason) => {
  const { code, stderr } = await runIroha(line.split(' '));
  expect(code).toBe(1);
  expect(stderr).toMatch(reason);
  expect(stderr).toMatch(/^error: [^\n]+\n$/);
});
