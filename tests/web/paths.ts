/**
 * Spells a type out as a union of strings, one for each thing that it can hold: ".edit.0.edit(op unit).reread?: true".
 * Assigning two types to each other would miss an added optional field, and the compiler gives up on deep ones.
 */

import type { Json } from "../../web/src/engine/protocol.ts";

export type Paths<T, At extends string = ""> = 0 extends 1 & T
  ? `${At}: any`
  : [T] extends [never]
    ? `${At}: never`
    : [Json] extends [T]
      ? `${At}: ${[T] extends [Json] ? "Json" : "unknown"}`
      : Members<T, At>;

type Members<T, At extends string> = T extends string | number | boolean | null | undefined
  ? `${At}: ${string extends T ? "string" : number extends T ? "number" : T extends string ? `'${T}'` : T}`
  : T extends unknown[]
    ? number extends T["length"]
      ? Paths<T[number], `${At}[]`>
      : Fields<T, keyof T & `${number}`, At>
    : string extends keyof T
      ? Paths<T[keyof T], `${At}{}`>
      : `${At}${Tag<T>}: object` | Fields<T, Exclude<keyof T, TagKey<T>>, `${At}${Tag<T>}`>;

type Fields<T, Key extends keyof T, At extends string> = Key extends string
  ? Paths<Required<T>[Key], `${At}.${Key}${T extends Record<Key, unknown> ? "" : "?"}`>
  : never;

/** Tells the members of a union apart, so that a field that moves from one to another shows. */
type Tag<T> = T extends { op: infer Op extends string }
  ? `(op ${Op})`
  : T extends { type: infer Type extends string }
    ? `(type ${Type})`
    : keyof T & ReplyKey extends never
      ? ""
      : `(${keyof T & ReplyKey})`;

type ReplyKey = "answer" | "failure" | "needs";
type TagKey<T> = T extends { op: string } ? "op" : T extends { type: string } ? "type" : never;
