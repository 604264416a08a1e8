import type { Infer, RuleSet } from 'nestjs-rulebase/core';
import { same } from './same.js';

same<Infer<{ 'a.b': 'string' }>, { a?: { b?: string } }>();
same<Infer<{ 'a.b.c': 'required|string'; 'a.d': 'integer' }>, { a: { b: { c: string }; d?: number } }>();
same<Infer<{ 'a.b': 'integer|default:1' }>, { a: { b: number } }>();
same<Infer<{ a: 'required|array'; 'a.b': 'string' }>, { a: { b?: string } }>();
same<Infer<{ a: 'nullable|object'; 'a.b': 'string' }>, { a?: { b?: string } | null }>();
same<Infer<{ a: 'sometimes|nullable|object'; 'a.b': 'required|string' }>, { a: { b: string } }>();
same<Infer<{ a: 'exclude_if:x,1'; 'a.b': 'required|string' }>, { a?: { b: string } }>();
same<Infer<{ a: 'present'; 'a.b': 'string' }>, { a?: { b?: string } }>();

same<Infer<{ 'a.*': 'required|integer' }>, { a?: number[] }>();
same<Infer<{ a: 'required'; 'a.*': 'nullable|date' }>, { a: (Date | null)[] }>();
same<Infer<{ 'a.*.*': 'integer' }>, { a?: number[][] }>();
same<Infer<{ 'a.*.b': 'required|string'; 'a.*.c.*': 'boolean' }>, { a?: { b: string; c?: boolean[] }[] }>();
same<Infer<{ a: 'object'; 'a.*': 'integer' }>, { a?: Record<string, number> }>();
same<Infer<{ a: 'array:x,y'; 'a.*': 'integer' }>, { a?: Record<string, number> }>();
same<Infer<{ '*.name': 'required|string' }>, { name: string }[]>();
same<Infer<{ 'a.*': 'integer'; 'a.x': 'required' }>, { a: { x: number } & Record<string, number> }>();
same<Infer<{ 'a.*': 'integer'; 'a.0': 'required' }>, { a: number[] }>();
same<Infer<{ 'a.0': 'required|numeric'; 'a.1': 'numeric' }>, { a: { 0: number; 1?: number } }>();

same<
  Infer<{ 'v1\\.0': 'required|string'; 'a\\.b.c\\.d': 'integer' }>,
  { 'v1.0': string; 'a.b'?: { 'c.d'?: number } }
>();
same<Infer<{ 'a.\\*': 'required|string' }>, { a: { '*': string } }>();
same<Infer<{ 'all_day?': 'boolean'; 7: 'required|string' }>, { 'all_day?'?: boolean; 7: string }>();
same<
  Infer<{ constructor: 'required|string'; 'toString.x': 'integer' }>,
  { constructor: string; toString?: { x?: number } }
>();

same<Infer<{ a: string; 'a.b': 'required|string' }>, { a?: unknown }>();
same<Infer<{ a?: 'required|string' }>, { a?: string }>();
same<Infer<RuleSet>, Record<string, unknown>>();
