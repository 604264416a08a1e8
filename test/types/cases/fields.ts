import type { Infer, Upload } from 'nestjs-rulebase/core';
import { same } from './same.js';

type Of<Rules extends string> = Infer<{ a: Rules }>;

// Presence
same<Of<'required|string'>, { a: string }>();
same<Of<'string'>, { a?: string }>();
same<Of<'nullable|string'>, { a?: string | null }>();
same<Of<'required|nullable|string'>, { a: string }>();
same<Of<'sometimes|required|string'>, { a?: string }>();
same<Of<'filled|string'>, { a?: string }>();
same<Of<'integer|default:1'>, { a: number }>();
same<Of<'sometimes|integer|default:1'>, { a: number }>();
same<Of<'nullable|integer|default:null'>, { a: number | null }>();
same<Of<'string|default:'>, { a: string }>();
same<Of<'integer|default:'>, { a?: number }>();
same<Of<'present|string|max:5'>, { a: string }>();
same<Of<'present|nullable|integer'>, { a: number | null }>();
same<Of<'present|integer'>, { a?: number }>();
same<Of<'required_if:b,1|string'>, { a?: string }>();
same<Of<'required_when:b,<=,18|string'>, { a?: string }>();
same<Of<'exclude_unless:b,1|required|string'>, { a?: string }>();
same<Of<'exclude|required|string'>, { a?: string }>();
same<Of<'accepted'>, { a: boolean }>();
same<Of<'required'>, { a: unknown }>();
same<Of<''>, { a?: unknown }>();

// Casts, highest first
same<Of<'required|integer|bigint'>, { a: bigint }>();
same<Of<'required|string|numeric|decimal:2'>, { a: number }>();
same<Of<'required|boolean|in:1'>, { a: boolean }>();
same<Of<'required|date|date_format:Y-m-d'>, { a: string }>();
same<Of<'required|string|date'>, { a: Date }>();
same<Of<'required|decimal:2|in:1.00'>, { a: string }>();
same<Of<'required|string|in:a,b'>, { a: 'a' | 'b' }>();
same<Of<'required|in:1,2'>, { a: '1' | '2' }>();
same<Of<'required|integer|in:1,-2'>, { a: 1 | -2 }>();
same<Of<'required|in:"a,b", "c""d",e:f, g,"h'>, { a: 'a,b' | 'c"d' | 'e:f' | ' g' | '"h' }>();

// Rules that only look
same<Of<'required|email'>, { a: string }>();
same<Of<'required|alpha_dash'>, { a: string | number }>();
same<Of<'required|string|alpha_dash'>, { a: string }>();
same<Of<'required|image|max:100'>, { a: Upload }>();

// Containers with no rules for their contents
same<Of<'required|array'>, { a: unknown[] }>();
same<Of<'required|list|in:x,y'>, { a: ('x' | 'y')[] }>();
same<Of<'required|object'>, { a: Record<string, unknown> }>();
same<Of<'required|array:x,y'>, { a: Record<string, unknown> }>();
same<Of<'required|array|required_array_keys:x'>, { a: Record<string, unknown> }>();
same<Of<'required|array:0,1'>, { a: unknown[] | Record<string, unknown> }>();

// Spellings
same<Of<'Required| INT |min:1'>, { a: number }>();
same<Of<'required|bool'>, { a: boolean }>();
same<Of<'required|Allowed:x'>, { a: 'x' }>();
same<Of<'required|map'>, { a: Record<string, unknown> }>();
same<Of<'required|DateFormat:Y|hex-color|'>, { a: string }>();

// Text known only at run time
same<Of<string>, { a?: unknown }>();
same<Of<`required|${string}`>, { a?: unknown }>();
same<Of<`required|integer|max:${number}`>, { a: number }>();
same<Of<`required|in:${string}`>, { a: string }>();
same<Of<'required|string' | 'nullable|integer'>, { a?: string | number | null }>();
same<Of<'required|string' | 'required|integer'>, { a: string | number }>();
