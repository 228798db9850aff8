/** K rows, each x₀, y₀, x₁, y₁, … of the M points in one dimension. */
type Points = number[][];
type Pair = [number, number];
/** A point, a dimension, and the place to which it was moved, at the scale of the design before any move. */
type Move = [point: number, dimension: number, x: number, y: number];

/** A design as `scene.py` describes it. Its points are at unit mean energy. */
interface Entry {
  name: string;
  /** What the dashboard needs to find it again; empty if the controls name it. */
  source: string;
  lam: number | null;
  points: Points;
  colour: string;
  about: string;
  sentence: string;
  verdict: string;
  /** The MED and the MPD at each iteration. */
  med: number[];
  mpd: number[];
  /** The points at some of the iterations, in thousandths. */
  replay?: { iterations: number[]; frames: Points[] };
}

/** A marker on the λ curve, which stands for all values of λ that have its figures. */
interface Mark {
  lam: number;
  label: string;
  med: number;
  mpd: number;
  colour: string;
  region: string;
}

/** A place on the λ slider. */
interface Stop {
  lam: number;
  colour: string;
  region: string;
}

/** What a lesson asks for: the least MED and MPD, or the least distance left when any one dimension is lost. */
interface Challenge {
  med?: number;
  mpd?: number;
  left?: number;
  task: string;
  success: string;
}

/** All that is shown of one size. */
interface Scene {
  k: number;
  m: number;
  reach: number;
  shown: Entry;
  /** The designs that follow λ at once. Unless they are `exact`, the dashboard replaces them on release. */
  entries: Entry[];
  exact: boolean;
  lam: number;
  stops: Stop[];
  marks: Mark[];
  /** The title of the curve, or why there is none. */
  aboutCurve: string;
  beko: Entry | null;
  /** Why there is no design of Beko's. */
  aboutBeko: string;
  terms: Record<string, string>;
  live?: boolean;
  headOnly?: boolean;
  moves?: Move[];
  /** The name and the gain of the design with these moves, which only the dashboard knows. */
  editedName?: string;
  editedSentence?: string;
  /** The method that Optimise from here would use. */
  optimiser?: string;
  challenge?: Challenge;
}

/** The smallest of some distance over all pairs, and the pairs that tie for it, the very closest first. */
interface Least {
  value: number;
  pairs: Pair[];
}

interface Figures {
  med: Least;
  mpd: Least;
  diversity: number;
}

/** What Undo returns to. */
interface Snapshot {
  entry: Entry;
  lam: number;
  moves: Move[];
}

interface Received {
  /** One x, y for each dimension. */
  at: Points;
  wrong: boolean;
}

/** The symbols sent since the channel or the points last changed. Each list has ours, then Beko's. */
interface Tally {
  sent: number;
  wrong: number[];
  latest: Received[][];
}

interface State extends Snapshot {
  scene: Scene;
  points: Points;
  past: Snapshot[];
  previous: Points | null;
  /** Whether the picture is out of date, because the dashboard has yet to compute this λ. */
  waiting: boolean;
  show: "" | "pairs" | "fade";
  /** Which of the tied pairs is drawn, for "med" and "mpd" of design 0 and 1. */
  tied: Record<string, number>;
  fade: { dimension: number; depthDb: number };
  ebn0Db: number | null;
  tally: Tally;
  pointed: { design: number; point: number } | null;
  selected: number;
  /** A place among the frames of the replay; null shows the design itself. */
  position: number | null;
  playing: boolean;
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** One of the two designs, as it is drawn now. */
interface Drawn {
  label: string;
  colour: string;
  points: Points;
  /** The points after the fade, or on their way during a replay. */
  placed: Points;
  figures: Figures;
  left: Least | null;
}

type Attributes = Record<string, unknown>;
type Child = Markup | string | null | false;
interface Markup {
  tag: string;
  attributes: Attributes;
  children: Child[];
}

/** What the user has done, as the dashboard or the address should keep it. */
interface Wish {
  lam: number;
  source: string;
  moves: Move[];
  optimise: boolean;
}

/** What the parts of the picture may ask for. */
interface Actions {
  change(changes: Partial<State>): void;
  slide(lam: number): void;
  /** Ends a move of λ. */
  release(): void;
  toggle(what: "pairs" | "fade" | "noise"): void;
  undo(): void;
  reset(): void;
  optimise(): void;
  play(): void;
  save(format: string): void;
  /** The handlers of the plane of one design and dimension. */
  plane(design: number, dimension: number): Attributes;
}
