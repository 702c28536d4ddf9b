// Every peer must have the same values: they decide which triggers run.
const MIB = 1024 * 1024;

/** A run that a transaction or the time sets off has depth one. */
export const MAX_CHAIN_DEPTH = 8;
/** The most runs that come of one such run, itself included. */
export const MAX_CHAIN_LENGTH = 256;

/** Weights are as the `Meter` counts them. */
export const MAX_EXECUTABLE_WEIGHT = MIB / 4;
export const MAX_RUN_WEIGHT = MIB;
/** Added to every run. It covers the completion event, whose message must not count. */
export const RUN_WEIGHT = 384;
/** Runs stop once they have used this. Those that are left wait for the next block. */
export const BLOCK_WEIGHT = 12 * MIB;
/** Schedules have their own, so that a backlog cannot delay them. */
export const SCHEDULES_BLOCK_WEIGHT = 4 * MIB;
/** How many missed instants one schedule makes up for in a block. */
export const MAX_FIRINGS_PER_BLOCK = 64;
/** A schedule that has failed this often in a row skips instants, for twice as long each time. */
export const FAILURES_BEFORE_PAUSE = 8;
export const FIRST_PAUSE_MS = 1000;
export const MAX_PAUSE_MS = 600_000;
/** However many a retry policy allows, since these cost the authority nothing. */
export const MAX_UNPAID_RETRIES = 16;

/** A run's programs, and the executor's in judging it, may each use this part of a block's fuel. */
export const FUEL_SHARE_OF_RUN = 10;
/** This part of a block's fuel weighs as much as `BLOCK_WEIGHT`. */
export const FUEL_SHARE_OF_BACKLOG = 3;
/** A program is told of an event up to this weight, since the backlog may have to store it. */
export const MAX_CAUSE_WEIGHT = 4096;
/** For all of one block's matches. Past it, those of programs are dropped. */
export const BLOCK_CAUSES_WEIGHT = 8 * MIB;

export const MAX_BACKLOG = 65_536;
export const MAX_SCHEDULES = 65_536;
/** The most triggers that wait for exactly the same event. */
export const MAX_TRIGGERS_PER_TOPIC = 1024;
/** A spent trigger is removed with its tokens, and that must not fail. */
export const MAX_TOKENS_PER_TRIGGER = 256;
