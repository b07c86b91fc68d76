import type { DocumentInfo } from '../../../model/documents';
import { SortedList } from '../../../model/sorted-list';
import { addTotals, noTotals, type Totals, totalsOfRun } from '../../../model/totals';
import type { Operation, Request, Run } from '../../../model/types';
import type { EpochMs, OperationKind } from '../../../protocol/events';
import type { Verdict } from '../filter';
import type { Arrangement } from '../sieve';
import { sourceOf } from '../use-labelled';
import { isFailedAttempt, type Lane, type ShapeMark } from './lane';
import { MergedLane } from './merged-lane';

const INDEXED_FROM_RUNS = 50;

const byStart = (a: { start: EpochMs; id: number }, b: typeof a): number => a.start - b.start || a.id - b.id;

/** The row of one operation. */
export class OperationRow {
  readonly totals = noTotals();
  readonly id: number;
  readonly key: string;
  readonly kind: OperationKind;
  isShown = false;

  private indexed: { merged: MergedLane; lane: Lane } | undefined;
  private failures: Request[] = [];
  private failureMarks: ShapeMark[] = [];

  constructor(
    readonly operation: Operation,
    readonly start: EpochMs,
    readonly group: GroupRow,
  ) {
    this.id = operation.id;
    this.key = `operation ${operation.id}`;
    this.kind = operation.kind;
  }

  get lane(): Lane {
    return this.indexed?.lane ?? this.ownLane;
  }

  /** A busy operation's lane is worth the indexes that a merged one has. */
  *index(): Generator<undefined, void> {
    if (this.operation.runs.length < INDEXED_FROM_RUNS) return;
    const merged = this.indexed?.merged ?? new MergedLane();
    merged.follow(this, this.ownLane);
    this.indexed = { merged, lane: yield* merged.read() };
  }

  get ownLane(): Lane {
    const { runs, lifetimes, requests, marks } = this.operation;
    return {
      runs,
      lifetimes: { items: lifetimes },
      requests: { items: requests },
      failures: { items: this.failures },
      marks: this.failures.length ? { ...marks, failed: this.failureMarks } : marks,
    };
  }

  noteFailures(run: Run): void {
    for (const request of run.requests) {
      const event = request.answer ?? request.response;
      if (!event || !isFailedAttempt(request) || this.failures.lastIndexOf(request) >= 0) continue;
      this.failures.push(request);
      this.failureMarks.push({ type: 'failed', at: event.at, run, event });
    }
  }
}

/** The row of one document in one source. It is shown only while it has several operations. */
export class GroupRow {
  readonly totals = noTotals();
  /** Those that pass the filter. */
  readonly members = new SortedList<OperationRow>(byStart);
  readonly key: string;
  readonly kind: OperationKind;
  readonly id: number;
  hasSeveralClients = false;
  lane: Lane = { runs: [], lifetimes: { items: [] }, requests: { items: [] }, failures: { items: [] }, marks: {} };

  private readonly merged = new MergedLane();
  private readonly changed = new Set<OperationRow>();
  private readonly unindexed = new Set<OperationRow>();

  constructor(
    readonly first: Operation,
    readonly start: EpochMs,
  ) {
    this.id = first.id;
    this.kind = first.kind;
    this.key = `${sourceOf(first.client)} ${first.document.label} ${first.document.text}`;
  }

  noteChange(member: OperationRow): void {
    this.changed.add(member);
    this.unindexed.add(member);
    this.hasSeveralClients ||= member.operation.client.label !== this.first.client.label;
  }

  *merge(): Generator<undefined, void> {
    for (const member of this.unindexed) yield* member.index();
    this.unindexed.clear();
    if (this.members.size < 2) return;
    for (const member of this.changed)
      yield void this.merged.follow(member, member.isShown ? member.ownLane : undefined);
    this.changed.clear();
    this.lane = yield* this.merged.read();
  }
}

export type LaneRow = OperationRow | GroupRow;

/** Arranges runs as lanes: by operation, and by document. */
export class LaneIndex implements Arrangement {
  /** Goes up with every change. */
  version = 0;

  private readonly rowsByOperation = new Map<Operation, OperationRow>();
  private readonly shown = new SortedList<OperationRow>(byStart);
  private readonly groups = new SortedList<GroupRow>(byStart);
  private readonly groupsByDocument = new Map<DocumentInfo, Map<string, GroupRow>>();
  private readonly counted = new Map<Run, Totals>();
  private readonly changedGroups = new Set<GroupRow>();

  rowOf(operation: Operation): OperationRow | undefined {
    return this.rowsByOperation.get(operation);
  }

  get operationRows(): readonly OperationRow[] {
    return this.shown.items;
  }

  /** The merged lanes of all documents, whether or not they are on show. */
  get documentLanes(): Pick<Lane, 'runs'>[] {
    return this.groups.items.flatMap(({ members, lane }) =>
      members.size > 1 ? lane : (members.items[0]?.operation ?? []),
    );
  }

  /** A row for each document, and under an open one the rows of its operations. */
  groupedRows(openKeys: ReadonlySet<string>): LaneRow[] {
    return this.groups.items.flatMap((group): readonly LaneRow[] => {
      const { items } = group.members;
      if (items.length < 2) return items;
      return openKeys.has(group.key) ? [group, ...items] : [group];
    });
  }

  update(run: Run, { operation: isShown }: Verdict): void {
    const row = this.rowOf(run.operation) ?? this.addRow(run);
    const { group } = row;
    if (row.isShown) addTotals(group.totals, row.totals, -1);
    const [before, part] = [this.counted.get(run), totalsOfRun(run)];
    if (before) addTotals(row.totals, before, -1);
    addTotals(row.totals, part);
    this.counted.set(run, part);
    if (isShown) addTotals(group.totals, row.totals);
    if (run.requests.length > 1) row.noteFailures(run);

    if (!isShown && !row.isShown) return;
    if (isShown !== row.isShown) for (const list of [this.shown, group.members]) list[isShown ? 'add' : 'remove'](row);
    row.isShown = isShown;
    group.noteChange(row);
    this.changedGroups.add(group);
    this.version++;
  }

  *settle(): Generator<undefined, void> {
    for (const group of this.changedGroups) {
      yield* group.merge();
      this.version++;
    }
    this.changedGroups.clear();
  }

  private addRow({ operation, start }: Run): OperationRow {
    const bySource = this.groupsByDocument.get(operation.document) ?? new Map<string, GroupRow>();
    this.groupsByDocument.set(operation.document, bySource);
    let group = bySource.get(sourceOf(operation.client));
    if (!group) {
      group = new GroupRow(operation, start);
      bySource.set(sourceOf(operation.client), group);
      this.groups.add(group);
    }
    const row = new OperationRow(operation, start, group);
    this.rowsByOperation.set(operation, row);
    return row;
  }
}
