// What a transaction or a trigger runs.
import type { JsonContext } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { useChain } from '../chain/peer.js';
import { Badge } from '../parts/badge.js';
import { Some } from '../parts/some.js';
import { toWords } from './format.js';
import { AccountLink, Amount } from './links.js';
import { Value, VariantBody } from './value.js';

const PROGRAM_TITLES = { ContractCall: 'Call contract', Ivm: 'Run a program' };

/** Null unless it is a Custom instruction that the built-in executor understands. */
function multisigStepOf(
  { kind, value }: model.Instruction,
  context: JsonContext,
): model.MultisigInstruction | null {
  try {
    return kind === 'Custom' ? model.parseMultisigInstruction(value.payload, context) : null;
  } catch {
    return null;
  }
}

function titleOf(instruction: model.Instruction, context: JsonContext): string {
  const step = multisigStepOf(instruction, context);
  return toWords(step ? `Multisig.${step.kind}` : model.instructionName(instruction));
}

/** A movement of an asset as a sentence. */
function movementOf({ kind, value }: model.Instruction): ReactNode {
  if (kind === 'Transfer' && value.kind === 'Asset') {
    const { source, object, destination } = value.value;
    return (
      <>
        Transfer <Amount quantity={object} of={source.definition} /> to{' '}
        <AccountLink id={destination} />
      </>
    );
  }
  if ((kind !== 'Mint' && kind !== 'Burn') || value.kind !== 'Asset') return undefined;
  const { object, destination } = value.value;
  return (
    <>
      {kind} <Amount quantity={object} of={destination.definition} />{' '}
      {kind === 'Mint' ? 'to' : 'from'} <AccountLink id={destination.account} />
    </>
  );
}

export function ExecutableSummary({
  executable,
}: {
  readonly executable: model.Executable;
}): ReactNode {
  const { context } = useChain().client;
  if (executable.kind !== 'Instructions') return PROGRAM_TITLES[executable.kind];
  const [first] = executable.value;
  if (!first) return <span className="muted">No instructions</span>;
  const more = executable.value.length - 1;
  return (
    <>
      {movementOf(first) ?? titleOf(first, context)}
      {more > 0 && <span className="muted"> and {more} more</span>}
    </>
  );
}

export interface Step {
  readonly title: string;
  readonly body: ReactNode;
  readonly hasFailed?: boolean;
}

/** Instructions or events, in order. The list reaches at least to the one that failed. */
export function Steps({ steps }: { readonly steps: readonly Step[] }): ReactNode {
  return (
    <Some items={steps} atLeast={steps.findIndex(({ hasFailed }) => hasFailed) + 1}>
      {(shown) => (
        <ol className="steps">
          {shown.map(({ title, body, hasFailed }, index) => (
            <li key={index} className={hasFailed ? 'failed' : undefined}>
              <h3>
                <span className="muted figures">{index + 1}</span> {title}{' '}
                {hasFailed && <Badge status="Failed" />}
              </h3>
              {body}
            </li>
          ))}
        </ol>
      )}
    </Some>
  );
}

export function ExecutableSteps(props: {
  readonly executable: model.Executable;
  readonly failedIndex?: number | null;
}): ReactNode {
  const { executable, failedIndex } = props;
  const { context } = useChain().client;
  if (executable.kind !== 'Instructions') {
    const body = <VariantBody type={model.Executable} value={executable} />;
    return <Steps steps={[{ title: PROGRAM_TITLES[executable.kind], body }]} />;
  }
  if (executable.value.length === 0) return <p className="empty">It has no instructions.</p>;
  const steps = executable.value.map((instruction, index) => ({
    title: titleOf(instruction, context),
    body: <InstructionBody instruction={instruction} />,
    hasFailed: index === failedIndex,
  }));
  return <Steps steps={steps} />;
}

function InstructionBody({ instruction }: { readonly instruction: model.Instruction }): ReactNode {
  const step = multisigStepOf(instruction, useChain().client.context);
  if (!step) return <VariantBody type={model.Instruction} value={instruction} />;
  if (step.kind !== 'Propose') return <VariantBody type={model.MultisigInstruction} value={step} />;
  return (
    <>
      For <Value type={model.AccountId} value={step.value.account} />
      <ExecutableSteps executable={model.executableOf(step.value.instructions)} />
    </>
  );
}
