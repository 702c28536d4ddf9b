// `npm start` and `npm run bench`: install, build, then become the `iroha` command. It runs in
// this process, so that signals from npm and from the terminal reach it directly.
import { prepareWorkspace } from './prepare-workspace.js';

await prepareWorkspace();
await import('../apps/cli/bin/iroha.js');
