// The numbers and sentences that change under the user's finger. All others come from core.

import { COINCIDE, faded, gapsOf, measure } from "./geometry.js";
import { alike, coincide, figuresOf } from "./state.js";

/** A distance, with at least three digits that count.
 * @param {number} value */
export function figure(value) {
  if (value >= 0.1 || !value) return value.toFixed(3);
  return value < 1e-3 ? value.toExponential(2) : value.toPrecision(3);
}

/** @param {number} value */
export function distance(value) {
  return figure(value < COINCIDE ? 0 : value);
}

/** A point's bits, or its number if M is not a power of two.
 * @param {number} point @param {number} m */
export function bitsOf(point, m) {
  return Number.isInteger(Math.log2(m)) ? point.toString(2).padStart(Math.log2(m), "0") : `point ${point}`;
}

/** @param {Pair} pair @param {number} m */
export function pairName([i, j], m) {
  return `${bitsOf(i, m)} and ${bitsOf(j, m)}`;
}

/** A pair's Euclidean distance, from its distance in each dimension.
 * @param {Points} points @param {Pair} pair */
export function sumWrittenOut(points, pair) {
  const gaps = gapsOf(points, pair);
  return `√(${gaps.map((gap) => `${distance(gap)}²`).join(" + ")}) = ${distance(Math.hypot(...gaps))}`;
}

/** @param {Points} points @param {Pair} pair */
export function productWrittenOut(points, pair) {
  const gaps = gapsOf(points, pair).filter((gap) => gap > COINCIDE);
  if (!gaps.length) return "0, because the points coincide";
  const skipped = gaps.length < points.length ? ", without the dimensions in which they coincide" : "";
  return `${gaps.map(figure).join(" × ")} = ${figure(gaps.reduce((product, gap) => product * gap))}${skipped}`;
}

/** @param {State} state */
export function nameOf({ entry, moves, scene }) {
  if (scene.editedName && moves === scene.moves) return scene.editedName;
  return moves.length && !entry.name.endsWith(", edited") ? `${entry.name}, edited` : entry.name;
}

/** @param {string} name @param {number} ours @param {number} theirs */
function beside(name, ours, theirs) {
  const percent = Math.round(100 * (ours / theirs - 1));
  return `**${percent ? `${Math.abs(percent)}% ${percent > 0 ? "more" : "less"}` : "the same"} ${name}**`;
}

/** @param {State} state @param {Challenge} challenge */
function met({ points }, { med = 0, mpd = 0, left = 0 }) {
  const figures = figuresOf(points);
  const survives = points.every((_, k) => !left || measure(faded(points, k, 40)).med.value >= left);
  return survives && figures.diversity === points.length && figures.med.value >= med && figures.mpd.value >= mpd;
}

/** The sentence at the top. Double asterisks mark its key words.
 * @param {State} state */
export function sentenceOf(state) {
  const { scene, moves } = state;
  const ours = figuresOf(state.points);
  if (coincide(state)) {
    return `**${pairName(ours.med.pairs[0], scene.m)} coincide**, so the MED is 0 and no receiver can tell them apart.`;
  }
  if (scene.challenge) return met(state, scene.challenge) ? scene.challenge.success : scene.challenge.task;
  if (!moves.length) return state.entry.sentence;
  if (ours.diversity < scene.k) {
    return "**Two points coincide in one dimension.** The MPD skips it, but the design has lost diversity.";
  }
  if (scene.editedSentence && moves === scene.moves) return scene.editedSentence;
  const theirs = figuresOf((scene.beko ?? state.entry).points);
  const [med, mpd] = [beside("MED", ours.med.value, theirs.med.value), beside("MPD", ours.mpd.value, theirs.mpd.value)];
  return `Compared with ${scene.beko ? "Beko's design" : "the design before your moves"}, this one has ${med} and ${mpd}.`;
}

/** The line under the name: how the run ended, or why the picture changed although the figures did not.
 * @param {State} state */
export function aboutOf({ entry, moves, points, previous }) {
  if (moves.length) return "You have moved points. All points are scaled back to a mean energy of 1.";
  if (!previous || alike(previous, points)) return entry.about;
  const [now, before] = [figuresOf(points), figuresOf(previous)];
  const changes = [now.med.value / before.med.value, now.mpd.value / before.mpd.value];
  if (changes.some((ratio) => Math.abs(ratio - 1) > 2.5e-4)) return entry.about;
  return `${entry.about.split(/\.( |$)/)[0]}. The MED and the MPD did not change, but other bit labels can give another gain.`;
}
