import { fromBase64, toBase64 } from './base64.js';
import { CodecError } from './errors.js';
import { fromJson } from './json/decoder.js';
import { toJson } from './json/encoder.js';
import { expectString, type JsonContext, type JsonObject } from './json/value.js';
import { type JsonForm, Type } from './type.js';

/** Gives a type another representation in code. Either function refuses by throwing a CodecError. */
export function mapped<Wire, T>(
  inner: Type<Wire>,
  conversion: { readonly decode: (wire: Wire) => T; readonly encode: (value: T) => Wire },
): Type<T> {
  return new Type({
    kind: 'mapped',
    inner,
    decode: conversion.decode as (wire: unknown) => unknown,
    encode: conversion.encode as (value: unknown) => unknown,
  });
}

/** Narrows a type by a check that throws a CodecError. It runs when encoding as well as decoding. */
export function checked<Wire, T extends Wire>(
  inner: Type<Wire>,
  check: (wire: Wire) => T,
): Type<T> {
  return mapped<Wire, T>(inner, { decode: check, encode: check });
}

export function nonZero<T extends number | bigint>(inner: Type<T>): Type<T> {
  return checked(inner, (value) => {
    if (value === 0 || value === 0n) throw new CodecError('invalid_value', 'must not be zero');
    return value;
  });
}

/** Lets a type refer to itself. Each pass through it counts towards `MAX_NESTING`. */
export function lazy<T>(name: string, resolve: () => Type<T>): Type<T> {
  return new Type({ kind: 'lazy', name, resolve });
}

/** Gives a type an entry of its own in JSON schemas. The wire does not change. */
export function named<T>(name: string, inner: Type<T>): Type<T> {
  return new Type({ kind: 'named', name, inner });
}

/** A struct field that JSON may leave out. Binary formats always carry it. */
export function withDefault<T>(inner: Type<T>, value: NoInfer<T>): Type<T> {
  return new Type({ kind: 'default', inner, value });
}

/** Replaces a type's JSON form. `fromJson` must apply every check that the type has. */
export function withJson<T>(inner: Type<T>, form: JsonForm<NoInfer<T>>): Type<T> {
  return new Type({ kind: 'json', inner, form: form as JsonForm<unknown> });
}

/** Takes the JSON form of another declaration. */
export function withJsonOf<T, Form>(
  inner: Type<T>,
  form: Type<Form>,
  conversion: {
    readonly toForm: (value: T) => Form;
    readonly fromForm: (form: Form) => NoInfer<T>;
  },
): Type<T> {
  return withJson(inner, {
    toJson: (value, context) => toJson(form, conversion.toForm(value), context),
    fromJson: (json, context) => conversion.fromForm(fromJson(form, json, context)),
    schema: (schemaOf) => schemaOf(form),
  });
}

export interface TextForm<T> {
  readonly parse: (text: string, context: JsonContext) => T;
  readonly format: (value: T, context: JsonContext) => string;
  /** Keywords to add to the string's schema, such as `description`. */
  readonly schema: JsonObject;
}

/** A type that is a string in JSON. */
export function withText<T>(inner: Type<T>, form: TextForm<NoInfer<T>>): Type<T> {
  return withJson(inner, {
    toJson: (value, context) => form.format(value, context),
    fromJson: (json, context) => form.parse(expectString(json), context),
    schema: () => ({ type: 'string', ...form.schema }),
  });
}

/** Bytes that are base64 in JSON. Any bound that `inner` has is checked when it is encoded. */
export function withBase64(inner: Type<Uint8Array>): Type<Uint8Array> {
  return withText(inner, {
    parse: fromBase64,
    format: toBase64,
    schema: { contentEncoding: 'base64' },
  });
}
