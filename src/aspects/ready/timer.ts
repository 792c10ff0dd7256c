import type { Call, ObjectAdvice } from '../../types/aspect.ts';
import { labelOfCall } from '../advised.ts';

/** Times are in milliseconds. The percentiles are within 1% of the true ones; the rest is exact. */
export interface Timing {
  count: number;
  total: number;
  mean: number;
  p50: number;
  p90: number;
  p99: number;
  max: number;
}

/** What `timer` returns: advice, with its figures. */
export interface Timer extends ObjectAdvice {
  /** The timing of each method, keyed by `Owner.name`. */
  stats(): Record<string, Timing>;
  /** The same as a table of text, the greatest total first. */
  table(): string;
  /** Forgets all calls. */
  clear(): void;
}

/** Counts in buckets that each span 2%: about 1,600 cover a nanosecond to a day, however many calls there are. */
class Histogram {
  static readonly #GROWTH = 1.02;
  readonly #buckets = new Map<number, number>();
  #count = 0;
  #total = 0;
  #min = Infinity;
  #max = 0;

  add(time: number): void {
    const bucket = Math.round(Math.log(Math.max(time, 1e-6)) / Math.log(Histogram.#GROWTH));
    this.#buckets.set(bucket, (this.#buckets.get(bucket) ?? 0) + 1);
    this.#count++;
    this.#total += time;
    this.#min = Math.min(this.#min, time);
    this.#max = Math.max(this.#max, time);
  }

  #percentile(share: number): number {
    let left = Math.ceil(share * this.#count);
    for (const [bucket, count] of [...this.#buckets].sort(([a], [b]) => a - b)) {
      left -= count;
      if (left <= 0) return Math.min(Math.max(Histogram.#GROWTH ** bucket, this.#min), this.#max);
    }
    return this.#max;
  }

  timing(): Timing {
    const [p50, p90, p99] = [this.#percentile(0.5), this.#percentile(0.9), this.#percentile(0.99)];
    return { count: this.#count, total: this.#total, mean: this.#total / this.#count, p50, p90, p99, max: this.#max };
  }
}

function tableOf(stats: Record<string, Timing>): string {
  const header = ['member', 'count', 'total ms', 'mean', 'p50', 'p90', 'p99', 'max'];
  const rows = Object.entries(stats)
    .sort(([, a], [, b]) => b.total - a.total)
    .map(([member, { count, ...times }]) => [
      member,
      String(count),
      ...Object.values(times).map((time) => time.toFixed(3)),
    ]);
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)));
  const pad = (cell: string, column: number): string =>
    cell[column === 0 ? 'padEnd' : 'padStart'](widths[column] as number);
  return [header, ...rows].map((row) => row.map(pad).join('  ')).join('\n');
}

/** Advice that times each call, until it returns, throws or settles. */
export function timer(): Timer {
  const starts = new WeakMap<Call, number>();
  const histograms = new Map<string, Histogram>();
  const stats = (): Record<string, Timing> =>
    Object.fromEntries([...histograms].map(([member, each]) => [member, each.timing()]));
  return {
    before: (call) => void starts.set(call, performance.now()),
    finally(call) {
      const time = performance.now() - (starts.get(call) as number);
      const member = labelOfCall(call);
      const histogram = histograms.get(member) ?? new Histogram();
      histograms.set(member, histogram);
      histogram.add(time);
    },
    stats,
    table: () => tableOf(stats()),
    clear: () => histograms.clear(),
  };
}
