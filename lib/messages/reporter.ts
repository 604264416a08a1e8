import { BoundedCache } from '../base/bounded-cache.js';
import { ErrorBag, type Issue, type IssueSource } from '../base/error-bag.js';
import { issuesWithin } from '../base/report-size.js';
import type { Failure } from '../runtime/run.js';
import { reportBytesOf } from '../runtime/settings.js';
import { Catalog, type Languages } from './catalog.js';
import type { MessageOptions } from './options.js';
import { toIssue } from './render.js';

/** The locale comes from a header, so a client can name any number of them. */
const LOCALES_KEPT = 32;

class Report implements IssueSource {
  declare private readonly reporter: Reporter;
  declare private readonly failures: readonly Failure[];
  declare private readonly call: MessageOptions | undefined;

  constructor(reporter: Reporter, failures: readonly Failure[], call: MessageOptions | undefined) {
    this.reporter = reporter;
    this.failures = failures;
    this.call = call;
  }

  toIssues(): { issues: Issue[]; isCut: boolean } {
    const catalog = this.reporter.catalogFor(this.call);
    const { failures } = this;
    const bytes = reportBytesOf(failures[0].run.settings.limits);
    return issuesWithin(bytes, failures.length, (index) => toIssue(catalog, failures[index]));
  }
}

/** Gives failures their text, by one engine's options. */
export class Reporter {
  private readonly usual: Catalog;
  private readonly byLocale = new BoundedCache<string, Catalog>(LOCALES_KEPT);

  constructor(
    private readonly options: MessageOptions,
    private readonly languages?: Languages,
  ) {
    this.usual = new Catalog(options.locale ?? 'en', [options], languages);
  }

  bag(failures: readonly Failure[], truncated: boolean, call: MessageOptions | undefined): ErrorBag {
    return new ErrorBag(new Report(this, failures, call), truncated);
  }

  catalogFor(call: MessageOptions | undefined): Catalog {
    if (call === undefined) return this.usual;
    const { options } = this;
    const { locale = this.usual.locale, messages = options.messages, attributes = options.attributes } = call;
    const isOwn = messages !== options.messages || attributes !== options.attributes;
    if (isOwn || (call.translator ?? options.translator) !== options.translator)
      return new Catalog(locale, [call, options], this.languages);
    return locale === this.usual.locale
      ? this.usual
      : this.byLocale.obtain(locale, () => new Catalog(locale, [options], this.languages));
  }
}
