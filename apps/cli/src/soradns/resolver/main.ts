import { runProgram } from '../../terminal/run-program.js';
import { resolverProgram } from './program.js';

await runProgram(resolverProgram());
