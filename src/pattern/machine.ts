/**
 * Runs a program by backtracking, which gives Java's choice of match and of groups. It memoises the
 * positions at which each fork has failed, so `(a+)+b` takes linear time. Where that does not help
 * (back-references, and some look-arounds), a limit on steps ends the match.
 */
import { fold } from './character-set.ts';
import { PatternError } from './pattern-error.ts';
import type { Fork, Instruction, Program, Read, BackReference } from './program.ts';

const baseSteps = 10_000_000;
const stepsPerCharacter = 100;
const maxSteps = 200_000_000;
/** Most matches end too soon for the table of failures to be worth allocating. */
const stepsBeforeMemoising = 2000;
const failureBitsLimit = 2 ** 28;
const trailLimit = 2 ** 24;

/** A trail entry is two numbers: a kind, packed with a fork's id or a register, and a position. */
const untried = 0;
const lastTry = 1;
const overwritten = 2;

const failed = -1;

/** The state of matching one program against one text. */
export class Machine {
  private readonly registers: number[];
  private readonly trail: number[] = [];
  private top = 0;
  private steps = 0;
  private checkpoint = stepsBeforeMemoising;
  private failures: Uint8Array | undefined;
  private previousEnd = 0;
  private searchFrom = 0;

  constructor(
    private readonly program: Program,
    private readonly text: string,
  ) {
    this.registers = new Array<number>(program.registerCount).fill(failed);
  }

  get start(): number {
    return this.register(0);
  }

  get end(): number {
    return this.register(1);
  }

  /** The group's text in the latest match. It is empty for a group that took no part. */
  group(number: number): string {
    return this.text.slice(this.register(2 * number), this.register(2 * number + 1));
  }

  tookPart(group: number): boolean {
    return this.register(2 * group + 1) !== failed;
  }

  /** Moves to the next match, if there is one. */
  find(): boolean {
    const { text, registers } = this;
    const { entry } = this.program;
    const lastStart = entry.op === 'start' ? 0 : text.length;
    for (let i = 0; i < registers.length; i++) registers[i] = failed;
    this.top = 0;
    for (let start = this.searchFrom; start <= lastStart; start += widthAt(text, start)) {
      if (entry.op === 'read' && read(entry, text, start) === failed) continue;
      const end = this.run(entry, start);
      if (end === failed) continue;
      registers[0] = start;
      registers[1] = this.previousEnd = end;
      this.searchFrom = end > start ? end : end + widthAt(text, end);
      return true;
    }
    return false;
  }

  /** Gives the position at which the instructions accept. After a failure, nothing has changed. */
  private run(entry: Instruction, from: number): number {
    const { text, trail } = this;
    const base = this.top;
    let instruction = entry;
    let at = from;
    for (;;) {
      if (++this.steps > this.checkpoint) this.checkLimits();
      switch (instruction.op) {
        case 'read':
          at = read(instruction, text, at);
          break;
        case 'fork':
          if (this.hasFailed(instruction, at)) at = failed;
          else this.push(untried, instruction.id, at);
          break;
        case 'accept':
          return at;
        case 'readBack':
          at = readBack(instruction, text, at);
          break;
        case 'start':
          if (at !== 0) at = failed;
          break;
        case 'end':
          if (at !== text.length) at = failed;
          break;
        case 'previousMatch':
          if (at !== this.previousEnd) at = failed;
          break;
        case 'mark':
          this.write(instruction.register, at);
          break;
        case 'capture': {
          const marked = this.register(instruction.register);
          this.write(2 * instruction.group, Math.min(marked, at));
          this.write(2 * instruction.group + 1, Math.max(marked, at));
          break;
        }
        case 'progress':
          if (at !== this.register(instruction.register)) break;
          instruction = instruction.exit;
          continue;
        case 'backReference':
          at = this.matchBackReference(instruction, at);
          break;
        case 'atomic':
          at = this.call(instruction.body, at);
          break;
        case 'look':
          if (this.call(instruction.body, at) === failed) at = failed;
          break;
        case 'lookNot':
          if (this.call(instruction.body, at) !== failed) at = failed;
          break;
      }
      if (at !== failed) {
        instruction = instruction.next;
        continue;
      }
      const fork = this.backtrack(base);
      if (!fork) return failed;
      instruction = fork.otherwise;
      at = trail[this.top - 1] ?? failed;
    }
  }

  /**
   * Unwinds the trail to the latest fork with an untried alternative, whose entry is left on top.
   */
  private backtrack(base: number): Fork | undefined {
    const { trail } = this;
    for (; this.top > base; this.top -= 2) {
      const entry = trail[this.top - 2] ?? 0;
      const position = trail[this.top - 1] ?? 0;
      const fork = (entry & 3) === overwritten ? undefined : this.program.forks[entry >> 2];
      if (!fork) this.registers[entry >> 2] = position;
      else if ((entry & 3) === lastTry) this.noteFailure(fork, position);
      else {
        trail[this.top - 2] = entry | lastTry;
        return fork;
      }
    }
    return undefined;
  }

  /** Runs a body, then drops its forks from the trail, keeping the means to undo its writes. */
  private call(body: Instruction, at: number): number {
    const { trail } = this;
    const base = this.top;
    const end = this.run(body, at);
    const { top } = this;
    this.top = base;
    for (let i = base; i < top; i += 2) {
      const entry = trail[i] ?? 0;
      if ((entry & 3) === overwritten) this.push(overwritten, entry >> 2, trail[i + 1] ?? 0);
    }
    return end;
  }

  private matchBackReference({ group, folding }: BackReference, from: number): number {
    if (this.register(2 * group) === failed) return failed;
    let at = from;
    for (const character of this.group(group)) {
      const point = this.text.codePointAt(at);
      if (point === undefined) return failed;
      if (fold(point, folding) !== fold(character.codePointAt(0) ?? 0, folding)) return failed;
      at += character.length;
      this.steps++;
    }
    return at;
  }

  private register(index: number): number {
    return this.registers[index] ?? failed;
  }

  private write(register: number, position: number): void {
    this.push(overwritten, register, this.register(register));
    this.registers[register] = position;
  }

  private push(kind: number, index: number, position: number): void {
    this.trail[this.top++] = (index << 2) | kind;
    this.trail[this.top++] = position;
  }

  private hasFailed(fork: Fork, at: number): boolean {
    if (!this.failures) return false;
    const bit = at * this.program.forks.length + fork.id;
    return ((this.failures[bit >> 3] ?? 0) & (1 << (bit & 7))) !== 0;
  }

  private noteFailure(fork: Fork, at: number): void {
    if (!this.failures) return;
    // An iteration that has consumed nothing may not loop again, so this failure may not recur.
    if (fork.iterationStart !== undefined && this.register(fork.iterationStart) === at) return;
    const bit = at * this.program.forks.length + fork.id;
    this.failures[bit >> 3] = (this.failures[bit >> 3] ?? 0) | (1 << (bit & 7));
  }

  private checkLimits(): void {
    const { length } = this.text;
    const allowed = Math.min(baseSteps + stepsPerCharacter * length, maxSteps);
    if (this.steps > allowed || this.top > trailLimit) {
      throw new PatternError(
        `it takes too much work on a text of ${length} characters; simplify the pattern or shorten the text`,
      );
    }
    const bits = this.program.forks.length * (length + 1);
    if (this.program.failuresRepeat && bits <= failureBitsLimit) {
      this.failures ??= new Uint8Array((bits >> 3) + 1);
    }
    this.checkpoint = this.steps + 100_000;
  }
}

function widthAt(text: string, at: number): number {
  return at < text.length && (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
}

function read({ lookup }: Read, text: string, at: number): number {
  if (at >= text.length) return failed;
  const unit = text.charCodeAt(at);
  if (unit < 0x80) return lookup.ascii[unit] ? at + 1 : failed;
  return lookup.has(text.codePointAt(at) ?? 0) ? at + widthAt(text, at) : failed;
}

function readBack(instruction: Read, text: string, at: number): number {
  const start = at - (at >= 2 ? widthAt(text, at - 2) : 1);
  return start >= 0 && read(instruction, text, start) !== failed ? start : failed;
}
