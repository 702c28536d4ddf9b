// `npm run chaos`: install, build, then run the faults in this process.
import { prepareWorkspace } from './prepare-workspace.js';

await prepareWorkspace();
await import('../apps/chaos/dist/main.js');
