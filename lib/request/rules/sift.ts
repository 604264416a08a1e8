import { descriptionOf, withDescription } from '../../definition/doc.js';
import { nameOf, withName } from '../../definition/models.js';
import { builtInName } from '../../definition/names.js';
import {
  isRuleSet,
  PARTS,
  ruleCall,
  ruleObject,
  type FieldRules,
  type NestedPart,
  type RuleCall,
  type RuleObject,
  type RulePart,
  type RuleSet,
} from '../../definition/rule-set.js';
import { splitPipes } from '../../syntax/pipes.js';

// At boot, `rules()` is called with a stand-in for a request, whose values are missing. These functions take the
// rules that such a value has spoiled out of what it returns.

/** What a missing value surely left in a rule's parameters. */
const TRACE = /undefined|NaN|\[object/;

/** What one may have left there, though people write it too, as in `default:null`. */
const POSSIBLE_TRACE = /undefined|null|NaN|\[object|[:,]\s*(?:,|$)/;

/** Stands where an `in:` has been taken out. */
const SOME_TEXT = 'in:';

const TYPES = /^\s*(?:int|numeric|bigint|decimal|bool|array|list|split)/;

/** A database rule with only its table and column, which need no request. */
function databaseNames(part: unknown): RuleCall[] {
  const { rule, params, payload } = (part ?? {}) as Partial<RuleCall>;
  const name = typeof rule === 'object' ? builtInName(rule.name) : rule;
  const isDatabase = ['exists', 'unique'].some((each) => builtInName(each) === name);
  if (!rule || !isDatabase || params?.length !== 2 || POSSIBLE_TRACE.test(params.join())) return [];
  // With its conditions left out, it must not earn the warning about an ORM's default filter.
  return [ruleCall(rule, params, payload && { ...payload, filters: [], unscoped: true })];
}

/** The rule strings and table names in which no missing value can have a part. A mistake in them is one for any request. */
export function certainRules(returned: RuleSet): RuleSet {
  const texts = (rules: FieldRules): string[] =>
    [rules]
      .flat()
      .filter((item) => typeof item === 'string')
      .flatMap((text) => (/regex\s*:/i.test(text) ? [text] : text.split('|')))
      .filter((text) => !POSSIBLE_TRACE.test(text.replace(/\bnullable\b/gi, '')));
  const tables = (item: unknown): RuleCall[] =>
    typeof item === 'object' ? databaseNames((item as Partial<RuleObject> | null)?.[PARTS]?.()[0]) : [];
  const certain = (rules: FieldRules): FieldRules => [
    ...texts(rules),
    ruleObject(...[rules].flat().flatMap(tables)),
  ];
  return Object.fromEntries(Object.entries(returned).map(([path, rules]) => [path, certain(rules)]));
}

/** Takes the spoiled rules out of a set at every depth, and keeps all others, so that a document has their types. */
export class Sieve {
  /** Whether anything has been taken out. */
  hasCaught = false;
  private readonly shapes = new Map<NestedPart, NestedPart>();

  /** `compiles` is asked about each rule that may be spoiled. */
  constructor(private readonly compiles: (rules: RuleObject) => boolean) {}

  set(rules: RuleSet): RuleSet {
    const entries = Object.entries(rules).filter(([path]) => !TRACE.test(path) || this.caught());
    const sifted = Object.fromEntries(entries.map(([path, own]) => [path, this.field(own)]));
    const [name, description] = [nameOf(rules), descriptionOf(rules)];
    const named = name === undefined ? sifted : withName(sifted, name);
    return description === undefined ? named : withDescription(named, description);
  }

  private field(rules: FieldRules): RuleObject {
    const parts = this.parts(rules, false);
    // The members of `in:` are text, unless another rule says otherwise.
    const isTyped = parts.some((part) => typeof part === 'string' && TYPES.test(part));
    return ruleObject(...parts.flatMap((part) => (part !== SOME_TEXT ? [part] : isTyped ? [] : ['string'])));
  }

  private branch(rules: FieldRules | RuleSet): FieldRules | RuleSet {
    return isRuleSet(rules) ? this.set(rules) : this.field(rules);
  }

  private caught(): false {
    this.hasCaught = true;
    return false;
  }

  private keeps(part: RulePart, text: string, hasPayload: boolean): boolean {
    const isDoubtful = hasPayload || POSSIBLE_TRACE.test(text);
    return (!TRACE.test(text) && (!isDoubtful || this.compiles(ruleObject(part)))) || this.caught();
  }

  private parts(item: FieldRules | RulePart | undefined, inArray = true): RulePart[] {
    if (typeof item === 'string') {
      return splitPipes(item, inArray).flatMap(({ name, argument }) => {
        const text = argument === undefined ? name : `${name}:${argument}`;
        return name === 'nullable' || this.keeps(text, text, false)
          ? [text]
          : name === 'in'
            ? [SOME_TEXT]
            : [];
      });
    }
    if (item === undefined || item === null) return (this.caught(), []);
    if (typeof item !== 'object') return [item];
    if (Array.isArray(item)) return item.flatMap((each) => this.parts(each));
    if (PARTS in item) return item[PARTS]().flatMap((each) => this.parts(each));
    if (!('kind' in item)) return [item as RulePart];
    switch (item.kind) {
      case 'call':
        return this.keeps(item, `:${item.params.join()}`.replace(/^:$/, ''), item.payload !== undefined)
          ? [item]
          : databaseNames(item);
      case 'nested':
        return [this.shape(item)];
      case 'variant':
        return [
          { ...item, options: new Map([...item.options].map(([tag, part]) => [tag, this.shape(part)])) },
        ];
      case 'anyOf':
        return [{ ...item, options: item.options.map((option) => this.branch(option)) }];
      case 'dynamic':
        return [{ ...item, branches: item.branches?.map((branch) => this.branch(branch)) }];
      case 'transform':
        return [item];
      default:
        return [{ ...item, rules: this.field(item.rules) }];
    }
  }

  /** One that is not spoiled stays itself, so that it is still the model that other routes have. */
  private shape(part: NestedPart): NestedPart {
    // A DTO is written before there is any request.
    const known = part.type ? part : this.shapes.get(part);
    if (known) return known;
    const hadCaught = this.hasCaught;
    const sifted: NestedPart = { ...part, rules: () => rules };
    this.shapes.set(part, sifted);
    this.hasCaught = false;
    const rules = this.set(part.rules());
    if (!this.hasCaught) this.shapes.set(part, part);
    this.hasCaught ||= hadCaught;
    return this.shapes.get(part) as NestedPart;
  }
}
