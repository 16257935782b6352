// A registry of the figures on the page, which the Export dialog lists. Each plot and graph
// registers itself while it is mounted.

import { signal } from "@preact/signals";
import type { RefObject } from "preact";
import { useContext, useEffect } from "preact/hooks";
import type { DrawnPositions } from "../../messages/tasks";
import { areResultsBehind, isStale } from "../engine/results";
import { useLatest } from "../widgets/latest";
import type { Size } from "../widgets/size";
import { PanelResultContext } from "./Panel";

export interface FigureOptions {
  /** Whether an exported graph keeps the highlights of the current frame or walkthrough scene. */
  hasHighlights: boolean;
}

/** A figure's name and size, and the ways to render it for export. */
export interface FigureExport {
  label: string;
  size: Size;
  /** Returns the text of an SVG file. */
  svg(options: FigureOptions): string;
  /** Returns a LaTeX document that draws the figure with TikZ. Only geometric figures have one. */
  tikz?(): string;
  /** Draws the figure on a canvas of any resolution. If it is absent, the SVG is rasterised. */
  draw?(canvas: HTMLCanvasElement): void;
  /** The states' positions, if the figure is a graph. */
  places?: DrawnPositions;
}

export interface Exportable extends FigureExport {
  /** Whether the figure is up to date with the user's latest changes. */
  isCurrent: boolean;
}

const registry = new Map<Element, () => Exportable | undefined>();
/** A counter of changes to the registry, which lets components subscribe to it. */
const version = signal(0);

/**
 * Registers the figure in `element` for export. `isUpToDate` is false while an older figure is
 * shown in place of one that is still being computed.
 */
export function useExportable(
  element: RefObject<Element | null>,
  getFigure: () => FigureExport | undefined,
  isUpToDate = true,
): void {
  const resultName = useContext(PanelResultContext);
  const getExportable = () => {
    const figure = getFigure();
    const isOutdated = resultName !== undefined && (isStale(resultName) || areResultsBehind.value);
    return figure && { ...figure, isCurrent: isUpToDate && !isOutdated };
  };
  const latest = useLatest(getExportable);
  useEffect(() => {
    const key = element.current as Element;
    registry.set(key, () => latest.current());
    version.value++;
    return () => {
      registry.delete(key);
      version.value++;
    };
  }, [isUpToDate]);
}

/** Returns the visible figures in page order. */
export function listExportables(): Exportable[] {
  // Reading the signal subscribes the caller to changes.
  version.value;
  const elements = [...document.querySelectorAll(".plot, .pan-zoom")];
  return elements
    .filter((element) => element.clientWidth > 0)
    .flatMap((element) => registry.get(element)?.() ?? []);
}
