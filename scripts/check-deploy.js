// `npm run check:deploy`: install, build, then check the chart and rehearse it.
import { memoryFolder } from './memory-folder.js';
import { prepareWorkspace } from './prepare-workspace.js';

await prepareWorkspace();
process.env.TMPDIR ??= memoryFolder();
await import('../apps/deploy-check/dist/main.js');
