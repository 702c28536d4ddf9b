import { layoutOf } from '../car/layout.js';
import { SorafsError } from '../errors.js';
import type { Plan } from '../plan/plan.js';
import { type Described, type Manifest, profileOf } from './manifest.js';

export function checkArchive(manifest: Manifest, archive: Described): void {
  checkOutline(manifest, archive);
  expectSame('digest', archive.carDigest, manifest.car_digest);
}

/** The root covers every path, length and chunk digest, so a plan that passes can be trusted. */
export function checkPlan(manifest: Manifest, plan: Plan): void {
  const { root, size } = layoutOf(plan);
  checkOutline(manifest, { root, carSize: size, plan });
}

function checkOutline(manifest: Manifest, outline: Omit<Described, 'carDigest'>): void {
  expectSame('root', outline.root, manifest.root_cid);
  expectSame('content length', outline.plan.size, manifest.content_length);
  expectSame('size', outline.carSize, manifest.car_size);
  expectSame('chunker', outline.plan.profile.handle, profileOf(manifest).handle);
}

type Fact = string | number;

function expectSame(what: string, actual: Fact, expected: Fact): void {
  if (actual !== expected) throw mismatch(what, actual, expected);
}

export function mismatch(what: string, actual: Fact, expected: Fact): SorafsError {
  const reason = `the archive's ${what} is ${actual}, but the manifest says ${expected}`;
  return new SorafsError('manifest_mismatch', reason);
}
