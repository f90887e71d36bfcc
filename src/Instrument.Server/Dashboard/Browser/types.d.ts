// What the service sends. The records of the same names in Dashboard/ and Reports/ say what each field means.

declare const Plotly: typeof import("plotly.js");

type View = "window" | "run" | "history";

interface Place {
  /** A page other than the channels'. */
  page?: string | null;
  channel: string | null;
  view: View;
}

/** Milliseconds since 1970; an end that is null is open. */
interface Period {
  from: number | null;
  to: number | null;
}

interface Flag {
  code: string;
  text: string;
}

interface Readout {
  value: string;
  uncertainty: string;
  uncertaintyUnit: string;
  unit: string;
  coverage: string;
  counts: string;
  comparison: { ours: string; naive: string; ratio: number; remark: string } | null;
  flags: { code: string; label: string }[];
}

interface Tile {
  name: string;
  unit: string | null;
  device: string;
  state: string;
  window: Readout;
  run: Readout;
  time: string | null;
  devices: string[];
  interval: number | null;
  stale: boolean;
  zero: string | null;
  alarm: boolean;
  verdict: "pass" | "fail" | "undecided" | null;
  judged: View | null;
  limits: string | null;
  reason: string | null;
  removed: string;
  low: (number | null)[];
  high: (number | null)[];
}

interface Panel {
  stand: string;
  deviceUnderTest: string | null;
  time: string;
  stalled: boolean;
  behind: boolean;
  records: boolean;
  eventCount: number;
  start: string;
  loan: string | null;
  devices: { name: string; profile: string; port: string; identity: string | null; state: string; message: string }[];
  alarms: { kind: string; text: string; since: string; channel: string | null; device: string | null }[];
  tiles: Tile[];
}

interface Table {
  title: string;
  head: string[];
  rows: string[][];
  verbatim?: boolean;
}

type Look = "Raw" | "Main" | "Fit" | "Naive" | "Threshold" | "Dots" | "Outlier" | "Bars" | "Band" | "Spread" | "Points";

interface Layer {
  name: string;
  look: Look;
  x: number[];
  y: (number | null)[];
  low?: (number | null)[] | null;
}

interface Axis {
  title: string;
  log?: boolean;
  /** Makes it an axis of time in milliseconds since 1970, with these ends, on which dragging zooms. */
  period?: [number, number];
  /** Its times are in the browser's zone. */
  local?: boolean;
}

interface Figure {
  id: string;
  title: string;
  caption: string;
  x: Axis;
  y: Axis;
  layers: Layer[];
  marks: { label: string; from: number; to: number | null }[];
  wide: boolean;
}

interface Sheet {
  readout: Readout;
  flags: Flag[];
  tables: Table[];
  figures: Figure[];
}

interface Lesson {
  length: number;
  coverage: string;
  parts: { offset: number; naive: number; ours: number }[];
}

interface Outcome {
  readout: Readout;
  flags: Flag[];
  channel: string;
  shortfall: string | null;
  target: string | null;
  verdict: Tile["verdict"];
  reason: string | null;
  id: number | null;
  item: string | null;
}

interface StoredMeasurement {
  id: number;
  time: string;
  item: string | null;
  channel: string;
  operator: string | null;
  note: string | null;
  verdict: Tile["verdict"];
  voided: { reason: string } | null;
  damaged: boolean;
  statement: string | null;
  shortfall?: string | null;
  flags?: Flag[];
  conformity?: { text: string } | null;
}

interface StoredList {
  measurements: StoredMeasurement[];
  total: number;
  yield: { items: number; passed: number; failed: number; undecided: number; notJudged: number };
}

interface StandEvent {
  time: string;
  kind: string;
  text: string;
  channel: string | null;
  device: string | null;
}

interface ChannelHistory {
  from: string;
  to: string;
  step: number;
  points: { time: string; min: number; max: number; count: number; unit: string | null }[];
  changes: { time: string; kind: string; text: string | null }[];
  results: { time: string; unit: string | null; mean: number | null; halfWidth: number | null }[];
}

interface ChannelForm {
  name: string;
  unit: string | null;
  low: string | null;
  high: string | null;
  scale: Record<string, string> | null;
  limits: Record<string, string | null>;
  terms: Record<string, string>[] | null;
}

interface ListedDevice {
  name: string;
  title: string;
  port: string;
  channels: ChannelForm[];
  written: Record<"port" | "baud" | "format" | "address", string | null> & {
    settings: Record<string, string>;
    certificate: Record<"number" | "date" | "due", string | null>;
  } | null;
  fields: ProfileFields;
}

interface StandForms {
  obstacle: string | null;
  version: string | null;
  devices: ListedDevice[];
  details: Record<"name" | "deviceUnderTest" | "operator" | "ambient", string | null> | null;
}

interface Choices {
  ports: { port: string; path: string; product: string | null; profiles: string[] }[];
  profiles: { name: string; title: string }[];
}

interface ProfileFields {
  baud: number;
  format: string;
  address: number | null;
  settings: { name: string; about: string; allowed: string; value: string }[];
}

interface Identified {
  heard: string;
  baud: number | null;
  format: string | null;
  profiles: string[];
}

interface Findings {
  channels: string[];
  tables: Table[];
  figures: Figure[];
}

interface PlanList {
  obstacle: string | null;
  plans: { name: string; problem: string | null; points: number; volts: number | null; fingerprint: string | null; devices: string[] }[];
  stored: { id: number; time: string; text: string }[];
}

interface CalibrationView {
  running: boolean;
  status: string;
  question: { number: number; text: string } | null;
  source: string | null;
  danger: boolean;
  points: Table | null;
}
