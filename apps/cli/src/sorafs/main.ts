import { runProgram } from '../terminal/run-program.js';
import { sorafsProgram } from './program.js';

await runProgram(sorafsProgram());
